"""The schedules of columns and of walls: where each is, what it stands on, and its starters."""

import math
from collections.abc import Iterator

from bimfooting.model.geometry import Point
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
        ("SIZE", f"SIZE is along, then across, the plan of the {terms.pedestal} or footing as its detail draws it."),
        (starters.upper(), f"{starters.capitalize()} '4 by 3' are 4 on each face along, and 3 on each across."),
        ("p", f"p is how far the {starters} stand out."),
        (PLATE, "Base plates and bolts are by others."),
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
        starters += _words_for(measured.member, line, is_link=False)
        if measured.member.role != "pedestal":  # a pedestal's are in its own schedule
            links += _words_for(measured.member, line, is_link=True)
    return {
        terms.pedestal.upper(): ", ".join(pedestals),
        "SIZE": sizes.get("COLUMN") or _plain_section(column, standing, display),
        f"{terms.starter}s".upper(): "\n".join(starters) or _shared_starters(column, standing),
        "LAP": sizes.get("LAP", ""),
        "p": sizes.get("p", ""),
        f"{terms.starter} {terms.link}s".upper(): "\n".join(links),
        PLATE: sizes.get(PLATE, ""),
    }


def _plain_section(column: Support, standing: _Standing, display: Display) -> str:
    return standing[-1][0].section(column) if standing else section_of(column, display)


def _words_for(member: Member, line: Line, is_link: bool) -> Iterator[str]:
    """The words for the starters at one column of a member, or for their links."""
    is_wanted = bar_layers.is_starter_link if is_link else bar_layers.is_column_starter
    layers = dict.fromkeys(bars.layer for bars in member.bars if is_wanted(bars))
    return (line.bars[layer] for layer in layers if layer in line.bars)


def _shared_starters(column: Support, standing: _Standing) -> str:
    """For a concrete column with no starters of its own, the column that it overlaps and shares a cage with."""
    if not (column.is_concrete and standing):
        return ""
    others = [each for each in standing[-1][0].member.columns if each is not column]
    if not others:
        return ""
    return f"shared with {min(others, key=lambda other: math.dist(other.point, column.point)).name}"
