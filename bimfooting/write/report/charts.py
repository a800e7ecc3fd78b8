"""The report's pictures: the plan by utilisation, each member's outline, and its diagrams and contours."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import pairwise

import numpy as np
import shapely
from shapely import LineString, Polygon

from bimfooting.model.diagram import Contours, Diagram
from bimfooting.model.geometry import Box, Point, Ring
from bimfooting.model.result import DesignResult, Group, Member, extent_of
from bimfooting.model.units import Array
from bimfooting.write.display import Display
from bimfooting.write.svg import Picture

_INK, _GREY, _RED = "#222222", "#8a8a8a", "#d7191c"
_BANDS = {0.7: "#dcecf7", 0.85: "#9ecae1", 0.95: "#fee391", 1.0: "#fdae61"}
_WARM = "#fff5eb", "#fee6ce", "#fdd0a2", "#fdae6b", "#fd8d3c", "#f16913", "#d94801", "#a63603", "#7f2704"
_COOL = "#f0f6fc", "#deebf7", "#c6dbef", "#9ecae1", "#6baed6", "#4292c6", "#2171b5", "#08519c", "#08306b"
_LETTERS = 1.7
_LABEL_GAPS = 0.3, 2.5  # mm on paper, from a label to what it names
_LARGEST_SCALE = 125.0  # 1:125, for the plan of a small job

_ToPicture = Callable[[Iterable[Point]], list[Point]]


def _fitted(box: Box, most: Point, below: float) -> tuple[Picture, _ToPicture, float]:
    """A picture that holds a box, with a strip `below` it; and how points go on to it, and their scale."""
    scale = min((most[0] - 2) / box.size[0], (most[1] - below - 2) / box.size[1])
    left = (most[0] - box.size[0] * scale) / 2

    def on(points: Iterable[Point]) -> list[Point]:
        return [(left + (x - box.low[0]) * scale, below + 1 + (y - box.low[1]) * scale) for x, y in points]

    return Picture(most[0], round(box.size[1] * scale + below + 2, 2)), on, scale


def _key(picture: Picture, entries: Sequence[tuple[str, str]]) -> None:
    pitch = min(20.0, (picture.width - 4) / len(entries))
    for number, (colour, words) in enumerate(entries):
        x = (picture.width - pitch * len(entries)) / 2 + number * pitch
        picture.draw(picture.outline(Box((x, 3.2), (x + pitch, 5.4)).corners, True), _GREY, 0.1, colour)
        picture.text(words, (x + pitch / 2, 1.4), 1.5, "centre", _INK)


def plan_chart(foundation: DesignResult, most: Point) -> Picture:
    """The site's plan, with each member coloured by its utilisation. `most` is its greatest size, mm."""
    site = foundation.site
    members = [member for member in foundation.members if member.role != "pedestal"]
    box = extent_of(members, site.supports)
    box = box.grown(max(1800.0, 0.05 * max(box.size)))  # room for labels
    most = most[0], min(most[1], box.size[1] / _LARGEST_SCALE + 9)
    picture, on, _ = _fitted(box, most, 7.0)
    window = Polygon(box.corners)
    for ring in filter(None, (site.boundary, *site.keep_out)):
        for line in shapely.get_parts(Polygon(ring).exterior.intersection(window)):
            picture.draw(picture.outline(on((x, y) for x, y in line.coords)), "#7b3294", 0.25, dashes="2 0.7 0.4 0.7")
    named = [(zone.name, Polygon(zone.outline).exterior, "#8c6d1f") for zone in site.zones if zone.outline]
    for name, shape, colour in named + [(each.name, LineString(each.line), "#1f5fa8") for each in site.services]:
        lines = [line for line in shapely.get_parts(shape.intersection(window)) if line.length]
        for line in lines:
            picture.draw(picture.outline(on((x, y) for x, y in line.coords)), colour, 0.3, dashes="1.2 0.6")
        inside = (Polygon(shape) if shape.is_closed else shape).intersection(window)
        if not inside.is_empty:
            middle = inside.point_on_surface()
            picture.text(name, on([(middle.x, middle.y)])[0], _LETTERS, "centre", colour)
    for member in members:
        colour = _colour_of(member, foundation.group_of[member])
        rings = (member.frame.ring_to_world(ring) for ring in (member.plan, *member.holes))
        picture.draw("".join(picture.outline(on(ring), True) for ring in rings), _INK, 0.12, colour)
    for group, column in ((each, column) for each in foundation.groups for column in each.supports):
        picture.draw(picture.outline(on(column.outline), True), fill=_INK)
        if not group.members:
            picture.draw(picture.disc(on([column.point])[0], 1.5), _RED, 0.5)
    _label_plan(picture, foundation, on)
    _key(picture, [*((colour, f"up to {limit:.2f}") for limit, colour in _BANDS.items()), (_RED, "FAILS")])
    return picture


