"""A centred strip under a straight wall: published examples, hand calculations, and what is refused."""

import math
import random

import ifcopenshell
import pytest
from pytest import approx

import bimfooting
from bimfooting.write.drawing.bar_views import whole_layers
from support.outputs import assert_meshed_in_place, assert_outputs_agree, assert_valid_ifc, opencascade_boxes, text_of
from support.projects import SAMPLES, checks, column, design, failing, foundation_of, members, project, site_of, wall
from support.soundness import assert_bars_have_cover

CODES = "is456", "bs8110", "ec2", "aci318"
KIP_PER_FT, KIP_FT_PER_FT = 14.5939, 4.44822  # in kN/m and kNm/m


def walled(*walls, columns=(), strip=None, **more):
    footings = [{"walls": [walls[0]["id"]], "kind": "strip", **strip}] if strip else []
    return project(*columns, walls=list(walls), footings=footings, **more)


def only(result, id, where=""):
    (check,) = checks(result, id, where)
    return check


def test_mccormac_12_1_under_a_concrete_wall():
    """McCormac and Brown, 9th edition. It passed under 318-11; 318-19's size effect fails it in shear."""
    result = design(
        walled(
            wall("W", end=(12, 0), dead="20 klf", live="15 klf", thickness="12 in", material="concrete"),
            strip={"width": "10 ft", "thickness": "20 in", "bars": {"B1": "#7@10 in"}},
            code="aci318",
            bearing="4000 psf",
            materials={"concrete": "3000 psi", "steel": "60000 psi", "cover": "3.0625 in"},
        )
    )
    assert only(result, "flexure")["demand"] == approx(48.6 * KIP_FT_PER_FT, rel=0.002)
    shear = only(result, "one_way_shear")
    assert (shear["demand"], shear["capacity"]) == approx((15.0 * KIP_PER_FT, 10.0 * KIP_PER_FT), rel=0.01)
    assert (shear["unit"], only(result, "flexure")["unit"]) == ("kN/m", "kNm/m")
    assert only(result, "min_steel", "B2")["demand"] == approx(0.432 * 10 * 25.4**2, rel=0.001)
    assert failing(result) == {"one_way_shear"}


def test_aci_measures_from_a_quarter_inside_masonry():
    """An 8 in wall on a 30 in strip: q = 3.04 ksf, and the overhang is 13 in and not 11."""
    result = design(
        walled(
            wall("W", dead="3 klf", live="2.5 klf", thickness="8 in"),
            strip={"width": "30 in", "thickness": "10 in", "bars": {"B1": "#4@10 in"}},
            code="aci318",
            materials={"concrete": "3000 psi", "steel": "60000 psi", "cover": "3 in"},
        )
    )
    assert only(result, "flexure")["demand"] == approx(1.784 * KIP_FT_PER_FT, rel=0.002)
    assert only(result, "one_way_shear")["demand"] == approx(3.04 * (13 - 6.75) / 12 * KIP_PER_FT, rel=0.002)


def test_rai_under_masonry_to_is_456():
    strip = {"width": 450, "thickness": 450}
    data = walled(wall("W", dead=100, thickness=200), strip=strip, bearing=250, design={"self_weight": 0.1})
    result = design(data)
    assert only(result, "bearing")["demand"] == approx(110 / 0.45)
    assert only(result, "flexure")["demand"] == approx(5.104, rel=0.001)
    assert only(result, "one_way_shear")["demand"] == 0
    assert only(result, "min_steel", "B1")["demand"] == approx(540)  # on a metre run, not on the strip's width
    assert result["status"] == "pass"


