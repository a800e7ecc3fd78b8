"""An export's reactions as loads on the foundation: the cases that count, with Z up and our signs."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import product

from bimfooting.model.errors import InputError
from bimfooting.model.geometry import Point
from bimfooting.model.loads import COMBINED, LATERAL, CaseKind, Load
from bimfooting.model.units import KNM
from bimfooting.read.cases import alternative, kind_of, looks_combined
from bimfooting.read.tables.export import Export, Reaction, Up
from bimfooting.read.text import listed

_SLIGHT_TORQUE = 5 * KNM
_AXES = {"z": "Z up", "y": "Y up, and the model's Y along -Z", "-z": "Z down, and the model's Y along -Y"}


@dataclass
class Support:
    name: str
    label: str | None
    point: Point | None
    level: float
    loads: dict[str, Load] = field(default_factory=dict)


@dataclass(frozen=True)
class Supports:
    found: list[Support]
    kinds: dict[str, CaseKind]  # of the cases whose names do not say
    notes: list[str]


def supports_of(export: Export, mapped: Mapping[str, CaseKind], ignored: Collection[str], up: Up | None) -> Supports:
    combined = {reaction.case for reaction in export.reactions if reaction.is_combination}
    kinds = {
        case: kind for case, kind in export.kinds.items() if kind_of(case, mapped) is None and case not in combined
    }
    mapped, notes = {**kinds, **mapped}, list(dict.fromkeys(export.notes))
    reactions = _chosen([r for r in _merged(export.reactions) if r.case.casefold() not in ignored], mapped, notes)
    up, sign = up or _likely_up(export, reactions, mapped), 1 if export.is_on_supports else -1
    notes.insert(0, f"its forces are taken to act on the {'supports' if sign > 0 else 'structure'}, with {_AXES[up]}")
    steps: dict[tuple[str, str], dict[str, Load]] = {}
    torque = 0.0
    for reaction in reactions:
        if {"z": 2, "y": 1, "-z": 2}[up] not in reaction.values:
            raise InputError(f"{reaction.place}: there is no vertical force. Export every component.")
        (fx, fy, fz), (mx, my, mz) = (
            _upright([sign * reaction.values.get(i + k, 0.0) for i in range(3)], up) for k in (0, 3)
        )
        steps.setdefault((reaction.node, reaction.case), {})[reaction.step] = Load(-fz + 0.0, fx, fy, mx, my)
        torque = max(torque, abs(mz))
    if torque > _SLIGHT_TORQUE:
        notes.append(f"its torques about the columns, of up to {torque / KNM:.0f} kNm, are not checked")
    supports: dict[str, Support] = {}
    for (node, case), loads in steps.items():
        x, y, z = _upright(list(export.joints.get(node, (0.0, 0.0, 0.0))), up)
        point = (x, y) if node in export.joints else None
        support = supports.setdefault(node, Support(node, export.labels.get(node), point, z))
        support.loads |= _alternatives(case, loads, kind_of(case, mapped), notes)
    return Supports(list(supports.values()), kinds, list(dict.fromkeys(notes)))


def _merged(reactions: list[Reaction]) -> Iterator[Reaction]:
    """A wide table may be printed in parts, each with some of the components."""
    first: dict[tuple[str, str, str], Reaction] = {}
    for reaction in reactions:
        earlier = first.setdefault((reaction.node, reaction.case.casefold(), reaction.step), reaction)
        if earlier is reaction:
            yield reaction
        elif earlier.values.keys() & reaction.values.keys():
            cause = f"node {reaction.node} already has the case {reaction.case} ({earlier.place})"
            raise InputError(f"{reaction.place}: {cause}. Keep one.")
        else:
            earlier.values.update(reaction.values)


def _chosen(reactions: list[Reaction], mapped: Mapping[str, CaseKind], notes: list[str]) -> list[Reaction]:
    """The combinations that the project file names; or else the cases; or else combinations that it has yet to name."""
    named = {name.casefold() for name in mapped}
    is_combined = {r.case: (r.is_combination and r.case.casefold() not in named) for r in reactions}
    kinds = {case: kind_of(case, mapped) for case in is_combined}
    cases = {case for case in kinds if not (is_combined[case] or (kinds[case] is None and looks_combined(case)))}
    kept = {case for case, kind in kinds.items() if kind in COMBINED} or cases or set(kinds)
    if left_out := [case for case in kinds if case not in kept]:
        what = "combinations, since the cases are combined afresh" if kept == cases else "other results"
        notes.append(f"it is read without its {what}: {listed(left_out)}")
    return [reaction for reaction in reactions if reaction.case in kept]


def _likely_up(export: Export, reactions: list[Reaction], mapped: Mapping[str, CaseKind]) -> Up:
    """The way in which the dead load, or else the heaviest case, presses most."""
    totals: dict[str, list[float]] = {}
    for reaction in reactions:
        total = totals.setdefault(reaction.case, [0.0] * 3)
        total[:] = (value + reaction.values.get(axis, 0.0) for axis, value in enumerate(total))
    dead = [total for case, total in totals.items() if kind_of(case, mapped) == "dead"] or list(totals.values())
    heaviest = max(dead, key=lambda total: max(map(abs, total)), default=[0.0] * 3)
    if export.is_on_supports:
        return min(export.ups, key=lambda up: _upright(heaviest, up)[2])
    return max(export.ups, key=lambda up: abs(_upright(heaviest, up)[2]))


def _upright(vector: list[float], up: Up) -> tuple[float, float, float]:
    """Turned about X, so that the axes stay right-handed."""
    x, y, z = vector
    return {"z": (x, y, z), "y": (x, -z, y), "-z": (x, -y, -z)}[up]


def _alternatives(case: str, steps: dict[str, Load], kind: CaseKind | None, notes: list[str]) -> dict[str, Load]:
    """Steps are alternatives, never summed. An envelope has lost which extremes go together, so all are tried."""
    loads = list(steps.values())
    if "spectrum" in steps:
        loads = _corners([*loads, *(Load(*(-value for value in load)) for load in loads)])[4:]
        notes.append(f"{case} is a response spectrum, so its components take every sign")
    elif len(loads) > 1 and kind not in (*LATERAL, *COMBINED, None):
        notes.append(f"{case} has several steps, and each support takes its heaviest")
        return {case: max(loads)}
    elif {"max", "min"} <= steps.keys():
        loads = _corners(loads)
        notes.append(f"{case} is an envelope, so its extremes are taken together in every way")
    elif len(loads) > 1:
        return {alternative(case, step): load for step, load in steps.items()}
    return (
        {alternative(case, str(i)): load for i, load in enumerate(loads, start=1)}
        if len(loads) > 1
        else {case: loads[0]}
    )


def _corners(loads: list[Load]) -> list[Load]:
    """Each shear goes with the moment that presses the same side."""
    n, hx, hy, mx, my = ((min(values), max(values)) for values in zip(*loads, strict=True))
    return [Load(n[i], hx[j], hy[k], mx[1 - k], my[j]) for i, j, k in product((0, 1), repeat=3)]
