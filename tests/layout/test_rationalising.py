import random

import pytest

from bimfooting.elements.system.verify import verify
from bimfooting.sizing.member_types import FootingType
from support.feedback import fixed_from
from support.projects import column, design, designs_of, kinds, members, project
from support.soundness import assert_laid_out


def building(code="is456", **options):
    rng = random.Random(7)
    columns = [
        column(f"C{i}", 7 * (i % 6), 7 * (i // 6), rng.randrange(500, 1000), rng.randrange(150, 300), 350, 450)
        for i in range(24)
    ]
    return project(*columns, code=code, design=options, materials={"concrete": 30})


def types(result):
    return {base["mark"] for base in members(result, "base")}


@pytest.mark.parametrize(("code", "share"), [("is456", None), ("ec2", 0.02), ("bs8110", 0.10)])
def test_there_are_fewer_types_for_no_more_than_the_stated_cost(code, share):
    data = building(code, **({"rationalise": share} if share else {}))
    cheapest, result = design(building(code, rationalise=0)), design(data)
    extra = result["totals"]["cost"] - cheapest["totals"]["cost"]
    assert cheapest["totals"]["rationalising_cost"] == 0
    assert 0 < extra <= (share or 0.12) * cheapest["totals"]["cost"]
    assert result["totals"]["rationalising_cost"] == pytest.approx(extra, rel=0.1)
    assert len(types(result)) <= 0.7 * len(types(cheapest))
    assert design(fixed_from(data, result))["status"] == result["status"] == "pass"
    assert_laid_out(result)


def test_each_column_is_checked_on_the_type_that_it_gets():
    result = design(building(self_weight=0.0))
    loads = {each["id"]: sum(case["n"] for case in each["loads"].values()) for each in result["columns"]}
    assert len(types(result)) < len(loads) / 2
    for group in result["groups"]:
        (base,), (name,) = group["members"], group["columns"]
        bearing = next(check for check in group["checks"] if check["id"] == "bearing")
        assert bearing["demand"] == pytest.approx(loads[name] / (base["length_mm"] * base["width_mm"] / 1e6))


def test_like_columns_get_the_pad_that_one_would_get_alone():
    def at(name, x, y):
        return column(name, x, y, 720, 210, 300, 500, angle=30, wind={"my": 45, "hx": 12})

    alone, several = (
        design(project(*columns, soil={"depth": 1.5}))
        for columns in ([at("A", 0, 0)], [at("A", 40, 3), at("B", 0, 0), at("C", -90, 8)])
    )
    assert len(types(several)) == 1
    assert several["totals"]["cost"] == pytest.approx(3 * alone["totals"]["cost"], abs=0.05)


@pytest.mark.parametrize(("steel", "formwork", "kind"), [(1.2, 10, "strap"), (4, 150, "combined")])
def test_the_rates_choose_the_cheaper_of_a_strap_and_a_combined_footing(steel, formwork, kind):
    edge = [[-0.2, -20], [20, -20], [20, 20], [-0.2, 20]]
    rates = {"concrete": 120, "steel": steel, "formwork": formwork, "excavation": 0}
    data = project(column("A", dead=800), column("B", 4.2, dead=900), boundary=edge, rates=rates, soil={"depth": 1.5})
    costs = {
        given: design(data | {"footings": [{"columns": ["A", "B"], "kind": given}]})["totals"]["cost"]
        for given in ("strap", "combined")
    }
    assert kinds(design(data)) == [(kind, "AB")]
    assert min(costs, key=costs.get) == kind


def starters_of(result, name):
    group = next(group for group in result["groups"] if group["columns"] == [name])
    return next(bars for member in group["members"] for bars in member["bars"] if bars["layer"] == "starter")


def test_a_shared_type_keeps_the_starters_that_a_column_of_the_footings_concrete_needs():
    plain = column("A", dead=1500, b=600, h=300)
    bent = column("B", 20, dead=956, live=211, b=600, h=300, wind={"mx": 80})
    result = design(project(plain, bent, bearing=220, design={"rationalise": 0.5}))
    assert any("which it shares" in base["sized_by"] for base in members(result, "base"))
    bars = starters_of(result, "B")
    given = {"columns": ["B"], "thickness": 900, "bars": {"starters": f"{bars['count']}x{bars['size']}"}}
    known = design(project(bent, bearing=220, footings=[given], materials={"column_concrete": 25}))
    assert known["status"] == "pass"


def failures_with_the_type_of(giver, taker, **more):
    _, (given, own) = designs_of(project(giver, taker, design={"rationalise": 0}, **more))
    verdict = verify(FootingType.of(given.footings[0]).given_to(own, 0))
    return {(check.id, check.where.words): check for check in verdict.footings[0].pedestals[0] if not check.passes}


def test_a_types_short_lap_fails_under_a_column_in_tension():
    pulled = column("B", 20, dead=150, live=500, wind={"n": 110})
    failures = failures_with_the_type_of(column("A", dead=800), pulled, soil={"depth": 1.5})
    lap = failures["anchorage", "lap of the bars under B"]
    assert lap.demand in [
        pytest.approx(2 * 0.87 * 500 * size / (4 * 1.4 * 1.6)) for size in (12, 16, 20)
    ]  # 26.2.5.1(c)


def test_a_types_starters_lack_cover_in_a_buried_stub():
    soil, materials = {"depth": 1.4, "ground_level": 0}, {"cover": 60}
    failures = failures_with_the_type_of(column("A", z=-1.1), column("B", 20, dead=400), soil=soil, materials=materials)
    assert failures["cover", "bars under B"][2:4] == (60, 40)
