"""Results that are kept for later calls whose arguments are alike, though not equal."""

from collections.abc import Callable, Hashable
from functools import wraps
from typing import TypeVar, TypeVarTuple

_Arguments = TypeVarTuple("_Arguments")
_Result = TypeVar("_Result")

_MOST_KEPT = 2048


def remembered_by(
    likeness: Callable[[*_Arguments], Hashable],
) -> Callable[[Callable[[*_Arguments], _Result]], Callable[[*_Arguments], _Result]]:
    """`likeness` takes the function's arguments, and must hold all of them that the result depends on."""

    def decorate(function: Callable[[*_Arguments], _Result]) -> Callable[[*_Arguments], _Result]:
        known: dict[Hashable, tuple[_Result]] = {}

        @wraps(function)
        def remembered(*arguments: *_Arguments) -> _Result:
            if (found := known.get(key := likeness(*arguments))) is None:
                if len(known) >= _MOST_KEPT:
                    known.clear()
                found = known[key] = (function(*arguments),)
            return found[0]

        return remembered

    return decorate
