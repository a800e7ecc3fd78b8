"""Results that are kept for later calls, until the job ends."""

from collections.abc import Callable, Hashable
from functools import lru_cache, wraps
from typing import TypeVar, TypeVarTuple, cast

_Arguments = TypeVarTuple("_Arguments")
_Result = TypeVar("_Result")
_Function = TypeVar("_Function", bound=Callable[..., object])

_MOST_KEPT = 2048
_FORGETTERS: list[Callable[[], None]] = []


def forget_all() -> None:
    for forget in _FORGETTERS:
        forget()


def remembered(most: int) -> Callable[[_Function], _Function]:
    """As `lru_cache`."""

    def decorate(function: _Function) -> _Function:
        cached = lru_cache(most)(function)
        _FORGETTERS.append(cached.cache_clear)
        return cast(_Function, cached)

    return decorate


def remembered_by(
    likeness: Callable[[*_Arguments], Hashable],
) -> Callable[[Callable[[*_Arguments], _Result]], Callable[[*_Arguments], _Result]]:
    """For arguments that are alike, though not equal. Their `likeness` must hold all that the result depends on."""

    def decorate(function: Callable[[*_Arguments], _Result]) -> Callable[[*_Arguments], _Result]:
        known: dict[Hashable, tuple[_Result]] = {}
        _FORGETTERS.append(known.clear)

        @wraps(function)
        def recalled(*arguments: *_Arguments) -> _Result:
            if (found := known.get(key := likeness(*arguments))) is None:
                if len(known) >= _MOST_KEPT:
                    known.clear()
                found = known[key] = (function(*arguments),)
            return found[0]

        return recalled

    return decorate
