import pytest
from pytest import approx

from bimfooting.model.text import Measurement
from support.projects import column, design, failing, foundation_of, kinds, members, project
from support.soundness import assert_laid_out

EDGE = [[-0.2, -20], [30, -20], [30, 20], [-0.2, 20]]


def laid_out(*columns, status="pass", **more):
    result = design(project(*columns, **more))
    assert_laid_out(result)
    assert result["status"] == status
    assert all(group["reason"] for group in result["groups"])
    return result


def extent(base, axis):
    """Along the model's X or Y, in mm."""
    along = [corner[axis] for corner in base["outline_m"]]
    return round(1e3 * (max(along) - min(along)))


def straps(result):
    return sorted("".join(strap["columns"]) for strap in members(result, "strap"))


def test_columns_far_apart_have_their_own_pads_and_like_ones_share_a_mark():
    result = laid_out(column("A"), column("B", 6), column("C", 12, dead=1200), column("D", 18, angle=35))
    assert {kind for kind, _ in kinds(result)} == {"isolated"}
    assert [base["mark"] for base in members(result, "base")] == ["F1", "F1", "F2", "F1"]


def test_overlapping_pads_are_combined_and_centred_on_their_resultant():
    result = laid_out(column("A", dead=500), column("B", 1.6, dead=1000))
    assert kinds(result) == [("combined", "AB")]
    assert sum(x for x, _ in members(result, "base")[0]["outline_m"]) / 4 == approx(1.6 * 2 / 3, abs=0.005)


def test_a_row_at_an_angle_shares_one_base_along_it():
    result = laid_out(*(column(name, 1.2 * i, 0.9 * i, dead=800) for i, name in enumerate("ABC")))
    assert kinds(result) == [("combined", "ABC")]
    assert members(result, "base")[0]["angle_deg"] == approx(36.87, abs=0.01)


def test_pads_that_are_only_too_close_are_reshaped():
    result = laid_out(column("A", b=400, h=400), column("B", 1.85, b=400, h=400))
    assert kinds(result) == [("isolated", "A"), ("isolated", "B")]
    assert all(extent(base, 0) < extent(base, 1) for base in members(result, "base"))


def test_a_pad_near_the_boundary_is_reshaped_where_that_will_do():
    result = laid_out(column("A", 0.5), column("B", 6), boundary=EDGE)
    assert kinds(result) == [("isolated", "A"), ("isolated", "B")]
    assert extent(members(result, "base")[0], 0) <= 1400


@pytest.mark.parametrize("x", [0.0, -0.05])
def test_an_edge_column_is_strapped_even_when_flush(x):
    result = laid_out(column("A", x), column("B", 5.5), column("C", 5.5, 5), boundary=EDGE, soil={"depth": 1.5})
    assert kinds(result) == [("isolated", "C"), ("strap", "AB")]


def test_a_keep_out_zone_acts_as_an_edge_and_no_strap_crosses_it():
    sewer = [[0.3, -9], [0.8, -9], [0.8, 9], [0.3, 9]]
    assert straps(laid_out(column("A"), column("B", 3.5), column("C", -6.5), keep_out=[sewer])) == ["AC"]


def test_an_edge_pad_that_meets_its_partner_joins_it():
    assert kinds(laid_out(column("A"), column("B", 2.0, dead=1100), boundary=EDGE)) == [("combined", "AB")]


def test_a_partner_may_be_on_a_combined_footing():
    result = laid_out(column("A"), column("B", 5.5), column("C", 5.5, 1.5), boundary=EDGE)
    assert kinds(result) == [("strap", "ABC")]
    assert sorted(base["columns"] for base in members(result, "base")) == [["A"], ["B", "C"]]


def test_edge_pads_that_meet_share_a_base_with_a_strap_from_each_column():
    columns = column("A"), column("B", 0, 1.4), column("C", 6, -1.0), column("D", 6, 2.4)
    result = laid_out(*columns, boundary=EDGE)
    assert ["A", "B"] in [base["columns"] for base in members(result, "base")]
    assert straps(result) == ["AC", "BD"]


def test_a_corner_column_has_two_straps():
    columns = column("A"), column("B", 6), column("C", 0, 5), column("D", 6, 5)
    result = laid_out(*columns, boundary=[[-0.2, -0.3], [20, -0.3], [20, 20], [-0.2, 20]])
    assert straps(result) == ["AB", "AC", "BD", "CD"]


def test_a_strap_does_not_cross_another_footing():
    result = laid_out(
        column("A"), column("B", 8), column("C", 3.4, 0.5, dead=100, z=-1.5), column("D", 6, -3.5), boundary=EDGE
    )
    assert straps(result) == ["AD"]


def test_a_cluster_that_is_not_in_line_gets_a_mat_and_the_rest_keep_their_pads():
    square = (column(name, 1.3 * (i % 2), 1.3 * (i // 2), dead=1500, b=450) for i, name in enumerate("ABCD"))
    assert kinds(laid_out(*square, column("E", 15))) == [("isolated", "E"), ("mat", "ABCD")]


def test_columns_at_different_levels_share_no_base():
    result = laid_out(column("A"), column("B", 1.0, z=-3), status="fail")
    assert not members(result, "base")
    assert "level" in result["groups"][0]["reason"]


def test_an_edge_column_with_no_partner_is_never_passed_on_a_pad_that_tips():
    result = laid_out(column("A", dead=900), boundary=EDGE, status="fail")
    assert "strap" in result["groups"][0]["reason"]


@pytest.mark.parametrize(
    ("data", "length"),
    [
        (project(column("A"), column("B", 1.0, z=-3)), 500),  # the most that their levels may differ
        (project(column("A", dead=900), boundary=EDGE), 12_000),  # the longest strap
    ],
)
def test_a_reason_keeps_its_measurements_for_other_units(data, length):
    (group,) = foundation_of(data).groups
    assert (length,) in [part.values for part in group.reason.parts if isinstance(part, Measurement)]


def test_soil_too_weak_for_its_own_fill_is_unresolved():
    assert not members(laid_out(column("A"), bearing=30, soil={"depth": 2}, status="fail"), "base")


@pytest.mark.parametrize(
    ("x", "more", "fault"), [(2.0, {}, "overlap"), (2.5, {}, "clearance"), (6, {"boundary": EDGE}, "boundary")]
)
def test_fixed_footings_that_clash_are_kept_and_fail(x, more, fault):
    size = {"kind": "isolated", "length": 2400, "width": 2000}
    footings = [{"columns": [name], "centre": [at, 0], **size} for name, at in (("A", 0), ("B", x))]
    assert fault in failing(laid_out(column("A"), column("B", x), footings=footings, status="fail", **more))


def test_a_pad_slightly_short_of_room_goes_off_centre_and_takes_no_strap():
    result = laid_out(column("A", 0.44, b=400, h=400), column("B", 9), boundary=EDGE)
    assert "eccentric" in result["groups"][0]["reason"]
    assert kinds(result) == [("isolated", "A"), ("isolated", "B")]
