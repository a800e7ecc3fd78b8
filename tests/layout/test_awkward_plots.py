"""Plots whose boundaries are skew, bent or curved, and edge columns that are heavier than their partners."""

import pytest
from pytest import approx

from bimfooting.write.design_json import design_data
from support.awkward_plots import awkward_plot, named_plot
from support.odd_bases import odd_bases
from support.projects import column, design, foundation_of, kinds, members, moved, project
from support.soundness import assert_bars_have_cover, assert_laid_out


def sound_design(data):
    foundation = foundation_of(data)
    assert foundation.passes
    result = design_data(foundation)
    assert_laid_out(result)
    assert_bars_have_cover(foundation)
    return result


@pytest.mark.parametrize(
    ("name", "straps", "most_concrete"),
    [
        ("corner-100-degrees", ["AB", "AC", "BD", "CD"], 18),  # a mat takes 41 m³
        ("curved-boundary-becomes-mat", ["A0B0", "A1B1", "A2B2"], 24),  # a mat takes 58
        ("boundary-kink-9m-base", ["AB"], 8),  # a rectangle that fits takes 35
        ("corner-diagonal-strap", ["AB"], 8),
    ],
)
def test_pads_are_set_to_the_boundary_and_strapped(name, straps, most_concrete):
    data = named_plot(name)
    result = sound_design(data)
    assert odd_bases(data, result) == []
    assert sorted("".join(sorted(each["columns"])) for each in members(result, "strap")) == straps
    assert result["totals"]["concrete_m3"] < most_concrete


def test_a_light_partner_and_the_next_column_share_one_base_which_is_no_counterweight():
    data = named_plot("light-partner-counterweight")
    result = sound_design(data)
    assert kinds(result) == [("combined", "ABC")]
    apart = design(data | {"footings": [{"columns": ["A", "B"], "kind": "combined"}]})
    assert result["totals"]["cost"] < 0.92 * apart["totals"]["cost"]


def test_two_heavy_columns_on_weak_soil_get_a_strap_footing_and_no_wide_trapezoid():
    result = sound_design(named_plot("trapezoid-wider-than-long"))
    assert kinds(result) == [("strap", "AB")]
    assert result["totals"]["concrete_m3"] < 42  # the trapezoid takes 59


@pytest.mark.parametrize("seed", [1, 8, 30])
def test_a_seeded_plot_passes_with_no_odd_base(seed):
    data = awkward_plot(seed)
    assert odd_bases(data, sound_design(data)) == []


def test_a_heavy_corner_takes_a_diagonal_strap_in_place_of_two_very_deep_ones():
    data = awkward_plot(1018)
    data["columns"] = [each for each in data["columns"] if each["id"] in ("A1", "A2", "B1", "B2")]
    straps = members(sound_design(data), "strap")
    assert [each["columns"] for each in straps if "A1" in each["columns"]] == [["A1", "B2"]]
    assert max(each["thickness_mm"] for each in straps) <= 1500


def test_the_measure_finds_a_base_that_is_too_large_or_too_long():
    footing = {"columns": ["A"], "length": 6000, "width": 1800}
    data = project(column("A"), footings=[footing])
    assert odd_bases(data, design(data)) == ["A: 3.4 times the area needed", "A: a pad of 6000 by 1800"]


def test_a_trimmed_pad_is_the_same_on_a_turned_site():
    data = named_plot("boundary-kink-9m-base")
    data["columns"] = [{"angle": 0, **each} for each in data["columns"]]
    here, there = design(data), design(moved(data, 41.0, 500.0, -900.0))
    assert there["totals"] == approx(here["totals"], rel=1e-3)


def test_a_column_with_no_footing_is_told_what_would_help():
    corner = [[-0.2, -0.3], [20, -0.3], [20, 20], [-0.2, 20]]
    (group,) = design(project(column("A", dead=900), boundary=corner))["groups"]
    # 1.2 × 900 kN on 200 kPa is a square of 2.32 m.
    assert "needs about 1200 mm of land on each side. It would help to set A back" in group["reason"]


def test_a_column_too_narrow_to_anchor_its_strap_is_told_so():
    # A 250 mm column, hard into a corner of 72 degrees, where there is no room for a larger pedestal.
    corner = [[0, 0], [19, 0], [19, 15.5], [5.093, 15.5]]
    columns = (
        column("A", 0.249, 0.278, 125, 42, b=250, angle=-18.19),
        column("B", 3.5, 0.25, 132, 44, b=250),
        column("C", 1.95, 5.453, 216, 72, b=250, angle=-18.19),
    )
    result = design(project(*columns, code="aci318", boundary=corner, soil={"depth": 1.5}, materials={"concrete": 30}))
    assert any("or to widen it, so that a strap's bars can be anchored" in each["reason"] for each in result["groups"])


def offset_along_the_edge(*, partner_y=0.0, moment=0, end=8.0, **more):
    """How far the pad under A stands off its column along the boundary, mm. The site stops at y = `end`."""
    edge = column("A", 0, 0, dead={"n": 500, "mx": moment})
    boundary = [[-0.25, -9], [20, -9], [20, 9], [3, 9], [3, end], [-0.25, end]]
    result = design(project(edge, column("B", 6, partner_y, dead=900), boundary=boundary, **more))
    assert (result["status"], kinds(result)) == ("pass", [("strap", "AB")])
    (pad,) = [base for base in members(result, "base") if base["columns"] == ["A"]]
    return 1000 * pad["centre_m"][1]


@pytest.mark.parametrize("cause", [{"moment": 3}, {"moment": -7}, {"partner_y": 0.15}], ids=str)
def test_an_edge_pad_that_is_nearly_on_its_column_is_on_it(cause):
    assert offset_along_the_edge(**cause) == approx(0, abs=1e-3)


@pytest.mark.parametrize(("units", "step"), [("si", 25), ("us", 25.4)])
def test_an_edge_pad_that_follows_its_load_has_a_round_offset(units, step):
    # 60 kNm on a reaction of about 540 kN is 110 mm.
    code = "aci318" if units == "us" else "is456"
    offset = offset_along_the_edge(moment=60, units=units, code=code)
    assert 75 < abs(offset) < 130
    assert offset / step == approx(round(offset / step), abs=1e-4)


def test_an_edge_pad_that_the_boundary_pushes_along_has_a_round_offset():
    pad = {"columns": ["A"], "width": 2200, "shape": "flat", "angle": 0}
    straps = [{"columns": ["A", "B"]}]
    # A width of 2200 reaches 13 mm past the end of the site.
    assert offset_along_the_edge(end=1.087, footings=[pad], straps=straps) == approx(-25, abs=1e-3)
