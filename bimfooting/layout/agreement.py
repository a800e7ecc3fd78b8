"""Whether a design that was issued is still one that the project file allows."""

import math
from collections.abc import Callable, Iterator

from bimfooting.analysis.footing import Footing
from bimfooting.analysis.system import SystemDesign
from bimfooting.model.fixed import FixedBars, FixedBeam, FixedFooting, FixedSizes, FixedStrap
from bimfooting.model.site import Options, Site
from bimfooting.model.support import Support
from bimfooting.results.digests import changed_parts

_SAME = 0.5  # mm


def agrees_with_project(site: Site) -> Callable[[SystemDesign], bool]:
    """A test of whether an issued design has all that the project file gives of its footings, straps and pedestals."""
    changed = changed_parts(site, site.earlier.digests) if site.earlier else []
    has_new_entries = "the fixed footings" in changed or "the fixed straps" in changed
    entries = {column: footing for footing in site.fixed for column in footing.columns}
    office_types = {(each.mark, each.length, each.width, each.thickness) for each in site.office_types}

    def agrees(design: SystemDesign) -> bool:
        for index, footing in enumerate(design.footings):
            own_depth = site.own_soil.get(footing.columns[0].id)
            if own_depth and own_depth.depth is not None and design.bottom == design.highest_bottom:
                return False
            if footing.given_mark and (footing.given_mark, *footing.size, footing.thickness) not in office_types:
                return False
            given = {entries[column] for column in footing.columns if column in entries}
            if not given and not _keeps_to(site.options, footing):
                return False
            if has_new_entries and not all(_is_as_given(design, index, each, site.fixed_straps) for each in given):
                return False
        return not has_new_entries or all(_has_strap(design, strap) for strap in site.fixed_straps)

    return agrees


def columns_with_given_sizes(site: Site) -> set[Support]:
    """The columns and walls of whose footing or strap the project file gives any size or bars."""
    columns = {column for entry in site.fixed if entry.sizes != FixedSizes() for column in entry.columns}
    return columns | {
        end for strap in site.fixed_straps if strap.beam != FixedBeam() for end in (strap.start, strap.end)
    }


def _keeps_to(options: Options, footing: Footing) -> bool:
    """Whether a footing has the least thickness, and the pedestals, that are asked for."""
    for pedestal in footing.pedestals:
        size = options.pedestals.get(pedestal.columns[0].id)
        if size and len(pedestal.columns) == 1 and not _are_same(size, (pedestal.length, pedestal.width)):
            return False
    least = min(options.min_thickness, options.max_thickness or math.inf)
    return bool(footing.beam) or footing.height >= least - _SAME


def _are_same(given: tuple[float | None, ...], own: tuple[float, ...]) -> bool:
    return all(each is None or abs(each - value) <= _SAME for each, value in zip(given, own, strict=True))


def _is_as_given(design: SystemDesign, index: int, entry: FixedFooting, straps: tuple[FixedStrap, ...]) -> bool:
    footing = design.footings[index]
    if set(entry.columns) != set(footing.columns) or not all(_sizes_agree(entry.sizes, footing)):
        return False
    named = {column for strap in straps for column in (strap.start, strap.end)}
    has_straps = any(end.footing == index for strap in design.straps for end in strap.ends)
    return entry.may_be_strapped or not has_straps or not named.isdisjoint(footing.columns)


def _sizes_agree(given: FixedSizes, footing: Footing) -> Iterator[bool]:
    """What is hard to compare, such as an outline, counts as differing, and is then designed as it is given."""
    own = footing.length, footing.width, footing.end_width or footing.width, footing.thickness
    yield _are_same((given.length, given.width, given.end_width, given.thickness), own)
    yield given.shape in (None, footing.shape) and given.steps in ((), footing.steps)
    yield given.is_mat != footing.is_rigid or given == FixedSizes()
    yield not (given.outline or given.openings) and given.beam == FixedBeam()
    yield given.centre is None or _are_same(given.centre, footing.frame.origin)
    if given.angle is not None:
        yield abs(math.sin(given.angle - footing.frame.angle)) < 1e-6
    elif len(footing.columns) == 1 and given.length != given.width:  # its length lies along its column's b
        yield abs(math.sin(footing.columns[0].frame.angle - footing.frame.angle)) < 0.5
    yield not given.pedestal or all(_are_same(given.pedestal, each.plan.size) for each in footing.pedestals)
    yield all(_has_bars(footing, bars) for bars in given.bars)


def _has_bars(footing: Footing, bars: FixedBars) -> bool:
    layer = footing.mesh.layer(bars.layer)
    if layer is None:
        return False
    return _are_same((bars.diameter, bars.spacing, bars.count), (layer.diameter, layer.spacing, len(layer.positions)))


def _has_strap(design: SystemDesign, given: FixedStrap) -> bool:
    """Whether a design has a strap that is given, or else has neither of its columns."""
    columns: set[Support] = {column for footing in design.footings for column in footing.columns}
    if columns.isdisjoint((given.start, given.end)):
        return True
    for strap in design.straps:
        for near, far in (strap.ends, strap.ends[::-1]):
            joins_them = (
                given.start in design.pedestal_at(near).columns and given.end in design.pedestal_at(far).columns
            )
            if joins_them and near.restrained_axis is not None:
                return not given.beam.bars and _are_same(
                    (given.beam.width, given.beam.depth), (strap.width, strap.depth)
                )
    return False
