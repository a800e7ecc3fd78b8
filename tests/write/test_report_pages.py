"""What the report's pages have, and where."""

import re
from dataclasses import replace
from pathlib import Path

import pytest

from bimfooting import InputError, write_results
from bimfooting.model.check import Check, CodeValue, Location
from bimfooting.model.result import Group
from bimfooting.write.report.document import report_data
from support.outputs import pages_of
from support.projects import column, foundation_of, project, site_of

RELEASED_TEMPLATE = Path(__file__).parents[1] / "released/f6de318/report.typ"
TITLES = {"job": "J-2041", "drawn": "AB", "checked": "CD", "date": "2026-03-01"}


@pytest.fixture(scope="module")
def foundation():
    """A strapped pair, and two pads of one type in a zone."""
    columns = (
        column("A", 0.3, dead=500, live=150),
        column("B", 6, dead=800, live=250),
        column("C", 12, 8, dead=600, wind={"hx": 10, "my": 25}),
        column("D", 18, 8, dead=590, wind={"hx": 10, "my": 25}),
    )
    zone = {"name": "Made ground", "outline": [[9, 4], [22, 4], [22, 12], [9, 12]], "allowable_bearing": 150}
    boundary = [[0, -10], [40, -10], [40, 30], [0, 30]]
    return foundation_of(project(*columns, soil={"depth": 1.5, "zones": [zone]}, boundary=boundary, titles=TITLES))


def pages_for(foundation, folder):
    (report,) = write_results(foundation, folder, only=["report"])
    return pages_of(report)


@pytest.fixture(scope="module")
def pages(foundation, tmp_path_factory):
    return pages_for(foundation, tmp_path_factory.mktemp("report"))


def pages_headed(pages, mark):
    return [number for number, page in enumerate(pages, start=1) if f"Date 2026-03-01 {mark} " in page]


def test_every_page_has_the_job_the_author_the_checker_and_the_date(pages):
    assert all("Job J-2041 By AB Checked CD Date 2026-03-01" in page for page in pages)


def test_a_pad_is_one_page_and_a_strap_is_followed_by_the_pad_that_it_holds(foundation, pages):
    (strap,) = pages_headed(pages, "SB1")
    assert pages_headed(pages, foundation.footing_under("A").mark) == [strap + 1]
    assert len(pages_headed(pages, foundation.footing_under("C").mark)) == 1


def test_the_contents_give_the_page_of_each_calculation(foundation, pages):
    contents = pages[0].partition("Contents")[2]
    for mark, members in foundation.types.items():
        if members[0].role != "pedestal":
            listed = re.search(rf"\b{mark}: .*?(?: ?\.){{3,}} ?(\d+)", contents)
            assert [int(listed[1])] == pages_headed(pages, mark)


def test_the_front_pages_have_the_zone_on_the_plan_and_a_line_for_each_column(foundation, pages):
    text, mark = " ".join(pages), foundation.footing_under("C").mark
    plan = text.rpartition("Each support has its name")[2].partition("Columns and walls")[0]
    assert all(label in plan for label in ("Made ground", f"C {mark}", f"D {mark}", "SB1"))
    assert f"C 300 × 450 dead 600; wind 0, Hx 10, My 25 {mark}" in text
    assert "A 300 × 450 dead 500; live 150" in text


def test_the_lines_of_working_are_set_as_they_are_given(foundation, pages):
    def squeezed(words):
        return re.sub(r"_\{|\}|\s", "", words)

    chapter = next(each for each in report_data(foundation)["chapters"] if each["marks"] == ["SB1"])
    page = squeezed(pages[pages_headed(pages, "SB1")[0] - 1])
    lines = [line for block in chapter["blocks"] for line in block["lines"] if line.get("numbers")]
    assert len(lines) > 30
    for line in lines:
        assert squeezed("=".join(line[key] for key in ("symbol", "formula", "numbers", "result"))) in page


def test_the_list_of_every_check_is_left_out_unless_it_is_asked_for(foundation, pages, tmp_path):
    assert "Appendix" not in " ".join(pages)
    with_appendix = " ".join(pages_for(replace(foundation, site=replace(foundation.site, has_appendix=True)), tmp_path))
    assert with_appendix.count(" OK") == sum(len(member.checks) for member in foundation.members)
    assert site_of(project(column("A"), report={"appendix": True})).has_appendix
    with pytest.raises(InputError, match="appendix"):
        site_of(project(column("A"), report={"apendix": True}))


def test_every_failure_is_printed_whichever_member_of_a_type_has_it(foundation, tmp_path):
    def failing(member):
        name = member.supports[0].name
        if name not in "CD" or member.role == "strap":
            return member
        places = [f"{place} of the {member.role} {name}" for place in ("near side", "far side")]
        added = [
            Check.at_most("spacing", Location(each), 330, CodeValue(300, "a clause", "s"), "mm") for each in places
        ]
        return replace(member, checks=(*member.checks, *added))

    groups = tuple(replace(group, members=tuple(map(failing, group.members))) for group in foundation.groups)
    text = " ".join(pages_for(replace(foundation, groups=groups), tmp_path))
    for place in ("near side", "far side"):
        assert all(f"{place} of the {role} {name}" in text for role in ("base", "pedestal") for name in "CD")


def test_a_column_with_no_footing_shows_on_the_plan_and_in_its_line(foundation, tmp_path):
    *others, last = foundation.groups
    unresolved = replace(foundation, groups=(*others, Group(last.kind, "Nothing fits.", last.supports)))
    text = " ".join(pages_for(unresolved, tmp_path))
    assert "D NO FOOTING" in text
    assert "My 25 NO FOOTING See the warnings FAILS" in text


def test_a_template_from_the_first_release_still_has_its_types_diagrams_and_checks(foundation, tmp_path):
    style = replace(foundation.site.style, report=RELEASED_TEMPLATE.read_text(encoding="utf-8"))
    text = " ".join(pages_for(replace(foundation, site=replace(foundation.site, style=style)), tmp_path))
    assert all(f"{mark}: " in text for mark in foundation.types)
    assert "Ultimate shear between the columns" in text
    strap = next(member for member in foundation.members if member.role == "strap")
    assert all(check.rule.clause in text for check in strap.checks)
