"""Fits blocks of drawing onto sheets, in reading order."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from itertools import pairwise, product
from typing import NamedTuple

from bimfooting.model.geometry import Box, Point, on_axes
from bimfooting.write.drawing.figure import Figure
from bimfooting.write.drawing.rescaling import rescaled

MARGIN = 4.0  # mm on paper, between a block and its frame
_GAP = 3.0  # between frames
_WIDTHS = 1.0, 0.75, 0.62, 0.49, 0.32, 0.2  # shares of a sheet's width, in which a block's views are tried
_MOST_WASTE = 1.35  # the area of a block's layout, over that of its most compact
_MOST_STRETCH = 130.0  # mm on paper, that a frame may grow to line up with others
_LOOK_BACKS = 1, 2, 3  # sheets on which a block may fill a gap


class Packer:
    """Finds places for rectangles in a space, working down and to the right from its top left corner."""

    def __init__(self, size: Point, gap: float) -> None:
        self.size = size
        self.gap = gap
        self.taken: list[Box] = []  # with y downwards

    def place_for(self, size: Point) -> Box | None:
        """The highest free place of a size, with y downwards; None if there is no room."""
        xs = sorted({0.0, *(box.high[0] + self.gap for box in self.taken)})
        ys = sorted({0.0, *(box.high[1] + self.gap for box in self.taken)})
        xs = [x for x in xs if x + size[0] <= self.size[0] + 1e-6]
        ys = [y for y in ys if y + size[1] <= self.size[1] + 1e-6]
        for y, x in product(ys, xs):
            box = Box((x, y), (x + size[0], y + size[1]))
            if not any(map(box.grown(self.gap - 1e-3).meets, self.taken)):
                return box
        return None

    def fit(self, size: Point) -> Point | None:
        """Takes the highest free place of a size, and returns its top left corner; None if there is no room."""
        box = self.place_for(size)
        if box is None:
            return None
        self.taken.append(box)
        return box.low[0], -box.low[1]


class Layout(NamedTuple):
    """One way to lay out a block, with the box round it."""

    figure: Figure
    box: Box


class Block(NamedTuple):
    """What stays together on a sheet, in one or more layouts of one scale, with its subject for the sheet's title."""

    subject: str
    layouts: Sequence[Layout]
    is_full_size: bool  # its dimensions are real, so it needs a sheet of its own scale
    is_framed: bool = True
    is_enlarged: bool = False  # to a scale, which is not its sheet's
    family: str = ""  # shared by a schedule and the details that it goes beside
    schedule_part: tuple[str, int] | None = None  # for a schedule of members: its family, and which part of it this is

    @staticmethod
    def at_full_size(subject: str, *layouts: Figure) -> "Block":
        """A block that is to scale, with real dimensions."""
        return Block(subject, [Layout(figure, figure.box) for figure in layouts], is_full_size=True)

    @staticmethod
    def for_any_sheet(subject: str, *layouts: Figure) -> "Block":
        """A block with no real dimension, such as a table or a typical detail."""
        return Block(subject, [Layout(figure, figure.box) for figure in layouts], is_full_size=False)

    @property
    def scale(self) -> float:
        """The n of the scale of 1:n that it is drawn at."""
        return self.layouts[0].figure.scale

    @property
    def is_schedule(self) -> bool:
        """Whether it is the schedule of a family of members, or a part of that."""
        return self.schedule_part is not None

    @property
    def margin(self) -> float:
        """The room round it, mm on paper."""
        return MARGIN if self.is_framed else 0.0

    def size_of(self, layout: Layout) -> Point:
        """The size of one of its layouts with its frame, mm on paper."""
        width, height = (side / self.scale + 2 * self.margin for side in layout.box.size)
        return width, height


Preference = Callable[[Box], float]  # least for the best of the places that a block's layouts could take


def _smallest(place: Box) -> float:
    return place.area


def _highest(place: Box) -> float:
    return place.high[1]


def _narrowest(place: Box) -> float:
    return place.size[0]


def _highest_start(place: Box) -> float:
    return place.low[1] - 1e-3 * place.size[0]