def _colour_of(member: Member, group: Group) -> str:
    """Red if it fails, or if a pedestal on it does, since the plan shows no pedestals."""
    pedestals = [each for each in group.members if each.role == "pedestal" and each.supports[0] in member.supports]
    if not all(each.passes for each in (member, *pedestals)):
        return _RED
    utilisation = min(member.governing.utilisation, 1.0)
    return next(colour for limit, colour in _BANDS.items() if utilisation <= limit)


def _label_plan(picture: Picture, foundation: DesignResult, on: _ToPicture) -> None:
    """Names each support with its footing's mark, and each strap, in a clear place beside it if there is one."""
    site = foundation.site
    straps = [member for member in foundation.members if member.role == "strap"]
    footings = {each: member for member in foundation.members if member.role == "base" for each in member.supports}
    solid = [member.outline for member in (*straps, *footings.values()) if not member.is_mat]
    solid += [support.outline for support in site.supports]
    edges = [Polygon(on(ring)).exterior for ring in filter(None, (site.boundary, *site.keep_out))]
    taken = shapely.STRtree([*(Polygon(on(ring)) for ring in solid), *edges])

    wanted = []
    for support in site.supports:
        footing = footings.get(support)
        around = [Box.around(on(support.outline))]
        if footing and not footing.is_mat:
            own, whole = around[0], Box.around(on(footing.outline))
            level_with_it = Box((whole.low[0], own.low[1]), (whole.high[0], own.high[1]))
            in_line_with_it = Box((own.low[0], whole.low[1]), (own.high[0], whole.high[1]))
            around = [whole] if len(footing.supports) == 1 else [level_with_it, in_line_with_it, whole]
        wanted.append((f"{support.name[:12]} {footing.mark if footing else 'NO FOOTING'}", around, bool(footing)))
    for strap in straps:
        middle = Box.of_size(strap.size[1], strap.size[1], strap.centre)
        wanted.append((strap.mark, [Box.around(on(middle.corners))], True))

    labels = np.empty((0, 4))
    page = Box((0.0, 7.0), (picture.width, picture.height))
    for words, around, is_resolved in wanted:
        size = 0.85 * _LETTERS * len(words), 1.5 * _LETTERS
        for box in (place for gap in _LABEL_GAPS for each in around for place in _places_beside(each, size, gap)):
            meets_a_label = ((labels[:, :2] < box.high) & (labels[:, 2:] > box.low)).all(axis=1).any()
            if meets_a_label or page.margin_around(box.corners) < 0:
                continue
            if not len(taken.query(Polygon(box.corners), predicate="intersects")):
                picture.text(words, box.centre, _LETTERS, "centre", _INK if is_resolved else _RED)
                labels = np.vstack([labels, (*box.low, *box.high)])
                break


def _places_beside(box: Box, size: Point, gap: float) -> Iterator[Box]:
    """Boxes of a size that are a gap from another: below, above and beside it, and then towards its corners."""
    x, y = box.centre
    across, up = ((box.size[axis] + size[axis]) / 2 + gap for axis in (0, 1))
    for i, j in ((0, -1), (0, 1), (1, 0), (-1, 0), (0.4, -1), (-0.4, -1), (0.7, 1), (-0.7, 1), (1, -0.5), (-1, -0.5)):
        yield Box.of_size(*size, (x + i * across, y + j * up))


def member_chart(member: Member, display: Display, most: Point) -> Picture:
    """A member's outline with its supports, in its own axes, which the checks use."""
    columns = [member.frame.ring_to_local(column.outline) for column in member.supports]
    picture, on, _ = _fitted(Box.around([*member.plan, *(p for ring in columns for p in ring)]), most, 6.0)
    picture.draw(
        "".join(picture.outline(on(ring), True) for ring in (member.plan, *member.holes)), _INK, 0.25, "#f1f1ee"
    )
    for tier in member.tiers[1:]:
        picture.draw(picture.outline(on(tier.top_plan), True), _INK, 0.15)
    for column, ring in zip(member.supports, columns, strict=True):
        picture.draw(picture.outline(on(ring), True), fill=_GREY)
        box = Box.around(on(ring))
        if len(columns) < 60:
            picture.text(column.name[:12], (box.centre[0], box.low[1] - 1.5), 1.5, "centre", _INK)
    x, y = on([(0.0, 0.0)])[0]
    arm = 5.0
    picture.draw(picture.outline([(x, y + arm), (x, y), (x + arm, y)]), _RED, 0.2)
    picture.text("x", (x + arm + 1.2, y), _LETTERS, "centre", _RED)
    picture.text("y", (x, y + arm + 1.5), _LETTERS, "centre", _RED)
    picture.text(" × ".join(map(display.length, member.size)), (most[0] / 2, 2.0), _LETTERS, "centre", _INK)
    return picture


