"""The ground, the floor and the founding level are three levels."""

import math

import pytest
import shapely
from pytest import approx

from support.by_hand import CODES, plan_of
from support.projects import checks, column, design, failing, greatest, members, project


def in_a_basement(**more):
    data = project(column("A", z=-3, dead=1200, live=500, b=400, h=400), code="ec2", **more)
    data["soil"] = {"friction_angle": 30, "unit_weight": 18, "ground_level": 0, "depth": 3.6}
    return data


def annex_d(length, width, overburden):
    """EN 1997-1 D.4 for φ = 30° and γ = 18 kN/m³, in design approach 1, combination 2."""
    phi = math.atan(math.tan(math.radians(30)) / 1.25)
    nq = math.exp(math.pi * math.tan(phi)) * math.tan(math.pi / 4 + phi / 2) ** 2
    n_gamma, ratio = 2 * (nq - 1) * math.tan(phi), width / length
    return overburden * nq * (1 + ratio * math.sin(phi)) + 0.5 * 18 * width * n_gamma * (1 - 0.3 * ratio)


@pytest.mark.parametrize(("backfilled", "cover"), [(False, 0.6), (True, 3.6)])
def test_overburden_is_only_the_soil_that_stays(backfilled, cover):
    data = in_a_basement(footings=[{"columns": ["A"], "length": 1450, "width": 1350, "thickness": 500}])
    data["soil"]["backfilled"] = backfilled
    result = design(data)
    worst = max(checks(result, "bearing"), key=lambda check: check["utilisation"])
    assert worst["capacity"] == approx(annex_d(1.45, 1.35, 18 * cover), rel=1e-3)
    assert any("soil.backfilled" in condition for condition in result["conditions"])


def test_a_pad_in_a_basement_is_sized_without_the_soil_that_was_dug_out():
    data = in_a_basement()
    data["design"] = data.get("design", {}) | {"size_step": 50}
    assert plan_of(members(design(data), "base")[0]) == (2.55, 2.55)


@pytest.mark.parametrize("code", CODES)
def test_backfill_over_a_buried_column_both_loads_the_soil_and_holds_it_down(code):
    def checked(backfilled):
        soil = {"depth": 2.6, "ground_level": 0, "backfilled": backfilled}
        footings = [{"columns": ["A"], "length": 3000, "width": 2400, "thickness": 600}]
        return design(project(column("A", z=-2, dead=300, EQX=-300), soil=soil, code=code, footings=footings))

    bare, buried = checked(False), checked(True)
    fill = 18 * 2.0 * 3.0 * 2.4
    share = 1.0 if code == "bs8110" else 0.9
    assert greatest(bare, "uplift")["capacity"] == approx(share * (300 + 25 * 0.6 * 3.0 * 2.4))
    assert greatest(buried, "uplift")["capacity"] == approx(share * (300 + 25 * 0.6 * 3.0 * 2.4 + fill), rel=0.01)
    assert greatest(buried, "bearing")["demand"] - greatest(bare, "bearing")["demand"] == approx(18 * 2.0, rel=0.025)


def basement_mat(code, **soil):
    columns = [column(f"C{x}{y}", x, y, 450, 200, z=-4) for x in (0, 6, 12) for y in (0, 6, 12)]
    mat = {"kind": "mat", "columns": [c["id"] for c in columns], "thickness": 500}
    mat["outline"] = [[-1, -1], [13, -1], [13, 13], [-1, 13]]
    return design(
        project(
            *columns,
            soil={"unit_weight": 19, "water_depth": 1, **soil},
            code=code,
            footings=[mat],
            design={"mat_mesh": 1000},
        )
    )


def test_water_is_measured_from_the_ground():
    uplift = greatest(basement_mat("ec2", ground_level=0), "uplift")
    assert uplift["capacity"] == approx(0.9 * (9 * 450 + 25 * 0.5 * 14**2))
    assert uplift["demand"] == approx(10 * 3.5 * 14**2)


def test_level_zero_is_never_assumed_to_be_the_ground():
    result = basement_mat("is456")
    assert any("may float" in warning and "ground_level" in warning for warning in result["warnings"])
    assert any("ground_level" in condition for condition in result["conditions"])


def steepest(result):
    """Of the lines between any two undersides, down over across."""
    footings = [(shapely.Polygon(base["outline_m"]), base["bottom_m"]) for base in members(result, "base")]
    return max((a[1] - b[1]) / a[0].distance(b[0]) for a in footings for b in footings if a is not b)


