"""Members of one mark that differ in length, height, starters or offsets: no output may take one for another."""

import re
from collections import Counter

import ezdxf
import ifcopenshell
import pytest
from ifcopenshell.util.element import get_type
from python_calamine import CalamineWorkbook

from bimfooting import write_results
from bimfooting.write.drawing.details import details
from bimfooting.write.drawing.figure import Dimension, Text
from bimfooting_cli.terminal import show_design
from support.drawings import assert_lettering_is_clear, schedules_on
from support.marks import varied_site
from support.outputs import (
    all_members,
    assert_meshed_in_place,
    assert_outputs_agree,
    assert_valid_ifc,
    opencascade_boxes,
    text_of,
)
from support.projects import column, foundation_of, project, wall


@pytest.fixture(scope="module")
def foundation():
    return foundation_of(varied_site())


@pytest.fixture(scope="module")
def written(foundation, tmp_path_factory):
    folder = tmp_path_factory.mktemp("varied")
    write_results(foundation, folder)
    return folder


def type_at(foundation, role, name):
    """The members that share a mark with one."""
    own = next(m for m in foundation.members if m.role == role and name in [each.name for each in m.supports])
    return foundation.types[own.mark]


def shapes_of(foundation, members):
    return [shape for layouts in details(foundation, members, (640, 550)) for shape, _ in layouts[0].flattened()]


def schedule_of(foundation, members):
    """The cells of a mark's schedule on the drawings, by the place of each member and then by heading."""
    schedules = schedules_on(foundation)
    rows = [row for rows in schedules.values() for row in rows if row.get("MARK", "").split(" ")[0] == members[0].mark]
    at_support = {row["COLUMN"]: row for row in schedules.get("COLUMN SCHEDULE", [])}
    at_support |= {row["WALL"]: row for row in schedules.get("WALL SCHEDULE", [])}
    return {name: at_support.get(name, {}) | row for row in rows for name in row["AT"].split(", ")}


@pytest.mark.parametrize(("role", "name", "count"), [("strap", "A", 3), ("pedestal", "G", 2), ("base", "K", 4)])
def test_the_members_do_differ(foundation, role, name, count):
    members = type_at(foundation, role, name)
    assert len(members) == count
    assert len({tuple(bars.mark for bars in member.bars) for member in members}) > 1


def test_the_files_have_each_members_own_bars_and_concrete(written):
    assert_outputs_agree(written)
    assert_meshed_in_place(written, opencascade_boxes(written))
    assert_valid_ifc(written)


def test_an_ifc_type_has_a_body_only_if_all_its_members_have_it(written):
    model = ifcopenshell.open(written / "footings.ifc")
    kinds = {(m["role"], m["columns"][0]): get_type(model.by_guid(m["ifc_guid"])) for m in all_members(written)}
    assert len(model.by_type("IfcFootingType")) == len({member["mark"] for member in all_members(written)})
    assert kinds["strap", "A"].RepresentationMaps is None
    assert kinds["pedestal", "G"].RepresentationMaps is None
    assert kinds["pedestal", "G"].Name.endswith("350 × 500, 900 to 1300 high")
    assert len(kinds["base", "K"].RepresentationMaps) == 1


def test_a_detail_calls_up_only_bars_that_every_member_has(foundation):
    for members in foundation.types.values():
        shapes = shapes_of(foundation, members)
        circled = {shape.text for shape in shapes if isinstance(shape, Text) and shape.layer == "BAR_MARKS"}
        schedule = schedule_of(foundation, members)
        for member in members:
            own = {bars.mark for bars in member.bars}
            names = {support.name for support in member.supports}
            rows = [row for place, row in schedule.items() if set(place.split("+")) == names]
            listed = set(re.findall(r"\(bar (\d+)\)", str(rows)))
            at_columns = {bars.mark for other in foundation.group_of[member].members for bars in other.bars}
            assert circled <= own <= circled | listed
            assert listed <= (at_columns if member.role == "base" else own)


def test_straps_are_scheduled_from_the_edge_column_whichever_way_they_lie(foundation):
    straps = type_at(foundation, "strap", "A")
    schedule = schedule_of(foundation, straps)
    assert schedule.keys() == {"A+B", "C+D", "F+E"}
    spans = {}
    for place, row in schedule.items():
        first, second = map(int, row["a"].split(", "))
        spans[place] = second - first
        assert first < 500 < second < int(row["L"])
    assert spans == {"A+B": 5000, "C+D": 6500, "F+E": 5000}
    for strap in straps:
        row = next(row for place, row in schedule.items() if strap.supports[0].name in place)
        links = sum(bars.count for bars in strap.bars if bars.layer == "link")
        assert sum(map(int, re.findall(r"(\d+)-Ø10", row["LINKS"]))) == links
    labels = {shape.label.text for shape in shapes_of(foundation, straps) if isinstance(shape, Dimension)}
    assert "L" in labels
    assert not labels & {"5000", "6500", *(row["L"] for row in schedule.values())}


