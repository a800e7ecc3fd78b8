"""The measure that the other tests rely on finds clashes that are known to be there."""

import ifcopenshell
import numpy as np
import pytest

from support.clashes import Bar, clashes_in, clashing_pairs
from support.fixed_bars import unnamed_clashes, written_ifc
from support.projects import column, foundation_of, project


def straight(start, end, diameter=20):
    return Bar("", "", diameter / 2, np.array([start, end], dtype=float))


@pytest.mark.parametrize(
    ("other", "clashes"),
    [
        (straight((500, -400, 20), (500, 400, 20)), False),  # crossing, and resting on it
        (straight((500, -400, 18), (500, 400, 18)), True),  # 2 mm into it
        (straight((300, 20, 0), (1900, 20, 0)), False),  # lapped
        (straight((300, 12, 12), (1900, 12, 12)), True),  # 17 mm between their centres
        (straight((500, 16, -90), (500, 16, 90), diameter=12), False),
        (straight((500, 14, -90), (500, 14, 90), diameter=12), True),
    ],
)
def test_bars_that_touch_do_not_clash_and_those_that_overlap_do(other, clashes):
    assert clashing_pairs([straight((0, 0, 0), (1000, 0, 0)), other]) == ({(0, 1)} if clashes else set())


def test_a_layer_that_is_sunk_into_another_clashes_at_every_crossing(tmp_path):
    """Inside the cover there is room for 14 straight bars at 200 across the width, and for 16 along the length."""
    bars = {"B1": "16@200", "B2": "16@200"}
    given = {"columns": ["A"], "length": 3150, "width": 2750, "thickness": 600, "bars": bars}
    foundation = foundation_of(project(column("A", dead=300), footings=[given]))
    path = written_ifc(foundation, tmp_path)
    assert not clashes_in(path)

    model = ifcopenshell.open(path)
    (upper,) = (bars for bars in model.by_type("IfcReinforcingBar") if bars.Name.endswith("B2"))
    for item in upper.Representation.Representations[0].Items:
        x, y, z = item.MappingTarget.LocalOrigin.Coordinates
        item.MappingTarget.LocalOrigin = model.createIfcCartesianPoint((x, y, z - upper.NominalDiameter / 2))
    model.write(path)
    assert sum(clashes_in(path).values()) == 14 * 16
    assert unnamed_clashes(foundation, path) == {(("the pad at A", "B1"), ("the pad at A", "B2"))}
