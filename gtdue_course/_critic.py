"""Find a lemma that a schedule breaks, the move that mends it, and what the move saves.

The first lesson calls on the critic, so its advice uses no term that a later lesson brings in.
"""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, chain, pairwise
from sys import float_info
from typing import Any, NamedTuple

from gtdue.model import Plan, batch
from gtdue.schedule import Schedule, ScheduledGroup, evaluate
from gtdue.solver import (
    assign_due_dates,
    coefficients,
    median_position,
    order_groups,
    order_jobs,
    pulls,
    solve,
)
from gtdue.text import html_text, number_text, one_line
from gtdue.validation import InputError, Number, kind_of

_HEADLINES = {
    "Lemma 1": "Cut the idle time",
    "Lemma 2": "Move a quote",
    "Lemma 3": "Move a due date",
    "Lemma 4": "Move a slack",
    "Lemma 5": "Bring a due date forward",
    "Lemma 6": "Move a job's due date",
    "Rearrangement rule": "Reorder the jobs",
    "Lemma 7": "Reorder the groups",
}


@dataclass(frozen=True, repr=False)
class Critique:
    """One piece of advice. For an optimal schedule the saving is 0 and the rest is None.

    lemma     "Lemma 1" to "Lemma 7", or "Rearrangement rule"
    move      what is wrong and what to do, in words
    saving    how much less the improved schedule costs
    improved  the schedule after the move; criticise it in turn to reach the optimum
    """

    lemma: str | None
    move: str | None
    saving: Number
    improved: Schedule | None
    _cost: Number

    def _lines(self) -> list[str]:
        cost = number_text(self._cost)
        if self.improved is None:
            return [f"This schedule is optimal: none costs less than {cost}."]
        return [
            f"{_HEADLINES[str(self.lemma)]} ({self.lemma})",
            one_line(str(self.move)),
            f"That saves {number_text(self.saving)}: "
            f"the cost falls from {cost} to {number_text(self.improved.cost)}.",
        ]

    def __repr__(self) -> str:
        return "\n".join(self._lines())

    def _repr_html_(self) -> str:
        headline, *rest = map(html_text, self._lines())
        return f"<p><strong>{headline}</strong></p>" + "".join(f"<p>{line}</p>" for line in rest)


class _Move(NamedTuple):
    lemma: str
    words: str
    plan: Plan


def critique(schedule: Schedule) -> Critique:
    """The first move that saves something: idle time, due dates, job order, then group order.

    A schedule is faulted only where it loses money, so a tie or a harmless pause passes.
    With floats, a saving no larger than the rounding error counts as none.
    """
    if not isinstance(schedule, Schedule):
        kind = kind_of(schedule)
        raise InputError(f"schedule: expected the result of evaluate or solve, got {kind}")
    instance, method = schedule.instance, schedule.method
    noise = _rounding_error(schedule)
    if schedule.cost - solve(instance, method).cost > noise:
        quote_moves = _individual_quote_moves if method == "DIF" else _shared_quote_moves
        finders = (_idle_moves, quote_moves, _job_moves, _group_moves)
        for move in chain.from_iterable(find(schedule) for find in finders):
            # The saving is measured, never taken from the lemma's formula.
            improved = evaluate(instance, method, move.plan)
            saving = schedule.cost - improved.cost
            if saving > noise:
                return Critique(move.lemma, move.words, saving, improved, schedule.cost)
    return Critique(None, None, 0, None, schedule.cost)


def _rounding_error(schedule: Schedule) -> Number:
    """A bound on the error in a cost: every job can round the clock once more."""
    if not isinstance(schedule.cost, float):
        return 0
    size: Number = 0
    for scheduled in schedule.groups:
        weights = schedule.instance[scheduled.group].position_weights
        size += scheduled.quote_cost
        for weight, job in zip(weights, scheduled.jobs, strict=True):
            size += weight * (job.completion + job.due_date)
    return 8 * len(schedule.jobs) * float_info.epsilon * size