def test_is_456_takes_shear_at_d_from_the_face_of_masonry():
    strip = {"width": 1600, "thickness": 300, "bars": {"B1": "12@125"}}
    result = design(walled(wall("W", dead=160, live=60), strip=strip))
    pressure, overhang, depth = 1.5 * 220 / 1.6, (1.6 - 0.23) / 2, 0.3 - 0.05 - 0.006
    assert only(result, "one_way_shear")["demand"] == approx(pressure * (overhang - depth))
    assert only(result, "flexure")["demand"] == approx(pressure * (overhang + 0.23 / 4) ** 2 / 2)
    steel = math.pi * 6**2 * 8
    lever = 244 * (1 - steel * 500 / (1000 * 244 * 25))
    assert only(result, "flexure")["capacity"] == approx(0.87 * 500 * steel * lever / 1e6, rel=0.005)


def test_a_eurocode_strip_under_a_concrete_wall():
    """DanCI's sheet STRIP-01: 150 kN/m at the ultimate limit state, on 900 × 400 with 14@300."""
    result = design(
        walled(
            wall("W", dead=150 / 1.35, thickness=200, material="concrete"),
            strip={"width": 900, "thickness": 400, "bars": {"B1": "14@300", "B2": "8@400"}},
            code="ec2",
            materials={"cover": 40},
        )
    )
    assert only(result, "flexure")["demand"] == approx(10.21, rel=0.001)
    assert only(result, "min_steel", "B1")["demand"] == approx(471, rel=0.001)
    assert only(result, "min_steel", "B2")["demand"] == approx(102.6 * 0.9, rel=0.001)
    assert failing(result) == {"spacing"}  # 9.3.1.1(3) allows 250 where the moment is greatest


def test_a_bs_8110_strip_carries_its_fill_and_the_wall_below_ground():
    """A Tedds sheet has 168.3 kPa. Here the 1.2 m of wall under the ground weighs 24 kN/m³, for the fill's 20."""
    result = design(
        walled(
            wall("W", dead=70.5, live=13.2, thickness=200, material="concrete"),
            strip={"width": 600, "thickness": 200},
            code="bs8110",
            soil={"depth": 1.4, "unit_weight": 20},
            materials={"concrete": 35, "unit_weight": 24},
        )
    )
    below_ground = 0.2 * 1.2 * (24 - 20)
    assert only(result, "bearing")["demand"] == approx(168.3 + below_ground / 0.6)
    assert only(result, "flexure")["demand"] == approx((119.82 + 1.4 * below_ground) / 0.6 * 0.2**2 / 2)


@pytest.mark.parametrize("code", CODES)
def test_seeded_walls_get_the_least_width_and_pass_when_fed_back(code):
    chance = random.Random(code)
    for _ in range(4):
        dead, live, bearing = chance.uniform(30, 300), chance.uniform(0, 120), chance.choice((100, 150, 250))
        turn, length = chance.uniform(0, 2 * math.pi), chance.uniform(2, 30)
        end = 40 + length * math.cos(turn), -7 + length * math.sin(turn)
        given = wall("W", (40, -7), end, dead, live, material=chance.choice(("masonry", "concrete")))
        data = walled(given, code=code, bearing=bearing, materials={"concrete": 30, "cover": 75})
        foundation = foundation_of(data)
        (strip,) = foundation.footings
        assert foundation.passes
        assert_bars_have_cover(foundation)
        needed = 1000 * (dead + live) / (bearing - 25 * strip.thickness_mm / 1000)
        least = max(450, 50 * math.ceil(needed / 50))
        assert strip.width_mm in (least, least + 50)  # a short overhang may need a step more to anchor its bars
        assert strip.length_mm == approx(1000 * length)
        assert math.remainder(math.radians(strip.angle_deg) - turn, 2 * math.pi) == approx(0, abs=1e-6)
        sizes = {"width": strip.width_mm, "thickness": strip.thickness_mm}
        assert design(data | {"footings": [{"walls": ["W"], **sizes}]})["status"] == "pass"


