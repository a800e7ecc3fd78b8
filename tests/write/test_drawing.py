import re
import shutil

import ezdxf
import pytest
from ezdxf import bbox
from pytest import approx
from shapely import Polygon, STRtree

from bimfooting import InputError, design_site, load_project, write_results
from bimfooting.write.drawing.dxf import plain
from bimfooting.write.drawing.figure import Text
from bimfooting.write.drawing.sheets import sheets_of
from support.drawings import assert_lettering_is_clear, words_on
from support.outputs import pages_of
from support.projects import SAMPLES, column, foundation_of, project, save
from support.random_sites import random_site


@pytest.mark.parametrize("seed", [4, 10, 22, 28, 33])
def test_no_text_overlaps_another_or_leaves_its_sheet(seed):
    assert_lettering_is_clear(foundation_of(random_site(seed)))


def test_the_dxfs_own_lettering_is_clear_as_another_reader_measures_it(tmp_path):
    write_results(design_site(load_project(SAMPLES / "strap-ec2.toml")), tmp_path, only=["dxf"])
    space = ezdxf.readfile(tmp_path / "drawings.dxf").modelspace()
    texts = [
        *space.query("TEXT"),
        *(e for d in space.query("DIMENSION") for e in d.virtual_entities() if e.dxftype() == "MTEXT"),
    ]
    boxes = [Polygon(bbox.extents([text], fast=True).rect_vertices()).buffer(-1) for text in texts]
    assert len(boxes) > 300
    assert [
        (texts[a].plain_text(), texts[b].plain_text()) for a, b in STRtree(boxes).query(boxes, "intersects").T if a < b
    ] == []


def test_each_sheet_has_a_layout_and_a_page_at_a_standard_scale(tmp_path):
    write_results(foundation_of(project(column("A", 5000, -700), column("B", 5036, -700, dead=900))), tmp_path)
    drawing, pages = ezdxf.readfile(tmp_path / "drawings.dxf"), pages_of(tmp_path / "drawings.pdf")
    names = drawing.layout_names_in_taborder()[1:]
    assert names == ["FDN-01", "FDN-02"]
    views = [drawing.layout(name).viewports()[-1].dxf for name in names]
    assert [view.view_height / view.height for view in views] == approx([75, 25])
    assert abs(views[0].view_center_point.x - 5018e3) < 841 * 75 / 2  # the plan is where the model has it
    assert all(name in page for name, page in zip(names, pages, strict=True))
    assert ["GENERAL NOTES" in page for page in pages] == [name == "FDN-01" for name in names]
    assert all("see sheet FDN-01" in page for page in pages[1:])
    assert b"/FontFile" in (tmp_path / "drawings.pdf").read_bytes()


def test_a_large_plan_is_split_over_sheets_with_every_column_on_one():
    columns = [column(f"K{i}-{j}", 50 * i, 70 * j) for i in range(5) for j in range(3)]
    foundation = foundation_of(project(*columns))
    plans = [
        words for words in words_on(foundation)[1:] if any(text.startswith("FOUNDATION PLAN, PART") for text in words)
    ]
    assert len(plans) == 4
    assert {text for words in plans for text in words if re.fullmatch(r"K\d-\d", text)} == {c["id"] for c in columns}
    assert_lettering_is_clear(foundation)


@pytest.mark.parametrize(
    ("code", "form"),
    [
        ("is456", r"\d+-Ø\d+ @ \d+ c/c B1"),
        ("ec2", r"\d+H\d+-\d\d-\d+ B1"),
        ("bs8110", r"\d+H\d+-\d\d-\d+ B1"),
        ("aci318", r"\(\d+\) #\d+ @ \d+ o\.c\. B1"),
    ],
)
def test_bars_are_called_up_in_the_codes_own_custom(code, form):
    words = [text for sheet in words_on(foundation_of(project(column("A"), code=code))) for text in sheet]
    assert any(re.fullmatch(form, text) for text in words)


def test_a_failure_is_on_every_sheet():
    sheets = words_on(foundation_of(project(column("A"), footings=[{"columns": ["A"], "length": 1200, "width": 1000}])))
    assert "F1 FAILS" in sheets[0]
    assert all("FAILS: NOT FOR CONSTRUCTION" in words for words in sheets)


def test_an_office_can_replace_the_title_block_and_the_layers(tmp_path):
    (tmp_path / "house").mkdir()
    sheet = "size = [594, 420]\narea = [20, 20, 470, 400]\nnotes = [480, 60, 580, 400]\n"
    sheet += 'texts = [{ text = "Ours: $client", at = [480, 30] }]'
    (tmp_path / "house" / "sheet.toml").write_text(sheet)
    (tmp_path / "house" / "layers.toml").write_text('CONCRETE = { name = "BETON", colour = 3, pen = 0.7 }')
    path = save(project(column("A"), templates="house", titles={"client": "The council"}), tmp_path)
    foundation = design_site(load_project(path))
    assert_lettering_is_clear(foundation)
    write_results(foundation, tmp_path, only=["dxf", "pdf"])
    assert ezdxf.readfile(tmp_path / "drawings.dxf").layers.get("BETON").dxf.lineweight == 70
    assert "Ours: The council" in pages_of(tmp_path / "drawings.pdf")[0]
    (tmp_path / "house" / "sheet.toml").write_text(sheet.replace("$client", "$customer"))
    with pytest.raises(InputError, match=r"sheet\.toml: texts\[1\]\.text.*unknown field"):
        load_project(path)
    shutil.rmtree(tmp_path / "house")
    with pytest.raises(InputError, match="no such folder"):
        load_project(path)


def test_users_text_holds_no_dxf_commands():
    assert plain("a\\Pb %%c ^J\nStütze 5%") == "a/Pb % %c ^ J Stütze 5%"


def test_a_footings_outline_is_a_closed_polyline_in_the_plan(tmp_path):
    foundation = foundation_of(project(column("A", 3, -2)))
    write_results(foundation, tmp_path, only=["dxf"])
    lines = ezdxf.readfile(tmp_path / "drawings.dxf").modelspace().query("LWPOLYLINE")
    closed = [Polygon(line.get_points("xy")) for line in lines if line.closed and len(line) == 4]
    assert any(shape.equals_exact(Polygon(next(foundation.members).outline), 1e-3) for shape in closed)


def test_no_sheet_calls_a_footing_a_base():
    sheets = words_on(design_site(load_project(SAMPLES / "strap-ec2.toml")))
    text = " ".join(words for sheet in sheets for words in sheet)
    assert "Rotate starter bar legs to maintain cover." in text
    assert re.findall(r"(?i)(?<!column's )\bbases?\b", text) == []


def test_only_a_failure_puts_a_row_on_the_layer_of_failures():
    def red_words(**more):
        sheets = sheets_of(foundation_of(project(column("FAILSAFE"), **more)))
        shapes = [shape for sheet in sheets for shape, _ in sheet.figure.flattened()]
        return [shape.text for shape in shapes if isinstance(shape, Text) and shape.layer == "FAILURES"]

    assert red_words() == []
    assert "FAILSAFE" in red_words(footings=[{"columns": ["FAILSAFE"], "length": 1200, "width": 1000}])
