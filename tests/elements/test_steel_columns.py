"""The concrete under base plates, against calculations by hand."""

import math
import random
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import least_squares

import bimfooting
from bimfooting.elements.pedestal.verify import checks_at_pedestal
from bimfooting.mechanics.base_plate import plate_response
from bimfooting.model.reinforcement import Cage
from bimfooting.model.steelwork import round_a_rectangle
from bimfooting.write.design_json import design_data
from support.outputs import text_of
from support.projects import checks, column, design, designs_of, failing, foundation_of, members, project, save

INCH = 25.4
BOLTS = {"size": "M24", "spacing": [400, 250], "embedment": 600}
PLATE = {"columns": ["A"], "length": 500, "width": 350}
FOUR = round_a_rectangle((400, 250), (2, 2))
BENT = {"n": 100, "my": 80}  # under IS 456: 150 kN and 120 kNm


def job(dead=600, plate=PLATE, bolts=None, pedestal=(800, 600), depth=1.5, code="is456", angle=0, sizes=None, **more):
    """A steel column of 300 by 200, in concrete of 30 MPa, on a pad that is given so that nothing is searched for."""
    steel = column("A", dead=dead, b=300, h=200, angle=angle) | {"material": "steel"}
    footing = {"columns": ["A"], "length": 3600, "width": 3000, "thickness": 600, **(sizes or {})}
    if pedestal:
        footing["pedestal"] = {"length": pedestal[0], "width": pedestal[1]}
    plates = [plate | ({"bolts": bolts} if bolts else {})] if plate else []
    materials = {"concrete": 30, "steel": 420, "cover": 75 if code == "aci318" else 50}
    soil = {"depth": depth} if depth else {}
    return project(steel, code=code, materials=materials, soil=soil, footings=[footing], plates=plates, **more)


def bearing(result):
    return checks(result, "column_bearing", "plate")[0]


def forces(result):
    return {name: force["value"] for name, force in result["columns"][0]["plate"]["forces"].items()}


def conditions(result):
    return " ".join(result["conditions"])


def pulls(n, about_y=0, about_x=0, bolts=FOUR):
    """In kN, on a plate of 500 by 350 that bears at 18 MPa."""
    loads = np.array([[n * 1e3, about_y * 1e6, about_x * 1e6]])
    return (plate_response((500, 350), bolts, 18, loads).pulls[0] / 1e3).tolist()


def warehouse_column(**more):
    steel = column("A", dead="300 kip", live="250 kip", b="12 in", h="12 in") | {"material": "steel"}
    footing = {"columns": ["A"], "pedestal": {"length": "30 in", "width": "30 in"}}
    materials = {"concrete": "3000 psi", "steel": "60 ksi", "cover": "3 in"}
    soil = {"depth": "4 ft", "unit_weight": "120 pcf"}
    return project(steel, code="aci318", bearing="6 ksf", materials=materials, soil=soil, footings=[footing], **more)


def test_a_14_inch_plate_fails_in_bearing():
    result = design(warehouse_column(plates=[{"columns": ["A"], "length": "14 in", "width": "14 in"}]))
    # 1.2 × 300 + 1.6 × 250 = 760 kip, against 0.65 × 0.85 × 3 × 2 × 14² = 649.7 kip.
    assert bearing(result)["utilisation"] == approx(1.17, abs=0.002)
    assert (result["status"], failing(result)) == ("fail", {"column_bearing"})


def test_with_no_plate_the_least_one_is_a_condition():
    result = design(warehouse_column())
    # A side of 15 in bears 0.65 × 0.85 × 3 × 2 × 15² = 745.9 kip; one of 16 in, on a root of 30/16, bears 795.6.
    assert bearing(result)["utilisation"] == approx(760 / 795.6, rel=1e-3)
    assert "at least 406 × 406 mm under A" in conditions(result)
    assert result["columns"][0]["plate"]["assumed"] == ["plate"]


def test_the_least_plate_is_no_smaller_than_its_column():
    assert "at least 300 × 200 mm under A" in conditions(design(job(dead=100, plate=None)))


def test_the_least_plate_grows_one_way_where_the_other_has_no_room():
    # 900 kN at 0.45 × 30 MPa needs 300 × 222.
    assert "at least 300 × 225 mm under A" in conditions(design(job(plate=None, pedestal=(300, 600))))


