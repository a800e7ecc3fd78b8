"""Arithmetic that remembers how it was done, so that a report can print it. Values are in N, mm and MPa.

pressure = worked("q", force / (length * width), "kPa")
"""

import math
import operator
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

from bimfooting.model.units import Quantity, Unit

# Where a figure is printed: with the member's data, with its unfactored loads, or just above its first use.
Listing = Literal["data", "loads", "working"]
Operand: TypeAlias = "Term | float"

_OPERATIONS: Mapping[str, Callable[..., Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "**": math.pow,
    "negative": operator.neg,
    "abs": abs,
    "min": min,
    "max": max,
    "sqrt": math.sqrt,
    "exp": math.exp,
    "sin": math.sin,
    "cos": math.cos,
    "tan": math.tan,
    "atan": math.atan,
}
_AGREEMENT = 3e-4  # a closed form that is this near to an analysis gives the same to the figures that are printed
_NOISE = 1e-6  # of the unit that a value is shown in


@dataclass(frozen=True, eq=False)
class Term:
    """An operation on other terms, or a plain number, with its value. Adding 0 or multiplying by 1 leaves no trace."""

    operation: str  # a key of `_OPERATIONS`; or "number", "pi" or "figure", which have no operands
    operands: tuple["Term", ...]
    value: float

    def __add__(self, other: Operand) -> "Term":
        second = as_term(other)
        if second.is_number(0):
            return self
        if self.is_number(0):
            return second
        if second.operation == "negative":
            return self - second.operands[0]
        if self.operation == "negative":
            return second - self.operands[0]
        return applied("+", self, second)

    def __sub__(self, other: Operand) -> "Term":
        second = as_term(other)
        if second.is_number(0):
            return self
        if self.is_number(0):
            return -second
        if second.operation == "negative":
            return self + second.operands[0]
        if self.operation == "negative":
            return -(self.operands[0] + second)
        return applied("-", self, second)

    def __mul__(self, other: Operand) -> "Term":
        second = as_term(other)
        if self.is_number(0) or second.is_number(1):
            return self
        if second.is_number(0) or self.is_number(1):
            return second
        if self.operation == "negative":
            return -(self.operands[0] * second)
        if second.operation == "negative":
            return -(self * second.operands[0])
        return applied("*", self, second)

    def __truediv__(self, other: Operand) -> "Term":
        second = as_term(other)
        if self.is_number(0) or second.is_number(1):
            return self
        if self.operation == "negative":
            return -(self.operands[0] / second)
        return applied("/", self, second)

    def __pow__(self, other: Operand) -> "Term":
        return self if self.is_number(0) else applied("**", self, other)

    def __neg__(self) -> "Term":
        if self.is_number(0):
            return self
        if self.operation == "-":
            return self.operands[1] - self.operands[0]
        return self.operands[0] if self.operation == "negative" else applied("negative", self)

    def __abs__(self) -> "Term":
        """Its size: a negative figure goes between bars, and a negative sum is turned round."""
        if self.operation == "negative":
            return abs(self.operands[0])
        if self.value >= 0:
            return self
        return -self if self.operation == "-" else applied("abs", self)

    def __radd__(self, other: float) -> "Term":
        return as_term(other) + self

    def __rsub__(self, other: float) -> "Term":
        return as_term(other) - self

    def __rmul__(self, other: float) -> "Term":
        return as_term(other) * self

    def __rtruediv__(self, other: float) -> "Term":
        return as_term(other) / self

    def is_number(self, value: float) -> bool:
        """Whether it is that plain number, and not a figure that happens to have the value."""
        return self.operation == "number" and self.value == value

    @property
    def figures(self) -> list["Figure"]:
        """The figures that it names, from left to right."""
        if isinstance(self, Figure):
            return [self]
        return [figure for operand in self.operands for figure in operand.figures]

    def value_with(self, value_of: Callable[["Figure"], float]) -> float:
        """What it comes to with other values for its figures, such as rounded ones."""
        if isinstance(self, Figure):
            return value_of(self)
        if not self.operands:
            return self.value
        return _result(self.operation, [operand.value_with(value_of) for operand in self.operands])


@dataclass(frozen=True, eq=False)
class Figure(Term):
    """A value with a symbol: worked out by a formula, or else given, with a note that says where it is from."""

    symbol: str  # what follows an underscore is a subscript, and Greek letters are spelt out
    unit: Unit
    formula: Term | None = None
    note: str = ""
    clause: str = ""
    listing: Listing = "working"


ZERO = Term("number", (), 0.0)
PI = Term("pi", (), math.pi)


def as_term(operand: Operand) -> Term:
    """A term as it is, or a plain number as a term."""
    if isinstance(operand, Term):
        return operand
    number = Term("number", (), abs(float(operand)))
    return -number if operand < 0 else number


def applied(operation: str, *operands: Operand) -> Term:
    """An operation or a function, such as "min" or "sqrt", on some terms. Its value is NaN if it has none."""
    terms = tuple(as_term(operand) for operand in operands)
    return Term(operation, terms, _result(operation, [term.value for term in terms]))


def _result(operation: str, values: Sequence[float]) -> float:
    try:
        return float(_OPERATIONS[operation](*values))
    except (ArithmeticError, ValueError):
        return math.nan


def total(terms: Iterable[Term]) -> Term:
    """The sum of some terms."""
    return sum(terms, ZERO)


def given(symbol: str, value: float, unit: Unit, note: str, listing: Listing = "working") -> Figure:
    """A figure with no formula: an input, or the result of a table or an analysis, as its note says."""
    return Figure("figure", (), float(value), symbol, unit, note=note, listing=listing)


def worked(symbol: str, formula: Term, unit: Unit, note: str = "") -> Figure:
    """The figure that a formula gives."""
    return Figure("figure", (), formula.value, symbol, unit, _to_print(formula), note)


def _to_print(formula: Term) -> Term | None:
    """Another name for a figure takes over that figure's formula. Plain numbers make none."""
    if isinstance(formula, Figure):
        return formula.formula or formula
    return formula if formula.figures else None


def agrees(first: float, second: float, unit: Unit) -> bool:
    """Whether two values are the same, to about the four figures that are printed."""
    shown = Quantity(first, unit).shown, Quantity(second, unit).shown
    return math.isclose(*shown, rel_tol=_AGREEMENT, abs_tol=_NOISE)


def confirmed(symbol: str, found: float, unit: Unit, formulas: Iterable[Term], note: str, otherwise: str) -> Figure:
    """A value that the analysis `found`, with the first of some closed forms that gives it too.

    If none does, it has no formula, and its note goes on to say how it was found `otherwise`.
    """
    for formula in formulas:
        if agrees(formula.value, found, unit):
            return Figure("figure", (), float(found), symbol, unit, _to_print(formula), note)
    return given(symbol, found, unit, f"{note}, {otherwise}" if note else otherwise)


def unless_nil(figure: Figure) -> Term:
    """A figure, or a plain zero if that is its value, so that formulas leave it out."""
    return ZERO if agrees(figure.value, 0.0, figure.unit) else figure
