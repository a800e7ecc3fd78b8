"""Bars in plan and in section, with their marks and call-outs."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from bimfooting.model.bars import BarSet, Point3
from bimfooting.model.geometry import Box, Point, Ring, on_axes
from bimfooting.write import bar_layers
from bimfooting.write.drawing.figure import BALLOON, CallOut, Circle, Figure
from bimfooting.write.drawing.text_metrics import text_width
from bimfooting.write.wording import call_out

_LEAST_DOT = 0.17  # of the text's height


class ProjectedBars(NamedTuple):
    """A set of bars as a view shows it, with the places where a leader could touch it."""

    bars: BarSet
    places: list[Point]
    marks: tuple[str, ...] = ()  # of all the sets that it stands for, if those are several


class Leader(NamedTuple):
    """A set of bars to be called up, and the place where its leader starts."""

    bars: BarSet
    at: Point
    marks: tuple[str, ...] = ()  # of all the sets that it stands for, if those are several


def layer_of(bars: BarSet) -> str:
    """The drawing layer that a set of bars goes on, by its key in layers.toml."""
    if bar_layers.is_link(bars) or bar_layers.is_chair(bars):
        return "LINKS"
    if bar_layers.is_edge(bars):
        return "EDGE_BARS"
    if bar_layers.is_starter(bars):
        return "STARTERS"
    return "TOP_BARS" if bar_layers.is_top(bars) else "BOTTOM_BARS"


def is_lying(bars: BarSet) -> bool:
    """Whether these are the horizontal bars of a footing or a beam: not links, starters or chairs."""
    return not (bar_layers.is_link(bars) or bar_layers.is_starter(bars) or bar_layers.is_chair(bars))


def whole_layers(sets: Sequence[BarSet]) -> dict[str, BarSet]:
    """Each layer of a footing as one set under its first mark. Starters and extra bars are left out."""
    layers: dict[str, list[BarSet]] = {}
    for bars in sets:
        if not (bar_layers.is_in_starter_cage(bars) or bars.is_extra):
            layers.setdefault(bars.layer, []).append(bars)
    return {name: _as_one_set(parts) for name, parts in layers.items()}


def _as_one_set(parts: Sequence[BarSet]) -> BarSet:
    """To be called up. A bar that is lapped from several pieces counts once."""
    first = parts[0]
    count = round(sum(part.whole_bars for part in parts))
    placements = tuple(placement for part in parts for placement in part.placements)[:count]
    is_staggered = first.pieces > 1  # each mark is then at every other bar
    spacing = first.spacing / 2 if is_staggered and first.spacing else first.spacing
    return replace(first, placements=placements, spacing=spacing, varies=len(parts) > 1)


def by_layer(seen: Sequence[ProjectedBars], sets: Sequence[BarSet], counted: bool = True) -> list[ProjectedBars]:
    """What a section of a footing with these `sets` calls up: each whole layer once, and like sets of other bars.

    Sets that differ in number are alike unless the call-outs are `counted`.
    """
    layers = whole_layers(sets)
    alike: dict[tuple[object, ...], list[ProjectedBars]] = {}
    for each in seen:
        bars = each.bars
        if bars.layer in layers and not bars.is_extra:
            alike.setdefault((bars.layer,), []).append(each)
        else:
            count = bars.count if counted else 0
            alike.setdefault((bars.layer, bars.shape.diameter, bars.spacing, count), []).append(each)
    called = []
    for parts in alike.values():
        bars = parts[0].bars
        places = [place for part in parts for place in part.places]
        marks = _marks_of([part.bars for part in parts])
        if bars.layer in layers and not bars.is_extra:
            if counted:  # its number is that of the whole layer, and so are its marks
                marks = _marks_of([each for each in sets if each.layer == bars.layer and not each.is_extra])
            bars = layers[bars.layer]
        shown = bars if bars.mark in marks else replace(bars, mark=marks[0])
        called.append(ProjectedBars(shown, places, marks))
    return called


def _marks_of(sets: Sequence[BarSet]) -> tuple[str, ...]:
    return tuple(sorted({bars.mark for bars in sets}, key=int))


def _marks_in_words(marks: Sequence[str]) -> str:
    """Rising marks, with three or more in a row given by their ends: "03, 07 to 12"."""
    runs: list[list[str]] = []
    for mark in marks:
        if runs and int(mark) == int(runs[-1][-1]) + 1:
            runs[-1].append(mark)
        else:
            runs.append([mark])
    return ", ".join(f"{run[0]} to {run[-1]}" if len(run) > 2 else ", ".join(run) for run in runs)


def mesh_in_plan(figure: Figure, sets: Sequence[BarSet], box: Box) -> list[Leader]:
    """Draws every bar thinly, and one of each layer or extra run boldly with a line across its range."""
    em = figure.em
    pointers = []
    to_mark: list[Leader] = []
    counts = [0, 0]  # of the sets drawn along each axis
    for bars in (*whole_layers(sets).values(), *(bars for bars in sets if bars.is_extra)):
        parts = [each for each in sets if each.layer == bars.layer and not each.is_extra] if bars.varies else [bars]
        axis = bar_layers.axis_of(bars)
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
        pointers.append(Leader(bars, _across(bold, axis, along), _marks_of(parts)))
        if bars.varies:
            to_mark += _on_each(parts, axis)
    _mark_above(figure, to_mark, box.high[1])
    return pointers


def range_line(figure: Figure, first: Point, last: Point, through: Point | None = None) -> None:
    """Draws a line from the first bar of a set to the last, with a ring where it crosses the typical one."""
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
    """The point of a bar that is `along` an axis."""
    start, end = bar
    offset = (end[1 - axis] - start[1 - axis]) * (along - start[axis]) / (end[axis] - start[axis])
    return on_axes(axis, along, start[1 - axis] + offset)


def _on_each(parts: Sequence[BarSet], axis: int) -> Iterator[Leader]:
    """A place on one bar of each set of a layer whose bars differ."""
    for number, part in enumerate(parts):
        start, end = _ends(part.centrelines()[-1], axis)
        share = 0.3 + 0.4 * number / len(parts)
        yield Leader(part, end if axis else _across((start, end), 0, start[0] + (end[0] - start[0]) * share))


def _mark_above(figure: Figure, leaders: Sequence[Leader], top: float) -> None:
    """Draws bar marks in a row of balloons over a plan, above any dimensions there, each with its leader."""
    em = figure.em
    ordered = sorted(leaders, key=lambda leader: leader.at[0])
    places = _spread([leader.at[0] for leader in ordered], 2.8 * em)
    for leader, x in zip(ordered, places, strict=True):
        figure.path("CALLOUTS", (leader.at, (leader.at[0], top + 5 * em), (x, top + 7 * em)))
        figure.shapes.append(Circle("CALLOUTS", leader.at, 0.2 * em))
        figure.balloon(leader.bars.mark, (x, top + (7 + BALLOON) * em))


def _spread(wanted: Sequence[float], apart: float, least: float = -math.inf) -> list[float]:
    """Rising places that are `apart` and no less than `least`, as near to the `wanted` ones as that allows."""
    if not wanted:
        return []
    places = [max(wanted[0], least)]
    for at in wanted[1:]:
        places.append(max(at, places[-1] + apart))
    # Spacing them out has only raised them, so they all come down by their mean rise.
    drift = min((sum(places) - sum(wanted)) / len(places), places[0] - least)
    return [place - drift for place in places]


def bars_in_section(figure: Figure, sets: Sequence[BarSet], axes: tuple[int, int], cut: float) -> list[ProjectedBars]:
    """Draws bars on two of a member's axes, cut at `cut` along the third, and returns those that can be seen.

    Bars that come towards the eye are dots, and the rest are seen whole.
    """
    view_axis = 3 - sum(axes)

    def flat(point: Point3) -> Point:
        return round(point[axes[0]], 1), round(point[axes[1]], 1)

    seen = []
    for bars in sets:
        if _is_end_on(bars, view_axis):
            crossings = (_crossing(line, view_axis, cut) for line in bars.centrelines())
            places = sorted({flat(point) for point in crossings if point})
            radius = max(bars.shape.diameter / 2, _LEAST_DOT * figure.em)
            figure.shapes += [Circle(layer_of(bars), dot, radius, filled=True) for dot in places]
        else:
            lines = dict.fromkeys(_without_repeats([flat(point) for point in line]) for line in bars.centrelines())
            for line in lines:
                figure.path(layer_of(bars), line, width=bars.shape.diameter * 0.7)
            places = [point for line in lines for point in points_along(line, 1.5 * figure.em)]
        if places:
            seen.append(ProjectedBars(bars, places))
    return seen


def _is_end_on(bars: BarSet, view_axis: int) -> bool:
    if is_lying(bars):
        return abs(bars.placements[0].x_axis[view_axis]) > 0.8
    return view_axis == 2 and bar_layers.is_starter(bars)


def point_at(seen: Sequence[ProjectedBars], apart: tuple[float, float], towards: float | None = None) -> list[Leader]:
    """A leader's place on each set: as near to x = `towards` as it can be while it keeps clear of the others.

    Without `towards` it is as far right as it can be. Places are clear once they differ by `apart` along either axis.
    Sets with few places choose first.
    """
    chosen: dict[int, Point] = {}

    def merit(place: Point) -> tuple[float, float]:
        gaps = (max(abs(place[k] - other[k]) / apart[k] for k in (0, 1)) for other in chosen.values())
        clearance = min([1.0, *gaps])
        nearness = place[0] if towards is None else -abs(place[0] - towards)
        return clearance, nearness

    for index in sorted(range(len(seen)), key=lambda index: len(seen[index].places)):
        chosen[index] = max(seen[index].places, key=merit)
    return [Leader(each.bars, chosen[index], each.marks) for index, each in enumerate(seen)]


def _crossing(line: Sequence[Point3], axis: int, cut: float) -> Point3 | None:
    spans = ((a, b) for a, b in pairwise(line) if min(a[axis], b[axis]) <= cut <= max(a[axis], b[axis]))
    for a, b in (span for span in spans if span[0][axis] != span[1][axis]):
        share = (cut - a[axis]) / (b[axis] - a[axis])
        return a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1]), a[2] + share * (b[2] - a[2])
    return None


def _without_repeats(points: list[Point]) -> Ring:
    return (points[0], *(b for a, b in pairwise(points) if a != b))


def points_along(line: Ring, step: float) -> list[Point]:
    """Places `step` apart along a line, clear of the ends of each straight; on a curve, the middles of its chords."""
    straights = [(a, b, int(math.dist(a, b) / step)) for a, b in pairwise(line)]
    kept = [straight for straight in straights if straight[2] > 1] or [(a, b, 2) for a, b, _ in straights]
    return [(a[0] + i / n * (b[0] - a[0]), a[1] + i / n * (b[1] - a[1])) for a, b, n in kept for i in range(1, n)]


def call_outs_beside(figure: Figure, pointers: Sequence[Leader], x: float, lowest: float = -math.inf) -> None:
    """Calls bars up in a column to the right of x, each as near the level of its bar as the others allow."""
    ordered = sorted(pointers, key=lambda pointer: (round(pointer.at[1]), -pointer.at[0]))
    routes = routes_beside(figure, [pointer.at for pointer in ordered], x, lowest)
    for pointer, route in zip(ordered, routes, strict=True):
        _call_out(figure, pointer, route)


def routes_beside(figure: Figure, starts: Sequence[Point], x: float, lowest: float = -math.inf) -> list[list[Point]]:
    """Where leaders from rising `starts` end to the right of x, each as near its own level as the others allow."""
    levels = _spread([y for _, y in starts], 3.0 * figure.em, lowest)
    return [[(x + 2 * figure.em, level), (x + 3 * figure.em, level)] for level in levels]


def call_outs_stacked(figure: Figure, pointers: Sequence[Leader], y: float, side: int, counted: bool = True) -> None:
    """Calls bars up above (`side` 1) or below (-1) a long view, in steps so that no leader crosses a text."""
    rows: list[tuple[float, int]] = []  # of each leader so far, with its x
    for pointer in sorted(pointers, key=lambda pointer: -pointer.at[0]):
        x = pointer.at[0]
        end = x + 6 * figure.em + text_width(_words(figure, pointer, counted), figure.em)
        row = 1 + max((other for at, other in rows if at < end), default=-1)
        level = y + side * (2.5 + 3.0 * row) * figure.em
        before = len(figure.call_outs)
        _call_out(figure, pointer, [(x, level), (x + figure.em, level)], counted)
        if len(figure.call_outs) > before:
            rows.append((x, row))


def call_outs_past_corner(figure: Figure, pointers: Sequence[Leader], corner: Point, side: int) -> None:
    """Calls bars up above (`side` 1) or below (-1) a view's right end, clear of its dimensions and columns."""
    for row, pointer in enumerate(sorted(pointers, key=lambda pointer: -pointer.at[0])):
        x = corner[0] + 1.5 * figure.em
        level = corner[1] + side * (2.0 + 3.0 * row) * figure.em
        _call_out(figure, pointer, [(x, level), (x + figure.em, level)])


def _words(figure: Figure, pointer: Leader, counted: bool) -> str:
    if pointer.bars.layer in figure.scheduled:
        return figure.scheduled[pointer.bars.layer]
    words = call_out(pointer.bars, figure.display, counted)
    return f"{words}, bars {_marks_in_words(pointer.marks)}" if len(pointer.marks) > 1 else words


def _call_out(figure: Figure, pointer: Leader, route: list[Point], counted: bool = True) -> None:
    words = _words(figure, pointer, counted)
    if pointer.bars.layer not in figure.scheduled:
        figure.call_outs.append(CallOut((pointer.at, *route), pointer.bars.mark, words))
    elif all(words != other.words for other in figure.call_outs):  # once for all the sets of its layer
        figure.call_outs.append(CallOut((pointer.at, *route), "", words))
