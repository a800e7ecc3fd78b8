"""Trimmed pads and diagonal straps keep their outlines through turning, sharing, marks, revisions and outputs."""

import copy
import math

import ifcopenshell
import ifcopenshell.geom
import pytest
from ifcopenshell.util.shape import get_volume
from pytest import approx
from shapely import Polygon

import bimfooting
from bimfooting.elements.system.turning import along_request
from bimfooting.model.revision import PreviousMember
from bimfooting.sizing.request import FootingRequest
from bimfooting.write.design_json import design_data
from bimfooting.write.drawing.figure import Path
from bimfooting.write.drawing.sheets import sheets_of
from support.awkward_plots import named_plot
from support.outputs import assert_outputs_agree, assert_valid_ifc
from support.projects import checks, column, design, designs_of, failing, members, project, save
from support.soundness import assert_laid_out

KINK = "boundary-kink-9m-base"


def base_under(result, id):
    (base,) = [each for each in members(result, "base") if id in each["columns"]]
    return base


def is_same_outline(first, second):
    return Polygon(first).symmetric_difference(Polygon(second)).area < 1e-6 * Polygon(first).area


@pytest.mark.parametrize("way", [1, -1])
def test_turning_its_axes_leaves_a_trimmed_pad_where_it_is(way):
    _, (system,) = designs_of(sawtooth((0.1, 0.3, 500)))
    pad = system.footings[0]
    request = FootingRequest(pad.pedestals, pad.frame.angle + way * math.pi / 2)
    turned = along_request(system, 0, request).footings[0]
    assert pad.corners and turned.size == pad.size[::-1]
    assert is_same_outline(turned.outline, pad.outline)
    assert Polygon(turned.corners).exterior.is_ccw


def sawtooth(*bays):
    """A strap footing every 8 m. Each bay gives how far the boundary bends in, 2 m each side (m), and a load (kN)."""
    columns, edge = [], []
    for number, (before, after, dead) in enumerate(bays):
        y = 8 * number
        columns += [column(f"A{number}", 0, y, dead), column(f"B{number}", 5.5, y, 900)]
        edge += [[-0.25 + before, y - 2], [-0.25, y], [-0.25 + after, y + 2]]
    return project(*columns, boundary=[[12, -2], [12, edge[-1][1]], *reversed(edge)], soil={"depth": 1.5})


def test_trimmed_pads_share_a_mark_only_where_their_outlines_are_the_same():
    result = design(sawtooth((0.2, 0.2, 500), (0.2, 0.2, 440), (0.2, 0.21, 500), (0, 0, 500)))
    assert result["status"] == "pass"
    assert_laid_out(result)
    heavier, lighter, other, whole = (base_under(result, f"A{number}") for number in range(4))
    assert [each["shape"] for each in (heavier, lighter, other, whole)] == ["trimmed", "trimmed", "trimmed", "flat"]
    assert lighter["mark"] == heavier["mark"]
    assert is_same_outline([(x, y - 8) for x, y in lighter["outline_m"]], heavier["outline_m"])
    assert len({heavier["mark"], other["mark"], whole["mark"]}) == 3


def test_an_offices_rectangle_is_not_trimmed():
    office = {"mark": "F21", "length": 3200, "width": 1800, "thickness": 500}
    result = design(named_plot(KINK) | {"types": [office]})
    assert result["status"] == "pass"
    assert_laid_out(result)
    pad = base_under(result, "A")
    assert (pad["mark"] == "F21") == (pad["shape"] == "flat")


def test_a_pad_with_one_skew_side_is_not_issued_as_a_rectangle():
    def issued(*edge):
        return PreviousMember("F1", "", (0, 0), 0, (2000, 1500, 400), "", edge=edge)

    assert issued((0, 0), (2000, 0), (2000, 1500), (0, 1500)).is_rectangular
    assert not issued((0, 0), (2000, 0), (2000, 1500), (300, 1500)).is_rectangular


