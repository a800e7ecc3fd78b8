"""design.json, and the part of it that `inspect --json` prints."""

import json
import math
from collections.abc import Iterable, Mapping
from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from shapely import LineString, MultiLineString, Polygon
from shapely.ops import nearest_points

from bimfooting.model.bars import BarSet, bar_name
from bimfooting.model.check import Check
from bimfooting.model.geometry import Box, Point, Ring
from bimfooting.model.loads import Load
from bimfooting.model.quantities import Quantities
from bimfooting.model.result import Analysis, DesignResult, Group, Member, PlateResult, Prismoid, RestraintForce
from bimfooting.model.revision import RULES, Change, Revision
from bimfooting.model.site import Site
from bimfooting.model.soil import Service, Soil, SoilLayer, SoilZone
from bimfooting.model.steelwork import BasePlate
from bimfooting.model.support import Column, Wall
from bimfooting.model.units import KN, KN_PER_M3, KNM, KPA, M2, M3, M, Quantity
from bimfooting.model.weights import WeightBalance
from bimfooting.write.drawing.grid import grid_of
from bimfooting.write.identity import bar_set_id, member_id

FORMAT = 1
_HAIRLINE = 0.05  # mm: half the width of the slit from an opening to the edge
# Keys whose contents are laid out over several lines.
_OPENED = "basis", "groups", "members", "revision", "warnings", "conditions", "not_checked", "problems"
_compact = json.JSONEncoder(allow_nan=False).encode
Json = dict[str, Any]


def write_json(foundation: DesignResult, path: Path) -> None:
    """Writes design.json."""
    path.write_bytes(to_text(design_data(foundation)).encode("ascii"))


def to_text(data: Json) -> str:
    """JSON with a line for each column, set of bars and check, so that two revisions compare line by line."""
    return _laid_out(data, "\n") + "\n"


def _laid_out(value: object, start: str, key: str = "") -> str:
    """`start` is the line break and the indent of the value's own level."""
    inner = start + " "
    if isinstance(value, dict) and (start == "\n" or key in _OPENED):
        lines = (f"{inner}{_compact(name)}: {_laid_out(part, inner, name)}" for name, part in value.items())
        return "{" + ",".join(lines) + start + "}"
    if isinstance(value, list) and value and (isinstance(value[0], dict) or key in _OPENED):
        return "[" + ",".join(inner + _laid_out(part, inner, key) for part in value) + start + "]"
    return _compact(value)


def site_data(site: Site) -> Json:
    """What was read, as `inspect --json` prints it. Units are SI, and are in the names of the keys."""
    return {
        "format": FORMAT,
        "name": site.name,
        "project_id": site.model.project_id or None,
        "warnings": list(site.warnings),
        "conditions": list(site.conditions),
        "problems": list(site.problems),
        "preliminary": site.is_preliminary,
        "unmatched": list(site.unmatched),
        "total_kn": {case: _short(force / KN) for case, force in site.total_loads.items()},
        "estimate": site.weights and _weights(site.weights),
        "cases": dict(site.cases),
        "one_way_cases": sorted(site.one_way_cases),
        "boundary_m": _ring(site.boundary) if site.boundary else None,
        "keep_out_m": [_ring(zone) for zone in site.keep_out],
        "columns": [_column(column) for column in site.columns],
        "walls": [_wall(wall) for wall in site.walls],
        "zones": [_zone(zone) for zone in site.zones],
        "services": [_service(service) for service in site.services],
        "skipped": [{"id": entry.id, "name": entry.name, "reason": entry.reason} for entry in site.skipped],
    }


def _weights(weights: WeightBalance) -> Json:
    forces = {
        "building_kn": weights.total,
        "columns_kn": weights.on_columns,
        "excluded_columns_kn": weights.on_excluded_columns,
        "walls_kn": weights.on_walls,
        "ground_kn": weights.on_the_ground,
        "unaccounted_kn": weights.unaccounted,
    }
    floors = {"floor_m2": _short(weights.floor_area / M2, 2), "floor_kpa": _short(weights.per_floor_area / KPA, 2)}
    return {key: _short(force / KN, 1) for key, force in forces.items()} | floors


