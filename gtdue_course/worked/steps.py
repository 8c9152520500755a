"""What a worked solution says. Every decision in it is the solver's own."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from operator import mul

from gtdue.model import Group, batch
from gtdue.schedule import Schedule, ScheduledGroup
from gtdue.solver import coefficients, median_position, pulls
from gtdue.text import counted
from gtdue.validation import Number
from gtdue_course.worked.arithmetic import added, ratio, series, tex
from gtdue_course.worked.blocks import (
    SEE_THE_EXPORTS,
    Block,
    Formula,
    Grid,
    Heading,
    Name,
    Piece,
    say,
)

LETTER = {"CON": "W", "SLK": "V", "DIF": "U"}
OBJECTIVE = {
    "CON": (
        r"Under CON, the jobs of a group share one due date $d \ge 0$, and the group costs",
        r"\sum_j w_j \lvert C_j - d \rvert + w_0 d.",
    ),
    "SLK": (
        r"Under SLK, a job is due at $p_j + q$, with one slack $q \ge 0$ per group, and the "
        "group costs",
        r"\sum_j w_j \lvert C_j - p_j - q \rvert + w_0 q.",
    ),
    "DIF": (
        r"Under DIF, each job has its own due date $d_j \ge 0$, and a group costs",
        r"\sum_j \bigl( w_j \lvert C_j - d_j \rvert + w_0 d_j \bigr).",
    ),
}
PULLS = (
    r"Write $A_j = w_1 + \cdots + w_j$, with $A_0 = 0$, and $T$ for the sum of all the position "
    "weights. The median position $k$ is the first $j$ at which the left pull $w_0 + A_j$ "
    r"reaches the right pull $T - A_j$. The group's weight is $\Omega = \min(w_0, T)$. "
)
PRICING_RULE = {
    "CON": PULLS + r"The price $W_j = \min(w_0 + A_{j-1}, T - A_{j-1})$ is the smaller "
    "pull in the row above.",
    "SLK": PULLS + r"The price $V_j = \min(w_0 + A_j, T - A_j)$ is the smaller pull in its "
    "own row.",
    "DIF": r"A job pays $\eta_j = \min(w_j, w_0)$ for each unit of its completion time. Position "
    r"$j$ delays itself and all after it, so its price is $U_j = \eta_j + \cdots + \eta_n$. "
    r"The group's weight is $\Omega = U_1$.",
}
QUOTING_RULE = {
    "CON": "The due date $d$ is the completion time of position $k$, or 0 if $k = 0$.",
    "SLK": "The slack $q$ is the start time of position $k$, or 0 if $k = 0$.",
    "DIF": r"The due date $d_j$ is $C_j$ if $w_j > w_0$, and 0 otherwise.",
}


@dataclass(frozen=True)
class _Working:
    """One group, with what the steps find out about it."""

    method: str
    group: Group
    run: ScheduledGroup
    times: list[Number]  # in machine order
    prices: list[Number]
    weight: Number

    @property
    def label(self) -> Name:
        return Name(self.group.name, bold=True)

    @property
    def ready(self) -> Number:
        return self.run.start + self.group.setup

    @property
    def products(self) -> list[Number]:
        return list(map(mul, self.prices, self.times))


def solution_blocks(schedule: Schedule, most_groups: int | None = None) -> Iterator[Block]:
    """The whole text for an optimal schedule. A step works through `most_groups` at most."""
    method = schedule.method
    by_name = {run.group: _working(schedule, run) for run in schedule.groups}
    as_run = list(by_name.values())
    as_listed = [by_name[group.name] for group in schedule.instance.groups]

    def each(step: Callable[[_Working], Iterator[Block]], work: list[_Working]) -> Iterator[Block]:
        shown = work[:most_groups]
        for working in shown:
            yield from step(working)
        if hidden := len(work) - len(shown):
            yield say(f"({counted(hidden, 'more group')} left out. {SEE_THE_EXPORTS})")

    yield Heading(f"Worked solution under {method}", depth=0)
    yield from _the_problem(method, schedule.instance.groups)

    yield Heading("Step 1. Price the positions")
    yield say(PRICING_RULE[method])
    yield from each(_price_separately if method == "DIF" else _price_by_pulls, as_listed)

    yield Heading("Step 2. Order the jobs in each group")
    yield say(
        "The longest job takes the position with the lowest price, the next longest "
        "takes the next lowest, and so on. Ties may go either way at the same cost."
    )
    yield from each(_order_jobs, as_listed)

    yield Heading("Step 3. Order the groups")
    yield from _order_groups(as_run)

    yield Heading("Step 4. Set the due dates")
    yield say(
        "The machine starts at time 0 and never waits. Write $S$ for the time at which a group's "
        f"setup begins. {QUOTING_RULE[method]} A job's lateness $L_j$ is its completion time "
        "less its due date."
    )
    yield from each(_quote_separately if method == "DIF" else _quote_once, as_run)

    yield Heading("The cost")
    yield from _the_cost(schedule, as_run)


def _working(schedule: Schedule, run: ScheduledGroup) -> _Working:
    group = schedule.instance[run.group]
    times = batch(group, [job.job for job in run.jobs]).times
    return _Working(schedule.method, group, run, times, *coefficients(group, schedule.method))


def _the_problem(method: str, groups: Sequence[Group]) -> Iterator[Block]:
    words, formula = OBJECTIVE[method]
    yield say(
        "A group has a setup $s$ and a due-date cost $w_0$. Its position $j$ has the weight $w_j$; "
        f"the job placed there takes $p_j$ and is complete at $C_j$. {words}"
    )
    yield Formula(formula)
    yield Grid(
        ["group", "jobs $n$", "$s$", "$w_0$", "processing times", "position weights"],
        [[Name(g.name), len(g.job_names), g.setup, g.due_date_cost, *_lists_of(g)] for g in groups],
    )


def _lists_of(group: Group) -> list[str]:
    return [f"${series(row, ', ')}$" for row in (group.processing_times, group.position_weights)]


def _price_by_pulls(working: _Working) -> Iterator[Block]:
    w_0, weights = working.group.due_date_cost, working.group.position_weights
    left, right = pulls(working.group)
    T, k = right[0], median_position(working.group)
    yield say(working.label, f" has $w_0 = {tex(w_0)}$ and $T = {added(weights)}$.")
    rows: list[list[Piece]] = [[0, "", w_0, T, ""]]
    rows += [
        [j, weights[j - 1], left[j], right[j], price] for j, price in enumerate(working.prices, 1)
    ]
    letter = LETTER[working.method]
    yield Grid(["$j$", "$w_j$", "left pull", "right pull", f"${letter}_j$"], rows)
    balance = rf"${tex(left[k])} \ge {tex(right[k])}$"
    yield say(
        f"The left pull first reaches the right pull at $k = {k}$, where {balance}. "
        if k
        else f"The left pull reaches the right pull from the outset, as {balance}, so $k = 0$. ",
        rf"The weight is $\Omega = \min({tex(w_0)}, {tex(T)}) = {tex(working.weight)}$.",
    )


def _price_separately(working: _Working) -> Iterator[Block]:
    w_0, weights = working.group.due_date_cost, working.group.position_weights
    etas = [min(weight, w_0) for weight in weights]
    yield say(working.label, f" has $w_0 = {tex(w_0)}$.")
    yield Grid(["$j$", "$w_j$", r"$\eta_j$", "$U_j$"], _numbered(weights, etas, working.prices))
    yield say(rf"The weight is $\Omega = {added(etas)}$.")


def _order_jobs(working: _Working) -> Iterator[Block]:
    price = f"{LETTER[working.method]}_j"
    names = [Name(job.job) for job in working.run.jobs]
    yield say(working.label, " runs its jobs in this order:")
    yield Grid(
        ["$j$", f"${price}$", "job", "$p_j$", f"${price} p_j$"],
        _numbered(working.prices, names, working.times, working.products),
    )
    yield say(rf"So $\sum_j {price} p_j = {added(working.products)}$.")


def _order_groups(as_run: list[_Working]) -> Iterator[Block]:
    rows: list[list[Piece]] = []
    for place, working in enumerate(as_run, 1):
        parts = [working.group.setup, sum(working.group.processing_times)]
        theta = ratio(sum(parts), working.weight)
        name = Name(working.group.name)
        rows.append([name, f"${added(parts)}$", working.weight, f"${theta}$", place])
    yield say(
        r"A group holds the machine for $P = s + \sum_j p_j$. The groups run from the smallest "
        r"ratio $\theta = P / \Omega$ to the largest.",
        r" A group with $\Omega = 0$ loses nothing by waiting: take $\theta = \infty$, and it "
        "goes last."
        if not as_run[-1].weight
        else "",
    )
    yield Grid(["group", "$P$", r"$\Omega$", r"$\theta$", "place"], rows)


def _quote_once(working: _Working) -> Iterator[Block]:
    group, jobs = working.group, working.run.jobs
    k = median_position(group)
    if working.method == "CON":
        letter, due = "d", "$d$"
        quote = jobs[k - 1].completion if k else 0
        found = f"C_{{{k}}} = {tex(quote)}"
    else:
        letter, due = "q", "$p_j + q$"
        quote = jobs[k - 1].start if k else 0
        parts = f"{tex(jobs[k - 1].completion)} - {tex(working.times[k - 1])}"
        found = f"C_{{{k}}} - p_{{{k}}} = {parts} = {tex(quote)}"
    yield say(*_start_of(working), f" Since $k = {k}$, ${letter} = {found if k else 0}$.")
    costs = [job.cost for job in jobs]
    yield _timetable(working, due, costs)
    quoted = working.run.quote_cost
    yield say(
        f"The misses cost ${added(costs)}$ and the quote costs "
        rf"$w_0 {letter} = {tex(group.due_date_cost)} \cdot {tex(quote)} = {tex(quoted)}$, "
        f"which makes ${tex(working.run.cost)}$."
    )


def _quote_separately(working: _Working) -> Iterator[Block]:
    group, jobs = working.group, working.run.jobs
    w_0 = tex(group.due_date_cost)
    yield say(*_start_of(working), f" A job is due on completion where $w_j > {w_0}$.")
    costs = list(map(mul, group.position_weights, (abs(job.lateness) for job in jobs)))
    yield _timetable(working, "$d_j$", costs)
    promised = tex(sum(job.due_date for job in jobs))
    yield say(
        f"The misses cost ${added(costs)}$ and the quotes cost "
        rf"$w_0 \sum_j d_j = {w_0} \cdot {promised} = {tex(working.run.quote_cost)}$, "
        f"which makes ${tex(working.run.cost)}$."
    )


def _start_of(working: _Working) -> tuple[Piece, ...]:
    start, ready = tex(working.run.start), tex(working.ready)
    return working.label, f" begins at $S = {start}$, and its setup ends at $S + s = {ready}$."


def _timetable(working: _Working, due: str, costs: list[Number]) -> Grid:
    jobs = working.run.jobs
    return Grid(
        ["$j$", "job", "$p_j$", "$C_j$", due, "$L_j$", "$w_j$", r"$w_j \lvert L_j \rvert$"],
        _numbered(
            [Name(job.job) for job in jobs],
            working.times,
            [job.completion for job in jobs],
            [job.due_date for job in jobs],
            [job.lateness for job in jobs],
            working.group.position_weights,
            costs,
        ),
    )


def _the_cost(schedule: Schedule, as_run: list[_Working]) -> Iterator[Block]:
    products = rf"\sum_j {LETTER[schedule.method]}_j p_j"
    yield say(
        rf"As a check, Steps 1 to 3 give each group's cost as ${products} + \Omega (S + s)$, "
        "with no due date in sight."
    )
    rows: list[list[Piece]] = []
    for working in as_run:
        own = sum(working.products)
        waiting = rf"${tex(working.weight)} \cdot {tex(working.ready)}$"
        total = own + working.weight * working.ready
        rows.append([Name(working.group.name), own, waiting, total, working.run.cost])
    yield Grid(["group", f"${products}$", r"$\Omega (S + s)$", "sum", "Step 4"], rows)
    costs = [working.run.cost for working in as_run]
    terms = f"{series(costs)} = " if len(costs) > 1 else ""
    yield say(
        f"The least total cost under {schedule.method} is "
        rf"$Z = {terms}\mathbf{{{tex(schedule.cost)}}}$."
    )


def _numbered(*columns: Sequence[Piece]) -> list[list[Piece]]:
    return [[j, *row] for j, row in enumerate(zip(*columns, strict=True), 1)]
