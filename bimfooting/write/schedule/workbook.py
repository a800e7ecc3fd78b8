"""schedule.xlsx: the bars, the steel by size, and the quantities."""

import io
from collections.abc import Sequence
from datetime import UTC, datetime
from pathlib import Path
from typing import Any, NamedTuple

import xlsxwriter

from bimfooting.model.quantities import Quantities
from bimfooting.model.result import DesignResult
from bimfooting.model.units import Unit
from bimfooting.write.display import Display
from bimfooting.write.schedule.rows import BarRow, bar_rows, quantity_rows, totals_by_size, unresolved_rows
from bimfooting.write.wording import REVIEW, alarms, bending_rules, printable, type_size_of

_NO_DATE = datetime(2000, 1, 1, tzinfo=UTC)  # so that two runs give the same file
_A4 = 9
_WIDEST = 40  # of a column, in letters; a longer text is wrapped
_MEASURED: dict[str, Unit] = {"concrete": "m3", "steel": "kg", "formwork": "m2", "excavation": "m3", "blinding": "m3"}

_Format = dict[str, Any]
_RULED: _Format = {"border": 1, "border_color": "#999999", "align": "center"}
_RED: _Format = {"bold": True, "font_color": "#C00000"}
_HEADING: _Format = _RULED | {"bold": True, "bg_color": "#DDE3EA", "text_wrap": True, "valign": "vcenter"}
_AMOUNT: _Format = {"num_format": "#,##0.0"}


class _Row(NamedTuple):
    cells: Sequence[str | float]
    fails: bool = False


class _Page(NamedTuple):
    name: str
    headings: Sequence[str]
    rows: Sequence[_Row]
    summed: Sequence[int]  # the columns that have a total
    note: str = ""


def write_workbook(foundation: DesignResult, path: Path) -> None:
    """Writes schedule.xlsx, in the project's units."""
    display = Display.of(foundation)
    rows = bar_rows(foundation)
    pages = [_bars_page(foundation, rows, display), _sizes_page(rows, display), _quantities_page(foundation, display)]
    data = io.BytesIO()
    with xlsxwriter.Workbook(data, {"in_memory": True}) as book:
        book.set_properties({"title": printable(foundation.site.name), "created": _NO_DATE})
        for page in pages:
            _add_page(book, foundation, page)
    path.write_bytes(data.getvalue())


def _heading(name: str, unit: Unit, display: Display) -> str:
    return f"{name} ({display.convert(0, unit)[1]})"


def _bars_page(foundation: DesignResult, rows: Sequence[BarRow], display: Display) -> _Page:
    headings = ["Member", "Bar mark", "Type and size", "Layer", "No. of members", "No. in each", "Total no."]
    headings += [_heading("Cut length", "mm", display), "Shape code", "Shape"]
    headings += [_heading(dimension, "mm", display) for dimension in "ABCR"]
    headings += [_heading("Mass", "kg", display), "Status", "At"]
    body = [_bar_row(row, display) for row in rows]
    return _Page("Bar schedule", headings, body, summed=(6, 14), note=bending_rules(foundation))


def _bar_row(row: BarRow, display: Display) -> _Row:
    shape = row.shape
    legs: list[str | float] = [*map(display.number, shape.legs), "", ""]
    cells: list[str | float] = [row.member, row.mark, display.bar(shape.diameter), row.layer]
    cells += [row.members, row.in_each, row.count]
    cells += [display.number(shape.cut_length), shape.code, shape.name, *legs[:3]]
    cells.append(display.number(shape.inner_radius) if shape.bends else "")
    cells += [display.convert(row.mass, "kg")[0], "pass" if row.passes else "FAILS", printable(row.at)]
    return _Row(cells, fails=not row.passes)


def _sizes_page(rows: Sequence[BarRow], display: Display) -> _Page:
    body = []
    for total in totals_by_size(rows):
        length, _ = display.convert(total.length, "m")
        mass, _ = display.convert(total.mass, "kg")
        body.append(_Row((display.bar(total.diameter), total.bars, length, mass)))
    headings = ["Size", "Bars", _heading("Length", "m", display), _heading("Mass", "kg", display)]
    return _Page("Totals by size", headings, body, summed=(1, 2, 3))


def _quantities_page(foundation: DesignResult, display: Display) -> _Page:
    body = []
    for mark, members in foundation.types.items():
        total = Quantities.total(member.quantities for member in members)._asdict()
        amounts = [display.convert(total[name], unit)[0] for name, unit in _MEASURED.items()]
        body.append(_Row((mark, type_size_of(members, display), len(members), *amounts)))
    headings = ["Member", "Dimensions", "No."]
    headings += [_heading(name.title(), unit, display) for name, unit in _MEASURED.items()]
    note = "; ".join(f"{name} {amount:.1f} {unit}" for name, amount, unit in quantity_rows(foundation))
    return _Page("Quantities", headings, body, summed=range(2, 8), note=note)


def _add_page(book: Any, foundation: DesignResult, page: _Page) -> None:
    sheet = book.add_worksheet(page.name)
    basis = f"{foundation.code_title}. Steel {foundation.grades[1]}. Revision {foundation.revision.code}. {REVIEW}"
    titles: list[tuple[str, _Format]] = [
        (f"{foundation.site.name}: {page.name.lower()}", {"bold": True, "font_size": 14}),
        (basis, {}),
        (page.note, {}),
    ]
    titles += [(words, _RED) for words in alarms(foundation)]
    titles += [(words, _RED) for _, words in unresolved_rows(foundation)]
    for line, (words, look) in enumerate(titles):
        sheet.write_string(line, 0, printable(words), book.add_format(look))

    top = len(titles) + 1
    sheet.write_row(top, 0, page.headings, book.add_format(_HEADING))
    sheet.set_row(top, 32)
    sheet.write_string(top + len(page.rows) + 1, 0, "Total", book.add_format({"bold": True, "align": "center"}))
    for index in range(len(page.headings)):
        _add_column(book, sheet, page, index, top + 1)

    sheet.freeze_panes(top + 1, 0)
    sheet.repeat_rows(0, top)
    sheet.set_landscape()
    sheet.set_paper(_A4)
    sheet.fit_to_pages(1, 0)
    sheet.set_footer("&CPage &P of &N")


def _add_column(book: Any, sheet: Any, page: _Page, index: int, first_line: int) -> None:
    """Text is always written as text, so a name is never taken for a formula or a link."""
    cells = [row.cells[index] for row in page.rows]
    is_amount = index in page.summed and any(isinstance(cell, float) for cell in cells)
    look = _RULED | _AMOUNT | {"align": "right"} if is_amount else _RULED
    if any(isinstance(cell, str) and len(cell) + 2 > _WIDEST for cell in cells):
        look = look | {"text_wrap": True}
    plain, red = book.add_format(look), book.add_format(look | _RED)
    width = 10
    for line, (row, cell) in enumerate(zip(page.rows, cells, strict=True), start=first_line):
        write = sheet.write_string if isinstance(cell, str) else sheet.write_number
        write(line, index, cell, red if row.fails else plain)
        width = max(width, len(cell) + 2 if isinstance(cell, str) else 12)
    sheet.set_column(index, index, min(width, _WIDEST))
    if index in page.summed:
        total = sum(cell for cell in cells if not isinstance(cell, str))
        look = _AMOUNT if is_amount else {"align": "center"}
        sheet.write_number(first_line + len(cells), index, total, book.add_format({"bold": True} | look))
