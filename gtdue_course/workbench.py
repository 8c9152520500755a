"""The workbench: any table, any method, and sliders on its setups and weights."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import ipywidgets as widgets
from matplotlib.text import Text

from gtdue import METHODS, InputError, Instance, Schedule, paper_example, solve
from gtdue.solver import coefficients, median_position
from gtdue.text import counted, number_text, one_line
from gtdue.validation import Number
from gtdue_course._bench_messages import Line, Messages
from gtdue_course._drafts import SUFFIXES, Draft, draft_of, read_draft, samples, size_in_words
from gtdue_course._readouts import short_number
from gtdue_course.explorers import panels
from gtdue_course.explorers.controls import choice_slider, labelled, stops
from gtdue_course.explorers.explorer import Explorer
from gtdue_course.explorers.previews import Frame
from gtdue_course.explorers.results import save_results
from gtdue_course.pictures import gantt, style
from gtdue_course.pictures.gantt import horizon, short_name
from gtdue_course.pictures.settings import missing_glyphs_allowed
from gtdue_course.worked.latex import lost_letters

__all__ = ["Workbench"]

RESULTS = Path("results")
HEIGHT = 3.1  # inches: with the controls and the text, this fills a 768-pixel screen
HEADROOM = 1.2  # lets a setup grow for a while before the time axis has to
SLIDERS = ("setup", "due_date_cost", "weight")
SLIDER_STEPS = 50
MOST_JOBS_WHILE_DRAGGING = 500  # larger tables are redrawn when the slider is let go
MOST_GROUPS_WHILE_DRAGGING = 100
MOST_GROUPS_IN_WORDS = 6


class Workbench(Explorer):
    """Upload or pick a table, change its setups and weights, and see the optimal schedule.

    It starts from `instance`, or from Example 1. `schedule` is the schedule on show, and
    `schedule.instance` the table with its changes. Each table keeps its changes while another is
    on show. `controls` holds the widgets by name.
    """

    def __init__(self, instance: Instance | None = None) -> None:
        self._title = "Example 1" if instance is None else "your instance"
        first = draft_of(paper_example() if instance is None else instance, "instance")
        self._drafts = {self._title: first}
        self._samples = samples()
        self._setting_controls = False
        self._messages = Messages(self._read_again)
        self._file = "", b""  # the name and content of the last one that was asked for
        self.controls = _make_controls([self._title, *self._samples])
        self._show_groups()
        self._fit_time_axis(solve(first.current, METHODS[0]))
        alt = "Gantt chart of the optimal schedule for the chosen table and method."
        super().__init__(self.controls, HEIGHT + gantt.legend_height(), alt)

    def _above(self) -> list[Any]:
        self._undo_button = _button("Undo changes", "Go back to this table as it was loaded")
        self._undo_button.on_click(self._undo)
        self._save_button = _button("Save result", f"Write a new folder in {RESULTS}/")
        self._save_button.on_click(self._save)
        table, upload, method, group, setup, cost, position, weight = self.controls.values()
        rows = [
            [table, upload, method, self._undo_button, self._save_button],
            [group, setup, cost],
            [position, weight],
        ]
        boxes = [widgets.HBox(row).add_class("gtdue-row") for row in rows]
        # Messages go above the picture, where they cannot fall off a small screen.
        return [boxes[0], *self._messages.rows, *boxes[1:]]

    @property
    def _draft(self) -> Draft:
        return self._drafts[self._title]

    # What the student does

    def _refresh(self, change: Any = None) -> None:
        if self._setting_controls:
            return
        moved = next((n for n, c in self.controls.items() if change and c is change["owner"]), "")
        if moved not in SLIDERS:
            self._previews.forget()
        if moved in ("table", "upload"):
            self._open(self._pick if moved == "table" else self._receive)
        elif moved in ("group", "position"):
            self._show_sliders()
        elif moved in SLIDERS:
            self._draft.current = self._slid(self._values())
        self._optimum = solve(self._draft.current, self.controls["method"].value)
        if moved in ("table", "upload") or not self._fits_time_axis(self._optimum):
            self._fit_time_axis(self._optimum)
            self._reset_background()
        super()._refresh(change)

    def _slid(self, values: Mapping[str, Any]) -> Instance:
        fields = {name: values[name] for name in (*SLIDERS, "position")}
        return self._draft.changed(values["group"], **fields)

    def _open(self, read: Callable[[], str]) -> None:
        try:
            self._title = read()
        except (InputError, OSError) as error:
            words = f"{error} (still showing {self._title})"
            self._messages.tell(self._title, Line("Not loaded.", words, self._file), problem=True)
        else:
            self._show_groups()
            summary = f"{self._title}: {size_in_words(self._draft.loaded)}."
            self._messages.tell(self._title, Line("Loaded", summary))
        with self._quietly():
            self.controls["table"].value = self._title
            self.controls["upload"].value = ()  # so that the same file can be sent again

    def _pick(self) -> str:
        title = self.controls["table"].value
        if title not in self._drafts:
            self._read(title, self._samples[title].read_bytes(), title, {})
        return title

    def _receive(self) -> str:
        [file] = self.controls["upload"].value
        return self._add(file["name"], bytes(file["content"]), {})

    def _read_again(self, options: dict[str, str]) -> None:
        self._open(lambda: self._add(*self._file, options))
        self._fit_time_axis(solve(self._draft.current, self.controls["method"].value))
        self._reset_background()
        self._refresh()

    def _add(self, name: str, content: bytes, options: dict[str, str]) -> str:
        title, copies = name, 1
        while title in self._drafts or title in self._samples:
            copies += 1
            title = f"{name} ({copies})"
        self._read(name, content, title, options)
        with self._quietly():
            self.controls["table"].options += tuple(_menu([title]))
        return title

    def _read(self, name: str, content: bytes, title: str, options: dict[str, str]) -> None:
        self._file = name, content
        self._messages.offer_options(name, options)
        draft = self._drafts[title] = read_draft(content, name, **options)
        self._messages.keep(title, [Line("Warning:", note, self._file) for note in draft.notes])

    def _undo(self, _button: object) -> None:
        self._previews.forget()  # before the sliders move, or an old picture would flash up
        self._draft.current = self._draft.loaded
        self._show_sliders()
        self._refresh()

    def _save(self, _button: object) -> None:
        try:
            folder = save_results(self.schedule, RESULTS, Path(self._title).stem)
        except (InputError, OSError) as error:
            self._messages.tell(self._title, Line("Not saved.", str(error)), problem=True)
        else:
            files = ", ".join(sorted(path.name for path in folder.iterdir()))
            said = [Line("Warning:", note) for note in lost_letters(self.schedule.instance)]
            self._messages.tell(
                self._title, Line("Saved", f"in {folder.as_posix()}: {files}."), *said
            )

    # Keeping the controls in step with the table

    @contextmanager
    def _quietly(self) -> Iterator[None]:
        """Set controls without taking that for the student's doing."""
        self._setting_controls = True
        try:
            yield
        finally:
            self._setting_controls = False

    def _show_groups(self) -> None:
        groups = self._draft.loaded.groups
        jobs = sum(len(group.job_names) for group in groups)
        live = jobs <= MOST_JOBS_WHILE_DRAGGING and len(groups) <= MOST_GROUPS_WHILE_DRAGGING
        with self._quietly():
            self.controls["group"].options = _menu([group.name for group in groups])
            self.controls["group"].value = groups[0].name
            for name in (*SLIDERS, "position"):
                self.controls[name].continuous_update = live
        self._show_sliders()

    def _show_sliders(self) -> None:
        name, position = self.controls["group"].value, self.controls["position"]
        loaded, current = self._draft.loaded[name], self._draft.current[name]
        weights, w_0 = loaded.position_weights, loaded.due_date_cost
        with self._quietly():
            position.max = len(weights)
            j = position.value - 1
            # The ranges let w_0 pass T, and a weight pass w_0, where the answer changes in kind.
            longest = max(2 * loaded.setup, 4 * sum(loaded.processing_times))
            self._set("setup", current.setup, loaded.setup, longest)
            self._set("due_date_cost", current.due_date_cost, w_0, 1.25 * max(w_0, sum(weights)))
            self._set("weight", current.position_weights[j], weights[j], 2 * max(w_0, *weights))

    def _set(self, name: str, value: Number, as_loaded: Number, end: Number) -> None:
        with self.controls[name].hold_sync():
            self.controls[name].options = _slider_options(end, as_loaded)
            self.controls[name].value = value

    # What the student sees

    def _fit_time_axis(self, schedule: Schedule) -> None:
        self._end = HEADROOM * horizon(schedule)

    def _fits_time_axis(self, schedule: Schedule) -> bool:
        return self._end / 2 <= horizon(schedule) <= self._end

    def _draw_background(self, picture: style.Picture) -> None:
        groups = self._draft.loaded.groups
        jobs = [name for group in groups for name in group.job_names]
        left = _margin(picture, jobs, "normal")
        right = _margin(picture, [group.name for group in groups], "bold")
        self._chart = panels.place(
            picture, left, style.WIDTH - right, panels.BOTTOM, panels.top(picture)
        )
        gantt.frame(self._chart, len(jobs), self._end)
        gantt.legend(self._chart)

    def _previewed(self) -> dict[str, Any]:
        return {name: self.controls[name] for name in SLIDERS}

    def _preview(self, changes: Mapping[str, Any]) -> Frame | None:
        optimum = solve(self._slid({**self._values(), **changes}), self.schedule.method)
        if not self._fits_time_axis(optimum):
            return None
        return super()._preview({**changes, "optimum": optimum})

    def _draw_frame(
        self, *, group: str, position: int, optimum: Schedule | None = None, **_: Any
    ) -> tuple[Schedule, str]:
        schedule = optimum or self._optimum
        places = [(job.group, job.position) for job in schedule.jobs]
        gantt.draw(self._chart, schedule, marked=[places.index((group, position))])
        words = _in_words(schedule, group)
        if schedule.instance != self._draft.loaded:
            as_loaded = solve(self._draft.loaded, schedule.method).cost
            words += f" As loaded, the table costs {short_number(as_loaded)}."
        return schedule, words