def _pauses(schedule: Schedule) -> Iterator[tuple[Number, Number, str]]:
    """When each pause begins, how long it lasts, and what waits for it."""
    for group in schedule.groups:
        if group.group in schedule.plan.idle:
            ends = [group.start, *(job.start for job in group.jobs)]
            waiting = ["the setup", *(job.job for job in group.jobs)]
            for end, length, what in zip(
                ends, schedule.plan.idle[group.group], waiting, strict=True
            ):
                if length:
                    yield end - length, length, f"{what} of {group.group}"


def _idle_moves(schedule: Schedule) -> Iterator[_Move]:
    pauses = list(_pauses(schedule))
    if not pauses:
        return
    begins, lengths, waiting = zip(*pauses, strict=True)
    idle_before = list(accumulate(lengths, initial=0))

    # Closing a pause under fixed due dates can cost more, so they move too, as in the proof.
    def squeezed(time: Number) -> Number:
        last = bisect_right(begins, time) - 1
        if last < 0:
            return time
        return max(time - idle_before[last] - min(time - begins[last], lengths[last]), 0)

    quotes: dict[str, Any] = dict(schedule.plan.due_dates)
    for name, quote in quotes.items():
        quotes[name] = tuple(map(squeezed, quote)) if schedule.method == "DIF" else squeezed(quote)
    one = len(pauses) == 1
    where = "before" if one else f"in {len(pauses)} pauses, the first before"
    words = (
        f"The machine stands idle for {number_text(idle_before[-1])} {where} {waiting[0]}. "
        f"Close the {'gap' if one else 'gaps'}"
    )
    if quotes != schedule.plan.due_dates:
        noun = "slack q" if schedule.method == "SLK" else "due date"
        words += f", and bring each {noun} forward by the idle time that came before it"
    yield _Move("Lemma 1", words + ".", replace(schedule.plan, due_dates=quotes, idle={}))


def _with_quote(schedule: Schedule, name: str, quote: Number | Sequence[Number]) -> Plan:
    return replace(schedule.plan, due_dates={**schedule.plan.due_dates, name: quote})


def _shared_quote_moves(schedule: Schedule) -> Iterator[_Move]:
    for group in schedule.groups:
        yield from _slide_quote(schedule, group)


def _slide_quote(schedule: Schedule, scheduled: ScheduledGroup) -> Iterator[_Move]:
    name, group = scheduled.group, schedule.instance[scheduled.group]
    con = schedule.method == "CON"
    lemma, letter, event = ("Lemma 3", "d", "completion") if con else ("Lemma 4", "q", "start")
    corners = [0, *(job.completion if con else job.start for job in scheduled.jobs)]
    k = median_position(group)
    quote: Any = schedule.plan.due_dates[name]
    best = corners[k]
    # The pulls on the stretch that the quote crosses first on its way to the median.
    passed = sum(t < quote if best < quote else t <= quote for t in corners[1:])
    left, right = (side[passed] for side in pulls(group))
    if quote == best or left == right:
        return
    early, tardy = (
        f"{number_text(left)} in earliness and the quote",
        f"{number_text(right)} in tardiness",
    )
    way, saved, added = ("earlier", early, tardy) if best < quote else ("later", tardy, early)
    trade = f"each hour {way} saves {saved}, and adds only {added}"
    now = f"{name} quotes {letter} = {number_text(quote)}"

    def slide_to(position: int) -> str:
        landmark = f", the {event} of position {position}" if position else ""
        return f"Move {letter} to {number_text(corners[position])}{landmark}."

    if quote not in corners:
        nearest = passed if best < quote else passed + 1
        words = f"{now}, which is neither 0 nor a {event} time. There, {trade}. {slide_to(nearest)}"
        yield _Move("Lemma 2", words, _with_quote(schedule, name, corners[nearest]))
    words = f"{now}. At first, {trade}. {slide_to(k)}"
    yield _Move(lemma, words, _with_quote(schedule, name, best))


