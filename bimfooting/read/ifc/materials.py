"""What an element is made of, from the names of its materials."""

import re
from typing import Literal

import ifcopenshell.util.element

from bimfooting.read.ifc.units import Entity

Material = Literal["concrete", "steel", "timber"]

_NAMES: dict[Material, re.Pattern[str]] = {
    "concrete": re.compile(r"concret|b[eé]ton|бетон|hormig|calcestr|\brcc?\b|\bc\d\d/\d\d", re.IGNORECASE),
    "steel": re.compile(r"steel|stahl|staal|acier|acero|acciaio|сталь|metal|alumin|\bs[234]\d5", re.IGNORECASE),
    "timber": re.compile(r"timber|wood|holz|hout|bois|glulam|madera|legno|дерев|\bgl ?[23]\d", re.IGNORECASE),
}
_THIN_WALLED = 0.45  # with no material named, a section that fills less of its box than this is steel


def material_of(element: Entity, solidity: float = 1.0) -> Material:
    names = " ".join(each.Name or "" for each in ifcopenshell.util.element.get_materials(element) if each)
    named = (material for material, pattern in _NAMES.items() if pattern.search(names))
    return next(named, "steel" if solidity < _THIN_WALLED else "concrete")
