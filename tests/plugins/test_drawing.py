import io
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from xml.etree import ElementTree

import matplotlib
import numpy as np
import pytest
from matplotlib.image import imread

from plugins.drawing import DrawingError, pick_positions, picture_size, render
from plugins.drawing.figure import _drawn
from plugins.drawing.scales import tick_text
from plugins.drawing.style import styles
from plugins.exhibits import Band, Bars, Chart, Contours, Histograms, Line, Panel, Points, Region, Rule

SVG = "{http://www.w3.org/2000/svg}"
NAN = float("nan")


def chart(*layers, **panel):
    return Chart(name="test", title="Test", panels=[Panel(layers=list(layers), **panel)])


def texts(svg):
    return [element.text for element in ElementTree.fromstring(svg).iter(f"{SVG}text")]


def pixels(drawn, **options):
    return imread(io.BytesIO(render(drawn, "png", **options)))[..., :3]


def inked(drawn):
    """The number of pixels that have a colour, as against white, grey or black."""
    return int((np.ptp(pixels(drawn), axis=2) > 0.04).sum())


@pytest.mark.parametrize(
    "layer",
    [
        Line(x=[0, 1, 2, 3], y=[0, 1, NAN, 2]),
        Points(x=[1], y=[1], low=[0], high=[2]),
        Bars(x=[1, 2], y=[1, NAN]),
        Band(x=[0, 1], low=[0, 0], high=[1, 2]),
        Rule(y=1, tone="bad"),
        Region(x=(0, 1), y=(0, 1), tone="good"),
        Contours(x=[0, 1, 2], y=[0, 1], z=[[0, 1, 2], [1, 2, NAN]]),
        Histograms(x=[1, 2], edges=[0, 1, 2], values=[[1, 0], [-1, 0]], fitted=[[1, 0], [0, 0]]),
    ],
    ids=lambda layer: layer.kind,
)
def test_every_kind_of_layer_leaves_its_mark(layer):
    view = {"x_range": (0, 3), "y_range": (0, 3)}
    assert inked(chart(layer, **view)) > inked(chart(**view)) + 100


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "drawn",
    [
        chart(Line(x=[], y=[]), Points(x=[], y=[]), Bars(x=[], y=[]), Band(x=[], low=[], high=[])),
        chart(
            Points(x=[0, -1], y=[0, NAN], names=["a", "b"]), x_scale="log", y_scale="log", y_range=(0, None)
        ),
        chart(Contours(x=[1, 2], y=[1, 2], z=[[3, 3], [3, 3]]), Contours(x=[1], y=[1], z=[[NAN]])),
        chart(Histograms(x=[2020.5], edges=[0, 1], values=[[0]]), x_scale="date", y_range=(0, 0)),
        chart(Line(x=[2020.501, 2020.502], y=[0, 0]), Rule(x=NAN), x_scale="date", y_range=(0, NAN)),
    ],
)
def test_empty_and_flat_data_still_give_a_labelled_picture(drawn):
    found = texts(render(drawn))
    assert found and not any("nan" in text or "inf" in text for text in found)


def test_series_of_unequal_length_are_refused_by_the_chart_s_title():
    with pytest.raises(DrawingError, match="“Test” could not be drawn"):
        render(chart(Line(x=[1, 2, 3], y=[1, 2])))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("text", [r"$\frac{1}{$", "</text><script>", "_a & 0.12345", "মৃগেল 鲮"])
def test_text_is_written_as_given(text):
    layers = [Points(x=[1, 2], y=[1, 2], names=[text, ""], label=text), Region(x=(0, 3), y=(0, 3), text=text)]
    panel = Panel(layers=layers, title=text, x_label=text, y_label=text, x_names=[text], x_range=(0, 3))
    svg = render(Chart(name="test", title=text, panels=[panel]), stamp=text)
    assert texts(svg).count(text) == 8
    assert ElementTree.fromstring(svg).findtext(f"{SVG}title") == text


def test_control_characters_do_not_break_the_xml():
    assert "a b" in texts(render(chart(x_label="a\x00b")))


