"""SAP2000's own text file, in which each row is a run of Name=value pairs."""

import re
from collections.abc import Iterator
from pathlib import Path

from bimfooting.read.tables.sheets import Row, Sheet

_PAIR = re.compile(r'(\w+)=(?:"([^"]*)"|(\S*))')
_TABLE = re.compile(r'\s*TABLE:\s+"(.*)"')
_UNITS = re.compile(r'CurrUnits="(\w+), *(\w+)')


def s2k_sheets(text: str, path: Path) -> list[Sheet]:
    """A sheet for each table, with the file's units in its headings. None if it is no such file."""
    if not re.search(r"^\s+Joint=", text, re.MULTILINE):
        return []
    force, length = found.groups() if (found := _UNITS.search(text)) else ("", "")
    units = {f"F{n}": force for n in "123"} | {f"M{n}": force and f"{force}-{length}" for n in "123"}
    units |= {f"Global{axis}": length for axis in "XYZ"}
    sheets = []
    for title, start, records in _tables(text):
        keys = list(dict.fromkeys(key for _, record in records for key in record))
        header = Row(start, [f"{key} ({units[key]})" if units.get(key) else key for key in keys])
        rows = (Row(line, [record.get(key, "") for key in keys]) for line, record in records)
        sheets.append(Sheet(str(path), title, [header, *rows], " "))
    return sheets


def _tables(text: str) -> Iterator[tuple[str, int, list[tuple[int, dict[str, str]]]]]:
    title, start, records, goes_on = "", 0, list[tuple[int, dict[str, str]]](), False
    for number, line in enumerate(text.split("\n"), start=1):
        if table := _TABLE.match(line):
            yield title, start, records
            title, start, records = table[1], number, []
        elif pairs := {key: quoted or bare for key, quoted, bare in _PAIR.findall(line)}:
            if goes_on and records:
                records[-1][1].update(pairs)
            else:
                records.append((number, pairs))
        goes_on = line.rstrip().endswith(" _")
    yield title, start, records
