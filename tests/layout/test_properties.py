"""Seeded random sites."""

import os

import pytest
from pytest import approx

from bimfooting.write.design_json import design_data
from support.feedback import fixed_from
from support.projects import design, foundation_of, moved
from support.random_sites import random_project, random_site
from support.soundness import assert_bars_have_cover, assert_laid_out


@pytest.mark.parametrize("seed", [3, 4, 7, 8])
def test_any_site_is_laid_out_soundly_with_its_bars_in_cover(seed):
    foundation = foundation_of(random_site(seed))
    assert foundation.passes
    assert_laid_out(design_data(foundation))
    assert_bars_have_cover(foundation)


def test_a_row_along_the_boundary_with_nothing_behind_it_says_what_would_help():
    """On 110 kPa, a strapped pad under its corner column would have to be as long as the plot is deep."""
    foundation = foundation_of(random_site(6))
    (unresolved,) = (group for group in foundation.groups if group.status == "unresolved")
    assert "It would help to set C0, C1 back" in unresolved.reason
    assert_laid_out(design_data(foundation))
    assert_bars_have_cover(foundation)


@pytest.mark.parametrize(("seed", "degrees"), [(4, 33.3), (7, -117.0), (3, 90.0)])
def test_turning_a_site_and_moving_it_far_away_changes_nothing(seed, degrees):
    def summary(result):
        members = [member for group in result["groups"] for member in group["members"]]
        sizes = [(m["mark"], m["columns"], m["length_mm"], m["width_mm"], m["thickness_mm"]) for m in members]
        return sizes, [member["utilisation"] for member in members], result["totals"]

    here, there = (
        summary(design(random_site(seed))),
        summary(design(moved(random_site(seed), degrees, 512_345.678, -98_765.4))),
    )
    assert there[0] == here[0]
    assert there[1:] == (approx(here[1], rel=1e-4), approx(here[2], rel=1e-5, abs=1.1e-4))  # as rounded


def _sweep():
    """BIMFOOTING_SWEEP=200 runs the whole of it."""
    count = int(os.environ.get("BIMFOOTING_SWEEP", 0))
    return range(count) if count else [0, 4, 6, 7, 8, 13, 18, 19, 29, 33, 79, 139]


@pytest.mark.parametrize("seed", _sweep())
def test_under_any_code_what_passes_passes_again_with_everything_fixed(seed):
    data = random_project(seed)
    foundation = foundation_of(data)
    result = design_data(foundation)
    assert_laid_out(result)
    assert_bars_have_cover(foundation)
    if (fixed := fixed_from(data, result))["columns"]:
        again = design(fixed)
        assert again["status"] == "pass"
        volumes = [
            sum(m["concrete_m3"] for g in r["groups"] if g["status"] == "pass" for m in g["members"])
            for r in (result, again)
        ]
        assert volumes[1] == approx(volumes[0], rel=1e-3)
