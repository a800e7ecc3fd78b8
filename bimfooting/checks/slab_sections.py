"""The reinforced section of a footing that meets each demand."""

import math
from itertools import pairwise

from bimfooting.analysis.rigid_footing import Slab
from bimfooting.analysis.trimmed_bars import count_across
from bimfooting.checks.demands import Demand
from bimfooting.model.check import CodeValue
from bimfooting.model.geometry import Ring
from bimfooting.model.reinforcement import AXES, Mesh, layer_name
from bimfooting.model.sections import Section


def steel_of(slab: Slab, mesh: Mesh, name: str, demand: Demand | None = None) -> float:
    """The area of a layer's bars, or of those that count against a demand, mm².

    Long bars fan out on a tapered footing; all count as if they leant as much as the outermost.
    """
    layer, footing = mesh.layer(name), slab.footing
    if layer is None:
        return 0.0
    if demand and demand.is_local:
        layer = layer._replace(runs=layer.runs[:1])
    area = layer.area(*demand.band) if demand and demand.band else layer.area()
    if demand and footing.corners and not demand.band and is_square_cut(demand):
        crossing = count_across(slab.design.basis, footing, mesh, layer, demand.station)
        return area * min(1.0, demand.scale * crossing / len(layer.positions))
    if footing.end_width and layer.axis == 0:
        return area / math.hypot(1, (footing.width - footing.end_width) / 2 / footing.length)
    return area


def is_square_cut(demand: Demand) -> bool:
    """Whether a demand on a trimmed pad is on a section at right angles to its bars."""
    return demand.line is not None and abs(demand.line.normal[AXES[demand.layer]]) == 1


def whole_section(slab: Slab, mesh: Mesh, name: str, steel: float) -> Section:
    """The section right across a footing for one layer: at the column, or at a taper's wide end."""
    footing, axis = slab.footing, AXES[name]
    if footing.steps and name[0] == "B":
        return _shaped(slab, mesh, name, steel, footing.cut(axis, slab.loaded.patches[0].box.centre[axis]))
    section = Section(footing.size[1 - axis], footing.thickness, slab.depth(name, mesh), steel)
    return _with_compression_steel(slab, mesh, name, section) if mesh.links else section


def bending_section(slab: Slab, mesh: Mesh, demand: Demand, steel: float) -> Section:
    """The section that resists a demand. Only the concrete that is really there is in compression."""
    if demand.cut:
        return _shaped(slab, mesh, demand.layer, steel, demand.cut)
    whole = whole_section(slab, mesh, demand.layer, steel)
    if demand.band is None:
        return whole
    width = demand.band[1] - demand.band[0]
    return whole._replace(width=width, compression_steel=whole.compression_steel * width / whole.width)


def shear_resistance(slab: Slab, mesh: Mesh, demand: Demand, steel: float) -> CodeValue:
    """The resistance to one-way shear at a demand's section, with any links that are enough to count, N."""
    code, section = slab.code, bending_section(slab, mesh, demand, steel)
    if not (slab.footing.steps or mesh.links):
        return code.slab_shear(section)
    resistances = [code.slab_shear(rectangle) for rectangle in _rectangles_for_shear(slab, section, demand.cut)]
    if mesh.links:
        links = mesh.links.across(section.width)
        if links.area >= code.min_links(section.width, links.spacing).value:
            resistances.append(code.linked_slab_shear(section, links))
    return max(resistances, key=lambda resistance: resistance.value)


def _rectangles_for_shear(slab: Slab, section: Section, cut: Ring) -> list[Section]:
    """A slope counts as the rectangle of its area above the bars, and steps as any rectangle inside them."""
    if not (slab.footing.steps and cut):
        return [section]
    inset = section.height - section.depth
    full_width = cut[-1][1]
    if slab.footing.is_sloped:
        return [section._replace(width=(section.width * section.height - full_width * inset) / section.depth)]
    return [Section(width, top, top - inset, section.steel * width / full_width) for top, width in cut[::2]]


def _shaped(slab: Slab, mesh: Mesh, name: str, steel: float, cut: Ring) -> Section:
    """The section of a cut, which is (level, width) from the top down. Its width is the mean."""
    height, inset = cut[0][0], mesh.inset(name, slab.materials)
    area = sum((upper[0] - lower[0]) * (upper[1] + lower[1]) / 2 for upper, lower in pairwise(cut))
    profile = tuple((height - level, width) for level, width in cut) if len(cut) > 2 else ()
    return _with_compression_steel(slab, mesh, name, Section(area / height, height, height - inset, steel, profile))


def _with_compression_steel(slab: Slab, mesh: Mesh, name: str, section: Section) -> Section:
    """The opposite layer counts where links are close enough to hold it."""
    if not mesh.links:
        return section
    opposite = layer_name(AXES[name], on_top=name.startswith("B"))
    if mesh.links.spacing > slab.code.restraint_spacing(mesh.diameter(opposite)):
        return section
    inset = mesh.inset(opposite, slab.materials)
    return section._replace(compression_steel=steel_of(slab, mesh, opposite), compression_inset=inset)
