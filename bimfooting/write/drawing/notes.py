"""The notes of the first sheet, as instructions to the site."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from bimfooting.model.result import DesignResult
from bimfooting.model.site import Covers
from bimfooting.model.text import without_remedy
from bimfooting.model.units import INCH, round_up
from bimfooting.write import bar_layers
from bimfooting.write.display import Display
from bimfooting.write.drawing.grid import Grid, grid_of
from bimfooting.write.drawing.plan_labels import usual_level
from bimfooting.write.grades import blinding_grade, concrete_grade, with_grades
from bimfooting.write.ground_wording import notes_on_the_ground
from bimfooting.write.wording import REVIEW, counted, covers_of

LAPS = "LAPS"  # the heading of their table

_LAP_STEP = 50.0  # mm


class Section(NamedTuple):
    """Some notes under a heading."""

    heading: str
    notes: list[str]


def general_notes(foundation: DesignResult) -> list[Section]:
    """The notes of a design, by subject."""
    display = Display.of(foundation)
    office_notes = [note for note in foundation.site.style.notes if note.strip()]
    not_checked = [display.in_words(without_remedy(each)) for each in foundation.not_checked]
    sections = [
        Section("GENERAL NOTES", [*_general(foundation, display), *office_notes]),
        Section(display.term("SETTING OUT"), list(_setting_out(foundation, display))),
        Section("GROUND", list(_ground(foundation, display))),
        Section("CONCRETE AND REINFORCEMENT", list(_materials(foundation, display))),
        Section("CONDITIONS OF THE DESIGN", list(_conditions(foundation, display))),
        Section("NOT CHECKED BY THIS DESIGN", not_checked),
    ]
    return [section for section in sections if section.notes]


def _general(foundation: DesignResult, display: Display) -> Iterator[str]:
    yield f"Designed to {foundation.code_title}. {REVIEW}"
    if foundation.unresolved:
        yield f"No footing is designed for {', '.join(foundation.unresolved)}. Build nothing there, or beside it."
    if foundation.warnings:
        warnings = counted(len(foundation.warnings), "warning")
        yield f"The calculations give {warnings}. Do not start work until the engineer has dealt with each."
    units = "feet and inches, and elevations in feet" if display.is_us else "millimetres, and levels in metres"
    yield f"Dimensions are in {units}. Do not scale."


def _setting_out(foundation: DesignResult, display: Display) -> Iterator[str]:
    grid = grid_of(foundation.site)
    if all(grid.derived):
        yield "The grid is derived from the columns and walls, since none was given. Check it against the architect's."
    elif any(grid.derived):
        kind = "numbered" if grid.derived[0] else "lettered"
        yield f"The {kind} grid lines are derived from the columns and walls. Check them against the architect's."
    yield f"Locate the grid from these crossings, in the model's coordinates: {_crossings(grid, display)}."
    yield display.term(
        "Centre each column and wall on the grid, and each footing on what it carries, unless dimensioned. "
        f"Dimensions from the grid are to the nearest {_step(grid, display)}."
    )
    along = next(iter(grid.lines[1].values()))
    yield (
        f"Sizes are L × W × D. Lay a footing's length L parallel to grid line {along}, unless it has an arrow or is "
        "under a wall."
    )
    if any(member.role == "base" and not grid.is_parallel(member.frame.angle) for member in foundation.members):
        way = "counterclockwise" if display.practice == "american" else "anticlockwise"
        yield f"Turn a skew footing {way} from grid line {along} by the angle under its mark."
    level = usual_level(foundation)
    if level and display.practice == "american":
        yield "T.O.F. under each mark is the elevation of the top of that footing."
    elif level:
        yield f"Found footings with their undersides at {level}, unless another level (U/S) is given under the mark."


def _step(grid: Grid, display: Display) -> str:
    return display.small(grid.step) if display.is_us else display.quantity(grid.step, "mm")


def _crossings(grid: Grid, display: Display) -> str:
    """The first and the last crossing of a grid, with their coordinates."""
    xs, ys = (list(lines) for lines in grid.lines)
    points = dict.fromkeys(grid.frame.ring_to_world([(xs[0], ys[0]), (xs[-1], ys[-1])]))
    return "; ".join(f"{grid.name_at((x, y))} at X={display.position(x)}, Y={display.position(y)}" for x, y in points)


def _ground(foundation: DesignResult, display: Display) -> Iterator[str]:
    soil = foundation.soil
    if soil.allowable_bearing:
        kind = "net" if soil.bearing_is_net else "gross"
        pressure = display.quantity(soil.allowable_bearing, "kPa")
        yield f"Found on undisturbed ground with an allowable bearing pressure of {pressure} {kind}."
    if soil.strength:
        yield f"Found on undisturbed ground with {_strengths(foundation, display)}."
    yield "Have the ground at the bottom of each excavation inspected and confirmed before any concrete is cast."
    yield from notes_on_the_ground(foundation)
    levels = []
    if soil.ground_level is not None:
        levels.append(
            f"{'Finished grade' if display.is_us else 'The ground'} is at {display.level(soil.ground_level)}."
        )
    starts = sorted(support.z for support in foundation.site.supports)
    span = " to ".join(dict.fromkeys(display.level(start) for start in (starts[0], starts[-1])))
    yield " ".join([*levels, f"The structure above starts at {span}."])
    if any(member.role == "strap" for member in foundation.members):
        former = "void forms" if display.is_us else "a collapsible void former"
        yield f"Straps must not bear on the soil: cast them on {former} between the footings."


def _strengths(foundation: DesignResult, display: Display) -> str:
    strength = foundation.soil.strength
    assert strength
    said = []
    if strength.friction_angle:
        said.append(f"a friction angle of at least {math.degrees(strength.friction_angle):.3g}°")
    if strength.cohesion:
        said.append(f"a cohesion of at least {display.quantity(strength.cohesion, 'kPa')}")
    if strength.undrained_strength:
        said.append(f"an undrained strength of at least {display.quantity(strength.undrained_strength, 'kPa')}")
    return " and ".join(said)


def _materials(foundation: DesignResult, display: Display) -> Iterator[str]:
    materials = foundation.materials
    grade = concrete_grade(foundation, materials.concrete)
    if foundation.practice == "american":
        grade = f"f'c = {grade}"
    aggregate = display.small(materials.aggregate) if display.is_us else display.quantity(materials.aggregate, "mm")
    yield f"Use concrete {grade} for all reinforced work, with aggregate of at most {aggregate}."
    if materials.column_concrete:
        yield f"Use concrete of at least {concrete_grade(foundation, materials.column_concrete)} in the columns above."
    if materials.blinding:
        thickness = display.small(materials.blinding)
        yield display.term(
            f"Cast footings on plain concrete blinding, {blinding_grade(foundation)}, {thickness} thick."
        )
    else:
        yield display.term("Cast footings directly on the ground, with no blinding.")
    faces = " to every face" if materials.covers == Covers() else ""
    yield f"Use reinforcement {foundation.grades[1]}."
    yield display.term(
        f"Keep a cover of {covers_of(materials, display)}{faces}. Rotate starter bar legs to maintain cover."
    )
    yield "B1 is the lowest layer and B2 lies on it; T1 is the highest and T2 lies under it."
    if display.practice == "british":
        yield f"Bars are called up as number, type and size, mark, spacing and layer: 12{display.letter}16-03-150 B1."
    if foundation.types:
        yield display.term(
            "Lap bars only where drawn or agreed with the engineer. Stagger laps, and unless one is given, make it as "
            "long as the table of laps says. Each column's starters have their own lap, which is given with them."
        )


def _conditions(foundation: DesignResult, display: Display) -> Iterator[str]:
    if foundation.conditions:
        yield "Confirm each of the following before any concrete is cast. Stop and tell the engineer if one is not so."
    for condition in foundation.conditions:
        yield display.in_words(with_grades(foundation, without_remedy(condition)))


def lap_rows(foundation: DesignResult) -> list[tuple[str, str]]:
    """Each size of main bar that a design uses, with the length of a lap in it."""
    display = Display.of(foundation)
    sets = (bars for member in foundation.members for bars in member.bars)
    sizes = {bars.shape.diameter for bars in sets if not bar_layers.is_link(bars) and not bar_layers.is_chair(bars)}
    step = INCH if display.is_us else _LAP_STEP
    return [(display.bar(size), display.length(round_up(foundation.splice_lap(size), step))) for size in sorted(sizes)]
