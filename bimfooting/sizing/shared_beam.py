"""One set of bars for several beams of one section."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from bimfooting.analysis.design_basis import DesignBasis
from bimfooting.checks.bar_room import FaceInLinks, Obstacles, among_obstacles, places_for
from bimfooting.checks.beam import BeamForces, BeamShape, link_checks
from bimfooting.model.check import all_pass
from bimfooting.model.frozen import replace
from bimfooting.model.reinforcement import BarRows, BeamBars
from bimfooting.sizing.beam import FaceOptions, link_leg_counts, link_spacings, steel_in, with_side_bars
from bimfooting.sizing.search import least


class LoadedBeam(NamedTuple):
    """A beam with its forces, and the upright bars that its own must pass between."""

    shape: BeamShape
    forces: BeamForces
    obstacles: Obstacles


def bars_for_all(basis: DesignBasis, beams: Sequence[LoadedBeam]) -> BeamBars | None:
    """The lightest bars that are enough for each of some beams, and have room in each; None if there are none."""
    if len({len(beam.forces.zones) for beam in beams}) > 1:
        return None
    first = beams[0]
    options = []
    for link in basis.code.catalogue.link:
        tops = [FaceOptions(basis, beam.shape, beam.forces, link, True, None) for beam in beams]
        bottoms = [FaceOptions(basis, beam.shape, beam.forces, link, False, None) for beam in beams]
        for legs in link_leg_counts(first.shape):
            bars = _main_bars(basis, beams, tops, bottoms, legs)
            with_links = _with_links(basis, beams, bars) if bars else None
            if with_links:
                options.append(with_links)
    lightest = min(options, key=partial(steel_in, first.shape, first.forces), default=None)
    return with_side_bars(basis, first.shape, lightest) if lightest else None


def _main_bars(
    basis: DesignBasis, beams: Sequence[LoadedBeam], tops: list[FaceOptions], bottoms: list[FaceOptions], legs: int
) -> BeamBars | None:
    """The cheapest top and bottom bars that suit every beam, in links whose spacing is not yet chosen."""
    link = tops[0].link
    for top in _heaviest_need(tops):
        face = FaceInLinks(top, True, link, legs, has_hooks=False)
        has_room = all(places_for(basis, beam.shape, face, beam.obstacles.top) for beam in beams)
        if not has_room or not all(each.passes(top) for each in tops):
            continue
        for bottom in _heaviest_need(bottoms):
            bars = BeamBars(top, bottom, link, legs, (), basis.code.catalogue.beam[0], 0)
            if all(_suits(basis, bars, *each) for each in zip(beams, tops, bottoms, strict=True)):
                return bars
    return None


def _suits(basis: DesignBasis, bars: BeamBars, beam: LoadedBeam, tops: FaceOptions, bottoms: FaceOptions) -> bool:
    """Whether main bars have room in a beam, and pass both as they are set out and as they are closed up."""
    close = among_obstacles(basis, beam.shape, bars, beam.obstacles) if bottoms.passes(bars.bottom) else None
    return close is not None and tops.passes(close.top) and bottoms.passes(close.bottom)


def _heaviest_need(faces: Sequence[FaceOptions]) -> list[BarRows]:
    """The bars to try in a face: those of the beam that needs most there."""
    return list(max(faces, key=lambda face: face.cheapest.area).near_the_cheapest())


def _with_links(basis: DesignBasis, beams: Sequence[LoadedBeam], bars: BeamBars) -> BeamBars | None:
    """The bars with the widest spacing of links in each zone that is enough for every beam, if one is."""
    zone_count = len(beams[0].forces.zones)

    def suffices(zone: int, spacing: float) -> bool:
        trial = replace(bars, link_spacings=(spacing,) * zone_count)
        return all(all_pass(link_checks(basis, beam.shape, beam.forces, trial, zone)) for beam in beams)

    spacings = []
    for zone in range(zone_count):
        widest = least(link_spacings(basis), partial(suffices, zone))
        if widest is None:
            return None
        spacings.append(widest)
    return replace(bars, link_spacings=tuple(spacings))
