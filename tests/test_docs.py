"""The manual's examples run, and its links lead somewhere."""

import re
import shlex
import shutil
import tomllib
from dataclasses import fields
from itertools import pairwise
from pathlib import Path

import pytest
from typer.testing import CliRunner

import bimfooting
from bimfooting.read.project_keys import ProjectFile
from bimfooting_cli.main import app
from support.projects import design

ROOT = Path(__file__).parent.parent
PAGES = {path.name: path for path in (ROOT / "README.md", *(ROOT / "docs").glob("*.md"))}


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", PAGES[page].read_text(encoding="utf-8"), re.DOTALL)


def run(line):
    assert CliRunner().invoke(app, shlex.split(line)[1:], catch_exceptions=False).exit_code == 0, line


def readme_steps(program):
    """The steps of the README's one command that ends by running a program. .ci/run runs the whole of it."""
    lines = "".join(blocks("README.md", "bash")).splitlines()
    (command,) = [line for line in lines if f"&& .venv/bin/{program}" in line]
    return command.split(" && ")


@pytest.mark.slow
def test_the_readme_installs_and_reaches_the_drawings_twice_over(tmp_path, monkeypatch):
    *installing, designing = readme_steps("bimfooting")
    assert installing == ["python3 -m venv .venv", ".venv/bin/pip install ."]
    shutil.copytree(ROOT / "samples", tmp_path / "samples")
    monkeypatch.chdir(tmp_path)
    run(designing)
    run(designing)
    assert (tmp_path / "out/drawings.pdf").read_bytes().startswith(b"%PDF")
    assert sorted(path.name for path in tmp_path.iterdir()) == ["out", "samples"]


def test_the_readme_installs_what_the_tests_need_and_runs_them():
    assert readme_steps("pytest") == ["python3 -m venv .venv", '.venv/bin/pip install -e ".[test]"', ".venv/bin/pytest"]


def test_the_walk_through_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for line in "".join(blocks("walk-through.md", "sh")).splitlines():
        run(line)
    assert (tmp_path / "job/loads.csv").stat().st_size


def test_the_python_example_runs(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    run("bimfooting init --sample -o clinic")
    exec(blocks("python.md", "python")[0], {})
    assert capsys.readouterr().out.startswith("True")


def test_the_site_with_no_file_gets_a_strap_footing():
    names = {}
    exec(blocks("python.md", "python")[1], names)
    assert names["foundation"].passes
    assert [beam.supports for beam in names["foundation"].beams] == [("A", "B")]


def test_the_study_finds_that_better_ground_is_cheaper():
    names = {}
    exec(blocks("python.md", "python")[2], names)
    costs = names["costs"]
    assert list(costs) == [100, 150, 200, 300]
    assert all(softer > firmer for softer, firmer in pairwise(costs.values()))


def test_the_python_page_lists_every_public_name_and_field():
    page = PAGES["python.md"].read_text(encoding="utf-8")
    for name in bimfooting.__all__:
        assert f"`{name}" in page
    for kind in (bimfooting.MemberResult, bimfooting.BarResult, bimfooting.CheckResult):
        row = next(line for line in page.splitlines() if line.startswith(f"| `{kind.__name__}`"))
        assert re.findall(r"`(\w+)`", row)[1:] == [field.name for field in fields(kind)]


def test_the_project_files_are_valid_and_the_first_passes():
    for text in (text for page in PAGES for text in blocks(page, "toml")):
        ProjectFile.model_validate(tomllib.loads(text))
    assert design(tomllib.loads(blocks("project-file.md", "toml")[0]))["status"] == "pass"


@pytest.mark.parametrize("page", sorted(PAGES))
def test_the_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\(([\w./-]*)#?([\w-]*)\)", PAGES[page].read_text(encoding="utf-8")):
        target = PAGES[page].parent / (file or page)
        assert target.exists(), file
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings]


def test_the_architecture_names_real_files_and_functions():
    page = PAGES["architecture.md"].read_text(encoding="utf-8")
    places = [ROOT, ROOT / "bimfooting", ROOT / "bimfooting/elements"]
    for path in re.findall(r"`((?:\w+/)+(?:\w+\.py)?)`", page):
        assert any((place / path).exists() for place in places), path
    named = re.findall(r"`(\w+)` in `((?:\w+/)+\w+\.py)`", page)
    assert len(named) > 8
    for name, path in named:
        assert re.search(rf"(def|class) {name}\b|^{name} =", (ROOT / "bimfooting" / path).read_text("utf-8"), re.M), (
            name
        )
