"""The manual's examples run, and its links lead somewhere."""

import re
import shlex
import tomllib
from pathlib import Path

import pytest
from typer.testing import CliRunner

from bimfooting.read.project_keys import ProjectFile
from bimfooting_cli.main import app
from support.projects import design

ROOT = Path(__file__).parent.parent
PAGES = {path.name: path for path in (ROOT / "README.md", *(ROOT / "docs").glob("*.md"))}


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", PAGES[page].read_text(encoding="utf-8"), re.DOTALL)


def run(line):
    assert CliRunner().invoke(app, shlex.split(line)[1:], catch_exceptions=False).exit_code == 0, line


@pytest.mark.parametrize(("page", "made"), [("README.md", "out/drawings.pdf"), ("walk-through.md", "job/loads.csv")])
def test_the_commands_run(page, made, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for line in "".join(blocks(page, "sh")).splitlines():
        run(line)
    assert (tmp_path / made).stat().st_size


def test_the_python_example_runs(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    run("bimfooting init --sample -o clinic")
    exec(*blocks("python.md", "python"), {})
    assert capsys.readouterr().out.startswith("True")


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
