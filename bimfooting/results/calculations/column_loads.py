"""The columns' unfactored loads as figures, and their sums under one row of factors."""

from collections.abc import Iterable, Iterator, Sequence
from string import ascii_lowercase

from bimfooting.analysis.combinations import PatternedCombinations
from bimfooting.analysis.loading import Loading
from bimfooting.model.formula import ZERO, Term, given, total, unless_nil
from bimfooting.model.geometry import Frame
from bimfooting.model.loads import CaseKind, Load
from bimfooting.model.support import Support
from bimfooting.model.units import Array, Unit

_LETTERS: dict[CaseKind, str] = {
    "dead": "D",
    "live": "L",
    "roof": "Lr",
    "snow": "S",
    "wind": "W",
    "seismic": "E",
    "service": "SLS",
    "ultimate": "ULS",
}
_COMPONENTS: dict[str, tuple[str, Unit]] = {
    "n": ("N", "kN"),
    "hx": ("H_x", "kN"),
    "hy": ("H_y", "kN"),
    "mx": ("M_x", "kNm"),
    "my": ("M_y", "kNm"),
}


def states_named(states: PatternedCombinations, name: str) -> list[int]:
    """The states that have a name. Several may, where a footing is taken both heavy and light."""
    return [state for state in range(len(states.origins)) if states.name(state) == name]


def factored_sum(terms: Iterable[tuple[float, Term]]) -> Term:
    """The sum of terms with their factors, as in 1.5 (D + L) - 1.2 W."""
    by_factor: dict[float, Term] = {}
    for factor, term in terms:
        rounded = round(float(factor), 6)
        by_factor[rounded] = by_factor.get(rounded, ZERO) + term
    return total(factor * term for factor, term in by_factor.items())


class ColumnLoads:
    """The loads of the columns on one pedestal, in a frame at its centre. `number` tells it from other pedestals."""

    def __init__(self, loading: Loading, columns: Sequence[Support], frame: Frame, number: str) -> None:
        self._loading = loading
        self._columns = columns
        self._frame = frame
        self._number = number

    def forces(self, factors: Array) -> list[tuple[float, Term]]:
        """Each downward force with its factor, N."""
        return [(factor, self._figure(action, "n")) for action, factor in self._acting(factors)]

    def shears(self, factors: Array, axis: int) -> list[tuple[float, Term]]:
        """Each horizontal force along an axis with its factor, N."""
        return [(factor, self._figure(action, ("hx", "hy")[axis])) for action, factor in self._acting(factors)]

    def moments(self, factors: Array, axis: int, height: Term) -> list[tuple[float, Term]]:
        """Each moment at a `height` below the columns that bends along an axis, N·mm: My for x, and Mx for y."""
        moments = []
        for action, factor in self._acting(factors):
            off_centre = self._figure(action, "n") * self._offset(self._loading.sources[action].column, axis)
            if axis == 0:
                moment = self._figure(action, "my") + self._figure(action, "hx") * height + off_centre
            else:
                moment = self._figure(action, "mx") - self._figure(action, "hy") * height - off_centre
            moments.append((factor, moment))
        return moments

    def _offset(self, column: Support, axis: int) -> Term:
        symbol = "_".join(filter(None, (f"e_{'xy'[axis]}", self._subscript(column))))
        offset = round(self._frame.to_local(column.point)[axis], 6)
        return unless_nil(given(symbol, offset, "m", f"{column.name} from its pedestal's centre", "data"))

    def _subscript(self, column: Support) -> str:
        if len(self._columns) == 1:
            return self._number
        return self._number + ascii_lowercase[self._columns.index(column) % len(ascii_lowercase)]

    def _acting(self, factors: Array) -> Iterator[tuple[int, float]]:
        for action, source in enumerate(self._loading.sources):
            if source.column in self._columns and factors[action]:
                yield action, float(factors[action])

    def _figure(self, action: int, component: str) -> Term:
        source = self._loading.sources[action]
        load = self._loading.load_of(action)
        hx, hy = self._frame.direction_to_local((load.hx, load.hy))
        mx, my = self._frame.direction_to_local((load.mx, load.my))
        value = getattr(Load(load.n, hx, hy, mx, my), component)

        case, note = self._case_symbol(source.case), f"{source.column.name}, {source.case}"
        for part in self._loading.unsigned:
            if part.action == action:
                case, note = case + part.letter, f"{note} ±{part.letter}"
        column = self._subscript(source.column)
        letter, unit = _COMPONENTS[component]
        return unless_nil(given("_".join(filter(None, (letter, case, column))), value, unit, note, "loads"))

    def _case_symbol(self, case: str) -> str:
        """The letter of its kind, with a number if there are others of that kind."""
        kinds = self._loading.basis.cases
        alike = [name for name, kind in kinds.items() if kind == kinds[case]]
        letter = _LETTERS[kinds[case]]
        return letter if len(alike) == 1 else f"{letter}{alike.index(case) + 1}"
