import pytest
import shapely
from pytest import approx
from shapely import Polygon

import bimfooting
from bimfooting.write.design_json import design_data
from support.feedback import fixed_from
from support.outputs import assert_meshed_in_place, assert_outputs_agree, assert_valid_ifc, result_in, web_ifc_boxes
from support.projects import SAMPLES, column, design, foundation_of, kinds, members, moved, project
from support.random_sites import random_mat
from support.soundness import assert_bars_have_cover, assert_laid_out


def block(places, dead=900, bearing=75, **more):
    return project(*(column(f"C{i}", x, y, dead=dead) for i, (x, y) in enumerate(places)), bearing=bearing, **more)


def mat_of(result):
    assert result["status"] == "pass"
    assert_laid_out(result)
    (mat,) = (base for base in members(result, "base") if base["analysis"])
    return mat, Polygon(mat["edge_m"], mat["openings_m"])


NINE = [(x, y) for x in (0, 4.5, 9) for y in (0, 5, 10)]


def test_footings_that_would_cover_over_half_the_plan_give_way_to_a_centred_mat():
    result = design(block(NINE))
    assert "mat_share" in result["groups"][0]["reason"]
    assert mat_of(result)[1].centroid.coords[0] == approx((4.5, 5), abs=0.03)
    assert {kind for kind, _ in kinds(design(block(NINE, design={"mat_share": 0.9})))} == {"isolated"}


def test_a_mat_follows_a_u_shaped_plan():
    places = [(5 * i, 5 * j) for i in range(6) for j in range(4) if j < 2 or i not in (2, 3)]
    plan = mat_of(design(block(places, dead=700, bearing=60)))[1]
    assert not plan.intersects(shapely.box(10, 10, 15, 17))


def test_a_mat_keeps_inside_the_boundary_and_round_a_keep_out_zone():
    site = {"boundary": [[-1.2, -9], [20, -9], [20, 20], [-1.2, 20]], "keep_out": [[[6, 2], [7, 2], [7, 3], [6, 3]]]}
    mat, _ = mat_of(design(block(NINE, bearing=110, design={"mat_share": 0.2}, **site)))
    assert len(mat["openings_m"]) == 1


def test_a_mat_can_be_the_partner_of_a_strap():
    square = [column(name, 6 + 1.4 * (i % 2), 1.4 * (i // 2), dead=1200, b=450) for i, name in enumerate("ABCD")]
    edge = [[-0.2, -20], [30, -20], [30, 20], [-0.2, 20]]
    result = design(project(*square, column("E", dead=400), boundary=edge, design={"mat_share": 1}))
    assert mat_of(result)[0]["columns"] == list("ACBD")
    assert [strap["columns"] for strap in members(result, "strap")] == [["E", "A"]]


@pytest.mark.parametrize("seed", [3, 11, 14])
def test_random_mats_are_sound_and_pass_again_with_their_sizes_fixed(seed):
    foundation = foundation_of(data := random_mat(seed))
    mat_of(result := design_data(foundation))
    assert_bars_have_cover(foundation)
    assert design(fixed_from(data, result))["status"] == "pass"


def test_turning_a_mat_and_moving_it_far_away_changes_nothing():
    here, there = (design(data) for data in (random_mat(5), moved(random_mat(5), 27.0, 512_345.678, -98_765.4)))
    assert there["totals"] == approx(here["totals"], rel=1e-4)
    assert mat_of(there)[0]["utilisation"] == approx(mat_of(here)[0]["utilisation"], rel=1e-3)


def test_the_sample_mat_reaches_every_output(tmp_path):
    bimfooting.write_results(bimfooting.design_site(bimfooting.load_project(SAMPLES / "mat-ec2.toml")), tmp_path)
    mat, _ = mat_of(result_in(tmp_path))
    assert max(bars["cut_length_mm"] for bars in mat["bars"]) <= 12_000 < mat["length_mm"]
    assert_valid_ifc(tmp_path)
    assert_outputs_agree(tmp_path)
    assert_meshed_in_place(tmp_path, web_ifc_boxes(tmp_path))


def test_a_mat_too_thin_for_its_u_bars_is_thickened():
    columns = [column(f"M{i}", 4 * (i % 2), 4 * (i // 2), dead=500, b=300, h=500) for i in range(4)]
    footings = [{"columns": [each["id"] for each in columns], "kind": "mat"}]
    opening = [[1.6, 1.6], [2.4, 1.6], [2.4, 2.4], [1.6, 2.4]]
    data = project(*columns, code="ec2", bearing=150, soil={"depth": 1.8}, footings=footings, keep_out=[opening])
    assert design(data)["status"] == "pass"
