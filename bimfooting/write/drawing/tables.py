"""What follows the plan: the footing schedule, the setting out, the changes and the warnings."""

from collections.abc import Iterator, Sequence

from bimfooting.model.geometry import Point
from bimfooting.model.result import DesignResult, Member
from bimfooting.write.display import Display
from bimfooting.write.drawing.figure import Figure
from bimfooting.write.drawing.measuring import angle_in_words, drawn_member, frame_as_drawn
from bimfooting.write.drawing.table import Row, numbered, tables
from bimfooting.write.ground_wording import zones_of
from bimfooting.write.wording import change_of, main_steel, place_of, size_of, verdict_of

_HEADINGS = ("MARK", "No.", "L × W × D", "UNDERSIDE", "MAIN BARS", "COLUMNS", "UTILISATION")
_IN_A_ROW = 24  # members


def member_tables(foundation: DesignResult, blank: Figure, area: Point) -> Iterator[tuple[str, Figure]]:
    """The tables and lists that follow the plan, in blocks that fit `area` (mm on paper), each with its subject."""
    display = blank.display
    schedule = [row for members in foundation.types.values() for row in _schedule_rows(members, display)]
    changes = [change_of(change, display) for change in foundation.revision.changes]
    unit = "ft" if display.is_us else "m"
    position_headings = "FOOTING", "AT", f"CENTRE X ({unit})", f"CENTRE Y ({unit})", "ANGLE"
    footings = [member for member in foundation.members if member.role == "base"]
    drawn = {mark: drawn_member(members) for mark, members in foundation.types.items()}
    positions = [_position_row(footing, drawn[footing.mark], display) for footing in footings]
    for subject, blocks in (
        ("FOOTING SCHEDULE", tables(blank, "FOOTING SCHEDULE", _HEADINGS, schedule, area)),
        ("CHANGES", numbered(blank, f"CHANGES IN REVISION {foundation.revision.code}", changes, area)),
        ("SETTING OUT", tables(blank, "SETTING OUT", position_headings, positions, area)),
    ):
        yield from ((subject, block) for block in blocks)


def _position_row(footing: Member, drawn: Member, display: Display) -> Row:
    """The centre of the box round a footing, and the angle from X to its length, as its type is `drawn`."""
    angle = angle_in_words(frame_as_drawn(footing, drawn).angle)
    return Row((footing.mark, footing.supports[0].name, *map(display.position, footing.centre), angle))


def _schedule_rows(members: Sequence[Member], display: Display) -> Iterator[Row]:
    """One for each level, size and set of starters that the type has, and more where its members are many."""
    drawn = drawn_member(members)
    by_cells: dict[tuple[str, str, str], list[Member]] = {}
    for member in sorted(members, key=lambda member: round(member.bottom)):
        # A footing that lies the other way round has the size of the one that is drawn.
        size = size_of(drawn if member.role == "base" else member, display)
        by_cells.setdefault((size, display.level(member.bottom), main_steel(member, display)), []).append(member)
    for described, alike in by_cells.items():
        for start in range(0, len(alike), _IN_A_ROW):
            own = alike[start : start + _IN_A_ROW]
            cells = own[0].mark, str(len(own)), *described, ", ".join(map(_supports_of, own)), verdict_of(own)
            yield Row(cells, fails=not all(member.passes for member in own))


def _supports_of(member: Member) -> str:
    return f"{place_of(member)} ({zones_of(member)})" if member.zones else place_of(member)