# The root of the areas is the lesser of 800/500 and 600/350, which is 1.6.
@pytest.mark.parametrize(
    ("code", "strength"),
    [("aci318", 0.65 * 0.85 * 30 * 1.6), ("ec2", 2 / 3 * 30 / 1.5 * 1.6), ("is456", 0.6 * 30), ("bs8110", 0.6 * 30)],
)
def test_bearing_is_on_the_real_plate(code, strength):
    result = design(job(code=code, angle=30))
    assert bearing(result)["capacity"] == approx(strength * 500 * 350 / 1e3, rel=1e-6)
    assert "under A are stiff enough to bear evenly" in conditions(result)


@pytest.mark.parametrize(("code", "strength"), [("is456", 0.45 * 30 * 1.2), ("bs8110", 0.4 * 30 * 1.2)])
def test_a_tight_pedestal_bears_less(code, strength):
    assert bearing(design(job(code=code, pedestal=(600, 600))))["capacity"] == approx(strength * 175)


@pytest.mark.parametrize(("moment", "area"), [("my", (500 - 100) * 350), ("mx", 500 * (350 - 100))])
def test_a_small_moment_lessens_the_area_and_pulls_no_bolt(moment, area):
    result = design(job(dead={"n": 600, moment: 30}))  # 50 mm off centre
    assert (bearing(result)["demand"], bearing(result)["capacity"]) == approx((900, 18 * area / 1e3))
    assert forces(result)["bolt_tension"] == 0


def test_a_large_moment_pulls_the_far_bolts():
    result = design(job(dead=BENT, bolts=BOLTS))
    # About the bolts, 450 from the far edge: 120 + 150 × 0.2 = 150 kNm = 18 × 350 × Y (450 - Y/2), so Y = 56.45.
    assert forces(result)["bolt_tension"] == approx((18 * 350 * 56.451 / 1e3 - 150) / 2, rel=1e-4)
    assert forces(result)["bearing_stress"] == approx(18)
    assert forces(result)["moment_along_length"] == approx(120)
    # The least stress is with Y = 450.
    assert bearing(result)["utilisation"] == approx(2 * 150e6 / (350 * 450**2) / 18, rel=1e-3)
    assert result["status"] == "pass"


def test_a_moment_that_no_pull_can_carry_fails():
    result = design(job(dead={"n": 100, "my": 450}, bolts=BOLTS))
    assert bearing(result)["utilisation"] == approx(2 * (675e6 + 30e6) / (350 * 450**2) / 18, rel=1e-3)
    assert "column_bearing" in failing(result)


def test_bolts_share_uplift_until_one_goes_slack():
    assert pulls(-100) == approx([25] * 4)
    assert pulls(-100, 10) == approx([37.5, 37.5, 12.5, 12.5])  # 25 ± 10/0.4/2
    # 60 - 100 × 0.2 = 40 kNm = 6300 Y (450 - Y/2), so Y = 14.338, and the row has 100 + 90.33.
    assert pulls(-100, 60) == approx([95.16, 95.16, 0, 0], abs=0.01)


def test_two_bolts_on_the_centre_line_have_half_the_plate_for_a_lever():
    # 20 kNm = 6300 Y (250 - Y/2), so Y = 13.038.
    assert pulls(0, 20, bolts=((0, -75), (0, 75))) == approx([41.07, 41.07], abs=0.01)


def by_strain(n, about_y, about_x):
    """The greatest pull, kN, if bolts stretch in proportion to their distance from the edge of a block of 18 MPa."""
    steps = (np.arange(60) + 0.5) / 30 - 1
    cells = np.array([(1, x, y) for x in steps for y in steps])
    bolts = np.array([(1, x / 250, y / 175) for x, y in FOUR])

    def out_of_balance(plane):
        bearing = np.clip(-cells @ plane, 0, 1) * 18 * 175 / len(cells)
        return np.maximum(bolts @ plane, 0) @ bolts - bearing @ cells + (n, about_y / 0.25, about_x / 0.175)

    plane = least_squares(out_of_balance, [50, -50, -50]).x
    assert out_of_balance(plane) == approx([0, 0, 0], abs=0.01)
    return (bolts @ plane).max()


@pytest.mark.parametrize("loads", [(0, 45, 30), (-80, 60, 15), (200, 110, 55), (100, 30, 60)])
def test_the_corner_bolt_under_both_moments_is_near_what_strains_give(loads):
    corner, *others = pulls(*loads)
    assert corner > max(others) and others[-1] == 0
    assert 0.97 < corner / by_strain(*loads) < 1.25


