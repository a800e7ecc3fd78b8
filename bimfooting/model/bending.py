"""How each country's practice names a bent bar, and works out the length to cut."""

import math
from typing import Literal

Practice = Literal["british", "indian", "american"]
ShapeName = Literal["straight", "L", "U", "link", "tie", "hoop", "chair"]

_BRITISH_LINKS: dict[ShapeName, str] = {"link": "52", "hoop": "75"}  # with 135-degree hooks, and round
_SPECIAL = "99"  # BS 8666: any other shape, given by its sketch
_CODES: dict[ShapeName, str] = {"straight": "00", "L": "11", "U": "21"}
_ACI_TYPES: dict[ShapeName, str] = {
    "straight": "STR",
    "L": "17",
    "U": "17",
    "link": "T1",
    "tie": "X",
    "hoop": "T3",
    "chair": "X",
}


def shape_code(practice: Practice, name: ShapeName, has_square_hooks: bool) -> str:
    """A bar's shape code. IS 2502 numbers no shapes, so the British codes stand for those with the same formulas."""
    if practice == "american":
        return _ACI_TYPES[name]
    if name == "link" and has_square_hooks:
        return "51"
    if practice == "british" and name in _BRITISH_LINKS:
        return _BRITISH_LINKS[name]
    return _CODES.get(name, _SPECIAL)


def length_to_cut(
    practice: Practice, name: ShapeName, code: str, legs: tuple[float, ...], d: float, r: float, centreline: float
) -> float:
    """The cut length before rounding, from outside dimensions, mm. A shape with no formula is cut to its centreline."""
    if code in _CODES.values():  # BS 8666 Table 3; IS 2502 Table III
        return sum(legs) - (len(legs) - 1) * (0.5 * r + d)
    if code == "51":
        return 2 * sum(legs) - 2.5 * r - 5 * d
    if code == "52":
        return 2 * sum(legs) - 1.5 * r - 3 * d
    if code == "75":
        return math.pi * (legs[0] - d) + legs[1] + 25
    if practice == "indian" and name == "link":  # IS 2502 Table VIII, on inside dimensions
        return max(2 * (legs[0] + legs[1] - 4 * d) + 24 * d, centreline)
    return centreline
