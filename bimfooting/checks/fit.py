"""Whether the concrete is where the statics and the site need it to be."""

from itertools import pairwise

from shapely import Polygon

from bimfooting.analysis.buildable_area import BuildableArea
from bimfooting.analysis.design_basis import DesignBasis
from bimfooting.analysis.footing import Footing, Pedestal
from bimfooting.analysis.system import SystemDesign
from bimfooting.model.check import Check, CodeValue, Location
from bimfooting.model.geometry import margin_inside

FLUSH = 1.0  # mm: a column this close to an edge is flush with it
_ROUNDING = 0.01  # mm


def fit_checks(design: SystemDesign, index: int) -> list[Check]:
    """A footing's thickness and cover, and that it is on the site, under its columns and under its own steps."""
    basis, footing = design.basis, design.footings[index]
    where = Location("footing")
    checks = [
        Check.at_least("min_thickness", where, footing.thickness, basis.code.min_thickness(), "mm"),
        *_cover_checks(basis),
        boundary_check(basis.land, "footing", footing.footprint),
    ]
    if basis.options.max_thickness:
        limit = CodeValue(basis.options.max_thickness, "design.max_thickness", "overall thickness")
        checks.append(Check.at_most("max_thickness", where, footing.height, limit, "mm"))

    sizes = [footing.size, *((step.length, step.width) for step in footing.steps)]
    for below, above in pairwise(sizes):
        excess = max(0.0, above[0] - below[0], above[1] - below[1])
        limit = CodeValue(FLUSH, "geometry", "each step lies within the one below")
        checks.append(Check.at_most("fit", Location("steps"), excess, limit, "mm"))

    strapped = [number for number in range(len(footing.pedestals)) if design.holding(index, number)]
    if strapped or footing.corners:  # a trimmed pad is checked only as a cantilever from its straps
        need = CodeValue(len(footing.pedestals), "geometry", "each column on a strapped footing needs a strap")
        checks.append(Check.at_least("fit", Location("straps"), len(strapped), need, "-"))
    return checks + [_seating_check(design, footing, pedestal) for pedestal in footing.pedestals]


def _cover_checks(basis: DesignBasis) -> list[Check]:
    """The general cover, and each that is given apart from it. With no blinding the bottom needs more."""
    materials, code = basis.materials, basis.code
    faces = [("footing", materials.cover, code.min_cover())]
    if materials.covers.bottom or not materials.blinding:
        faces.append(
            ("underside", materials.bottom_cover, code.min_cover() if materials.blinding else code.min_cover_on_soil())
        )
    if materials.covers.top:
        faces.append(("top", materials.top_cover, code.min_cover()))
    if materials.covers.beams:
        faces.append(("straps and beams", materials.beam_cover, code.min_beam_cover()))
    if materials.covers.pedestals:
        faces.append(("pedestals", materials.pedestal_cover, code.min_beam_cover()))
    return [Check.at_least("cover", Location(face), cover, least, "mm") for face, cover, least in faces]


def _seating_check(design: SystemDesign, footing: Footing, pedestal: Pedestal) -> Check:
    """That a pedestal, or its columns where it has no height, do not overhang what they stand on."""
    if design.pedestal_height(footing, pedestal):
        outlines = [pedestal.outline]
    else:
        outlines = [column.outline for column in pedestal.columns]
    points = tuple(point for ring in outlines for point in footing.frame.ring_to_local(ring))
    margin = min(margin_inside(footing.plan_around(points), points), margin_inside(footing.top_around(points), points))
    formula = "the column and its pedestal stand wholly on the footing, its top step or its beam"
    limit = CodeValue(FLUSH + _ROUNDING, "geometry", formula)
    return Check.at_most("fit", Location(f"under {pedestal.name}"), max(0.0, -margin), limit, "mm")


def boundary_check(land: BuildableArea, where: str, outline: Polygon) -> Check:
    """That no part of an outline, in the world's axes, lies outside the buildable area."""
    rule = CodeValue(0.0, "site", "no area lies outside the boundary or inside a keep-out zone")
    return Check.at_most("boundary", Location(where), land.encroachment(outline), rule, "m2")
