"""The checks that bars need where they lie, once they have been moved clear of others."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from bimfooting.analysis.design_basis import DesignBasis
from bimfooting.analysis.footing import Footing
from bimfooting.checks.anchorage import NEGLIGIBLE_MOMENT, POOR_BOND_DEPTH, needs_splice
from bimfooting.checks.bar_room import OFF_THE_CORNER
from bimfooting.checks.beam import BarEnd, BeamForces, BeamShape, bar_past_face, beam_section, end_inset, inside_links
from bimfooting.model.bars import bar_area
from bimfooting.model.check import Check, CodeValue, Location
from bimfooting.model.reinforcement import BeamBars, Layer, MovedRows, SlabLinks
from bimfooting.model.sections import Bar, Section
from bimfooting.model.text import Text, TradeTerm
from bimfooting.model.units import M

_SPACING_STEP = 5.0  # mm
TIED_TO_THE_LINKS = 25.0  # mm, our own: side bars that lie farther in than this need holding


class LayerSpacing:
    """The limits on the spacing of one layer of a slab's bars, mm."""

    def __init__(self, basis: DesignBasis, footing: Footing, layer: Layer) -> None:
        self.code, self.layer = basis.code, layer
        self.cover, self.has_poor_bond = basis.materials.cover, layer.on_top and footing.thickness > POOR_BOND_DEPTH
        self.extras = [extra for extra in footing.mesh.extras if extra.layer == layer.name]
        self.diameter = footing.mesh.diameter(layer.name)
        is_lapped = needs_splice(self.code, footing.size[layer.axis] - 2 * self.cover, layer.leg)
        # In a mat, a U-bar or a lap lies beside each bar.
        beside = max(footing.mesh.diameters[layer.axis :: 2]) if not footing.is_rigid else 0.0
        self.taken = self.diameter + max(beside, self.diameter if is_lapped else 0.0)
        depth = footing.thickness - footing.mesh.inset(layer.name, basis.materials)
        self.section = Section(M, footing.thickness, depth, bar_area(layer.diameter) * M / layer.spacing)

    @property
    def widest(self) -> CodeValue:
        """The code's greatest spacing."""
        return self.code.max_spacing("slab", self.section, self.layer.diameter)

    @property
    def closest(self) -> float:
        """The least spacing that leaves the code's gap, and needs no longer an anchorage than was checked."""
        has_extra_bars = self.extras or len(self.layer.runs) > 1
        checked = self.layer.spacing / 2 if has_extra_bars else self.layer.spacing
        spacing = self.taken + self.code.min_gap(self.diameter).value
        while spacing < checked and not self._bonds_as_well(spacing, checked):
            spacing = min(spacing + _SPACING_STEP, checked)
        return spacing

    def _bonds_as_well(self, spacing: float, checked: float) -> bool:
        for diameter in {self.layer.diameter, *(extra.diameter for extra in self.extras)}:
            for leg in {self.layer.leg, self.code.least_leg(diameter) if self.extras else self.layer.leg}:
                bar = Bar(diameter, checked, leg, self.has_poor_bond, side_cover=2 * self.cover)
                if self.code.anchorage(bar._replace(spacing=spacing)).value > self.code.anchorage(bar).value:
                    return False
        return True

    def checks(self, basic: Sequence[float], every: Sequence[float]) -> Iterator[Check]:
        """The checks of the rising places of its bars: of those that run right across, and of every one."""
        name = self.layer.name
        greatest = max(second - first for first, second in pairwise(basic))
        where = Location(f"{name} as fixed, greatest", name)
        yield Check.at_most("spacing", where, round(greatest, 3), self.widest, "mm")
        gap = min(second - first for first, second in pairwise(every)) - self.taken
        where = Location(f"{name} as fixed, least gap", name)
        yield Check.at_least("spacing", where, round(gap, 3), self.code.min_gap(self.diameter), "mm")


def hook_checks(layer: Layer, links: SlabLinks, shift: float) -> Iterator[Check]:
    """What is left to the engineer where bars that shear links hook round are moved aside, by up to a `shift`, mm."""
    if shift > links.diameter:
        why = Text(
            "the anchorage of ",
            TradeTerm("shear links"),
            " whose bar has been moved aside: pass a bar of its size through their hooks",
        )
        yield Check.not_made("anchorage", Location(f"links round {layer.name} as fixed", layer.name), why)