@pytest.mark.parametrize(
    ("strip", "fails"),
    [
        ({"width": 700}, "bearing"),
        ({"width": 1800, "thickness": 250, "bars": {"B1": "10@200"}}, "flexure"),
        ({"width": 1800, "thickness": 200, "bars": {"B1": "20@100"}}, "one_way_shear"),
        ({"thickness": 700, "bars": {"B1": "10@150"}}, "min_steel"),
        ({"bars": {"B2": "2x10"}}, "spacing"),
        ({"thickness": 1100}, "min_steel"),
    ],
)
def test_what_is_given_is_checked(strip, fails):
    assert fails in failing(design(walled(wall("W", dead=200, live=80), strip=strip)))


def test_a_strip_narrower_than_its_wall_fails():
    assert "fit" in failing(design(walled(wall("W", dead=10, thickness=400), strip={"width": 300})))


def test_what_joins_it_to_its_wall_is_said_to_be_unchecked():
    result = design(walled(wall("W", material="concrete")))
    assert only(result, "dowels")["state"] == "not checked"
    assert any(line.startswith("At W: no dowels") for line in result["not_checked"])
    assert only(result, "wall_bearing")["demand"] == approx(1.5 * 80 / 230)


def test_a_wall_on_the_boundary_is_unresolved():
    result = design(walled(wall("W"), boundary=[[-5, -0.115], [20, -0.115], [20, 9], [-5, 9]]))
    (group,) = result["groups"]
    assert (group["kind"], group["status"], group["walls"]) == ("strip", "unresolved", ["W"])
    assert "no room for a centred strip" in group["reason"]


def test_walls_in_one_line_meet_without_a_clash():
    result = design(walled(wall("W1", dead=60), wall("W2", (8, 0), (13, 0), dead=160)))
    assert result["status"] == "pass"
    assert [strip["width_mm"] for strip in members(result, "base")] == [500, 900]
    assert len({strip["ifc_guid"] for strip in members(result, "base")}) == 2


def test_a_wall_typed_in_short_pieces_gains_no_shape_factors():
    """EN 1997-1 D.4 with sq = sγ = 1, and tan φ over 1.25: q Nq + γ B Nγ / 2."""
    pieces = [wall(f"W{i}", (2 * i, 0), (2 * i + 2, 0), dead=300, live=100) for i in range(3)]
    soil = {"friction_angle": 30, "depth": 1.0, "unit_weight": 18}
    data = walled(*pieces, strip={"width": 1400}, code="ec2") | {"soil": soil}
    phi = math.atan(math.tan(math.radians(30)) / 1.25)
    nq = math.exp(math.pi * math.tan(phi)) * math.tan(math.pi / 4 + phi / 2) ** 2
    by_hand = 18 * 1.0 * nq + 18 * 1.4 * (nq - 1) * math.tan(phi)
    strip = foundation_of(data).footing_under("W0")
    bearing = min((check for check in strip.checks if check.id == "bearing"), key=lambda check: check.capacity)
    assert bearing.capacity == approx(by_hand, rel=0.002)
    assert bearing.state == "fail"


def test_a_lapped_bar_is_called_up_once():
    given = {"width": 900, "thickness": 300, "bars": {"B2": "6x12"}}
    (strip,) = foundation_of(walled(wall("W", end=(30, 0)), strip=given)).members
    assert sum(bars.count for bars in strip.bars if bars.layer == "B2") >= 18  # 30 m from 12 m stock
    assert whole_layers(strip.bars)["B2"].count == 6


def test_a_strip_that_cannot_pass_is_not_thickened_for_nothing():
    result = design(walled(wall("W", dead=150), strip={"bars": {"B1": "12@450"}}))
    assert "spacing" in failing(result)
    assert members(result, "base")[0]["thickness_mm"] <= 300


def test_strips_that_overlap_fail():
    assert "overlap" in failing(design(walled(wall("W1", dead=200), wall("W2", (0, 0.6), (8, 0.6), dead=200))))


