"""Things that are exported as columns, and are not."""

import ifcopenshell.util.element

from bimfooting.read.ifc.bodies import Body
from bimfooting.read.ifc.structure import PILE

_FITTINGS = "IfcWindow", "IfcDoor", "IfcCurtainWall", "IfcRailing", "IfcFurnishingElement"
_PLATE = 90.0  # high
_SLIGHTEST = {"steel": 45.0, "concrete": 70.0, "timber": 70.0}
_STUD = 150.0


def why_no_column(body: Body) -> str | None:
    section, element = body.section, body.element
    size = f"{section.b:.0f} × {section.h:.0f}"
    if body.top - body.foot < _PLATE:
        return f"it is only {body.top - body.foot:.0f} mm high, so it is taken for a plate"
    if PILE.search(element.Name or "") and body.top < -body.foot / 4:  # it lies below the datum, too
        return "it is a pile"
    whole = ifcopenshell.util.element.get_aggregate(element) if element.Decomposes else None
    if whole and (kind := next((kind for kind in _FITTINGS if whole.is_a(kind)), None)):
        return f"it is part of an {kind}"
    if min(section.b, section.h) >= _STUD:
        return None
    if min(section.b, section.h) < _SLIGHTEST[body.material]:
        return f"its section, {size}, is too slight for a column"
    if whole and max(section.b, section.h) < _STUD and body.material != "steel":
        members = [
            part for part in ifcopenshell.util.element.get_parts(whole) if part.is_a() in ("IfcColumn", "IfcBeam")
        ]
        if len(members) > 2:
            return f"it is a {size} member of a light frame, such as a window or a stud wall"
    return None
