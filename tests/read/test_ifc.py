import math
import zipfile

import pytest
from pytest import approx

from bimfooting import InputError, load_project
from bimfooting.write.design_json import site_data
from support.models import Model
from support.projects import SAMPLES


def read(model, tmp_path):
    return site_data(load_project(model.save(tmp_path), code="is456", bearing=200))


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4", "IFC4X3_ADD2"])
@pytest.mark.parametrize("unit", ["mm", "m", "foot", "inch"])
def test_the_section_comes_from_the_geometry_not_the_placement(schema, unit, tmp_path):
    model = Model(schema, unit)
    model.column(100_000, -20, z=-1.5, angle=60, offset=(2, 0))
    (column,) = read(model, tmp_path)["columns"]
    assert (column["x_m"], column["y_m"], column["z_m"]) == approx((100_001, -20 + math.sqrt(3), -1.5), abs=1e-4)
    assert (column["b_mm"], column["h_mm"], column["angle_deg"]) == approx((300, 500, 60))


def test_round_and_steel_sections(tmp_path):
    model = Model()
    model.column(0, 0, size=(0.45,), material="Stahlbeton")
    model.column(5, 0, size=(0.2, 0.3, 0.01, 0.015))
    model.column(9, 0, size=(0.2, 0.2), material="Timber GL24")
    found = [(c["shape"], c["b_mm"], c["h_mm"], c["is_concrete"]) for c in read(model, tmp_path)["columns"]]
    assert found == [("round", 450, 450, True), ("irregular", 200, 300, False), ("rectangle", 200, 200, False)]


def test_stacks_and_duplicates_leave_one_foot_with_the_loads(tmp_path):
    model = Model()
    upper, foot = model.column(0, 0, 3.2, loads={"Dead_N": 1.0}), model.column(0, 0)
    offset, twin = model.column(0.12, 0, 6.4, size=(0.2, 0.2)), model.column(0.02, 0, 0.05, loads={"Dead_N": 700.0})
    neighbour = model.column(0, 0.3)
    result = read(model, tmp_path)
    assert [c["id"] for c in result["columns"]] == [foot.GlobalId, neighbour.GlobalId]
    assert result["columns"][0]["loads"]["Dead"]["n"] == 700
    reasons = {entry["id"]: entry["reason"] for entry in result["skipped"]}
    assert reasons.keys() == {upper.GlobalId, offset.GlobalId, twin.GlobalId}
    assert "duplicate" in reasons[twin.GlobalId]
    assert any("overlap" in warning for warning in result["warnings"])


def test_a_column_without_a_body_is_in_doubt_until_it_is_excluded(tmp_path):
    model = Model()
    model.column(0, 0)
    ghost = model.add("IfcColumn", Name="Ghost")
    assert [entry.in_doubt for entry in load_project(model.save(tmp_path)).skipped] == [True]
    (tmp_path / "model.toml").write_text(f'exclude = ["{ghost.GlobalId}"]')
    assert [entry.in_doubt for entry in load_project(tmp_path / "model.ifc").skipped] == [False]


def test_property_loads_in_the_projects_units(tmp_path):
    model = Model()
    newton = model.file.createIfcSIUnit(None, "FORCEUNIT", None, "NEWTON")
    parts = [
        model.file.createIfcDerivedUnitElement(unit, 1) for unit in (newton, model.project.UnitsInContext.Units[0])
    ]
    model.project.UnitsInContext.Units += (newton, model.file.createIfcDerivedUnit(parts, "TORQUEUNIT"))
    loads = {
        "Dead_N": ("IfcForceMeasure", 8e5),
        "LiveN": 300.0,
        "Wind.My": ("IfcTorqueMeasure", 4e7),
        "Hx Wind": ("IfcLabel", "2 kip"),
    }
    model.column(0, 0, loads=loads)
    found = read(model, tmp_path)["columns"][0]["loads"]
    assert (found["Dead"]["n"], found["Live"]["n"], found["Wind"]["my"], found["Wind"]["hx"]) == approx(
        (800, 300, 40, 8.896443)
    )


@pytest.mark.parametrize(
    "loads", [{"Dead_Mz": 5.0}, {"Dead_N": ("IfcLengthMeasure", 5.0)}, {"Dead_N": ("IfcLabel", "heavy")}]
)
def test_a_load_property_that_is_not_understood_is_a_problem(loads, tmp_path):
    model = Model()
    model.column(0, 0, loads=loads)
    assert any(f"Bimfooting_Loads.{next(iter(loads))}" in problem for problem in read(model, tmp_path)["problems"])


def test_the_site_outline_is_the_boundary_only_as_one_ring_round_every_column(tmp_path):
    ring = [(-2, -1), (8, -1), (8, 5), (-2, 5)]
    model = Model(unit="foot")
    model.column(10, 3)
    model.site(ring, x=10, angle=90)
    assert sorted(read(model, tmp_path)["boundary_m"]) == [
        approx(p, abs=1e-6) for p in ([5, -2], [5, 8], [11, -2], [11, 8])
    ]
    model.column(40, 3)
    result = read(model, tmp_path)
    assert result["boundary_m"] is None
    assert any("no boundary applies" in warning for warning in result["warnings"])


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_raw_letters_survive(encoding, tmp_path):
    model = Model()
    model.column(0, 0, name="NAME")
    path = model.save(tmp_path)
    path.write_bytes(path.read_text().replace("'NAME'", "'Stütze'").encode(encoding))
    assert load_project(path).columns[0].name == "Stütze"


def test_a_zipped_model_is_read(tmp_path):
    with zipfile.ZipFile(tmp_path / "clinic.ifczip", "w") as archive:
        archive.write(SAMPLES / "clinic.ifc", "clinic.ifc")
    assert [column.name for column in load_project(tmp_path / "clinic.ifczip").columns[:2]] == ["A-1", "A-2"]


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda data: b"", "empty"),
        (lambda data: b"%PDF-1.7 \x00\x01", "not an IFC file"),
        (lambda data: data[: len(data) // 2], "cut short"),
        (lambda data: data.replace(b"'IFC4'", b"'AP214'"), "schema"),
        (lambda data: b"ISO-10303-21; FILE_SCHEMA(('IFC4')); junk END-ISO-10303-21;", "damaged"),
        (lambda data: b"PK\x03\x04 junk", "archive"),
    ],
)
def test_a_damaged_file_is_refused(damage, cause, tmp_path):
    (tmp_path / "bad.ifc").write_bytes(damage((SAMPLES / "clinic.ifc").read_bytes()))
    with pytest.raises(InputError, match=f"bad.ifc.*{cause}"):
        load_project(tmp_path / "bad.ifc")


def test_the_property_set_and_its_names_can_be_chosen(tmp_path):
    model = Model()
    model.describe(model.column(0, 0), "Statik", {"Ständig": 640.0, "Nutzlast": 210.0, "Knicklänge": 3.2})
    names = '[load_properties]\nset = "Statik"\nnames = { "Ständig" = "Dead_N", "Nutzlast" = "Live_N" }'
    (tmp_path / "model.toml").write_text(names, encoding="utf-8")
    (column,) = read(model, tmp_path)["columns"]
    assert {case: load["n"] for case, load in column["loads"].items()} == {"Dead": 640, "Live": 210}
    assert column["load_source"] == "Statik"
