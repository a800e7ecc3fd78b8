"""What a set of bars is for, and what it is called. No other writer reads the name of a layer.

B1, B2, T1 and T2 are the main bars, at the bottom and the top. U1 and U2 close a mat's edges. The other layers are
"side", "link", "chair", "starter", "pedestal starter" and "starter link".
"""

from bimfooting.model.bars import BarSet
from bimfooting.model.bending import Practice

_AMERICAN_NAMES = {
    "link": "tie",
    "starter": "dowel",
    "starter link": "dowel tie",
    "pedestal starter": "pier dowel",
}
_CROSS_TIE_NAMES = {"link": "tie", "starter link": "starter tie"}


def is_bottom(bars: BarSet) -> bool:
    """Whether they are main bars at the bottom of a member."""
    return bars.layer.startswith("B")


def is_top(bars: BarSet) -> bool:
    """Whether they are main bars at the top of a member."""
    return bars.layer.startswith("T")


def is_main(bars: BarSet) -> bool:
    """Whether they are main bars, at the bottom or the top."""
    return is_bottom(bars) or is_top(bars)


def is_edge(bars: BarSet) -> bool:
    """Whether they are the U-bars at a mat's edge."""
    return bars.layer.startswith("U")


def is_side(bars: BarSet) -> bool:
    """Whether they are a beam's side-face bars."""
    return bars.layer == "side"


def is_chair(bars: BarSet) -> bool:
    """Whether they are the chairs that hold up a slab's top bars."""
    return bars.layer == "chair"


def is_member_link(bars: BarSet) -> bool:
    """Whether they are the links of a footing, a beam or a pedestal, and not those that only hold starters."""
    return bars.layer == "link"


def is_starter_link(bars: BarSet) -> bool:
    """Whether they are the links that hold starters in place inside a footing."""
    return bars.layer == "starter link"


def is_link(bars: BarSet) -> bool:
    """Whether they are links of any kind."""
    return is_member_link(bars) or is_starter_link(bars)


def is_column_starter(bars: BarSet) -> bool:
    """Whether they are starters that lap a column's bars."""
    return bars.layer == "starter"


def is_pedestal_starter(bars: BarSet) -> bool:
    """Whether they are a pedestal's own vertical bars."""
    return bars.layer == "pedestal starter"


def is_starter(bars: BarSet) -> bool:
    """Whether they are the starters of a column or of a pedestal."""
    return is_column_starter(bars) or is_pedestal_starter(bars)


def is_in_starter_cage(bars: BarSet) -> bool:
    """Whether they are starters, or the links that hold them."""
    return is_starter(bars) or is_starter_link(bars)


def axis_of(bars: BarSet) -> int:
    """The axis of their member that horizontal bars run along: 0 for x, and 1 for y."""
    return 1 if abs(bars.placements[0].x_axis[1]) > 0.5 else 0


def layer_name(layer: str, practice: Practice, is_in_a_beam: bool) -> str:
    """What a country's practice calls a layer of bars: "B1", "link" or "dowel"."""
    if practice != "american":
        return layer
    return "stirrup" if is_in_a_beam and layer == "link" else _AMERICAN_NAMES.get(layer, layer)


def call_out_name(bars: BarSet, practice: Practice) -> str:
    """What a call-out names them in a country's practice: "B1", "links" or "dowels"."""
    name = bars.layer
    if practice == "american" and is_member_link(bars) and bars.shape.name == "link" and bars.placements[0].y_axis[2]:
        name = "stirrup"  # it stands upright, in a beam
    elif practice == "american":
        name = _AMERICAN_NAMES.get(name, name)
    elif bars.shape.name == "tie":
        name = _CROSS_TIE_NAMES.get(name, name)
    is_plural = (is_link(bars) or is_starter(bars) or is_chair(bars)) and bars.count > 1
    return f"{name}s" if is_plural else name
