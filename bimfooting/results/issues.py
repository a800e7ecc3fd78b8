"""The code and the description of an issue, and the history of those before it."""

import re
from collections.abc import Iterator, Sequence
from itertools import count, product, takewhile

from bimfooting.model.revision import Change, Issue, PreviousRevision
from bimfooting.model.site import Site
from bimfooting.model.support import names_of

_LETTERS = "ABCDEFGHJKLMNPQRSTUVWXYZ"  # I and O read as numbers


def issue_of(site: Site, changes: Sequence[Change], may_be_built: bool, also_changed: Sequence[str] = ()) -> Issue:
    """The issue that a design makes, with what [titles] says of it. Its status holds only if it `may_be_built`.

    `also_changed` names what has changed besides members, such as "the soil" or "the notes".
    """
    titles, earlier = dict(site.style.titles), site.earlier
    if titles.get("status") and not may_be_built:
        titles["status"] = "NOT FOR CONSTRUCTION"
    description = titles.get("description", "")
    if not description or (earlier and any(description == issue.description for issue in earlier.issues)):
        description = _summary(changes, also_changed) if earlier else "First issue"
    names = (titles.get(key, "") for key in ("date", "status", "drawn", "checked", "approved"))
    return Issue(_letter_of(site), _code_of(site), description, *names)


def history_of(earlier: PreviousRevision) -> tuple[Issue, ...]:
    """An entry for each earlier issue, oldest first. Files of the first release say nothing of those before them."""
    first = earlier.issues[0].letter
    lost = (
        takewhile(lambda letter: letter != first, _letters_from(1))
        if re.fullmatch(f"[{_LETTERS}]{{1,2}}", first)
        else ()
    )
    return *(Issue(letter, letter, "Not on record") for letter in lost), *earlier.issues


def code_warnings(site: Site) -> Iterator[str]:
    """A warning that the revision code which the project file gives has already been issued."""
    given = site.style.titles.get("revision", "")
    if given and given != _code_of(site):
        yield (
            f"Revision {given} has already been issued, so this one is {_code_of(site)}. To call it something else, "
            "change `revision` under [titles]."
        )


def _letter_of(site: Site) -> str:
    return _next_letter(site.earlier.letter) if site.earlier else "A"


def _code_of(site: Site) -> str:
    """The office's code if it is new; or else the next of its series, or the next letter."""
    given = site.style.titles.get("revision", "")
    if site.earlier is None:
        return given or "A"
    issued = {issue.code.upper() for issue in history_of(site.earlier)}
    code = given if given and given.upper() not in issued else site.earlier.issues[-1].code
    while code.upper() in issued:
        code = _next_code(code)
    return code


def _next_code(code: str) -> str:
    """P02 after P01, 1 after 0, and C after B."""
    numbered = re.fullmatch(r"(.*?)([0-9]+)", code)
    if numbered:
        return f"{numbered[1]}{int(numbered[2]) + 1:0{len(numbered[2])}d}"
    return _next_letter(code) if re.fullmatch("[A-Z]{1,2}", code) else f"{code}1"


def _letters_from(length: int) -> Iterator[str]:
    return ("".join(each) for own in count(length) for each in product(_LETTERS, repeat=own))


def _next_letter(letter: str) -> str:
    return next(each for each in _letters_from(len(letter)) if (len(each), each) > (len(letter), letter))


def _summary(changes: Sequence[Change], also_changed: Sequence[str]) -> str:
    """Such as "Changed under C3, C4; added under C9; the soil changed"."""
    said = []
    for what in ("changed", "added", "removed"):
        supports = list(dict.fromkeys(each for change in changes if change.what == what for each in change.supports))
        if supports:
            said.append(f"{what} under {names_of(supports)}")
    said = said or ["no member changed"]
    if also_changed:
        *others, last = also_changed
        said.append(f"{', '.join(others)} and {last} changed" if others else f"{last} changed")
    summary = "; ".join(said)
    return summary[0].upper() + summary[1:]
