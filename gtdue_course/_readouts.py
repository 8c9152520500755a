"""Costs as the explorers word them. The book's Python uses these too, and has no matplotlib."""

from fractions import Fraction
from math import floor, log10

from gtdue.schedule import Schedule, cost_parts
from gtdue.text import number_text
from gtdue.validation import Number

LONGEST_NUMBER = 6  # characters


def short_number(value: Number) -> str:
    """The number itself if it is brief; else four digits or two decimals of it, after a ≈."""
    exact = number_text(value)
    if len(exact) <= LONGEST_NUMBER or value == int(value):
        return exact
    places = max(2, 3 - floor(log10(abs(float(value)))))
    rounded = number_text(round(float(value), places))
    return rounded if Fraction(rounded) == Fraction(exact) else f"≈{rounded}"


def cost_in_parts(schedule: Schedule) -> str:
    """'Cost 9 = earliness 2 + tardiness 3 + quote 4'."""
    noise = 1e-12 * schedule.cost if isinstance(schedule.cost, float) else 0
    early, tardy, quote = (short_number(p if p > noise else 0) for p in cost_parts(schedule))
    total = short_number(schedule.cost)
    return f"Cost {total} = earliness {early} + tardiness {tardy} + quote {quote}"


def excess(schedule: Schedule, best: Schedule) -> Number:
    """The cost above the best. Floats summed in another order may differ in the last digit."""
    return 0 if number_text(schedule.cost) == number_text(best.cost) else schedule.cost - best.cost


def distance_to_optimum(schedule: Schedule, best: Schedule) -> str:
    if above := excess(schedule, best):
        return f"That is {short_number(above)} above the optimum."
    return "You have matched the optimum."