class Issue:
    """A design that has been issued, and may be revised."""

    def __init__(self, data, folder):
        self.data, self.folder = data, folder
        self.foundation = bimfooting.design_site(bimfooting.load_project(save(data, folder)))
        self.result = design_data(self.foundation)
        bimfooting.write_results(self.foundation, folder / "A", only=["json"])

    def revised(self, factor=1.0, case="live", **more):
        """The result with each column's load of one case scaled, and with other keys in the project."""
        data = copy.deepcopy(self.data) | more
        for each in data["columns"]:
            each["loads"][case]["n"] *= factor
        site = bimfooting.load_project(save(data, self.folder), previous=self.folder / "A")
        return design_data(bimfooting.design_site(site))


@pytest.fixture(scope="module")
def issues(tmp_path_factory):
    names = KINK, "corner-diagonal-strap", "corner-100-degrees"
    return {name: Issue(named_plot(name), tmp_path_factory.mktemp("issued")) for name in names}


def demands(result):
    """Of every check but those of fit, one of which is made only while a strap's bars are being chosen."""
    return [check["demand"] for group in result["groups"] for check in group["checks"] if check["id"] != "fit"]


@pytest.mark.parametrize("name", [KINK, "corner-diagonal-strap", "corner-100-degrees"])
def test_a_revision_with_no_change_has_the_same_members_and_checks(issues, name):
    before, after = issues[name].result, issues[name].revised()
    assert (after["status"], after["revision"]["changes"]) == ("pass", [])
    assert demands(after) == approx(demands(before), rel=1e-3)


@pytest.mark.parametrize("name", [KINK, "corner-diagonal-strap"])
def test_a_revision_with_less_live_load_changes_nothing(issues, name):
    after = issues[name].revised(0.97)
    assert (after["status"], after["revision"]["changes"]) == ("pass", [])


@pytest.mark.parametrize("name", [KINK, "corner-diagonal-strap"])
def test_a_locked_pad_passes_as_it_did_and_fails_unchanged_under_more_load(issues, name):
    issue, locked = issues[name], [{"columns": ["A"], "locked": True}]
    assert issue.revised(footings=locked)["status"] == "pass"
    heavier = issue.revised(1.3, "dead", footings=locked)
    assert "bearing" in failing(heavier)
    assert is_same_outline(base_under(heavier, "A")["outline_m"], base_under(issue.result, "A")["outline_m"])


def test_a_locked_pad_bears_only_on_what_was_built_when_the_site_grows(issues):
    wider = [[-9, -10], [20, -10], [20, 10], [-9, 10]]
    after = issues[KINK].revised(footings=[{"columns": ["A"], "locked": True}], boundary=wider)
    assert checks(after, "bearing")[0]["demand"] == approx(checks(issues[KINK].result, "bearing")[0]["demand"])


def test_a_trimmed_pad_that_must_grow_is_trimmed_again(issues):
    after = issues[KINK].revised(1.15, "dead")
    assert (after["status"], base_under(after, "A")["shape"]) == ("pass", "trimmed")
    assert_laid_out(after)


def test_every_output_has_the_trimmed_outline(issues, tmp_path):
    issue = issues[KINK]
    bimfooting.write_results(issue.foundation, tmp_path)
    assert_valid_ifc(tmp_path)
    assert_outputs_agree(tmp_path)
    pad = base_under(issue.result, "A")
    # The boundary runs in by 0.053 for each metre either side of its kink, which cuts off two triangles.
    length, width = pad["length_mm"] / 1000, pad["width_mm"] / 1000
    area = length * width - 0.053 * (length / 2) ** 2
    assert (pad["shape"], Polygon(pad["outline_m"]).area) == ("trimmed", approx(area, rel=1e-4))

    model = ifcopenshell.open(tmp_path / "footings.ifc")
    solid = ifcopenshell.geom.create_shape(ifcopenshell.geom.settings(), model.by_guid(pad["ifc_guid"]))
    assert get_volume(solid.geometry) == approx(area * pad["thickness_mm"] / 1000, rel=1e-4)

    shapes = [shape for sheet in sheets_of(issue.foundation) for shape, _ in sheet.figure.flattened()]
    outlines = [shape for shape in shapes if isinstance(shape, Path) and len(shape.points) == 5]
    drawn = [each for each in outlines if Polygon(each.points).area == approx(area * 1e6, rel=1e-4)]
    assert len(drawn) >= 2  # on the plan, and in its detail
