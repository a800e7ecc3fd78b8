"""What a mark means, an office's own marks, and marks from one revision to the next."""

import json
from dataclasses import replace
from pathlib import Path

import pytest

from bimfooting import InputError, design_site, load_project, write_results
from bimfooting.model.result import mark_order
from bimfooting.read.previous_revision import read_previous_revision
from bimfooting.results.marks import mark_groups
from bimfooting.results.revisions import revision_of
from bimfooting.write.design_json import design_data
from support.marks import BEAM, MESH, pad, strapped, varied_site
from support.outputs import assert_outputs_agree, text_of
from support.projects import column, foundation_of, project, save

RELEASED = Path(__file__).parents[1] / "released" / "f6de318"


def marks_of(foundation, role):
    """By the names of each member's columns, in alphabetical order."""
    members = (member for member in foundation.members if member.role == role)
    return {"".join(sorted(each.name for each in member.supports)): member.mark for member in members}


def site_of_straps(*pairs):
    return project(*(each for own, _ in pairs for each in own), footings=[footing for _, footing in pairs])


def site_of_pads(**meshes):
    """A pad of one size under each column, with the B1 bars that are given for it."""
    columns = [column(name, 7 * (ord(name) - 65), dead=400) for name in meshes]
    return project(*columns, footings=[pad(name, bars=MESH | {"B1": bars}) for name, bars in meshes.items()])


def saved(data, folder):
    (folder / "design.json").write_text(json.dumps(data))
    return folder


def revised(data, earlier, folder):
    return design_site(load_project(save(data, folder), previous=saved(earlier, folder)))


def as_first_released(foundation):
    """Its design.json without types, and with a mark for each member that differs at all."""
    data, marks = design_data(foundation), {}
    for member in (member for group in data["groups"] for member in group["members"]):
        del member["type_fingerprint"], member["given_mark"]
        member["mark"] = marks.setdefault(
            member["fingerprint"], f"{member['mark'].rstrip('0123456789')}{len(marks) + 1}"
        )
    return data


def issued_marks(data, role):
    members = (member for group in data["groups"] for member in group["members"] if member["role"] == role)
    return {"".join(sorted(member["columns"])): member["mark"] for member in members}


def test_length_height_starters_and_offsets_make_no_other_mark():
    foundation = foundation_of(varied_site())
    assert marks_of(foundation, "strap") == {"AB": "SB1", "CD": "SB1", "EF": "SB1"}
    pedestals, footings = marks_of(foundation, "pedestal"), marks_of(foundation, "base")
    assert pedestals["G"] == pedestals["H"]
    assert footings["K"] == footings["L"] == footings["M"] == footings["N"] != footings["G"] == footings["H"]
    assert footings["A"] == footings["C"] == footings["F"]


@pytest.mark.parametrize(
    "change",
    [
        {"width": 450},
        {"depth": 950},
        *({"bars": BEAM["bars"] | bars} for bars in ({"T": "5x25"}, {"T": "4x20"}, {"B": "4x16"}, {"B": "3x20"})),
        *({"bars": BEAM["bars"] | {"links": links}} for links in ("4x10@150", "2x12@150", "2x10@125")),
    ],
    ids=str,
)
def test_another_section_or_other_bars_make_another_strap(change):
    foundation = foundation_of(site_of_straps(strapped("A", "B", 0, 5), strapped("C", "D", 8, 5, **change)))
    assert set(marks_of(foundation, "strap").values()) == {"SB1", "SB2"}


def test_a_stub_column_goes_by_its_section_and_its_starters():
    sections = {"A": (300, 450), "B": (450, 300), "C": (300, 450), "D": (300, 500)}
    starters = {"A": "4x20", "B": "4x20", "C": "4x25", "D": "4x20"}
    columns = [column(name, 7 * i, dead=400, b=b, h=h) for i, (name, (b, h)) in enumerate(sections.items())]
    footings = [pad(name, bars=MESH | {"starters": bars}) for name, bars in starters.items()]
    marks = marks_of(foundation_of(project(*columns, footings=footings, soil={"depth": 1.5})), "pedestal")
    assert marks["A"] == marks["B"]
    assert len({marks["A"], marks["C"], marks["D"]}) == 3


