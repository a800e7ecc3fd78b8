"""The check on one punching perimeter, alike in bases and mats."""

from collections.abc import Callable, Mapping
from typing import Protocol

from bimfooting.codes.protocol import DesignCode
from bimfooting.design.loading import States
from bimfooting.design.reinforcement import SlabLinks
from bimfooting.design.verify.ground import first_max
from bimfooting.mechanics.punching import Side
from bimfooting.model.check import Check, Rule, worst
from bimfooting.model.geometry import Box, Ring
from bimfooting.model.perimeter import Perimeter
from bimfooting.model.sections import PunchingSection
from bimfooting.model.units import Array, Quantity

_PERIMETERS = ("closed", "three-sided", "two-sided")
_FIRST_TRIES = 6  # of a searched perimeter, before closing in on the worst


class Punched(Protocol):
    """A slab under its ultimate loads, which are [state, (N, N·x, N·y)] about the origin."""

    @property
    def code(self) -> DesignCode: ...

    @property
    def states(self) -> States: ...

    def overhangs(self, box: Box) -> Mapping[Side, float]: ...

    def perimeter(self, box: Box, offset: float, opened: tuple[Side, ...]) -> Perimeter | None: ...

    def loads_within(self, box: Box) -> Array: ...

    def net_upward(self, ring: Ring) -> Array: ...


def critical_perimeter(slab: Punched, box: Box, offset: float, opened: tuple[Side, ...]) -> Perimeter | None:
    """A perimeter that runs out to an edge counts only if it is the shorter."""
    perimeter = slab.perimeter(box, offset, opened)
    if perimeter is None or not opened:
        return perimeter
    closed = slab.perimeter(box, offset, ())
    return perimeter if closed and perimeter.length < 0.995 * closed.length else None


def punching_section(
    box: Box, offset: float, perimeter: Perimeter, depth: float, ratio: float, links: SlabLinks | None
) -> PunchingSection:
    # The links between the faces and the perimeter lie on rings of every length between the two.
    at_faces = 2 * sum(box.size) * (4 - perimeter.free_edges) / 4
    area = links.ratio * (min(at_faces, perimeter.length) + perimeter.length) / 2 if links else 0.0
    sizes = box.size, offset, perimeter.length, perimeter.free_edges, depth, depth
    return PunchingSection(*sizes, ratio, area, links.diameter if links else 0.0)


def worst_offset(check_at: Callable[[float], Check | None], greatest: float) -> Check | None:
    step = greatest / _FIRST_TRIES
    offsets, found = [step * (i + 1) for i in range(_FIRST_TRIES)], dict[float, Check]()
    for _ in range(3):
        found |= {
            offset: check for offset in offsets if 1.0 < offset <= greatest + 1e-6 and (check := check_at(offset))
        }
        if not found:
            return None
        best, step = max(found, key=lambda offset: found[offset].utilisation), step / 2
        offsets = [best - step, best + step]
    return worst(found.values())


def net_loads(slab: Punched, perimeter: Perimeter) -> Array:
    """The columns inside a perimeter less the soil there, about its centroid."""
    loads: Array = slab.loads_within(perimeter.box) - slab.net_upward(perimeter.inside)
    loads[:, 1:] -= loads[:, :1] * perimeter.centroid
    return loads


def perimeter_check(
    slab: Punched, id: str, name: str, perimeter: Perimeter, section: PunchingSection, only_pulls: bool = False
) -> Check:
    code, loads = slab.code, net_loads(slab, perimeter)
    if only_pulls:
        loads = loads * (slab.loads_within(perimeter.box)[:, :1] < 0)
    where = f"{_PERIMETERS[perimeter.free_edges]} perimeter {section.offset:.0f} mm from {name}"
    return _check(
        slab, id, where, loads, code.punching_stress(perimeter, section, loads), code.punching_resistance(section)
    )


def face_checks(slab: Punched, name: str, box: Box, depth: float) -> list[Check]:
    """A column is at an edge if its overhang there is under a quarter of the depth."""
    reach = slab.overhangs(box)
    x, y = (min(reach[axis, -1], reach[axis, 1]) < depth / 4 for axis in (0, 1))
    loads = slab.loads_within(box)
    loads[:, 1:] -= loads[:, :1] * box.centre
    found = slab.code.face_punching(box.size, (x, y), depth, loads)
    return [_check(slab, "punching_face", f"faces of {name}", loads, *found)] if found else []


def _check(slab: Punched, id: str, where: str, loads: Array, stresses: Array, rule: Rule) -> Check:
    at = first_max(stresses)
    force, about_y, about_x = loads[at].tolist()
    values = {"V": Quantity(force, "kN"), "V ex": Quantity(about_y, "kNm"), "V ey": Quantity(about_x, "kNm")}
    return Check(id, where, float(stresses[at]), rule.value, "MPa", rule, slab.states.name(at), values)
