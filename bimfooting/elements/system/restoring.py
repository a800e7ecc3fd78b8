"""Makes a design again from the design.json that it was issued in, under today's loads."""

import math
from collections.abc import Iterator, Mapping, Sequence

from shapely import Polygon

from bimfooting.analysis.design_basis import DesignBasis
from bimfooting.analysis.footing import Footing, Pedestal
from bimfooting.analysis.system import StrapEnd, SystemDesign
from bimfooting.elements.mat.geometry import Mat
from bimfooting.elements.registry import ELEMENT_UNDER
from bimfooting.elements.system.first_guess import first_guess
from bimfooting.model.frozen import replace
from bimfooting.model.geometry import Box, Frame, mean_point
from bimfooting.model.revision import PreviousGroup, PreviousMember, PreviousRevision
from bimfooting.model.support import Support, Wall
from bimfooting.sizing.member_types import FootingType, PedestalType, StrapType, stored_type
from bimfooting.sizing.request import TRIMMED_ASPECT, FootingRequest, SizingRequest, StrapRequest

_SAME_ANGLE = 1e-6  # radians: design.json rounds an angle by less
_ON_THE_DIAGONAL = 1e-5  # between the sine and the cosine of an angle that has been rounded so
_SAME_LEVEL = 0.01  # mm


def restored(
    basis: DesignBasis, group: PreviousGroup, earlier: PreviousRevision, supports: Mapping[str, Support]
) -> tuple[SystemDesign, SizingRequest] | None:
    """A group's footings and straps as they were issued, with a request that each of them answers.

    None if one of its supports is gone, or it was issued by a release that did not store all of it.
    """
    members = {key: earlier.members[key] for key in group.members}
    bases = [(member, stored_type(member.recipe, role)) for (role, _), member in members.items() if role == "base"]
    straps = [(member, stored_type(member.recipe, role)) for (role, _), member in members.items() if role == "strap"]
    footings = [(member, stored) for member, stored in bases if isinstance(stored, FootingType)]
    sections = [stored for _, stored in straps if isinstance(stored, StrapType)]
    lacks_its_beam = any(role == "beam" for role, _ in members) and not any(stored.beam for _, stored in footings)
    if not bases or len(footings) + len(sections) < len(bases) + len(straps) or lacks_its_beam:
        return None
    if any(id not in supports for member, _ in footings for id in member.supports):
        return None
    requests = [_footing_request(member, stored, earlier, supports) for member, stored in footings]
    plans = [stored for _, stored in footings]
    ends = [_strap_ends(member, requests, plans) for member, _ in straps]
    request = SizingRequest(
        tuple(map(_movable_along_straps, requests, _restrained_axes(ends, len(requests)))),
        tuple(map(StrapRequest, ends)),
    )
    design = first_guess(basis, request)
    for index, (member, stored) in enumerate(footings):
        design = design.with_footing(index, _footing(design.footings[index], requests[index], member, stored))
    for index, section in enumerate(sections):
        design = section.given_to(design, index)
    bottom = footings[0][0].bottom
    return replace(design, highest_bottom=bottom) if design.bottom > bottom + _SAME_LEVEL else design, request


def _footing_request(
    member: PreviousMember, stored: FootingType, earlier: PreviousRevision, supports: Mapping[str, Support]
) -> FootingRequest:
    columns = [supports[id] for id in member.supports]
    pedestals = tuple(_pedestals(columns, stored.pedestals, earlier))
    element = Mat.element if member.is_mat else ELEMENT_UNDER[type(columns[0])]
    # A strip is issued with its length along its wall, but is designed in the wall's own axes.
    angle = columns[0].frame.angle if isinstance(columns[0], Wall) else _exact_angle(member.angle, columns[0])
    if stored.corners:
        return FootingRequest(pedestals, angle, max_aspect=TRIMMED_ASPECT, follows_boundary=True)
    return FootingRequest(pedestals, angle, is_tapered=bool(stored.end_width), element=element)


