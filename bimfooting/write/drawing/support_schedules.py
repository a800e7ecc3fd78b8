"""The schedules of columns and of walls: where each is, what it stands on, and its starters."""

import math

from bimfooting.model.geometry import Frame, Point
from bimfooting.model.result import DesignResult, Member, mark_order
from bimfooting.model.support import Support
from bimfooting.write import bar_layers
from bimfooting.write.display import Display
from bimfooting.write.drawing.grid import Grid, grid_of
from bimfooting.write.drawing.measuring import PLATE, Cells, Line, MeasuredMember, angle_in_words, drawn_member
from bimfooting.write.drawing.schedule_table import Entry, Schedule, schedule_of
from bimfooting.write.drawing.terms import terms_of
from bimfooting.write.wording import section_of

_UNRESOLVED = "NONE: UNRESOLVED"

_Standing = list[tuple[MeasuredMember, Line]]  # the members under a support, from the bottom up


def column_schedule(foundation: DesignResult) -> Schedule:
    """A row for each column, in the order of the grid."""
    display = Display.of(foundation)
    terms = terms_of(display)
    under = _members_under(foundation)
    grid = grid_of(foundation.site)
    crossings = {column: grid.name_at(column.point) for column in foundation.site.columns}
    ordered = sorted(crossings, key=lambda column: (_grid_order(grid, column), mark_order(column.name)))
    entries = []
    for column in ordered:
        standing = under.get(column, [])
        cells = {"COLUMN": column.name, "GRID": crossings[column], **_position(column.point, display)}
        cells |= _footing_cells(standing) | _joint_cells(column, standing, display)
        entries.append(Entry(cells, fails=_fails(standing)))
    starters = f"{terms.starter}s"
    notes = [
        ("COLUMN", f"GRID is the nearest crossing. X and Y are of the column's {terms.centre}."),
        ("ANGLE", f"ANGLE is {terms.anticlockwise} from X to the footing's L."),
        ("SIZE", f"SIZE names the axis that each side lies along, or its angle {terms.anticlockwise} from X."),
        (
            starters.upper(),
            f"{starters.capitalize()} '4 by 3' are 4 along each first side in SIZE, and 3 along each other.",
        ),
        ("p", f"p is how far the {starters} stand out."),
        (PLATE, "Base plates and bolts are by others. A plate's first side lies along the first side in SIZE."),
    ]
    return schedule_of("COLUMN SCHEDULE", entries, notes)


def wall_schedule(foundation: DesignResult) -> Schedule:
    """A row for each wall, with the place of its footing."""
    display = Display.of(foundation)
    terms = terms_of(display)
    under = _members_under(foundation)
    entries = []
    for wall in foundation.site.walls:
        standing = under.get(wall, [])
        centre = standing[0][0].member.centre if standing else wall.point
        cells = {"WALL": wall.name, "t": display.length(wall.thickness), **_position(centre, display)}
        entries.append(Entry(cells | _footing_cells(standing), fails=_fails(standing)))
    notes = [
        ("WALL", f"t is the wall's thickness. X and Y are of the footing's {terms.centre}."),
        ("ANGLE", f"ANGLE is {terms.anticlockwise} from X to the footing's L."),
    ]
    return schedule_of("WALL SCHEDULE", entries, notes)


def _grid_order(grid: Grid, column: Support) -> Point:
    """A key that sorts columns line by line of the grid, as their crossings are named."""
    x, y = grid.frame.to_local(column.point)
    return grid.nearest(1, y), grid.nearest(0, x)


def _members_under(foundation: DesignResult) -> dict[Support, _Standing]:
    """For each support, its footing and any central beam or pedestal, each with its line there."""
    display = Display.of(foundation)
    under: dict[Support, _Standing] = {}
    for members in foundation.types.values():  # footings come first, and pedestals last
        if members[0].role == "strap":
            continue
        drawn = drawn_member(members)
        for member in members:
            measured = MeasuredMember(foundation, member, drawn, display)
            for line in measured.lines():
                under.setdefault(line.support, []).append((measured, line))
    return under


def _fails(standing: _Standing) -> bool:
    return not standing or not all(measured.member.passes for measured, _ in standing)


def _position(point: Point, display: Display) -> Cells:
    unit = "ft" if display.is_us else "m"
    return {f"X ({unit})": display.position(point[0]), f"Y ({unit})": display.position(point[1])}


def _mark(member: Member) -> str:
    return member.mark if member.passes else f"{member.mark} FAILS"


def _footing_cells(standing: _Standing) -> Cells:
    if not standing:
        return {"FOOTING": _UNRESOLVED, "ANGLE": ""}
    footing, _ = standing[0]
    return {"FOOTING": _mark(footing.member), "ANGLE": angle_in_words(footing.frame.angle)}


def _joint_cells(column: Support, standing: _Standing, display: Display) -> Cells:
    """What joins a column to its footing: any pedestal, and its starters or its plate."""
    terms = terms_of(display)
    sizes: Cells = {}
    for _, line in standing:
        sizes |= line.sizes
    pedestals = [_mark(measured.member) for measured, _ in standing if measured.member.role == "pedestal"]
    starters: list[str] = []
    links: list[str] = []
    for measured, line in standing:
        starters += measured.starters_in_words(column, Frame(0, 0, math.radians(_first_side_angle(column))))
        if measured.member.role != "pedestal":  # a pedestal's are in its own schedule
            links += _starter_links(measured.member, line)
    return {
        terms.pedestal.upper(): ", ".join(pedestals),
        "SIZE": _size_on_site(column, display),
        f"{terms.starter}s".upper(): "\n".join(starters) or _shared_starters(column, standing),
        "LAP": sizes.get("LAP", ""),
        "p": sizes.get("p", ""),
        f"{terms.starter} {terms.link}s".upper(): "\n".join(links),
        PLATE: sizes.get(PLATE, ""),
    }


def _own_angle(column: Support) -> float:
    """The angle from X to a column's side b, from 0 to under 180 degrees."""
    return round(math.degrees(column.frame.angle), 1) % 180


def _first_side_angle(column: Support) -> float:
    """The angle from X to the side that is scheduled first, degrees. Only a plate's column may start along Y."""
    angle = _own_angle(column)
    return 0.0 if angle == 90 and column.is_concrete else angle


def _size_on_site(column: Support, display: Display) -> str:
    """A column's section, with the direction of its sides on the site: "350 (X) × 450 (Y)" or "350 (at 30°) × 450"."""
    angle = _first_side_angle(column)
    if column.shape == "round":
        diameter = section_of(column, display)
        return f"{diameter} (plate at {angle:g}°)" if column.plate else diameter
    first, second = display.small(column.b), display.small(column.h)
    if angle != _own_angle(column):
        first, second = second, first
    if angle == 0:
        return f"{first} (X) × {second} (Y)"
    if angle == 90:
        return f"{first} (Y) × {second} (X)"
    return f"{first} (at {angle:g}°) × {second}"


def _starter_links(member: Member, line: Line) -> list[str]:
    """The words for the links that hold the starters at one column of a member."""
    layers = dict.fromkeys(bars.layer for bars in member.bars if bar_layers.is_starter_link(bars))
    return [line.bars[layer] for layer in layers if layer in line.bars]


def _shared_starters(column: Support, standing: _Standing) -> str:
    """For a concrete column with no starters of its own, the column that it overlaps and shares a cage with."""
    if not (column.is_concrete and standing):
        return ""
    others = [each for each in standing[-1][0].member.columns if each is not column]
    if not others:
        return ""
    return f"shared with {min(others, key=lambda other: math.dist(other.point, column.point)).name}"