def design_data(foundation: DesignResult) -> Json:
    """The whole of design.json. Units are SI, and are in the names of the keys."""
    site = foundation.site
    read = {key: value for key, value in site_data(site).items() if key not in ("warnings", "conditions", "problems")}
    checked = {each.column.id: each for each in foundation.plates}
    for column in read["columns"]:
        if column["id"] in checked:
            column["plate"] = _checked_plate(checked[column["id"]])
    return {
        "format": FORMAT,
        "code": site.code,
        "status": "pass" if foundation.passes else "fail",
        "preliminary": site.is_preliminary,
        "revision": _revision(foundation.revision) | {"grid": _derived_grid(site)},
        "warnings": list(foundation.warnings),
        "conditions": list(foundation.conditions),
        "not_checked": list(foundation.not_checked),
        "basis": _basis(foundation),
        **read,
        "restraints": [_restraint(force) for force in foundation.restraint_forces],
        "groups": [_group(site, group) for group in foundation.groups],
        "totals": {
            **_quantities(foundation.quantities),
            "cost": _short(foundation.cost, 2),
            "rationalising_cost": _short(foundation.rationalising, 2),
        },
    }


def _quantities(of: Quantities) -> Json:
    volumes = {"concrete_m3": of.concrete, "blinding_m3": of.blinding, "excavation_m3": of.excavation}
    others = {"steel_kg": _short(of.steel, 2), "formwork_m2": _short(of.formwork / M2, 3)}
    return {key: _short(volume / M3) for key, volume in volumes.items()} | others


def _revision(revision: Revision) -> Json:
    return {
        **asdict(revision.issue),
        "history": [asdict(issue) for issue in revision.history],
        "changes": [_change(change) for change in revision.changes],
        "retired": list(revision.retired),
        "digests": dict(revision.digests),
        "rules": RULES,
        "fresh_saving": _short(revision.fresh_saving, 2),
    }


def _derived_grid(site: Site) -> Json | None:
    """The grid that the drawings derive, unrounded, so that the next revision has the same."""
    if site.grid:
        return None
    grid = grid_of(site)
    lines = [{name: at for at, name in each.items()} for each in grid.lines]
    return {"angle_rad": grid.frame.angle, "lines_mm": lines}


def _change(change: Change) -> Json:
    return {
        "what": change.what,
        "mark": change.mark,
        "earlier_mark": change.earlier_mark,
        "columns": [each.id for each in change.supports if isinstance(each, Column)],
        "walls": [each.id for each in change.supports if isinstance(each, Wall)],
        "why": change.why,
        "moved_mm": _short(change.moved, 1),
    }


def _short(value: float, digits: int = 6) -> float:
    """Rounded, and never a negative zero."""
    return round(float(value), digits) + 0.0


def _metres(point: Iterable[float]) -> list[float]:
    return [_short(value / M, 8) for value in point]


def _ring(ring: Iterable[Point]) -> list[list[float]]:
    return [_metres(point) for point in ring]


def _degrees(angle: float) -> float:
    return _short(math.degrees(math.remainder(angle, 2 * math.pi)))


def _basis(foundation: DesignResult) -> Json:
    materials = foundation.materials
    options = foundation.site.options
    return {
        "concrete_mpa": materials.concrete,
        "column_concrete_mpa": materials.column_concrete,
        "steel_mpa": materials.steel,
        "cover_mm": materials.cover,
        "covers_mm": {
            "bottom": materials.bottom_cover,
            "sides": materials.cover,
            "top": materials.top_cover,
            "beams": materials.beam_cover,
            "pedestals": materials.pedestal_cover,
        },
        "blinding_mm": materials.blinding,
        "concrete_kn_m3": _short(materials.unit_weight / KN_PER_M3),
        "code_options": dict(foundation.site.code_options),
        **_soil(foundation.soil),
        "self_weight": options.self_weight,
        "min_gap_mm": options.min_gap,
        "combinations": [
            {"name": combination.name, "limit_state": combination.limit_state, "factors": dict(combination.factors)}
            for combination in foundation.combinations
        ],
    }


def _soil(soil: Soil) -> Json:
    levels = {"depth_m": soil.depth, "ground_level_m": soil.ground_level, "water_depth_m": soil.water_depth}
    return {
        "allowable_bearing_kpa": soil.allowable_bearing and _short(soil.allowable_bearing / KPA),
        "bearing_method": soil.strength and soil.strength.method,
        "bearing_is_net": soil.bearing_is_net,
        "backfilled": soil.backfilled,
        "founding_slope": _short(soil.founding_slope),
        "subgrade_modulus_kn_m3": soil.subgrade_modulus and _short(soil.subgrade_modulus / KN_PER_M3),
        "soil_kn_m3": _short(soil.unit_weight / KN_PER_M3),
        "base_friction": _short(soil.base_friction),
        **{key: None if value is None else _short(value / M) for key, value in levels.items()},
        "soil_layers": [_layer(layer) for layer in soil.layers],
        "transient_increase": _short(soil.transient_increase),
        "surcharge_kpa": _short(soil.surcharge / KPA),
        "ground_slab_mm": soil.ground_slab,
        "passive": _short(soil.passive),
        "passive_angle_deg": _short(math.degrees(soil.passive_angle)),
        "frost_depth_m": _short(soil.frost_depth / M),
    }


