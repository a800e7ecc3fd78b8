"""A reinforced beam under known forces: a strap, or the central beam of a combined footing."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from bimfooting.analysis.combinations import PatternedCombinations, first_max
from bimfooting.analysis.design_basis import DesignBasis
from bimfooting.checks.anchorage import (
    NEGLIGIBLE_MOMENT,
    EndForces,
    anchored,
    needed_at_end,
    needed_length,
    needs_splice,
)
from bimfooting.checks.working import Steps, derived, given, ratio_check
from bimfooting.model.bars import bar_area, bend_step, cut_step
from bimfooting.model.check import Check, CodeValue, Location, worst
from bimfooting.model.frozen import replace
from bimfooting.model.geometry import Point
from bimfooting.model.reinforcement import LINK_STEP, PAIRED_LINK, ROW_PITCH, BarRows, BeamBars, hook_reach, link_size
from bimfooting.model.sections import Bar, Links, Section
from bimfooting.model.text import Text, mm
from bimfooting.model.units import Array, Quantity

# These three limits are our own.
MAX_SPAN_TO_DEPTH = 12.0  # a shallower beam is too flexible to be taken as rigid
UPSTAND = 150.0  # mm above the thicker footing, so that the top bars clear its bars
BOTTOM_SHARE = 0.2  # of the hogging moment: a pinned end is not quite the pin that it is taken for

_FLOW_AREA = 0.85  # of the area inside the links: what the shear flow of torsion encloses; practice
_MAX_LINK_STRENGTH = 415.0  # MPa (IS 456 40.4)
_SAME_PLACE = 1.0  # mm


class BarEnd(NamedTuple):
    """One end of the bars on one face of a beam."""

    on_top: bool
    at_start: bool


class BeamShape(NamedTuple):
    """A beam's concrete, mm. `start` and `end` are stations along it."""

    width: float
    depth: float
    insets: Point  # from the soffit and from the top to the outside of the links
    start: float
    end: float
    span: float
    projection: float  # how far it reaches sideways past a column's face
    flange: Point | None = None  # the effective width and the thickness of a slab at the soffit
    slab_top: float = 0.0  # from its soffit up to the top of the thickest footing that it passes through
    has_links_in_joints: bool = True  # or else they stop at the columns' faces, and confine no bends
    straight_ends: frozenset[BarEnd] = frozenset()  # where the bars' legs are left off, to clear other bars

    def inset(self, on_top: bool) -> float:
        """From the top, or else the soffit, to the outside of the links, mm."""
        return self.insets[1] if on_top else self.insets[0]


class Peak(NamedTuple):
    """The greatest moment (N·mm) or shear (N) in a part of a beam, with its station and its combination."""

    where: str
    value: float
    station: float
    combination: str


class Zone(NamedTuple):
    """A length of beam with one spacing of links."""

    where: str
    start: float
    end: float


@dataclass(frozen=True)
class BeamForces:
    """The ultimate forces that a beam is checked for."""

    hogging: tuple[Peak, ...]
    sagging: tuple[Peak, ...]
    zones: tuple[Zone, ...]
    shears: tuple[tuple[Peak, Peak], ...]  # for each zone: where the top is in tension, and where the bottom is
    ends: tuple[EndForces, ...]  # at the outermost columns
    torque: float = 0.0  # the greatest between the columns, on the beam and its slab together

    def moment(self, on_top: bool) -> float:
        """The greatest moment that puts the top, or else the bottom, in tension, N·mm."""
        return max([peak.value for peak in (self.hogging if on_top else self.sagging)], default=0.0)


def peak_of(states: PatternedCombinations, where: str, values: Array, places: Array) -> Peak:
    """The greatest of some values [state, place]. `places` are their stations: as many, one a place, or one in all."""
    state, place = divmod(first_max(values.ravel()), values.shape[1])
    if places.ndim == 2:
        station = places.item(state, place)
    else:
        station = places.item(place) if places.ndim == 1 else places.item()
    return Peak(where, max(0.0, values.item(state, place)), station, states.name(state))


