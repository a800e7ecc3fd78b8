"""A check that could not be made is never shown as a pass."""

import shutil
from dataclasses import replace
from pathlib import Path

import pytest

from bimfooting import design_site, load_project, write_results
from bimfooting.model.check import Check, Location
from bimfooting.write.wording import critical_check, utilisation_of
from bimfooting_cli.terminal import show_design
from support.outputs import result_in, text_of
from support.projects import column, foundation_of, project, save

RELEASED_TEMPLATE = Path(__file__).parents[1] / "released/f6de318/report.typ"
NOT_MADE = Check.not_made("anchorage", Location("the old bars"), "their length is not known")


def with_a_check_not_made(foundation):
    """The same design, with one more check on its last footing."""
    *others, group = foundation.groups
    footing, *rest = group.members
    footing = replace(footing, checks=(*footing.checks, NOT_MADE))
    return replace(foundation, groups=(*others, replace(group, members=(footing, *rest))))


def report_of(foundation, folder):
    write_results(foundation, folder, only=["json", "report"])
    return text_of(folder / "report.pdf")


@pytest.mark.parametrize("is_released_template", [False, True])
def test_the_report_gives_the_reason_and_no_verdict(tmp_path, is_released_template):
    data = project(column("A"), report={"appendix": True})
    if is_released_template:
        (tmp_path / "style").mkdir()
        shutil.copy(RELEASED_TEMPLATE, tmp_path / "style")
        data["templates"] = "style"
    foundation = design_site(load_project(save(data, tmp_path)))
    text = report_of(with_a_check_not_made(foundation), tmp_path / "out")
    states = [check["state"] for check in result_in(tmp_path / "out")["groups"][0]["checks"]]
    assert states.count("not checked") == 1
    assert text.count(" OK") == states.count("pass")
    assert "FAILS" not in text.partition("Limit state")[2]
    if is_released_template:
        assert "Not checked Anchorage, the old bars: their length is not known." in text
    else:  # in its calculation, and in the appendix
        assert text.count("Anchorage, the old bars their length is not known not checked") == 2


def test_the_report_shows_it_where_another_footing_of_the_type_is_the_most_utilised(tmp_path):
    foundation = foundation_of(project(column("A", dead=600), column("B", 8, dead=598)))
    assert list(foundation.types) == ["F1"]
    text = report_of(with_a_check_not_made(foundation), tmp_path)
    assert "Worked for F1 at A" in text
    assert "the old bars (at B) their length is not known not checked" in text


def test_the_terminal_claims_only_the_checks_that_were_made(capsys):
    foundation = foundation_of(project(column("A")))
    show_design(foundation, quiet=False)
    assert "PASS: every check passes" in capsys.readouterr().out
    show_design(with_a_check_not_made(foundation), quiet=False)
    assert "PASS: every check that was made passes" in capsys.readouterr().out


def test_a_member_with_no_check_made_has_no_utilisation():
    footing = next(foundation_of(project(column("A"))).members)
    assert utilisation_of(critical_check([replace(footing, checks=(NOT_MADE,))])) == "not checked"
