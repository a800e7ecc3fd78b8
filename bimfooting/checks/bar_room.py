"""Whether a beam's main bars can pass between the upright bars that stand in it. Lengths are in mm, across the beam.

It is a quick reckoning, for choosing bars by. Where they then lie is settled, and checked, when they are detailed.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from bimfooting.analysis.design_basis import DesignBasis
from bimfooting.analysis.footing import Pedestal
from bimfooting.analysis.starter_sections import starters_by_section
from bimfooting.analysis.system import SystemDesign
from bimfooting.checks.beam import BeamForces, BeamShape, beam_checks, beam_section, inside_links, main_bar_of
from bimfooting.codes.protocol import DesignCode
from bimfooting.mechanics.free_places import Blocked, any_places
from bimfooting.model.check import all_pass
from bimfooting.model.frozen import replace
from bimfooting.model.geometry import Frame, Point
from bimfooting.model.reinforcement import LINK_STEP, PAIRED_LINK, BarRows, BeamBars, MovedRows, spread
from bimfooting.model.units import round_down
from bimfooting.run import run_cache

Ranges = tuple[Point, ...]

OFF_THE_CORNER = 0.5  # of the greatest spacing: how far an outermost bar may move in (after BS 8110 3.12.11.2.5)
SPACING_STEP = 5.0  # by which main bars are kept farther apart, if their anchorage asks for it

_TO_SPARE = 2.0  # on each spacing
_WIDE_ENOUGH_FOR_SQUARE_HOOKS = 18  # diameters of a link; about what `link` in detailing/shapes.py asks


class Obstacles(NamedTuple):
    """The ranges across a beam that other bars take: at the level of its top bars, and of its bottom bars."""

    top: Ranges = ()
    bottom: Ranges = ()


def upright_ranges(design: SystemDesign, pedestal: Pedestal, beam: Frame) -> Iterator[Point]:
    """The range across a beam of each starter, upright bar and given bolt at a pedestal."""
    cages = [(pedestal.frame, (pedestal.length, pedestal.width), pedestal.cage)]
    if pedestal.starters:
        cages += [
            (section.frame, (section.b, section.h), cage) for section, cage in starters_by_section(design, pedestal)
        ]
    bars = [(frame, cage.points(*size), cage.diameter) for frame, size, cage in cages if cage]
    for column in pedestal.columns:
        if column.plate and column.plate.bolts and column.plate.bolts.diameter:
            bars.append((column.frame, column.plate.bolts.points, column.plate.bolts.diameter))
    for frame, points, diameter in bars:
        for _, y in beam.ring_to_local(frame.ring_to_world(points)):
            yield _about(y, diameter)


def _about(centre: float, diameter: float) -> Point:
    return round(centre - diameter / 2, 1), round(centre + diameter / 2, 1)


def hooks_are_on_top(top: BarRows, bottom: BarRows) -> bool:
    """Whether the hooks of a beam's links are at its top. They are on the face with fewer bars."""
    return sum(top.counts) < sum(bottom.counts)


class FaceInLinks(NamedTuple):
    """One face's bars, with the links that they lie in."""

    rows: BarRows
    on_top: bool
    link: float  # their diameter
    legs: int
    has_hooks: bool


def places_for(
    basis: DesignBasis, shape: BeamShape, face: FaceInLinks, taken: Ranges, closest: float = 0.0
) -> tuple[float, ...] | None:
    """Where the bars of a face's outer row can lie, clear of the ranges that are `taken`; None if they cannot.

    Their centres are at least `closest` apart, and leave the code's gap.
    """
    rows, code = face.rows, basis.code
    room = inside_links(basis, shape, face.link)[0]
    widest = code.max_spacing("beam", beam_section(shape, rows, face.link, face.on_top), rows.diameter).value
    links = _Links(room, face.link, face.legs, face.has_hooks)
    spacings = max(closest, _least_spacing(code, rows.diameter)) + _TO_SPARE, widest
    return _places(code, links, rows.diameter, rows.counts[0], spacings, taken)


def closed_up(basis: DesignBasis, shape: BeamShape, face: FaceInLinks, taken: Ranges) -> BarRows:
    """A face's bars as close together as the ranges that are `taken` force any two, to check their anchorage with.

    They are as they were if the code's anchorage is the same at the least spacing.
    """
    rows, code = face.rows, basis.code
    bar, least = main_bar_of(basis, shape, rows, face.link, face.on_top), _least_spacing(code, rows.diameter)
    close = bar._replace(spacing=least)
    if (code.anchorage(close).value, code.bend_anchorage(close)) == (
        code.anchorage(bar).value,
        code.bend_anchorage(bar),
    ):
        return rows
    spacing = bar.spacing
    while spacing > least and not places_for(basis, shape, face, taken, spacing):
        spacing -= SPACING_STEP
    spacing = max(least, spacing - SPACING_STEP)  # detailing looks for places in such steps
    insets = tuple(rows.row_inset(row) for row in range(len(rows.counts)))
    return MovedRows(rows.diameter, rows.counts, rows.leg, tuple(spread(n, spacing) for n in rows.counts), insets)