def test_the_same_chart_gives_the_same_bytes_in_any_thread_and_under_any_settings():
    charts = [chart(Line(x=[0, 1], y=[0, top], label="Fit"), Points(x=[0], y=[0])) for top in (1, 2)]
    jobs = [(each, format) for each in charts for format in ("svg", "png")]
    alone = [render(*job) for job in jobs]
    with matplotlib.rc_context({"lines.markeredgecolor": "red", "font.family": "serif"}):
        with ThreadPoolExecutor(4) as pool:
            assert list(pool.map(lambda job: render(*job), jobs)) == alone
        assert matplotlib.rcParams["font.family"] == ["serif"]
    assert len(set(alone)) == 4


@pytest.mark.parametrize("narrow", [False, True])
def test_pick_positions_lie_on_their_points(narrow):
    points = Points(x=[1, 10, 100, 1e6], y=[3, 1, 2, 1], picks=[11, 12, 13, 14], tone="bad", label="Used")
    panels = [Panel(layers=[]), Panel(layers=[points], x_scale="log", x_range=(0.5, 200))]
    drawn = Chart(name="test", title="Test", panels=panels, columns=2)
    picks, image = pick_positions(drawn, narrow=narrow), pixels(drawn, narrow=narrow)
    assert [pick.value for pick in picks] == [11, 12, 13]
    for pick in picks:
        red, _green, blue = image[int(pick.y * image.shape[0]), int(pick.x * image.shape[1])]
        assert red > 0.7 and blue < 0.1


def test_pick_positions_run_from_left_to_right_across_layers():
    used, unused = Points(x=[2, 3], y=[2, 1], picks=[2, 3]), Points(x=[1, 4], y=[1, 0], picks=[1, 4])
    assert [pick.value for pick in pick_positions(chart(used, unused))] == [1, 2, 3, 4]


def test_a_point_s_name_keeps_off_a_region_s():
    region = Region(x=(0, 1), y=(1, 2), text="Both miss their target")
    point = Points(x=[0.1], y=[1.85], names=["Carp"])
    with _drawn(chart(region, point, x_range=(0, 2), y_range=(0, 2)), True) as (_figure, [axes]):
        first, second = (text.get_window_extent() for text in axes.texts)
    assert not first.overlaps(second)


@pytest.mark.parametrize("narrow", [False, True])
def test_the_size_is_known_without_drawing(narrow):
    drawn = chart(Line(x=[0, 1], y=[0, 1], label="Fit"), title="Growth")
    root = ElementTree.fromstring(render(drawn, narrow=narrow))
    size = [float(root.get(side).removesuffix("pt")) * 96 / 72 for side in ("width", "height")]
    assert size == pytest.approx(picture_size(drawn, narrow=narrow), abs=1)


def test_dates_are_read_as_decimal_years():
    found = texts(render(chart(Line(x=[2019.9, 2020.2], y=[0, 1]), x_scale="date")))
    assert found[:6] == ["Dec", "2019", "Jan", "2020", "Feb", "Mar"]


def test_a_single_date_is_shown_among_its_own_years():
    years = {
        text for text in texts(render(chart(Points(x=[1976.6], y=[1]), x_scale="date"))) if len(text) == 4
    }
    assert "1977" in years and not years & {"1960", "1980", "2000"}


@pytest.mark.parametrize(
    ("value", "text"),
    [(2021, "2021"), (25_000, "25,000"), (2.5e6, "2.5 million"), (-0.1 - 0.2, "−0.3"), (1e-17, "0")],
)
def test_ticks_are_plain_numbers(value, text):
    assert tick_text(value) == text


def test_series_differ_by_more_than_colour_and_an_unlabelled_one_continues_the_last():
    first, second, more = styles([Line(x=[], y=[], label=label) for label in ("A", "B", "")])
    assert first.colour != second.colour and first.dash() != second.dash() and first.marker != second.marker
    assert more == second


def test_a_cloud_of_points_stays_small():
    x, y = np.random.default_rng(1).normal(size=(2, 20_000))
    assert len(render(chart(Points(x=x, y=y)))) < 400_000


def test_importing_the_package_loads_no_matplotlib():
    code = "import sys, plugins.drawing; sys.exit('matplotlib' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
