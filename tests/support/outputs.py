"""Reads the written files back with other people's engines, and holds them against design.json."""

import csv
import json
import os
import re
import subprocess
from collections import Counter

import ezdxf
import ifcopenshell
import ifcopenshell.geom
import ifcopenshell.validate
import numpy as np
import pypdfium2
import pytest
from ifcopenshell.util.element import get_psets
from ifcopenshell.util.unit import calculate_unit_scale
from pytest import approx
from python_calamine import CalamineWorkbook


def result_in(folder):
    return json.loads((folder / "design.json").read_text(encoding="utf-8"))


def all_members(folder):
    return [member for group in result_in(folder)["groups"] for member in group["members"]]


def assert_valid_ifc(folder, name="footings.ifc"):
    logger = ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(ifcopenshell.open(folder / name), logger, express_rules=True)
    assert not logger.statements


def assert_meshed_in_place(folder, boxes):
    """`boxes` has the least and greatest corner of each element's mesh, in metres, by GlobalId."""
    for member in all_members(folder):
        outline, top = np.array(member["outline_m"]), member["bottom_m"] + member["thickness_mm"] / 1e3
        expected = [[*outline.min(axis=0), member["bottom_m"]], [*outline.max(axis=0), top]]
        assert np.array(boxes[member["ifc_guid"]]) == approx(np.array(expected), abs=1e-3, rel=0)
        for bars in member["bars"]:
            beyond = (np.array(boxes[bars["ifc_guid"]]) - bars["extent_m"]) * [[-1], [1]]
            assert -0.0015 <= beyond.min() <= beyond.max() <= bars["diameter_mm"] / 2e3 + 0.0015, (member["mark"], bars)


def opencascade_boxes(folder, name="footings.ifc"):
    model, settings, boxes = ifcopenshell.open(folder / name), ifcopenshell.geom.settings(), {}
    settings.set("use-world-coords", True)
    for element in model.by_type("IfcFooting") + model.by_type("IfcReinforcingBar"):
        shape = ifcopenshell.geom.create_shape(settings, element)
        points = np.array(shape.geometry.verts).reshape(-1, 3)
        boxes[element.GlobalId] = [points.min(axis=0), points.max(axis=0)]
    return boxes


def web_ifc_boxes(folder, name="footings.ifc"):
    script = os.environ.get("BIMFOOTING_WEBIFC")
    if not script:
        pytest.skip("BIMFOOTING_WEBIFC is not set")
    output = subprocess.run(["node", script, folder / name], capture_output=True, check=True).stdout
    elements = {element["GlobalId"]: element for element in json.loads(output)["elements"] if element["bbox"]}
    for member in all_members(folder):
        assert all(elements[bars["ifc_guid"]]["solids"] == bars["count"] for bars in member["bars"])
    return {guid: [element["bbox"]["min"], element["bbox"]["max"]] for guid, element in elements.items()}


def assert_rows_are_for_their_members(folder, rows):
    """Each member gets just its own bars from `rows`: a member's mark, a bar mark, a layer, a count, and where."""
    result = result_in(folder)
    names = {support["id"]: support["name"] for support in result["columns"] + result["walls"]}
    for member in all_members(folder):
        place = "+".join(names[id] for id in member["columns"] + member["walls"])
        expected, found = Counter(), Counter()
        for bars in member["bars"]:
            expected[bars["mark"], bars["layer"]] += bars["count"]
        for member_mark, mark, layer, in_each, at in rows:
            if member_mark == member["mark"] and (at == "all" or place in at.split(", ")):
                found[mark, layer] += in_each
        assert found == expected, place


