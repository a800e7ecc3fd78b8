"""Which of a model's columns need a footing."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from bimfooting.model.column import Skipped
from bimfooting.model.units import M
from bimfooting.read.ifc.bodies import Body, label
from bimfooting.read.ifc.sifting import why_no_column
from bimfooting.read.ifc.stacks import Foot, find_feet
from bimfooting.read.ifc.standing import AT_GROUND, IN_THE_AIR, Standing
from bimfooting.read.ifc.structure import Structure, existing_foundations
from bimfooting.read.text import listed

_LOWEST_STACK = 250.0
_LONGEST_NAME = 16


@dataclass(frozen=True)
class Founding:
    feet: list[Foot]
    skipped: list[Skipped]
    standing: Standing
    warnings: list[str]
    problems: list[str]


def find_founded(structure: Structure, bodies: Sequence[Body], include: Sequence[str]) -> Founding:
    reasons = {body: reason for body in bodies if (reason := why_no_column(body))}
    real = [body for body in bodies if body not in reasons]
    standing = Standing(structure, real)
    feet, stacked = find_feet(real, [storey.level for storey in structure.storeys])
    for foot in feet:
        if reason := standing.carrier(foot.body, foot.top - foot.body.foot):
            reasons[foot.body] = reason
        elif foot.top - foot.body.foot < _LOWEST_STACK:
            reasons[foot.body] = "it is a stub, with no column above it"
    reasons |= stacked
    problems, all_feet = [], {foot.body: foot for foot in feet}
    for name in include:
        found = [body for body in bodies if name in (body.element.GlobalId, label(body.element), _tag(body))]
        found = [body for body in found if body not in stacked] or found
        if len(found) == 1:
            reasons.pop(found[0], None)
            all_feet.setdefault(found[0], Foot(found[0], found[0].top))
        else:
            cause = f"{len(found)} columns answer" if found else "no column with a body answers"
            problems.append(f"include: {cause} to {name!r}. Give a GlobalId that `bimfooting inspect --json` lists")
    founded = [foot for body, foot in all_feet.items() if body not in reasons]
    skipped = [Skipped(b.element.GlobalId, label(b.element), reasons[b]) for b in bodies if b in reasons]
    carried = [entry for entry in (foot.body for foot in feet) if entry in reasons]
    warnings = [*_carried_warnings(carried, reasons), *_surroundings(structure, founded)]
    return Founding(founded, skipped, standing, warnings, problems)


def _named(body: Body) -> str:
    name = body.element.Name or ""
    return f"{name} ({body.element.GlobalId})" if 0 < len(name) <= _LONGEST_NAME else str(body.element.GlobalId)


def _tag(body: Body) -> str | None:
    return getattr(body.element, "Tag", None)


def _carried_warnings(carried: list[Body], reasons: dict[Body, str]) -> Iterator[str]:
    for is_in_the_air, words in ((False, "stand on the structure"), (True, "start in the air, on nothing modelled")):
        if ids := [_named(body) for body in carried if (reasons[body] == IN_THE_AIR) == is_in_the_air]:
            yield (
                f"Columns that {words} get no footing: {listed(ids)}. Their load must be in that of the columns "
                "below. List any that does stand on the ground under `include`."
            )


def _surroundings(structure: Structure, feet: Sequence[Foot]) -> Iterator[str]:
    if existing := existing_foundations(structure.model):
        names = listed(list(dict.fromkeys(label(element).partition(":")[0] for element in existing)))
        yield (
            f"The model has existing foundations ({len(existing)} element{'s' * (len(existing) > 1)}: {names}). "
            "They are neither used nor avoided: list any that stays under `keep_out`."
        )
    ground = max((foot.body.foot for foot in feet), default=structure.storeys[0].level if structure.storeys else 0.0)
    bearing = (wall for wall in structure.model.by_type("IfcWall") if structure.load_bearing.get(wall.id()))
    # A wall's placement is at its foot, or else at the model's origin, so that few need to be meshed.
    low = [wall for wall in bearing if structure.level_of(wall) <= ground + AT_GROUND]
    if any(solid.low <= ground + AT_GROUND for wall in low if (solid := structure.solid(wall))):
        yield (
            f"The model has load-bearing walls at ground level (up to {len(low)}, starting at or below "
            f"{(ground + AT_GROUND) / M:.1f} m). Their foundations are not designed, and may meet the footings."
        )
