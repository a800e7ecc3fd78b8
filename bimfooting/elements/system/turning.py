"""Turns a pad's axes by a right angle, so that its main bars are B1, the lowest. Its concrete stays where it is."""

import math

from bimfooting.analysis.footing import Footing
from bimfooting.analysis.system import StrapEnd, SystemDesign
from bimfooting.model.fixed import FixedSizes, Step
from bimfooting.model.frozen import replace
from bimfooting.model.geometry import Frame
from bimfooting.model.reinforcement import Mesh
from bimfooting.sizing.request import FootingRequest, SizingRequest

_CLEARLY = 1.1  # times the other overhang, for one to be the main way


def may_turn(request: FootingRequest) -> bool:
    """Whether a footing is a pad whose axes the project file does not rely on."""
    is_a_pad = request.element == Footing.element and len(request.pedestals) == 1
    return is_a_pad and replace(request.fixed, shape=None, pedestal=None) == FixedSizes()


def is_turned(footing: Footing, request: FootingRequest) -> bool:
    """Whether a footing's length lies across the axis that was requested."""
    return abs(math.sin(footing.frame.angle - request.angle)) > 0.5


def bends_most_across(design: SystemDesign, index: int) -> bool:
    """Whether a pad's main bars would run along its width: across its one strap, or over its longer overhang."""
    footing = design.footings[index]
    restrained = {strap.ends[which].restrained_axis for strap, which in design.holding(index)}
    if len(restrained) == 1:
        return restrained == {0}
    support = design.support(footing, footing.pedestals[0])
    along, across = (footing.size[axis] / 2 + abs(support.centre[axis]) - support.size[axis] / 2 for axis in (0, 1))
    return footing.length != footing.width and across > _CLEARLY * along


def turned_request(request: FootingRequest) -> FootingRequest:
    """The same request, with the footing's x axis where its y axis was."""
    along_x, along_y = request.movable
    return replace(request, angle=request.angle + math.pi / 2, movable=(along_y, along_x))


def along_request(design: SystemDesign, index: int, request: FootingRequest) -> SystemDesign:
    """The design with one footing in the axes of a request. If that turns it, it is left with no bars."""
    footing = design.footings[index]
    if not is_turned(footing, request):
        return design
    frame = Frame(*footing.frame.origin, request.angle)
    way = math.copysign(1.0, math.sin(request.angle - footing.frame.angle))
    turned = replace(
        footing,
        frame=frame,
        corners=tuple((way * y, -way * x) for x, y in footing.corners),
        length=footing.width,
        width=footing.length,
        steps=tuple(Step(step.width, step.length, step.thickness) for step in footing.steps),
        mesh=Mesh(),
    )

    def turned_end(end: StrapEnd) -> StrapEnd:
        if end.footing != index or end.restrained_axis is None:
            return end
        return end._replace(restrained_axis=1 - end.restrained_axis)

    design = design.with_footing(index, turned)
    for number, strap in enumerate(design.straps):
        first, second = map(turned_end, strap.ends)
        design = design.with_strap(number, replace(strap, ends=(first, second)))
    return design


def with_main_bars_lowest(design: SystemDesign, request: SizingRequest) -> tuple[SystemDesign, SizingRequest]:
    """A design and its request, with each pad turned whose main bars would otherwise be B2."""
    footings = list(request.footings)
    for index, own in enumerate(request.footings):
        if may_turn(own) and bends_most_across(design, index):
            footings[index] = turned_request(own)
            design = along_request(design, index, footings[index])
    straps = (replace(asked, ends=strap.ends) for asked, strap in zip(request.straps, design.straps, strict=True))
    return design, replace(request, footings=tuple(footings), straps=tuple(straps))
