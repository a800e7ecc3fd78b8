"""Bearing capacity and settlement as a whole design meets them."""

import math

import numpy as np
import pytest
from pytest import approx

from support.projects import checks, column, design, failing, greatest, members, project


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
    columns = column("A", dead=200, b=400, h=400), column("B", 9, dead=2000, b=500, h=500)
    result = design(project(*columns, design={"size_step": 50}) | {"soil": soil})
    assert result["status"] == "pass"
    for check, base in zip(checks(result, "bearing"), members(result, "base"), strict=True):
        b, long = sorted(base[side] / 1e3 for side in ("length_mm", "width_mm"))
        assert check["capacity"] == approx((18 * 22.46 + 0.5 * (1 - 0.2 * b / long) * 18 * b * 19.13) / 3, rel=0.01)
        assert check["utilisation"] > 0.85


def on_clay(*columns, footings=(), **limits):
    soil = {
        "depth": 1.0,
        "unit_weight": 18,
        "layers": [{"thickness": 1}, {"thickness": 6, "mv": 1.2e-4, "sublayers": 1}],
    }
    return design(
        project(*columns, bearing=250, soil=soil | limits, design={"self_weight": 0.0}, footings=list(footings))
    )


def test_a_neighbour_adds_to_settlement():
    """A footing's own load spreads at 2:1, and its neighbour's by Boussinesq."""
    footings = [{"columns": [name], "length": 2000, "width": 2000} for name in "AB"]
    result = on_clay(column("A"), column("B", 2.4), footings=footings, max_settlement=20)  # 17.3 mm alone
    x, y = np.meshgrid(*[(np.arange(1000) - 499.5) / 500] * 2)
    by_neighbour = 600 * (3 * 3**3 / (2 * math.pi * ((x + 2.4) ** 2 + y**2 + 3**2) ** 2.5)).mean()
    assert greatest(result, "settlement")["demand"] == approx(1.2e-4 * (600 / 25 + by_neighbour) * 6000)
    assert "settlement" in failing(result)


def test_a_settlement_limit_sets_the_size():
    result = on_clay(column("A", dead=900, b=400, h=400), max_settlement=20)
    base, needed = members(result, "base")[0], math.sqrt(1.2e-4 * 900 * 6000 / 20) - 3
    assert result["status"] == "pass"
    assert needed <= math.sqrt(base["length_mm"] * base["width_mm"]) / 1e3 < needed + 0.06
    assert "settlement" in base["sized_by"]


def test_neighbours_are_sized_until_they_settle_within_limits_together():
    soil = {
        "depth": 1,
        "unit_weight": 18,
        "stress_spread": "boussinesq",
        "layers": [{"thickness": 9, "modulus": 14_000}],
    }
    result = design(
        project(column("A", dead=900), column("B", 4.2, dead=900), bearing=300, soil=soil | {"max_settlement": 22})
    )
    assert result["status"] == "pass"
    assert 20 < greatest(result, "settlement")["demand"] <= 22


def test_a_difference_in_settlement_enlarges_the_footing_that_settles_more_or_fails():
    columns, limits = (column("A", dead=250), column("B", 8, dead=1000)), {"max_settlement": 60, "max_differential": 10}
    limits["stress_spread"] = "boussinesq"  # as differences always are
    free = on_clay(*columns, **limits)
    light, heavy = (check["demand"] for check in checks(free, "settlement"))
    assert (free["status"], greatest(free, "differential_settlement")["demand"]) == ("pass", approx(heavy - light))
    assert 8 < heavy - light <= 10
    fixed = on_clay(*columns, footings=[{"columns": ["B"], "length": 2100, "width": 2100}], **limits)
    assert failing(fixed) == {"differential_settlement"}
