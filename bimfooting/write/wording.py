"""Phrases that several outputs share."""

from bimfooting.model.bars import BarSet, bar_name
from bimfooting.model.check import Check, governing
from bimfooting.model.foundation import Member
from bimfooting.write.display import Display

PRELIMINARY = "PRELIMINARY: the loads are estimated. Not for construction."


def as_cell(text: str) -> str:
    """For CSV, so that a spreadsheet never takes it for a formula."""
    return f"'{text}" if text.lstrip().startswith(tuple("=+-@")) else text


def size_of(member: Member, display: Display) -> str:
    length, (near, far) = display.length(member.size[0]), (display.length(width) for width in member.end_widths)
    edge, height = display.length(member.tiers[0].high), display.length(member.thickness)
    return f"{length} × {near}{f' to {far}' * (near != far)} × {edge}{f' to {height}' * (edge != height)}"


def call_out(bars: BarSet, display: Display, counted: bool = True) -> str:
    spacing = (
        f" @ {display.small(bars.spacing)} {'o.c.' if display.is_us else 'c/c'}"
        if bars.spacing and (bars.count > 1 or not counted)
        else ""
    )
    name = bars.layer.replace("link", "tie") if bars.shape.name == "tie" else bars.layer
    plural = "s" if name.islower() and name != "side" and bars.count > 1 else ""
    count = f"{bars.count}-" * counted
    return f"{count}{bar_name(bars.shape.diameter)}{spacing} {name}{plural}{' extra' * bars.is_extra}"


def main_steel(member: Member, display: Display) -> str:
    """By layer: the long bars, a base's shear links, and a pedestal's upright bars."""
    if member.is_mat:
        return _mat_steel(member, display)
    counts: dict[tuple[str, float], int] = {}
    for bars in member.bars:
        is_upright = bars.layer.endswith("starter") and member.role == "pedestal"
        if bars.layer[0] in "BT" or is_upright or (bars.layer == "link" and member.role == "base"):
            key = bars.layer.replace("pedestal starter", "cage").replace("link", "links"), bars.shape.diameter
            counts[key] = counts.get(key, 0) + bars.count
    return ", ".join(f"{layer} {count}-{bar_name(diameter)}" for (layer, diameter), count in counts.items())


def _mat_steel(mat: Member, display: Display) -> str:
    basic = {
        b.layer: f"{b.layer} {bar_name(b.shape.diameter)} @ {display.small(b.spacing / min(b.pieces, 2))}"
        for b in mat.bars
        if b.layer[0] in "BT" and b.spacing and not b.is_extra
    }
    more = ["extra bars"] * any(bars.is_extra for bars in mat.bars) + ["links"] * any(
        b.layer == "link" for b in mat.bars
    )
    return ", ".join([*basic.values(), *more])


def critical_check(members: list[Member]) -> Check:
    return governing(check for member in members for check in member.checks)


def utilisation_of(check: Check) -> str:
    """A failure never rounds down to 1.00."""
    return f"{check.utilisation if check.passes else max(check.utilisation, 1.01):.2f}"
