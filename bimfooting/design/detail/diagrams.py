"""The pressure, shear and moment in a member, from the same statics that its checks use."""

import numpy as np

from bimfooting.design.effects import effects_of
from bimfooting.design.mat import Mat
from bimfooting.design.scheme import Scheme
from bimfooting.design.verify.ground import first_max
from bimfooting.design.verify.loaded_slab import load_slab
from bimfooting.design.verify.mat.bed import Bed, bed_of
from bimfooting.design.verify.strap_forces import LoadedStrap
from bimfooting.mechanics.plate_forces import Fields
from bimfooting.model.diagram import Contours, Diagram
from bimfooting.model.geometry import Point, on_axes
from bimfooting.model.units import Array, Unit

_STATIONS = 41


def base_diagrams(scheme: Scheme, index: int) -> list[Diagram | Contours]:
    if isinstance(scheme.bases[index], Mat):
        return _contours(bed_of(scheme, index, effects_of(scheme)))
    slab, found = load_slab(scheme, index), list[Diagram | Contours]()
    for axis in (0, 1) if slab.base.beam else slab.bends_along:
        supports, half = (
            tuple((p.box.low[axis], p.box.high[axis]) for p in slab.loaded.patches),
            slab.base.size[axis] / 2,
        )
        stations = _stations(-half, half, supports)
        shear, moment = slab.loaded.section_forces(axis, stations)
        state = first_max(np.abs(moment).max(axis=1))
        points = np.array([(1.0, *on_axes(axis, at, 0.0)) for at in stations.tolist()])
        net = np.maximum(points @ slab.loaded.contact.planes[state], 0.0) - slab.loaded.weight[state]
        title = f"Net pressure on the {'xy'[axis]} axis, {slab.states.name(state)}"
        found.append(Diagram(title, "kPa", stations, net, net, supports, grows_downwards=True))
        found += _envelopes(f" along {'xy'[axis]}", stations, shear, moment, supports)
    return found


def strap_diagrams(scheme: Scheme, index: int) -> list[Diagram | Contours]:
    strap = LoadedStrap(scheme, index, effects_of(scheme))
    span, (first, last) = strap.line.span, strap.faces
    supports = (0.0, first), (span - last, span)
    stations = _stations(first, span - last, ())
    return [*_envelopes(" between the columns", stations, *strap.forces_at(stations), supports)]


def _stations(low: float, high: float, supports: tuple[Point, ...]) -> Array:
    return np.unique(np.append(np.linspace(low, high, _STATIONS), np.clip(supports, low, high)))


def _envelopes(where: str, stations: Array, shear: Array, moment: Array, supports: tuple[Point, ...]) -> list[Diagram]:
    return [
        Diagram(f"Ultimate shear{where}", "kN", stations, shear.min(axis=0), shear.max(axis=0), supports),
        Diagram(f"Ultimate moment{where}", "kNm", stations, moment.min(axis=0), moment.max(axis=0), supports, True),
    ]


def _contours(bed: Bed) -> list[Diagram | Contours]:
    """Under the heaviest combination of each limit state. The checks take every other too."""
    grid, found = bed.grid, list[Diagram | Contours]()
    lines, used = (grid.lines[0], grid.lines[1]), grid.used
    for limit_state in ("service", "ultimate"):
        states = bed.scheme.states(bed.mat, limit_state, bed.on_seats)
        state = first_max(states.combine(bed.on_supports)[..., 0].sum(axis=1))
        name, states = states.name(state), states.only([state])
        weight = states.self_weight * bed.weight.counted
        response = bed.press(states, weight)
        pressure = bed.subgrade.value * np.maximum(response.settlement, 0.0)
        if limit_state == "service":
            found.append(
                Contours(f"Soil pressure, {name}", "kPa", lines, np.where(used, pressure[grid.number, 0], np.nan))
            )
            continue
        movement = bed.bent_by(states, pressure - weight) if response.movement is None else response.movement
        for axis in (0, 1):
            fields = Fields(bed.plate, movement, axis)
            moment = (fields.moment[1:] + fields.moment[:-1]) / 2
            shown: list[tuple[str, Unit, Array]] = [("Moment", "kNm/m", moment), ("Shear", "kN/m", fields.shear)]
            for what, unit, cells in shown:
                values = _at_nodes(cells[..., 0].T if axis else cells[..., 0], grid.cover)
                found.append(Contours(f"{what} in the plate along {'xy'[axis]}, {name}", unit, lines, values))
    return found


def _at_nodes(cells: Array, cover: Array) -> Array:
    """The mean over the concrete of the cells round each node."""
    total, share = (
        sum(np.pad(each, ((i, 1 - i), (j, 1 - j))) for i in (0, 1) for j in (0, 1)) for each in (cells, cover)
    )
    found: Array = total / np.where(np.greater(share, 0), share, np.nan)
    return found
