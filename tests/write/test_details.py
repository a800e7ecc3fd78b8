"""The details and their schedules, in both styles. Sizes and bars are given, so that no search affects them."""

import math
import re
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from bimfooting import InputError
from bimfooting.model.geometry import Box
from bimfooting.write.drawing.figure import Circle, Dimension, Path, Text
from support.drawings import (
    assert_dimensions_are_round,
    assert_lettering_is_clear,
    assert_members_can_be_read,
    details_on,
    row_for,
    schedules_on,
    sheets_of,
    views_of,
    words_in,
    words_on,
)
from support.marks import MESH, pad, strapped
from support.projects import column, foundation_of, project, site_of, wall

TYPICAL = {"details": "typical"}


def in_style(foundation, details):
    site = foundation.site
    return replace(foundation, site=replace(site, style=replace(site.style, details=details)))


@pytest.fixture(scope="module")
def each():
    """Two straps that lie opposite ways, one from a boundary, pads, a sloped pad, a trapezoid and a strip."""
    pairs = [strapped("B", "A", 0, 5, way=-1), strapped("C", "D", 8, 6.503)]
    columns = [one for own, _ in pairs for one in own]
    columns += [column("G", 20, dead=400), column("H", 30, dead=400), column("S", 20, 8, dead=400)]
    columns += [column("T", 26, 8, dead=500), column("U", 29.003, 8, dead=300)]
    slope = [{"length": 600, "width": 700, "thickness": 300}]
    footings = [
        *(footing for _, footing in pairs),
        pad("G", depth=1.4, bars=MESH | {"T1": "12@150", "T2": "12@150"}),
        pad("H", length=2000, bars=MESH | {"starters": "8x16"}),
        pad("S", shape="sloped", steps=slope, thickness=300),
        {"columns": ["T", "U"], "length": 4500, "width": 2000, "end_width": 1400, "thickness": 700},
        {"walls": ["W"], "width": 900, "thickness": 300, "bars": {"B1": "12@150", "B2": "10@200"}},
    ]
    boundary = [[-5, -5], [40, -5], [40, 20], [-0.23, 20], [-0.23, 4], [-5, 4]]
    walls = [wall("W", (10, 15), (18, 15))]
    return foundation_of(project(*columns, walls=walls, footings=footings, boundary=boundary))


@pytest.fixture(scope="module")
def typical(each):
    return in_style(each, "typical")


@pytest.fixture(scope="module")
def mat():
    columns = [column(f"M{i}{j}", 4 * i, 4 * j, dead=700 + 500 * i * j) for i in range(2) for j in range(2)]
    whole = {"columns": [one["id"] for one in columns], "kind": "mat", "thickness": 600}
    return foundation_of(project(*columns, footings=[whole], design={"mat_method": "rigid"}))


def member_at(foundation, role, name):
    return next(m for m in foundation.members if m.role == role and name in [one.name for one in m.supports])


def test_the_style_is_read_from_the_project_file():
    assert site_of(project(column("A"))).style.details == "each"
    assert site_of(project(column("A"), drawings=TYPICAL)).style.details == "typical"
    with pytest.raises(InputError, match=r"drawings\.details.*each.*typical"):
        site_of(project(column("A"), drawings={"details": "some"}))


@pytest.mark.parametrize("details", ["each", "typical"])
def test_every_members_sizes_and_bars_can_be_read_and_the_lettering_is_clear(each, details):
    foundation = in_style(each, details)
    assert_members_can_be_read(foundation)
    assert_lettering_is_clear(foundation)
    assert not any("UTILISATION" in words for words in words_on(foundation))


def test_dimensions_are_round_though_columns_stand_at_odd_places(each):
    assert_dimensions_are_round(each)
    strap = row_for(schedules_on(each), member_at(each, "strap", "C").mark, "CD")
    first, second = map(int, strap["a"].split(", "))
    assert second - first in (6500, 6505)


def test_each_schedule_shares_a_sheet_with_its_details(each):
    for title, kind in (("FOOTING", " PAD "), ("STRAP BEAM", " STRAP BEAM "), ("PEDESTAL", " PEDESTAL ")):
        (words,) = [words for words in words_on(each) if f"{title} SCHEDULE" in words]
        assert any(kind in text and "No." in text for text in words)


@pytest.mark.parametrize("details", ["each", "typical"])
def test_a_schedule_gives_the_sheet_of_each_marks_own_detail(each, details):
    foundation = in_style(each, details)
    rows = [row for rows in schedules_on(foundation).values() for row in rows if "MARK" in row]
    own = [row for row in rows if row.get("DETAIL", "its own") == "its own"]
    assert own
    for row in own:
        heading = row["MARK"].removesuffix(" FAILS") + "  "
        sheets = zip(sheets_of(foundation), words_on(foundation), strict=True)
        first = next(sheet for sheet, words in sheets if any(text.startswith(heading) for text in words))
        assert first.name == f"FDN-{row['SHEET']}"
    assert {row.get("SHEET", "-") for row in rows if row not in own} <= {"-"}