def test_any_pulls_leave_a_block_that_the_concrete_can_bear():
    dice = random.Random(15)
    for _ in range(200):
        bolts = round_a_rectangle((400, 250), (dice.randint(2, 4), dice.randint(2, 3)))
        n, about_y, about_x = dice.uniform(-300, 600), dice.uniform(-90, 90), dice.uniform(-50, 50)
        tensions = np.array(pulls(n, about_y, about_x, bolts))
        force = n + tensions.sum()
        left = np.array([about_y, about_x]) * 1e3 + tensions @ np.array(bolts)
        assert tensions.min() >= 0
        if force < 1e-6:
            assert left == approx([0, 0], abs=0.01)
        else:
            length, width = np.array([500, 350]) - 2 * np.abs(left) / force
            assert length > 0 and force * 1e3 <= 18.001 * length * width


def with_cage(data, cage):
    """The checks of a job's pedestal, with these bars in it."""
    _, (system,) = designs_of(data)
    footing = system.footings[0]
    return checks_at_pedestal(system, footing, replace(footing.pedestals[0], cage=cage))


# Bars of 16 stand at (330, 0), (0, 230), and in the 24 mm bend of the links at (325.3, 225.3): 180.3, 225.9 and 160.5
# from the bolt at (200, 125). The first two are shared with the next bolt. Each is bonded over the embedment less that
# offset and the cover of 50.
@pytest.mark.parametrize(("embedment", "bonded"), [(300, 0), (400, 189 + 169 / 2), (600, 389 + 369 / 2 + 324 / 2)])
def test_bars_near_a_bolt_take_its_pull_as_far_as_they_lap_with_it(embedment, bonded):
    data = job(dead=BENT, bolts=BOLTS | {"embedment": embedment})
    (lap,) = [check for check in with_cage(data, Cage(16, (3, 3), 50, 12, 150)) if check.id == "bolt_lap"]
    assert lap.demand == approx(102.82e3, rel=1e-3)
    assert lap.capacity == approx(math.pi * 16 * 1.5 * 1.6 * bonded, rel=0.005)


@pytest.mark.parametrize("code", ["aci318", "ec2", "is456", "bs8110"])
def test_the_embedment_that_is_a_condition_is_the_least_that_passes(code):
    bolts = {"size": 24, "spacing": [400, 250]}
    _, (system,) = designs_of(job(dead=BENT, bolts=bolts, code=code))
    result = design(job(dead=BENT, bolts=bolts, code=code))
    least = result["columns"][0]["plate"]["bolts"]["embedment_mm"]
    assert f"embedded at least {least:.0f} mm under A" in conditions(result)
    for embedment, passes in ((least, True), (least - 25, False)):
        data = job(dead=BENT, bolts=bolts | {"embedment": embedment}, code=code)
        assert all(check.passes for check in with_cage(data, system.footings[0].pedestals[0].cage)) == passes


def test_bolts_that_are_not_given_are_a_condition_only_if_they_are_pulled():
    assert "rectangle of 400 × 250 mm under A" in conditions(design(job(dead=BENT)))
    assert design(job())["columns"][0]["plate"]["bolts"] is None


@pytest.mark.parametrize(
    ("change", "id", "where"),
    [
        ({"pedestal": (480, 600)}, "fit", "plate at A"),
        ({"pedestal": (520, 600)}, "cover", "bolts at A"),  # 60 - 12 of cover
        ({"pedestal": (540, 600)}, "fit", "in the cage"),  # 70 from the face, against 50 + 12 + 12
        ({"bolts": BOLTS | {"embedment": 1450}}, "fit", "embedment"),
        ({"dead": BENT, "bolts": BOLTS | {"embedment": 150}}, "bolt_lap", "bolts at A"),
    ],
)
def test_what_a_given_pedestal_cannot_hold_fails(change, id, where):
    result = design(job(**{"bolts": BOLTS, **change}))
    assert checks(result, id, where)[0]["utilisation"] > 1
    assert result["status"] == "fail"


@pytest.mark.parametrize("angle", [0, 90, 25])
def test_a_chosen_pedestal_holds_the_plate_and_the_bolts(angle):
    result = design(job(bolts=BOLTS, pedestal=None, angle=angle))
    (pedestal,) = members(result, "pedestal")
    # Bolts want 50 + 60 to each face, so 620 by 470; both sides grow from the plate's in steps of 100.
    assert (result["status"], pedestal["length_mm"], pedestal["width_mm"]) == ("pass", 700, 550)


