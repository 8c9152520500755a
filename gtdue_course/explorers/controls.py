"""Sliders with exact values, a choice of names, and a row of names that swap places."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import partial
from math import ceil, floor, log10
from typing import Any

import ipywidgets as widgets
import traitlets

from gtdue.model import Group
from gtdue.text import html_text, number_text, one_line
from gtdue.validation import Number
from gtdue_course._readouts import short_number

MOST_STEPS = 80


def stops(end: Number, landmarks: Iterable[Number] = (), steps: int = MOST_STEPS) -> list[Number]:
    """Round numbers from 0 to `end` or just past it, and the landmarks, which must be reachable."""
    end = end or 1
    unit = Fraction(10) ** floor(log10(end / steps))
    step = next(size * unit for size in (1, 2, 5, 10) if size * unit * steps >= end)
    values = [*(i * step for i in range(ceil(end / step) + 1)), *landmarks]
    return sorted({number_text(value): value for value in values}.values())


def labelled(values: Sequence[Number]) -> list[tuple[str, Number]]:
    """A slider's options. Labels are brief, unless two would then be alike."""
    brief = {short_number(value): value for value in values}
    return (
        list(brief.items()) if len(brief) == len(values) else [(number_text(v), v) for v in values]
    )


def slider(description: str, values: Sequence[Number], value: Number, width: int = 430) -> Any:
    """A slider over exact numbers, starting at the one nearest to `value`."""
    nearest = min(values, key=lambda stop: abs(float(stop - value)))
    return choice_slider(description, labelled(values), nearest, width)


def due_date_cost_slider(group: Group, steps: int) -> Any:
    """A slider for w_0. It stops at the total weight, where the answer changes in kind."""
    w_0, total = group.due_date_cost, sum(group.position_weights)
    return slider("due-date cost w₀", stops(max(1.15 * total, w_0), [w_0, total], steps), w_0)


class _Slider(widgets.SelectionSlider):
    # Echoing each move back to the browser would only hold up the picture.
    index = traitlets.Int(None, allow_none=True).tag(sync=True, echo_update=False)


def choice_slider(
    description: str, options: Sequence[tuple[str, Any]], value: Any, width: int = 430
) -> Any:
    """A slider over labelled values."""
    return _Slider(
        description=description,
        options=options,
        value=value,
        style={"description_width": "initial"},
        layout={"width": f"{width}px", "max_width": "100%"},
    )


def choice(description: str, names: Sequence[str]) -> Any:
    """Radio buttons, for names that have no order."""
    return widgets.RadioButtons(
        description=description,
        options=names,
        style={"description_width": "initial"},
        layout={"width": "auto"},
    )


class Order(widgets.HBox, widgets.ValueWidget):
    """Names in a row, with a button between each two that swaps them. `value` is the order."""

    value = traitlets.Tuple().tag(sync=True)

    def __init__(self, description: str, names: Sequence[str]) -> None:
        self.description = description
        self._labels = [widgets.HTML(layout={"flex": "none"}) for _ in names]
        self.buttons = [
            widgets.Button(
                description="⇄",
                tooltip=f"{description}: swap places {place} and {place + 1}",
                layout={"width": "30px", "padding": "0", "flex": "none"},
            )
            for place in range(1, len(names))
        ]
        row = [widgets.HTML(f"{html_text(description)}:"), self._labels[0]]
        for index, button in enumerate(self.buttons):
            button.on_click(partial(self._swap, index))
            row += [button, self._labels[index + 1]]
        super().__init__(row, layout={"flex_flow": "row wrap"})
        self.add_class(f"gtdue-order-{self.model_id}")  # how previews.js finds the buttons
        # Observers of every trait are called last, so the new picture goes out before the labels.
        self.observe(self._relabel, traitlets.All)
        self.value = tuple(names)

    def _swap(self, index: int, _button: object) -> None:
        self.value = _swapped(self.value, index)

    def _relabel(self, change: Any) -> None:
        if change["name"] != "value":
            return
        for label, name in zip(self._labels, self.value, strict=True):
            label.value = f"<b>{html_text(one_line(name, 18))}</b>"


def _swapped(names: tuple[str, ...], index: int) -> tuple[str, ...]:
    return (*names[:index], names[index + 1], names[index], *names[index + 2 :])


def state_of(control: Any) -> Any:
    """What the browser knows of a control: a slider's index, or the names in their order."""
    return control.value if isinstance(control, Order) else control.index


def moves(control: Any) -> Iterator[tuple[int, Any, Any]]:
    """Where one drag or click can take a control: how many steps away, the state, and the value."""
    if isinstance(control, Order):
        for index in range(len(control.buttons)):
            names = _swapped(control.value, index)
            yield 1, names, names
    else:
        for index, value in enumerate(control._options_values):
            yield abs(index - control.index), index, value