def among_obstacles(basis: DesignBasis, shape: BeamShape, bars: BeamBars, obstacles: Obstacles) -> BeamBars | None:
    """A beam's bars closed up to pass the obstacles, and the bottom ones any legs of the top; None if they cannot."""
    hooks_on_top = hooks_are_on_top(bars.top, bars.bottom)
    top = FaceInLinks(bars.top, True, bars.link_diameter, bars.link_legs, hooks_on_top)
    top_places = places_for(basis, shape, top, obstacles.top)
    if top_places is None:
        return None
    taken = obstacles.bottom
    if bars.top.leg + bars.bottom.leg + bars.top.diameter > inside_links(basis, shape, bars.link_diameter)[1]:
        taken += tuple(_about(place, bars.top.diameter) for place in top_places)
    bottom = FaceInLinks(bars.bottom, False, bars.link_diameter, bars.link_legs, not hooks_on_top)
    if places_for(basis, shape, bottom, taken) is None:
        return None
    return replace(bars, top=closed_up(basis, shape, top, obstacles.top), bottom=closed_up(basis, shape, bottom, taken))


def bars_have_room(
    basis: DesignBasis, shape: BeamShape, forces: BeamForces, bars: BeamBars, obstacles: Obstacles
) -> bool:
    """Whether a beam's bars can pass the obstacles, and are still anchored as close together as that leaves them."""
    close = among_obstacles(basis, shape, bars, obstacles)
    if close is None:
        return False
    if close == bars:
        return True
    closed_up_checks = beam_checks(basis, shape, forces, close)
    if all_pass(closed_up_checks):
        return True
    pairs = zip(beam_checks(basis, shape, forces, bars), closed_up_checks, strict=True)
    return all(after.passes or not before.passes for before, after in pairs)


def _least_spacing(code: DesignCode, diameter: float) -> float:
    return diameter + code.min_gap(diameter).value


class _Links(NamedTuple):
    room: float  # inside them
    diameter: float
    legs: int
    has_hooks: bool


@run_cache(8192)
def _places(
    code: DesignCode, links: _Links, diameter: float, count: int, spacings: Point, taken: Ranges
) -> tuple[float, ...] | None:
    blocked = _blocked(code, links, diameter, taken)
    half = links.room / 2 - max(diameter / 2, code.bend_radius(links.diameter, is_link=True))
    closest, widest = spacings
    nearest_middle = (links.room - diameter) / 2 - OFF_THE_CORNER * widest + _TO_SPARE
    found = any_places(blocked, (nearest_middle, half), count, closest, widest - _TO_SPARE)
    return tuple(found) if found else None


@run_cache(2048)
def _blocked(code: DesignCode, links: _Links, diameter: float, taken: Ranges) -> Blocked:
    """Where the centre of a bar cannot be, for the other bars and for the links' inner legs, bends and hooks."""
    radius, link = diameter / 2, links.diameter
    ranges = [(low - radius, high + radius) for low, high in taken if abs(low + high) < links.room + 2 * diameter]
    in_bend = max(radius, code.bend_radius(link, is_link=True))  # from the inside of a leg to a bar in its corner
    hooked_legs = [-links.room / 2]  # the inside of each
    if links.legs == 4:
        outside = links.room + 2 * link
        inner_leg = round_down(outside * PAIRED_LINK, LINK_STEP) - outside / 2  # its outside
        ranges.append((inner_leg - link - in_bend, inner_leg + radius))
        ranges.append((-inner_leg - radius, link + in_bend - inner_leg))
        hooked_legs.append(link - inner_leg)
    link_width = (links.room + 2 * link) * (PAIRED_LINK if links.legs == 4 else 1.0)
    has_square_hooks = code.practice == "british" and link_width >= _WIDE_ENOUGH_FOR_SQUARE_HOOKS * link
    if links.has_hooks and not has_square_hooks:  # a hook of 135 degrees slants across the row
        past_hook = radius + math.sqrt(2) * (in_bend + link + radius)
        ranges += [(leg + in_bend, leg + past_hook) for leg in hooked_legs]
    return Blocked(np.reshape(ranges, (-1, 2)))