@pytest.mark.parametrize("code", CODES)
@pytest.mark.parametrize("depth", [{"depth": 1.2}, {}])
def test_an_upper_base_goes_down_to_a_line_of_one_in_two(code, depth):
    columns = column("A", 0, dead=700), column("B", 4, z=-3, dead=700), column("C", -4.5, 1, z=0.5, dead=500)
    result = design(project(*columns, soil=depth, code=code))
    assert result["status"] == "pass"
    assert 0.4 < steepest(result) <= 0.501


def test_the_slope_between_neighbours_may_be_stated():
    columns = column("A", 0, dead=700), column("B", 4, z=-3, dead=700)
    assert 0.85 < steepest(design(project(*columns, soil={"depth": 1.2, "founding_slope": "1 in 1"}))) <= 1.001


def test_a_base_of_a_fixed_size_goes_down_too():
    footings = [{"columns": [id], "length": 2400, "width": 2200, "thickness": 500} for id in "AB"]
    result = design(
        project(column("A", 0, dead=700), column("B", 3, z=-3, dead=700), soil={"depth": 1.2}, footings=footings)
    )
    assert 0 < steepest(result) <= 0.501


def on_clay(thickness, **more):
    soil = {"bearing_is_net": True, "depth": 2.5, "unit_weight": 19, "layers": [{"thickness": thickness, "mv": 2e-4}]}
    return project(column("A", dead=450, live=150, b=400, h=400), bearing=120, soil=soil, **more)


@pytest.mark.parametrize("self_weight", ["footing", "footing+fill"])
def test_backfill_loads_the_clay_whatever_self_weight_says(self_weight):
    data = on_clay(10, footings=[{"columns": ["A"], "length": 2600, "width": 2200, "thickness": 400}])
    result = design({**data, "design": {"self_weight": self_weight}})
    net = 600 + (25 - 19) * (2.6 * 2.2 * 0.4 + 0.4 * 0.4 * 2.1)
    # The integral of 1/((L + z)(B + z)) over the 7.5 m of clay below.
    spread = math.log((2.2 + 7.5) / (2.6 + 7.5) * 2.6 / 2.2) / (2.6 - 2.2)
    assert greatest(result, "settlement")["demand"] == approx(1e3 * 2e-4 * net * spread, rel=0.01)


def test_a_pad_is_sized_for_the_settlement_of_its_backfill():
    data = on_clay(10) | {"design": {"self_weight": "footing", "size_step": 50}}
    length, width = plan_of(members(design(data), "base")[0])
    assert length * width == approx(3.45**2, rel=0.02)


def test_settlement_below_the_last_layer_is_not_checked_and_never_zero():
    result = design(on_clay(2.5))
    assert "settlement" not in {check["id"] for check in result["groups"][0]["checks"]}
    assert any(text.startswith("Settlement of A") for text in result["not_checked"])
    assert any("Settlement is not checked for A" in warning for warning in result["warnings"])


def test_layers_that_end_close_under_a_base_are_a_condition():
    assert any("below 3.5 m" in condition for condition in design(on_clay(3.5))["conditions"])
    assert not any("layers end" in condition for condition in design(on_clay(30))["conditions"])


@pytest.mark.slow
def test_alike_columns_on_clay_get_alike_pads():
    loads = {(x, y): 275 * (1 + (x == 4.5)) * (1 + (y == 4.5)) for x in (0, 4.5, 9) for y in (0, 4.5, 9)}
    columns = [column(f"C{n}", *at, 0.75 * load, 0.25 * load, 450, 450) for n, (at, load) in enumerate(loads.items())]
    layers = [
        {"thickness": 4, "modulus": "25 MPa"},
        {"thickness": 6, "e0": 0.9, "cc": 0.2, "cr": 0.03, "preconsolidation": 95},
    ]
    soil = {"depth": 1.5, "unit_weight": 18, "saturated_unit_weight": 20, "water_depth": 2, "layers": layers}
    result = design(project(*columns, soil={**soil, "max_settlement": 50}))
    assert result["status"] == "pass"
    areas = {}
    for base in members(result, "base"):
        load = list(loads.values())[int(base["columns"][0][1:])]
        areas.setdefault(load, set()).add(base["length_mm"] * base["width_mm"])
    assert [len(sizes) for sizes in areas.values()] == [1, 1, 1]


