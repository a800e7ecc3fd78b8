import ifcopenshell
import pytest
from ifcopenshell.util.element import get_material, get_psets, get_type
from ifcopenshell.util.unit import calculate_unit_scale
from pytest import approx

import bimfooting
from support.models import Model
from support.outputs import (
    all_members,
    assert_meshed_in_place,
    assert_outputs_agree,
    assert_valid_ifc,
    opencascade_boxes,
    web_ifc_boxes,
)

PROJECT = """
code = "is456"
boundary = [[999.6, 1990], [1020, 1990], [1020, 2010], [999.6, 2010]]
soil = { allowable_bearing = 200, depth = 1.4 }
"""


@pytest.fixture(scope="module", params=[("IFC2X3", "foot"), ("IFC4", "mm"), ("IFC4X3_ADD2", "m")], ids=str)
def written(request, tmp_path_factory):
    """A strap, a round column and a steel one, far from the origin."""
    folder, model = tmp_path_factory.mktemp("ifc"), Model(*request.param)
    loads = {"Dead_N": 500.0, "Live_N": 150.0}
    model.column(1000, 2000, z=12, name="A", loads=loads)
    model.column(1005, 2001, z=12, name="B", size=(0.4,), loads=loads)
    model.column(1010, 2000, z=12, name="C", size=(0.2, 0.3, 0.01, 0.015), angle=25, loads=loads)
    if model.file.schema != "IFC2X3":
        system = model.file.createIfcProjectedCRS("EPSG:32643")
        model.file.createIfcMapConversion(model.context, system, 500_000.0, 2e6, 10.0, 0.8, 0.6)
    (folder / "model.toml").write_text(PROJECT)
    foundation = bimfooting.design_site(bimfooting.load_project(model.save(folder)))
    assert foundation.passes
    bimfooting.write_results(foundation, folder)
    return folder


def test_it_is_valid_and_agrees_with_the_other_outputs(written):
    assert_valid_ifc(written)
    assert_outputs_agree(written)


def test_it_has_the_inputs_schema_unit_and_georeferencing(written):
    source, result = (ifcopenshell.open(written / name) for name in ("model.ifc", "footings.ifc"))
    assert result.schema_identifier == source.schema_identifier
    assert calculate_unit_scale(result) == approx(calculate_unit_scale(source))
    if source.schema != "IFC2X3":
        (conversion,) = result.by_type("IfcMapConversion")
        assert (conversion.TargetCRS.Name, conversion.Eastings, conversion.XAxisOrdinate) == (
            "EPSG:32643",
            500_000,
            0.6,
        )


def test_footings_have_types_materials_quantities_and_properties(written):
    model, member = ifcopenshell.open(written / "footings.ifc"), all_members(written)[0]
    footing, bar = model.by_guid(member["ifc_guid"]), model.by_guid(member["bars"][0]["ifc_guid"])
    sets = get_psets(footing)
    design = sets.pop("Bimfooting_Design")
    assert [design[key] for key in ("Mark", "Kind", "Columns", "Code")] == [member["mark"], "strap", "A", "IS 456:2000"]
    assert design["Utilisation"] == approx(member["utilisation"], abs=1e-4)
    assert next(iter(sets.values()))["NetVolume"] == approx(
        member["length_mm"] * member["width_mm"] * member["thickness_mm"] / 1e9
    )
    assert (get_material(footing).Name, get_material(bar).Name) == ("M25", "Fe500")
    assert get_type(footing).Name.startswith(member["mark"])


def test_opencascade_meshes_everything_in_place(written):
    assert_meshed_in_place(written, opencascade_boxes(written))


def test_web_ifc_meshes_everything_in_place(written):
    assert_meshed_in_place(written, web_ifc_boxes(written))