def beam_checks(basis: DesignBasis, shape: BeamShape, forces: BeamForces, bars: BeamBars | None) -> list[Check]:
    """Every check of a beam: its top and bottom bars, the links of each zone, its side bars and its proportions."""
    if bars is None:
        raise ValueError("a beam cannot be verified before it has bars")
    checks = [
        *face_checks(basis, shape, forces, bars.top, bars.link_diameter, on_top=True),
        *face_checks(basis, shape, forces, bars.bottom, bars.link_diameter, on_top=False),
    ]
    for zone in range(len(forces.zones)):
        checks += link_checks(basis, shape, forces, bars, zone)
    return [*checks, *_side_bar_checks(basis, shape, bars), *_proportion_checks(basis, shape)]


def _proportion_checks(basis: DesignBasis, shape: BeamShape) -> Iterator[Check]:
    """That it is neither too slender nor too deep to be a beam, and stands clear of its footings' bars."""
    code = basis.code
    if not shape.flange:  # a slab holds its beam straight
        unbraced = code.max_beam_length(shape.width, shape.depth)
        yield Check.at_most("slenderness", Location("span"), shape.span, unbraced, "mm")
    yield Check.at_least("slenderness", Location("depth"), shape.span, code.min_beam_span(shape.depth), "mm")
    longest = CodeValue(MAX_SPAN_TO_DEPTH * shape.depth, "our own limit", f"span <= {MAX_SPAN_TO_DEPTH:g} h")
    yield Check.at_most("slenderness", Location("span over depth"), shape.span, longest, "mm")
    formula = f"its top is {UPSTAND:g} mm above its footings, to clear their bars"
    clear = CodeValue(shape.slab_top + UPSTAND, "geometry", formula)
    yield Check.at_least("fit", Location("top above the footings"), shape.depth, clear, "mm")
    yield projection_check(shape)


def projection_check(shape: BeamShape) -> Check:
    """That a beam reaches no more than half its depth past its columns' sides (after EN 1992-1-1 12.9.3).

    It has no bars to spread a column's load across it, so the spread must be as steep as in plain concrete.
    """
    limit = CodeValue(shape.depth / 2, "scope, after EN 1992-1-1 12.9.3", "ledge <= h/2, or the beam is really a slab")
    projection = max(0.0, round(shape.projection, 3))
    return Check.at_most("slenderness", Location("width past the columns"), projection, limit, "mm")


def beam_section(shape: BeamShape, rows: BarRows, link: float, on_top: bool) -> Section:
    """The section with one face's bars in tension. Under hogging any slab is in compression, and makes a T."""
    depth = shape.depth - to_inside_of_links(shape, link, on_top) - rows.centroid
    if shape.flange and on_top:
        width, thickness = shape.flange
        tee = (0.0, width), (thickness, width), (thickness, shape.width), (shape.depth, shape.width)
        return Section(shape.width, shape.depth, depth, rows.area, tee)
    return Section(shape.width, shape.depth, depth, rows.area, tension_flange=shape.flange[0] if shape.flange else 0.0)


def to_inside_of_links(shape: BeamShape, link: float, on_top: bool) -> float:
    """From the top, or else the soffit, to the inside of links of a diameter, whose height is rounded down, mm."""
    room = shape.depth - sum(shape.insets)
    return shape.inset(on_top) + max(0.0, round(room - link_size(room, link), 6)) / 2 + link


def inside_links(basis: DesignBasis, shape: BeamShape, link: float) -> tuple[float, float]:
    """The width and the height inside links of a diameter, which the main bars have, mm."""
    width, height = shape.width - 2 * basis.materials.beam_cover, shape.depth - sum(shape.insets)
    return link_size(width, link) - 2 * link, link_size(height, link) - 2 * link


def end_inset(basis: DesignBasis, row: int) -> float:
    """From the end of the concrete to the outside of a row's bends, mm; each row nests inside the last."""
    return basis.materials.beam_cover + row * ROW_PITCH


def torsion_moment(shape: BeamShape, forces: BeamForces) -> float:
    """The moment on each face that stands for a torque's lengthwise tension, Nmm (IS 456 41.4.2, under every code)."""
    return forces.torque * (1 + shape.depth / shape.width) / 1.7 if forces.torque > NEGLIGIBLE_MOMENT else 0.0