def test_a_mat_dishes_on_deep_clay():
    def load(x, y):
        return ((420, 120), (750, 220), (1300, 400))[(0 < x < 24) + (0 < y < 24)]

    grid = range(0, 25, 6)
    columns = [column(f"C{x}-{y}", x, y, *load(x, y), 450, 450) for x in grid for y in grid]
    mat = {"kind": "mat", "columns": [c["id"] for c in columns], "thickness": 700}
    mat["outline"] = [[-1, -1], [25, -1], [25, 25], [-1, 25]]
    soil = {"depth": 1, "unit_weight": 19, "max_settlement": 100, "layers": [{"thickness": 25, "mv": 1e-4}]}
    data = project(
        *columns,
        bearing=120,
        soil=soil,
        materials={"concrete": 30},
        code="ec2",
        footings=[mat],
        design={"mat_mesh": 750},
    )
    result = design(data)
    assert failing(result) == {"differential_settlement"}  # and not bearing, on the elastic peaks at the edge
    # An independent plate on the same clay gives 24 mm uncracked, and 32 mm at 0.35 EI; springs give under 1 mm.
    assert 24 < max(checks(result, "differential_settlement"), key=lambda c: c["utilisation"])["demand"] < 32
    # It sags by 603 kNm/m across its centre line, where springs give 223.
    (mat,) = members(result, "base")
    steel = sum(
        bars["count"] * math.pi * bars["diameter_mm"] ** 2 / 4
        for bars in mat["bars"]
        if bars["layer"] == "B1" and bars["extent_m"][0][0] < 12 < bars["extent_m"][1][0]
    )
    assert steel * 435 * 0.95 * 640 / 1e6 / 26 > 603


@pytest.mark.parametrize("code", CODES)
def test_fill_that_alone_exceeds_the_allowable_pressure_is_named_as_the_cause(code):
    (group,) = design(project(column("A", dead=60, live=25), bearing=20, soil={"depth": 1.5}, code=code))["groups"]
    assert group["status"] == "unresolved"
    assert "fill alone" in group["reason"]
    assert "bearing_is_net" in group["reason"]


@pytest.mark.parametrize(
    ("code", "options", "on_water", "on_weight"),
    [
        ("is456", {}, 1.2, 0.9),
        ("bs8110", {}, 1.2, 1.0),
        ("ec2", {}, 1.0, 0.9),
        ("ec2", {"annex": "uk"}, 1.1, 0.9),
        ("aci318", {}, 1.2, 0.9),
    ],
)
def test_flotation_has_a_margin_under_every_code(code, options, on_water, on_weight):
    soil = {"ground_level": 0, "depth": 4, "water_depth": 0.5, "saturated_unit_weight": 20}
    footings = [{"columns": ["A"], "length": 2800, "width": 2500, "thickness": 500}]
    data = project(column("A", dead=170, z=-3.5), soil=soil, code=code, code_options=options, footings=footings)
    uplift = greatest(design(data), "uplift")
    assert uplift["demand"] == approx(on_water * 10 * 3.5 * 2.8 * 2.5)
    assert uplift["capacity"] == approx(on_weight * (170 + 25 * 0.5 * 2.8 * 2.5))


@pytest.mark.parametrize("code", CODES)
def test_a_base_under_a_column_that_starts_above_the_ground_is_in_the_ground(code):
    result = design(project(column("A"), soil={"ground_level": -1.2}, code=code))
    (base,), (pedestal,) = members(result, "base"), members(result, "pedestal")
    assert result["status"] == "pass"
    assert base["bottom_m"] + base["thickness_mm"] / 1e3 == approx(-1.2)
    assert pedestal["thickness_mm"] == approx(1200)


@pytest.mark.parametrize(("apart", "cover"), [(3.5, 0.6), (7, 0.6 + 1.5), (12, 3.6)])
def test_a_basement_beside_a_pad_takes_its_overburden_away(apart, cover):
    data = in_a_basement(footings=[{"columns": ["B"], "length": 1450, "width": 1350, "thickness": 500}])
    data["columns"].append(column("B", apart, dead=300))
    (group,) = (group for group in design(data)["groups"] if group["columns"] == ["B"])
    least = min(check["capacity"] for check in group["checks"] if check["id"] == "bearing")
    assert least == approx(annex_d(1.45, 1.35, 18 * cover), rel=1e-3)
