import math
import random

import pytest
from geolysis.bearing_capacity.ubc import create_ubc_4_all_soils
from pytest import approx

from bimfooting.model.loads import SoilFactors
from bimfooting.model.soil import Soil, Strength
from bimfooting.soil.bearing import Footprint, bearing_capacity
from support.projects import checks, column, design, greatest, members, project


def ours(method, c, phi, depth, width, length, water=None, horizontal=(0, 0)):
    soil = Soil(
        unit_weight=18e-6, saturated_unit_weight=20.5e-6, water_depth=water and water * 1e3, water_unit_weight=9.81e-6
    )
    strength = Strength(method, c / 1e3, math.radians(phi), 0.0 if phi else c / 1e3)
    return bearing_capacity(
        soil, strength, Footprint((length * 1e3, width * 1e3), depth * 1e3, 1e6, horizontal), SoilFactors()
    )


@pytest.mark.parametrize("method", ["vesic", "terzaghi"])
def test_geolysis_agrees(method):
    """Its Terzaghi has Meyerhof's Nγ, so that term is swapped for ours."""
    rng = random.Random(7)
    for _ in range(150):
        c, phi, depth, width = rng.uniform(0, 40), rng.uniform(15, 40), rng.uniform(0.6, 3), rng.uniform(1, 4)
        length, water = width * rng.uniform(1.05, 2), rng.choice([None, rng.uniform(0.2, 6)])
        other = create_ubc_4_all_soils(
            phi, c, 18, depth, width, length, ground_water_level=water or math.inf, shape="rectangle", ubc_method=method
        )
        rule = ours(method, c, phi, depth, width, length, water)
        values = {name: quantity.value for name, quantity in rule.values.items()}
        by_weight = 0.5 * values["gamma (kN/m3)"] * width * values["sgamma"]
        swapped = by_weight * (other.n_gamma - values["Ngamma"]) * (method == "terzaghi")
        assert rule.value * 1e3 + swapped == approx(other.ultimate_bearing_capacity(), rel=0.01)


def test_meyerhof_by_hand_with_an_inclined_load():
    kp, tilt = 3.0, math.degrees(math.atan(0.1))
    shape, depth, upright = 1 + 0.1 * kp * 2 / 3, 1 + 0.1 * math.sqrt(kp) * 0.5, (1 - tilt / 90) ** 2
    expected = 10 * 30.14 * (2 * shape - 1) * (2 * depth - 1) * upright + 18 * 18.40 * shape * depth * upright
    expected += 0.5 * 18 * 2 * 15.67 * shape * depth * (1 - tilt / 30) ** 2
    assert ours("meyerhof", 10, 30, 1, 2, 3, horizontal=(1e5, 0)).value * 1e3 == approx(expected, rel=1e-3)


def test_water_takes_the_overburdens_weight_when_drained_but_not_when_undrained():
    """Mistake 14."""
    assert ours("ec7", 0, 30, 2, 2, 3, water=1).values["q"].shown == approx(18 + 20.5 - 9.81)
    assert ours("ec7", 60, 0, 2, 2, 3, water=1).values["q"].shown == approx(18 + 20.5)


def test_a_moment_narrows_the_side_that_it_acts_across():
    """Mistake 2."""
    soil = {"method": "vesic", "friction_angle": 32, "depth": 1, "unit_weight": 18}
    footing = {"columns": ["A"], "length": 3000, "width": 2000, "centre": [0, 0]}
    data = project(column("A", dead={"n": 800, "mx": 120}), design={"self_weight": 0.0}, footings=[footing])
    values = greatest(design(data | {"soil": soil}), "bearing")["values"]
    assert (values["B' (mm)"], values["L' (mm)"]) == approx((2000 - 2 * 150, 3000))


@pytest.mark.parametrize(
    ("approach", "factors"), [(1, [(1.35, 1, 1), (1, 1.4, 1)]), (2, [(1.35, 1, 1.4)]), (3, [(1.35, 1.4, 1)])]
)
def test_the_design_approaches_on_clay(approach, factors):
    soil = {"undrained_strength": 80, "depth": 1, "unit_weight": 18, "design_approach": approach}
    footing = {"columns": ["A"], "length": 3000, "width": 2000}
    data = project(column("A", dead=800), code="ec2", design={"self_weight": 0.0}, footings=[footing])
    found = checks(design(data | {"soil": soil}), "bearing")
    for check, (on_load, on_strength, on_resistance) in zip(found, factors, strict=True):
        resistance = ((math.pi + 2) * 80 / on_strength * (1 + 0.2 * 2 / 3) + 18) / on_resistance
        assert (check["demand"], check["capacity"]) == approx((on_load * 800 / 6, resistance))


def test_each_footing_is_sized_on_its_own_capacity():
    soil = {"method": "terzaghi", "friction_angle": 30, "depth": 1, "unit_weight": 18}
    result = design(
        project(column("A", dead=200, b=400, h=400), column("B", 9, dead=2000, b=500, h=500)) | {"soil": soil}
    )
    assert result["status"] == "pass"
    for check, base in zip(checks(result, "bearing"), members(result, "base"), strict=True):
        b, long = sorted(base[side] / 1e3 for side in ("length_mm", "width_mm"))
        assert check["capacity"] == approx((18 * 22.46 + 0.5 * (1 - 0.2 * b / long) * 18 * b * 19.13) / 3, rel=0.01)
        assert check["utilisation"] > 0.85
