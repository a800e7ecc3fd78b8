"""The foundation plan, in the model's own coordinates: whole, or as a key plan and its parts."""

import math
from collections.abc import Iterator, Sequence

import shapely
from shapely import LineString, Polygon

from bimfooting.model.geometry import Box, Frame, Point, Ring, on_axes
from bimfooting.model.result import DesignResult, Member, extent_of
from bimfooting.model.site import Site
from bimfooting.model.support import Support
from bimfooting.write.display import Display
from bimfooting.write.drawing.clouds import draw_clouds, tag_clouds
from bimfooting.write.drawing.figure import Figure, Path
from bimfooting.write.drawing.grid import Grid, grid_of
from bimfooting.write.drawing.locating import Chain, boundary_chains, draw_chain, footing_chains, support_chains
from bimfooting.write.drawing.plan_labels import PlanLabels
from bimfooting.write.drawing.plan_outlines import PlanOutlines
from bimfooting.write.drawing.plan_space import PlanSpace, Wording
from bimfooting.write.drawing.setting_out import GridOnPlan

_SCALES = 50, 75, 100, 125, 150, 200
_US_SCALES = 48, 64, 96, 128, 192
_KEY_SCALES = 250, 500, 1000, 2000, 5000, 10_000, 50_000, 200_000
_US_KEY_SCALES = 240, 480, 1200, 2400, 4800, 12_000, 48_000, 192_000
# On paper, for the grid's bubbles, the dimensions and the title.
_LEAST_SURROUND = 30.0, 45.0
_USUAL_SURROUND = 60.0, 75.0
_SURROUND_OF_A_PART = 80.0, 95.0
_NEAR = 6000.0  # mm: a boundary or a service that is further than this from every footing is left off
_NEAR_REMOVED = 15_000.0  # likewise, a footing that this revision removes
_OVERLAP = 3000.0  # that a part shows of the next


def site_plans(foundation: DesignResult, area: Point) -> list[tuple[str, Figure]]:
    """The foundation plan at the largest scale that fits, or else a key plan and its parts, each with its title.

    `area` is the room on paper, mm.
    """
    site = foundation.site
    display = Display.of(foundation)
    grid = grid_of(site)
    removed = [corner for change in foundation.revision.changes for corner in change.earlier_outline]
    built = extent_of(foundation.members, site.supports)
    built = Box.around([*built.corners, *(at for at in removed if built.margin_around([at]) > -_NEAR_REMOVED)])
    scales = _US_SCALES if display.is_us else _SCALES
    least = _with_services(built, site).grown(500.0)
    for scale in scales:
        if not _fits(least, area, scale, _LEAST_SURROUND):
            continue
        wider = _with_boundary(least, site, area, scale)
        for window in dict.fromkeys((wider, least)):
            plan = _plan(foundation, grid, Figure(scale, display), window, window, "FOUNDATION PLAN")
            if _fits(plan.box, area, scale, (0.0, 0.0)):
                return [("FOUNDATION PLAN", plan)]
    return _plan_in_parts(foundation, grid, least, area, scales)


def _fits(box: Box, area: Point, scale: float, surround: Point) -> bool:
    return all(box.size[axis] <= (area[axis] - surround[axis]) * scale for axis in (0, 1))


def _with_services(built: Box, site: Site) -> Box:
    """A box that also reaches the centre line of each service near it."""
    corners = list(built.corners)
    for service in site.services:
        way = shapely.shortest_line(LineString(service.line), Polygon(built.corners))
        if way.length <= _NEAR:
            x, y = way.coords[0]
            corners.append((x, y))
    return Box.around(corners)


def _with_boundary(window: Box, site: Site, area: Point, scale: float) -> Box:
    """A window that also shows the boundary on each side where it is near, as far as the paper has room."""
    if not site.boundary:
        return window
    plot = Box.around(site.boundary).grown(100.0)
    x, y = window.centre
    reaches = (plot.low[0], y), (plot.high[0], y), (x, plot.low[1]), (x, plot.high[1])
    for point in sorted(reaches, key=lambda point: -window.margin_around([point])):
        wider = Box.around([*window.corners, point])
        if -window.margin_around([point]) <= _NEAR and _fits(wider, area, scale, _USUAL_SURROUND):
            window = wider
    return window


def _plan_in_parts(
    foundation: DesignResult, grid: Grid, whole: Box, area: Point, scales: Sequence[float]
) -> list[tuple[str, Figure]]:
    """A key plan, and a plan of each part that has a column or a wall."""
    display = Display.of(foundation)
    # A grid that is turned needs more of the paper for its bubbles.
    spread = (abs(math.cos(grid.frame.angle)) + abs(math.sin(grid.frame.angle))) ** 2
    room = [(area[axis] - _SURROUND_OF_A_PART[axis]) / spread for axis in (0, 1)]
    width, height = (side * scales[-1] - 2 * _OVERLAP for side in room)
    supports = foundation.site.supports
    tiles = [tile for tile in _tiles(whole, (width, height)) if any(_stands_in(each, tile) for each in supports)]
    shown = tiles[0].grown(_OVERLAP)
    scale = next((each for each in scales if _fits(shown, (room[0], room[1]), each, (0.0, 0.0))), scales[-1])
    key_scales = _US_KEY_SCALES if display.is_us else _KEY_SCALES
    key_scale = next((each for each in key_scales if _fits(whole, area, each, _USUAL_SURROUND)), key_scales[-1])
    key = PlanSpace(Figure(key_scale, display))
    PlanOutlines(key, foundation.site, whole).draw(foundation.groups)
    parts = []
    for tile in tiles:
        key.draw("BEYOND", tile.corners, closed=True)
    for number, tile in enumerate(tiles, start=1):
        title = f"FOUNDATION PLAN, PART {number}"
        parts.append((title, _plan(foundation, grid, Figure(scale, display), tile, tile.grown(_OVERLAP), title)))
        label = [Wording("MEMBER_MARKS", f"PART {number}", 1.6)]
        if not key.write_at(label, Frame(*tile.centre), [(0.0, 0.0)]):
            key.write_with_leader(label, Frame(*tile.centre))
    _add_title(key.figure, "KEY PLAN")
    return [("KEY PLAN", key.figure), *parts]


