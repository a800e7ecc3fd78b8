"""Which columns stand on the ground."""

import math

import pytest

from bimfooting import load_project
from support.models import Model


def frame(schema="IFC4", unit="mm"):
    """A basement under x = 0 to 6, a ground floor to x = 12, and a first floor over both."""
    model = Model(schema, unit)
    for name, level in (("Basement", -3), ("Ground", 0), ("First", 3.5)):
        model.storey(name, level)
    founded = [model.column(x, y, -3, height=6.3) for x in (0, 6) for y in (0, 8)]
    founded += [model.column(12, y, 0, height=3.3) for y in (0, 8)]
    for low, high in (((0, 0, -3.2), (6, 8, -3)), ((0, 0, -0.2), (12, 8, 0)), ((0, 0, 3.3), (12, 8, 3.5))):
        model.block("IfcSlab", low, high)
    return model, founded


def outcome(model, tmp_path, settings="format = 1"):
    (tmp_path / "model.toml").write_text(settings)
    site = load_project(model.save(tmp_path))
    return {column.id for column in site.columns}, {entry.id: entry.reason for entry in site.skipped}, site


@pytest.mark.parametrize(("schema", "unit"), [("IFC2X3", "m"), ("IFC4", "mm"), ("IFC4X3_ADD2", "foot")])
def test_carried_columns_are_skipped_with_what_carries_them(schema, unit, tmp_path):
    model, founded = frame(schema, unit)
    model.block("IfcBeam", (0, -0.15, 2.9), (6, 0.15, 3.5))
    model.block("IfcWall", (11.85, 1, 0), (12.15, 7, 3.5))
    carried = {
        model.column(3, 0, 3.5): "a beam",
        model.column(12, 4, 3.5): "a wall",
        model.column(9, 4, 3.5): "a suspended slab",
        model.column(3, 4, 0): "a suspended slab",  # over the basement
    }
    founded += [model.column(9, 2, 0), model.column(20, 4, 0.9)]  # on the ground slab, and outside on a plinth
    found, reasons, _ = outcome(model, tmp_path)
    assert found == {column.GlobalId for column in founded}
    assert all(what in reasons[column.GlobalId] for column, what in carried.items())


def test_the_project_file_overrules_the_rules(tmp_path):
    model, founded = frame()
    post = model.column(9, 4, 3.5, name="Post")
    found, reasons, _ = outcome(model, tmp_path, f'include = ["Post"]\nexclude = ["{founded[0].GlobalId}"]')
    assert found == {column.GlobalId for column in (post, *founded[1:])}
    assert "excludes" in reasons[founded[0].GlobalId]
    assert any(
        "include" in each and "'Nobody'" in each
        for each in outcome(model, tmp_path, 'include = ["Nobody"]')[2].problems
    )


def test_columns_down_a_slope_are_all_founded(tmp_path):
    model = Model()
    columns = [model.column(6 * i, y, -1.2 * i, height=3 + 1.2 * i) for i in range(5) for y in (0, 5)]
    assert outcome(model, tmp_path)[0] == {column.GlobalId for column in columns}


@pytest.mark.parametrize("datum", [0, 350])
def test_a_slab_that_runs_far_past_the_storey_below_lies_on_the_ground(datum, tmp_path):
    model = Model()
    columns = [model.column(x, y, datum, height=3.3) for x in (0, 6, 12) for y in (0, 8)]
    columns += [model.column(x, y, datum + 3.5) for x in (15, 21) for y in (0, 8)]
    model.block("IfcSlab", (0, 0, datum + 3.3), (21, 8, datum + 3.5))
    assert outcome(model, tmp_path)[0] == {column.GlobalId for column in columns}


def test_a_column_between_two_basements_is_founded(tmp_path):
    model, columns = Model(), []
    for start in (0, 16):
        columns += [model.column(start + x, y, -3, height=6) for x in (0, 6) for y in (0, 8)]
        model.block("IfcSlab", (start, 0, -3.2), (start + 6, 8, -3))
    columns.append(model.column(11, 4, 0))
    model.block("IfcSlab", (0, 0, -0.2), (22, 8, 0))
    assert outcome(model, tmp_path)[0] == {column.GlobalId for column in columns}


@pytest.mark.parametrize("degrees", [10, 30])
def test_a_leaning_column_that_is_cut_square_has_its_whole_section(degrees, tmp_path):
    model, lean = Model(), math.radians(degrees)
    axes = model.column(2, 1).ObjectPlacement.RelativePlacement
    axes.Axis = model.file.createIfcDirection((math.sin(lean), 0.0, math.cos(lean)))
    (column,) = outcome(model, tmp_path)[2].columns
    assert (*column.point, column.b, column.h) == pytest.approx((2000, 1000, 300 / math.cos(lean), 500), abs=1)


def test_plates_and_mullions_are_no_columns(tmp_path):
    model = Model()
    real = model.column(0, 0, size=(0.06, 0.1), material="Steel S355")
    others = model.column(3, 0, height=0.02), model.column(6, 0, size=(0.05, 0.06), material="Timber")
    found, reasons, _ = outcome(model, tmp_path)
    assert (found, reasons.keys()) == ({real.GlobalId}, {other.GlobalId for other in others})


def test_existing_foundations_and_bearing_walls_are_warned_of(tmp_path):
    model, _ = frame()
    model.block("IfcWall", (0, 3.9, 0), (12, 4.1, 3.3), bearing=False)
    assert not any("foundations" in warning for warning in outcome(model, tmp_path)[2].warnings)
    model.block("IfcWall", (11.85, 1, 0), (12.15, 7, 3.3), bearing=True)
    model.block("IfcFooting", (11, -1, -0.7), (13, 1, -0.2), name="Old pad")
    warnings = " ".join(outcome(model, tmp_path)[2].warnings)
    assert "load-bearing walls at ground level" in warnings
    assert "existing foundations (1 element: Old pad)" in warnings