def passes_its_columns(basis: DesignBasis, shape: BeamShape, forces: BeamForces) -> bool:
    """Whether a beam's main bars, whose ends may be drawn in, still reach the centres of its end columns."""
    for end in forces.ends:
        to_end = end.station - shape.start if end.inward > 0 else shape.end - end.station
        if to_end - basis.materials.beam_cover < end.half_width:
            return False
    return True


def straight_end_checks(basis: DesignBasis, shape: BeamShape, forces: BeamForces, bars: BeamBars) -> Iterator[Check]:
    """That bars with no leg go a third of their anchorage past an end column's face, even where nothing works them."""
    for end in forces.ends:
        if BarEnd(end.on_top, end.inward > 0) not in shape.straight_ends:
            continue
        rows = bars.top if end.on_top else bars.bottom
        bar, to_end = bar_past_face(basis, shape, end, rows, bars.link_diameter)
        formula = "a straight bar goes a third of its anchorage length into its support"
        needed = CodeValue(basis.code.anchorage(bar).value / 3, "after IS 456 26.2.3.3", formula)
        where = Location(f"{'top' if end.on_top else 'bottom'} as fixed, straight at {end.column}", face=end.column)
        yield Check.at_least("anchorage", where, to_end - end_inset(basis, len(rows.counts) - 1), needed, "mm")


def corner_checks(basis: DesignBasis, shape: BeamShape, forces: BeamForces, bars: BeamBars) -> Iterator[Check]:
    """That a beam's outermost bars, if they have left the corners of its links, are still near them."""
    code, link = basis.code, bars.link_diameter
    room = inside_links(basis, shape, link)[0]
    for rows, on_top in ((bars.top, True), (bars.bottom, False)):
        if not isinstance(rows, MovedRows):
            continue
        outer_row = rows.places[0]
        moved_in = round((room - rows.diameter) / 2 - min(-outer_row[0], outer_row[-1]), 3)
        if moved_in <= code.bend_radius(link, is_link=True):
            continue
        where = Location(f"{'top' if on_top else 'bottom'} as fixed, from the corners of the links")
        widest = code.max_spacing("beam", beam_section(shape, rows, link, on_top), rows.diameter).value
        formula = "an outermost bar is within half the greatest spacing of its corner"
        limit = CodeValue(round(OFF_THE_CORNER * widest, 3), "after BS 8110 3.12.11.2.5", formula)
        yield Check.at_most("spacing", where, moved_in, limit, "mm")
        if forces.torque > NEGLIGIBLE_MOMENT:
            why = Text(
                "torsion needs a bar in each corner of the ",
                TradeTerm("beam's links"),
                ", so add one where a main bar is moved in",
            )
            yield Check.not_made("torsion", where, why)


def widest_link_space(basis: DesignBasis, shape: BeamShape, forces: BeamForces, bars: BeamBars) -> CodeValue:
    """The code's least limit on the spacing of a beam's links, mm. Under torsion it is their closest as designed."""
    if forces.torque > NEGLIGIBLE_MOMENT:
        return CodeValue(min(bars.link_spacings), "practice", "links that carry torsion are evenly spaced")
    faces = (bars.top, True), (bars.bottom, False)
    sections = [beam_section(shape, rows, bars.link_diameter, on_top) for rows, on_top in faces]
    pairs = (pair for shears in forces.shears for pair in zip(shears, sections, strict=True))
    limits = (basis.code.max_link_spacing(section, peak.value) for peak, section in pairs)
    return min(limits, key=lambda limit: limit.value)


def joint_without_links() -> Check:
    """What is left to the engineer where a beam's links stop at the faces of a crowded joint."""
    why = Text(
        "shear inside the joint, where a ",
        TradeTerm("beam's links"),
        " are left out to clear other bars. They stop within half a "
        "space of its faces, and the anchorage of the beam's bars is checked without them",
    )
    return Check.not_made("beam_shear", Location("inside the joints"), why)


def side_bar_checks(basis: DesignBasis, shape: BeamShape, spacing: float, inwards: float) -> Iterator[Check]:
    """The checks of side bars that are moved: up or down to a greatest `spacing` (else 0), and `inwards`, mm."""
    where = Location("side bars as fixed")
    if spacing:
        yield Check.at_most("spacing", where, round(spacing, 3), basis.code.side_spacing(shape.width), "mm")
    if inwards > TIED_TO_THE_LINKS:
        why = Text(
            "cracks in a beam's sides, where its side bars lie off the ",
            TradeTerm("beam's links"),
            ", on spacers, to pass the upright bars",
        )
        yield Check.not_made("spacing", where, why)
