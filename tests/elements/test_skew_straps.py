"""Diagonal straps and trimmed pads, against statics written out here. Lengths are in m, and forces in kN."""

import math

import numpy as np
import pytest
import shapely
from pytest import approx
from shapely import Polygon

from bimfooting.write.design_json import design_data
from support.projects import checks, column, design, failing, foundation_of, greatest, members, project
from support.soundness import assert_bars_have_cover, assert_laid_out

WEIGHTLESS = {"design": {"self_weight": 0.0}, "materials": {"unit_weight": 5}}
ROOT_2 = math.sqrt(2)


def pad(name, centre, length, width, **more):
    sizes = {"length": length, "width": width, "thickness": 600}
    return {"columns": [name], "centre": list(centre), "angle": 0, **sizes, **more}


def strap(start, end, width=400, depth=1000):
    return {"columns": [start, end], "width": width, "depth": depth}


def diagonal(depth=1000, thickness=600, bearing=200):
    """A 2 m square pad, whose column is 0.4 m from two sides, strapped along its diagonal to a column at (5, 5)."""
    columns = column("A", 0.4, 0.4, dead=500, b=350, h=400), column("B", 5, 5, dead=900, b=350, h=400)
    footings = [pad("A", (1, 1), 2000, 2000, thickness=thickness), pad("B", (5, 5), 2400, 2400)]
    straps = [strap("A", "B", depth=depth)]
    return design(project(*columns, footings=footings, straps=straps, bearing=bearing, **WEIGHTLESS))


def diagonal_reaction():
    """By moments about B, with the weight of the strap between the pads' corners, at 2 and 3.8 each way."""
    weight = 5 * 0.4 * 1.0 * 1.8 * ROOT_2
    return (500 * 4.6 + weight * 2.1) / 4.0


def test_a_diagonal_strap_balances_its_pad_about_both_axes():
    outer, inner = checks(diagonal(), "bearing")
    assert outer["demand"] == approx(diagonal_reaction() / 4)  # uniform
    assert inner["values"]["N (kN)"] == approx(1400 + 2 * 1.8 * ROOT_2 - diagonal_reaction())


def test_a_diagonal_strap_takes_the_soil_as_the_pad_widens_and_narrows():
    pressure, load = 1.5 * diagonal_reaction() / 4, 1.5 * 500
    # The shear is zero where the triangle left at the far corner, of area t², carries the reaction less the load.
    tip = math.sqrt((4 * pressure - load) / pressure)
    from_corner = 2 * ROOT_2 - tip
    soil = 4 * pressure * (from_corner - ROOT_2) + pressure * tip**3 / 3
    hogging = load * (from_corner - 0.4 * ROOT_2) - soil
    assert greatest(diagonal(), "beam_flexure", "top")["demand"] == approx(hogging, rel=2e-3)


def test_a_pad_bends_and_shears_about_the_line_of_its_diagonal_strap():
    result, pressure = diagonal(), 1.5 * diagonal_reaction() / 4
    # A triangle of height h on a base of 2 h: q h²/6 on each metre, which at 45 degrees each layer must resist.
    height = ROOT_2 - 0.2
    for layer in ("B1", "B2"):
        (check,) = [each for each in checks(result, "flexure", "left face of the oblique") if layer in each["where"]]
        assert check["demand"] == approx(2.0 * pressure * height**2 / 6)
    shear = greatest(result, "one_way_shear", "from the left face of the oblique")
    depth = float(shear["where"].split(" mm from")[0].split()[-1]) / 1e3
    assert 0.5 < depth < 0.55
    assert shear["demand"] == approx(2.0 * pressure * (height - depth) / 2, rel=2e-3)


def test_a_pad_twists_about_its_diagonal_strap():
    # The soil on the inner half acts 0.5 m to one side of the strap: half that torque, over the width.
    twist = 1.5 * diagonal_reaction() / 2 * 0.5 / (2 * 2.0)
    assert greatest(diagonal(), "flexure", "T1, twisting")["demand"] == approx(2.0 * twist, rel=5e-3)


def test_a_diagonal_strap_or_its_pad_can_fail():
    assert "rigidity" not in failing(diagonal(depth=1400, bearing=160))
    assert "rigidity" in failing(diagonal(depth=550, thickness=400, bearing=160))
    assert "one_way_shear" in failing(diagonal(thickness=150))


