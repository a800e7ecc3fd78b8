"""With --previous, what was issued is kept while it passes, and only what must change does."""

import copy
import json

import pytest
from pytest import approx

import bimfooting
from bimfooting.write.design_json import design_data
from support.projects import SAMPLES, column, failing, members, project, save

EDGE = [[-0.25, -9], [30, -9], [30, 20], [-0.25, 20]]


def frame(**more):
    """Two strap footings and two pads."""
    loads = {
        "A": (0, 0, 500),
        "B": (6, 0, 900),
        "C": (12, 0, 700),
        "D": (0, 7, 350),
        "E": (6, 7, 1100),
        "F": (12, 7, 420),
    }
    columns = (column(id, x, y, dead, 0.4 * dead) for id, (x, y, dead) in loads.items())
    return project(*columns, soil={"depth": 1.5}, boundary=EDGE, **more)


def issue(data, folder, name, previous=None):
    foundation = bimfooting.design_site(
        bimfooting.load_project(save(data, folder), previous=previous and folder / previous)
    )
    bimfooting.write_results(foundation, folder / name, only=["json"])
    return design_data(foundation)


@pytest.fixture(scope="module")
def first(tmp_path_factory):
    folder = tmp_path_factory.mktemp("issued")
    return folder, issue(frame(), folder, "A")


def revised(first, data):
    folder, _ = first
    return design_data(bimfooting.design_site(bimfooting.load_project(save(data, folder), previous=folder / "A")))


def scaled(data, factor, *ids, case="dead"):
    data = copy.deepcopy(data)
    for each in data["columns"]:
        if each["id"] in ids or not ids:
            each["loads"][case]["n"] *= factor
    return data


def concrete(result, role="base"):
    keys = "mark", "length_mm", "width_mm", "thickness_mm", "centre_m", "bottom_m"
    return {"".join(member["columns"]): [member[key] for key in keys] for member in members(result, role)}


def changed_bases(first, result):
    before, after = concrete(first[1]), concrete(result)
    return {id for id in after if after[id] != before.get(id)}


def test_lighter_loads_change_nothing_and_the_saving_is_that_of_a_fresh_design(first, tmp_path):
    lighter = scaled(frame(), 0.6)
    result, fresh = revised(first, lighter), issue(lighter, tmp_path, "fresh")
    assert (result["status"], result["revision"]["changes"]) == ("pass", [])
    assert result["revision"]["fresh_saving"] == approx(result["totals"]["cost"] - fresh["totals"]["cost"], rel=0.1)
    assert any("A fresh one" in warning for warning in result["warnings"])


def test_better_soil_changes_nothing(first):
    assert revised(first, frame(bearing=260))["revision"]["changes"] == []


def test_a_heavier_pad_alone_changes_and_takes_an_issued_type(first):
    result = revised(first, scaled(frame(), 1.6, "F"))
    assert (result["status"], changed_bases(first, result)) == ("pass", {"F"})
    assert concrete(result)["F"][0] in {mark for mark, *_ in concrete(first[1]).values()}


def test_a_heavier_partner_leaves_its_edge_pad_and_its_strap(first):
    result = revised(first, scaled(frame(), 1.5, "B"))
    assert (result["status"], changed_bases(first, result)) == ("pass", {"B"})
    assert concrete(result, "strap") == concrete(first[1], "strap")


def test_fixing_one_footing_unlocks_no_other(first):
    entry = {"columns": ["E"], "length": 3600, "width": 3300}
    result = revised(first, scaled(frame(footings=[entry]), 0.9))
    assert (result["status"], changed_bases(first, result)) == ("pass", {"E"})
    assert concrete(result)["E"][1:3] == [3600, 3300]


def test_a_new_edge_column_may_be_strapped_to_a_pad_that_was_issued(first):
    data = frame()
    data["boundary"] = [[-0.25, -9], [18.25, -9], [18.25, 20], [-0.25, 20]]
    data["columns"].append(column("G", 18, 0, 600, 200))
    result = revised(first, data)
    assert (result["status"], changed_bases(first, result)) == ("pass", {"G"})
    assert "GC" in concrete(result, "strap")


def test_a_column_that_moves_takes_its_pad_with_it(first):
    data = frame()
    data["columns"][5]["x"] += 0.4
    after = concrete(revised(first, data))["F"]
    assert (after[:4], after[4]) == (concrete(first[1])["F"][:4], [12.4, 7])


