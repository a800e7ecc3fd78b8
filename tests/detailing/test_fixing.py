"""No bar passes through another in the IFC file, or else a warning names the clash."""

import csv

import ifcopenshell
import numpy as np
import pytest
from pytest import approx

import bimfooting
from bimfooting.elements.system.fixing import with_bars_fixed
from bimfooting.elements.system.members import members_of
from support.awkward_plots import awkward_plot
from support.clashes import bars_in, clashes_in
from support.fixed_bars import clash_warnings, link_stations, unnamed_clashes, written_ifc
from support.projects import SAMPLES, column, designs_of, foundation_of, project
from support.random_sites import random_mat, random_project
from support.soundness import assert_bars_have_cover

PLOT = [[-0.3, -0.3], [20, -0.3], [20, 20], [-0.3, 20]]
FOUNDED = {"depth": 1.5, "unit_weight": 18}


def strapped_pair(**more):
    columns = column("A", 0, 8, 600, 200), column("B", 6, 8, 900, 300)
    return project(*columns, soil=FOUNDED, boundary=PLOT, **more)


def assert_clear(foundation, folder):
    assert foundation.passes
    assert not clashes_in(written_ifc(foundation, folder))
    assert not clash_warnings(foundation)
    assert_bars_have_cover(foundation)


def in_role(foundation, role):
    return [member for member in foundation.members if member.role == role]


def in_layer(member, layer):
    return [bars for bars in member.bars if bars.layer == layer]


@pytest.mark.parametrize("code", ["is456", "bs8110", "ec2", "aci318"])
def test_a_strapped_pair_is_clear(code, tmp_path):
    foundation = foundation_of(strapped_pair(code=code))
    assert len(in_role(foundation, "strap")) == 1
    assert_clear(foundation, tmp_path)


def test_a_corner_with_two_straps_is_clear(tmp_path):
    places = {"A": (0, 0, 350), "B": (6, 0, 600), "C": (0, 6, 600), "D": (6, 6, 1000)}
    columns = (column(name, x, y, dead, dead / 3) for name, (x, y, dead) in places.items())
    foundation = foundation_of(project(*columns, soil=FOUNDED, boundary=PLOT))
    assert sum("A" in {each.id for each in strap.supports} for strap in in_role(foundation, "strap")) == 2
    assert_clear(foundation, tmp_path)


def test_a_combined_footing_has_chairs_in_the_schedule_and_the_model(tmp_path):
    bars = {"B1": "16@150", "B2": "16@150", "T1": "16@150", "T2": "12@150"}
    given = {"columns": ["A", "B"], "length": 4000, "width": 2000, "thickness": 600, "bars": bars}
    foundation = foundation_of(project(column("A", 0, dead=500), column("B", 2.4, dead=500), footings=[given]))
    assert_clear(foundation, tmp_path)

    # Inside 100 mm all round there is 3.8 m by 1.8 m, for chairs at most a metre apart.
    (chairs,) = in_layer(in_role(foundation, "base")[0], "chair")
    assert chairs.count == 4 * 2
    bimfooting.write_results(foundation, tmp_path)
    with (tmp_path / "schedule.csv").open(encoding="utf-8") as file:
        assert [int(row["count"]) for row in csv.DictReader(file) if row["mark"] == chairs.mark] == [8]
    model = ifcopenshell.open(tmp_path / "footings.ifc")
    (guid,) = (each.GlobalId for each in model.by_type("IfcReinforcingBar") if each.Tag == chairs.mark)
    modelled = [bar for bar in bars_in(tmp_path / "footings.ifc") if bar.guid == guid]
    # They fill the 600 mm between two covers of 50 and the four layers.
    heights = [np.ptp(bar.line[:, 2]) + 2 * bar.radius for bar in modelled]
    assert heights == approx([600 - 2 * 50 - (16 + 16 + 16 + 12)] * 8, abs=0.01)


