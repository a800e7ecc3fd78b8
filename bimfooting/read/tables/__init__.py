"""Load tables: our own plain one, and the reactions that analysis programs export."""

from collections.abc import Collection, Iterable
from itertools import chain
from pathlib import Path

from bimfooting.model.errors import InputError
from bimfooting.read.limits import TABLE_BYTES
from bimfooting.read.tables.export import Export
from bimfooting.read.tables.plain import HEADER_HELP, LoadRow, plain_rows
from bimfooting.read.tables.reactions import read_export
from bimfooting.read.tables.s2k import s2k_sheets
from bimfooting.read.tables.sheets import Sheet, is_workbook, text_sheets, workbook_sheets
from bimfooting.read.tables.staad import read_staad
from bimfooting.read.text import decode, read_bytes


def read_table(path: Path, ignored: Collection[str] = ()) -> list[LoadRow] | Export:
    """Plain rows for the `ignored` columns are passed over."""
    data = read_bytes(path, TABLE_BYTES)
    if is_workbook(data):
        readings: Iterable[list[Sheet]] = iter([workbook_sheets(data, path)])
    else:
        text = decode(data, path)
        if staad := read_staad(text, path):
            return staad
        readings = chain([s2k_sheets(text, path)], ([sheet] for sheet in text_sheets(text, path)))
    for sheets in readings:
        if found := read_export(sheets, path) or plain_rows(sheets, ignored):
            return found
    raise InputError(
        f"{path}: no header row was found. {HEADER_HELP} Or give the support reactions as ETABS, SAP2000, MIDAS, "
        "STAAD.Pro, Robot or RFEM exports them."
    )
