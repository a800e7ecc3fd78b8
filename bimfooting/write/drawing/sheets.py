"""The set of sheets: the plan, the schedules and notes, the details, and the bar schedule."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from bimfooting.model.geometry import Box
from bimfooting.model.result import DesignResult
from bimfooting.model.revision import SheetRecord
from bimfooting.run import run_cache
from bimfooting.write.drawing.bar_schedule import bar_tables
from bimfooting.write.drawing.details import details
from bimfooting.write.drawing.figure import Figure, Part
from bimfooting.write.drawing.issuing import cloud_changed_parts, sheet_records
from bimfooting.write.drawing.packing import Packer
from bimfooting.write.drawing.site_plan import site_plans
from bimfooting.write.drawing.tables import member_tables
from bimfooting.write.drawing.title_block import border

_GAP = 6.0  # on paper


@dataclass
class Sheet:
    """A sheet at full size, with its border enlarged by its scale. The first lies where the model has the building."""

    figure: Figure
    packer: Packer
    subjects: list[str] = field(default_factory=list)
    is_to_scale: bool = False
    name: str = ""
    paper: Box = Box((0, 0), (0, 0))
    record: SheetRecord | None = None


@run_cache(1)
def sheets_of(foundation: DesignResult) -> tuple[Sheet, ...]:
    """Every sheet of a design, in order and in its border."""
    area = foundation.site.style.sheet.area.size
    later_area = foundation.site.style.sheet.later_area.size
    sheets: list[Sheet] = []

    def add(blocks: Iterable[tuple[str, Figure]], is_to_scale: bool, first: int, look_back: int) -> None:
        """Each goes on one of the last few sheets of its scale, from the `first` on, or else on a new one."""
        for subject, block in blocks:
            box = block.box
            scale = block.scale
            own_area = later_area if sheets else area
            room = max(own_area[0] * scale, box.size[0]), max(own_area[1] * scale, box.size[1])
            fresh = Sheet(block.blank(), Packer(room, _GAP * scale))
            alike = [each for each in sheets[first:] if each.figure.scale == scale]
            for sheet in (*alike[-look_back:], fresh):
                if place := sheet.packer.fit(box.size):
                    sheet.figure.place(block, place, box)
                    sheet.subjects.append(subject)
                    sheet.is_to_scale |= is_to_scale
                    break
            if fresh.subjects:
                sheets.append(fresh)

    plans = site_plans(foundation, area)
    for plan in plans:
        add([plan], is_to_scale=True, first=len(sheets), look_back=1)
    _, last_plan = plans[-1]
    blank = last_plan.blank()
    tables = member_tables(foundation, blank, area)
    if len(plans) == 1:  # the tables may share its sheet
        add(tables, is_to_scale=False, first=0, look_back=2)
    else:
        add(tables, is_to_scale=False, first=len(sheets), look_back=1)
    frames = (
        (mark, frame)
        for mark, members in foundation.types.items()
        for frame in details(foundation, members, later_area)
    )
    add(frames, is_to_scale=True, first=len(sheets), look_back=2)
    add(bar_tables(foundation, blank, later_area), is_to_scale=False, first=len(sheets), look_back=1)
    return tuple(_set_out(foundation, sheets, len(plans)))


def _set_out(foundation: DesignResult, sheets: list[Sheet], plans: int) -> Iterator[Sheet]:
    """Those of each scale in a row, under the plan. The first few sheets each start with one of the `plans`."""
    template = foundation.site.style.sheet
    prefix = foundation.site.style.titles["number"]
    dx, dy = sheets[0].figure.parts[0].offset
    plan_scale = sheets[0].figure.scale
    left = -dx - template.area.low[0] * plan_scale
    top = -dy + (template.size[1] - template.area.high[1]) * plan_scale
    rows: dict[float, tuple[float, float]] = {}  # by scale, the top left corner of the next sheet
    names = [f"{prefix}{number:02d}" for number in range(1, len(sheets) + 1)]
    drafts = [(name, _title(foundation, each.subjects), each.figure) for name, each in zip(names, sheets, strict=True)]
    records = sheet_records(foundation, drafts)
    for number, (sheet, record) in enumerate(zip(sheets, records, strict=True)):
        content = sheet.figure
        scale = sheet.figure.scale
        width, height = (side * scale for side in template.size)
        if scale not in rows:
            rows[scale] = left, top
            top = top - 1.1 * height
        x, y = rows[scale]
        rows[scale] = x + 1.1 * width, y
        sheet.name = record.name
        sheet.record = record
        sheet.paper = Box((x, y - height), (x + width, y))
        sheet.figure = content.blank()
        cloud_changed_parts(foundation, content, record, plans=int(number < plans))
        words = content.display.scale(scale) if sheet.is_to_scale else "NTS"
        frame = border(foundation, content.blank(), record, records, words)
        sheet.figure.place(frame, (x, y), Box((0, 0), (width, height)))
        area = template.later_area if number else template.area
        corner = x + area.low[0] * scale, y - height + area.high[1] * scale
        sheet.figure.parts.append(Part(content, corner, sheet.paper))
        yield sheet


def _title(foundation: DesignResult, subjects: list[str]) -> str:
    named = [mark for mark in foundation.types if mark in subjects] or list(dict.fromkeys(subjects))
    title = ", ".join(named)
    return f"DETAILS OF {title}" if subjects[0] in foundation.types else title
