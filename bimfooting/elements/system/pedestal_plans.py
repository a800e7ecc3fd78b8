"""The plan of each pedestal: a stub of the column's own section where that will do, else the least that will."""

import math
from collections.abc import Iterator, Sequence
from enum import IntEnum, auto

from shapely import Polygon, STRtree

from bimfooting.analysis.design_basis import DesignBasis
from bimfooting.analysis.footing import Footing, Pedestal
from bimfooting.analysis.loading import Loading
from bimfooting.analysis.system import SystemDesign
from bimfooting.checks.fit import FLUSH
from bimfooting.checks.plate_joint import BOLT_INSIDE_COVER, BOLTED_PROJECTION, PlateJoint, plate_joints
from bimfooting.elements.pedestal.room import InsidePedestal
from bimfooting.elements.pedestal.size import EASY_RATIO, cheapest_pedestal
from bimfooting.model.geometry import Box, Frame, Point, Ring, angle_between, margin_inside, mean_point
from bimfooting.model.reinforcement import Layer, Mesh
from bimfooting.model.support import Support, Wall
from bimfooting.model.units import round_up
from bimfooting.run import run_cache
from bimfooting.sizing.search import size_range

# What is easy to build, and the footing that a pedestal is tried on: our own.
_LEAST_GAP = 100.0  # pedestals any closer are cast as one
_WIDEST_MARGIN = 500.0  # round the columns
_PLATE_MARGIN = 50.0  # round a base plate
_LEAST_CORE = 100.0  # inside the cover
_EASY_PEDESTAL_RATIO = 0.025  # of steel
_USUAL_THICKNESS = 450.0
_USUAL_SPREAD = 3  # times the pedestal's sides
_USUAL_DEPTH = 1000.0  # of a footing that straps or other columns take down


class _Congestion(IntEnum):
    """How hard a pedestal's bars are to place, from the easiest up."""

    EASY = auto()
    CROWDED = auto()
    NONE_PASS = auto()
    CRUSHED = auto()  # under a base plate, whatever its bars


def choose_pedestals(
    basis: DesignBasis,
    columns: Sequence[Support],
    strapped: bool,
    size: Point | None = None,
    highest_bottom: float = math.inf,
) -> tuple[Pedestal, ...]:
    """The pedestals of one footing's columns, in their order. `size` (mm) is the one that the project file gives."""
    if isinstance(wall := columns[0], Wall):  # it is built on down to its footing
        return (Pedestal((wall,), wall.frame, wall.b, wall.h, starters=(None,)),)
    levels = [column.z for column in columns]
    soil = basis.soils.at(tuple(columns))
    ground = math.inf if soil.ground_level is None else soil.ground_level
    # The level of the underside, as far as it is known; None if the columns will stand right on the footing.
    bottom: float | None = None
    if soil.depth is not None or math.isfinite(highest_bottom):
        bottom = highest_bottom
    elif strapped or max(levels) > min(*levels, ground):
        bottom = min(levels) - _USUAL_DEPTH
    pedestals = [_choose(basis, (column,), bottom, size) for column in columns]
    while close := _too_close(pedestals):
        first, second = close
        shared = _choose(basis, first.columns + second.columns, bottom, None)
        pedestals = [shared if pedestal is first else pedestal for pedestal in pedestals if pedestal is not second]
    return tuple(pedestals)


def _too_close(pedestals: list[Pedestal]) -> tuple[Pedestal, Pedestal] | None:
    """The first two pedestals that must be cast as one, if any must."""
    if len(pedestals) < 2:
        return None
    shapes = [Polygon(pedestal.outline) for pedestal in pedestals]
    pairs = STRtree(shapes).query(shapes, "dwithin", _LEAST_GAP - 5e-4).T.tolist()
    return next(((pedestals[a], pedestals[b]) for a, b in sorted(pairs) if a < b), None)


@run_cache(1024)
def _choose(basis: DesignBasis, columns: tuple[Support, ...], bottom: float | None, given: Point | None) -> Pedestal:
    """The smallest pedestal for some columns, of those whose bars are least congested."""
    if given:
        return Pedestal(columns, columns[0].frame, *given)
    if bottom is None and all(column.is_concrete for column in columns):
        return next(_options(basis, columns))
    congestion: dict[Pedestal, _Congestion] = {}
    for pedestal in _options(basis, columns):
        congestion[pedestal] = _congestion(basis, pedestal, math.inf if bottom is None else bottom)
        if congestion[pedestal] is _Congestion.EASY:
            break
    return min(congestion, key=congestion.__getitem__)


