"""`sorted`, made kinder to the processor's cache when there are very many numbers."""

from collections.abc import Sequence

from gtdue._validation import Number

BLOCK = 16_384  # half a megabyte of numbers


def descending(numbers: Sequence[Number]) -> list[Number]:
    """The same as `sorted(numbers, reverse=True)`."""
    if len(numbers) > BLOCK:
        # Python sorts references, so sorted numbers lie scattered in memory and are slow to read.
        # Adding 0 copies each sorted block into consecutive memory, which the merge reads in order.
        blocks = (numbers[start : start + BLOCK] for start in range(0, len(numbers), BLOCK))
        numbers = [number + 0 for block in blocks for number in sorted(block, reverse=True)]
    return sorted(numbers, reverse=True)
