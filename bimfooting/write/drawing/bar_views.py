"""Bars in plan and in section, with their marks and call-outs."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from bimfooting.model.bars import BarSet, Point3
from bimfooting.model.geometry import Box, Point, Ring, on_axes
from bimfooting.write.drawing.figure import CallOut, Circle, Figure
from bimfooting.write.wording import call_out

_LEAST_DOT = 0.17  # of the text's height


class Seen(NamedTuple):
    bars: BarSet
    places: list[Point]  # where a leader could touch them


class Pointer(NamedTuple):
    bars: BarSet
    at: Point


def layer_of(bars: BarSet) -> str:
    if "link" in bars.layer:
        return "LINKS"
    if bars.layer.startswith("U"):
        return "EDGE_BARS"
    return "STARTERS" if "starter" in bars.layer else "TOP_BARS" if bars.layer.startswith("T") else "BOTTOM_BARS"


def is_lying(bars: BarSet) -> bool:
    """Whether these are the long bars of a base or a strap."""
    return "link" not in bars.layer and "starter" not in bars.layer


def whole_layers(sets: Sequence[BarSet]) -> dict[str, BarSet]:
    """Each layer of a base as one set under its first mark, but for extra bars."""
    layers: dict[str, BarSet] = {}
    for bars in (bars for bars in sets if "starter" not in bars.layer and not bars.is_extra):
        first = layers.get(bars.layer)
        layers[bars.layer] = (
            replace(first, placements=first.placements + bars.placements, varies=True) if first else bars
        )
    return layers


def mesh_in_plan(figure: Figure, sets: Sequence[BarSet], box: Box) -> list[Pointer]:
    """Every bar thinly, and one of each layer or extra run boldly with a line across its range."""
    pointers, counts, em = [], [0, 0], figure.em
    for bars in (*whole_layers(sets).values(), *(bars for bars in sets if bars.is_extra)):
        parts = [each for each in sets if each.layer == bars.layer and not each.is_extra] if bars.varies else [bars]
        axis = int(abs(bars.placements[0].x_axis[1]) > 0.5)
        ends = sorted(
            (_ends(line, axis) for part in parts for line in part.centrelines()), key=lambda bar: bar[0][1 - axis]
        )
        for bar in ends:
            figure.path("OTHER_BARS", bar)
        # Range lines, and the bold bars that leaders run along, step in from the edges by a call-out's height.
        step = (2 + 3 * counts[axis]) * em
        counts[axis] += 1
        wanted = box.high[0] - step - 3 * em if axis else box.low[1] + step + 3 * em
        bold = min(ends, key=lambda bar: abs(bar[1][1 - axis] - wanted))
        figure.path(layer_of(bars), bold, width=bars.shape.diameter)
        reach = min(bar[1][1] for bar in ends) - step if axis else bold[1][0] - 2 * em
        along = max(reach, bold[0][axis] + em)
        crossings = [_across(bar, axis, along) for bar in ends if bar[0][axis] <= along <= bar[1][axis]]
        range_line(figure, min(crossings), max(crossings))
        pointers.append(Pointer(bars, _across(bold, axis, along)))
        if bars.varies:
            _mark_each(figure, parts, axis, box)
    return pointers


def range_line(figure: Figure, first: Point, last: Point, through: Point | None = None) -> None:
    """From the first bar of a set to the last, with a ring where it crosses the typical one."""
    tick = 0.35 * figure.em
    figure.path("CALLOUTS", (first, last))
    for x, y in (first, last):
        figure.path("CALLOUTS", ((x - tick, y - tick), (x + tick, y + tick)))
    if through:
        figure.shapes.append(Circle("CALLOUTS", through, 1.3 * tick))


def _ends(line: Sequence[Point3], axis: int) -> tuple[Point, Point]:
    first, last = sorted((line[0][:2], line[-1][:2]), key=lambda point: point[axis])
    return first, last


def _across(bar: tuple[Point, Point], axis: int, along: float) -> Point:
    start, end = bar
    return on_axes(
        axis,
        along,
        start[1 - axis] + (end[1 - axis] - start[1 - axis]) * (along - start[axis]) / (end[axis] - start[axis]),
    )


def _mark_each(figure: Figure, parts: Sequence[BarSet], axis: int, box: Box) -> None:
    """The marks of a layer whose bars differ, in balloons over the plan, each with a leader to one of its bars."""
    em, taken = (
        figure.em,
        [shape.centre for shape in figure.shapes if isinstance(shape, Circle) and shape.layer == "BAR_MARKS"],
    )
    for number, part in enumerate(parts):
        start, end = _ends(part.centrelines()[-1], axis)
        x, y = (
            end
            if axis
            else _across((start, end), 0, start[0] + (end[0] - start[0]) * (0.3 + 0.4 * number / len(parts)))
        )
        level = box.high[1] + 4 * em
        while any(math.dist((x, level), centre) < 2.8 * em for centre in taken):
            level += 2.8 * em
        taken.append((x, level))
        figure.path("CALLOUTS", ((x, y), (x, level - 1.3 * em)))
        figure.shapes.append(Circle("CALLOUTS", (x, y), 0.2 * em))
        figure.balloon(part.mark, (x, level))


def bars_in_section(figure: Figure, sets: Sequence[BarSet], axes: tuple[int, int], cut: float) -> list[Seen]:
    """Looking along the third axis: long bars that come towards the eye are dots, and the rest are seen whole."""
    depth, seen = 3 - sum(axes), []

    def flat(point: Point3) -> Point:
        return round(point[axes[0]], 1), round(point[axes[1]], 1)

    for bars in sets:
        place = bars.placements[0]
        if abs(place.x_axis[depth]) > 0.8 if is_lying(bars) else depth == 2 and "link" not in bars.layer:
            places = sorted({flat(point) for line in bars.centrelines() if (point := _crossing(line, depth, cut))})
            radius = max(bars.shape.diameter / 2, _LEAST_DOT * figure.em)
            figure.shapes += [Circle(layer_of(bars), dot, radius, filled=True) for dot in places]
        else:
            lines = dict.fromkeys(_without_repeats([flat(point) for point in line]) for line in bars.centrelines())
            for line in lines:
                figure.path(layer_of(bars), line, width=bars.shape.diameter * 0.7)
            places = [point for line in lines for point in _points_along(line, 1.5 * figure.em)]
        if places:
            seen.append(Seen(bars, places))
    return seen


def point_at(seen: Sequence[Seen], apart: tuple[float, float], towards: float = math.inf) -> list[Pointer]:
    """A place on each set: as near to x = `towards` as it can be while it keeps its distance from the others.

    Places count as apart once they differ by `apart` along either axis. Sets with few places choose first.
    """
    chosen: dict[int, Point] = {}

    def merit(place: Point) -> tuple[float, float]:
        gaps = (max(abs(place[k] - other[k]) / apart[k] for k in (0, 1)) for other in chosen.values())
        return min(1.0, *gaps, 1.0), place[0] if math.isinf(towards) else -abs(place[0] - towards)

    for index in sorted(range(len(seen)), key=lambda index: len(seen[index].places)):
        chosen[index] = max(seen[index].places, key=merit)
    return [Pointer(each.bars, chosen[index]) for index, each in enumerate(seen)]


def _crossing(line: Sequence[Point3], axis: int, cut: float) -> Point3 | None:
    spans = ((a, b) for a, b in pairwise(line) if min(a[axis], b[axis]) <= cut <= max(a[axis], b[axis]))
    for a, b in (span for span in spans if span[0][axis] != span[1][axis]):
        share = (cut - a[axis]) / (b[axis] - a[axis])
        return a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1]), a[2] + share * (b[2] - a[2])
    return None


def _without_repeats(points: list[Point]) -> Ring:
    return (points[0], *(b for a, b in pairwise(points) if a != b))


def _points_along(line: Ring, step: float) -> list[Point]:
    """Clear of the ends of each straight; a curve offers the middles of its chords."""
    straights = [(a, b, int(math.dist(a, b) / step)) for a, b in pairwise(line)]
    kept = [straight for straight in straights if straight[2] > 1] or [(a, b, 2) for a, b, _ in straights]
    return [(a[0] + i / n * (b[0] - a[0]), a[1] + i / n * (b[1] - a[1])) for a, b, n in kept for i in range(1, n)]


def call_outs_beside(figure: Figure, pointers: Sequence[Pointer], x: float, lowest: float = -math.inf) -> None:
    """In a column to the right, each as near the level of its bar as the others allow."""
    ordered, pitch = sorted(pointers, key=lambda pointer: (round(pointer.at[1]), -pointer.at[0])), 3.0 * figure.em
    levels: list[float] = []
    for pointer in ordered:
        levels.append(max(pointer.at[1], levels[-1] + pitch) if levels else max(pointer.at[1], lowest))
    drift = sum(level - p.at[1] for level, p in zip(levels, ordered, strict=True)) / max(1, len(levels))
    drift = min(drift, levels[0] - lowest) if levels else 0.0
    for pointer, level in zip(ordered, levels, strict=True):
        _call_out(figure, pointer, [(x + 2 * figure.em, level - drift), (x + 3 * figure.em, level - drift)])


def call_outs_stacked(figure: Figure, pointers: Sequence[Pointer], y: float, side: int, counted: bool = True) -> None:
    """Above or below a long view, stepping away from it leftwards so that no leader crosses a text."""
    for row, pointer in enumerate(sorted(pointers, key=lambda pointer: -pointer.at[0])):
        level, x = y + side * (2.5 + 3.0 * row) * figure.em, pointer.at[0]
        _call_out(figure, pointer, [(x, level), (x + figure.em, level)], counted)


def call_outs_past_corner(figure: Figure, pointers: Sequence[Pointer], corner: Point, side: int) -> None:
    """Fanned out above or below a view's right end, clear of its dimensions and its columns."""
    for row, pointer in enumerate(sorted(pointers, key=lambda pointer: -pointer.at[0])):
        x, level = corner[0] + 1.5 * figure.em, corner[1] + side * (2.0 + 3.0 * row) * figure.em
        _call_out(figure, pointer, [(x, level), (x + figure.em, level)])


def _call_out(figure: Figure, pointer: Pointer, route: list[Point], counted: bool = True) -> None:
    words = call_out(pointer.bars, figure.display, counted) + ", marks vary" * pointer.bars.varies
    figure.call_outs.append(CallOut((pointer.at, *route), pointer.bars.mark, words))