def room_in_a_frame(area: Point) -> Point:
    """The size of the largest block that fits a sheet's `area`, mm on paper."""
    return area[0] - 2 * MARGIN, area[1] - 2 * MARGIN


@dataclass
class Page:
    """The blocks of one sheet, and their places on its paper."""

    packer: Packer
    blocks: list[Block] = field(default_factory=list)
    layouts: list[Layout] = field(default_factory=list)  # the one chosen for each block

    @staticmethod
    def starting_with(block: Block, area: Point, preference: Preference = _smallest) -> "Page":
        """A page with one block. Its room is `area`, mm, or more if the block needs it."""
        width, height = block.size_of(block.layouts[0])
        page = Page(Packer((max(area[0], width), max(area[1], height)), _GAP))
        page.take(block, preference)
        return page

    @property
    def scale(self) -> float | None:
        """The scale of the blocks that are at full size, if there are any."""
        return next((block.scale for block in self.blocks if block.is_full_size), None)

    def take(self, block: Block, preference: Preference = _highest) -> bool:
        """Adds a block if it suits the scale and there is room, and says whether it did."""
        if block.is_full_size and self.scale not in (None, block.scale):
            return False
        options = []
        for layout in block.layouts:
            place = self.packer.place_for(block.size_of(layout))
            if place:
                options.append((place, layout))
        if not options:
            return False
        place, layout = min(options, key=lambda option: preference(option[0]))
        self.packer.taken.append(place)
        self.blocks.append(block)
        self.layouts.append(layout)
        return True

    def take_all(self, blocks: Iterable[Block], smallest_scale: float) -> bool:
        """Adds all of some blocks, or else none. Any at full size need a page at 1 to `smallest_scale` or larger."""
        count = len(self.blocks)
        for block in blocks:
            is_too_small = block.is_full_size and (self.scale or 0.0) > smallest_scale
            if is_too_small or not self.take(block):
                del self.blocks[count:], self.layouts[count:], self.packer.taken[count:]
                return False
        return True

    def drawn(self) -> Figure:
        """The blocks in their frames, below and to the right of the origin."""
        first = self.layouts[0].figure
        scale = self.scale or first.scale
        figure = Figure(scale, first.display)
        is_framed = [block.is_framed for block in self.blocks]
        cells = _stretched(self.packer.taken, is_framed)
        for block, layout, cell in zip(self.blocks, self.layouts, cells, strict=True):
            factor = scale / block.scale
            box = Box.around((x * factor, y * factor) for x, y in layout.box)
            corner = (cell.low[0] + block.margin) * scale, -(cell.low[1] + block.margin) * scale
            figure.place(rescaled(layout.figure, scale), corner, box)
            if block.is_framed:
                figure.path("FRAME", ((x * scale, -y * scale) for x, y in cell.corners), closed=True)
        return figure


def pages_of(blocks: Sequence[Block], area: Point) -> list[Page]:
    """The fewest new pages that are found for some blocks; and of those, with most details beside their schedules."""
    orders = blocks, _with_schedules_second(blocks)
    preferences = _highest, _smallest, _highest_start, _narrowest
    ways = product(_LOOK_BACKS, orders, preferences)
    trials = (_filled(order, area, look_back, preference) for look_back, order, preference in ways)
    return min(trials, key=lambda pages: (len(pages), *_apart_from_schedules(pages)))


def _with_schedules_second(blocks: Sequence[Block]) -> list[Block]:
    """The blocks with each schedule after its first detail, so that it follows that onto a new page."""
    order = list(blocks)
    for index, (block, following) in enumerate(pairwise(blocks)):
        if block.is_schedule and not following.is_schedule and block.family == following.family:
            order[index], order[index + 1] = following, block
    return order


def _apart_from_schedules(pages: Sequence[Page]) -> tuple[int, int]:
    """How many schedules have none of their details on their page, and how many details are without their schedule."""
    schedules = details = 0
    for page in pages:
        scheduled = {block.family for block in page.blocks if block.is_schedule}
        detailed = [block.family for block in page.blocks if block.family and not block.is_schedule]
        schedules += len(scheduled.difference(detailed))
        details += sum(family not in scheduled for family in detailed)
    return schedules, details