def _exact_angle(angle: float, column: Support) -> float:
    """An angle that is square to a column but for its rounding, without that rounding."""
    square = column.frame.angle + round((angle - column.frame.angle) / (math.pi / 2)) * math.pi / 2
    return square if abs(square - angle) < _SAME_ANGLE else angle


def _pedestals(
    columns: Sequence[Support], stored: Sequence[PedestalType], earlier: PreviousRevision
) -> Iterator[Pedestal]:
    """A footing's columns are listed pedestal by pedestal. A pedestal of no height was not issued as a member."""
    for each in stored:
        (length, width, _), *sections = each.sections
        own, columns = tuple(columns[: len(sections)]), columns[len(sections) :]
        frame = Frame(*mean_point(column.point for column in own), own[0].frame.angle)
        member = earlier.members.get(("pedestal", frozenset(column.id for column in own)))
        if member and math.dist(member.centre, frame.origin) + abs(member.angle - frame.angle) > 1e-3:
            frame = Frame(*member.centre, _exact_angle(member.angle, own[0]))
        elif member is None and len(own) > 1:
            frame = frame.moved_to(
                Box.around(corner for column in own for corner in column.box_in(frame).corners).centre
            )
        yield Pedestal(own, frame, length, width, each.starters, each.cage)


def _strap_ends(
    strap: PreviousMember, footings: Sequence[FootingRequest], plans: Sequence[FootingType]
) -> tuple[StrapEnd, StrapEnd]:
    places = {
        column.id: (number, index, pedestal)
        for number, footing in enumerate(footings)
        for index, pedestal in enumerate(footing.pedestals)
        for column in pedestal.columns
    }

    def end(id: str) -> StrapEnd:
        number, index, pedestal = places[id]
        if pedestal.columns[0].id not in strap.holds:
            return StrapEnd(number, index)
        return StrapEnd(number, index, _axis_held(strap.angle - footings[number].angle, plans[number]))

    return end(strap.supports[0]), end(strap.supports[-1])


def _axis_held(turn: float, footing: FootingType) -> int:
    """The axis of a footing that a strap runs most nearly along, at an angle to its length (radians).

    At 45 degrees it is the axis along which the strap reaches the far side first, and so crosses the whole pad.
    """
    along, across = abs(math.cos(turn)), abs(math.sin(turn))
    if abs(along - across) > _ON_THE_DIAGONAL:
        return 1 if across > along else 0
    to_far_end = footing.length / 2 + abs(footing.centre[0])
    to_far_side = footing.width / 2 + abs(footing.centre[1])
    return 0 if to_far_end < to_far_side else 1


def _restrained_axes(straps: Sequence[tuple[StrapEnd, StrapEnd]], count: int) -> list[set[int | None]]:
    return [{end.restrained_axis for ends in straps for end in ends if end.footing == index} for index in range(count)]


def _movable_along_straps(request: FootingRequest, axes: set[int | None]) -> FootingRequest:
    movable = (True, True) if request.follows_boundary else (0 in axes, 1 in axes)
    return replace(request, movable=movable)


def _footing(guess: Footing, request: FootingRequest, member: PreviousMember, stored: FootingType) -> Footing:
    frame = Frame(*member.centre, request.angle)
    under_its_column = Frame(*request.pedestals[0].point, request.angle).moved_to(stored.centre)
    if math.dist(frame.origin, under_its_column.origin) < 1e-3:  # free of the rounding in design.json
        frame = under_its_column
    plan_set_by, thickness_set_by = stored.set_by
    footing = replace(
        guess,
        frame=frame,
        length=stored.length,
        width=stored.width,
        thickness=stored.thickness,
        mesh=stored.mesh,
        end_width=stored.end_width,
        corners=stored.corners,
        steps=stored.steps,
        is_sloped=stored.is_sloped,
        beam=stored.beam,
        given_mark=stored.given_mark,
        plan_set_by=plan_set_by,
        thickness_set_by=thickness_set_by,
    )
    if isinstance(footing, Mat):
        edge, *openings = (frame.ring_to_local(ring) for ring in (member.edge, *member.openings))
        return footing.with_plan(frame, Polygon(edge, openings))
    return footing
