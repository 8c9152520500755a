from fractions import Fraction
from io import BytesIO

import matplotlib
import matplotlib.style
import pytest

import gtdue_course as course
from gtdue import Group, paper_example, solve
from gtdue_course._readouts import short_number
from gtdue_course.pictures.settings import default_settings
from gtdue_course.workbench import Workbench

SHOP = paper_example()
ODD_SETTINGS = {
    "text.usetex": True,
    "font.family": "serif",
    "axes.grid": True,
    "lines.markeredgewidth": 4,
    "hatch.linewidth": 3,
    "path.sketch": (1, 100, 2),
    "figure.constrained_layout.use": True,
    "savefig.transparent": True,
    "savefig.dpi": 30,
}


def pictures():
    explorer, file = course.BalanceExplorer(SHOP["G1"]), BytesIO()
    explorer.controls["d"].value = 8
    course.gantt(solve(SHOP, "SLK")).savefig(file, format="png")
    chart = course.log_chart([1, 2], {"a": [1, 10]}, "x", "y")
    stills = [each._repr_mimebundle_()[0]["image/png"] for each in (chart, Workbench())]
    return [bytes(explorer._image.value), file.getvalue(), *stills]


def test_pictures_ignore_the_users_settings_and_leave_them_alone():
    expected = pictures()
    with matplotlib.style.context(["dark_background", ODD_SETTINGS]):
        before = dict.copy(matplotlib.rcParams)
        assert [a == b for a, b in zip(pictures(), expected, strict=True)] == [True] * 4
        assert dict.copy(matplotlib.rcParams) == before


def test_a_setting_changed_while_a_picture_is_drawn_stays_changed():
    with matplotlib.rc_context({"font.size": 20, "lines.linewidth": 9}):
        with default_settings():
            matplotlib.rcParams["font.size"] = 30
        assert (matplotlib.rcParams["font.size"], matplotlib.rcParams["lines.linewidth"]) == (30, 9)


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (10**9, "1000000000"),
        (Fraction(22, 7), "22/7"),
        (Fraction("12345.25"), "12345.25"),
        (0.1 + 0.2, "0.3"),
        (2.71828182846, "≈2.718"),
        (Fraction(100_000, 7), "≈14285.71"),
        (-1 / 3000, "≈-0.0003333"),
    ],
)
def test_a_long_number_is_rounded_and_says_so(value, text):
    assert short_number(value) == text


def test_a_slider_rounds_its_labels_but_not_its_values_and_keeps_close_stops_apart():
    slider = course.DueDateExplorer(Group("G", 0, [1 / 7, 2], [1, 1], 1)).controls["d"]
    assert ("≈0.1429", 1 / 7) in slider.options
    slider = course.DueDateExplorer(Group("G", 0, [1 / 7, 1e-6], [1, 1], 1)).controls["d"]
    assert {"0.142857142857", "0.142858142857"} <= dict(slider.options).keys()
