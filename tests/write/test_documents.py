"""What holds for the outputs as a set."""

import os
import subprocess
import sys

import ezdxf
import ifcopenshell
import pytest
from pytest import approx

import bimfooting
from bimfooting import write_results
from bimfooting.model.text import Text, measured, mm
from bimfooting.write.display import Display
from support.drawings import assert_lettering_is_clear
from support.models import Model
from support.outputs import pages_of, result_in, text_of
from support.projects import column, foundation_of, project, save

NAMES = "=1+1", "{\\P}", "%%c", "#import", "a@b", "Stütze", "Колонна", "<b>&$x", "*a*_[b]"


def test_users_text_stays_text(tmp_path):
    columns = (column(name, 6 * number) for number, name in enumerate(NAMES))
    foundation = foundation_of(project(*columns, name=" ".join(NAMES), titles={"client": "$sheet\n\x1b[2J"}))
    write_results(foundation, tmp_path)
    assert_lettering_is_clear(foundation)
    for name in ("drawings.pdf", "report.pdf", "schedule.xlsx"):
        assert " ".join(NAMES) in text_of(tmp_path / name)
    drawn = {text.plain_text() for text in ezdxf.readfile(tmp_path / "drawings.dxf").modelspace().query("TEXT")}
    assert drawn >= {*NAMES, "{/P}", "% %c"} - {"{\\P}", "%%c"}
    assert ifcopenshell.open(tmp_path / "footings.ifc").by_type("IfcProject")[0].Name == " ".join(NAMES)
    assert {line.split("@G")[0].count("@") for line in text_of(tmp_path / "schedule.abs").splitlines()} == {11}


def test_the_same_input_gives_the_same_bytes(tmp_path):
    model = Model()
    for x in (0, 1.2, 7):
        model.column(x, 0, loads={"Dead_N": 500.0, "Live_N": 100.0 + x})
    command = [sys.executable, "-c", "from bimfooting_cli.main import app; app()", "design", model.save(tmp_path)]
    for run in "12":
        flags = "--code", "ec2", "--bearing", "200", "-o", tmp_path / run
        subprocess.run([*command, *flags], env=os.environ | {"PYTHONHASHSEED": run}, check=True, capture_output=True)
    written = sorted((tmp_path / "1").iterdir())
    assert len(written) == 11  # with the record of what was written
    assert [path.name for path in written if path.read_bytes() != (tmp_path / "2" / path.name).read_bytes()] == []


def test_the_report_stands_on_its_first_page_and_its_appendix_has_every_check(tmp_path):
    fixed = [{"columns": ["A"], "length": 2400, "width": 1500, "thickness": 300}]
    foundation = foundation_of(project(column("A", live=200), footings=fixed, report={"appendix": True}))
    write_results(foundation, tmp_path, only=["json", "report"])
    pages, result = pages_of(tmp_path / "report.pdf"), result_in(tmp_path)
    for words in (
        "IS 456:2000",
        "200 kPa",
        "2400 × 1500 × 300",
        "FAILS",
        *(each[:30] for each in result["not_checked"]),
    ):
        assert words in pages[0]
    assert all("NOT FOR CONSTRUCTION" in page for page in pages)
    rest = " ".join(pages[1:])
    assert all(check["clause"] in rest for check in result["groups"][0]["checks"])
    assert rest.count(" OK") == sum(check["utilisation"] <= 1 for check in result["groups"][0]["checks"])
    pressure, shear, moment = next(foundation.members).diagrams()[:3]
    assert pressure.greatest == approx(1.5 * 800e3 / 3.6e6)
    assert (shear.greatest.max(), moment.greatest.max()) == approx((1200e3 * 1.05 / 2.4, 1200e3 * (2400 - 300) / 8))
    assert "333.3 kPa" in rest


def test_a_us_projects_warnings_give_each_figure_in_its_own_units_too():
    strength, force, depth = measured(28, "MPa"), measured(9500, "kN", "g"), mm(305)
    text = Text("C-25 mm needs ", strength, " and ", force, ", ", depth, " below a ", mm(300, 450), " column.")
    assert Display("us").with_customary(text) == (
        "C-25 mm needs 28 MPa [4060 psi] and 9.5 kN [2.14 kip], 305 mm [1'-0\"] below a 300 × 450 mm "
        '[11 3/4" × 1\'-5 3/4"] column.'
    )
    assert Display("si").with_customary(text) == text


def test_a_fault_in_an_offices_report_is_given_with_its_line(tmp_path):
    (tmp_path / "style").mkdir()
    (tmp_path / "style" / "report.typ").write_text("= Report\n\n#misspelt()\n", encoding="utf-8")
    foundation = bimfooting.design_site(
        bimfooting.load_project(save(project(column("A"), templates="style"), tmp_path))
    )
    with pytest.raises(bimfooting.OutputError, match=r"report\.typ, line 3, .*misspelt"):
        bimfooting.write_results(foundation, tmp_path / "out", only=["report"])