def test_the_columns_are_scheduled_in_the_order_of_the_grid(each):
    rows = schedules_on(each)["COLUMN SCHEDULE"]
    assert "".join(row["COLUMN"] for row in rows) == "ABGHCDSTU"
    by_name = {row["COLUMN"]: row for row in rows}
    assert (by_name["A"]["GRID"], by_name["C"]["GRID"]) == ("A/1", "B/1")
    assert (by_name["D"]["X (m)"], by_name["D"]["Y (m)"]) == ("6.503", "8.000")
    assert by_name["G"]["PEDESTAL"] == member_at(each, "pedestal", "G").mark
    footing = member_at(each, "base", "H")
    (starters,) = [bars for bars in footing.bars if bars.layer == "starter"]
    assert [by_name["H"][key] for key in ("FOOTING", "PEDESTAL", "LAP")] == [footing.mark, "-", f"{starters.lap:.0f}"]
    assert by_name["H"]["STARTERS"].startswith("8-Ø16")


def test_a_strips_main_bars_are_scheduled_across_it(each):
    row = row_for(schedules_on(each), "SF1", "W")
    assert re.fullmatch(
        r"B1 \d+-Ø12 @ 150 \(bar \d+\) along W B2 \d+-Ø10 @ 200 \(bar \d+\) along L", row["BOTTOM BARS"]
    )


def marks_called_up(view):
    words = " | ".join(words_in(view))
    marks = {shape.text for shape in view.shapes if isinstance(shape, Text) and shape.layer == "BAR_MARKS"}
    for listed in re.findall(r", bars ([\d, to]+)", words):
        for run in listed.split(", "):
            ends = [int(end) for end in run.split(" to ")]
            marks |= {f"{number:02d}" for number in range(ends[0], ends[-1] + 1)}
    return marks


def bars_cut(member, axis, station):
    """The sets of a member with a bar that passes through a plane across one of its axes."""
    for bars in member.bars:
        along = bars.points()[:, :, axis]
        if np.any((along.min(axis=1) < station) & (along.max(axis=1) > station)):
            yield bars


def assert_calls_up(view, sets):
    sets = list(sets)
    assert sets
    marks = marks_called_up(view)
    scheduled = " ".join(text for text in words_in(view) if text.endswith(": see schedule"))
    assert [(bars.layer, bars.mark) for bars in sets if bars.mark not in marks and bars.layer not in scheduled] == []


def test_sections_call_up_every_bar_that_they_cut(each):
    for mark, (member, *_) in each.types.items():
        views = views_of(each, mark + "  ")
        middle = Box.around(member.plan).centre
        if member.role == "strap":
            assert_calls_up(views["SECTION A-A"], bars_cut(member, 0, middle[0]))
            assert_calls_up(views["ELEVATION"], member.bars)
        elif member.role == "pedestal":
            assert_calls_up(views["SECTION"], member.bars)
        elif member.walls:
            assert_calls_up(views["SECTION A-A"], member.bars)
        else:
            x, y = member.frame.to_local(member.columns[0].point)
            assert_calls_up(views["SECTION A-A"], bars_cut(member, 1, y))
            if "SECTION B-B" in views:
                assert_calls_up(views["SECTION B-B"], bars_cut(member, 0, x))


def test_a_mats_sections_call_up_every_bar_that_they_cut(mat):
    (slab,) = mat.types["M1"]
    views = views_of(mat, "M1  ")
    for title, axis in (("SECTION A-A", 1), ("SECTION B-B", 0)):
        lines = {round(slab.frame.to_local(one.point)[axis]) for one in slab.columns}
        cut_by_line = [{bars.mark for bars in bars_cut(slab, axis, line) if bars.layer[0] in "BT"} for line in lines]
        assert any(marks and marks <= marks_called_up(views[title]) for marks in cut_by_line)
    assert_lettering_is_clear(mat)


def test_only_a_pad_that_is_the_same_both_ways_has_one_section(each):
    square, oblong = (views_of(each, member_at(each, "base", name).mark + "  ") for name in "HG")
    assert ("SECTION B-B" in square, "SECTION B-B" in oblong) == (False, True)