def face_checks(
    basis: DesignBasis, shape: BeamShape, forces: BeamForces, rows: BarRows, link: float, on_top: bool
) -> Iterator[Check]:
    """The area, spacing, bending and anchorage of the top or the bottom bars. `link` is the links' diameter."""
    code, face = basis.code, "top" if on_top else "bottom"
    section = beam_section(shape, rows, link, on_top)
    yield Check.at_least("min_steel", Location(face), rows.area, code.min_steel("beam", section), "mm2")
    yield Check.at_most("max_steel", Location(face), rows.area, code.max_steel(section), "mm2")

    bar = main_bar_of(basis, shape, rows, link, on_top)
    is_lapped = needs_splice(code, shape.end - shape.start - 2 * basis.materials.beam_cover, rows.leg)
    gap = bar.spacing - rows.diameter * (2 if is_lapped else 1)
    if len(rows.counts) > 1:
        gap = min(gap, round(rows.row_inset(1) - rows.row_inset(0), 6) - rows.diameter)
    widest = code.max_spacing("beam", section, rows.diameter)
    _, farthest_apart = rows.spacing_range(inside_links(basis, shape, link)[0])
    yield Check.at_most("spacing", Location(f"{face}, greatest"), farthest_apart, widest, "mm")
    yield Check.at_least("spacing", Location(f"{face}, least gap"), gap, code.min_gap(rows.diameter), "mm")

    resistance = code.flexure(section)
    for_torsion = torsion_moment(shape, forces)
    values = {"Mt, added for torsion": Quantity(for_torsion, "kNm")} if for_torsion else {}
    end_stations = [end.station for end in forces.ends if end.on_top == on_top]
    for peak in forces.hogging if on_top else forces.sagging:
        where = Location(Text(f"{face}, {peak.where}, ", mm(peak.station), " along"), distance=peak.station)
        moment = peak.value + for_torsion
        steps = _steps_with_torsion(shape, forces, peak) if for_torsion else ()
        bending = Check(
            "beam_flexure", where, moment, resistance.value, "kNm", resistance, peak.combination, values, steps
        )
        yield bending
        is_at_an_end = any(abs(station - peak.station) < _SAME_PLACE for station in end_stations)
        if peak.value > NEGLIGIBLE_MOMENT and not is_at_an_end:  # `end_check` has those
            nearest_first = sorted([(peak.station - shape.start, True), (shape.end - peak.station, False)])
            towards_ends = []
            for to_end, at_start in nearest_first if shape.straight_ends else nearest_first[:1]:
                own, shorter = _at_end(shape, bar, BarEnd(on_top, at_start))
                straight = to_end - end_inset(basis, len(rows.counts) - 1) - shorter
                needed = needed_length(code, own, bending.utilisation)
                towards_ends.append(anchored(code, own, where, straight, needed, peak.combination))
            yield worst(towards_ends)
    if not on_top:
        hogging = forces.moment(on_top=True)
        least = CodeValue(BOTTOM_SHARE * hogging, "practice", "the bottom bars resist a fifth of the hogging")
        yield Check.at_least("min_steel", Location("bottom, by its moment"), resistance.value, least, "kNm")


def _steps_with_torsion(shape: BeamShape, forces: BeamForces, peak: Peak) -> Steps:
    for_torsion = torsion_moment(shape, forces)
    return (
        given("Mu", peak.value, "kNm"),
        given("T", forces.torque, "kNm"),
        given("h", shape.depth, "mm"),
        given("b", shape.width, "mm"),
        derived("Mt", "T * (1 + h / b) / 1.7", for_torsion, "kNm", "IS 456 41.4.2"),
        derived("M", "Mu + Mt", peak.value + for_torsion, "kNm"),
    )


def main_bar_of(basis: DesignBasis, shape: BeamShape, rows: BarRows, link: float, on_top: bool) -> Bar:
    """One of a face's bars, as the code's rules for anchorage take it."""
    spacing, _ = rows.spacing_range(inside_links(basis, shape, link)[0])
    return Bar(rows.diameter, spacing, rows.leg, on_top, side_cover=basis.materials.beam_cover + link)


def _at_end(shape: BeamShape, bar: Bar, end: BarEnd) -> tuple[Bar, float]:
    """A bar as it is at one end, and the most by which it is shorter there for having no leg, mm."""
    if end not in shape.straight_ends:
        return bar, 0.0
    is_straight = end._replace(at_start=not end.at_start) in shape.straight_ends
    rounding = cut_step(bar.diameter) if is_straight else bend_step(bar.diameter)
    return bar._replace(leg=0.0), bar.diameter / 2 + rounding


