"""Pictures of the moves that a reader may make next, drawn ahead and kept in the browser.

They only save time. The kernel still answers every move, so an explorer works without them.
"""

import asyncio
from collections.abc import Callable, Collection, Iterator, Mapping
from pathlib import Path
from typing import Any, NamedTuple

import ipywidgets as widgets
import traitlets
from anywidget import AnyWidget

from gtdue.schedule import Schedule
from gtdue_course.explorers.controls import moves, state_of

REACH = 3  # stops to each side, for a slider that is neither in use nor on the picture
MOST_JOBS = 100  # a larger picture takes long enough to hold up a move
MOST_FRAMES = 400  # about 25 MB
HEAD_START = 0.03  # seconds for the browser to paint a move, before drawing competes with it

State = tuple[Any, ...]


class Frame(NamedTuple):
    schedule: Schedule
    readout: str
    picture: bytes
    marks: list[dict[str, Any]]


class Previews(AnyWidget):
    """A widget with no view. `draw` makes the frame for some controls' values, or declines.

    A slider in `dragged` can be sent to any stop by one press on the picture.
    """

    _esm = Path(__file__).with_suffix(".js")
    widget_ids = traitlets.List(traitlets.Unicode()).tag(sync=True)

    def __init__(
        self,
        screen: widgets.Image,
        readout: widgets.HTML,
        controls: Mapping[str, Any],
        draw: Callable[[dict[str, Any]], Frame | None],
        dragged: Collection[str],
    ) -> None:
        super().__init__(widget_ids=[w.model_id for w in (screen, readout, *controls.values())])
        self.frames: dict[State, Frame] = {}
        self._controls, self._draw, self._dragged = controls, draw, dragged
        self._in_use = next(iter(controls.values()))
        self._listening = self._small = False
        self._next: asyncio.TimerHandle | None = None
        self.on_msg(self._greet)
        for control in controls.values():  # new options give a slider's indices new meanings
            control.observe(lambda _: self.forget(), "_options_labels")

    @property
    def state(self) -> State:
        """Where the controls stand, as the browser sees them."""
        return tuple(map(state_of, self._controls.values()))

    def follow(self, shown: Schedule, moved: object = None) -> None:
        """Draw ahead for the control that has just moved, or for all of them when at rest."""
        self._small = len(shown.jobs) <= MOST_JOBS
        if moved in self._controls.values():
            self._in_use = moved
        self._start(at_rest=moved is None)

    def _start(self, at_rest: bool) -> None:
        self._stop()
        if not (self._listening and self._small and (loop := running_loop())):
            return
        if len(self.frames) >= MOST_FRAMES:
            self.forget()
        self._next = loop.call_later(HEAD_START, self._send_next, self._wanted(at_rest))

    def forget(self) -> None:
        """Drop every frame, here and in the browser."""
        self._stop()
        if self.frames:
            self.frames.clear()
            self.send({"forget": True})

    def _greet(self, *_: object) -> None:
        """A page has opened or reloaded, and holds no frames."""
        self._listening = True
        self.forget()
        self._start(at_rest=True)

    def _stop(self) -> None:
        if self._next:
            self._next.cancel()

    def _wanted(self, at_rest: bool) -> Iterator[tuple[State, dict[str, Any]]]:
        """States that are a move away and have no frame, nearest first, with what they change."""
        here = self.state
        nearby: list[tuple[int, State, dict[str, Any]]] = [(0, here, {})]
        for place, (name, control) in enumerate(self._controls.items()):
            nearby += [
                (distance, (*here[:place], state, *here[place + 1 :]), {name: value})
                for distance, state, value in moves(control)
                if control is self._in_use
                or (at_rest and (distance <= REACH or name in self._dragged))
            ]
        for _, state, changes in sorted(nearby, key=lambda move: move[0]):
            if state not in self.frames:
                yield state, changes

    def _send_next(self, wanted: Iterator[tuple[State, dict[str, Any]]]) -> None:
        """One frame at a time, so that a move or a cell never waits for more than one."""
        if len(self.frames) >= MOST_FRAMES or not (move := next(wanted, None)):
            return
        state, changes = move
        if frame := self._draw(changes):
            self.frames[state] = frame
            message = {"state": state, "readout": frame.readout, "marks": frame.marks}
            self.send(message, [frame.picture])
        self._next = asyncio.get_running_loop().call_later(0.001, self._send_next, wanted)


def running_loop() -> asyncio.AbstractEventLoop | None:
    """The kernel's event loop. A plain script has none."""
    try:
        return asyncio.get_running_loop()
    except RuntimeError:
        return None
