"""Seeded plots that are awkward but ordinary: a small building hard against boundaries that are not square."""

import math
import random
import tomllib
from itertools import pairwise
from pathlib import Path

import shapely
from shapely import Polygon, affinity

from support.projects import column, project

KINDS = ("skew", "kink", "curve", "taper", "L")
CODES = ("is456", "bs8110", "ec2", "aci318")

_GRIDS = [(2, 2), (2, 3), (3, 2), (3, 3), (2, 4), (3, 4), (4, 3)]  # columns across the plot, and rows up it
_L_GRIDS = [(3, 3), (3, 4), (4, 3)]
_SPANS = [3.5, 4.0, 4.5, 5.0, 5.5, 6.0]  # m
_SECTIONS = [(300, 450), (450, 300), (250, 450), (300, 500), (350, 500)]  # mm
_GAPS = [0.01, 0.025, 0.05, 0.1, 0.2]  # m, from a column to the boundary that it stands against
_YARD = 4.0  # m, beyond the building where it is not against the boundary
_STOREY = 11.0  # kPa, dead and live


def named_plot(name):
    """The project in one of the files of layout/plots."""
    path = Path(__file__).parents[1] / "layout" / "plots" / f"{name}.toml"
    return tomllib.loads(path.read_text(encoding="utf-8"))


def awkward_plot(seed):
    """The project of one plot. Its kind and its code go round with the seed."""
    rng = random.Random(seed)
    kind = KINDS[seed % len(KINDS)]
    across, up = rng.choice(_L_GRIDS if kind == "L" else _GRIDS)
    xs, ys = _grid_lines(rng, across), _grid_lines(rng, up)
    left = _left_boundary(rng, kind, ys)
    right = _right_boundary(rng, kind, xs[-1], ys[-1])
    plot = _plot(rng, kind, xs, ys, left, right)
    notch = _notch(rng, xs, ys) if kind == "L" else Polygon()
    plot = plot.difference(notch)

    # Either every line of columns follows the boundary, or only the first does, as far as its span allows.
    all_follow = rng.random() < 0.5 or max(abs(left(y)) for y in ys) > 0.3 * xs[1]
    are_turned = rng.random() < 0.5
    storeys, gap = rng.randint(2, 5), rng.choice(_GAPS)
    columns = []
    for j, y in enumerate(ys):
        for i, grid_x in enumerate(xs):
            x = grid_x + (left(y) if all_follow or i == 0 else 0.0)
            if kind == "taper":
                x = left(y) + (right(y) - left(y)) * grid_x / xs[-1]
            if notch.buffer(-0.5).contains(shapely.Point(grid_x, y)):
                continue
            b, h = rng.choice(_SECTIONS)
            angle = -math.degrees(math.atan2(left(y + 0.01) - left(y), 0.01)) if are_turned and i == 0 else 0.0
            at = _moved_inside(plot, x, y, b, h, angle, gap)
            load = _STOREY * storeys * _tributary(xs, i) * _tributary(ys, j) * rng.uniform(0.9, 1.15)
            dead = round(0.75 * load)
            wind = {"hx": round(0.015 * dead), "my": round(0.03 * dead)} if seed % 3 == 0 else 0
            name = f"{'ABCD'[i]}{j + 1}"
            columns.append(column(name, *at, dead, round(0.25 * load), b, h, round(angle, 2), wind=wind))
    return project(
        *columns,
        bearing=rng.choice([180, 200, 250] if storeys > 3 else [150, 180, 200]),
        soil={"depth": rng.choice([1.2, 1.5])},
        materials={"concrete": 30},
        code=CODES[seed % len(CODES)],
        boundary=[[round(x, 3), round(y, 3)] for x, y in plot.simplify(1e-6).exterior.coords[:-1]],
    )


def _grid_lines(rng, count):
    lines = [0.0]
    for _ in range(count - 1):
        lines.append(lines[-1] + rng.choice(_SPANS))
    return lines


def _tributary(lines, index):
    """The width of floor that a line of columns carries, m, with an allowance for the outside wall."""
    before, after = lines[max(index - 1, 0)], lines[min(index + 1, len(lines) - 1)]
    return (after - before) / 2 + (0.6 if index in (0, len(lines) - 1) else 0.0)


def _left_boundary(rng, kind, ys):
    """The boundary that the first line of columns stands against, as x at each y."""
    if kind == "skew":
        lean = 1 / math.tan(math.radians(rng.uniform(70, 120)))
        return lambda y: lean * y
    if kind == "kink":
        at = rng.choice([*ys[1:-1], ys[1] / 2, ys[1] - 0.8])
        lean = math.tan(math.radians(rng.choice([-1, 1, 1]) * rng.uniform(4, 22)))
        return lambda y: lean * max(0.0, y - at)
    if kind == "curve":
        radius, side = ys[-1] * rng.uniform(1.2, 3.0), rng.choice([-1, 1, 1])
        return lambda y: side * ((y - ys[-1] / 2) ** 2 - ys[-1] ** 2 / 4) / (2 * radius)
    lean = rng.uniform(0.0, 0.06) if kind == "taper" else 0.0
    return lambda y: lean * y


def _right_boundary(rng, kind, width, depth):
    """Likewise on the other side, which only a tapering plot's columns stand against."""
    if kind == "taper":
        lean = min(math.tan(math.radians(rng.uniform(4, 14))), 0.3 * width / depth)
        return lambda y: width + lean * (depth - y)
    return lambda y: width + depth + _YARD


def _plot(rng, kind, xs, ys, left, right):
    """Its front row of columns is against the boundary on a skew plot, and on about half of the others."""
    front = 0.0 if kind == "skew" or rng.random() < 0.5 else -_YARD
    back = ys[-1] + _YARD
    step = 0.8 if kind == "curve" else 0.05  # the straight parts are simplified afterwards
    stations = [front + step * number for number in range(int((back - front) / step) + 1)]
    return Polygon([(right(y), y) for y in (stations[0], stations[-1])] + [(left(y), y) for y in reversed(stations)])


def _notch(rng, xs, ys):
    """The neighbour's land that makes a plot an L: beyond the second line of columns and the last row but one."""
    x, y = xs[1], ys[-2]
    lean = rng.choice([0.0, 0.0, 0.05, -0.05])
    return Polygon([(x, y), (x + 60, y), (x + 60, y + 30), (x + 30 * lean, y + 30)])


def _moved_inside(plot, x, y, b, h, angle, gap):
    """The place nearest to a grid point at which a column is a gap clear of the boundary, m."""
    section = affinity.rotate(shapely.box(-b / 2000, -h / 2000, b / 2000, h / 2000), angle)
    corners = shapely.get_coordinates(section)
    ring = shapely.get_coordinates(plot.simplify(1e-6).exterior)
    free = plot
    for start, end in pairwise(ring):
        free -= shapely.multipoints([*(start + corners), *(end + corners)]).convex_hull.buffer(gap)
    nearest = shapely.shortest_line(free, shapely.Point(x, y)).coords[0]
    return round(nearest[0], 3), round(nearest[1], 3)