def test_a_pad_is_shaped_to_clear_a_strip():
    result = design(walled(wall("W", dead=150), columns=[column("A", 4, 1.4, dead=700)]))
    pad, strip = members(result, "base")
    assert result["status"] == "pass"
    assert min(y for _, y in pad["outline_m"]) >= max(y for _, y in strip["outline_m"]) + 0.15 - 1e-6


def test_settlement_is_compared_at_the_nearest_part_of_a_wall():
    soil = {"depth": 1, "unit_weight": 18, "layers": [{"thickness": 8, "modulus": "30 MPa"}]}
    result = design(walled(wall("W", end=(20, 0)), columns=[column("A", 1, 4)], soil=soil))
    assert [check["capacity"] for check in checks(result, "differential_settlement")] == approx([4000 / 500] * 2)


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (walled(wall("W") | {"loads": {"dead": {"n_per_m": 80, "my": 50}}}), "a horizontal force or a moment"),
        (walled(wall("W") | {"loads": {"dead": {"n_per_m": 80}, "wind": {"n_per_m": 9}}}), "acts both ways"),
        (walled(wall("W", live=-20)), "an upward load"),
        (walled(wall("W", dead=0)), "there is no load on W"),
        (walled(wall("W"), wall("V", (8, 0), (8, 5))), "W meets V"),
        (walled(wall("W"), wall("V", (4, 0), (12, 0))), "W meets V"),
        (walled(wall("W"), columns=[column("A", 3)]), "W meets A"),
        (walled(wall("W", end=(0.8, 0))), "under 4 times its thickness"),
        (walled(wall("W", end=(8000, 0))), "in metres"),
        (walled(wall("a"), columns=[column("A", 3, 5)]), "already a column or a wall"),
        (walled(wall("W"), strip={"plain": True}), "no plain strips"),
        (walled(wall("W"), strip={"length": 9000}), "takes no `length`"),
        (walled(wall("W"), strip={"bars": {"T1": "10@200"}}), "`T1` is not known here"),
        (walled(wall("W"), strip={"walls": ["X"]}), "no wall is called 'X'"),
        (walled(wall("W"), columns=[column("A", 3, 5)], strip={"columns": ["A"]}), "only on a strip"),
        (walled(wall("W"), boundary=[[2, -5], [20, -5], [20, 5], [2, 5]]), "outside it: W"),
    ],
)
def test_what_a_strip_cannot_do_is_refused(data, words):
    with pytest.raises(bimfooting.InputError, match=words):
        bimfooting.design_site(site_of(data))


def test_a_case_is_one_case_on_walls_and_columns_however_it_is_spelt():
    data = walled(wall("W") | {"loads": {"DEAD": {"n_per_m": 80}}}, columns=[column("A", 3, 5)])
    assert design(data)["total_kn"] == {"dead": 600 + 640}


def test_strips_reach_every_output_and_the_next_revision(tmp_path):
    foundation = bimfooting.design_site(bimfooting.load_project(SAMPLES / "walls.toml"))
    bimfooting.write_results(foundation, tmp_path)
    assert foundation.passes
    assert_valid_ifc(tmp_path)
    assert_meshed_in_place(tmp_path, opencascade_boxes(tmp_path))
    assert_outputs_agree(tmp_path)
    model = ifcopenshell.open(tmp_path / "footings.ifc")
    assert [each.PredefinedType for each in model.by_type("IfcFootingType")].count("STRIP_FOOTING") == 2
    assert "STRIP FOOTING" in text_of(tmp_path / "drawings.pdf")
    assert "dead, 70 kN/m" in text_of(tmp_path / "report.pdf")

    heavier = tmp_path / "heavier.toml"
    heavier.write_text((SAMPLES / "walls.toml").read_text().replace("n_per_m = 70", "n_per_m = 95"))
    (change,) = bimfooting.design_site(bimfooting.load_project(heavier, previous=tmp_path)).revision.changes
    assert (change.what, [each.name for each in change.supports]) == ("changed", ["W1"])
    assert "the loads on W1 changed" in change.why