def _make_controls(titles: Sequence[str]) -> dict[str, Any]:
    def look(width: int, label: str = "initial") -> dict[str, Any]:
        return {"layout": {"width": f"{width}px"}, "style": {"description_width": label}}

    blank = _slider_options(0, 0)
    return {
        "table": widgets.Dropdown(description="table", options=_menu(titles), **look(250, "60px")),
        "upload": widgets.FileUpload(accept=",".join(SUFFIXES), layout={"width": "120px"}),
        "method": widgets.Dropdown(description="method", options=METHODS, **look(140)),
        "group": widgets.Dropdown(description="group", **look(190, "60px")),
        "setup": choice_slider("setup s", blank, 0, width=300),
        "due_date_cost": choice_slider("due-date cost w₀", blank, 0, width=340),
        "position": widgets.BoundedIntText(1, min=1, description="position", **look(190, "60px")),
        "weight": choice_slider("its weight", blank, 0, width=300),
    }


def _slider_options(end: Number, as_loaded: Number) -> list[tuple[str, Number]]:
    """Always the same number of stops: in the browser, a slider keeps the length it began with."""
    step = stops(end or 10, steps=SLIDER_STEPS)[1]
    round_values = (i * step for i in range(SLIDER_STEPS + 2))
    by_label = {number_text(value): value for value in (*round_values, as_loaded)}
    return labelled(sorted(by_label.values())[: SLIDER_STEPS + 2])