def bar_past_face(
    basis: DesignBasis, shape: BeamShape, end: EndForces, rows: BarRows, link: float
) -> tuple[Bar, float]:
    """One of a face's bars at an end column, and the length of beam past that column's inner face that it has, mm."""
    bar, shorter = _at_end(shape, main_bar_of(basis, shape, rows, link, end.on_top), BarEnd(end.on_top, end.inward > 0))
    to_end = end.station - shape.start if end.inward > 0 else shape.end - end.station
    return bar, to_end - shorter


def end_check(
    basis: DesignBasis, shape: BeamShape, forces: BeamForces, end: EndForces, rows: BarRows, link: float, links: Links
) -> Check:
    """The anchorage of one face's bars past an end column's face. An inner row is shorter, and may be left out."""
    code, support = basis.code, end.support(forces.moment(end.on_top), links)
    links_per_bar = Links(links.area / sum(rows.counts), links.spacing)
    bar, to_end = bar_past_face(basis, shape, end, rows, link)
    if shape.has_links_in_joints:
        bar = bar._replace(links=links_per_bar)
    # The rows that are left out must be anchored in their turn, so the others serve for a depth into the span.
    carried_alone = min(support.span_moment, support.face_moment + support.shear * shape.depth)
    where = Location(f"{'top' if end.on_top else 'bottom'}, at the face of {end.column}", face=end.column)
    options: list[Check] = []
    for count in range(len(rows.counts), 0, -1):
        counted = replace(rows, counts=rows.counts[:count])
        section = beam_section(shape, counted, link, end.on_top)
        if count == len(rows.counts) or code.flexure(section).value >= carried_alone:
            needed = needed_at_end(code, bar, section, support)
            options.append(anchored(code, bar, where, to_end - end_inset(basis, count - 1), needed, end.combination))
    return min(options, key=lambda check: check.utilisation)


def loaded_ends(forces: BeamForces, on_top: bool) -> list[EndForces]:
    """The ends at which the bars on one face have to be anchored."""
    return [end for end in forces.ends if end.on_top == on_top and forces.moment(on_top) > NEGLIGIBLE_MOMENT]


def link_checks(basis: DesignBasis, shape: BeamShape, forces: BeamForces, bars: BeamBars, zone: int) -> Iterator[Check]:
    """The shear, the torsion and the detailing of the links in one zone, and the anchorage of bars that end there."""
    code, links, where = basis.code, bars.links(zone), forces.zones[zone].where
    faces = (bars.top, True), (bars.bottom, False)
    sections = [beam_section(shape, rows, bars.link_diameter, on_top) for rows, on_top in faces]
    shears = list(zip(forces.shears[zone], sections, strict=True))
    yield worst(
        Check.at_most(
            "beam_shear", Location(where), peak.value, code.beam_shear(section, links), "kN", peak.combination
        )
        for peak, section in shears
    )
    if forces.torque > NEGLIGIBLE_MOMENT:
        yield worst(_torsion_check(basis, forces, section, links, peak) for peak, section in shears)
        # Four legs are two narrower links, and only one of them is counted on.
        leg = Links(bar_area(bars.link_diameter) * (1.0 if bars.link_legs == 2 else PAIRED_LINK), links.spacing)
        yield worst(_links_in_torsion(basis, forces, section, links, leg, peak) for peak, section in shears)
    for rows, on_top in faces:  # links shorten the anchorage that some codes ask for
        for end in loaded_ends(forces, on_top):
            if zone == (0 if end.inward > 0 else len(forces.zones) - 1):
                yield end_check(basis, shape, forces, end, rows, bars.link_diameter, links)

    at_links = Location(f"links, {where}")
    yield Check.at_least("min_steel", at_links, links.area, code.min_links(shape.width, links.spacing), "mm2")
    widest = min((code.max_link_spacing(section, peak.value) for peak, section in shears), key=lambda rule: rule.value)
    yield Check.at_most("spacing", at_links, links.spacing, widest, "mm")
    outer_legs = inside_links(basis, shape, bars.link_diameter)[0] + bars.link_diameter  # between their centres
    apart = round(outer_legs * (1.0 if bars.link_legs == 2 else 2 * PAIRED_LINK - 1), 3)
    widest = min((code.max_leg_spacing(section, peak.value) for peak, section in shears), key=lambda rule: rule.value)
    yield Check.at_most("spacing", Location(f"legs, {where}"), apart, widest, "mm")
    if zone == 0:
        yield _hook_check(basis, bars, outer_legs)


