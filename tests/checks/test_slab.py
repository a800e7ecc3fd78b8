"""The concrete of pads and combined footings, against calculations written out here."""

from dataclasses import replace

import pytest
from pytest import approx

from bimfooting.analysis.rigid_footing import load_slab
from bimfooting.checks.bar_limits import band_needs
from bimfooting.model.support import Wall
from support.projects import checks, column, design, designs_of, failing, foundation_of, greatest, members, project
from support.soundness import assert_bars_have_cover

BARS = {"B1": "12x20", "B2": "18x12"}


def pad(size=(3000, 2000, 600), bars=BARS, more=None, **loads):
    footing = dict(zip(("length", "width", "thickness"), size, strict=True), columns=["A"], centre=[0, 0], bars=bars)
    return design(project(column("A", **({"dead": 900} | loads)), bearing=400, footings=[footing], **(more or {})))


def test_an_oblong_pad_under_an_oblong_column():
    result, q = pad(), 1.5 * 900 / 6
    along, across = greatest(result, "flexure", "B1"), greatest(result, "flexure", "B2")
    assert (along["demand"], across["demand"]) == approx((q * 2 * 1.35**2 / 2, q * 3 * 0.775**2 / 2))
    steel = 12 * 314.159
    axis = 0.87 * 500 * steel / (0.36 * 25 * 2000)
    assert along["capacity"] == approx(0.87 * 500 * steel * (540 - 0.42 * axis) / 1e6, rel=1e-5)
    assert across["values"]["d (mm)"] == 600 - 50 - 20 - 6
    assert greatest(result, "one_way_shear", "B1")["demand"] == approx(q * 2 * (1.35 - 0.54))
    assert greatest(result, "one_way_shear", "B2")["demand"] == approx(q * 3 * (0.775 - 0.524))
    d = 0.532
    force = 1350 - q * (0.3 + d) * (0.45 + d)
    assert greatest(result, "punching")["demand"] == approx(force / (2 * (0.75 + 2 * d) * d) / 1e3, rel=1e-5)


def test_a_moment_presses_the_side_that_it_should():
    result = pad(dead={"n": 900, "my": 120})
    edge, face = (1.5 * (150 + 120 * x / (2 * 3**3 / 12)) for x in (1.5, 0.15))
    assert greatest(result, "flexure", "+x face")["demand"] == approx(2 * 1.35**2 * (face / 6 + edge / 3))
    assert greatest(result, "punching")["demand"] > 1.1 * greatest(pad(), "punching")["demand"]


def test_a_round_column_counts_as_its_inscribed_square():
    overhang = 1.5 - 0.5 / 2**0.5 / 2
    assert greatest(pad(b=500, h=None), "flexure", "B1")["demand"] == approx(225 * 2 * overhang**2 / 2)


@pytest.mark.parametrize(
    ("changes", "fault"),
    [
        ({"bars": {"B1": "8x12", "B2": "18x12"}}, "flexure"),
        ({"size": (3000, 2000, 400)}, "one_way_shear"),
        ({"size": (3000, 2000, 350)}, "punching"),
        ({"bars": {"B1": "12x20", "B2": "12x12"}}, "min_steel"),
        ({"bars": {"B1": "20x32", "B2": "18x12"}}, "max_steel"),
        ({"bars": {"B1": "6x32", "B2": "18x12"}}, "spacing"),
        ({"bars": {"B1": "60x10", "B2": "18x12"}}, "spacing"),
        ({"bars": {"B1": "12x20", "B2": "14x14"}}, "banding"),
        ({"size": (1500, 1500, 300), "bars": {"B1": "6x25", "B2": "6x25"}}, "anchorage"),
        ({"dead": 1800, "b": 200, "h": 200}, "column_bearing"),
        ({"dead": {"n": 900, "my": 330}, "b": 250, "h": 250}, "starters"),
        ({"more": {"materials": {"cover": 40}}}, "cover"),
    ],
)
def test_each_check_can_fail(changes, fault):
    result = pad(**changes)
    assert fault in failing(result)
    assert result["status"] == "fail"


def test_fixed_sizes_and_bars_are_kept():
    base = members(pad(bars={"B1": "8x12", "B2": "12@150"}), "base")[0]
    assert (base["length_mm"], base["width_mm"], base["thickness_mm"]) == (3000, 2000, 600)
    assert [(bars["count"], bars["diameter_mm"]) for bars in base["bars"][:2]] == [(8, 12), (20, 12)]


def test_short_bars_are_bent_up():
    bars = members(design(project(column("A", dead=500, b=400, h=400), bearing=450)), "base")[0]["bars"][0]
    assert bars["shape"] == "U"


def test_a_footing_over_a_metre_thick_has_bars_on_top():
    top = checks(pad((3000, 2000, 1100), bars={}), "min_steel", "T1")[0]
    assert top["demand"] == approx(360 * 2)
    assert top["capacity"] >= top["demand"]


