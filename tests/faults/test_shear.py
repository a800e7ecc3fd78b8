"""Torsion with shear, the limits for links, and punching where it is really punching."""

import pytest
from pytest import approx

from support.by_hand import CODES
from support.projects import checks, column, design, failing, greatest, kinds, members, project


def twisted(code, moment, bars=None):
    columns = [
        column(id, x, dead={"n": 800, "mx": sign * moment}, live={"n": 300, "mx": sign * moment * 25 / 60}, b=450)
        for id, x, sign in (("A", 0, 1), ("B", 3.5, -1))
    ]
    footing = {"columns": ["A", "B"], "kind": "combined", "length": 5850, "width": 2350, "thickness": 550}
    footing["bars"] = bars or {"B1": "23x10", "B2": "34x16", "T1": "17x20", "T2": "38x12"}
    return design(project(*columns, materials={"concrete": 30}, code=code, footings=[footing]))


def test_torsion_adds_to_shear_under_eurocode_2():
    result = twisted("ec2", 60)
    shear = max(check["utilisation"] for check in checks(result, "one_way_shear"))
    assert shear == approx(0.99, abs=0.01)
    wall = 2350 * 550 / (2 * (2350 + 550))  # 6.3.2(1)
    cracking = 2 * (2350 - wall) * (550 - wall) * wall * 0.7 * 0.3 * 30 ** (2 / 3) / 1.5 / 1e6
    assert cracking == approx(419, abs=1)
    assert greatest(result, "torsion", "with shear")["utilisation"] == approx(shear + 118.5 / cracking, abs=0.01)
    assert result["status"] == "fail"


@pytest.mark.parametrize("code", CODES)
def test_every_code_takes_torsion_with_shear(code):
    slight, strong = (
        max(check["utilisation"] for check in checks(twisted(code, moment), "torsion", "with shear"))
        for moment in (5, 150)
    )
    assert strong > 1.02 * slight


# In the shallower beam the links are bent 21.5 in high, and stand in the middle of its depth.
@pytest.mark.parametrize(("depth", "limit"), [(1300, 609.6), (650, (650 + 21.5 * 25.4) / 2 - 12.7 - 12.7)])
def test_aci_limits_the_spacing_of_legs_across_a_beam(depth, limit):
    columns = column("A", dead=300, b=600, h=900), column("B", 6, dead=600, b=600, h=900)
    beam = {"width": 1000, "depth": depth, "bars": {"T": "8x#8", "B": "8x#8", "links": "2x#4@125"}}
    footing = {"columns": ["A", "B"], "kind": "strap", "beam": beam}
    boundary = [[-0.3, -10], [20, -10], [20, 10], [-0.3, 10]]
    check = greatest(design(project(*columns, boundary=boundary, code="aci318", footings=[footing])), "spacing", "legs")
    # Inside the cover there is 35.43 in, and the links are bent to the quarter inch below that.
    assert check["demand"] == approx(35.25 * 25.4 - 12.7, abs=1)
    assert check["capacity"] == approx(limit, abs=1)


def with_links(kind, code):
    columns = column("A", dead=1250, b=400, h=400), column("B", 3, dead=1250, b=400, h=400)
    footing = {"columns": ["A", "B"], "kind": kind, "length": 6000, "width": 2400, "thickness": 480, "centre": [1.5, 0]}
    footing["bars"] = {"B1": "20@140", "B2": "20@100", "T1": "20@140", "T2": "20@140", "links": "16@280"}
    return design(project(*columns, bearing=250, code=code, design={"mat_method": "rigid"}, footings=[footing]))


@pytest.mark.parametrize("kind", ["combined", "mat"])
@pytest.mark.parametrize("code", CODES)
def test_one_rule_for_links_serves_bases_and_mats(kind, code):
    result = with_links(kind, code)
    assert greatest(result, "spacing", "links")["utilisation"] >= 280 / (400 / 2) - 1e-6
    assert greatest(result, "fit", "links on B2")["utilisation"] > 1
    assert greatest(result, "fit", "links on T2")["utilisation"] <= 1


def narrow(code, dead, live, bearing, **fixed):
    columns = [column(id, x, dead=dead, live=live, b=700, h=700) for id, x in (("A", 0), ("B", 5))]
    footing = {"kind": "combined", "columns": ["A", "B"], "width": 1400, **fixed}
    materials = {"concrete": 30 if code == "ec2" else 25}
    return design(
        project(
            *columns, bearing=bearing, materials=materials, code=code, design={"max_thickness": 600}, footings=[footing]
        )
    )


