"""Other people's models, against the labels that come with them."""

import json
import math

import pytest
from pytest import approx
from python_calamine import CalamineWorkbook

from bimfooting import design_site, load_project
from support.projects import column, moved, project, save, shared

# Two models take far longer to design than the rest.
MODELS = [pytest.param(index, marks=[pytest.mark.slow] if index in (1, 10) else []) for index in range(13)]


@pytest.mark.parametrize("index", MODELS)
def test_exactly_the_founded_columns_are_found_and_their_estimated_design_passes(index):
    entry = json.loads(shared("corpus/columns.json").read_text(encoding="utf-8"))[index]
    site = load_project(shared("corpus") / entry["name"], code="ec2", bearing=200, estimate_loads=True)
    found = [[value / 1e3 for value in (*column.point, column.z)] for column in site.columns]

    def apart(these, those):
        return [at for at in these if all(math.dist(at, other) > 0.05 for other in those)]

    assert not apart(entry["founded"], found)
    assert not apart(found, entry["founded"] + entry.get("unclear", []))
    if found:
        assert site.is_preliminary
        # On estimated loads, four of the office's 300 mm round columns would need more than Eurocode 2's C90.
        foundation = design_site(site)
        failures = [check for member in foundation.members for check in member.checks if not check.passes]
        assert all(group.members for group in foundation.groups)
        too_small = [
            check.where.words.partition(",")[0] for check in failures if "strongest concrete" in check.rule.formula
        ]
        assert len(too_small) == (4 if entry["name"] == "revit10_hhs_office.ifc" else 0)
        assert all(check.where.words.partition(",")[0] in too_small for check in failures)
        assert foundation.passes == (not failures)
    else:
        assert "no columns need a footing" in site.problems[-1]


def test_the_etabs_workbook_fits_columns_that_are_turned_and_moved(tmp_path):
    workbook = shared("corpus/etabs_joint_reactions.xlsx")
    book = CalamineWorkbook.from_path(str(workbook))
    reactions, joints = (
        [dict(zip(rows[1], row, strict=True)) for row in rows[3:]]
        for rows in (
            book.get_sheet_by_name(n).to_python() for n in ("Joint Reactions", "Objects and Elements - Joints")
        )
    )
    dead = {str(row["Unique Name"]).removesuffix(".0"): row["FZ"] for row in reactions if row["Output Case"] == "Dead"}
    places = {
        name: (row["Global X"] / 1e3, row["Global Y"] / 1e3)
        for row in joints
        if row["Object Type"] == "Joint" and (name := str(row["Object Name"]).removesuffix(".0")) in dead
    }
    data = project(*(column(f"K{name}x", *at, dead=0) for name, at in places.items()))
    for case in (data, moved(data, 20, 300, -40)):
        site = load_project(save(case, tmp_path), loads=workbook)
        assert (len(site.columns), site.problems, site.unmatched) == (49, (), ())
        assert [c.loads["Dead"].n / 1e3 for c in site.columns] == approx([dead[name] for name in places], rel=0.02)
        totals = [sum(c.loads[name].n for c in site.columns) / 1e3 for name in ("Dead", "Live")]
        assert totals == approx([47_790.8, 28_560.0], abs=0.05)