def test_a_column_in_tension_is_checked_for_shear_at_its_face():
    result = pad(bars={}, dead=100, wind={"n": -130}, more={"soil": {"depth": 2.0}})
    pull = 1.5 * 130 - 0.9 * (100 + 0.135 * 1.4 * 7)
    assert greatest(result, "one_way_shear", "T1, 0 mm from")["demand"] == approx(pull / 3 * 1.35)


def combined(live):
    columns = column("A", 0, dead=500, live=live), column("B", 4, dead=500, live=live)
    footing = {"columns": ["A", "B"], "length": 6000, "width": 2200, "thickness": 700}
    return design(project(*columns, bearing=250, design={"self_weight": 0.0}, footings=[footing]))


def test_live_load_on_one_column_governs_the_pressure_of_a_combined_footing():
    """Mistake 10."""
    bearing = greatest(combined(400), "bearing")
    assert bearing["demand"] == approx(1400 / (6 * 2.2) + 400 * 2 / (2.2 * 6**2 / 6))
    assert "without live on" in bearing["combination"]


def test_each_column_of_a_combined_footing_has_a_band_that_carries_it_across():
    band = greatest(combined(0), "flexure", "transverse band under A")
    assert band["demand"] == approx(750 / 2.2 * (1.1 - 0.225) ** 2 / 2)
    assert band["values"]["b (mm)"] == approx(300 + 1.5 * band["values"]["d (mm)"])


def test_close_columns_punch_together():
    result = design(project(column("A", 0, dead=900), column("B", 0.75, dead=900)))
    together = greatest(result, "punching", "A and B")
    d, base = together["values"]["d (mm)"], members(result, "base")[0]
    assert together["values"]["u (mm)"] == approx(2 * (1050 + 450) + 4 * d)
    inside = (1050 + d) * (450 + d) / (base["length_mm"] * base["width_mm"])
    assert together["values"]["V (kN)"] == approx(2700 * (1 - inside))


def test_a_long_row_has_lapped_bars_within_the_stock_length():
    row = [column(f"C{i}", 2.0 * i, dead=700, live=200) for i in range(7)]
    foundation = foundation_of(project(*row, bearing=160))
    assert foundation.passes
    (base,) = foundation.members
    assert base.size[0] > 12_500
    assert max(bars.shape.cut_length for bars in base.bars) <= 12_000
    assert_bars_have_cover(foundation)


@pytest.mark.parametrize("load", [150, 700, 2600])
def test_a_free_pad_is_no_larger_than_it_need_be(load):
    result = design(project(column("A", dead=load, b=500, h=500), design={"self_weight": 0.1, "size_step": 50}))
    base = members(result, "base")[0]
    assert result["status"] == "pass"
    assert base["length_mm"] * base["width_mm"] <= ((1.1 * load / 200) ** 0.5 * 1000 + 50) ** 2


def test_columns_that_tilt_a_combined_footing_opposite_ways_twist_it():
    columns = (
        column("A", 0, dead={"n": 900, "mx": 300}, b=500, h=600),
        column("B", 4, dead={"n": 900, "mx": -300}, b=500, h=600),
    )
    result = design(
        project(*columns, footings=[{"columns": ["A", "B"], "length": 6000, "width": 1950, "thickness": 600}])
    )
    assert greatest(result, "torsion", "between the columns")["demand"] == approx(2 * 450e6 / (600**2 * (1950 - 200)))
    assert "torsion" in failing(result)
    assert greatest(result, "flexure", "T2, twisting")["demand"] >= 450 / (2 * 1.95) * 6 - 1e-6


def test_a_thin_footing_that_passes_only_on_heavy_bars_gives_way_to_a_cheaper_thick_one():
    loads = {"dead": {"n": 900, "mx": 40, "my": 60}, "live": {"n": 500, "mx": 25, "my": 40}}
    loads["wind"] = {"n": 60, "hx": 40, "hy": 15, "my": 120, "mx": -50}
    more = {"code": "bs8110", "materials": {"concrete": 35}, "soil": {"depth": 1.2}}
    data = project(column("A", b=600, h=300, **loads), bearing=250, **more)
    thick = design(data | {"footings": [{"columns": ["A"], "thickness": 650}]})
    assert design(data)["totals"]["cost"] <= thick["totals"]["cost"]


def test_a_wall_needs_no_band_where_a_column_of_its_size_does():
    footing = {"columns": ["A"], "length": 3000, "width": 2000, "thickness": 600, "bars": BARS}
    _, (system,) = designs_of(project(column("A", dead=900), footings=[footing]))
    slab = load_slab(system, 0)
    assert [need.id for need in band_needs(slab, slab.footing.mesh, "B2", 2000.0)] == ["banding"]

    (pedestal,) = slab.footing.pedestals
    wall = Wall("W", "W", pedestal.frame, z=0.0, b=300.0, h=450.0)
    under_wall = replace(slab.footing, pedestals=(replace(pedestal, columns=(wall,)),))
    assert band_needs(replace(slab, footing=under_wall), under_wall.mesh, "B2", 2000.0) == []