def test_is456_allows_a_slab_half_a_beams_shear_stress():
    result = narrow("is456", 1750, 700, 420)
    check = greatest(result, "one_way_shear")
    assert check["capacity"] == approx(3.1 / 2 * 1400 * check["values"]["d (mm)"] / 1e3)  # 40.2.3.1, Table 20
    assert "one_way_shear" in failing(result)
    (base,) = members(result, "base")
    spacings = {bars["layer"]: bars["spacing_mm"] for bars in base["bars"]}
    assert spacings["link"] % spacings["B2"] == spacings["link"] % spacings["T2"] == 0


def test_two_cuts_right_across_a_base_are_not_punching():
    bars = {"B1": "11x32", "B2": "16@125", "T1": "11x20", "T2": "12@125", "links": "10@125"}
    result = narrow("ec2", 1500, 600, 350, thickness=600, bars=bars)
    assert result["status"] == "pass"
    assert max(check["utilisation"] for check in checks(result, "one_way_shear")) == approx(0.35, abs=0.02)


@pytest.mark.parametrize("code", ["aci318", "bs8110"])
def test_a_pad_too_small_for_steps_is_designed_flat(code):
    winds = {"windx": {"n": 10.6, "hx": 23.4, "my": -62.1}, "windy": {"hy": 24, "mx": 5}}
    loaded = column("A", dead={"n": 320, "mx": -1.4, "my": 38.5}, live={"n": 121, "my": -32.9}, h=600, **winds)
    footing = {"columns": ["A"], "kind": "isolated", "shape": "stepped", "centre": [-0.31, -0.1]}
    soil = {"base_friction": 0.5, "depth": 1.5}
    assert design(project(loaded, bearing=400, soil=soil, code=code, footings=[footing]))["status"] == "pass"


@pytest.mark.parametrize("apart", [13, 0.3])
def test_a_mat_whose_columns_have_no_neighbours(apart):
    columns = column("A", dead=850), column("B", apart, dead=850)
    result = design(project(*columns, bearing=100, code="ec2", footings=[{"kind": "mat", "columns": ["A", "B"]}]))
    assert (kinds(result), result["status"]) == ([("mat", "AB")], "pass")


@pytest.mark.parametrize("code", CODES)
def test_four_columns_where_movement_joints_cross_share_one_pad(code):
    places = zip("ABCD", [(0, 0), (0.35, 0), (0, 0.55), (0.35, 0.55)], strict=True)
    result = design(
        project(*(column(id, *at, 375, 125) for id, at in places), bearing=180, soil={"depth": 1.5}, code=code)
    )
    assert result["status"] == "pass"
    assert [sorted(base["columns"]) for base in members(result, "base")] == [list("ABCD")]


@pytest.mark.parametrize("code", CODES)
def test_a_central_beams_links_carry_its_torque_as_well_as_its_shear(code):
    columns = [column(id, x, dead={"n": 1200, "mx": mx}, b=450) for id, x, mx in (("A", 0, 15), ("B", 5, -15))]
    beam = {"width": 600, "depth": 900, "bars": {"links": "2x10@150"}}
    result = design(project(*columns, code=code, footings=[{"columns": ["A", "B"], "kind": "combined", "beam": beam}]))
    torque = 15 * {"is456": 1.5, "bs8110": 1.4, "ec2": 1.35, "aci318": 1.4}[code]
    truss = 1.7 * 500 * 800 * 0.87 * 415 * 78.54 / 150 / 1e6
    shear = max(check["utilisation"] for check in checks(result, "beam_shear"))
    assert greatest(result, "torsion", "links")["utilisation"] == approx(shear + torque / truss, rel=1e-3)
    hogging = greatest(result, "beam_flexure", "top")
    level = [dict(each, loads={"dead": {"n": 1200}}) for each in columns]
    plain = design(project(*level, code=code, footings=[{"columns": ["A", "B"], "kind": "combined", "beam": beam}]))
    added = hogging["demand"] - greatest(plain, "beam_flexure", "top")["demand"]
    assert added == approx(torque * (1 + 900 / 600) / 1.7, rel=1e-3)  # IS 456 41.4.2


@pytest.mark.parametrize(("overhang", "at_edge"), [(100, 1.0), (150, 0.8), (200, 0.4), (250, 0.0)])
def test_the_stress_at_a_columns_faces_has_no_step_near_an_edge(overhang, at_edge):
    footing = {"columns": ["A"], "length": 300 + 2 * overhang, "width": 3000, "thickness": 566}
    footing["bars"] = {"B1": "16@150", "B2": "16@150"}  # so that d = 500
    result = design(project(column("A", dead=500), bearing=600, code="bs8110", footings=[footing]))
    inner, edge = 700e3 / (2 * (300 + 450) * 500), 1.25 * 700e3 / ((2 * 300 + 450) * 500)  # 3.7.7.2, 3.7.6.3
    assert greatest(result, "punching_face")["demand"] == approx(inner + at_edge * (edge - inner))
