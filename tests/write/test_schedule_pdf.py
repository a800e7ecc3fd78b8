"""schedule.pdf, read back."""

import re
from collections import Counter

import pypdfium2
import pytest
from pytest import approx

from bimfooting import design_site, load_project, write_results
from support.marks import pad, varied_site
from support.outputs import all_members, pages_of, result_in, text_of
from support.projects import column, foundation_of, project, save

ROW = re.compile(r"\b(\d\d) Ø\d+ (\d+) (\d+) (\d+) (\d+) (\d\d) ")


def written(data, folder):
    write_results(foundation_of(data), folder, only=["schedule", "json"])
    return folder / "schedule.pdf"


def paper_of(path):
    return tuple(round(side * 25.4 / 72) for side in pypdfium2.PdfDocument(path)[0].get_size())


@pytest.fixture(scope="module")
def varied(tmp_path_factory):
    return written(varied_site() | {"titles": {"job": "J-204", "checked": "RK"}}, tmp_path_factory.mktemp("bars"))


def test_it_has_every_bar_of_the_design_with_its_cut_length(varied):
    expected, found = Counter(), Counter()
    for bars in (bars for member in all_members(varied.parent) for bars in member["bars"]):
        expected[bars["mark"], bars["cut_length_mm"], bars["shape_code"]] += bars["count"]
    for mark, members, in_each, total, length, code in ROW.findall(text_of(varied)):
        assert int(members) * int(in_each) == int(total)
        found[mark, int(length), code] += int(total)
    assert found == expected
    total = re.search(r"Total (\d+) kg", text_of(varied))
    assert int(total[1]) == approx(result_in(varied.parent)["totals"]["steel_kg"], abs=0.5)


def test_every_page_is_a4_and_names_the_job(varied):
    pages = pages_of(varied)
    assert paper_of(varied) == (297, 210)
    for number, page in enumerate(pages, start=1):
        assert all(words in page for words in ("J-204", "RK", f"{number} of {len(pages)}", "Cutting length"))


def test_a_square_pads_two_layers_are_one_row(tmp_path):
    text = text_of(written(project(column("A", dead=500), footings=[pad("A", width=2400)]), tmp_path))
    (row,) = (row for row in ROW.findall(text) if row[0] == "01")
    assert row[1:4] == ("1", "46", "46")  # 2300 between the covers, at 100, less the inner layer's bends
    assert "B1, B2" in text


def test_a_failing_member_is_not_to_be_bent(tmp_path):
    text = text_of(written(project(column("A", dead=2500), footings=[pad("A")]), tmp_path))
    assert "FAILS: DO NOT BEND" in text
    assert "NOT FOR CONSTRUCTION" in text


def test_a_us_job_has_a_bar_list_on_letter_paper(tmp_path):
    path = written(project(column("A"), code="aci318", units="us", materials={"steel": 420, "cover": 75}), tmp_path)
    assert paper_of(path) == (279, 216)
    assert all(words in text_of(path) for words in ("Bar list", "dowel", "Weight (lb)"))
    assert not re.search(r"\b(kg|mm|starter|pad|pedestal)\b", text_of(path))


def test_only_the_rows_of_changed_members_carry_the_new_revision(tmp_path):
    def site(thickness):
        footings = [pad("A"), pad("B", length=2600, thickness=thickness)]
        return project(column("A", dead=500), column("B", 9, dead=500), footings=footings)

    written(site(500), tmp_path)
    revised = design_site(load_project(save(site(600), tmp_path), previous=tmp_path))
    write_results(revised, tmp_path, only=["schedule"])
    kept, changed = text_of(tmp_path / "schedule.pdf").split("F3 pad")
    assert " all B" not in kept
    assert changed.count(" all B") == changed.count(" all ") > 0


def test_a_type_that_loses_a_member_carries_the_new_revision(tmp_path):
    def site(thickness):
        footings = [pad("A"), pad("B", thickness=thickness)]
        return project(column("A", dead=500), column("B", 9, dead=500), footings=footings)

    written(site(500), tmp_path)
    write_results(design_site(load_project(save(site(600), tmp_path), previous=tmp_path)), tmp_path, only=["schedule"])
    fewer, _ = text_of(tmp_path / "schedule.pdf").split("F2 pad")
    assert fewer.count(" all B") == fewer.count(" all ") > 0