def _hook_check(basis: DesignBasis, bars: BeamBars, outer_legs: float) -> Check:
    """That a link is wide enough for its own hooks."""
    code, diameter = basis.code, bars.link_diameter
    reach = hook_reach(diameter, code.bend_radius(diameter, is_link=True), code.link_tail(diameter))
    room = outer_legs if bars.link_legs == 2 else (outer_legs + diameter) * PAIRED_LINK - diameter - LINK_STEP
    needed = CodeValue(reach, "geometry", "a hook lies within its link")
    return Check.at_least("fit", Location("hooks of the links"), room, needed, "mm")


def _torsion_check(basis: DesignBasis, forces: BeamForces, section: Section, links: Links, shear: Peak) -> Check:
    """Torsion with shear, by the code's rule. The beam is given the whole torque, since it is by far the stiffer."""
    resistance = basis.code.beam_shear(section, links).value
    ratio = basis.code.torsion_with_shear(section, forces.torque, shear.value, resistance)
    return ratio_check("torsion", Location(f"with shear, {shear.where}"), ratio, shear.combination)


def _links_in_torsion(
    basis: DesignBasis, forces: BeamForces, section: Section, links: Links, leg: Links, shear: Peak
) -> Check:
    """Once shear has cracked a beam, its outer links carry the torque too, as a space truss at 45°."""
    code, covers = basis.code, 2 * basis.materials.beam_cover
    resistance = code.beam_shear(section, links).value
    x1, y1 = section.width - covers, section.height - covers
    strength = min(basis.materials.steel, _MAX_LINK_STRENGTH)
    truss = 2 * (_FLOW_AREA * x1 * y1) * (0.87 * strength) * leg.area / leg.spacing

    steps: Steps = given("V", shear.value, "kN"), given("VR", resistance, "kN")
    is_cracked = shear.value > code.beam_shear(section, Links(0.0, links.spacing)).value
    if is_cracked:
        used = forces.torque / truss + shear.value / resistance
        steps += (
            given("T", forces.torque, "kNm"),
            given("x1", x1, "mm"),
            given("y1", y1, "mm"),
            given("fy", strength, "MPa"),
            given("Aleg", leg.area, "mm2"),
            given("s", leg.spacing, "mm"),
            derived("Tlinks", f"{2 * _FLOW_AREA:g} * x1 * y1 * 0.87 * fy * Aleg / s", truss, "kNm"),
            derived("ratio", "T / Tlinks + V / VR", used, "-"),
        )
    else:
        used = shear.value / resistance
        steps += (derived("ratio", "V / VR", used, "-"),)
    values = {"T": Quantity(forces.torque, "kNm"), "Tlinks": Quantity(truss, "kNm")}
    formula = "T/Tlinks + V/(shear resistance) <= 1 if shear needs links; Tlinks = 1.7 x1 y1 0.87 fy Aleg/s"
    ratio = CodeValue(used, "after EN 1992-1-1 6.3.2 and IS 456 41.4.3", formula, values, steps)
    return ratio_check("torsion", Location(f"links, {shear.where}"), ratio, shear.combination)


def side_bar_levels(shape: BeamShape, bars: BeamBars) -> tuple[float, float]:
    """The level above the soffit of the innermost bottom row, and the spacing of side bars up from it, mm."""
    low, high = (
        to_inside_of_links(shape, bars.link_diameter, on_top) + rows.row_inset(len(rows.counts) - 1)
        for rows, on_top in ((bars.bottom, False), (bars.top, True))
    )
    return low, (shape.depth - high - low) / (bars.side_count + 1)


def _side_bar_checks(basis: DesignBasis, shape: BeamShape, bars: BeamBars) -> Iterator[Check]:
    needed = basis.code.side_steel(shape.width, shape.depth)
    if needed.value:
        where = Location("side bars")
        yield Check.at_least("min_steel", where, 2 * bars.side_count * bar_area(bars.side_diameter), needed, "mm2")
        _, spacing = side_bar_levels(shape, bars)
        yield Check.at_most("spacing", where, spacing, basis.code.side_spacing(shape.width), "mm")
