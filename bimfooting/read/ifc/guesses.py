"""What was guessed in finding a model's columns, and how to overrule it."""

import math
from collections.abc import Iterable, Iterator, Sequence

import shapely

from bimfooting.model.support import Column
from bimfooting.model.text import Text, measured
from bimfooting.model.units import M
from bimfooting.read.ifc.bodies import Body
from bimfooting.read.ifc.stacks import BaseColumn
from bimfooting.read.ifc.storeys import AT_GROUND
from bimfooting.read.ifc.structure import Structure, existing_foundations
from bimfooting.read.ifc.support_detection import SupportDetection
from bimfooting.read.ifc.words import label
from bimfooting.read.text import listed, listed_levels

_LONGEST_NAME = 16
_RETYPE = "list it under `exclude` and type it under [[columns]]"


def detection_warnings(detection: SupportDetection, columns: dict[Column, BaseColumn]) -> Iterator[str]:
    """A warning for each kind of guess. `columns` are those that get a footing."""
    yield from _skipped(detection)
    yield from _reshaped(columns)
    yield from _of_other_classes(detection, columns)
    yield from _separate_buildings(detection)
    yield from _surroundings(detection.structure, detection.bases)
    yield from _overlaps(list(columns))


def _named(bodies: Iterable[Body]) -> str:
    def name_and_id(body: Body) -> str:
        name = body.element.Name or ""
        return f"{name} ({body.element.GlobalId})" if 0 < len(name) <= _LONGEST_NAME else str(body.element.GlobalId)

    return listed([name_and_id(body) for body in bodies])


def _skipped(detection: SupportDetection) -> Iterator[str]:
    kinds = {
        "stand on the structure, such as transfer columns,": detection.carried,
        "start in the air, on nothing modelled,": detection.in_the_air,
    }
    for words, bodies in kinds.items():
        if bodies:
            yield (
                f"Columns that {words} get no footing: {_named(bodies)}. Their load must be in that of the columns "
                "below. List any that does stand on the ground under `include`."
            )
    if detection.piles:
        yield (
            f"These columns are taken for piles, and are neither used nor avoided: {_named(detection.piles)}. Columns "
            "that stand over them get shallow footings. List any that is really a column under `include`."
        )


def _reshaped(columns: dict[Column, BaseColumn]) -> Iterator[str]:
    cased = [
        f"{column.name} is {base.body.size}, not the {casing.size} of {casing.element.GlobalId}"
        for column, base in columns.items()
        for casing in base.casings
    ]
    if cased:
        yield (
            "Where one column lies inside another, the one marked as load-bearing is taken, or else the smaller: "
            f"{listed(cased, '; ')}. To take the other, list it under `include`."
        )
    if legs := [f"{column.name} ({len(base.legs) + 1} legs)" for column, base in columns.items() if base.legs]:
        yield (
            f"Legs that start at one point are one column, with the sum of their loads: {listed(legs)}. In a load "
            "table, give it the load of all its legs. The starters of leaning legs are drawn upright."
        )
    leaning = [
        f"{column.name} ({math.degrees(math.atan(math.hypot(*base.body.slope))):.0f}°)"
        for column, base in columns.items()
        if any(base.body.slope) and not base.legs
    ]
    if leaning:
        yield f"These columns lean, so loads that you give must include their horizontal thrust: {listed(leaning)}."
    if pinned := [column.name for column, base in columns.items() if base.body.pin_length]:
        yield (
            f"The base is taken above the pins, dowels, bolts or footing that are modelled as part of "
            f"{listed(pinned)}. "
            f"Those are not checked. If a column really starts lower, {_RETYPE}."
        )
    too_small = [
        f"{column.name} ({base.body.size})"
        for column, base in columns.items()
        if base.body.material == "concrete" and not column.is_concrete
    ]
    if too_small:
        yield (
            f"These posts are too small to reinforce, so they are taken for steel: {listed(too_small)}. "
            f"If one is concrete, {_RETYPE}."
        )


def _of_other_classes(detection: SupportDetection, columns: dict[Column, BaseColumn]) -> Iterator[str]:
    proxies = set(detection.proxies)
    found = [
        f"{column.name} ({base.body.element.is_a()} {column.id})"
        for column, base in columns.items()
        if base.body in proxies
    ]
    if found:
        yield (
            f"These are not IfcColumns, but are taken for columns by their shape: {listed(found)}. List the GlobalId "
            "of any that carries no load under `exclude`."
        )


def _separate_buildings(detection: SupportDetection) -> Iterator[str]:
    if detection.is_on_one_level:
        return
    buildings = [ground.building for ground in detection.grounds if ground.building.bodies]
    levels = [min(body.foot for body in building.bodies) for building in buildings]
    if len({round(level / M, 2) for level in levels}) > 1:
        yield Text(
            f"The model is read as {len(levels)} separate buildings, which stand on the ground at ",
            listed_levels(levels),
            ". List any column that is not on the ground under `exclude`.",
        )


def _surroundings(structure: Structure, bases: Sequence[BaseColumn]) -> Iterator[str]:
    if existing := existing_foundations(structure.model):
        names = listed(list(dict.fromkeys(label(element).partition(":")[0] for element in existing)))
        count = "1 element" if len(existing) == 1 else f"{len(existing)} elements"
        yield (
            f"The model has existing foundations ({count}: {names}). "
            "They are neither used nor avoided: list any that stays under `keep_out`."
        )
    ground = max((base.body.foot for base in bases), default=structure.storeys[0].level if structure.storeys else 0.0)
    bearing = (wall for wall in structure.model.by_type("IfcWall") if structure.load_bearing.get(wall.id()))
    # A wall's placement is at its foot, or else at the model's origin, so that few need to be meshed.
    low = [wall for wall in bearing if structure.level_of(wall) <= ground + AT_GROUND]
    solids = filter(None, map(structure.solid, low))
    count_of_walls = len(low) if any(solid.low <= ground + AT_GROUND for solid in solids) else 0
    if not structure.model.by_type("IfcWall"):
        count_of_walls = sum(wall.low <= ground + AT_GROUND for wall in structure.analysis.walls)
    if count_of_walls:
        yield Text(
            f"The model has load-bearing walls at ground level (up to {count_of_walls}, starting at or below ",
            measured(ground + AT_GROUND, "m", ".1f"),
            "). Their foundations are not designed, and may meet the footings.",
        )


def _overlaps(columns: list[Column]) -> Iterator[str]:
    shapes = [shapely.Polygon(column.outline).buffer(-1.0) for column in columns]
    if not shapes:
        return
    for first, second in sorted(shapely.STRtree(shapes).query(shapes, "intersects").T.tolist()):
        if first < second:
            yield (
                f"Columns {columns[first].name} and {columns[second].name} overlap in the model. Each is given its own "
                "load, on one cage if their starters would meet: check whether they are really one column."
            )
