"""The sections that starters stand in: a column's own, or one that overlapping columns share."""

import math
from dataclasses import dataclass

import numpy as np
import shapely
from shapely import Polygon

from bimfooting.analysis.footing import Pedestal
from bimfooting.analysis.system import SystemDesign
from bimfooting.model.geometry import Box, Frame, angle_between
from bimfooting.model.reinforcement import COLUMN_COVER, Cage
from bimfooting.model.support import Column, Support
from bimfooting.model.units import round_down
from bimfooting.run import run_cache

_STEP = 5.0  # mm, to which the shared section is found
_SLIVER = 0.01  # mm


@dataclass(frozen=True, eq=False)
class StarterSection(Column):
    """A section that holds the starters of some columns, and takes all their loads.

    It is the largest rectangle inside columns that overlap, or else a round column that is turned to suit a strap.
    """

    columns: tuple[Support, ...] = ()


def columns_in(section: Support) -> tuple[Support, ...]:
    """The columns that a section stands for: those that share it, or else itself."""
    return section.columns if isinstance(section, StarterSection) else (section,)


def takes_starters(column: Support) -> bool:
    """Whether starters are designed for a column: it is of concrete, and rectangular or round."""
    return column.is_concrete and column.shape != "irregular"


def starter_sections(design: SystemDesign, pedestal: Pedestal) -> tuple[Support, ...]:
    """The sections that stand on a pedestal: each column, or one for all those whose cages would overlap."""
    sections = pedestal.columns if len(pedestal.columns) == 1 else _sections_of(pedestal.columns)
    for strap in design.straps:
        first, second = (design.pedestal_at(end) for end in strap.ends)
        if pedestal.columns in (first.columns, second.columns):
            return tuple(_turned(section, angle_between(first.point, second.point)) for section in sections)
    return sections


def _turned(section: Support, angle: float) -> Support:
    """A round column with its x axis along a strap, whose bars can then pass between its starters."""
    if section.shape != "round" or not section.is_concrete:
        return section
    frame = section.frame._replace(angle=angle)
    return StarterSection(section.id, section.name, frame, section.z, section.b, section.h, "round", columns=(section,))


def starters_by_section(design: SystemDesign, pedestal: Pedestal) -> list[tuple[Support, Cage | None]]:
    """Each section on a pedestal, with its starters. A shared cage is stored with the first of its columns."""
    cages = dict(zip(pedestal.columns, pedestal.starters, strict=True))
    found: list[tuple[Support, Cage | None]] = []
    for section in starter_sections(design, pedestal):
        first, *others = columns_in(section)
        if any(cages[column] for column in others):  # an issued design may have a cage for each
            found += [(column, cages[column]) for column in columns_in(section)]
        else:
            found.append((section, cages[first]))
    return found


@run_cache(256)
def _sections_of(columns: tuple[Support, ...]) -> tuple[Support, ...]:
    cores = {column: Polygon(column.outline).buffer(-COLUMN_COVER) for column in columns if takes_starters(column)}
    section_of: dict[Support, Support] = {}
    for joined in shapely.get_parts(shapely.union_all(list(cores.values()))):
        sharing = tuple(column for column, core in cores.items() if core.intersects(joined))
        if len(sharing) > 1:
            section_of |= dict.fromkeys(sharing, _shared_section(sharing))
    return tuple(dict.fromkeys(section_of.get(column, column) for column in columns))


def _shared_section(columns: tuple[Support, ...]) -> StarterSection:
    """Its sides are along those of a rectangular column, or along the line between the columns."""
    first = columns[0]
    angles = [column.frame.angle for column in columns if column.shape == "rectangle"]
    angles.append(angle_between(first.point, columns[-1].point))
    frames = [Frame(*first.point, angle) for angle in angles]
    boxes = {frame: _largest_box(columns, frame) for frame in frames}
    frame = max(boxes, key=lambda each: round(boxes[each].area))
    b, h = (round_down(side + _SLIVER, _STEP) for side in boxes[frame].size)
    name = " and ".join(column.name for column in columns)
    level = min(column.z for column in columns)
    return StarterSection(first.id, name, frame.moved_to(boxes[frame].centre), level, b, h, columns=columns)


def _largest_box(columns: tuple[Support, ...], frame: Frame) -> Box:
    """The largest box along a frame's axes that lies inside some columns, from cuts across them at close steps."""
    outlines = [Polygon(frame.ring_to_local(column.outline)) for column in columns]
    concrete = shapely.union_all(outlines).buffer(_SLIVER / 4, join_style="mitre")
    left, bottom, right, top = concrete.bounds
    steps = np.arange(math.ceil(bottom / _STEP), math.floor(top / _STEP) + 1) * _STEP
    corners = [y for outline in outlines for _, y in outline.exterior.coords]
    levels = np.unique(np.concatenate([steps, corners]))
    cuts = [shapely.intersection(concrete, shapely.LineString([(left, y), (right, y)])) for y in levels]
    longest = [max(shapely.get_parts(shapely.line_merge(cut)), key=shapely.length) for cut in cuts]
    starts, _, ends, _ = shapely.bounds(longest).T
    boxes = []
    for index, low in enumerate(levels.tolist()):
        lefts, rights = np.maximum.accumulate(starts[index:]), np.minimum.accumulate(ends[index:])
        best = int(np.argmax(np.maximum(rights - lefts, 0.0) * (levels[index:] - low)))
        boxes.append(Box((lefts.item(best), low), (rights.item(best), levels.item(index + best))))
    return max(boxes, key=lambda box: round(box.area))
