"""A mat: plans of its bottom and top bars, a section each way, its edges, and a list of its other bars."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import shapely
from shapely import LineString, Polygon

from bimfooting.model.bars import BarSet, Placement
from bimfooting.model.geometry import Box, Point, mean_point, on_axes
from bimfooting.model.result import Member
from bimfooting.write import bar_layers
from bimfooting.write.drawing.bar_views import ProjectedBars, bars_in_section, by_layer, call_outs_stacked, point_at
from bimfooting.write.drawing.context import (
    COLUMN_STUB,
    Instance,
    blinding,
    column_above,
    footing_level_mark,
)
from bimfooting.write.drawing.figure import Circle, Figure, Path
from bimfooting.write.drawing.label_placement import finished
from bimfooting.write.drawing.mat_plan import mat_plan
from bimfooting.write.drawing.text_metrics import wrapped
from bimfooting.write.wording import call_out

_MOST_ON_A_PLAN = 24  # sets of bars; with more, each layer has its own plan
_MOST_LINES = 40
_EDGE_REACH = 3500.0
_FACES = {"B": "BOTTOM", "T": "TOP"}
_EDGE_LAYERS = "U1", "U2"  # at the ends of the bars along x, and along y
_PURPOSES = {
    "U1": "at both ends of every bar of layer B1, lapping layers B1 and T1",
    "U2": "at both ends of every bar of layer B2, lapping layers B2 and T2",
    "link": "each way, in the zones on the plan of layer B1, hooked round layers B2 and T2",
    "chair": "each way, standing on layer B2 and holding up layer T2",
}


def mat_views(instances: Sequence[Instance]) -> list[Figure]:
    """The views of a whole mat: plans of its bottom and its top bars, and a section each way."""
    first = instances[0]
    cuts = _cuts(first.member)
    plans = []
    for face, name in _FACES.items():
        layers = [f"{face}1", f"{face}2"]
        if sum(bars.layer in layers for bars in first.member.bars) > _MOST_ON_A_PLAN:
            plans += [mat_plan(first, [layer], cuts, f"PLAN, {name} BARS {layer}") for layer in layers]
        else:
            plans.append(mat_plan(first, layers, cuts, f"PLAN, {name} BARS"))
    return [*plans, *(_section(instances, axis, cuts[axis]) for axis in (0, 1))]


def edge_views(instances: Sequence[Instance]) -> list[Figure]:
    """The views of a mat that take a larger scale than its plans: an edge each way, and the list of its other bars."""
    first = instances[0]
    edges = [_edge(instances, axis, cut) for axis, cut in enumerate(_cuts(first.member))]
    return [*edges, *_other_bars(first)]


def _cuts(mat: Member) -> Point:
    centres = [mat.frame.to_local(column.point) for column in mat.columns]
    return _busiest_line(centres, 0), _busiest_line(centres, 1)


def _busiest_line(centres: Sequence[Point], axis: int) -> float:
    """Where the line along an axis with most columns lies; of equals, the nearest to the middle."""
    places = [round(centre[1 - axis], 3) for centre in centres]
    return max(places, key=lambda at: (sum(abs(at - other) < 100 for other in places), -round(abs(at))))


def _spans(mat: Member, axis: int, cut: float) -> list[Point]:
    line = LineString([on_axes(axis, -1e6, cut), on_axes(axis, 1e6, cut)])
    bounds = (part.bounds for part in shapely.get_parts(Polygon(mat.plan, mat.holes).intersection(line)))
    return sorted((box[axis], box[2 + axis]) for box in bounds)


def _at_cut(mat: Member, axis: int, cut: float) -> list[BarSet]:
    """Of each set, the bars that cross the cut or lie next to it."""

    def is_seen(bars: BarSet, place: Placement) -> bool:
        if bar_layers.is_in_starter_cage(bars):
            return abs(mean_point(each.origin[:2] for each in bars.placements)[1 - axis] - cut) < 100
        if bar_layers.is_main(bars) and abs(place.x_axis[axis]) < 0.5:
            return True
        if bars.layer == _EDGE_LAYERS[1 - axis]:
            return False
        return abs(place.origin[1 - axis] - cut - 1) <= (bars.spacing or 0.0) / 2

    kept = (replace(bars, placements=tuple(p for p in bars.placements if is_seen(bars, p))) for bars in mat.bars)
    return [bars for bars in kept if bars.placements]


def _columns_on_cut(figure: Figure, instance: Instance, axis: int, cut: float, spans: Sequence[Point]) -> float:
    """Draws the columns and pedestals on a cut, over its `spans`. Returns the highest level drawn."""
    mat = instance.member
    tips = (z for bars in mat.bars if bar_layers.is_column_starter(bars) for _, _, z in bars.centrelines()[0])
    top = max(*(column.z - mat.bottom + COLUMN_STUB for column in mat.columns), max(tips, default=0.0) + 100)
    pedestals = {column: each for each in instance.touching("pedestal") for column in each.columns}
    for column in mat.columns:
        box = column.box_in(mat.frame)
        if box.low[1 - axis] <= cut <= box.high[1 - axis] and spans[0][0] < box.centre[axis] < spans[-1][1]:
            column_above(figure, column, mat.frame, axis, column.z - mat.bottom, top)
            name = column.name
            if pedestal := pedestals.get(column):
                extent = Box.around(instance.local(pedestal.outline))
                name = f"{name} ({pedestal.mark})"
                outline = Box((extent.low[axis], mat.thickness), (extent.high[axis], pedestal.top - mat.bottom))
                figure.path("CONCRETE", outline.corners, closed=True)
            figure.text(name, (box.centre[axis], top + 1.5 * figure.em), "centre", 0.8, "MEMBER_MARKS")
    return top


def _section(instances: Sequence[Instance], axis: int, cut: float) -> Figure:
    figure = instances[0].new_view()
    mat = instances[0].member
    spans = _spans(mat, axis, cut) or [(0.0, 1.0)]
    top = _columns_on_cut(figure, instances[0], axis, cut, spans)
    notes: set[str] = set()
    for low, high in spans:
        figure.path("CONCRETE", Box((low, 0), (high, mat.thickness)).corners, closed=True)
        notes.update(blinding(figure, instances, axis, cut, (low, high)))
    seen = bars_in_section(figure, _at_cut(mat, axis, cut), (axis, 2), cut)
    (low, _), (_, high) = spans[0], spans[-1]
    figure.dimensions(1, (0, mat.thickness), low - instances[0].blinding, -1)
    footing_level_mark(figure, low - instances[0].blinding - 5 * figure.em, instances)
    _call_up(figure, mat, seen, (low + high) / 2, (-instances[0].blinding, top + 2 * figure.em))
    return finished(figure, f"SECTION {'AB'[axis]}-{'AB'[axis]}", sorted(notes))


def _call_up(figure: Figure, mat: Member, seen: Sequence[ProjectedBars], near: float, levels: Point) -> None:
    """Calls up every bar of a section from `near` an x, below and above two levels."""
    called = by_layer(seen, mat.bars, counted=False)
    xs = [x for each in called for x, _ in each.places]
    apart = max(2.5 * figure.em, (max(xs, default=0) - min(xs, default=0)) / (len(called) + 1))
    pointers = point_at(called, (apart, math.inf), near)
    below = [pointer for pointer in pointers if pointer.at[1] < mat.thickness / 2]
    call_outs_stacked(figure, below, levels[0], -1, counted=False)
    call_outs_stacked(figure, [each for each in pointers if each not in below], levels[1], 1, counted=False)


def _edge(instances: Sequence[Instance], axis: int, cut: float) -> Figure:
    """The first stretch of a section."""
    instance = instances[0]
    mat = instance.member
    whole = instance.new_view()
    figure = whole.blank()
    low, far = (_spans(mat, axis, cut) or [(0.0, 1.0)])[0]
    high = min(far, low + _EDGE_REACH)
    top = _columns_on_cut(figure, instance, axis, cut, [(low, high)])
    figure.path("CONCRETE", ((high, 0), (low, 0), (low, mat.thickness), (high, mat.thickness)))
    is_broken_off = high < far
    figure.path("BEYOND" if is_broken_off else "CONCRETE", ((high, 0), (high, mat.thickness)))
    at_boundary = blinding(figure, instances, axis, cut, (low, high - instance.blinding if is_broken_off else high))
    seen = bars_in_section(whole, _at_cut(mat, axis, cut), (axis, 2), cut)
    for shape in whole.shapes:
        if isinstance(shape, Circle) and low < shape.centre[0] < high:
            figure.shapes.append(shape)
        elif isinstance(shape, Path) and len(shape.points) > 1:
            parts = shapely.get_parts(shapely.clip_by_rect(LineString(shape.points), low, -1e4, high, 1e5))
            figure.shapes += [shape._replace(points=tuple((x, y) for x, y in part.coords)) for part in parts]
    within = (ProjectedBars(bars, [p for p in places if low < p[0] < high]) for bars, places, _ in seen)
    _call_up(figure, mat, [each for each in within if each.places], high, (-instance.blinding, top + figure.em))
    figure.dimensions(1, (0, mat.thickness), low - instance.blinding, -1)
    return finished(figure, f"EDGE AT {'AB'[axis]}-{'AB'[axis]}", [*instance.notes, *at_boundary])


def _other_bars(instance: Instance) -> Iterator[Figure]:
    """The bars that the plans do not call up, each with where it goes."""
    mat = instance.member
    alike: dict[tuple[str, str], list[BarSet]] = {}
    for bars in mat.bars:
        if not bar_layers.is_main(bars):
            alike.setdefault((bars.mark, call_out(bars, instance.display)), []).append(bars)
    lines = []
    for (mark, words), sets in alike.items():
        where = _PURPOSES.get(sets[0].layer)
        if where is None:
            where = "at columns " + ", ".join(_nearest_column(mat, bars) for bars in sets)
        first, *others = wrapped(f"{words}, {where}", 70)
        lines.append((mark, first))
        lines += [("", line) for line in others]
    notes = "Extra bars lie midway between basic bars.", "Lapped bars alternate, so each set is at twice the spacing."
    for start in range(0, len(lines), _MOST_LINES):
        figure = instance.new_view()
        y = 0.0
        for mark, line in lines[start : start + _MOST_LINES]:
            y -= (3.0 if mark else 1.9) * figure.em
            figure.text(line, (2.5 * figure.em, y), layer="CALLOUTS")
            if mark:
                figure.balloon(mark, (0.0, y))
        yield finished(figure, "OTHER BARS", notes)


def _nearest_column(mat: Member, bars: BarSet) -> str:
    middle = mat.frame.to_world(mean_point(place.origin[:2] for place in bars.placements))
    return min(mat.columns, key=lambda column: math.dist(column.point, middle)).name