def test_a_one_off_has_the_grid_lines_that_cross_it(each):
    """T and U stand on the line through y = 8 m, and each on a line of its own across that."""
    grids = {row["COLUMN"]: row["GRID"].split("/") for row in schedules_on(each)["COLUMN SCHEDULE"]}
    footing = member_at(each, "base", "T")
    plan = views_of(each, footing.mark + "  ")["PLAN, BOTTOM BARS"]
    texts = [shape for shape in plan.shapes if isinstance(shape, Text) and shape.layer == "TEXT"]
    bubbles = {text.text: text.at for text in texts}
    letter, number = grids["T"]
    x, y = footing.frame.to_local((26_000, 8000))
    assert (bubbles[number][0], bubbles[letter][1]) == approx((x, y), abs=5)


def extent_on(view, layer):
    paths = (shape for shape in view.shapes if isinstance(shape, Path) and shape.layer == layer)
    return Box.around(point for path in paths for point in path.points)


def test_blinding_stops_at_the_boundary(each):
    """The pad at C ends at x = -200, which is 30 mm inside the boundary. Nothing is near the pad at H."""
    for name, expected, is_noted in (("C", [30, 75], True), ("H", [75, 75], False)):
        view = views_of(each, member_at(each, "base", name).mark + "  ")["SECTION A-A"]
        blinding, concrete = extent_on(view, "BLINDING"), extent_on(view, "CONCRETE")
        past_edges = concrete.low[0] - blinding.low[0], blinding.high[0] - concrete.high[0]
        assert sorted(past_edges) == approx(expected, abs=0.1)
        assert ("Stop the blinding at the boundary." in words_in(view)) == is_noted


def test_a_junction_has_the_bars_where_they_are_and_says_their_order(each):
    (detail,) = details_on(each, "JUNCTION AT ")
    name = re.match(r"JUNCTION AT (\w+)", words_in(detail)[0])[1]
    assert name in "BC"  # an edge column
    footing, strap = member_at(each, "base", name), member_at(each, "strap", name)
    view = views_of(each, "JUNCTION AT ")[f"SECTION ACROSS {strap.mark}"]
    enlarged = view.scale / 10
    dots = [shape for shape in view.shapes if isinstance(shape, Circle) and shape.layer == "TOP_BARS"]
    (top,) = [bars for bars in strap.bars if bars.layer == "T1"]
    assert [dot.radius / enlarged for dot in dots] == approx([12.5] * 4)
    assert [dot.centre[1] / enlarged for dot in dots] == approx([100 + place.origin[2] for place in top.placements])
    across = sorted(abs(dot.centre[0]) / enlarged for dot in dots)
    assert across == approx(sorted(abs(place.origin[1]) for place in top.placements), abs=0.1)
    assert {bars.mark for bars in footing.bars + strap.bars if bars.layer[0] in "BT"} <= marks_called_up(view)
    order = f"{footing.mark} B1, {footing.mark} B2, feet of starters, {strap.mark} B1, {strap.mark} T1."
    assert f"From the bottom up: {order}" in " ".join(words_in(detail))


def test_only_letters_dimension_what_is_not_at_full_size(typical):
    details = details_on(typical, "DETAIL ") + details_on(typical, "JUNCTION ")
    dimensions = [shape for detail in details for shape, _ in detail.flattened() if isinstance(shape, Dimension)]
    assert {"L", "W", "D", "a", "b", "H", "p", "t", "Z1"} <= {shape.label.text for shape in dimensions}
    assert all(shape.is_lettered for shape in dimensions)


def test_typical_details_stand_for_plain_members_and_the_rest_have_their_own(typical):
    assert sorted(words_in(detail)[0] for detail in details_on(typical, "DETAIL ")) == [
        "DETAIL 1  TYPICAL PAD, COLUMN CENTRAL  NOT TO SCALE",
        "DETAIL 2  TYPICAL PAD, STRAP ALONG L  NOT TO SCALE",
        "DETAIL 3  TYPICAL STRIP FOOTING  NOT TO SCALE",
        "DETAIL 4  TYPICAL STRAP BEAM  NOT TO SCALE",
        "DETAIL 5  TYPICAL PEDESTAL  NOT TO SCALE",
    ]
    rows = schedules_on(typical)["FOOTING SCHEDULE"]
    details = {place: row["DETAIL"] for row in rows for place in row["AT"].replace("U+T", "T+U").split(", ")}
    assert details == dict.fromkeys("ADGH", "1") | {"B": "2", "C": "2", "W": "3", "S": "its own", "T+U": "its own"}
    assert "top bars on chairs, where scheduled" in words_in(details_on(typical, "DETAIL 1")[0])
    assert not any("top bars" in text for text in words_in(details_on(typical, "DETAIL 2")[0]))


def test_straps_are_scheduled_from_the_edge_as_the_typical_detail_draws_them(typical):
    assert [row["AT"] for row in schedules_on(typical)["STRAP BEAM SCHEDULE"]] == ["B+A", "C+D"]