def test_a_trapezoid_is_the_same_end_for_end():
    columns = [column("A", 0, dead=700), column("B", 3, dead=500), column("C", 20, dead=500), column("D", 23, dead=700)]
    sizes = {"length": 4400, "thickness": 600, "bars": {"B1": "16@100", "B2": "12@100", "T1": "16@100", "T2": "12@200"}}
    footings = [
        {"columns": ["A", "B"], "width": 2400, "end_width": 1600, "centre": [1.5, 0], **sizes},
        {"columns": ["C", "D"], "width": 1600, "end_width": 2400, "centre": [21.5, 0], **sizes},
    ]
    first, second = foundation_of(project(*columns, footings=footings)).types["CF1"]
    assert first.is_turned != second.is_turned


def test_a_longer_strap_keeps_its_mark_and_is_listed_as_changed(tmp_path):
    earlier = design_data(foundation_of(site_of_straps(strapped("A", "B", 0, 5))))
    now = revised(site_of_straps(strapped("A", "B", 0, 6), strapped("C", "D", 8, 5, depth=950)), earlier, tmp_path)
    assert marks_of(now, "strap") == {"AB": "SB1", "CD": "SB2"}
    assert ("changed", "SB1", "SB1") in [(each.what, each.earlier_mark, each.mark) for each in now.revision.changes]


def test_two_marks_of_the_first_release_that_would_now_be_one_are_both_kept(tmp_path):
    earlier = as_first_released(foundation_of(varied_site()))
    assert len(set(issued_marks(earlier, "strap").values())) > 1
    now = revised(varied_site(), earlier, tmp_path)
    again = revised(varied_site(), design_data(now), tmp_path)
    for role in ("base", "strap", "pedestal"):
        assert marks_of(again, role) == marks_of(now, role) == issued_marks(earlier, role)
    assert now.revision.changes == again.revision.changes == ()


def test_a_changed_member_takes_its_mark_from_the_first_release_if_it_is_of_that_type(tmp_path):
    def site(span, depth, starters):
        data = site_of_straps(strapped("A", "B", 0, span))
        data["columns"] += [column("G", 20, dead=400), column("K", 30, dead=400)]
        data["footings"] += [pad("G", length=2600, depth=depth), pad("K", bars=MESH | {"starters": starters})]
        return data

    earlier = as_first_released(foundation_of(site(5, 1.4, "4x20")))
    now = revised(site(6, 1.7, "8x16"), earlier, tmp_path)
    changed = {change.mark for change in now.revision.changes}
    for role, place in (("strap", "AB"), ("pedestal", "G"), ("base", "K")):
        assert marks_of(now, role)[place] == issued_marks(earlier, role)[place]
        assert marks_of(now, role)[place] in changed


def test_the_first_releases_own_pedestals_keep_their_three_marks():
    """Those under C, D and E differ only in height."""
    issued = issued_marks(json.loads((RELEASED / "design.json").read_text()), "pedestal")
    now = marks_of(design_site(load_project(RELEASED / "project.toml", previous=RELEASED)), "pedestal")
    assert len({issued[name] for name in "CDE"}) == 3
    assert [now[name] for name in "CDE"] == [issued[name] for name in "CDE"]


def with_office_marks(data, given, office=(), previous=None):
    """A design in which the footings under some columns are given marks."""
    foundation = foundation_of(data)
    site = replace(foundation.site, office_marks=frozenset({*office, *given.values()}))
    if previous:
        site = replace(site, earlier=read_previous_revision(previous))
    groups = []
    for group in foundation.groups:
        footing, *others = group.members
        groups.append(
            replace(group, members=(replace(footing, given_mark=given.get(footing.supports[0].name, "")), *others))
        )
    groups = mark_groups(groups, site.earlier, site.office_marks)
    return replace(foundation, site=site, groups=groups, revision=revision_of(site, groups, 0.0))


