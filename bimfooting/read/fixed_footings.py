"""The engineer's own footings and straps, from the project file."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from shapely import Polygon

from bimfooting.model.bars import INCH_BARS
from bimfooting.model.fixed import FixedBars, FixedBeam, FixedFooting, FixedSizes, FixedStrap, Shape, Step, bars_named
from bimfooting.model.geometry import Box, angle_between
from bimfooting.model.support import Column, Support, Wall
from bimfooting.model.units import M
from bimfooting.read.column_lookup import ColumnIndex
from bimfooting.read.project_keys import BeamTable, FootingTable, PadTable, ProjectFile, StrapTable
from bimfooting.read.quantities import SIZE
from bimfooting.read.rings import checked_ring

_LARGEST_MAT = 300 * M
_BARS = re.compile(
    r"(?:(?P<count>\d+)\s*(?:[x×]|-?\s*(?=[#Øøthy]))\s*)?(?P<kind>[#Øøthy]?)(?P<size>\d+)\s*(?:[@-]\s*(?P<spacing>.+))?",
    re.IGNORECASE,
)
# For each layer, whether it may be given with a count, with a spacing, or with both.
_EITHER = {(True, False), (False, True)}
MESH_LAYERS = dict.fromkeys(("B1", "B2", "T1", "T2"), _EITHER)
_FOOTING_LAYERS = MESH_LAYERS | {
    "links": {(False, True)},
    "starters": {(True, False)},
}
_STRIP_LAYERS = {"B1": {(False, True)}, "B2": _EITHER}
_STRIP_KEYS = {"walls", "columns", "each", "kind", "plain", "width", "thickness", "bars", "depth", "allowable_bearing"}
_BEAM_LAYERS = {"B": {(True, False)}, "T": {(True, False)}, "links": {(False, True), (True, True)}}


@dataclass
class Decisions:
    """The footings and the straps that the engineer has decided on, and what is wrong with them."""

    footings: list[FixedFooting] = field(default_factory=list)
    straps: list[FixedStrap] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)


def read_decisions(project: ProjectFile, columns: Sequence[Column], walls: Sequence[Wall], file: str) -> Decisions:
    """The footings and the straps that the project file gives, and what is wrong with them."""
    index, decisions = ColumnIndex(columns), Decisions()
    for number, table in enumerate(project.footings, start=1):
        if table.locked:  # it comes from the previous revision
            continue
        place = f"{file}: footings[{number}]"
        try:
            if table.walls or table.kind == "strip":
                _add_strips(decisions, table, walls)
            elif table.each:
                _add_under_each(decisions, table, tuple(map(index.named, table.columns)), place)
            else:
                _add_under_columns(decisions, table, tuple(map(index.named, table.columns)), place)
        except (LookupError, ValueError) as error:
            decisions.problems.append(f"{place}: {error}.")
    for number, strap in enumerate(project.straps, start=1):
        try:
            _add_strap(decisions, strap, *map(index.named, strap.columns))
        except (LookupError, ValueError) as error:
            decisions.problems.append(f"{file}: straps[{number}]: {error}.")
    decisions.problems += [f"{file}: footings: {fault}." for fault in _starter_faults(decisions.footings)]
    decisions.problems += [f"{file}: straps: {fault}." for fault in _strap_faults(decisions)]
    placed = {support for footing in decisions.footings for support in footing.columns}
    ends = dict.fromkeys(column for strap in decisions.straps for column in (strap.start, strap.end))
    held = {strap.start for strap in decisions.straps}
    for column in ends:
        if column in held and column not in placed:
            decisions.footings.append(FixedFooting((column,), FixedSizes(), may_be_strapped=True))
    return decisions


def _refuse_repeats(decisions: Decisions, supports: Sequence[Support]) -> None:
    taken = {support for footing in decisions.footings for support in footing.columns}
    for support in supports:
        if support in taken:
            raise ValueError(f"{support.name} is listed twice. Put it on one footing")
        taken.add(support)


def _add_under_columns(decisions: Decisions, table: FootingTable, columns: tuple[Column, ...], place: str) -> None:
    _refuse_repeats(decisions, columns)
    if table.plain:
        raise ValueError("a footing under a column is always reinforced. Remove `plain`")
    if table.kind == "mat":
        decisions.footings.append(_mat(table, columns, place))
    elif table.outline or table.openings or table.extra_bars:
        raise ValueError('`outline`, `openings` and `extra_bars` belong to kind = "mat". Give that, or remove them')
    elif table.kind == "strap" or table.pads:
        _add_strap_footing(decisions, table, columns)
    else:
        _add_footing(decisions, table, columns)


def _add_under_each(decisions: Decisions, table: FootingTable, columns: tuple[Column, ...], place: str) -> None:
    """Each column that is listed has a pad of its own, with what the entry gives."""
    if table.centre:
        raise ValueError("`each` gives every column its own pad, so they cannot have one `centre`. Remove either")
    if table.kind not in (None, "isolated"):
        raise ValueError(f"`each` gives every column its own pad, so its kind cannot be {table.kind}. Remove either")
    if table.pads or _shape(table) in ("trapezoidal", "beam"):
        raise ValueError(
            "`each` gives every column its own pad, but `pads`, a trapezoid or a beam is for several. Remove either"
        )
    for column in columns:
        _add_under_columns(decisions, table, (column,), place)


def _add_strips(decisions: Decisions, table: FootingTable, walls: Sequence[Wall]) -> None:
    """Each wall that is listed has a strip of its own, of the sizes given."""
    if table.columns or table.kind not in (None, "strip"):
        raise ValueError(
            'this version puts a wall only on a strip, and a strip only under a wall. Give `walls` and kind = "strip", '
            "with no `columns`"
        )
    if table.plain:
        raise ValueError("this version designs no plain strips. Remove `plain`")
    others = sorted(table.model_fields_set - _STRIP_KEYS)
    if others:
        raise ValueError(
            f"a strip is centred under its wall and as long as it, so it takes no `{others[0]}`. Give only `width`, "
            "`thickness` and `bars`"
        )
    by_id = {wall.id.casefold(): wall for wall in walls}
    for name in table.walls:
        if name.casefold() not in by_id:
            raise ValueError(f"no wall is called {name!r}. Type it under [[walls]], or correct its id")
    own = [by_id[name.casefold()] for name in table.walls]
    _refuse_repeats(decisions, own)
    bars = tuple(read_bars(layer, text, _STRIP_LAYERS) for layer, text in table.bars.items())
    sizes = FixedSizes(width=table.width, thickness=table.thickness, bars=bars)
    decisions.footings += [FixedFooting((wall,), sizes, may_be_strapped=False) for wall in own]


def _add_strap(decisions: Decisions, table: StrapTable, start: Column, end: Column) -> None:
    if start is end or any({start, end} == {other.start, other.end} for other in decisions.straps):
        raise ValueError("a strap joins two different columns, and no two straps join the same ones")
    decisions.straps.append(FixedStrap(start, end, _beam(table)))
    if table.holds_both:
        decisions.straps.append(FixedStrap(end, start, _beam(table)))


def _starter_faults(footings: Sequence[FixedFooting]) -> Iterator[str]:
    for footing in footings:
        starters = bars_named("starters", footing.sizes.bars)
        if starters and starters.count and starters.count % 2:
            rectangular = (column for column in footing.columns if column.shape != "round")
            yield from (f"{column.name} is not round. Give an even count of starters" for column in rectangular)


def _strap_faults(decisions: Decisions) -> Iterator[str]:
    sizes_under = {column: footing.sizes for footing in decisions.footings for column in footing.columns}
    held = {strap.start for strap in decisions.straps}
    for column in dict.fromkeys(column for strap in decisions.straps for column in (strap.start, strap.end)):
        sizes = sizes_under.get(column, FixedSizes())
        shapes = (None, "flat", "trimmed") if column in held else (None, "flat", "trimmed", "trapezoidal")
        if column in held and sizes.is_mat:
            yield f"{column.name} is on a mat, which needs no strap. List it second"
        elif sizes.shape not in shapes:
            yield f"the footing under {column.name} must be flat to take a strap"


def _add_footing(decisions: Decisions, table: FootingTable, columns: tuple[Column, ...]) -> None:
    if table.kind == "isolated" and len(columns) > 1:
        raise ValueError("an isolated footing has one column. Correct the kind, or give each = true for a pad each")
    if table.kind == "combined" and len(columns) == 1:
        raise ValueError("an isolated footing has one column, and a combined one has two or more. Correct the kind")
    shape = _shape(table)
    if shape not in (None, "flat") and (shape in ("stepped", "sloped", "trimmed")) != (len(columns) == 1):
        raise ValueError(
            "steps and slopes are for one column; a trapezoid or a beam is for two or more. Correct the shape"
            if shape != "trimmed"
            else "only a pad under one column may be trimmed. Correct the shape"
        )
    if shape == "sloped" and len(table.steps) > 1:
        raise ValueError("a sloped pad has one entry in `steps`: its flat top, and the rise to it")
    if table.end_width and not table.width:
        raise ValueError("`end_width` needs `width`, at the first column's end. Give both")
    steps = tuple(Step(step.length, step.width, step.thickness) for step in table.steps)
    sizes = replace(_sizes(table), shape=shape, end_width=table.end_width, steps=steps, beam=_beam(table.beam))
    if shape not in (None, "flat") and any(bars.layer == "links" for bars in sizes.bars):
        raise ValueError("bars: only a flat footing takes links. Remove them")
    decisions.footings.append(
        FixedFooting(columns, sizes, may_be_strapped=not table.kind and shape in (None, "flat", "trimmed"))
    )


def _mat(table: FootingTable, columns: tuple[Column, ...], place: str) -> FixedFooting:
    if len(columns) < 2:
        raise ValueError('a mat has two or more columns. List them all, or give kind = "isolated"')
    if _shape(table) not in (None, "flat") or table.pads:
        raise ValueError("a mat is flat. Remove its shape, steps, end_width, pads or beam")
    if table.outline and (table.length or table.width or table.centre):
        raise ValueError("`outline` takes the place of `length`, `width` and `centre`. Give one or the others")
    if table.openings and not table.outline:
        raise ValueError("`openings` needs `outline`. Give it, or list the openings under `keep_out`")
    outline = checked_ring(table.outline, f"{place}.outline") if table.outline else ()
    openings = tuple(checked_ring(ring, f"{place}.openings") for ring in table.openings)
    if openings and not Polygon(outline, openings).is_valid:
        raise ValueError("the openings must lie inside the outline, and apart. Correct their corners")
    if outline and max(Box.around(outline).size) > _LARGEST_MAT:
        raise ValueError(f"the outline is over {_LARGEST_MAT / M:g} m across. Give its corners in metres")
    sizes = replace(_sizes(table), is_mat=True, outline=outline, openings=openings, takes_extra_bars=table.extra_bars)
    if sizes.angle is None and (sizes.length or sizes.width):
        sizes = replace(sizes, angle=0.0)
    return FixedFooting(columns, sizes, may_be_strapped=True)


def _shape(table: FootingTable) -> Shape | None:
    """The keys that are given say the shape, if `shape` does not."""
    keys: tuple[tuple[str, object, tuple[Shape, ...]], ...] = (
        ("steps", table.steps, ("stepped", "sloped")),
        ("end_width", table.end_width, ("trapezoidal",)),
        ("beam", table.beam, ("beam",)),
    )
    shape = table.shape
    for key, value, shapes in keys:
        shape = shape or (shapes[0] if value else None)
        if value and shape not in shapes:
            raise ValueError(
                f"`{key}` does not belong to a footing whose shape is {shape}. Remove it, or correct the shape"
            )
    return shape


def _add_strap_footing(decisions: Decisions, table: FootingTable, columns: tuple[Column, ...]) -> None:
    if table.kind not in (None, "strap") or table.shape not in (None, "flat") or table.steps or table.end_width:
        raise ValueError('`pads` belongs to kind = "strap", whose pads are flat. Correct the kind or the shape')
    if len(columns) not in (2, 3):
        raise ValueError(
            "a strap footing lists the edge column and then its one or two partners; for more, use [[straps]]"
        )
    if table.length or table.width or table.centre or table.bars or table.pedestal or table.angle is not None:
        raise ValueError("a strap footing has a pad for each column. Give their sizes and bars under `pads`")
    if table.pads and len(table.pads) != len(columns):
        raise ValueError("`pads` needs one entry for each column. Use {} for one that is left free")
    beam = _beam(table.beam)
    for column, pad in zip(columns, table.pads or [PadTable()] * len(columns), strict=True):
        sizes = replace(_sizes(pad), thickness=pad.thickness or table.thickness)
        if column is not columns[0]:
            decisions.straps.append(FixedStrap(columns[0], column, beam))
            sizes = replace(
                sizes, angle=angle_between(columns[0].point, column.point) if pad.angle is None else pad.angle
            )
        decisions.footings.append(FixedFooting((column,), sizes, may_be_strapped=column is not columns[0]))


def _sizes(table: PadTable) -> FixedSizes:
    return FixedSizes(
        length=table.length,
        width=table.width,
        thickness=table.thickness,
        centre=table.centre,
        angle=table.angle,
        pedestal=(table.pedestal.length, table.pedestal.width) if table.pedestal else None,
        bars=tuple(read_bars(layer, text, _FOOTING_LAYERS) for layer, text in table.bars.items()),
    )


def _beam(table: BeamTable | None) -> FixedBeam:
    if table is None:
        return FixedBeam()
    return FixedBeam(
        table.width, table.depth, tuple(read_bars(layer, text, _BEAM_LAYERS) for layer, text in table.bars.items())
    )


def read_bars(key: str, text: str, layers: Mapping[str, set[tuple[bool, bool]]]) -> FixedBars:
    """The bars that a text such as "12@150" gives for one of some layers. Raises ValueError if it gives none."""
    layer = next((layer for layer in layers if layer.lower() == key.lower()), None)
    if layer is None:
        raise ValueError(f"bars: `{key}` is not known here. Give {', '.join(layers)}")
    forms = {(False, True): '"12@150" or "#5@12 in"', (True, False): '"6x20" or "11x#8"', (True, True): '"4x10@150"'}
    advice = " or ".join(form for given, form in forms.items() if given in layers[layer])
    refusal = ValueError(f'bars: {key} = "{text}" is not understood. Write {advice}')
    found = _BARS.fullmatch(text.strip())
    if not found or (bool(found["count"]), bool(found["spacing"])) not in layers[layer]:
        raise refusal
    count = int(found["count"]) if found["count"] else None
    diameter = INCH_BARS.get(int(found["size"]), 0.0) if found["kind"] == "#" else float(found["size"])
    counts = {"links": range(2, 5, 2), "starters": range(4, 200)}.get(layer, range(2, 2000))
    if not 6 <= diameter <= 50 or (count is not None and count not in counts):
        raise ValueError(f"{refusal}, with bars of 6 to 50 mm or #3 to #11, 2 or 4 legs, and 4 or more starters")
    spacing = (
        replace(SIZE, low=25, high=2000, mistaken_for=("in",)).read(found["spacing"]) if found["spacing"] else None
    )
    return FixedBars(layer, diameter, spacing, count)
