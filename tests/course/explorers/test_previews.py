"""Pictures drawn ahead, with a stand-in for the browser. test_browser.py has the real one."""

import asyncio

import pytest

import gtdue_course as course
from gtdue import Group, Instance, paper_example, random_instance
from gtdue_course.explorers import previews
from gtdue_course.explorers.controls import Order
from gtdue_course.workbench import Workbench

SHOP = paper_example()
G1 = SHOP["G1"]


@pytest.fixture(autouse=True)
def no_waiting(monkeypatch):
    monkeypatch.setattr(previews, "HEAD_START", 0)
    monkeypatch.setattr("gtdue_course.explorers.explorer.REST", 3600)


class Page:
    """Keeps the frames that an explorer sends, as previews.js does."""

    def __init__(self, explorer):
        self.previews, self.frames = explorer._previews, {}
        self.previews.send = self.receive
        self.previews._handle_custom_msg("listening", [])

    def receive(self, message, buffers=()):
        if message.get("forget"):
            self.frames.clear()
        else:
            self.frames[message["state"]] = (message["readout"], *buffers)

    async def settle(self):
        waited_for = None
        while waited_for is not self.previews._next:
            waited_for = self.previews._next
            await asyncio.sleep(0.003)


def step(control):
    if isinstance(control, Order):
        control.buttons[-1].click()
    else:
        control.index += -1 if control.index else 1


@pytest.mark.parametrize(
    ("kind", "arguments"),
    [
        (course.BalanceExplorer, [G1]),
        (course.PlanExplorer, [Instance(SHOP.groups[:2])]),
        (course.AlgorithmExplorer, [SHOP]),
        (Workbench, []),
    ],
)
def test_a_picture_drawn_ahead_is_the_one_that_the_move_would_draw(kind, arguments, monkeypatch):
    monkeypatch.setattr(previews, "MOST_FRAMES", 12)

    async def run():
        explorer, unprepared = kind(*arguments), kind(*arguments)
        for name in explorer._previewed():
            before = explorer.schedule, explorer._image.value
            page = Page(explorer)
            await page.settle()
            assert (explorer.schedule, explorer._image.value) == before
            ahead = dict(page.frames)
            step(explorer.controls[name])
            step(unprepared.controls[name])
            drawn = unprepared._readout.value, unprepared._image.value
            assert ahead[explorer._previews.state] == drawn
            assert explorer.schedule.jobs == unprepared.schedule.jobs

    asyncio.run(run())


def test_the_slider_in_use_and_the_due_date_are_drawn_to_their_ends_and_others_nearby():
    async def run():
        explorer = course.BalanceExplorer(Group("G", 1, [1, 2], [4, 4], 4))
        d, w_0 = explorer.controls.values()
        page = Page(explorer)
        await page.settle()
        assert {state[1] - w_0.index for state in page.frames} == set(range(-3, 4))
        step(w_0)
        await page.settle()
        assert {state[1] for state in page.frames} == set(range(len(w_0.options)))
        explorer._refresh()  # as when the slider has come to rest
        await page.settle()
        assert {at for at, price in page.frames if price == w_0.index} == set(range(len(d.options)))

    asyncio.run(run())


@pytest.mark.parametrize(
    "change",
    [
        lambda bench: setattr(bench.controls["method"], "value", "DIF"),
        lambda bench: setattr(bench.controls["group"], "value", "G2"),
        lambda bench: setattr(bench.controls["position"], "value", 2),
        lambda bench: setattr(bench.controls["table"], "value", "example1.csv"),
        lambda bench: setattr(bench.controls["setup"], "index", 50),
        lambda bench: bench._undo_button.click(),
    ],
    ids=["method", "group", "position", "table", "a new time axis", "undo"],
)
def test_the_workbench_withdraws_pictures_that_no_longer_hold(change):
    async def run():
        bench = Workbench()
        page = Page(bench)
        while not page.frames:
            await asyncio.sleep(0.003)
        change(bench)
        assert not page.frames and not bench._previews.frames

    asyncio.run(asyncio.wait_for(run(), 60))


def test_new_options_withdraw_a_sliders_pictures():
    async def run():
        explorer = course.BestOrderExplorer(G1)
        await Page(explorer).settle()
        explorer.controls["w_0"].options = [5, 6, 7]
        await Page(explorer).settle()
        explorer.controls["w_0"].options = [1, 2, 3]
        explorer.controls["w_0"].index = 2
        assert explorer.schedule.instance["G1"].due_date_cost == 3

    asyncio.run(run())


def test_drawing_ahead_is_bounded(monkeypatch):
    monkeypatch.setattr(previews, "MOST_FRAMES", 5)

    async def run():
        unseen = course.DueDateExplorer(G1)
        step(unseen.controls["d"])
        large = Page(Workbench(random_instance([previews.MOST_JOBS + 1])))
        explorer = course.DueDateExplorer(Group("G", 1, [20, 20], [1, 1], 1))
        page = Page(explorer)
        await page.settle()
        assert len(page.frames) == 5
        explorer.controls["d"].index = 40
        await page.settle()
        assert set(page.frames) == {(index,) for index in range(38, 43)}
        assert not large.frames and not unseen._previews.frames

    asyncio.run(run())
