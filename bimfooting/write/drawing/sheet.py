"""Lays out drawings.dxf: the plan where the model has it, its tables beside it, and the details below."""

from collections.abc import Sequence
from pathlib import Path

from bimfooting.model.foundation import Foundation
from bimfooting.write.display import Display
from bimfooting.write.drawing.base_detail import base_views
from bimfooting.write.drawing.beam_detail import beam_views
from bimfooting.write.drawing.context import Instance
from bimfooting.write.drawing.dxf import save_dxf
from bimfooting.write.drawing.figure import Figure
from bimfooting.write.drawing.mat_detail import mat_views
from bimfooting.write.drawing.pedestal_detail import pedestal_views
from bimfooting.write.drawing.site_plan import site_plan
from bimfooting.write.drawing.tables import footing_schedule, notes, setting_out
from bimfooting.write.wording import critical_check, size_of, utilisation_of

_VIEWS = {"base": base_views, "beam": beam_views, "strap": beam_views, "pedestal": pedestal_views}
_GAP = 2500.0


def write_dxf(foundation: Foundation, path: Path) -> None:
    save_dxf(drawing(foundation), path)


def drawing(foundation: Foundation) -> Figure:
    sheet = site_plan(foundation)
    plan = taken = sheet.box
    for table in (notes(foundation), footing_schedule(foundation), setting_out(foundation)):
        taken = sheet.place(table, (taken.high[0] + _GAP, plan.high[1]))
    whole = sheet.box
    x, y, lowest = whole.low[0], whole.low[1] - _GAP, whole.low[1] - _GAP
    for framed in details(foundation).values():
        if x > whole.low[0] and x + framed.box.size[0] > whole.high[0]:
            x, y = whole.low[0], lowest - _GAP / 5
        taken = sheet.place(framed, (x, y))
        x, lowest = taken.high[0] + _GAP / 5, min(lowest, taken.low[1])
    return sheet


def details(foundation: Foundation) -> dict[str, Figure]:
    groups = {member: group for group in foundation.groups for member in group.members}
    return {
        mark: _detail([Instance(m, groups[m], Display(foundation.site.units)) for m in members])
        for mark, members in foundation.types.items()
    }


def _detail(instances: Sequence[Instance]) -> Figure:
    figure, first = instances[0].new_view(), instances[0].member
    title = "mat" if first.is_mat else first.role if first.shape in ("flat", "beam") else f"{first.shape} base"
    heading = (
        f"{first.mark}   {title.upper()} {size_of(first, figure.display)}   {len(instances)} No.   1:{figure.scale:g}"
    )
    figure.text(heading, (0, 0), size=1.6, layer="TITLE")
    check, y = critical_check([instance.member for instance in instances]), -4 * figure.em
    if not check.passes:
        figure.text(
            f"FAILS in {check.id} at {utilisation_of(check)}. NOT FOR CONSTRUCTION.", (0, y), size=1.6, layer="FAILURES"
        )
        y -= 4 * figure.em
    for row in (mat_views if first.is_mat else _VIEWS[first.role])(instances):
        # Views in a row stand on one line, so that their titles align.
        x, height = 0.0, max(view.box.size[1] for view in row)
        for view in row:
            x = figure.place(view, (x, y - height + view.box.size[1])).high[0] + 4 * figure.em
        y -= height + 4 * figure.em
    figure.path("FRAME", figure.box.grown(3 * figure.em).corners, closed=True)
    return figure