def test_columns_that_overlap_share_a_cage(tmp_path):
    foundation = foundation_of(project(column("A", 0, dead=400), column("B", 0.1, dead=400)))
    assert_clear(foundation, tmp_path)
    (starters,) = (bars for member in foundation.members for bars in in_layer(member, "starter"))
    # Together they are 400 by 450. The bars are inside 40 mm of cover and 8 mm links, and in the links' bends.
    tops = starters.points()[:, 0, :2]
    inside_links = np.array([400, 450]) - 2 * (40 + 8) - starters.shape.diameter
    assert sorted(np.ptp(tops, axis=0)) == approx(inside_links, abs=10)


def test_a_small_mat_is_clear(tmp_path):
    columns = [column(f"C{x}{y}", 4 * x, 4 * y, 600, 200) for x in range(2) for y in range(2)]
    given = {"columns": [each["id"] for each in columns], "kind": "mat"}
    foundation = foundation_of(project(*columns, bearing=90, footings=[given]))
    (mat,) = in_role(foundation, "base")
    assert mat.is_mat
    assert in_layer(mat, "chair")
    assert_clear(foundation, tmp_path)


def test_a_clash_that_cannot_be_resolved_is_named(tmp_path):
    """Four 32 mm bars and their gaps take 224 mm of the 276 inside the links, and two 16 mm starters stand there."""
    foundation = bimfooting.design_site(bimfooting.load_project(SAMPLES / "combined-beam-is456.toml"))
    path = written_ifc(foundation, tmp_path)
    assert clashes_in(path)
    (warning,) = (each for each in clash_warnings(foundation) if "in the central beam at A, B: " in each)
    assert "T1 with starters" in warning
    assert not unnamed_clashes(foundation, path)


SEEDED = [(random_project, 4), (random_project, 13), (random_mat, 1), (awkward_plot, 6), (awkward_plot, 7)]
MORE = [
    pytest.param(kind, seed, marks=pytest.mark.slow) for kind in (random_project, awkward_plot) for seed in range(4)
]


@pytest.mark.parametrize(("kind", "seed"), SEEDED + MORE)
def test_on_seeded_sites_every_clash_is_named_and_bars_keep_their_cover(kind, seed, tmp_path):
    foundation = foundation_of(kind(seed))
    assert not unnamed_clashes(foundation, written_ifc(foundation, tmp_path))
    assert_bars_have_cover(foundation)


@pytest.mark.parametrize(("kind", "seed"), [(random_project, 8), (awkward_plot, 3)])
def test_fixing_fails_no_member_that_passed_and_keeps_links_as_close_as_designed(kind, seed):
    _, designs = designs_of(kind(seed))
    for design, fixed in zip(designs, with_bars_fixed(designs), strict=True):
        assert [member.passes for member in fixed.members] == [member.passes for member in members_of(design)]
        for strap in (member for member in fixed.members if member.role == "strap"):
            widest = max(strap.beam_bars.link_spacings)
            faces = [strap.frame.to_local(each.point)[0] for each in strap.supports]
            in_span = [at for at in link_stations(strap) if faces[0] + 400 < at < faces[1] - 400]
            # One space may be wider if it is checked, and those beside it make up for it.
            checked = [check.demand for check in strap.checks if str(check.where) == "links as fixed, widest space"]
            assert np.diff(in_span).max() <= max([widest, *checked]) + 0.01
            assert np.subtract(in_span[3:], in_span[:-3]).max() <= 3 * widest + 0.01


def test_links_that_are_left_out_of_a_joint_are_stated():
    foundation = foundation_of(awkward_plot(7))
    stated = 0
    for strap in in_role(foundation, "strap"):
        stations = [strap.frame.to_local(strap.supports[0].point)[0], *link_stations(strap)]
        is_stated = any(check.state == "not checked" and check.id == "beam_shear" for check in strap.checks)
        stated += is_stated
        assert is_stated or np.diff(sorted(stations)).max() <= max(strap.beam_bars.link_spacings) + 0.01
    assert stated
    assert any("links are left out to clear other bars" in sentence for sentence in foundation.not_checked)
