"""Messages reach every output whole, and in the project's units."""

from dataclasses import replace

from bimfooting import write_results
from bimfooting.model.support import Skipped
from bimfooting.model.text import Text, mm
from bimfooting.write.replacing import Written
from bimfooting_cli.terminal import show_design, show_site, show_start
from support.drawings import words_on
from support.outputs import text_of
from support.projects import column, foundation_of, project, site_of


def message(word):
    """A size, whose figures cannot be told from the words without its measurement."""
    return Text(word, " ", mm(254, 508), ".")


def shown(word):
    return f"""{word} 254 × 508 mm [10" × 1'-8"]."""


def lettering_of(foundation):
    return " ".join(words for sheet in words_on(foundation) for words in sheet)


def test_a_us_design_shows_every_message_in_inches_too(tmp_path, capsys):
    foundation = foundation_of(project(column("A"), code="aci318", units="us"))
    foundation = replace(
        foundation,
        warnings=(message("Warning"),),
        conditions=(message("Condition"),),
        not_checked=(message("Omission"),),
        groups=(replace(foundation.groups[0], reason=message("Reason")),),
    )
    write_results(foundation, tmp_path, only=["report"])
    show_design(foundation, quiet=False)
    report = text_of(tmp_path / "report.pdf")
    assert shown("Reason") in report
    for text in (report, capsys.readouterr().out):
        assert [word for word in ("Warning", "Condition", "Omission") if shown(word) not in text] == []
    drawn = lettering_of(foundation)  # which has no metric figures, and only counts the warnings
    assert [word for word in ("Condition", "Omission") if f"""{word} 10" × 1'-8".""" not in drawn] == []
    assert "The calculations give 1 warning." in drawn


def test_inspect_and_init_show_a_us_sites_messages_in_inches_too(tmp_path, capsys):
    site = replace(
        site_of(project(column("A"), code="aci318", units="us")),
        warnings=(message("Warning"),),
        conditions=(message("Condition"),),
        problems=(message("Problem"),),
        skipped=(Skipped("7", "C7", message("Reason")),),
    )
    show_site(site)
    text = capsys.readouterr().out
    assert [word for word in ("Warning", "Condition", "Problem", "Reason") if shown(word) not in text] == []
    show_start(site, Written([tmp_path / name for name in "abc"], []), quiet=False)
    assert shown("Warning") in capsys.readouterr().out


def test_a_condition_that_ends_in_brackets_is_whole_on_the_drawings():
    foundation = foundation_of(project({**column("A (east)"), "material": "steel"}))
    assert "under A (east)." in lettering_of(foundation)


def test_the_report_keeps_the_sign_in_a_combinations_name(tmp_path):
    foundation = foundation_of(project(column("A"), report={"appendix": True}))
    (group,) = foundation.groups
    (footing,) = group.members
    checks = tuple(check._replace(combination="-Gale") for check in footing.checks)
    group = replace(group, members=(replace(footing, checks=checks),))
    write_results(replace(foundation, groups=(group,)), tmp_path, only=["report"])
    text = text_of(tmp_path / "report.pdf")
    assert text.count("Gale") == text.count("-Gale") > len(checks)
