"""A bar counts only for what it develops, in the concrete where it really lies."""

import math

import pytest
from pytest import approx

from support.by_hand import CODES
from support.projects import checks, column, design, failing, greatest, members, project

EDGE = [[-0.175, -10], [20, -10], [20, 10], [-0.175, 10]]


def on_a_pad(loaded, starters, thickness, size=(3000, 2600), **more):
    footing = {"columns": ["A"], "length": size[0], "width": size[1], "thickness": thickness}
    return design(project(loaded, footings=[{**footing, "bars": {"starters": starters}}], **more))


def projection(result):
    """Of the starters, above the top of the base."""
    (base,) = members(result, "base")
    (starters,) = (bars for bars in base["bars"] if bars["layer"] == "starter")
    return 1e3 * (starters["extent_m"][1][2] - base["bottom_m"]) - base["thickness_mm"]


def test_a_lap_has_the_bond_of_the_columns_concrete():
    loaded = column("A", dead=400, live=150, b=400, h=400, wind={"my": 130})
    result = on_a_pad(loaded, "8x20", 650, code="ec2", materials={"concrete": 40, "column_concrete": 25})
    bond = 2.25 * 0.7 * 0.3 * 25 ** (2 / 3) / 1.5  # EN 1992-1-1 8.4.2
    lap = 1.5 * 20 / 4 * 500 / 1.15 / bond
    assert lap == approx(1211, abs=1)
    assert lap <= projection(result) < lap + 100  # lengths are rounded up


@pytest.mark.parametrize("code", CODES)
def test_a_weaker_column_needs_a_longer_lap(code):
    loaded = column("A", dead=400, live=150, wind={"mx": 100})
    weak, strong = (
        projection(on_a_pad(loaded, "8x20", 900, code=code, materials={"concrete": 40, "column_concrete": grade}))
        for grade in (25, 40)
    )
    assert weak > 1.15 * strong


@pytest.mark.parametrize(("moment", "factor"), [(150, 1.4), (0, 1.0)])
def test_is456_lengthens_a_lap_only_in_tension(moment, factor):
    loaded = column("A", dead=400, live=150, wind={"mx": moment})
    result = on_a_pad(loaded, "4x32", 1100, materials={"column_concrete": 25})
    lap = factor * 32 * 0.87 * 500 / (4 * 1.4 * 1.6)  # 26.2.5.1(c)
    assert lap - 1 <= projection(result) < lap + 100  # lengths are rounded up


def test_a_strong_column_has_its_own_stress_block():
    loaded = column("A", dead={"n": 2335, "my": 83.9}, live=1001, b=500, h=500, wind={"mx": 667.1})
    materials = {"concrete": 30, "column_concrete": 80}
    result = on_a_pad(loaded, "16x25", 950, (4400, 4150), bearing=250, code="ec2", materials=materials)
    assert greatest(result, "starters", "column's section")["utilisation"] == approx(1.12, abs=0.02)


def test_a_column_has_its_least_eccentricity():
    loaded = column("A", dead={"n": 938, "my": 2.1}, live=402, b=400, h=400, wind={"mx": 21.4})
    result = on_a_pad(loaded, "4x16", 650, bearing=250, materials={"column_concrete": 25})
    # IS 456 39.3, which allows for an eccentricity of a twentieth of the side.
    steel = math.pi * 16**2
    capacity = (0.4 * 25 * (400**2 - steel) + 0.67 * 500 * steel) / 1e3
    assert greatest(result, "starters", "column's section")["utilisation"] == approx(2010 / capacity, abs=0.005)
    assert 2010 / capacity == approx(1.08, abs=0.005)


@pytest.mark.parametrize("code", CODES)
def test_the_grade_that_a_column_is_said_to_need_is_enough(code):
    loaded = column("A", dead=1700, live=600, b=350, h=400, wind={"my": 90})
    first = design(project(loaded, code=code))
    assert first["status"] == "pass"
    (condition,) = (text for text in first["conditions"] if "column_concrete" in text)
    need = float(condition.split("at least ")[-1].split()[0])
    assert need > 25
    (starters,) = (b for m in first["groups"][0]["members"] for b in m["bars"] if b["layer"] == "starter")
    (base,) = members(first, "base")
    bars, size = f"{starters['count']}x{starters['size']}", (base["length_mm"], base["width_mm"])

    def at(grade):
        result = on_a_pad(loaded, bars, base["thickness_mm"], size, code=code, materials={"column_concrete": grade})
        return greatest(result, "starters", "column's section")["utilisation"]

    assert at(need) <= 1 < at(need - 10)


@pytest.mark.parametrize("code", CODES)
def test_a_column_that_needs_more_than_the_codes_grades_fails(code):
    result = design(project(column("A", dead=4200, live=1500, b=300, h=300), bearing=300, code=code))
    assert result["status"] == "fail"
    assert greatest(result, "starters", "column's section")["utilisation"] > 1


def test_79_mpa_is_past_the_grades_of_is456():
    loaded = column("A", dead=2100, live=750, b=300, h=300)
    assert "starters" in failing(design(project(loaded, bearing=300, materials={"concrete": 40})))