def test_pulled_bolts_right_on_a_footing_are_said_not_to_be_checked():
    result = design(job(dead=BENT, bolts=BOLTS | {"embedment": 400}, pedestal=None, depth=None))
    assert not members(result, "pedestal")
    assert any("At A: the anchorage of bolts in tension" in line for line in result["not_checked"])
    assert any("cannot break out of the footing" in line for line in result["conditions"])


def test_a_footing_is_made_thick_enough_for_its_bolts():
    data = job(dead=300, bolts=BOLTS, pedestal=None, depth=None) | {"footings": []}
    result = design(data)
    assert (result["status"], members(result, "base")[0]["thickness_mm"]) == ("pass", 700)  # 600 + 50 + two bars


def test_bending_is_halfway_between_the_column_and_the_edge_of_its_plate():
    result = design(job(pedestal=None, depth=None))
    along, across = (max(each["demand"] for each in checks(result, "flexure", layer)) for layer in ("B1", "B2"))
    assert along == approx(900 / 3.6 * (1.8 - 0.4 / 2) ** 2 / 2, rel=1e-3)
    assert across == approx(900 / 3.0 * (1.5 - 0.275 / 2) ** 2 / 2, rel=1e-3)


@pytest.mark.parametrize(("code", "diameter", "cover", "zone"), [("aci318", 12.7, 75, 5 * INCH), ("ec2", 12, 50, 150)])
def test_two_links_go_round_the_bolts_at_the_top(code, diameter, cover, zone):
    (pedestal,) = [member for member in foundation_of(job(code=code)).members if member.role == "pedestal"]
    (links,) = [bars for bars in pedestal.bars if bars.layer == "link" and bars.shape.diameter == diameter]
    depths = sorted(pedestal.thickness - place.origin[2] for place in links.placements)
    assert len(depths) == 2
    assert depths[0] - diameter / 2 == approx(cover) and depths[1] + diameter / 2 <= zone
    assert max(x for line in links.centrelines() for x, _, _ in line) + diameter / 2 <= 400 - cover + 1e-6


def test_a_cover_that_leaves_no_room_for_the_top_links_fails():
    data = job(code="aci318")
    data["materials"]["cover"] = 110
    check = checks(design(data), "spacing", "top links")[0]
    assert (check["demand"], check["capacity"]) == approx((110 + 2 * 12.7, 127))


def test_the_plates_shear_includes_what_a_slab_takes():
    restraints = [{"columns": ["A"], "by": "the slab"}]
    result = design(job(dead={"n": 600, "hx": 30, "hy": 40}, restraints=restraints))
    assert (forces(result)["shear"], forces(result)["compression"], forces(result)["uplift"]) == approx((75, 900, 0))


def test_like_columns_on_unlike_plates_are_each_checked_on_their_own():
    columns = [column(name, x, b=300, h=200) | {"material": "steel"} for name, x in (("A", 0), ("B", 8), ("C", 16))]
    plates = [PLATE | {"columns": ["A", "C"]}, PLATE | {"columns": ["B"], "bolts": BOLTS | {"spacing": 150}}]
    result = design(project(*columns, soil={"depth": 1.5}, plates=plates))
    first, second, third = (member["fingerprint"] for member in members(result, "pedestal"))
    assert first == third != second
    assert len({member["mark"] for member in members(result, "base")}) == 1


@pytest.mark.parametrize("given", [{"plate": None}, {}, {"bolts": {"size": 24, "spacing": 250}}, {"bolts": BOLTS}])
def test_a_revision_says_when_a_plate_changed_and_only_then(given, tmp_path):
    def changes(data):
        site = bimfooting.load_project(save(data, tmp_path), previous=tmp_path / "A")
        return " ".join(change["why"] for change in design_data(bimfooting.design_site(site))["revision"]["changes"])

    bimfooting.write_results(foundation_of(job(dead=BENT, **given)), tmp_path / "A", only=["json"])
    assert changes(job(dead=BENT, **given)) == ""
    assert "the base plate or the bolts of A changed" in changes(job(dead=BENT, plate=PLATE | {"length": 550}))


def test_the_drawings_and_the_report_give_the_plate(tmp_path):
    bimfooting.write_results(foundation_of(job(dead=BENT, bolts=BOLTS)), tmp_path)
    drawings, report = text_of(tmp_path / "drawings.pdf"), text_of(tmp_path / "report.pdf")
    assert "Base plate 500 × 350 mm" in drawings
    assert "4 bolts of 24 mm over 400 × 250 mm, embedded 600 mm" in drawings
    assert "bolt tension 102.8 kN" in report
