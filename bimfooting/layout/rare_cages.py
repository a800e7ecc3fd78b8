"""Gives a pedestal whose cage few others have one that more of them do."""

from collections import Counter

from bimfooting.layout.editor import LayoutEditor
from bimfooting.layout.footing_system import FootingSystem
from bimfooting.layout.parts import CagePart, cages_of
from bimfooting.model.reinforcement import Cage

# Both are our own.
_RARE = 3  # pedestals
_MOST_TRIED = 3


def replace_rare_cages(layout: LayoutEditor, systems: list[FootingSystem]) -> None:
    """Tries each rare cage's pedestals with the next heavier cages that are at least as common, the lightest first."""
    designs = layout.designs
    parts = [part for system in systems for part in cages_of(system, designs[system])]
    counts = Counter((part.family_in(designs[part.system]), part.type_in(designs[part.system])) for part in parts)
    for part in sorted(parts, key=lambda each: each.type_in(designs[each.system]).area):
        family, own = part.family_in(designs[part.system]), part.type_in(designs[part.system])
        count = counts[family, own]
        if count > _RARE:
            continue
        others = [cage for (its, cage), number in counts.items() if its == family and cage != own and number >= count]
        heavier = sorted((cage for cage in others if cage.area >= own.area), key=lambda cage: cage.area)
        taken = next((cage for cage in heavier[:_MOST_TRIED] if _takes(layout, part, cage)), None)
        if taken:
            counts[family, own] -= 1
            counts[family, taken] += 1


def _takes(layout: LayoutEditor, part: CagePart, cage: Cage) -> bool:
    """Gives a pedestal a cage if it is as sound with that. Returns whether it did."""
    trial = part.given(layout.designs[part.system], cage)
    design = layout.accepted(part.system, trial) if trial else None
    if design is None or design is not trial:  # or it passed only with other cages
        return False
    layout.swap(part.system, design, in_place_of=part.system)
    return True