def test_a_generated_mark_is_never_one_of_an_offices():
    data = site_of_pads(A="12@100", B="12@100", C="16@100", D="20@100")
    foundation = with_office_marks(data, {"A": "F2"}, office={"F1", "F4"})
    assert marks_of(foundation, "base") == {"A": "F2", "B": "F3", "C": "F5", "D": "F6"}


def test_one_given_mark_with_several_meshes_is_lettered():
    data = site_of_pads(A="12@100", B="16@100", C="20@100", D="16@100")
    foundation = with_office_marks(data, dict.fromkeys("ABCD", "F21"), office={"F21b"})
    assert marks_of(foundation, "base") == {"A": "F21", "B": "F21a", "C": "F21c", "D": "F21a"}


def test_given_marks_hold_and_retire_over_revisions(tmp_path):
    given = {"A": "F21", "B": "F21", "C": "PAD-A", "E": "F21"}
    first = with_office_marks(site_of_pads(A="16@100", B="20@100", C="12@100", D="12@100"), given)
    data = site_of_pads(A="16@100", B="20@100", D="12@100", E="12@100", F="16@100")
    second = with_office_marks(data, given, previous=saved(design_data(first), tmp_path))
    assert marks_of(second, "base") == {"A": "F21", "B": "F21a", "D": "F1", "E": "F21b", "F": "F2"}
    assert "PAD-A" in read_previous_revision(saved(design_data(second), tmp_path)).retired


def test_an_issued_footing_keeps_its_offices_mark_when_that_is_no_longer_given(tmp_path):
    earlier = design_data(with_office_marks(site_of_pads(A="12@100"), {"A": "PAD-A"}))
    now = revised(site_of_pads(A="12@100", B="12@100"), earlier, tmp_path)
    assert marks_of(now, "base") == {"A": "PAD-A", "B": "F1"}
    assert "PAD-A" in read_previous_revision(saved(design_data(now), tmp_path)).marks


def test_an_issued_mark_that_an_office_takes_for_itself_is_changed_and_said_to_be(tmp_path):
    data = site_of_pads(A="12@100", B="16@100")
    now = with_office_marks(data, {"B": "F1"}, previous=saved(design_data(foundation_of(data)), tmp_path))
    assert marks_of(now, "base") == {"A": "F3", "B": "F1"}
    assert [(each.earlier_mark, each.mark) for each in now.revision.changes] == [("F1", "F3"), ("F2", "F1")]


def test_every_output_carries_an_offices_marks(tmp_path):
    given = {"A": "F2.5", "B": "PAD-A", "C": "PAD-A"}
    write_results(with_office_marks(site_of_pads(A="12@100", B="16@100", C="20@100"), given), tmp_path)
    assert_outputs_agree(tmp_path)
    for name in ("drawings.pdf", "report.pdf", "schedule.csv", "schedule.xlsx", "footings.ifc"):
        assert all(mark in text_of(tmp_path / name) for mark in ("F2.5", "PAD-A", "PAD-Aa"))
    assert {"F2.5", "PAD-A", "PAD-Aa"} <= read_previous_revision(tmp_path).marks


@pytest.mark.parametrize("altered", [{"mark": "pad one"}, {"mark": "F22", "given_mark": "F21"}, {"mark": 7}], ids=str)
def test_an_altered_mark_is_refused(altered, tmp_path):
    data = design_data(foundation_of(site_of_pads(A="12@100")))
    data["groups"][0]["members"][0].update(altered)
    with pytest.raises(InputError, match="not a whole"):
        read_previous_revision(saved(data, tmp_path))


def test_marks_are_listed_in_the_order_of_their_numbers():
    marks = ["F2", "F2.5", "F2a", "F10", "CF1", "PAD-A", "PAD-B"]
    assert sorted(["PAD-B", "CF1", "F10", "F2a", "PAD-A", "F2", "F2.5"], key=mark_order) == marks