def _options(basis: DesignBasis, columns: tuple[Support, ...]) -> Iterator[Pedestal]:
    """The pedestals that have room, from the smallest up; if none has, the box round the columns."""
    first, module = columns[0], basis.options.module
    stub = Pedestal(columns, first.frame, first.b, first.h) if len(columns) == 1 else None
    has_any = False
    if stub and stub.matches_column and min(first.b, first.h) >= 2 * basis.materials.pedestal_cover + _LEAST_CORE:
        has_any = True
        yield stub
    # Round columns have no sides to follow, so their pedestal lies along the line between them.
    follows_line = len(columns) > 1 and all(column.shape == "round" for column in columns)
    angle = angle_between(first.point, columns[-1].point) if follows_line else first.frame.angle
    frame = Frame(*mean_point(column.point for column in columns), angle)
    extent = Box.around(corner for column in columns for corner in _foot_of(column, frame))
    boundary = basis.land.room(frame, extent)
    for margin in size_range(module, _WIDEST_MARGIN + module, module):
        size = round_up(extent.size[0] + 2 * margin, module), round_up(extent.size[1] + 2 * margin, module)
        if centre := boundary.place(size, extent.grown(-FLUSH / 2), extent.centre, (True, True), 5.0):
            has_any = True
            yield Pedestal(columns, frame.moved_to(centre), *size)
    if not has_any:
        yield stub or Pedestal(columns, frame.moved_to(extent.centre), *extent.size)


def _foot_of(column: Support, frame: Frame) -> Ring:
    """The corners, in a frame, of what a pedestal must hold: a column's plate if it has one, or else its section."""
    return frame.ring_to_local(column.plate_outline) or column.box_in(frame).corners


def _has_room_to_spare(basis: DesignBasis, plate: PlateJoint) -> bool:
    """Whether a plate has a margin for its grout, and its bolts are easy to set."""
    if plate.margin < min(_PLATE_MARGIN, basis.options.module):
        return False
    if plate.column.plate is None:
        return not plate.is_pulled or plate.projection >= BOLTED_PROJECTION - 1e-6
    inside_cover = margin_inside(plate.concrete, plate.bolts.points) - basis.materials.pedestal_cover
    return plate.bolts.diameter is None or inside_cover >= BOLT_INSIDE_COVER - 1e-6


def _congestion(basis: DesignBasis, pedestal: Pedestal, highest_bottom: float) -> _Congestion:
    """How hard a pedestal's bars and starters are to place, on a usual footing."""
    mesh = Mesh(tuple(Layer(name, basis.code.catalogue.slab[2]) for name in ("B1", "B2")))
    length, width = _USUAL_SPREAD * pedestal.length, _USUAL_SPREAD * pedestal.width
    thickness = min(_USUAL_THICKNESS, basis.options.max_thickness or _USUAL_THICKNESS)
    for column in pedestal.columns:
        bolts = column.plate.bolts if column.plate else None
        if bolts and bolts.embedment:
            below_bolts = basis.materials.bottom_cover + mesh.bottom_thickness
            highest_bottom = min(highest_bottom, column.z - bolts.embedment - below_bolts)
    footing = Footing((pedestal,), pedestal.frame, length, width, thickness, mesh)
    design = SystemDesign(Loading(pedestal.columns, basis), (footing,), highest_bottom=highest_bottom)
    pedestal, passes = cheapest_pedestal(design, footing, pedestal)
    plates = plate_joints(design, footing, pedestal)
    if not all(plate.bears for plate in plates):
        return _Congestion.CRUSHED
    if not passes:
        return _Congestion.NONE_PASS
    if not all(_has_room_to_spare(basis, plate) for plate in plates):
        return _Congestion.CROWDED
    for column, starters in zip(pedestal.columns, pedestal.starters, strict=True):
        if starters and starters.area > EASY_RATIO * column.area:
            return _Congestion.CROWDED
    if pedestal.cage and pedestal.cage.area > _EASY_PEDESTAL_RATIO * pedestal.plan.area:
        return _Congestion.CROWDED
    if pedestal.cage and not InsidePedestal(design, pedestal).is_cleared_by(pedestal.cage):
        return _Congestion.CROWDED
    return _Congestion.EASY