def _button(description: str, tooltip: str) -> Any:
    return widgets.Button(description=description, tooltip=tooltip, layout={"width": "125px"})


def _menu(names: Sequence[str]) -> list[tuple[str, str]]:
    return [(one_line(name), name) for name in names]


def _margin(picture: style.Picture, names: Sequence[str], weight: str) -> float:
    """The inches that the widest of these names needs."""
    shown = sorted({short_name(name) for name in names}, key=lambda n: (-len(n), n))
    text = Text(text="\n".join(shown[:40]), size=style.FONT_SIZE, weight=weight, parse_math=False)
    text.set_figure(picture)
    with missing_glyphs_allowed():
        return text.get_window_extent().width / picture.dpi + 0.18


def _in_words(schedule: Schedule, name: str) -> str:
    order = [short_name(group) for group in schedule.group_order]
    listed = ", ".join(order[:MOST_GROUPS_IN_WORDS])
    if len(order) > MOST_GROUPS_IN_WORDS:
        listed += f" and {len(order) - MOST_GROUPS_IN_WORDS:,} more"
    group = schedule.instance[name]
    length = short_number(group.setup + sum(group.processing_times))
    weight = short_number(coefficients(group, schedule.method)[1])
    quote: Any = schedule.plan.due_dates[name]
    if schedule.method == "DIF":
        on_time = sum(w > group.due_date_cost for w in group.position_weights)
        rule = f"{on_time} of its {counted(len(quote), 'job')} due on completion"
    else:
        letter = "d" if schedule.method == "CON" else "q"
        rule = f"k = {median_position(group)} and {letter} = {short_number(quote)}"
    label = short_name(name)
    return f"Group order: {listed}. {label} has P = {length}, Ω = {weight}, {rule}."