def test_a_strap_that_misses_the_centroid_leaves_the_rest_to_the_soil():
    columns = column("A", 0.3, 0.6, dead=500, b=350, h=400), column("B", 5.3, 2.6, dead=900, b=350, h=400)
    footings = [pad("A", (1, 1), 2000, 2400), pad("B", (5.3, 2.6), 2400, 2400)]
    result = design(project(*columns, footings=footings, straps=[strap("A", "B")], **WEIGHTLESS))
    outer = checks(result, "bearing")[0]
    # The strap has no torsion, so the reaction lies on its line, at y = 0.6 + 0.7 × 2/5.
    assert outer["demand"] == approx(outer["values"]["N (kN)"] / 4.8 * (1 + 6 * 0.12 / 2.4))


def trimmed(*others, degrees, size=(2200, 2000), centre=(1.1, 1.0), at=(0.5, 0.3), **more):
    """A pad in a corner of some degrees at the origin, strapped to each of the other columns."""
    far = [20 * math.cos(math.radians(degrees)), 20 * math.sin(math.radians(degrees))]
    columns = [column("A", *at, dead=450, b=300, h=350)]
    footings = [pad("A", centre, *size, shape="trimmed")]
    for name, (x, y) in zip("BC", others, strict=False):
        columns.append(column(name, x, y, dead=700, b=300, h=350))
        footings.append(pad(name, (x, y), 2400, 2400))
    straps = [strap("A", each["id"], width=350) for each in columns[1:]]
    boundary = [[0, 0], [3, 0], [3, -5], [20, -5], [20, 20], [-15, 20], [-15, 3], [far[0] / 7, far[1] / 7]]
    return project(*columns, footings=footings, straps=straps, boundary=boundary, **WEIGHTLESS | more)


def acute():
    along = math.cos(math.radians(70)), math.sin(math.radians(70))
    return trimmed((6, 0.3), (0.5 + 6 * along[0], 0.3 + 6 * along[1]), degrees=70)


def obtuse():
    along = math.cos(math.radians(120)), math.sin(math.radians(120))
    left = -2 / math.tan(math.radians(60))
    partners = (6, 0.3), (0.2 + 6 * along[0], 0.3 + 6 * along[1])
    return trimmed(*partners, degrees=120, size=(2600, 2000), centre=(left + 1.3, 1.0), at=(0.2, 0.3))


@pytest.mark.parametrize(("site", "area"), [(acute, 4.4 - 2 / math.tan(math.radians(70))), (obtuse, 5.2 - 2 / 3**0.5)])
def test_two_straps_put_the_reaction_at_a_trimmed_pads_centroid(site, area):
    data = site()
    result = design(data)
    plan = Polygon(members(result, "base")[0]["outline_m"])
    assert plan.area == approx(area, rel=1e-4)
    # The three reactions that balance the column: at the centroid, and at the two partners. The straps weigh little.
    (x, y), *partners = ((each["x"], each["y"]) for each in data["columns"])
    places = np.array([(1, *point) for point in (plan.centroid.coords[0], *partners)])
    reaction = np.linalg.solve(places.T, 450 * np.array([1, x, y]))[0]
    assert checks(result, "bearing")[0]["demand"] == approx(reaction / area, rel=0.02)
    assert checks(result, "bearing")[0]["demand"] > reaction / area


@pytest.mark.parametrize("site", [acute, obtuse])
def test_each_strap_of_a_skew_corner_carries_its_partners_pull_back_to_the_pad(site):
    data = site()
    result = design(data)
    pull = 1.5 * (700 - checks(result, "bearing")[1]["values"]["N (kN)"])
    edge = max(x for x, _ in members(result, "base")[0]["outline_m"])
    mark = members(result, "strap")[0]["mark"]
    hogging = checks(result, "beam_flexure", f"{mark}: top")[0]["demand"]
    assert pull * (6 - edge) < hogging < pull * (6 - data["columns"][0]["x"])


def test_an_obtuse_corner_pad_bends_as_well_as_twists():
    result = design(obtuse())
    plan = Polygon(members(result, "base")[0]["outline_m"])
    pressure = 1.5 * checks(result, "bearing")[0]["demand"]
    # On the cut through the column square to strap AB, the strap has no moment, and the slab has what is left.
    beyond = plan.intersection(shapely.box(0.2, -9, 9, 9))
    pull = 1.5 * (700 - checks(result, "bearing")[1]["values"]["N (kN)"])
    hogging = pull * 5.8 - pressure * beyond.area * (beyond.centroid.x - 0.2)
    torque = pressure * beyond.area * (beyond.centroid.y - 0.3)
    assert hogging > 0
    assert greatest(result, "flexure", "T1, twisting")["demand"] >= hogging + torque / 2