def test_pedestals_are_scheduled_with_their_heights(foundation):
    pedestals = type_at(foundation, "pedestal", "G")
    assert {name: row["H"] for name, row in schedule_of(foundation, pedestals).items()} == {"G": "900", "H": "1300"}
    labels = {shape.label.text for shape in shapes_of(foundation, pedestals) if isinstance(shape, Dimension)}
    assert "H" in labels
    assert not labels & {"900", "1300"}


def test_a_column_is_found_from_its_footings_schedule_and_its_own(foundation):
    """M and N stand 100 mm from the middle of a pad 2400 long, on opposite sides."""
    schedule = schedule_of(foundation, type_at(foundation, "base", "K"))
    assert {name: row["a"] for name, row in schedule.items()} == {"K": "-", "L": "-", "M": "1100", "N": "1100"}
    assert (schedule["K"]["STARTERS"][:5], schedule["L"]["STARTERS"][:5]) == ("4-Ø20", "8-Ø16")
    assert [schedule["M"][key] for key in ("X (m)", "Y (m)", "ANGLE")] == ["60.000", "0.000", "0°"]
    assert [schedule["N"][key] for key in ("X (m)", "Y (m)", "ANGLE")] == ["70.000", "0.000", "180°"]


def test_a_lettered_dimension_stays_a_letter_in_the_dxf(written):
    dimensions = ezdxf.readfile(written / "drawings.dxf").modelspace().query("DIMENSION")
    assert {"L", "H", "a"} <= {dimension.dxf.text for dimension in dimensions}


def test_the_lettering_is_clear(foundation):
    assert_lettering_is_clear(foundation)


def test_summaries_give_a_range_and_the_report_each_members_size(foundation, written, capsys, monkeypatch):
    lengths = sorted(round(strap.size[0]) for strap in type_at(foundation, "strap", "A"))
    size = f"400 × 900, {lengths[0]} to {lengths[-1]} long"
    monkeypatch.setenv("COLUMNS", "200")
    show_design(foundation, quiet=False)
    assert size in capsys.readouterr().out
    quantities = CalamineWorkbook.from_path(str(written / "schedule.xlsx")).get_sheet_by_name("Quantities")
    assert size in [row[1] for row in quantities.to_python()]
    report = text_of(written / "report.pdf")
    assert size in report
    assert f"{lengths[-1]} × 400 × 900 at C+D" in report
    assert "350 × 500 × 900 at G; 350 × 500 × 1300 at H" in report


def test_a_script_reads_each_members_own_bars(foundation):
    starters = {
        name: Counter(
            {bars.size: bars.count for bars in foundation.footing_under(name).bars if bars.layer == "starter"}
        )
        for name in "KL"
    }
    assert starters == {"K": {"20": 4}, "L": {"16": 8}}
    assert {pedestal.thickness_mm for pedestal in foundation.pedestals if pedestal.length_mm == 350} == {900, 1300}


def test_only_the_failing_member_of_a_mark_is_red_in_the_ifc(tmp_path):
    fixed = {"columns": ["A", "B"], "each": True, "length": 2000, "width": 1800, "thickness": 500}
    fixed["bars"] = {"B1": "12@100", "B2": "12@100"}
    foundation = foundation_of(project(column("A", dead=400), column("B", 8, dead=700), footings=[fixed]))
    assert [member.passes for member in foundation.types["F1"]] == [True, False]
    write_results(foundation, tmp_path, only=["ifc"])
    model = ifcopenshell.open(tmp_path / "footings.ifc")
    solids = {each.Name: each.Representation.Representations[0].Items[0] for each in model.by_type("IfcFooting")}
    looks = {name: solid.StyledByItem[0].Styles[0].Name for name, solid in solids.items()}
    assert looks == {"F1": "Concrete", "F1 FAILS": "Failing concrete"}


def test_strips_of_one_mark_give_each_walls_thickness():
    walls = [wall("W1", thickness=230), wall("W2", (0, 6), (8, 6), thickness=300)]
    fixed = {"walls": ["W1", "W2"], "width": 900, "thickness": 300, "bars": {"B1": "12@150", "B2": "12@200"}}
    foundation = foundation_of(project(walls=walls, footings=[fixed]))
    (strips,) = foundation.types.values()
    assert {name: row["t"] for name, row in schedule_of(foundation, strips).items()} == {"W1": "230", "W2": "300"}


def test_pedestals_of_one_mark_give_each_columns_bolts():
    columns = [column(name, x, b=300, h=200) | {"material": "steel"} for name, x in (("A", 0), ("B", 8))]
    plate = {"length": 500, "width": 350}
    plates = [
        plate | {"columns": [name], "bolts": {"number": 4, "size": 24, "spacing": apart, "embedment": 600}}
        for name, apart in (("A", 200), ("B", 150))
    ]
    foundation = foundation_of(project(*columns, soil={"depth": 1.5}, plates=plates))
    schedule = schedule_of(foundation, foundation.types["P1"])
    assert "over 200 × 200" in schedule["A"]["BASE PLATE"]
    assert "over 150 × 150" in schedule["B"]["BASE PLATE"]
    words = [shape.text for shape in shapes_of(foundation, foundation.types["P1"]) if isinstance(shape, Text)]
    assert not any("over 200 × 200" in text for text in words)  # in no note that would be read of both