def _tiles(whole: Box, most: Point) -> Iterator[Box]:
    """In reading order."""
    across, down = (math.ceil(whole.size[k] / most[k]) for k in (0, 1))
    left, top = whole.low[0], whole.high[1]
    width, height = whole.size[0] / across, whole.size[1] / down
    for row in range(down):
        for place in range(across):
            yield Box.of_size(width, height, (left + (place + 0.5) * width, top - (row + 0.5) * height))


def _plan(foundation: DesignResult, grid: Grid, figure: Figure, own: Box, window: Box, title: str) -> Figure:
    """A plan that draws what is in a window, and labels and locates what stands in its `own` part of that."""
    space = PlanSpace(figure)
    groups = [group for group in foundation.groups if extent_of(group.members, group.supports).meets(window)]
    outlines = PlanOutlines(space, foundation.site, window)
    outlines.draw(groups)
    clouds = draw_clouds(space, foundation, window)
    supports = [each for group in groups for each in group.supports if _stands_in(each, own)]
    shown = set(supports)
    members = [member for group in groups for member in group.members if shown.intersection(member.supports)]
    built = (shape.points for shape in figure.shapes if isinstance(shape, Path) and shape.layer == "CONCRETE")
    corners = [corner for ring in built for corner in ring]
    for support in supports:
        part = Polygon(support.outline).intersection(Polygon(window.corners))
        corners += [(x, y) for x, y in shapely.get_coordinates(part).tolist()]
    extent = Box.around(grid.frame.ring_to_local(corners))
    grid_lines = GridOnPlan(space, grid, extent)

    chains = [*_locating_chains(grid, members, supports)]
    chains += [chain for stretch in outlines.boundary_stretches() for chain in boundary_chains(grid, stretch)]
    for chain in chains if own == window else _shown_in(chains, window):
        draw_chain(space, chain)
    PlanLabels(space, foundation, grid, window).add(members, supports)
    outlines.name_surroundings()
    tag_clouds(space, foundation, clouds, own)
    grid_lines.draw(_drawn_extent(space, grid, extent))
    _add_title(figure, title)
    return figure


def _locating_chains(grid: Grid, members: Sequence[Member], supports: Sequence[Support]) -> Iterator[Chain]:
    pads: dict[Support, Ring] = {}
    for footing in (member for member in members if member.role == "base"):
        yield from footing_chains(grid, footing)
        if not footing.is_mat:
            pads |= dict.fromkeys(footing.supports, footing.outline)
    for support in supports:
        yield from support_chains(grid, support, pads.get(support, support.outline))


def _stands_in(support: Support, box: Box) -> bool:
    """Whether a column's centre, or any of a wall's centre line, is in a box."""
    if len(support.centre_line) == 1:
        return box.margin_around([support.point]) >= 0
    return bool(LineString(support.centre_line).intersects(Polygon(box.corners)))


def _shown_in(chains: Sequence[Chain], window: Box) -> Iterator[Chain]:
    """The chains that measure something which a part of the plan shows, each beside as much of that as is shown."""
    for chain in chains:
        view = Box.around(chain.frame.ring_to_local(window.corners))
        low = max(chain.between[0], view.low[1 - chain.axis])
        high = min(chain.between[1], view.high[1 - chain.axis])
        ends = [on_axes(chain.axis, stop, (low + high) / 2) for stop in (chain.stops[0], chain.stops[-1])]
        if low <= high and window.grown(_OVERLAP).margin_around(chain.frame.ring_to_world(ends)) >= 0:
            yield chain._replace(between=(low, high))


def _drawn_extent(space: PlanSpace, grid: Grid, built: Box) -> Box:
    """The box in the grid's axes that its own dimensions must stand outside."""
    lettering = [corner for patch in space.patches for corner in patch.corners]
    box = Box.around([*built.corners, *grid.frame.ring_to_local(lettering)])
    if grid.is_parallel(0.0):
        return Box.around([*box.corners, *grid.frame.ring_to_local(space.figure.box.corners)])
    return box


def _add_title(figure: Figure, title: str) -> None:
    """Writes a plan's title and scale under it, beside the model's axes."""
    em = figure.em
    left, bottom = figure.box.low
    x, y = left + em, bottom - 5.5 * em
    figure.path("TEXT", ((x, y + 3 * em), (x, y), (x + 3 * em, y)))
    figure.text("X", (x + 4 * em, y), "centre")
    figure.text("Y", (x, y + 4 * em), "centre")
    figure.text(f"{title}  {figure.display.scale(figure.scale)}", (x + 9 * em, y + em), size=1.8, layer="TITLE")
