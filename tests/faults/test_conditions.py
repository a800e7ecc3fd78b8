"""What a pass depends on is said wherever the pass is."""

import re
import shutil
from pathlib import Path

import pytest
from typer.testing import CliRunner

from bimfooting_cli.main import app
from support.outputs import pages_of, result_in, text_of
from support.projects import column, design, project, save

WINDY = column("A", wind={"hx": 20, "my": 30})


def conditions(*columns, **more):
    return " ".join(design(project(*columns, **more))["conditions"])


@pytest.mark.parametrize(
    ("key", "soil", "materials"),
    [
        ("column_concrete", {}, {"column_concrete": 30}),
        ("base_friction", {"base_friction": 0.4}, {}),
        ("ground_level", {"ground_level": 0}, {}),
    ],
)
def test_a_condition_goes_once_its_key_is_given(key, soil, materials):
    assert key in conditions(WINDY, soil={"depth": 1.2})
    assert key not in conditions(WINDY, soil={"depth": 1.2, **soil}, materials=materials)


def test_a_base_plate_is_a_condition():
    assert re.search(r"Base plates .* \d+ × \d+ mm under A", conditions({**column("A"), "material": "steel"}))


def test_a_pass_with_nothing_assumed_has_no_conditions():
    assert conditions(column("A"), materials={"column_concrete": 25}) == ""


def run(data, folder):
    result = CliRunner().invoke(app, ["design", str(save(data, folder)), "-o", str(folder / "out")])
    assert result.exit_code == 0
    return " ".join(result.stdout.split())


def test_conditions_stand_apart_from_warnings_in_every_output(tmp_path):
    shown = run(project(WINDY, soil={"depth": 1.2}), tmp_path)
    result = result_in(tmp_path / "out")
    assert len(result["conditions"]) == 3
    assert not set(result["conditions"]) & set(result["warnings"])
    assert re.search(r"PASS[^.]* 3 conditions", shown)
    first, *others = pages_of(tmp_path / "out/drawings.pdf")
    for text in (shown, text_of(tmp_path / "out/report.pdf"), first):
        assert "coefficient of friction under the footings is at least 0.3" in text
    assert all("the conditions of the design and the legend, see sheet FDN-01" in page for page in others)


def test_a_report_template_that_knows_no_conditions_still_prints_them(tmp_path):
    (tmp_path / "style").mkdir()
    shutil.copy(Path(__file__).parents[1] / "released/f6de318/report.typ", tmp_path / "style")
    run(project(WINDY, templates="style"), tmp_path)
    assert "coefficient of friction under the footings" in text_of(tmp_path / "out/report.pdf")