def test_more_cover_lays_the_bars_again_inside_it(first):
    result = revised(first, scaled(frame(materials={"cover": 75}), 0.7))
    assert result["status"] == "pass"
    assert [sizes[1:] for sizes in concrete(result).values()] == [sizes[1:] for sizes in concrete(first[1]).values()]
    for base in members(result, "base"):
        for bars in (bars for bars in base["bars"] if bars["layer"] in ("B1", "B2")):
            assert bars["extent_m"][0][2] >= base["bottom_m"] + 0.075
            assert bars["legs_mm"][len(bars["legs_mm"]) // 2] <= max(base["length_mm"], base["width_mm"]) - 150


@pytest.mark.parametrize("id", ["A", "F"])
def test_a_locked_footing_fails_and_is_not_changed(first, id):
    result = revised(first, scaled(frame(footings=[{"columns": [id], "locked": True}]), 2.0, id))
    assert result["status"] == "fail" and "bearing" in failing(result)
    assert id not in changed_bases(first, result)


def test_the_partner_of_a_locked_footing_may_still_grow(first):
    result = revised(first, scaled(frame(footings=[{"columns": ["A"], "locked": True}]), 1.5, "B"))
    assert (result["status"], changed_bases(first, result)) == ("pass", {"B"})


def test_a_locked_footing_stays_at_its_level_and_fails_if_that_is_too_shallow(first):
    data = scaled(frame(footings=[{"columns": ["F"], "locked": True}]), 0.8)
    data["soil"]["depth"] = 1.8
    result = revised(first, data)
    assert (concrete(result)["F"], failing(result)) == (concrete(first[1])["F"], {"founding_depth"})
    assert concrete(result)["C"][-1] == -1.8


def test_a_column_cannot_leave_the_starters_of_a_locked_footing(first):
    data = scaled(frame(footings=[{"columns": ["F"], "locked": True}]), 0.5)
    data["columns"][5]["x"] += 0.1
    result = revised(first, data)
    assert "fit" in failing(result) and concrete(result)["F"] == concrete(first[1])["F"]


def test_a_locked_footing_is_not_given_stronger_concrete_in_silence(first):
    result = revised(first, frame(materials={"concrete": 40}, footings=[{"columns": ["F"], "locked": True}]))
    assert any("were built with today's materials" in each for each in result["conditions"])


@pytest.mark.parametrize(
    ("entry", "previous", "words"),
    [({}, None, "Give --previous"), ({"length": 2000}, "A", "takes no `length`"), ({"columns": ["Z"]}, "A", "'Z'")],
)
def test_what_cannot_be_locked_is_refused(first, entry, previous, words):
    data = frame(footings=[{"columns": ["F"], "locked": True} | entry])
    site = bimfooting.load_project(save(data, first[0]), previous=previous and first[0] / previous)
    assert words in site.problems[0]


SHAPED = {
    "stepped": project(column("A", dead=1500), design={"pad_shape": "stepped"}),
    "beam": project(column("A"), column("B", 4, dead=900), footings=[{"columns": ["A", "B"], "shape": "beam"}]),
}


@pytest.mark.parametrize("name", [*SHAPED, "mat-ec2", "walls", "frame-aci318", "braced-steel-ec2"])
def test_every_kind_of_footing_is_restored_with_the_same_bars_and_checks(name, tmp_path):
    path = save(SHAPED[name], tmp_path) if name in SHAPED else SAMPLES / f"{name}.toml"
    before = bimfooting.design_site(bimfooting.load_project(path))
    bimfooting.write_results(before, tmp_path, only=["json"])
    stored = json.loads((tmp_path / "design.json").read_text())
    for group in stored["groups"]:
        group["reason"] = "As issued."  # which a fresh design would not say
    (tmp_path / "design.json").write_text(json.dumps(stored))
    after = bimfooting.design_site(bimfooting.load_project(path, previous=tmp_path))
    assert ({group.reason for group in after.groups}, after.revision.changes) == ({"As issued."}, ())
    for old, new in zip(before.members, after.members, strict=True):
        assert new.governing.utilisation == approx(old.governing.utilisation, rel=1e-4)


def test_a_revision_never_cures_a_failure_by_changing_sizes_that_are_given(tmp_path):
    edge_pad = {"length": 1500, "width": 3200, "thickness": 600, "centre": [0.5, 0]}
    given = {"columns": ["A", "B"], "kind": "strap", "pads": [edge_pad, {}]}
    data = frame(footings=[given])
    assert issue(data, tmp_path, "A")["status"] == "pass"
    result = issue(scaled(data, 1.8, "A"), tmp_path, "B", previous="A")
    (pad,) = (base for base in members(result, "base") if base["columns"] == ["A"])
    assert (pad["length_mm"], pad["width_mm"], pad["thickness_mm"]) == (1500, 3200, 600)
    assert "bearing" in failing(result)  # 1,100 kN on 4.8 m², for 200 kPa


def test_a_revision_never_cures_a_failure_by_changing_starters_that_are_given(tmp_path):
    given = {"columns": ["A"], "bars": {"starters": "4x20"}}
    data = project(column("A", dead=400, b=350, h=500), soil={"depth": 1.8}, footings=[given])
    assert failing(issue(data, tmp_path, "A")) == failing(issue(data, tmp_path, "B", previous="A")) != set()
