"""Bars that pass through each other, measured from a written IFC file with no help from the program."""

from collections import Counter
from typing import NamedTuple

import ifcopenshell
import numpy as np
from ifcopenshell.util.placement import get_axis2placement, get_local_placement
from ifcopenshell.util.unit import calculate_unit_scale
from scipy.spatial import KDTree

TOLERANCE = 1.0  # mm
_PIECE = 60.0  # mm: centrelines are cut into pieces no longer than this, to find those that are near each other


class Bar(NamedTuple):
    guid: str  # of its set
    name: str
    radius: float
    line: np.ndarray


def bars_in(path):
    """Every single bar, in the world's axes and in mm."""
    model = ifcopenshell.open(path)
    scale = 1e3 * calculate_unit_scale(model)
    angle_unit = calculate_unit_scale(model, "PLANEANGLEUNIT")
    curves, bars = {}, []
    for element in model.by_type("IfcReinforcingBar"):
        world = get_local_placement(element.ObjectPlacement)
        for item in element.Representation.Representations[0].Items:
            (solid,) = item.MappingSource.MappedRepresentation.Items
            if solid.id() not in curves:
                curves[solid.id()] = _centreline(solid.Directrix, angle_unit)
            target = item.MappingTarget
            axes = np.array([axis.DirectionRatios for axis in (target.Axis1, target.Axis2, target.Axis3)])
            local = curves[solid.id()] @ axes + target.LocalOrigin.Coordinates
            line = scale * (local @ world[:3, :3].T + world[:3, 3])
            bars.append(Bar(element.GlobalId, element.Name, scale * solid.Radius, line))
    return bars


def _centreline(curve, angle_unit):
    if curve.is_a("IfcCompositeCurve"):  # IFC2X3
        first, *others = (_segment(each.ParentCurve, angle_unit) for each in curve.Segments)
        return np.concatenate([first, *(points[1:] for points in others)])
    points = np.array(curve.Points.CoordList)
    line = [points[0]]
    for segment in curve.Segments:
        own = points[np.array(segment.wrappedValue) - 1]
        line += _arc(*own) if segment.is_a("IfcArcIndex") else list(own[1:])
    return np.array(line)


def _segment(curve, angle_unit):
    if curve.is_a("IfcPolyline"):
        return np.array([point.Coordinates for point in curve.Points])
    place = get_axis2placement(curve.BasisCurve.Position)
    angles = angle_unit * np.linspace(curve.Trim1[0].wrappedValue, curve.Trim2[0].wrappedValue, 17)
    outwards = np.outer(np.cos(angles), place[:3, 0]) + np.outer(np.sin(angles), place[:3, 1])
    return place[:3, 3] + curve.BasisCurve.Radius * outwards


def _arc(start, middle, end):
    """Points on the circle through three, in the plane z = 0."""
    a, b, c = (complex(x, y) for x, y, _ in (start, middle, end))
    ratio = (c - a) / (b - a)
    centre = a + (b - a) * (ratio - abs(ratio) ** 2) / (2j * ratio.imag)
    turn = np.angle((b - centre) / (a - centre)) + np.angle((c - centre) / (b - centre))
    on_arc = centre + (a - centre) * np.exp(1j * turn * np.linspace(0, 1, 17)[1:])
    return [np.array([point.real, point.imag, 0.0]) for point in on_arc]


def clashing_pairs(bars):
    """The indices of each two bars whose centrelines come nearer than the sum of their radii, less the tolerance."""
    if not bars:
        return set()
    starts = np.concatenate([bar.line[:-1] for bar in bars])
    steps = np.concatenate([np.diff(bar.line, axis=0) for bar in bars])
    owners = np.repeat(np.arange(len(bars)), [len(bar.line) - 1 for bar in bars])
    counts = np.maximum(np.ceil(np.linalg.norm(steps, axis=1) / _PIECE), 1).astype(int)
    numbers = np.arange(counts.sum()) - np.repeat(np.cumsum(counts) - counts, counts)
    steps, owners = np.repeat(steps / counts[:, None], counts, axis=0), np.repeat(owners, counts)
    starts = np.repeat(starts, counts, axis=0) + numbers[:, None] * steps
    radii = np.array([bar.radius for bar in bars])[owners]

    middles, reaches = starts + steps / 2, radii + np.linalg.norm(steps, axis=1) / 2
    i, j = KDTree(middles).query_pairs(2 * reaches.max(), output_type="ndarray").T
    i, j = i[owners[i] != owners[j]], j[owners[i] != owners[j]]
    near = np.linalg.norm(middles[i] - middles[j], axis=1) < reaches[i] + reaches[j]
    i, j = i[near], j[near]
    clash = distances(starts[i], steps[i], starts[j], steps[j]) < radii[i] + radii[j] - TOLERANCE
    return set(zip(owners[i[clash]].tolist(), owners[j[clash]].tolist(), strict=True))


def distances(p, u, q, v):
    """Between the segments from p by u and from q by v: it is least at an end of one, or else square to both."""

    def dot(a, b):
        return (a * b).sum(axis=1)

    def to_segment(point, start, step):
        along = np.clip(dot(point - start, step) / np.maximum(dot(step, step), 1e-12), 0, 1)
        return np.linalg.norm(start + along[:, None] * step - point, axis=1)

    at_ends = [to_segment(p, q, v), to_segment(p + u, q, v), to_segment(q, p, u), to_segment(q + v, p, u)]
    normal = np.cross(u, v)
    square = np.maximum(dot(normal, normal), 1e-12)
    s, t = dot(np.cross(q - p, v), normal) / square, dot(np.cross(q - p, u), normal) / square
    crosses = (square > 1e-9) & (s > 0) & (s < 1) & (t > 0) & (t < 1)
    return np.min([*at_ends, np.where(crosses, np.abs(dot(q - p, normal)) / np.sqrt(square), np.inf)], axis=0)


def clashes_in(path):
    """How many pairs of bars clash, by the call-outs of the two."""
    bars = bars_in(path)
    return Counter((bars[i].name, bars[j].name) for i, j in clashing_pairs(bars))