def _zone(zone: SoilZone) -> Json:
    return {"name": zone.name, "outline_m": _ring(zone.outline), "supports": list(zone.support_ids), **_soil(zone.soil)}


def _service(service: Service) -> Json:
    return {
        "name": service.name,
        "line_m": _ring(service.line),
        "inverts_m": _metres(service.inverts),
        "clearance_m": _short(service.clearance / M),
        "diameter_mm": service.diameter,
        "slope": _short(service.slope),
    }


def _restraint(force: RestraintForce) -> Json:
    return {
        "column": force.column.id,
        "by": force.by,
        "axis": force.axis,
        "force_kn": _short(force.force / KN, 3),
        "combination": force.combination,
    }


def _layer(layer: SoilLayer) -> Json:
    return {
        "thickness_m": _short(layer.thickness / M),
        "kn_m3": layer.unit_weight and _short(layer.unit_weight / KN_PER_M3),
        "e_p_kpa": [[_short(stress / KPA), ratio] for stress, ratio in layer.e_p],
        **{key: getattr(layer, key) for key in ("e0", "cc", "cr", "poisson")},
        **{f"{key}_kpa": _short(getattr(layer, key) / KPA) for key in ("preconsolidation", "modulus")},
        "mv_m2_kn": _short(layer.mv * KPA, 12),
    }


def _column(column: Column) -> Json:
    x, y, z = _metres((*column.point, column.z))
    steelwork: Json = {}
    if column.profile:
        steelwork["profile_mm"] = [_millimetres(ring) for ring in column.profile]
    if column.plate:
        steelwork["plate"] = _plate(column.plate, assumed=[])
    return {
        "id": column.id,
        "name": column.name,
        "x_m": x,
        "y_m": y,
        "z_m": z,
        "b_mm": column.b,
        "h_mm": column.h,
        "angle_deg": _degrees(column.frame.angle),
        "shape": column.shape,
        "is_concrete": column.is_concrete,
        "load_source": column.load_source,
        "loads": {case: _load(load) for case, load in column.loads.items()},
        **steelwork,
    }


def _millimetres(points: Ring) -> list[list[float]]:
    return [[_short(x, 3), _short(y, 3)] for x, y in points]


def _plate(plate: BasePlate, assumed: list[str]) -> Json:
    bolts = None
    if plate.bolts:
        bolts = {
            "number": len(plate.bolts.points),
            "diameter_mm": plate.bolts.diameter,
            "places_mm": _millimetres(plate.bolts.points),
            "embedment_mm": plate.bolts.embedment,
        }
    sizes = {"length_mm": plate.length, "width_mm": plate.width, "thickness_mm": plate.thickness}
    return {**sizes, "bolts": bolts, "assumed": assumed}


def _checked_plate(result: PlateResult) -> Json:
    forces = {}
    for name, value, unit, combination in result.forces:
        shown = _short(Quantity(value, unit).shown, 3)
        forces[name.replace(" ", "_")] = {"value": shown, "unit": unit, "combination": combination}
    return {**_plate(result.plate, result.plate.beyond(result.column.plate)), "forces": forces}


def _wall(wall: Wall) -> Json:
    """`n` is the whole load of a case, and `n_per_m` is the same load along the wall."""
    start, end = wall.centre_line
    return {
        "id": wall.id,
        "name": wall.name,
        "start_m": _metres(start),
        "end_m": _metres(end),
        "z_m": _metres([wall.z])[0],
        "thickness_mm": wall.thickness,
        "material": wall.material,
        "load_source": wall.load_source,
        "loads": {
            case: {"n_per_m": _short(load.n / wall.length / (KN / M)), **_load(load)}
            for case, load in wall.loads.items()
        },
    }


def _load(load: Load) -> Json:
    sizes = {"n": KN, "hx": KN, "hy": KN, "mx": KNM, "my": KNM}
    return {part: _short(value / sizes[part]) for part, value in load._asdict().items()}


def _group(site: Site, group: Group) -> Json:
    return {
        "id": group.id,
        "kind": group.kind,
        "reason": group.reason,
        "status": group.status,
        "columns": [column.id for column in group.columns],
        "walls": [wall.id for wall in group.walls],
        "members": [_member(site, member) for member in group.members],
        "checks": [_check(check, member, i) for i, member in enumerate(group.members) for check in member.checks],
    }