def _filled(blocks: Sequence[Block], area: Point, look_back: int, preference: Preference) -> list[Page]:
    """Each block goes on the first that has room for it, of the last `look_back` pages that suit its scale.

    A schedule tries only the pages of its details, once there are any. A block of no family may fill any gap.
    """
    pages: list[Page] = []
    for block in blocks:
        suitable = [page for page in pages if not block.is_full_size or page.scale in (None, block.scale)]
        with_family = [page for page in suitable if any(each.family == block.family for each in page.blocks)]
        if block.is_schedule and with_family:
            suitable = with_family
        elif block.family:
            suitable = suitable[-look_back:]
        if not any(page.take(block, preference) for page in suitable):
            pages.append(Page.starting_with(block, area, preference))
    return pages


def _stretched(cells: Sequence[Box], may_grow: Sequence[bool]) -> list[Box]:
    """The cells, each widened and then deepened up to its neighbours, so that the frames line up."""
    whole = Box.around(corner for cell in cells for corner in cell)
    grown = list(cells)
    for axis in (0, 1):
        for index, cell in enumerate(grown):
            if not may_grow[index]:
                continue
            longest = Box(cell.low, on_axes(axis, whole.high[axis], cell.high[1 - axis]))
            others = grown[:index] + grown[index + 1 :]
            stops = [other.low[axis] - _GAP for other in others if other.meets(longest.grown(_GAP - 0.01))]
            end = max(cell.high[axis], min([whole.high[axis], *stops]))
            if end - cell.high[axis] <= _MOST_STRETCH:
                grown[index] = Box(cell.low, on_axes(axis, end, cell.high[1 - axis]))
    return grown


def arranged(views: Sequence[Figure], heading: Figure, room: Point) -> list[list[Figure]]:
    """Views under a heading, in as many parts of at most `room` (mm on paper) as it takes.

    Each part is given in its compact layouts, the most compact first.
    """
    scale = heading.scale
    heading_box = heading.box
    gap = 2.0 * heading.em
    depth = room[1] * scale - heading_box.size[1] - gap
    waiting = [(view, view.box) for view in views]
    parts = []
    while waiting:
        sizes = [box.size for _, box in waiting]
        rooms = [(share * room[0] * scale, depth) for share in _WIDTHS]
        trials = dict.fromkeys(way(sizes, each, gap) for way in (_in_rows, _places) for each in rooms)
        most = max(map(len, trials))
        areas = {each: _area_taken(each, sizes, heading_box.size[0], 2 * gap) for each in trials if len(each) == most}
        layouts = []
        for places in sorted(areas, key=areas.__getitem__):
            if areas[places] <= _MOST_WASTE * min(areas.values()):
                figure = heading.blank()
                figure.place(heading, (0.0, heading_box.size[1] + gap / 2), heading_box)
                for place, (view, box) in zip(places, waiting, strict=False):
                    figure.place(view, place, box)
                layouts.append(figure)
        del waiting[:most]
        parts.append(layouts)
    return parts


def _places(sizes: Sequence[Point], room: Point, gap: float) -> tuple[Point, ...]:
    """The top left corners of as many rectangles as fit, in order. The first always does."""
    packer = Packer((max(room[0], sizes[0][0]), max(room[1], sizes[0][1])), gap)
    places = []
    for size in sizes:
        place = packer.fit(size)
        if place is None:
            break
        places.append(place)
    return tuple(places)


def _in_rows(sizes: Sequence[Point], room: Point, gap: float) -> tuple[Point, ...]:
    """As `_places`, but in level rows."""
    places: list[Point] = []
    x = top = bottom = 0.0
    for width, height in sizes:
        if places and x + width > room[0]:
            x, top = 0.0, bottom + gap
        if places and (top + height > room[1] or width > room[0]):
            break
        places.append((x, -top))
        x += width + gap
        bottom = max(bottom, top + height)
    return tuple(places)


def _area_taken(places: Sequence[Point], sizes: Sequence[Point], least_width: float, surround: float) -> float:
    width = max(x + size[0] for (x, _), size in zip(places, sizes, strict=False))
    depth = max(size[1] - y for (_, y), size in zip(places, sizes, strict=False))
    return (max(width, least_width) + surround) * (depth + 2 * surround)