@pytest.mark.parametrize("code", CODES)
def test_bars_that_end_just_above_a_section_do_not_count_at_yield(code):
    loaded = {**column("A", dead=200, live=100, b=300, h=300, wind={"my": 130}), "material": "steel"}
    footing = {"columns": ["A"], "length": 2600, "width": 1500, "thickness": 700}
    footing["pedestal"] = {"length": 500, "width": 500}
    result = design(project(loaded, soil={"depth": 0.9}, code=code, footings=[footing]))
    check = greatest(result, "pedestal")
    # They end at the cover under a pedestal 200 mm high, and bond is never better than 4 MPa on bars of 12 mm or more.
    assert check["values"]["fs developed in tension (MPa)"] <= 4 * 4 * 150 / 12
    assert "pedestal" in failing(result)


def test_a_pedestal_in_tension_gets_no_shear_from_its_concrete():
    loaded = column("A", dead=150, b=400, h=400, wind={"n": -200, "hx": 75})
    result = design(project(loaded, bearing=150, soil={"depth": 1.0, "base_friction": 0.6}))
    assert result["status"] == "pass"
    check = max(checks(result, "pedestal_shear"), key=lambda check: check["utilisation"])
    values = check["values"]
    assert check["capacity"] == approx(
        0.87 * 415 * values["Asv (mm2)"] * values["d (mm)"] / values["sv (mm)"] / 1e3, rel=1e-3
    )
    (pedestal,) = members(result, "pedestal")
    assert all(bars["spacing_mm"] <= 0.75 * values["d (mm)"] for bars in pedestal["bars"] if bars["layer"] == "link")


@pytest.mark.parametrize("code", CODES)
def test_a_pedestals_shear_is_checked_with_its_tension(code):
    footing = {"columns": ["A"], "length": 4000, "width": 3600, "thickness": 600}
    footing["pedestal"] = {"length": 600, "width": 500}
    loaded = column("A", dead=20, wind={"n": -200, "hx": 10})
    result = design(project(loaded, soil={"depth": 1.6}, code=code, footings=[footing]))
    on_wind = {"is456": 1.5, "bs8110": 1.4, "ec2": 1.5, "aci318": 1.0}[code]
    tension = max(check["values"]["axial tension (kN)"] for check in checks(result, "pedestal_shear"))
    assert on_wind * 200 - 1.5 * (20 + 7.5) <= tension <= on_wind * 200 - 0.9 * 20


def test_tension_steepens_the_strut_under_eurocode_2():
    loaded = column("A", dead=150, b=400, h=500, wind={"n": -200, "hx": 75})
    result = design(project(loaded, bearing=150, soil={"depth": 1.0, "base_friction": 0.6}, code="ec2"))
    check = max(checks(result, "pedestal_shear"), key=lambda check: check["utilisation"])
    links, depth = check["values"]["Asw/s (mm)"], check["values"]["d (mm)"]
    assert check["capacity"] == approx(links * 0.9 * depth * 500 / 1.15 * 1.25 / 1e3, rel=1e-3)


def with_a_strap(code, beam=None):
    columns = (
        column("A", dead=650, live=260, b=350, h=500, wind={"my": 160}),
        column("B", 6, dead=1050, live=450, b=450, h=450),
    )
    footings = [{"columns": ["A", "B"], "kind": "strap", "beam": beam}] if beam else []
    materials = {"concrete": 27.6, "steel": 414, "cover": 76 if code == "aci318" else 50}
    return design(project(*columns, bearing=250, materials=materials, boundary=EDGE, code=code, footings=footings))


def test_a_straps_top_bars_develop_the_moment_at_the_columns_face():
    result = with_a_strap("aci318", {"width": 400, "depth": 800, "bars": {"T": "5x#9", "B": "5x#5"}})
    check = max(checks(result, "anchorage", "top, at the face of A"), key=lambda check: check["utilisation"])
    assert check["demand"] >= 455
    assert check["capacity"] <= 350 - 76 + 100  # a pedestal may add 50 mm each side
    assert check["utilisation"] > 1.2


@pytest.mark.parametrize("code", CODES)
def test_a_chosen_strap_is_anchored_at_the_column_top_and_bottom(code):
    result = with_a_strap(code)
    assert result["status"] == "pass"
    for face in ("top", "bottom"):
        assert all(check["demand"] > 0 for check in checks(result, "anchorage", f"{face}, at the face of A"))


@pytest.mark.parametrize("code", CODES)
def test_heavy_bottom_bars_do_not_escape_their_anchorage(code):
    result = with_a_strap(code, {"width": 600, "depth": 1100, "bars": {"B": "8x32"}})
    assert greatest(result, "anchorage", "bottom, at the face of A")["demand"] > 50


def test_aci_takes_no_credit_for_spare_steel_at_an_end_column():
    result = with_a_strap("aci318", {"width": 500, "depth": 1500, "bars": {"T": "10x#8"}})
    # 25.4.3.1, with ψr = 1 at best, ψo = 1.25 and ψc = 0.867; a straight bar's length is longer still.
    hook = 60_000 * 1.25 * 0.867 / (55 * math.sqrt(4000)) * 25.4
    assert greatest(result, "anchorage", "top, at the face of A")["demand"] >= 0.99 * hook


def test_a_starter_in_compression_develops_only_over_its_straight_length():
    result = on_a_pad(column("A", dead=1200), "8x20", 450, code="ec2", materials={"concrete": 25})
    values = greatest(result, "column_bearing")["values"]
    straight = values["embedment (mm)"] - (3.5 * 20 + 20)  # less the bend, on a mandrel of 7 diameters
    bond = 2.25 * 0.7 * 0.3 * 25 ** (2 / 3) / 1.5
    assert values["fs (MPa)"] == approx(4 * bond * straight / 20, rel=0.005)
