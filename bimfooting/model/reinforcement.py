"""The bars of each kind of member, as the checks read them and the detailing bends them. Lengths are in mm."""

import math
from bisect import bisect_left, bisect_right
from dataclasses import dataclass
from functools import lru_cache
from itertools import chain, pairwise, product
from typing import NamedTuple

from bimfooting.model.bars import bar_area, bend_step, cut_step
from bimfooting.model.frozen import cached_property
from bimfooting.model.geometry import Box, Point, Ring, circle
from bimfooting.model.sections import Links
from bimfooting.model.site import Materials
from bimfooting.model.units import round_down

LAYERS = ("B1", "B2", "T1", "T2")  # outermost first on each face; the 1s run along the length
OWN_LAYERS = (*LAYERS, "U1", "U2", "side", "link")  # that a footing's mark means: not its starters, nor its chairs
AXES = dict(zip(LAYERS, (0, 1, 0, 1), strict=True))  # that each runs along
HOOK_SETBACK = math.tan(math.radians(135 / 2))  # from a 135-degree bend's start to its corner, in radii

# Our own detailing practice, in mm.
BAR_TIER = 32.0  # straps that meet keep their bars this far apart in level
ROW_PITCH = 2 * BAR_TIER + 2  # between a beam's rows of bars, so that another strap's row can pass between them
TAPER_STEP = 100.0  # the bars of a tapered footing are cut in such steps, so that they have few marks
LINK_STEP = 5.0  # a link's size is rounded down to this
COLUMN_COVER = 40.0  # to the links of a column above ground
PAIRED_LINK = 0.7  # of a cage's width: four legs are two such links

_LINK_BEND = 2  # diameters: the inner radius of a link of up to 16 mm, under every code
_NOISE = 0.01  # mm, added to a dimension before it is rounded down


def layer_name(axis: int, on_top: bool) -> str:
    """The layer that runs along an axis, at the top or at the bottom."""
    return LAYERS[2 + axis if on_top else axis]


@lru_cache(maxsize=4096)
def spread(count: int, spacing: float, centre: float = 0.0) -> tuple[float, ...]:
    """The positions of evenly spaced bars about a centre, mm."""
    return tuple(centre + (index - (count - 1) / 2) * spacing for index in range(count))


def hook_reach(diameter: float, inner_radius: float, tail: float) -> float:
    """How far a 135-degree hook reaches across its link, from the centreline of the leg that it leaves, mm."""
    return ((inner_radius + diameter / 2) * HOOK_SETBACK + tail) / math.sqrt(2)


def link_size(room: float, diameter: float) -> float:
    """The outside size of a link of this diameter that is bent to fit some room, mm."""
    return round_down(room + _NOISE, bend_step(diameter))


def corner_setback(diameter: float, link: float) -> float:
    """How far a bar that sits in the bend of a link is from each of the two legs, mm."""
    return max(0.0, _LINK_BEND * link - diameter / 2) * (1 - math.sqrt(0.5))


def bar_length(size: float, cover: float, diameter: float, leg: float) -> float:
    """A bar's length over its bends, or cut length if straight, rounded down so as to keep its cover, mm."""
    if leg:
        return round_down(size - 2 * cover, bend_step(diameter))
    return round_down(size - 2 * cover - diameter, cut_step(diameter))


class Layer(NamedTuple):
    """Bars that run the whole way across a footing. The first run covers it; others lie between its bars."""

    name: str
    diameter: float
    spacing: float = 0.0
    runs: tuple[tuple[float, ...], ...] = ()  # rising positions across the bars; on a tapered footing, at its wide end
    leg: float = 0.0  # the outside length of the bend at each end

    @property
    def axis(self) -> int:
        """The footing's axis that the bars run along."""
        return AXES[self.name]

    @property
    def on_top(self) -> bool:
        """Whether it is at the top of the slab."""
        return self.name[0] == "T"

    @property
    def positions(self) -> list[float]:
        """The positions of all its bars, rising, mm."""
        return sorted(chain(*self.runs))

    def area(self, low: float = -math.inf, high: float = math.inf) -> float:
        """The area of its bars, or of those between two positions, mm²."""
        count = 0
        for run in self.runs:
            count += bisect_right(run, high) - bisect_left(run, low)
        return bar_area(self.diameter) * count


@dataclass(frozen=True)
class ExtraBars:
    """Bars in a mat, midway between those of their layer, bent wherever an edge cuts them short."""

    layer: str
    diameter: float
    start: float
    end: float
    positions: tuple[float, ...]


