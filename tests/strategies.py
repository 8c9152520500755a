"""Small instances. Narrow ranges make zeros and ties common, and w_0 often exceeds T."""

from hypothesis import strategies as st

from gtdue import METHODS, Group, Instance

methods = st.sampled_from(METHODS)
whole = st.integers(0, 5)
exact = whole | st.fractions(0, 5, max_denominator=4)


@st.composite
def groups(draw, name="G", numbers=whole, most_jobs=4):
    size = draw(st.integers(1, most_jobs))
    column = st.lists(numbers, min_size=size, max_size=size)
    return Group(
        name, draw(numbers), draw(column), draw(column), draw(numbers | st.integers(0, 25))
    )


@st.composite
def instances(draw, numbers=whole, most_jobs=4):
    count = draw(st.integers(1, 3))
    return Instance([draw(groups(f"G{i}", numbers, most_jobs)) for i in range(1, count + 1)])
