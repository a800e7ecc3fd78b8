"""A short name for each column, which no other has."""

from collections import Counter
from collections.abc import Sequence

import shapely
from shapely import LineString, STRtree

from bimfooting.model.geometry import Point
from bimfooting.model.site import GridLine
from bimfooting.read.ifc.units import Entity

_ON_GRID = 300.0
_LONGEST = 12


def column_names(
    elements: Sequence[Entity], points: Sequence[Point], grid: Sequence[GridLine]
) -> list[tuple[str, tuple[str, ...]]]:
    """Its grid reference, else its own name or tag, else a number. Each comes with its other names."""
    tree = STRtree([LineString((line.start, line.end)) for line in grid])
    options = []
    for element, point in zip(elements, points, strict=True):
        crossing = [grid[index].name for index in tree.query(shapely.Point(point), "dwithin", _ON_GRID).tolist()]
        crossing.sort(key=lambda name: (name[:1].isdigit(), name))
        references = ["-".join(crossing), "-".join(crossing[::-1])] if len(crossing) == 2 else []
        own = *references, element.Name, getattr(element, "Tag", None)
        options.append([name.strip() for name in own if name and name.strip()])
    uses = Counter(name for names in options for name in {name.casefold() for name in names})
    numbers = (f"C{number}" for number in range(1, 2 * len(elements) + len(uses) + 1) if f"c{number}" not in uses)

    def suits(name: str) -> bool:
        is_database_key = name.isdigit() and len(name) > 4
        return uses[name.casefold()] == 1 and len(name) <= _LONGEST and not is_database_key

    return [(next(filter(suits, names), None) or next(numbers), tuple(names)) for names in options]
