"""A load case's name gives its kind."""

import re
from collections.abc import Mapping
from functools import lru_cache

from bimfooting.model.loads import CaseKind

_SPELLINGS: dict[CaseKind, str] = {
    "dead": r"d|dl|sdl|sidl|sd|sw|g|gk|(superimposed|super)?dead|selfweight|permanent|finishes",
    "live": r"l|ll|lr|rll|il|q|qk|(roof|floor)?(live|imposed)|variable",
    "snow": r"s|sl|sk|snow",
    "wind": r"(w|wl|wk|wind)[xyz]?",
    "seismic": r"(e|el|eq|eql|seismic|earthquake|quake)[xyz]?",
}
_COMBINED = re.compile(r"^\s*[\d.]+[\s*(]*[a-z]|comb|(?<![a-z])[su]ls(?![a-z])|dcon|lcb|\(cb", re.IGNORECASE)


def alternative(case: str, step: str) -> str:
    """The name of one of several results that a case has, of which one acts at a time."""
    return f"{case} #{step}"


def base_name(case: str) -> str:
    return re.sub(r" #\w+$", "", case)


def looks_combined(case: str) -> bool:
    """DL+LL is a combination, but EQX+ECC is not."""
    terms = [re.sub(r"^[\s\d.*(]+", "", term) for term in case.casefold().split("+")]
    return bool(_COMBINED.search(case)) or sum(_spelt(term) is not None for term in terms) > 1


def kind_of(case: str, mapped: Mapping[str, CaseKind]) -> CaseKind | None:
    names = case.casefold(), base_name(case).casefold()
    given = next((kind for name in names for key, kind in mapped.items() if key.casefold() == name), None)
    return given or _by_spelling(names[1])


@lru_cache(maxsize=1024)
def _by_spelling(name: str) -> CaseKind | None:
    return None if re.match(r"\s*\d", name) or looks_combined(name) else _spelt(name)


def _spelt(name: str) -> CaseKind | None:
    letters = re.sub(r"\((st|rs)\)|loads?|[\W\d_]", "", name)
    return next((kind for kind, pattern in _SPELLINGS.items() if re.fullmatch(pattern, letters)), None)
