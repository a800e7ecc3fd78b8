"""The schedules and the details that follow the plan, in order, in either style of detailing."""

from collections.abc import Iterator, Mapping, Sequence

from bimfooting.model.geometry import Point
from bimfooting.model.result import DesignResult, Member
from bimfooting.write.display import Display
from bimfooting.write.drawing.context import scales_from
from bimfooting.write.drawing.details import details
from bimfooting.write.drawing.figure import Figure
from bimfooting.write.drawing.junction_detail import junction_details, junctions_to_draw
from bimfooting.write.drawing.mat_setting_out import extra_bar_schedule
from bimfooting.write.drawing.measuring import drawn_member
from bimfooting.write.drawing.member_schedules import DetailPlaces, beam_schedule, footing_schedule, pedestal_schedule
from bimfooting.write.drawing.packing import Block, room_in_a_frame
from bimfooting.write.drawing.schedule_table import Schedule, schedule_figures
from bimfooting.write.drawing.support_schedules import column_schedule, wall_schedule
from bimfooting.write.drawing.typical_choice import Typical, typical_members
from bimfooting.write.drawing.typical_details import typical_detail

SCHEDULES = "SCHEDULES"
TYPICAL_DETAILS = "TYPICAL DETAILS"
JUNCTIONS = "JUNCTIONS"

_LONG = 4000.0  # mm, of a one-off member
_SCALE_IF_LONG = 48  # 1:50, or a quarter of an inch to the foot
_FAMILIES = (("base",), footing_schedule), (("beam", "strap"), beam_schedule), (("pedestal",), pedestal_schedule)


def detail_blocks(
    foundation: DesignResult, area: Point, supports: Sequence[Block] = (), largest_scale: float = 0
) -> Iterator[Block]:
    """Each family's schedule and its details, then any schedules of `supports`, the one-offs and the junctions.

    No block is larger than `area`, mm on paper, and no member is drawn larger than 1 to `largest_scale`.
    """
    is_typical = foundation.site.style.details == "typical"
    typical = typical_members(foundation) if is_typical else {}
    numbers = detail_numbers(typical)
    one_offs = [members for members in foundation.types.values() if is_typical and members[0] not in numbers]
    # The sheets are not known until they are filled, so each mark holds a place for its number.
    schedules = list(member_schedule_blocks(foundation, area, dict.fromkeys(foundation.types, 0)))
    for roles, _ in _FAMILIES:
        yield from (block for block in schedules if block.family == roles[0])
        if is_typical:
            blocks = _typical_blocks(foundation, typical, roles, area)
        else:
            types = [members for members in foundation.types.values() if members[0].role in roles]
            blocks = _own_blocks(foundation, types, area, largest_scale)
        yield from (block._replace(family=roles[0]) for block in blocks)
    yield from supports
    if any(max(members[0].size) > _LONG for members in one_offs):  # all take one scale, so as to share a sheet
        largest_scale = max(largest_scale, _SCALE_IF_LONG)
    yield from _own_blocks(foundation, one_offs, area, largest_scale)
    yield from _junction_blocks(foundation, area)


def member_schedule_blocks(foundation: DesignResult, area: Point, sheets: Mapping[str, int]) -> Iterator[Block]:
    """Each family's schedule, in parts that fit `area` (mm on paper). `sheets` are those of the marks' own details."""
    is_typical = foundation.site.style.details == "typical"
    numbers = detail_numbers(typical_members(foundation)) if is_typical else {}
    for roles, schedule_of in _FAMILIES:
        schedule = schedule_of(foundation, DetailPlaces(numbers, sheets))
        for part, block in enumerate(_schedule_blocks(foundation, schedule, area)):
            yield block._replace(family=roles[0], schedule_part=(roles[0], part))


def support_blocks(foundation: DesignResult, area: Point) -> Iterator[Block]:
    """The schedules of columns and of walls, which go beside the plan if there is room."""
    for schedule in (column_schedule(foundation), wall_schedule(foundation)):
        yield from _schedule_blocks(foundation, schedule, area)


def detail_numbers(typical: Mapping[Typical, Sequence[Member]]) -> dict[Member, int]:
    """The number of the typical detail of each member that has one. Only those that are used are numbered."""
    return {member: number for number, members in enumerate(typical.values(), start=1) for member in members}


def _typical_blocks(
    foundation: DesignResult, typical: Mapping[Typical, Sequence[Member]], roles: Sequence[str], area: Point
) -> Iterator[Block]:
    for number, (kind, members) in enumerate(typical.items(), start=1):
        if members[0].role in roles:
            for layouts in typical_detail(foundation, kind, members, number, room_in_a_frame(area)):
                yield Block.for_any_sheet(TYPICAL_DETAILS, *layouts)


def _schedule_blocks(foundation: DesignResult, schedule: Schedule, area: Point) -> Iterator[Block]:
    if schedule.rows:
        display = Display.of(foundation)
        blank = Figure(scales_from(0, display)[0], display)
        for layouts in schedule_figures(schedule, blank, room_in_a_frame(area)):
            yield Block.for_any_sheet(SCHEDULES, *layouts)


def _own_blocks(
    foundation: DesignResult, types: Sequence[Sequence[Member]], area: Point, largest_scale: float
) -> Iterator[Block]:
    for members in types:
        for layouts in details(foundation, members, area, largest_scale):
            yield Block.at_full_size(members[0].mark, *layouts)
        if members[0].is_mat:
            yield from _schedule_blocks(foundation, extra_bar_schedule(foundation, drawn_member(members)), area)


def _junction_blocks(foundation: DesignResult, area: Point) -> Iterator[Block]:
    for junction in junctions_to_draw(foundation):
        for layouts in junction_details(foundation, junction, room_in_a_frame(area)):
            yield Block.for_any_sheet(JUNCTIONS, *layouts)._replace(is_enlarged=True)
