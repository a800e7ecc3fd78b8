"""That the details and schedules say which way things lie, and where a mat's links and extra bars go."""

import re
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from shapely import LineString, Point

from bimfooting.model.check import Check, Location
from bimfooting.model.geometry import Box
from bimfooting.results.warnings import _checks_not_made
from bimfooting.write.drawing.figure import Circle, Dimension, Path
from support.drawings import (
    assert_lettering_is_clear,
    details_on,
    schedules_on,
    views_of,
    words_in,
)
from support.marks import MESH, pad, strapped
from support.projects import column, foundation_of, project


@pytest.fixture(scope="module")
def pads():
    """The pad at A is long across its strap, and that at C along it. The columns at G, H and K are oblong."""
    pairs = [strapped("A", "B", 0, 5), strapped("C", "D", 8, 5)]
    pairs[0][1]["pads"][0] |= {"length": 2800, "width": 1400, "angle": 90}
    columns = [one for own, _ in pairs for one in own]
    turns = {"G": 0, "H": 90, "K": 30}
    columns += [column(name, 20, 8 * row, dead=400, b=300, h=600, angle=turns[name]) for row, name in enumerate(turns)]
    footings = [footing for _, footing in pairs]
    footings += [pad(name, angle=90, bars=MESH | {"starters": "10x16"}) for name in turns]
    return foundation_of(project(*columns, footings=footings, drawings={"details": "typical"}))


def paths_on(view, layer):
    return [shape for shape in view.shapes if isinstance(shape, Path) and shape.layer == layer]


def members_at(foundation, name):
    return {m.role: m for m in foundation.members if name in [one.name for one in m.supports]}


def test_a_typical_pad_has_its_strap_along_or_across_its_lowest_bars_as_its_members_do(pads):
    numbers = {row["AT"]: row["DETAIL"] for row in schedules_on(pads)["FOOTING SCHEDULE"]}
    found = set()
    for name in "AC":
        members = members_at(pads, name)
        lowest = next(bars for bars in members["base"].bars if bars.layer == "B1")
        start, end = (members["base"].frame.to_world(tuple(point[:2])) for point in lowest.points()[0, [0, -1]])
        is_along_the_strap = abs(end[0] - start[0]) > abs(end[1] - start[1])  # both straps run along X
        plan = views_of(pads, f"DETAIL {numbers[name]}  ")["PLAN"]
        sides = [Box.around(path.points).size for path in paths_on(plan, "BEYOND")]
        assert [across > up for across, up in sides] == [is_along_the_strap] * 2
        assert "B1, lowest, along L" in words_in(plan)
        found.add(is_along_the_strap)
    assert found == {True, False}


def test_the_typical_strap_has_legs_at_both_ends(pads):
    (row, *_) = schedules_on(pads)["STRAP BEAM SCHEDULE"]
    assert "T1" in row["END LEGS"]
    elevation = views_of(pads, f"DETAIL {row['DETAIL']}  ")["ELEVATION"]
    (top_bar,) = paths_on(elevation, "TOP_BARS")
    left_tip, left, right, right_tip = top_bar.points
    assert left_tip[1] == right_tip[1] < left[1] == right[1]
    assert words_in(elevation).count("top legs, where scheduled") == 2


def test_a_columns_sides_and_starters_are_scheduled_by_the_axes_of_the_site(pads):
    rows = {row["COLUMN"]: row for row in schedules_on(pads)["COLUMN SCHEDULE"]}
    assert [rows[name]["SIZE"] for name in "GHK"] == ["300 (X) × 600 (Y)", "600 (X) × 300 (Y)", "300 (at 30°) × 600"]
    patterns = {name: re.search(r"(\d) by (\d)", rows[name]["STARTERS"]).groups() for name in "GHK"}
    on_short_side, on_long_side = patterns["G"]
    assert on_short_side < on_long_side
    assert patterns["H"] == (on_long_side, on_short_side)
    assert patterns["K"] == (on_short_side, on_long_side)


