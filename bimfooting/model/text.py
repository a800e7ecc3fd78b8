"""Words that hold measurements as quantities, so that a writer can show them in the reader's own units."""

from collections.abc import Iterable
from typing import NamedTuple, Self

from bimfooting.model.units import Quantity, Unit

_POWERS = str.maketrans("23", "²³")


class Measurement(NamedTuple):
    """A value in internal units, or the sides of a size, with the unit and the format that it has in SI."""

    values: tuple[float, ...]
    unit: Unit
    format: str

    def __str__(self) -> str:
        numbers = " × ".join(format(Quantity(value, self.unit).shown, self.format) for value in self.values)
        return f"{numbers} {self.unit.translate(_POWERS)}"


class ConcreteStrength(Measurement):
    """A strength of concrete, which drawings give as the grade that is ordered."""


class TradeTerm(str):
    """Words that the US trade has others for, such as "links"."""


class Remedy(str):
    """The part of a condition that says which key would settle it. That is for the engineer, and not for the site."""


class Text(str):
    """A string in SI units that remembers its measurements: `Text("founded ", mm(depth), " below the ground")`.

    An f-string or `str.join` would forget them, so longer texts are made with `Text` and `joined`.
    """

    _given: tuple[str | Measurement, ...]

    def __new__(cls, *parts: str | Measurement) -> Self:
        """The parts in SI units, run together."""
        text = str.__new__(cls, "".join(map(str, parts)))
        text._given = parts
        return text

    @property
    def parts(self) -> tuple[str | Measurement, ...]:
        """Its words and its measurements in order, with those of any texts that it was made from."""
        return tuple(each for part in self._given for each in (part.parts if isinstance(part, Text) else (part,)))

    def __getnewargs__(self) -> tuple[str | Measurement, ...]:  # type: ignore[override]
        return self._given


def mm(*lengths: float) -> Measurement:
    """A length, or the sides of a size, in whole millimetres."""
    return Measurement(lengths, "mm", ".0f")


def measured(value: float, unit: Unit, format: str = ".0f") -> Measurement:
    """A value in internal units, to be shown in a unit."""
    return Measurement((value,), unit, format)


def concrete_strength(strength: float) -> ConcreteStrength:
    """A strength of concrete, MPa."""
    return ConcreteStrength((strength,), "MPa", ".3g")


def joined(separator: str, texts: Iterable[str]) -> Text:
    """As `separator.join(texts)`, keeping their measurements."""
    parts = [part for text in texts for part in (separator, text)]
    return Text(*parts[1:])


def condition(*parts: str | Measurement, settled_by: str) -> Text:
    """A sentence that a pass depends on, which ends with what would settle it, in brackets."""
    return Text(*parts, Remedy(f" ({settled_by})"), ".")


def without_remedy(text: str) -> str:
    """A condition as the drawings give it."""
    return Text(*(part for part in text.parts if not isinstance(part, Remedy))) if isinstance(text, Text) else text
