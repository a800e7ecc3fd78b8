"""Each type's views under its heading, at the largest standard scale at which each view fits a sheet."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from bimfooting.model.geometry import Point
from bimfooting.model.member_kinds import CENTRAL_BEAM, COMBINED, MAT, PAD, PEDESTAL, STRAP, STRIP
from bimfooting.model.result import DesignResult, Member
from bimfooting.write.display import Display
from bimfooting.write.drawing.beam_detail import beam_views
from bimfooting.write.drawing.context import Instance, scales_from
from bimfooting.write.drawing.figure import TEXT, Figure
from bimfooting.write.drawing.footing_detail import footing_views
from bimfooting.write.drawing.mat_detail import edge_views, mat_views
from bimfooting.write.drawing.mat_setting_out import link_zone_views
from bimfooting.write.drawing.measuring import drawn_member
from bimfooting.write.drawing.packing import arranged, room_in_a_frame
from bimfooting.write.drawing.pedestal_detail import pedestal_views
from bimfooting.write.drawing.strip_detail import strip_plan, strip_section
from bimfooting.write.drawing.terms import kind_in_words
from bimfooting.write.drawing.variations import variations_of
from bimfooting.write.wording import critical_check, type_size_of


class _Views(NamedTuple):
    """Views that share a scale, which is no larger than 1 to `largest_scale`."""

    draw: Callable[[Sequence[Instance]], list[Figure]]
    largest_scale: int = 0
    shows_whole_member: bool = True
    abreast: int = 1  # how many of the member's plans should go side by side, if the scale stays legible


_VIEWS = {
    PAD: [_Views(footing_views)],
    COMBINED: [_Views(footing_views)],
    STRIP: [_Views(strip_section, shows_whole_member=False), _Views(strip_plan)],
    MAT: [
        _Views(mat_views, largest_scale=48, abreast=2),
        _Views(edge_views, shows_whole_member=False),
        _Views(link_zone_views, shows_whole_member=False),
    ],
    CENTRAL_BEAM: [_Views(beam_views)],
    STRAP: [_Views(beam_views)],
    PEDESTAL: [_Views(pedestal_views)],
}
_HEADING = 8.0  # in heights of text
_LEGIBLE = 96  # the smallest scale that is taken only to save paper
_BESIDE_A_PLAN = 35.0  # mm on paper, for its dimensions


def details(
    foundation: DesignResult, members: Sequence[Member], area: Point, largest_scale: float = 0
) -> Iterator[list[Figure]]:
    """The details of one mark, at 1 to `largest_scale` or smaller: parts that fit `area` (mm), each in its layouts."""
    display = Display.of(foundation)
    first = drawn_member(members)
    members = [first, *(member for member in members if member is not first)]
    room = room_in_a_frame(area)
    for_views = room[0], room[1] - _HEADING * TEXT
    variations = variations_of(foundation, members, display)
    by_scale: dict[float, list[Figure]] = {}
    for wanted in _VIEWS[first.kind]:
        for scale in scales_from(max(wanted.largest_scale, round(largest_scale)), display):
            abreast = wanted.abreast if scale < _LEGIBLE else 1
            is_too_wide = abreast * (first.size[0] / scale + _BESIDE_A_PLAN) > for_views[0] and abreast > 1
            if wanted.shows_whole_member and (is_too_wide or max(first.size) / scale > max(for_views)):
                continue
            instances = [Instance(member, foundation, display, scale, variations) for member in members]
            views = wanted.draw(instances)
            sizes = [view.box.size for view in views]
            if all(size[k] <= for_views[k] * scale for size in sizes for k in (0, 1)):
                break
        if views:
            by_scale.setdefault(scale, []).extend(views)
    for views in by_scale.values():
        yield from arranged(views, _heading(members, views[0].blank()), room)


def _heading(members: Sequence[Member], figure: Figure) -> Figure:
    """A type's mark, kind, size, number and scale, with a warning under them if any of its members fails."""
    first = members[0]
    display = figure.display
    count = f"({len(members)} THUS)" if display.practice == "american" else f"{len(members)} No."
    kind = f"{kind_in_words(first, display).upper()} {type_size_of(members, display)}"
    figure.text(f"{first.mark}  {kind}  {count}  {display.scale(figure.scale)}", (0, 0), size=1.4, layer="TITLE")
    check = critical_check(members)
    if not check.passes:
        figure.text(f"FAILS in {check.id}. NOT FOR CONSTRUCTION.", (0, -2.6 * figure.em), size=1.4, layer="FAILURES")
    return figure
