"""The set of sheets: the plan, and then the schedules and the details."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from bimfooting.model.geometry import Box, Point
from bimfooting.model.result import DesignResult
from bimfooting.model.revision import SheetRecord
from bimfooting.run import run_cache
from bimfooting.write.drawing.detail_blocks import detail_blocks, support_blocks
from bimfooting.write.drawing.figure import Figure, Part
from bimfooting.write.drawing.issuing import Draft, cloud_changed_parts, sheet_records
from bimfooting.write.drawing.packing import Block, Page, pages_of, room_in_a_frame
from bimfooting.write.drawing.sheet_references import refer_to_sheets
from bimfooting.write.drawing.site_plan import site_plans
from bimfooting.write.drawing.table import numbered
from bimfooting.write.drawing.title_block import border
from bimfooting.write.wording import change_of

_SMALLEST_DETAIL = 50  # 1:50. A plan at a smaller scale cannot share its sheet with details at full size


@dataclass
class Sheet:
    """A sheet at full size, with its border enlarged by its scale. The first lies where the model has the building."""

    figure: Figure
    subjects: list[str] = field(default_factory=list)
    is_to_scale: bool = False
    has_other_scales: bool = False  # in enlarged details
    name: str = ""
    paper: Box = Box((0, 0), (0, 0))
    record: SheetRecord | None = None


@run_cache(1)
def sheets_of(foundation: DesignResult) -> tuple[Sheet, ...]:
    """Every sheet of a design, in order and in its border."""
    area = foundation.site.style.sheet.area.size
    later_area = foundation.site.style.sheet.later_area.size
    plans = site_plans(foundation, area)
    pages: list[Page] = []
    for plan in plans:
        block = Block.at_full_size(*plan)._replace(is_framed=False)
        pages.append(Page.starting_with(block, later_area if pages else area))
    supports = list(support_blocks(foundation, later_area))
    changes = _changes(foundation, plans[-1][1].blank(), later_area)
    if len(pages) == 1:
        supports = [block for block in supports if not pages[0].take(block)]
        changes = [block for block in changes if not pages[0].take(block)]
    pages_area = area  # that the schedules are drawn to fit
    if supports or changes or len(pages) > 1 or not _takes_every_detail(pages[0], foundation, area):
        pages += pages_of([*detail_blocks(foundation, later_area, supports), *changes], later_area)
        pages_area = later_area
    refer_to_sheets(foundation, pages, pages_area)
    return tuple(_set_out(foundation, [_sheet_of(page) for page in pages], len(plans)))


def _changes(foundation: DesignResult, blank: Figure, area: Point) -> list[Block]:
    """The list of what this revision changes, in blocks that fit `area`, mm on paper."""
    revision = foundation.revision
    changes = [change_of(change, blank.display) for change in revision.changes]
    parts = numbered(blank, f"CHANGES IN REVISION {revision.code}", changes, room_in_a_frame(area))
    return [Block.for_any_sheet("CHANGES", part) for part in parts]


def _takes_every_detail(plan: Page, foundation: DesignResult, area: Point) -> bool:
    """Puts all the details on the plan's page if they fit there, and says whether they did."""
    blocks = detail_blocks(foundation, area, largest_scale=plan.scale or 0.0)
    return plan.take_all(blocks, smallest_scale=_SMALLEST_DETAIL)


def _sheet_of(page: Page) -> Sheet:
    is_to_scale = page.scale is not None
    has_other_scales = any(block.is_enlarged for block in page.blocks)
    return Sheet(page.drawn(), [block.subject for block in page.blocks], is_to_scale, has_other_scales)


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
    drafts = [
        Draft(name, _title(foundation, each.subjects), each.figure, each.subjects)
        for name, each in zip(names, sheets, strict=True)
    ]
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
        area = template.later_area if number else template.area
        room = Box((0.0, -area.size[1] * scale), (area.size[0] * scale, 0.0))
        cloud_changed_parts(foundation, drafts[number], record, room, plans=int(number < plans))
        words = content.display.scale(scale) if sheet.is_to_scale else "NTS"
        if sheet.has_other_scales:
            words = f"{words} OR AS SHOWN" if sheet.is_to_scale else "AS SHOWN"
        frame = border(foundation, content.blank(), record, records, words)
        sheet.figure.place(frame, (x, y), Box((0, 0), (width, height)))
        corner = x + area.low[0] * scale, y - height + area.high[1] * scale
        sheet.figure.parts.append(Part(content, corner, sheet.paper))
        yield sheet


def _title(foundation: DesignResult, subjects: list[str]) -> str:
    marks = [mark for mark in foundation.types if mark in subjects]
    others = [subject for subject in dict.fromkeys(subjects) if subject not in foundation.types]
    return ", ".join([*others, f"DETAILS OF {', '.join(marks)}"] if marks else others)