def _individual_quote_moves(schedule: Schedule) -> Iterator[_Move]:
    for scheduled in schedule.groups:
        group = schedule.instance[scheduled.group]
        w_0 = group.due_date_cost
        for w, job in zip(group.position_weights, scheduled.jobs, strict=True):
            due, done = job.due_date, job.completion
            prices = f"An hour late costs {number_text(w)} and an hour of quote {number_text(w_0)}"
            best: Number
            if due > done and w + w_0 > 0:
                lemma, best, reason = "Lemma 5", done, "A later quote than that buys nothing"
            elif due < done and w > w_0:
                lemma, best, reason = "Lemma 6", done, f"{prices}, so it should be on time"
            elif due > 0 and w < w_0:
                lemma, best, reason = "Lemma 6", 0, f"{prices}, so being late is cheaper"
            else:
                continue
            words = (
                f"{job.job} of {job.group} is due at {number_text(due)} and completes at "
                f"{number_text(done)}. {reason}. Move its due date to {number_text(best)}."
            )
            dates = [best if other is job else other.due_date for other in scheduled.jobs]
            yield _Move(lemma, words, _with_quote(schedule, job.group, dates))


def _reordered(schedule: Schedule, lemma: str, words: str, **orders: Any) -> _Move:
    """A change of order. A pause that was harmless might not stay so, and goes as well."""
    plan = replace(schedule.plan, **orders)
    closing = "close the idle time and " if any(_pauses(schedule)) else ""
    return _Move(
        lemma,
        f"{words}, then {closing}quote the best due dates for the new order.",
        assign_due_dates(schedule.instance, schedule.method, plan.group_order, plan.job_orders),
    )


def _job_moves(schedule: Schedule) -> Iterator[_Move]:
    for name in schedule.group_order:
        for words, order in _better_job_orders(schedule, name):
            job_orders = {**schedule.plan.job_orders, name: order}
            yield _reordered(schedule, "Rearrangement rule", words, job_orders=job_orders)


def _better_job_orders(schedule: Schedule, name: str) -> Iterator[tuple[str, list[str]]]:
    group, order = schedule.instance[name], list(schedule.plan.job_orders[name])
    times = batch(group, order).times
    prices, _ = coefficients(group, schedule.method)
    # Longest first among equal coefficients, so that a tie never looks like a fault.
    positions = sorted(range(len(order)), key=lambda j: (prices[j], -times[j]))
    deserved = sorted(times, reverse=True)
    rank = next((r for r, j in enumerate(positions) if times[j] != deserved[r]), None)
    if rank is None:
        return
    cheap, dear = positions[rank], max(positions[rank:], key=times.__getitem__)
    longer, shorter = (
        f"{order[j]} (time {number_text(times[j])}) is in position {j + 1}, "
        f"where an hour of work costs {number_text(prices[j])}"
        for j in (dear, cheap)
    )
    order[cheap], order[dear] = order[dear], order[cheap]
    yield f"In {name}, {longer}, while the shorter {shorter}. Swap the two jobs", order
    # With floats, that swap can be a tie in all but rounding, and hide a real fault behind it.
    words = f"In {name}, put the longest job where an hour of work costs least, and so on down"
    yield words, order_jobs(group, schedule.method)


def _group_moves(schedule: Schedule) -> Iterator[_Move]:
    names = schedule.group_order
    groups = [schedule.instance[name] for name in names]
    lengths = [group.setup + sum(group.processing_times) for group in groups]
    weights = [coefficients(group, schedule.method)[1] for group in groups]
    gains = {
        (a, b): lengths[a] * weights[b] - lengths[b] * weights[a]
        for a, b in pairwise(range(len(names)))
    }
    if gains and max(gains.values()) > 0:
        a, b = max(gains, key=gains.__getitem__)
        first, second = (
            f"{number_text(lengths[ahead])} h at {number_text(weights[behind])} an hour"
            for ahead, behind in ((a, b), (b, a))
        )
        words = (
            f"{names[a]} keeps {names[b]} waiting for {first}. The other way round, "
            f"{names[a]} would wait for {second}, which costs less. Swap them"
        )
        swapped = [*names[:a], names[b], names[a], *names[b + 1 :]]
        yield _reordered(schedule, "Lemma 7", words, group_order=swapped)
    # A group of no length and no weight ties with both its neighbours, and keeps them apart.
    words = "Run first the groups that are shortest for what an hour of their waiting costs"
    by_ratio = [names[i] for i in order_groups(lengths, weights)]
    yield _reordered(schedule, "Lemma 7", words, group_order=by_ratio)
