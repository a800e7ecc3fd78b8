"""Gives each mark in a schedule the number of the sheet that its detail is on, once the sheets are filled."""

from collections.abc import Sequence

from bimfooting.model.geometry import Point
from bimfooting.model.result import DesignResult
from bimfooting.write.drawing.detail_blocks import member_schedule_blocks
from bimfooting.write.drawing.packing import Page


def refer_to_sheets(foundation: DesignResult, pages: Sequence[Page], area: Point) -> None:
    """Redraws the schedules of members on the pages, which fit `area` (mm on paper), with their sheets' numbers.

    A number is narrower than its heading, so each schedule keeps its size and its place.
    """
    first_sheets: dict[str, int] = {}
    for number, page in enumerate(pages, start=1):
        for block in page.blocks:
            first_sheets.setdefault(block.subject, number)
    redrawn = {block.schedule_part: block for block in member_schedule_blocks(foundation, area, first_sheets)}
    for page in pages:
        for index, block in enumerate(page.blocks):
            if block.schedule_part:
                chosen = next(at for at, layout in enumerate(block.layouts) if layout is page.layouts[index])
                page.blocks[index] = redrawn[block.schedule_part]
                page.layouts[index] = page.blocks[index].layouts[chosen]