@dataclass(frozen=True)
class SlabLinks:
    """Single legs on a square grid, hooked round the inner layers."""

    diameter: float
    spacing: float
    zones: tuple[Box, ...] = ()  # of a mat; any other footing has them all over

    def across(self, width: float) -> Links:
        """The links in a section of this width, as if it were a beam. The row at an edge is not counted."""
        return Links(max(1, int(width / self.spacing) - 1) * bar_area(self.diameter), self.spacing)

    @property
    def ratio(self) -> float:
        """The area of the legs for each unit of plan area."""
        return bar_area(self.diameter) / self.spacing**2


@dataclass(frozen=True)
class Mesh:
    """All the bars of a footing's slab: up to four layers, any links, and a mat's extra bars."""

    layers: tuple[Layer, ...] = ()
    links: SlabLinks | None = None
    extras: tuple[ExtraBars, ...] = ()
    has_u_bars: bool = False  # at its edges, as thick as the thicker of the two layers that they lap

    def layer(self, name: str) -> Layer | None:
        """The layer of this name, if there is one."""
        return self._by_name.get(name)

    def with_layer(self, new: Layer) -> "Mesh":
        """The same bars, with a layer added or replaced."""
        return Mesh(tuple(sorted({**self._by_name, new.name: new}.values())), self.links, self.extras, self.has_u_bars)

    @cached_property
    def _by_name(self) -> dict[str, Layer]:
        return {layer.name: layer for layer in self.layers}

    @cached_property
    def diameters(self) -> tuple[float, ...]:
        """The diameter of the thickest bar in each of the four layers, mm; 0 where there is none."""
        sizes = dict.fromkeys(LAYERS, 0.0)
        for layer in self.layers:
            sizes[layer.name] = layer.diameter
        if self.has_u_bars:
            for bottom, top in (("B1", "T1"), ("B2", "T2")):
                sizes[bottom] = sizes[top] = max(sizes[bottom], sizes[top])
        for extra in self.extras:
            sizes[extra.layer] = max(sizes[extra.layer], extra.diameter)
        return tuple(sizes.values())

    def diameter(self, name: str) -> float:
        """The diameter of the thickest bar in a layer, mm; 0 if there is none."""
        return self.diameters[LAYERS.index(name)]

    def inset(self, name: str, materials: Materials) -> float:
        """The distance from the face of the concrete to the middle of a layer, mm."""
        index, diameters = LAYERS.index(name), self.diameters
        outer_layer = diameters[index - 1] if name in ("B2", "T2") else 0.0
        return materials.cover_to(name) + outer_layer + diameters[index] / 2

    @property
    def is_alike_both_ways(self) -> bool:
        """Whether its two bottom layers have the same bars at the same places."""
        first, second = self.layers[:2]
        return (first.diameter, first.runs) == (second.diameter, second.runs)

    @property
    def bottom_thickness(self) -> float:
        """The thickness of the two bottom layers, mm."""
        return self.diameters[0] + self.diameters[1]


@dataclass(frozen=True)
class BarRows:
    """A beam's bars on one face, outermost row first."""

    diameter: float
    counts: tuple[int, ...]
    leg: float

    @cached_property
    def area(self) -> float:
        """The area of all the rows, mm²."""
        return sum(self.counts) * bar_area(self.diameter)

    @cached_property
    def centroid(self) -> float:
        """The distance from the inside of the links to the centroid of the bars, mm."""
        return self.diameter / 2 + ROW_PITCH * sum(row * count for row, count in enumerate(self.counts)) / sum(
            self.counts
        )

    def spacing(self, room: float, row: int = 0) -> float:
        """The distance between the centres of a row's bars, where `room` is the width inside the links, mm."""
        return (room - self.diameter) / (self.counts[row] - 1)

    def spacing_range(self, room: float) -> Point:
        """The least distance between the centres of neighbours in any row, and the greatest in the outer row, mm."""
        return self.spacing(room), self.spacing(room)

    def row_inset(self, row: int) -> float:
        """The distance from the inside of the links to the centres of a row's bars, mm."""
        return self.diameter / 2 + row * ROW_PITCH


