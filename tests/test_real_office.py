"""The main job on a real Revit model."""

from collections import Counter
from dataclasses import replace

import pytest

import bimfooting
from bimfooting.write.report.document import report_data
from support.clashes import bars_in, clashing_pairs
from support.drawings import (
    assert_dimensions_are_round,
    assert_lettering_is_clear,
    assert_members_can_be_read,
    sheets_of,
)
from support.fixed_bars import clash_warnings
from support.outputs import (
    assert_meshed_in_place,
    assert_outputs_agree,
    assert_valid_ifc,
    pages_of,
    result_in,
    web_ifc_boxes,
)
from support.printed_working import assert_can_be_followed
from support.projects import shared
from support.soundness import assert_bars_have_cover, assert_laid_out


@pytest.fixture(scope="module")
def office(tmp_path_factory):
    foundation = bimfooting.design_site(bimfooting.load_project(shared("cases/real-office/project.toml")))
    return foundation, bimfooting.write_results(foundation, tmp_path_factory.mktemp("office"))[0].parent


def test_all_46_columns_pass_on_all_three_kinds_of_footing(office):
    result = result_in(office[1])
    assert (result["status"], len(result["columns"])) == ("pass", 46)
    assert {group["kind"] for group in result["groups"]} == {"isolated", "combined", "strap"}
    assert_laid_out(result)
    assert_bars_have_cover(office[0])


def test_it_has_few_types_for_a_modest_price(office):
    foundation, _ = office
    counts = Counter(members[0].role for members in foundation.types.values())
    assert counts["base"] <= 12
    assert counts["strap"] <= 5
    assert counts["pedestal"] <= 6
    site = foundation.site
    least = bimfooting.design_site(replace(site, options=replace(site.options, rationalise=0))).cost
    assert foundation.cost <= 1.15 * least
    assert foundation.rationalising == pytest.approx(foundation.cost - least, abs=0.02 * least)


def test_lighter_live_loads_change_nothing_that_was_issued(office):
    site = bimfooting.load_project(shared("cases/real-office/project.toml"), previous=office[1])

    def lighter(column):
        live = column.loads["live"]
        return replace(column, loads={**column.loads, "live": live._replace(n=0.97 * live.n)})

    revised = bimfooting.design_site(replace(site, columns=tuple(map(lighter, site.columns))))
    assert revised.passes
    assert not revised.revision.changes


def test_the_outputs_are_valid_and_agree(office):
    assert_valid_ifc(office[1])
    assert_outputs_agree(office[1])
    assert_lettering_is_clear(office[0])


@pytest.mark.parametrize(("details", "most"), [("each", 7), ("typical", 3)])
def test_it_takes_few_sheets_from_which_every_member_can_be_built(office, details, most):
    site = office[0].site
    foundation = replace(office[0], site=replace(site, style=replace(site.style, details=details)))
    assert len(sheets_of(foundation)) <= most
    assert_members_can_be_read(foundation)
    assert_dimensions_are_round(foundation)
    assert_lettering_is_clear(foundation)


def test_its_report_is_short_and_can_be_followed_by_hand(office):
    pages = pages_of(office[1] / "report.pdf")
    assert len(pages) <= 35
    chapters = report_data(office[0])["chapters"]
    for chapter in chapters:
        assert_can_be_followed(chapter, is_us=False)
    for mark, members in office[0].types.items():
        if members[0].kind.name in ("pad", "strap beam"):
            assert sum(f"Date {mark} " in page for page in pages) == 1


def test_no_bar_passes_through_another(office):
    bars = bars_in(office[1] / "footings.ifc")
    assert len(bars) == sum(each.count for member in office[0].members for each in member.bars)
    assert not clashing_pairs(bars)
    assert not clash_warnings(office[0])


def test_web_ifc_meshes_everything_in_place(office):
    assert_meshed_in_place(office[1], web_ifc_boxes(office[1]))