def _member(site: Site, member: Member) -> Json:
    critical = member.governing
    return {
        "mark": member.mark,
        "role": member.role,
        "given_mark": member.given_mark or None,
        "fingerprint": member.fingerprint,
        "type_fingerprint": member.type_fingerprint,
        "recipe": member.recipe,
        "ifc_guid": member_id(site, member),
        "shape": member.shape,
        "status": "pass" if member.passes else "fail",
        "columns": [column.id for column in member.columns],
        "walls": [wall.id for wall in member.walls],
        "holds": [column.id for column in member.holds],
        "centre_m": _metres(member.centre),
        "outline_m": _ring(_slit_outline(member)),
        "edge_m": _ring(member.outline),
        "openings_m": [_ring(member.frame.ring_to_world(hole)) for hole in member.holes],
        "angle_deg": _degrees(member.frame.angle),
        "length_mm": _short(member.size[0], 3),
        "width_mm": _short(member.size[1], 3),
        "end_widths_mm": [_short(width, 3) for width in member.end_widths],
        "bottom_m": _metres([member.bottom])[0],
        "thickness_mm": _short(member.thickness, 3),
        "tiers": [_tier(member, tier) for tier in member.tiers],
        **_quantities(member.quantities),
        "sized_by": member.sized_by,
        "zones": list(member.zones),
        "soil": _soil(member.soil) if member.soil and member.soil != site.soil else None,
        "analysis": member.analysis and _analysis(member.analysis),
        "governing": critical.id,
        "utilisation": _short(critical.utilisation),
        "bars": [_bars(member, bars, bar_set_id(site, member, index)) for index, bars in enumerate(member.bars)],
    }


def _slit_outline(member: Member) -> Ring:
    """One ring that bounds the concrete and no more: a hairline joins each opening to the edge."""
    if not member.holes:
        return member.outline
    plan = Polygon(member.plan, member.holes)
    while plan.interiors:
        holes = MultiLineString([hole.coords for hole in plan.interiors])
        slit = LineString(nearest_points(plan.exterior, holes)).buffer(_HAIRLINE, cap_style="square")
        plan = max(shapely.get_parts(plan.difference(slit)), key=lambda part: part.area)
    return member.frame.ring_to_world((x, y) for x, y in shapely.orient_polygons(plan).exterior.coords[:-1])


def _analysis(analysis: Analysis) -> Json:
    subgrade = analysis.subgrade
    return {
        "method": analysis.method,
        "subgrade_modulus_kn_m3": _short(subgrade.value / KN_PER_M3, 1),
        "subgrade_source": f"{subgrade.clause}: {subgrade.formula}",
        "values": _values({**analysis.values, **subgrade.values}),
    }


def _tier(member: Member, tier: Prismoid) -> Json:
    length, width = Box.around(tier.top_plan).size
    return {
        "thickness_mm": _short(tier.high - tier.low, 3),
        "top_length_mm": _short(length, 3),
        "top_width_mm": _short(width, 3),
        "top_outline_m": _ring(member.frame.ring_to_world(tier.top_plan)),
    }


def _bars(member: Member, bars: BarSet, guid: str) -> Json:
    axes = np.array([(*member.frame.axis(0), 0), (*member.frame.axis(1), 0), (0, 0, 1)])
    points = bars.points().reshape(-1, 3) @ axes + (*member.frame.origin, member.bottom)
    return {
        "mark": bars.mark,
        "layer": bars.layer,
        "ifc_guid": guid,
        "diameter_mm": bars.shape.diameter,
        "size": bar_name(bars.shape.diameter).lstrip("Ø"),
        "count": bars.count,
        "pieces": bars.pieces,
        "is_extra": bars.is_extra,
        "spacing_mm": bars.spacing and _short(bars.spacing, 1),
        "shape": bars.shape.name,
        "shape_code": bars.shape.code,
        "legs_mm": list(bars.shape.legs),
        "bend_radius_mm": _short(bars.shape.inner_radius),
        "cut_length_mm": _short(bars.shape.cut_length, 1),
        "mass_kg": _short(bars.mass, 3),
        "extent_m": [_metres(points.min(axis=0)), _metres(points.max(axis=0))],
    }


def _check(check: Check, member: Member, index: int) -> Json:
    return {
        "id": check.id,
        "state": check.state,
        "clause": check.rule.clause,
        "member": index,
        "where": f"{member.mark}: {check.where}",
        "combination": check.combination,
        "demand": _short(Quantity(check.demand, check.unit).shown),
        "capacity": _short(Quantity(check.capacity, check.unit).shown),
        "unit": check.unit,
        "utilisation": _short(check.utilisation, 8),
        "formula": check.rule.formula,
        "values": _values({**check.values, **check.rule.values}),
    }


def _values(values: Mapping[str, Quantity]) -> Json:
    return {name + ("" if v.unit == "-" else f" ({v.unit})"): _short(v.shown, 4) for name, v in values.items()}