def assert_outputs_agree(folder):
    """The same marks, counts and cut lengths in every file."""
    members, expected, lengths = all_members(folder), Counter(), {}
    masses = Counter()
    for bars in (bars for member in members for bars in member["bars"]):
        expected[bars["mark"]] += bars["count"]
        masses[bars["mark"]] += bars["mass_kg"]
        assert lengths.setdefault(bars["mark"], bars["cut_length_mm"]) == bars["cut_length_mm"]
    with (folder / "schedule.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    mass, length, to_kg, to_mm = (
        ("mass_lb", "cut_length_in", 0.45359237, 25.4) if "mass_lb" in rows[0] else ("mass_kg", "cut_length_mm", 1, 1)
    )
    assert to_kg * sum(float(row[mass]) for row in rows) == approx(result_in(folder)["totals"]["steel_kg"], rel=1e-4)

    cells = CalamineWorkbook.from_path(str(folder / "schedule.xlsx")).get_sheet_by_index(0).to_python()
    model = ifcopenshell.open(folder / "footings.ifc")
    unit = 1e3 * calculate_unit_scale(model)
    records = [
        {field[:1]: field[1:] for field in line.split("@G")[0].split("@")}
        for line in text_of(folder / "schedule.abs").splitlines()
    ]
    for found in (
        [(row["mark"], int(row["count"]), to_mm * float(row[length])) for row in rows],
        [(row[1], row[6], to_mm * row[7]) for row in cells if row[1] in lengths],
        [
            (b.Tag, len(b.Representation.Representations[0].Items), unit * b.BarLength)
            for b in model.by_type("IfcReinforcingBar")
        ],
    ):
        assert sum((Counter({mark: count}) for mark, count, _ in found), Counter()) == expected
        assert [cut for _, _, cut in found] == approx([lengths[mark] for mark, _, _ in found], abs=0.51)
    assert {record["p"]: int(record["n"]) for record in records} == expected
    for record in records:
        assert float(record["e"]) == approx(masses[record["p"]] / expected[record["p"]], abs=1.1e-3)
    assert_rows_are_for_their_members(
        folder, [(row["member"], row["mark"], row["layer"], int(row["bars_in_each"]), row["at"]) for row in rows]
    )
    assert_rows_are_for_their_members(
        folder, [(row[0], row[1], row[3], row[5], row[-1]) for row in cells if row[1] in lengths]
    )
    for bars in (bars for member in members for bars in member["bars"]):
        described = get_psets(model.by_guid(bars["ifc_guid"]))["Bimfooting_Bars"]
        assert [described[key] for key in ("Mark", "Layer", "Count")] == [bars[k] for k in ("mark", "layer", "count")]
        assert unit * described.get("Spacing", 0) == approx(bars["spacing_mm"] or 0, abs=0.06)
    assert sorted(footing.Tag for footing in model.by_type("IfcFooting")) == sorted(m["mark"] for m in members)

    printed = Counter()
    for mark, total in re.findall(r"(?<![\d.])\b(\d{2,}) [ØHTR#]\d+ \d+ \d+ (\d+) ", text_of(folder / "schedule.pdf")):
        printed[mark] += int(total)
    assert printed == expected

    drawing = ezdxf.readfile(folder / "drawings.dxf")
    assert not drawing.audit().has_errors
    space = drawing.modelspace()
    circled = {text.dxf.text for text in space.query("TEXT[layer=='S-REBAR-MARKS']")}
    in_tables = " ".join(text.dxf.text for text in space.query("TEXT[layer!='S-REBAR-MARKS']"))
    scheduled = {mark for found in re.findall(r"\(bar (\d+)\)|\d[HTR]\d+-(\d+)", in_tables) for mark in found if mark}
    assert circled | scheduled == set(expected)
    words = " | ".join(text.dxf.text for text in space.query("TEXT"))
    measured = {round(to_mm * dimension.get_measurement()) for dimension in space.query("DIMENSION")}
    varying = {"strap": "length_mm", "pedestal": "thickness_mm"}  # which the schedule of a mark may give instead
    for member in members:
        for key in ("length_mm", "width_mm", "thickness_mm"):
            differs = any(abs(m[key] - member[key]) > 0.5 for m in members if m["mark"] == member["mark"])
            if differs and key == varying.get(member["role"]):
                assert re.search(rf" SCHEDULE \| .*\| {member['mark']}( FAILS)? \|", words)
                assert to_mm != 1 or f"| {member[key]:.0f} |" in words
            else:
                assert round(member[key]) in measured
    assert "0" not in {entity.dxf.layer for entity in space}


def pages_of(path):
    return [" ".join(page.get_textpage().get_text_range().split()) for page in pypdfium2.PdfDocument(path)]


def text_of(path):
    if path.suffix == ".pdf":
        return "\n".join(pages_of(path))
    if path.suffix == ".xlsx":
        book = CalamineWorkbook.from_path(str(path))
        return "\n".join(
            str(cell) for name in book.sheet_names for row in book.get_sheet_by_name(name).to_python() for cell in row
        )
    return path.read_text(encoding="utf-8")