def diagram_chart(diagram: Diagram, display: Display, size: Point) -> Picture:
    """The envelope of a pressure, shear or moment along a member, with its peaks. `size` is in mm."""
    picture = Picture(*size)
    sign = -1 if diagram.grows_downwards else 1
    stations = diagram.stations
    left, right = (
        min(stations[0], *(a for a, _ in diagram.supports)),
        max(stations[-1], *(b for _, b in diagram.supports)),
    )
    low, high = sorted((sign * min(diagram.least.min(), 0.0), sign * max(diagram.greatest.max(), 0.0)))

    def on(xs: Iterable[float], values: Iterable[float]) -> list[Point]:
        across = (size[0] - 4) / (right - left)
        up = (size[1] - 11) / ((high - low) or 1.0)
        return [(2 + (x - left) * across, 7 + (sign * value - low) * up) for x, value in zip(xs, values, strict=True)]

    for faces in diagram.supports:
        (a, _), (b, _) = on(faces, (0.0, 0.0))
        picture.draw(picture.outline(Box((a, 4.0), (b, size[1])).corners, True), fill="#e4e4e4")
    band = on(stations, np.maximum(diagram.greatest, 0)) + on(stations, np.minimum(diagram.least, 0))[::-1]
    picture.draw(picture.outline(band, True), fill="#2171b533")
    for values in (diagram.least, diagram.greatest):
        picture.draw(picture.outline(on(stations, values)), "#2171b5", 0.25)
    picture.draw(picture.outline(on((left, right), (0.0, 0.0))), _INK, 0.2)
    peaks = [(diagram.greatest, int(diagram.greatest.argmax())), (diagram.least, int(diagram.least.argmin()))]
    is_pressure = diagram.unit == "kPa"
    greatest = max(high, -low)
    for values, index in [(diagram.least, 0), (diagram.least, -1)] if is_pressure else peaks:
        if abs(values[index]) > 0.02 * greatest:
            ((x, y),) = on([stations[index]], [values[index]])
            at = min(max(x, 7.0), size[0] - 7), y + 1.8 * np.sign(sign * values[index])
            picture.text(display.quantity(values[index], diagram.unit), at, 1.6, "centre", _INK)
    for x, station, align in ((2.0, left, "left"), (size[0] - 2, right, "right")):
        picture.text(display.position(station) + ("" if display.is_us else " m"), (x, 1.4), 1.4, align, _GREY)
    return picture


def contour_chart(contours: Contours, member: Member, display: Display, most: Point) -> Picture:
    """Filled contours of a value over a mat, with their key. `most` is its greatest size, mm."""
    from contourpy import contour_generator

    size, unit = display.convert(1.0, contours.unit)
    values = size * contours.values
    plan = Polygon(member.plan, member.holes)
    picture, on, _ = _fitted(Box.around(member.plan), most, 11.0)
    levels = _levels(values)
    entries = []
    generator = contour_generator(*contours.lines, np.ma.masked_invalid(values.T), fill_type="OuterOffset")
    for low, high in pairwise(levels):
        colour = _band_colour(levels, low, high)
        for points, starts in zip(*generator.filled(low, high), strict=True):
            outer, *holes = np.split(points, starts[1:-1])
            parts = shapely.get_parts(shapely.make_valid(Polygon(outer, holes)).intersection(plan))
            rings = shapely.get_rings([part for part in parts if part.area])
            picture.draw("".join(picture.outline(on(ring.coords), True) for ring in rings), fill=colour)
        entries.append((colour, f"{high:g}"))
    outlines: list[Ring] = [
        member.plan,
        *member.holes,
        *(member.frame.ring_to_local(c.outline) for c in member.supports),
    ]
    picture.draw("".join(picture.outline(on(ring), True) for ring in outlines), _INK, 0.2)
    _key(picture, entries)
    reach = f"Upper limit of each band, in {unit}. From {np.nanmin(values):.0f} to {np.nanmax(values):.0f}."
    picture.text(reach, (most[0] / 2, 8.0), 1.5, "centre", _INK)
    return picture


def _band_colour(levels: Sequence[float], low: float, high: float) -> str:
    """Warm if it is positive and cool if it is negative; and darker for each band that lies nearer to zero."""
    if low >= 0:
        shades = _WARM
        nearer = [level for level in levels if 0 <= level < low]
    else:
        shades = _COOL
        nearer = [level for level in levels if high < level <= 0]
    return shades[min(len(nearer), len(shades) - 1)]


def _levels(values: Array) -> list[float]:
    """Round numbers that make at most nine bands. The outer ones are wide enough for the sharp peaks at columns."""
    low, high = np.nanpercentile(values, (1, 99)).tolist()
    least = max((high - low) / 7, 1e-2 * abs(high), 1e-3)
    decade = 10 ** np.floor(np.log10(least))
    step = next(each * decade for each in (1, 2, 5, 10) if each * decade >= least)
    inner = [float(number * step) for number in range(int(np.ceil(low / step)), int(high // step) + 1)]
    return [float(np.ceil(np.nanmin(values) / step - 1) * step), *inner, float((np.nanmax(values) // step + 1) * step)]


def chart_of(diagram: Diagram | Contours, member: Member, display: Display) -> Picture:
    """The picture of one of a member's diagrams, or of its contours."""
    if isinstance(diagram, Diagram):
        return diagram_chart(diagram, display, (88.0 if member.role == "strap" else 58.0, 27.0))
    return contour_chart(diagram, member, display, (88.0, 80.0))