@pytest.fixture(scope="module")
def mat():
    """A thin mat whose middle column needs links and extra bars."""
    columns = [column(f"M{i}{j}", 4 * i, 4 * j, dead=2200 if i == j == 1 else 500) for i in range(3) for j in range(3)]
    bars = dict.fromkeys(("B1", "B2", "T1", "T2"), "16@200")
    whole = {"columns": [one["id"] for one in columns], "kind": "mat", "thickness": 650, "bars": bars}
    footings = [whole | {"extra_bars": True}]
    return foundation_of(project(*columns, footings=footings, design={"mat_method": "rigid"}))


def test_a_zone_of_links_is_labelled_and_dimensioned_from_its_column(mat):
    (slab,) = mat.types["M1"]
    (links,) = [bars for bars in slab.bars if bars.layer == "link"]
    views = views_of(mat, "M1  ")
    assert any(words.endswith("zone Z1") for title in views if "BOTTOM" in title for words in words_in(views[title]))
    zone = views["LINKS, ZONE Z1"]
    assert "M11" in words_in(zone)
    assert sum(isinstance(shape, Circle) for shape in zone.shapes) == links.count
    offsets = np.array([place.origin[:2] for place in links.placements]) - slab.frame.to_local((4000, 4000))
    (left, down), (right, up) = -offsets.min(axis=0), offsets.max(axis=0)
    printed = [int(shape.label.text) for shape in zone.shapes if isinstance(shape, Dimension)]
    assert printed == approx([left, right, down, up], abs=2.6)
    assert_lettering_is_clear(mat)


def test_every_extra_bar_of_a_mat_can_be_set_out_from_a_column(mat):
    (slab,) = mat.types["M1"]
    centres = {one.name: slab.frame.to_local(one.point) for one in slab.columns}
    ways = {"left": (-1, 0), "right": (1, 0), "down": (0, -1), "up": (0, 1)}

    def offset(words):
        distance, _, way = words.partition(" ")
        return int(distance) * np.array(ways.get(way, (0, 0)))

    rows = schedules_on(mat)["M1 EXTRA BAR SCHEDULE"]
    extras = [bars for bars in slab.bars if bars.is_extra]
    assert sum(int(row["BARS"].split("-")[0]) for row in rows) == sum(bars.count for bars in extras) > 0
    for row in rows:
        own = [bars for bars in extras if bars.layer == row["LAYER"] and f"(bar {bars.mark})" in row["BARS"]]
        ends = np.concatenate([bars.points()[:, [0, -1], :2].reshape(-1, 2) for bars in own])
        for side in {row["FIRST BAR"], row["LAST BAR"]} - {"-"}:
            for end in row["ENDS"].split(" to "):
                place = centres[row["FROM COLUMN"]] + offset(side) + offset(end)
                assert np.abs(ends - place).max(axis=1).min() < 2.6


def test_no_bar_runs_through_a_mark_on_a_mats_plan_and_no_mark_is_among_the_dimensions(mat):
    (slab,) = mat.types["M1"]
    plans = [view for title, view in views_of(mat, "M1  ").items() if title.startswith("PLAN")]
    assert plans
    for plan in plans:
        bars = [LineString(path.points) for layer in ("BOTTOM_BARS", "TOP_BARS") for path in paths_on(plan, layer)]
        marks = [shape for shape in plan.shapes if isinstance(shape, Circle) and shape.layer == "BAR_MARKS"]
        assert marks
        for mark in marks:
            assert min(bar.distance(Point(mark.centre)) for bar in bars) > mark.radius
            assert Box.around(slab.plan).meets(Box.of_size(1, 1, mark.centre))
    assert "plan of layer B1" in " ".join(words for detail in details_on(mat, "M1  ") for words in words_in(detail))


def test_what_is_not_checked_in_a_mat_is_not_said_of_each_of_its_columns(mat):
    (group,) = mat.groups
    (slab,) = mat.types["M1"]
    unchecked = replace(slab, checks=(Check.not_made("anchorage", Location("links"), "the hooks"),))
    (sentence,) = _checks_not_made([replace(group, members=(unchecked,))])
    assert sentence.startswith("In the mat under M00, ")
