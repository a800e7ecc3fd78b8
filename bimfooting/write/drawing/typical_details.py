"""The typical details: sketches whose letters and bars the schedules give. They show only what some member has.

Their sizes, in mm, are made up to read well, and none is printed.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from bimfooting.model.bars import BarSet
from bimfooting.model.geometry import Box, Point, on_axes
from bimfooting.model.result import DesignResult, Member
from bimfooting.write import bar_layers
from bimfooting.write.display import Display
from bimfooting.write.drawing.bar_views import bars_in_section, range_line, routes_beside
from bimfooting.write.drawing.context import (
    boundary_in_section,
    boundary_note,
    break_off,
    named_level,
    section_marks,
)
from bimfooting.write.drawing.figure import CallOut, Circle, Figure, Path
from bimfooting.write.drawing.label_placement import finished
from bimfooting.write.drawing.measuring import drawn_member
from bimfooting.write.drawing.packing import arranged
from bimfooting.write.drawing.rescaling import rescaled
from bimfooting.write.drawing.terms import Terms, terms_of
from bimfooting.write.drawing.text_metrics import wrapped
from bimfooting.write.drawing.typical_choice import STRAP_AXES, Typical
from bimfooting.write.wording import covers_of

_SCALE = 25.0
_LENGTH, _WIDTH, _DEPTH = 1500.0, 1250.0, 450.0  # of the footing
_PEDESTAL, _COLUMN = 220.0, 140.0  # half of their widths
_STRAP = 170.0  # half of its width
_FROM_THE_EDGE = 300.0  # of an offset column
_HEIGHT = 450.0  # of the pedestal
_LAP = 450.0
_INSET = 70.0  # of the outer bars
_BAR = 14.0
_FOOT = 200.0
_LINKS_APART = 140.0
_CAGE_ON_PAPER = 26.0  # mm, along the longer side of a cage's plan
_NOTE_WIDTH = 62.0  # in heights of text
_IF_SCHEDULED = ", where scheduled"
_OFFSET_TITLES: dict[tuple[int, ...], str] = {
    (): "column offset",
    (0,): "strap along L",
    (1,): "strap along W",
    (0, 1): "straps both ways",
}

_Label = tuple[Point, str]  # where a leader starts, and its words


class _Subject(NamedTuple):
    """The members that a typical detail stands for, in their design."""

    foundation: DesignResult
    members: Sequence[Member]

    @property
    def display(self) -> Display:
        return Display.of(self.foundation)

    @property
    def terms(self) -> Terms:
        return terms_of(self.display)

    def new_view(self) -> Figure:
        return Figure(_SCALE, self.display)

    def words_for(self, words: str, is_such: Callable[[BarSet], bool]) -> str:
        """The label of some bars: qualified if only some of the members have them, and empty if none has."""
        return _qualified(words, [any(map(is_such, member.bars)) for member in self.members])

    def touching(self, member: Member, role: str) -> list[Member]:
        group = self.foundation.group_of[member].members
        return [each for each in group if each.role == role and set(each.supports) & set(member.supports)]

    def cover_note(self) -> str:
        materials, role = self.foundation.materials, self.members[0].role
        note = f"{self.terms.cover.capitalize()} {covers_of(materials, self.display, role)}."
        if role == "base" and materials.blinding:
            thickness = self.display.small(materials.blinding)
            note += f" {self.terms.blinding.capitalize()} {thickness} thick, and {thickness} past each edge."
            if self.foundation.site.boundary:
                note += f" {boundary_note(self.display)}"
        return note


def typical_detail(
    foundation: DesignResult, typical: Typical, members: Sequence[Member], number: int, room: Point
) -> list[list[Figure]]:
    """A numbered typical detail for some members: parts that fit `room` (mm on paper), each in its layouts."""
    subject = _Subject(foundation, members)
    terms = subject.terms
    if typical is Typical.CENTRED_PAD:
        title, views = f"{terms.pad}, column central", _pad_views(subject, (0.0, 0.0))
    elif typical in STRAP_AXES:
        strap_axes = STRAP_AXES[typical]
        title = f"{terms.pad}, {_OFFSET_TITLES[strap_axes]}"
        views = _pad_views(subject, _offset_column(strap_axes), strap_axes)
    elif typical is Typical.STRIP:
        title, views = terms.strip, [_strip_section(subject)]
    elif typical is Typical.STRAP:
        title, views = "strap beam", [_strap_elevation(subject), _strap_section(subject)]
    else:
        title, views = terms.pedestal, [_pedestal_section(subject), *_cage_plans(subject)]
    heading = subject.new_view()
    heading.text(f"DETAIL {number}  TYPICAL {title.upper()}  NOT TO SCALE", (0, 0), size=1.4, layer="TITLE")
    return arranged(views, heading, room)


def _qualified(words: str, has_it: Sequence[bool]) -> str:
    if not any(has_it):
        return ""
    return words if all(has_it) else words + _IF_SCHEDULED


def _label_beside(figure: Figure, labels: Sequence[_Label], x: float, lowest: float = -math.inf) -> None:
    """Writes the labels that have words in a column to the right of x."""
    ordered = sorted((label for label in labels if label[1]), key=lambda label: label[0][1])
    routes = routes_beside(figure, [at for at, _ in ordered], x, lowest)
    for (at, words), route in zip(ordered, routes, strict=True):
        figure.call_outs.append(CallOut((at, *route), "", words))


def _notes(*sentences: str) -> list[str]:
    return list(wrapped(" ".join(filter(None, sentences)), _NOTE_WIDTH))


def _bar(figure: Figure, layer: str, *points: Point) -> None:
    figure.path(layer, points, width=_BAR)


def _steps(low: float, high: float, step: float) -> list[float]:
    """Even places from one to another, about `step` apart."""
    count = max(1, round((high - low) / step))
    return [low + (high - low) * index / count for index in range(count + 1)]


def _dots(figure: Figure, layer: str, xs: Sequence[float], level: float) -> None:
    figure.shapes += [Circle(layer, (x, level), _BAR, filled=True) for x in xs]


def _has_legs(bars: BarSet) -> bool:
    return bar_layers.is_main(bars) and bars.shape.name != "straight"


def _offset_column(strap_axes: Sequence[int]) -> Point:
    """Where an offset column is drawn: near the edge that each strap leads away from."""
    left, upper = _FROM_THE_EDGE - _LENGTH / 2, _WIDTH / 2 - _FROM_THE_EDGE
    if not strap_axes:
        return left, 150.0
    return left if 0 in strap_axes else 0.0, upper if 1 in strap_axes else 0.0


def _pad_views(subject: _Subject, column: Point, strap_axes: Sequence[int] = ()) -> list[Figure]:
    return [_pad_plan(subject, column, strap_axes), _pad_section(subject, column[0], strap_axes)]


def _strap_in_plan(figure: Figure, column: Point, axis: int) -> _Label:
    """Draws a strap that leaves a column to the right or downwards, and returns its label."""
    start = column[axis] + (_PEDESTAL, -_PEDESTAL)[axis]
    end = (_LENGTH / 2 + 60, -_WIDTH / 2 - 60)[axis]
    for side in (column[1 - axis] - _STRAP, column[1 - axis] + _STRAP):
        figure.path("BEYOND", (on_axes(axis, start, side), on_axes(axis, end, side)))
    on_its_side = on_axes(axis, (250.0, -540.0)[axis], column[1 - axis] + _STRAP)
    return on_its_side, f"strap beam, along {'LW'[axis]}"


def _pad_plan(subject: _Subject, column: Point, strap_axes: Sequence[int]) -> Figure:
    figure = subject.new_view()
    box = Box.of_size(_LENGTH, _WIDTH)
    figure.path("CONCRETE", box.corners, closed=True)
    if any(subject.touching(pad, "pedestal") for pad in subject.members):
        figure.path("CONCRETE", Box.of_size(2 * _PEDESTAL, 2 * _PEDESTAL, column).corners, closed=True)
    figure.path("COLUMNS", Box.of_size(2 * _COLUMN, 2 * _COLUMN, column).corners, closed=True)
    is_offset = column != (0.0, 0.0)
    inside = box.grown(-_INSET)
    labels = [_strap_in_plan(figure, column, axis) for axis in strap_axes]
    for axis, (at, crossing) in enumerate(((-400.0, 380.0), (560.0, -250.0))):
        _bar(figure, "BOTTOM_BARS", on_axes(axis, inside.low[axis], at), on_axes(axis, inside.high[axis], at))
        first, last = (on_axes(axis, crossing, corner[1 - axis]) for corner in inside)
        range_line(figure, first, last)
        labels.append((on_axes(axis, crossing, at), ("B1, lowest, along L", "B2, along W")[axis]))
        if is_offset:
            figure.lettered_dimension("ab"[axis], axis, (box.low[axis], column[axis]), box.low[1 - axis], -1)
        ends = box.low[axis], box.high[axis]
        figure.lettered_dimension("LW"[axis], axis, ends, box.low[1 - axis], -1, 2 if is_offset else 1)
    section_marks(figure, "A", 0, column[1], box)
    _label_beside(figure, labels, box.high[0])
    notes = ["a and b place the column, which may be near another edge."] if is_offset else []
    if strap_axes:
        notes.append("See the foundation plan for the line of each strap.")
    return finished(figure, "PLAN", notes)


def _slab_section(figure: Figure, subject: _Subject, half: float, is_at_boundary: bool) -> list[_Label]:
    """Draws a footing with its blinding and its meshes, and returns their labels."""
    terms = subject.terms
    figure.path("CONCRETE", Box((-half, 0), (half, _DEPTH)).corners, closed=True)
    labels = []
    if subject.foundation.materials.blinding:
        outline = Box((-half if is_at_boundary else -half - 75, -75), (half + 75, 0))
        figure.shapes.append(Path("BLINDING", outline.corners, closed=True, hatched=True))
        labels.append(((half + 30, -40.0), terms.blinding))
    if is_at_boundary:
        boundary_in_section(figure, -half, -1, _DEPTH)
    end = half - _INSET
    across = _steps(-end + 3 * _BAR, end - 3 * _BAR, 150.0)
    legs = subject.words_for("end legs", _has_legs)
    top_bars = subject.words_for("top bars on chairs", bar_layers.is_top)
    faces = [("BOTTOM_BARS", _INSET, 1), *([("TOP_BARS", _DEPTH - _INSET, -1)] if top_bars else [])]
    for layer, level, inwards in faces:
        _bar(figure, layer, (-end, level), (end, level))
        _dots(figure, layer, across, level + inwards * 1.7 * _BAR)
        for x in (-end, end) if legs else ():
            _bar(figure, layer, (x, level), (x, level + inwards * 130))
    figure.lettered_dimension("D", 1, (0, _DEPTH), -half - 75, -1)
    level = _DEPTH if terms.gives_top_of_footing else 0.0
    named_level(figure, -half - 75 - 4 * figure.em, level, terms.footing_level)
    return [
        *labels,
        ((end - 120, _INSET), "bottom bars"),
        ((end, _INSET + 100), legs),
        ((end - 120, _DEPTH - _INSET), top_bars),
    ]


def _upright_bars(figure: Figure, layer: str, x: float, half: float, top: float, feet: Point) -> None:
    """Draws two bars that stand on the mesh, each `half` from x, with their feet turned the given ways."""
    level = _INSET + 3.5 * _BAR
    for side, way in zip((-1, 1), feet, strict=True):
        at = x + side * half
        _bar(figure, layer, (at + way * _FOOT, level), (at, level), (at, top))


def _links(figure: Figure, x: float, half: float, low: float, high: float) -> None:
    for level in _steps(low, high, _LINKS_APART):
        figure.path("LINKS", ((x - half - _BAR, level), (x + half + _BAR, level)), width=0.6 * _BAR)


def _pad_section(subject: _Subject, x: float, strap_axes: Sequence[int]) -> Figure:
    figure = subject.new_view()
    terms = subject.terms
    pads = subject.members
    half = _LENGTH / 2
    is_offset = x != 0.0
    is_at_boundary = is_offset and subject.foundation.site.boundary is not None
    labels = _slab_section(figure, subject, half, is_at_boundary)
    pedestal = _qualified(f"{terms.pedestal} and its bars", [bool(subject.touching(pad, "pedestal")) for pad in pads])
    base = _DEPTH + _HEIGHT if pedestal else _DEPTH
    feet = (1.0, 1.0) if is_offset else (-1.0, 1.0)
    if pedestal:
        figure.path("CONCRETE", Box((x - _PEDESTAL, _DEPTH), (x + _PEDESTAL, base)).corners, closed=True)
        labels.append(((x + _PEDESTAL, base - 60), pedestal))
    starters = _qualified(f"{terms.starter}s", [pad.columns[0].is_concrete for pad in pads])
    if starters:
        _upright_bars(figure, "STARTERS", x, _COLUMN - 50, base + _LAP, feet)
        _links(figure, x, _COLUMN - 50, 220, base - _INSET)
        figure.lettered_dimension("p", 1, (base, base + _LAP), x + _PEDESTAL, 1)
        labels.append(((x + _COLUMN - 50, base + _LAP - 40), f"{starters}: see columns"))
    break_off(figure, x - _COLUMN, x + _COLUMN, base, base + _LAP + 100)
    top = _DEPTH + 220
    if 0 in strap_axes:
        figure.path("BEYOND", ((half + 150, top), (x - _PEDESTAL, top), (x - _PEDESTAL, 170), (half + 150, 170)))
        labels.append(((half - 100, top), "strap beam, along B1"))
    if 1 in strap_axes:
        figure.path("BEYOND", Box((x - _STRAP, 170), (x + _STRAP, top)).corners, closed=True)
        labels.append(((x + _STRAP, _DEPTH + 80), "strap beam, across B1"))
    _label_beside(figure, labels, half + 75)
    boundary = subject.display.term("See the plan for the boundary.") if is_at_boundary else ""
    return finished(figure, "SECTION A-A", _notes(subject.cover_note(), boundary))


def _strip_section(subject: _Subject) -> Figure:
    figure = subject.new_view()
    half = _WIDTH / 2
    labels = _slab_section(figure, subject, half, is_at_boundary=False)
    break_off(figure, -_COLUMN, _COLUMN, _DEPTH, _DEPTH + 500)
    figure.lettered_dimension("t", 0, (-_COLUMN, _COLUMN), -75, -1)
    figure.lettered_dimension("W", 0, (-half, half), -75, -1, tier=2)
    _label_beside(figure, labels, half + 75)
    wall = f"The wall is by others, and stands on the {subject.terms.centre} line. L runs along it."
    is_lapped = any(bars.lap for strip in subject.members for bars in strip.bars)
    is_concrete = any(strip.walls[0].is_concrete for strip in subject.members)
    laps = "Stagger the laps of long bars." if is_lapped else ""
    dowels = "Dowels for a concrete wall are not shown: add them to match its upright bars." if is_concrete else ""
    return finished(figure, "SECTION", _notes(subject.cover_note(), wall, laps, dowels))


def _strap_elevation(subject: _Subject) -> Figure:
    figure = subject.new_view()
    terms = subject.terms
    length, soffit, top = 4000.0, 130.0, 760.0
    columns = _PEDESTAL, length - _PEDESTAL
    pads = (-60.0, 1150.0), (length - 900, length + 450)
    figure.path("CONCRETE", Box((0, soffit), (length, top)).corners, closed=True)
    for (start, end), x, name in zip(pads, columns, ("EDGE", "INNER"), strict=True):
        figure.path("BEYOND", Box((start, 0), (end, _DEPTH)).corners, closed=True)
        break_off(figure, x - _COLUMN, x + _COLUMN, top, top + 250)
        figure.text(name, (x, top + 250 + 1.6 * figure.em), "centre", layer="TITLE")
    void = Box((pads[0][1], 0), (pads[1][0], soffit))
    figure.shapes.append(Path("BEYOND", void.corners, closed=True, hatched=True))

    left, right = _INSET, length - _INSET
    upper, lower, middle = top - _INSET, soffit + _INSET, (top + soffit) / 2
    top_legs = subject.words_for("top legs", lambda bars: bar_layers.is_top(bars) and _has_legs(bars))
    bottom_legs = subject.words_for("bottom legs", lambda bars: bar_layers.is_bottom(bars) and _has_legs(bars))
    faces = ("TOP_BARS", upper, -220.0 if top_legs else 0.0), ("BOTTOM_BARS", lower, 130.0 if bottom_legs else 0.0)
    for layer, level, leg in faces:
        corners = (left, level + leg), (left, level), (right, level), (right, level + leg)
        _bar(figure, layer, *dict.fromkeys(corners))
    side_bars = subject.words_for("side bars", bar_layers.is_side)
    if side_bars:
        _bar(figure, "BOTTOM_BARS", (left + 80, middle), (right - 80, middle))
    second_zone = pads[0][1] + 100
    for x in (*_steps(150, second_zone - 100, 100), *_steps(second_zone, right - 50, 260)):
        figure.path("LINKS", ((x, lower - _BAR), (x, upper + _BAR)), width=0.6 * _BAR)

    figure.lettered_dimension("Z1", 0, (150, second_zone), 0, -1)
    figure.lettered_dimension("Z2, where scheduled", 0, (second_zone, right - 50), 0, -1)
    for tier, x in enumerate(columns, start=2):
        figure.lettered_dimension("a", 0, (0, x), 0, -1, tier)
    figure.lettered_dimension("L", 0, (0, length), 0, -1, tier=4)
    named_level(figure, pads[0][0], soffit, terms.beam_level)
    for at, words in (((1500.0, upper), "top bars"), ((2750.0, soffit / 2), "void former")):
        elbow = at[0], top + 2 * figure.em
        figure.call_outs.append(CallOut((at, elbow, (elbow[0] + figure.em, elbow[1])), "", words))
    leg_labels = []
    if top_legs:
        words = "top legs, where scheduled"
        elbow = 2.2 * _PEDESTAL, top + 4.4 * figure.em
        figure.call_outs.append(CallOut(((left, upper - 110), elbow, (elbow[0] + figure.em, elbow[1])), "", words))
        leg_labels.append(((right, upper - 110), words))
    if bottom_legs:
        leg_labels.append(((right, lower + 80), "bottom legs, where scheduled"))
    _label_beside(figure, leg_labels, pads[1][1] - 2 * figure.em)
    gaps = {strap.bottom - min(each.bottom for each in subject.touching(strap, "base")) for strap in subject.members}
    void_depth = subject.display.small(max(gaps))
    void_note = f"Between the footings, cast the strap on a collapsible void former {void_depth} deep."
    notes = [f"{subject.cover_note()} {void_note}"]
    if leg_labels:
        notes.append("Scheduled legs are at both ends, unless the schedule names one.")
    return finished(figure, "ELEVATION", notes)


def _strap_section(subject: _Subject) -> Figure:
    figure = subject.new_view()
    half, depth = 280.0, 800.0
    figure.path("CONCRETE", Box((-half, 0), (half, depth)).corners, closed=True)
    cage = Box((-half, 0), (half, depth)).grown(-_INSET + _BAR)
    figure.path("LINKS", cage.corners, closed=True, width=0.6 * _BAR)
    reach = half - _INSET - _BAR
    xs = _steps(-reach, reach, 2 * reach / 3)
    lower, upper = _INSET + _BAR, depth - _INSET - _BAR
    _dots(figure, "BOTTOM_BARS", xs, lower)
    _dots(figure, "TOP_BARS", xs, upper)
    links = f"{subject.terms.beam_link}s"
    labels = [((reach, lower), "B1"), ((reach, upper), "T1"), ((cage.high[0], 260.0), links)]
    for layer, pen, level in (("B2", "BOTTOM_BARS", lower + 80), ("T2", "TOP_BARS", upper - 80)):
        words = _qualified(layer, [any(bars.layer == layer for bars in each.bars) for each in subject.members])
        if words:
            _dots(figure, pen, (-reach, reach), level)
            labels.append(((reach, level), words))
    side_bars = subject.words_for("side bars", bar_layers.is_side)
    if side_bars:
        _dots(figure, "BOTTOM_BARS", (-reach, reach), depth / 2)
        labels.append(((reach, depth / 2), side_bars))
    has_pairs = [bool(strap.beam_bars and strap.beam_bars.link_legs > 2) for strap in subject.members]
    if any(has_pairs):
        for x in (xs[1] - 1.5 * _BAR, xs[2] + 1.5 * _BAR):
            figure.path("LINKS", ((x, cage.low[1]), (x, cage.high[1])), width=0.6 * _BAR)
        labels.append(((xs[2] + 1.5 * _BAR, 520.0), f"inner legs of {links} in pairs"))
    figure.lettered_dimension("b", 0, (-half, half), 0, -1)
    figure.lettered_dimension("D", 1, (0, depth), -half, -1)
    _label_beside(figure, labels, half)
    return finished(figure, "SECTION")


def _pedestal_section(subject: _Subject) -> Figure:
    figure = subject.new_view()
    terms = subject.terms
    top = _DEPTH + _HEIGHT + 150
    half, reach = _PEDESTAL + 60, 520.0
    figure.path("CONCRETE", Box((-half, _DEPTH), (half, top)).corners, closed=True)
    for points in (((-reach, _DEPTH), (-half, _DEPTH)), ((half, _DEPTH), (reach, _DEPTH)), ((-reach, 0), (reach, 0))):
        figure.path("BEYOND", points)
    figure.path("OTHER_BARS", ((-reach, _INSET + 2 * _BAR), (reach, _INSET + 2 * _BAR)))
    cage = subject.words_for("cage, on the bottom bars", bar_layers.is_pedestal_starter)
    starters = subject.words_for(f"{terms.starter}s", bar_layers.is_column_starter)
    outer = half - _INSET if cage else _COLUMN - 50
    if cage:
        _upright_bars(figure, "STARTERS", 0.0, outer, top - _INSET, (-1, 1))
    if starters:
        _upright_bars(figure, "STARTERS", 0.0, _COLUMN - 50, top + _LAP, (-0.5, 0.5))
        figure.lettered_dimension("p", 1, (top, top + _LAP), -reach, -1)
    _links(figure, 0.0, outer, 220, _DEPTH - _INSET)
    _links(figure, 0.0, outer, _DEPTH + _INSET, top - _INSET - 30)
    break_off(figure, -_COLUMN, _COLUMN, top, top + _LAP + 100)
    figure.lettered_dimension("D", 1, (0, _DEPTH), -reach, -1)
    figure.lettered_dimension("H", 1, (_DEPTH, top), -reach, -1)
    named_level(figure, -reach - 4 * figure.em, top, terms.pedestal_level)
    labels = [
        ((outer - 40, 220.0), subject.words_for(f"{terms.starter} {terms.link}s", bar_layers.is_starter_link)),
        ((half - 25, _DEPTH), "construction joint"),
        ((outer, _DEPTH + 150), cage),
        ((outer - 40, top - _INSET - 30), subject.words_for(f"{terms.link}s", bar_layers.is_member_link)),
        ((_COLUMN - 50, top + _LAP / 2), starters and f"{starters}: see columns"),
    ]
    _label_beside(figure, labels, reach - 2 * figure.em)
    notes = [subject.cover_note()]
    if any(column.is_on_a_plate for pedestal in subject.members for column in pedestal.columns):
        notes.append("Base plates and bolts are by others. Set any cross-ties aside to clear the bolts.")
    if any(bars.set_out for pedestal in subject.members for bars in pedestal.bars):
        notes.append("Some bars are moved to clear others: see the IFC model.")
    return finished(figure, "SECTION", _notes(*notes))


def _cage_plans(subject: _Subject) -> Iterator[Figure]:
    """For each mark of pedestal, a plan of its own upright bars and links as they really are."""
    for mark in dict.fromkeys(pedestal.mark for pedestal in subject.members):
        pedestal = drawn_member(subject.foundation.types[mark])
        has_own_bars = any(map(bar_layers.is_pedestal_starter, pedestal.bars))
        is_upright = bar_layers.is_pedestal_starter if has_own_bars else bar_layers.is_column_starter
        shown = [bars for bars in pedestal.bars if is_upright(bars) or bar_layers.is_member_link(bars)]
        figure = Figure(max(pedestal.size) / _CAGE_ON_PAPER, subject.display)
        figure.path("CONCRETE", pedestal.plan, closed=True)
        bars_in_section(figure, shown, (0, 1), 0.0)
        yield rescaled(finished(figure, mark), _SCALE)
