"""Reads the written files back with other people's engines, and holds them against design.json."""

import csv
import json
import os
import subprocess
from collections import Counter

import ezdxf
import ifcopenshell
import ifcopenshell.validate
import numpy as np
import pytest
from pytest import approx


def result_in(folder):
    return json.loads((folder / "design.json").read_text(encoding="utf-8"))


def all_members(folder):
    return [member for group in result_in(folder)["groups"] for member in group["members"]]


def assert_valid_ifc(folder):
    logger = ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(ifcopenshell.open(folder / "footings.ifc"), logger, express_rules=True)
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


def web_ifc_boxes(folder):
    script = os.environ.get("BIMFOOTING_WEBIFC")
    if not script:
        pytest.skip("BIMFOOTING_WEBIFC is not set")
    output = subprocess.run(["node", script, folder / "footings.ifc"], capture_output=True, check=True).stdout
    elements = {element["GlobalId"]: element for element in json.loads(output)["elements"] if element["bbox"]}
    for member in all_members(folder):
        assert all(elements[bars["ifc_guid"]]["solids"] == bars["count"] for bars in member["bars"])
    return {guid: [element["bbox"]["min"], element["bbox"]["max"]] for guid, element in elements.items()}


def assert_outputs_agree(folder):
    members = all_members(folder)
    expected = Counter()
    for bars in (bars for member in members for bars in member["bars"]):
        expected[bars["mark"]] += bars["count"]

    with (folder / "schedule.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    assert sum((Counter({row["mark"]: int(row["count"])}) for row in rows), Counter()) == expected
    mass, to_kg, to_mm = ("mass_lb", 0.45359237, 25.4) if "mass_lb" in rows[0] else ("mass_kg", 1, 1)
    assert to_kg * sum(float(row[mass]) for row in rows) == approx(result_in(folder)["totals"]["steel_kg"], rel=1e-4)

    model = ifcopenshell.open(folder / "footings.ifc")
    assert sorted(footing.Tag for footing in model.by_type("IfcFooting")) == sorted(m["mark"] for m in members)
    counts = (
        Counter({bar.Tag: len(bar.Representation.Representations[0].Items)})
        for bar in model.by_type("IfcReinforcingBar")
    )
    assert sum(counts, Counter()) == expected

    drawing = ezdxf.readfile(folder / "drawings.dxf")
    assert not drawing.audit().has_errors
    space = drawing.modelspace()
    assert {text.dxf.text for text in space.query("TEXT[layer=='S-REBAR-MARKS']")} == set(expected)
    assert {member["mark"] for member in members} <= {text.dxf.text for text in space.query("TEXT")}
    measured = {round(to_mm * dimension.get_measurement()) for dimension in space.query("DIMENSION")}
    assert {round(m[key]) for m in members for key in ("length_mm", "width_mm", "thickness_mm")} <= measured
    assert "0" not in {entity.dxf.layer for entity in space}


def text_of(path):
    return path.read_text(encoding="utf-8")
