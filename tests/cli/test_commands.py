import json
import re

import pytest
from typer.testing import CliRunner

from bimfooting_cli.main import app
from support.models import Model
from support.outputs import result_in, text_of
from support.projects import SAMPLES, column, project, save


def run(*arguments):
    result = CliRunner().invoke(app, [str(argument) for argument in arguments], catch_exceptions=False)
    return result.exit_code, result.stdout, result.stderr


def test_init_then_design(tmp_path):
    model = Model()
    model.column(0, 0, name="=1+1")
    model.column(6, 0, name="[bold]B")
    source, job = model.save(tmp_path), tmp_path / "job"
    before = source.read_bytes()
    assert run("init", source, "-o", job)[0] == 0
    assert run("design", job / "project.toml", "-o", tmp_path / "out")[0] == 2

    sheet = job / "loads.csv"
    assert ",=1+1" not in sheet.read_text(encoding="utf-8")
    sheet.write_text(
        sheet.read_text(encoding="utf-8").replace("dead,,", "dead,500,").replace("live,,", "live,0,"), encoding="utf-8"
    )
    status, shown, _ = run("design", job / "project.toml", "--bearing", 150, "-o", tmp_path / "out")
    assert status == 0
    assert re.search(r"F1 +2 +isolated +\d+ × \d+ × \d+ +B1 \d+-Ø\d+.* [01]\.\d\d", shown)
    assert sorted(path.name for path in (tmp_path / "out").iterdir()) == [
        ".checksums.json",
        "design.json",
        "drawings.dxf",
        "drawings.pdf",
        "footings.ifc",
        "merged.ifc",
        "report.pdf",
        "schedule.abs",
        "schedule.csv",
        "schedule.pdf",
        "schedule.xlsx",
    ]
    assert "[bold]B" in run("inspect", job / "project.toml")[1]
    assert run("init", source, "-o", job)[0] == 2  # it would overwrite the loads
    assert source.read_bytes() == before


def test_one_message_lists_all_that_is_missing(tmp_path):
    model = Model()
    model.column(0, 0)
    status, _, message = run("design", model.save(tmp_path), "-o", tmp_path / "out")
    assert status == 2
    assert all(remedy in message for remedy in ("--code", "--bearing", "--loads"))
    assert not (tmp_path / "out").exists()


def test_a_failure_exits_with_1_and_is_marked_in_every_output(tmp_path):
    path = save(project(column("A"), footings=[{"columns": ["A"], "length": 1200, "width": 1000}]), tmp_path)
    status, shown, _ = run("design", path, "-o", tmp_path / "out")
    assert (status, result_in(tmp_path / "out")["status"]) == (1, "fail")
    assert "FAILS" in shown
    assert [path.name for path in (tmp_path / "out").glob("[a-z]*") if "FAILS" not in text_of(path)] == ["design.json"]


def test_a_site_with_nothing_resolved_still_has_its_outputs(tmp_path):
    assert (
        run("design", save(project(column("A"), bearing=20, soil={"depth": 2}), tmp_path), "-o", tmp_path / "out")[0]
        == 1
    )
    assert all(
        "UNRESOLVED" in text_of(tmp_path / "out" / name)
        for name in ("drawings.dxf", "drawings.pdf", "schedule.csv", "schedule.xlsx", "report.pdf")
    )


def test_only_writes_what_is_asked_and_names_what_it_left(tmp_path):
    path = save(project(column("A")), tmp_path)
    run("design", path, "-o", tmp_path, "--only", "schedule")
    assert "schedule.csv" in run("design", path, "-o", tmp_path, "--only", "json")[1].split("earlier run")[1]
    assert not (tmp_path / "footings.ifc").exists()


def test_an_input_is_never_overwritten(tmp_path):
    (tmp_path / "schedule.csv").write_text("column,case,n\nA,dead,500\n")
    assert run("design", save(project(column("A"), loads="schedule.csv"), tmp_path), "-o", tmp_path)[0] == 2
    assert (tmp_path / "schedule.csv").read_text().startswith("column,case")


@pytest.mark.parametrize(
    "arguments",
    [
        ("nowhere.ifc",),
        (SAMPLES,),
        (SAMPLES / "make_clinic.py",),
        (SAMPLES / "clinic.toml", "--only", "step"),
        (SAMPLES / "clinic.toml", "--bearing", "-5"),
    ],
)
def test_unusable_input_gets_one_line_and_exit_status_2(arguments, tmp_path):
    status, _, message = run("design", *arguments, "-o", tmp_path / "out")
    assert status == 2
    assert message.splitlines()[-1].startswith("Error: ")


def test_inspect_prints_json():
    status, shown, _ = run("inspect", SAMPLES / "clinic.ifc", "--json")
    found = json.loads(shown)
    assert (status, len(found["columns"]), len(found["skipped"]), found["problems"]) == (0, 20, 40, [])