@dataclass(frozen=True)
class MovedRows(BarRows):
    """A beam's bars on one face, where they lie once they are moved clear of other bars."""

    places: tuple[tuple[float, ...], ...]  # of each row's bars, rising across the beam
    insets: tuple[float, ...]  # of each row, as `row_inset` gives them

    @cached_property
    def centroid(self) -> float:
        """The distance from the inside of the links to the centroid of the bars, mm."""
        return sum(self.insets[row] * count for row, count in enumerate(self.counts)) / sum(self.counts)

    def spacing_range(self, room: float) -> Point:
        """The least distance between the centres of neighbours in any row, and the greatest in the outer row, mm."""
        apart = [[round(second - first, 3) for first, second in pairwise(row)] for row in self.places]
        return min(chain(*apart)), max(apart[0])

    def row_inset(self, row: int) -> float:
        """The distance from the inside of the links to the centres of a row's bars, mm."""
        return self.insets[row]


@dataclass(frozen=True)
class BeamBars:
    """All the bars of a strap or a central beam."""

    top: BarRows
    bottom: BarRows
    link_diameter: float
    link_legs: int
    link_spacings: tuple[float, ...]  # one for each zone
    side_diameter: float
    side_count: int  # on each face

    def links(self, zone: int) -> Links:
        """The links in one zone."""
        return Links(self.link_legs * bar_area(self.link_diameter), self.link_spacings[zone])


@dataclass(frozen=True)
class Cage:
    """Upright bars in links: `counts` along each side of a rectangle, or one count round a circle."""

    diameter: float
    counts: tuple[int, ...]
    cover: float
    link_diameter: float
    link_spacing: float
    lap: float = 0.0  # how far starters stand out of the foundation
    top_link: float = 0.0  # the diameter of any thicker links, round the bolts at a pedestal's top

    @property
    def is_round(self) -> bool:
        """Whether the bars stand in a circle."""
        return len(self.counts) == 1

    @cached_property
    def count(self) -> int:
        """The number of bars. Each corner bar of a rectangle is on two sides."""
        return self.counts[0] if self.is_round else 2 * sum(self.counts) - 4

    @cached_property
    def area(self) -> float:
        """The area of the upright bars, mm²."""
        return self.count * bar_area(self.diameter)

    def core(self, size: float) -> float:
        """The distance between the centres of the outermost bars, across a section of this size, mm."""
        return self._inside_links(size) - self.diameter

    def _inside_links(self, size: float) -> float:
        """The room inside the links as they are bent, mm."""
        room = size - 2 * (self.cover + self.link_diameter)
        links = {self.link_diameter, max(self.link_diameter, self.top_link)}
        return min(link_size(room + 2 * link, link) - 2 * link for link in links)

    @cached_property
    def corner_setback(self) -> float:
        """How far each corner bar stands in from the lines of the others, since the links' corners are round, mm."""
        return corner_setback(self.diameter, max(self.link_diameter, self.top_link))

    def spacings(self, b: float, h: float) -> list[float]:
        """The distance between neighbouring bars along each side of a section, or round a circle, mm."""
        if self.is_round:
            return [self.core(b) * math.sin(math.pi / self.count)]
        return [self.core(size) / (count - 1) for size, count in zip((b, h), self.counts, strict=True)]

    def points(self, b: float, h: float) -> Ring:
        """The centres of the bars in a section `b` by `h`, about its centre, mm."""
        if self.is_round:
            # They pair up across the y axis, so that a strap's bars can pass between them along x.
            ring = circle(self.core(b), self.count)
            return tuple((y, -x) for x, y in ring) if self.count % 2 else ring
        xs, ys = (spread(n, spacing) for n, spacing in zip(self.counts, self.spacings(b, h), strict=True))
        points = []
        for x, y in product(xs, ys):
            is_on_end, is_on_side = x in (xs[0], xs[-1]), y in (ys[0], ys[-1])
            if is_on_end and is_on_side:
                points.append((x - math.copysign(self.corner_setback, x), y - math.copysign(self.corner_setback, y)))
            elif is_on_end or is_on_side:
                points.append((x, y))
        return tuple(points)

    def least_gap(self, b: float, h: float) -> float:
        """The least clear gap between neighbouring bars, in a section `b` by `h`, mm."""
        spacings = self.spacings(b, h)
        if self.is_round:
            return spacings[0] - self.diameter
        corners = [2 if count == 2 else 1 for count in self.counts]  # at the two ends of a side's first space
        apart = (spacing - self.corner_setback * moved for spacing, moved in zip(spacings, corners, strict=True))
        return min(apart) - self.diameter