def test_an_offset_column_is_found_from_the_schedules_alone(typical):
    schedules = schedules_on(typical)
    for name, centre in (("B", (4500, 0)), ("C", (500, 8000))):
        (at,) = [row for row in schedules["COLUMN SCHEDULE"] if row["COLUMN"] == name]
        row = row_for(schedules, at["FOOTING"].removesuffix(" FAILS"), name)
        along, across = int(row["L"]) / 2 - int(row["a"]), int(row["W"]) / 2 - int(row["b"])
        angle = math.radians(float(at["ANGLE"].removesuffix("°")))
        x = 1000 * float(at["X (m)"]) + along * math.cos(angle) - across * math.sin(angle)
        y = 1000 * float(at["Y (m)"]) + along * math.sin(angle) + across * math.cos(angle)
        assert (x, y) == approx(centre, abs=3)


def test_a_small_job_has_one_sheet_and_only_the_details_that_it_uses():
    foundation = foundation_of(project(column("A", dead=400), footings=[pad("A")], drawings=TYPICAL))
    assert [words_in(detail)[0][:31] for detail in details_on(foundation, "DETAIL ")] == [
        "DETAIL 1  TYPICAL PAD, COLUMN C"
    ]
    assert len(sheets_of(foundation)) == len(sheets_of(in_style(foundation, "each"))) == 1


@pytest.mark.parametrize("details", ["each", "typical"])
def test_a_failure_and_a_column_with_no_footing_are_plain_in_the_schedules(details):
    columns = column("A", dead=400), column("B", 8, dead=2000), column("C", 16, dead=400)
    designed = foundation_of(project(*columns, footings=list(map(pad, "ABC")), drawings={"details": details}))
    groups = (replace(group, members=()) if group.columns[0].name == "C" else group for group in designed.groups)
    foundation = replace(designed, groups=tuple(groups))
    schedules = schedules_on(foundation)
    assert [row["FOOTING"] for row in schedules["COLUMN SCHEDULE"]] == ["F1", "F1 FAILS", "NONE: UNRESOLVED"]
    assert [(row["MARK"], row["AT"]) for row in schedules["FOOTING SCHEDULE"]] == [("F1", "A"), ("F1 FAILS", "B")]
    shapes = (shape for sheet in sheets_of(foundation) for shape, _ in sheet.figure.flattened())
    assert {"NONE: UNRESOLVED", "F1 FAILS"} <= {s.text for s in shapes if isinstance(s, Text) and s.layer == "FAILURES"}


@pytest.fixture(scope="module")
def american():
    columns, strap = strapped("A", "B", 0, 5, bars={"T": "4x#8", "B": "3x#5", "links": "2x#4@150"})
    mesh = {"B1": "#5@304.8", "B2": "#5@304.8"}
    for one in strap["pads"]:
        one["bars"] = mesh
    square = {"columns": ["C"], "length": 1524, "width": 1524, "thickness": 457.2, "depth": 1.2192, "bars": mesh}
    strip = {"walls": ["W"], "width": 914.4, "thickness": 304.8}
    boundary = [[-0.2, -5], [40, -5], [40, 20], [-0.2, 20]]
    more = {"walls": [wall("W", (0.5, 8), (6, 8))], "footings": [strap, square, strip], "boundary": boundary}
    return foundation_of(project(*columns, column("C", 10, dead=250), code="aci318", units="us", **more))


@pytest.mark.parametrize("details", ["each", "typical"])
def test_a_us_job_has_us_words_and_units(american, details):
    foundation = in_style(american, details)
    schedules = schedules_on(foundation)
    row = row_for(schedules, member_at(foundation, "base", "C").mark, "C")
    assert [row[key] for key in ("QTY", "L", "W", "D", "T.O.F.")] == ["1", "5'-0\"", "5'-0\"", "1'-6\"", "-2.50'"]
    assert row["BOTTOM BARS"].startswith("(5) #5 E.W.")
    assert {"PIER", "DOWELS", "X (ft)"} <= schedules["COLUMN SCHEDULE"][0].keys()
    assert "TIES" in schedules["PIER SCHEDULE"][0]
    assert "STIRRUPS" in schedules["STRAP BEAM SCHEDULE"][0]
    text = " | ".join(text for words in words_on(foundation) for text in words)
    british = r"starter|pedestal|\blinks?\b|blinding|\bpads?\b|centre|boundary|underside|soffit|\bNo\.|\bmm\b|1:\d\d"
    assert re.findall(f"(?i).{{0,30}}(?:{british})", text) == []
    assert "Stop the mud mat at the property line." in text.replace(" | ", " ")
    assert_lettering_is_clear(foundation)
