"""What is kept or built has every bar where it was issued, and is checked there."""

import json
import tomllib
from pathlib import Path

import pytest
from pytest import approx

import bimfooting
from bimfooting.write.design_json import design_data
from support.projects import column, failing, project, save

PLOTS = Path(__file__).with_name("plots")


def issued(data, folder):
    foundation = bimfooting.design_site(bimfooting.load_project(save(data, folder)))
    bimfooting.write_results(foundation, folder / "A", only=["json"])
    return foundation


def revised(data, folder):
    return bimfooting.design_site(bimfooting.load_project(save(data, folder), previous=folder / "A"))


def bars_of(foundation):
    return {member.key: [(bars.shape, bars.placements) for bars in member.bars] for member in foundation.members}


def shear_capacities(foundation):
    return [check.capacity for check in next(foundation.members).checks if check.id == "one_way_shear"]


def locked(data, *ids):
    return data | {"footings": [{"columns": list(ids), "locked": True}]}


@pytest.fixture(scope="module")
def corner(tmp_path_factory):
    """A diagonal strap, some of whose bars lose their legs to clear the starters."""
    folder, data = tmp_path_factory.mktemp("corner"), tomllib.loads((PLOTS / "corner-diagonal-strap.toml").read_text())
    return data, folder, issued(data, folder)


def with_wind(data, moment):
    columns = [each | {"loads": each["loads"] | {"wind": {"mx": moment, "my": -moment}}} for each in data["columns"]]
    return data | {"columns": columns}


def test_a_kept_strap_footing_has_every_bar_where_it_was(corner):
    data, folder, first = corner
    again = revised(with_wind(data, 0.5), folder)
    assert again.passes
    assert bars_of(again) == bars_of(first)


def test_a_built_strap_is_not_detailed_again_for_new_loads(corner):
    data, folder, first = corner
    again = revised(locked(with_wind(data, 150), "A", "B"), folder)
    assert bars_of(again) == bars_of(first)
    assert not again.passes


def test_a_built_pad_is_checked_with_the_cover_that_it_has(tmp_path):
    def job(dead, cover):
        return project(column("A", dead=dead), materials={"cover": cover})

    first = issued(job(900, 75), tmp_path)
    as_built, thinner_cover = (revised(locked(job(1100, cover), "A"), tmp_path) for cover in (75, 50))
    assert bars_of(thinner_cover) == bars_of(first)
    assert shear_capacities(thinner_cover) == approx(shear_capacities(as_built))
    assert "bearing" in failing(design_data(thinner_cover))


def test_a_built_pad_cannot_be_locked_under_another_code(tmp_path):
    issued(project(column("A")), tmp_path)
    with pytest.raises(bimfooting.InputError, match="issued to is456 cannot be locked under ec2"):
        revised(locked(project(column("A"), code="ec2"), "A"), tmp_path)


def test_a_damaged_record_of_the_bars_is_refused(tmp_path):
    data, path = project(column("A")), tmp_path / "A" / "design.json"
    issued(data, tmp_path)
    stored = json.loads(path.read_text(encoding="utf-8"))
    stored["groups"][0]["members"][0]["as_fixed"] = "edited"
    path.write_text(json.dumps(stored), encoding="utf-8")
    with pytest.raises(bimfooting.InputError, match="`as_fixed`"):
        revised(data, tmp_path)