def test_a_cut_that_the_boundary_shortens_has_only_its_own_bars():
    result = design(acute())
    plan = Polygon(members(result, "base")[0]["outline_m"])
    pressure = 1.5 * checks(result, "bearing")[0]["demand"]
    face = 0.3 + 0.175
    beyond = plan.intersection(shapely.box(-9, face, 9, 9))
    moment = pressure * beyond.area * (beyond.centroid.y - face)
    lost = face / math.tan(math.radians(70))  # from the cut, and as much again for the bars that stop short
    demand = greatest(result, "flexure", "+y face of the strap at A")["demand"]
    assert demand == approx(moment * 2.2 / (2.2 - 2 * lost), rel=1e-3)


@pytest.mark.parametrize("site", [acute, obtuse])
def test_a_trimmed_pad_keeps_to_the_site_with_its_bars_in_cover(site):
    data = site()
    data["footings"][0]["thickness"] = 800
    for each in data["straps"]:
        each["depth"] = 1300
    data["soil"]["allowable_bearing"] = 260
    foundation = foundation_of(data)
    assert foundation.passes
    assert_laid_out(design_data(foundation))
    assert_bars_have_cover(foundation)


def test_a_trimmed_pad_has_no_longer_a_lever_against_turning_on_the_ground_than_its_own_plan():
    data = trimmed((6, 0.3), degrees=50, at=(0.7, 0.3))
    data["columns"][0]["loads"]["wind"] = {"hx": 40}
    result = design(data)
    plan = Polygon(members(result, "base")[0]["outline_m"])
    # Friction on an even pressure resists a torque at the mean radius of the plan, about its centroid.
    cells = shapely.points(np.mgrid[0:2.2:0.02, 0:2:0.02].reshape(2, -1).T + 0.01)
    lever = shapely.distance(plan.centroid, cells[shapely.contains(plan, cells)]).mean()
    least = 40 * math.hypot(1, (plan.centroid.y - 0.3) / lever)
    assert least <= checks(result, "sliding")[0]["demand"] < 1.2 * least


def test_a_strap_that_overhangs_its_partners_side_still_has_weight():
    """It is almost parallel to that side, so the two would meet 200 m away."""
    columns = column("A", 0.3, 0, dead=500, b=350, h=400), column("B", 6, 0.001, dead=900, b=350, h=250)
    for side in (-1, 1):
        footings = [pad("A", (1, 0), 2000, 2000), pad("B", (6, side * 1.06), 2400, 2400)]
        result = design(project(*columns, footings=footings, straps=[strap("A", "B")], **WEIGHTLESS))
        assert 5700 <= members(result, "strap")[0]["length_mm"] <= 6400
        reactions = sum(check["values"]["N (kN)"] for check in checks(result, "bearing"))
        assert 1400 < reactions < 1400 + 5 * 0.4 * 6.4


def test_a_bar_that_the_trim_removes_is_not_counted():
    """A shallow trim takes 60 mm from the width at the strap's face, and with it the outermost bar."""
    bars = {"B1": "25@175", "B2": "25@175"}
    columns = column("A", 0.4, 1.5, dead=450, b=300, h=350), column("B", 6, 1.5, dead=700, b=300, h=350)
    footings = [pad("A", (0.85, 1.5), 1700, 3000, shape="trimmed", bars=bars), pad("B", (6, 1.5), 2400, 2400)]
    boundary = [[0, 1.5], [0.53, -8.5], [20, -8.5], [20, 11.5], [0.53, 11.5]]
    data = project(*columns, footings=footings, straps=[strap("A", "B")], boundary=boundary, **WEIGHTLESS)
    result = design(data)
    base = members(result, "base")[0]
    across = [each for each in base["bars"] if each["layer"] == "B2"]
    at_the_section = sum(each["count"] for each in across if each["extent_m"][0][1] < 0.8)
    assert at_the_section < 10  # as many as 1700 mm holds
    (shear, *_) = (each for each in checks(result, "one_way_shear") if "B2" in each["where"])
    widening = 1.7 / (1.7 - 2 * 0.053 * (1.5 - 0.8))  # of the demand, for a cut that is short by the trim, twice
    assert shear["values"]["As (mm2)"] <= 1.01 * widening * at_the_section * math.pi * 25**2 / 4
