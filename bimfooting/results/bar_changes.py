"""How a member's bars differ from those that it had in the previous revision."""

from collections.abc import Iterator, Sequence

from bimfooting.model.bars import bar_name
from bimfooting.model.result import Member
from bimfooting.model.revision import BarSummary, PreviousMember
from bimfooting.model.text import Text, TradeTerm, joined, mm

_NAMES = {
    "starter": "starters",
    "pedestal starter": "pedestal bars",
    "starter link": "starter links",
    "link": "links",
    "chair": "chairs",
}


def bar_changes(before: PreviousMember, member: Member) -> Iterator[str]:
    """For each layer whose number, size or spacing of bars has changed, what it was and what it is."""
    now = [
        BarSummary(bars.layer, bars.count, bars.shape.diameter, bars.spacing or 0.0, bars.is_extra)
        for bars in member.bars
    ]
    for layer in dict.fromkeys(bars.layer for bars in (*before.bars, *now)):
        was = _in_words([bars for bars in before.bars if bars.layer == layer])
        has = _in_words([bars for bars in now if bars.layer == layer])
        if was != has:
            is_beam_link = layer == "link" and member.role in ("beam", "strap")
            name = "shear links" if is_beam_link else _NAMES.get(layer, f"{layer} bars")
            yield Text("its ", TradeTerm(name), " were ", was, " and are ", has)


def _in_words(sets: Sequence[BarSummary]) -> str:
    """Such as "10 Ø12 at 225 mm + 4 Ø16". Sets of one size and spacing are counted together."""
    counts: dict[tuple[bool, float, float], int] = {}
    for bars in sets:
        key = bars.is_extra, bars.diameter, round(bars.spacing, 1)
        counts[key] = counts.get(key, 0) + bars.number
    said = []
    for (is_extra, diameter, spacing), count in sorted(counts.items()):
        words = f"{count} extra {bar_name(diameter)}" if is_extra else f"{count} {bar_name(diameter)}"
        said.append(Text(words, " at ", mm(spacing)) if spacing else words)
    return joined(" + ", said) or "none"
