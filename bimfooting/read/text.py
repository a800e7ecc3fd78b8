"""Bytes to text, for every reader."""

import codecs
from collections.abc import Sequence
from pathlib import Path

from bimfooting.model.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = ["cp1252", "cp1251", "cp1250", "cp932", "gb18030"]
_MOST_LISTED = 12


def read_bytes(path: Path, limit: int) -> bytes:
    try:
        with path.open("rb") as file:
            size = path.stat().st_size
            data = file.read(size or limit + 1) if size <= limit else b""  # a pipe has no size
    except FileNotFoundError:
        raise InputError(f"{path}: there is no such file. Check the path.") from None
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror}). Give a file that you may open.") from None
    if max(size, len(data)) > limit:
        raise InputError(f"{path}: it is over {limit >> 20:,} MB, the most that is read. Save only what is needed.")
    if not data or data.isspace():
        raise InputError(f"{path}: the file is empty. Save or export it again.")
    return data


def decode(data: bytes, path: Path) -> str:
    """With plain line ends."""
    try:
        text = data.decode(_encoding(data))
    except UnicodeDecodeError:
        text = "\0"
    if "\0" in text:
        raise InputError(f"{path}: this is not a text file, or it is damaged. Save it again as UTF-8 text.")
    return text.replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")


def listed(items: Sequence[str], separator: str = ", ") -> str:
    """For a message: of very many, the first few."""
    more = len(items) - _MOST_LISTED
    return separator.join(items) if more < 3 else f"{separator.join(items[:_MOST_LISTED])} and {more} more"


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:400]
    for start, encoding in ((1, "utf-16-le"), (0, "utf-16-be")):
        if head[start::2].count(0) > len(head) / 3:
            return encoding
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        return _code_page(data)
    return "utf-8"


def _code_page(data: bytes) -> str:
    """Accents stand alone among plain letters; only runs of other letters need a guess at the script."""
    lines = b"\n".join(line for line in data.splitlines() if not line.isascii())[:100_000]
    if not any(min(lines[i : i + 3]) > 127 for i in range(len(lines) - 2)):
        return "cp1252"
    from charset_normalizer import from_bytes

    best = from_bytes(lines, cp_isolation=_CODE_PAGES).best()
    return best.encoding if best else "cp1252"
