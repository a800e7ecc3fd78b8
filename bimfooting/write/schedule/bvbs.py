"""schedule.abs: a BF2D record for each bar mark, for bending machines."""

import math
import re
import unicodedata
from pathlib import Path

from bimfooting.model.bars import BarShape
from bimfooting.model.result import DesignResult
from bimfooting.write.schedule.rows import BarRow, bar_rows
from bimfooting.write.wording import alarm_words

_LONGEST_FIELD = 60


def write_bvbs(foundation: DesignResult, path: Path) -> None:
    """Writes schedule.abs, which is in mm and kg whatever the project's units."""
    by_mark: dict[str, list[BarRow]] = {}
    for row in bar_rows(foundation):
        by_mark.setdefault(row.mark, []).append(row)
    # The format has no place for a status, so it leads the project's name, which is printed on every tag.
    project = " ".join([*alarm_words(foundation), foundation.site.name])
    lines = []
    for mark in sorted(by_mark, key=int):
        shape = by_mark[mark][0].shape
        count = sum(row.count for row in by_mark[mark])
        header = {
            "j": project,  # the letters are the format's own
            "r": foundation.site.style.titles["number"].rstrip("-"),  # the drawing
            "i": foundation.revision.code,
            "p": mark,
            "l": str(_length(shape)),
            "n": str(count),
            "e": f"{shape.mass:.3f}",  # of one bar, as it is cut
            "d": f"{shape.diameter:.3g}",
            "g": foundation.grades[1],
            "s": f"{_mandrel(shape, foundation):.0f}",
            "v": "",
        }
        lines.append(record(header, _geometry(shape)))
    path.write_bytes("".join(f"{line}\r\n" for line in lines).encode("ascii"))


def record(header: dict[str, str], geometry: str) -> str:
    """One BF2D line: its header fields by their letters, its geometry, and its checksum."""
    line = f"BF2D@H{''.join(f'{key}{_ascii(value)}@' for key, value in header.items())}G{geometry}C"
    return f"{line}{96 - sum(line.encode('ascii')) % 32}@"


def _ascii(text: str) -> str:
    return re.sub(r"[^ -?A-~]", "", unicodedata.normalize("NFKD", text)).strip()[:_LONGEST_FIELD]


def _mandrel(shape: BarShape, foundation: DesignResult) -> float:
    """The mandrel's diameter, mm. A straight bar or a hoop is bent round none, and has the usual one for its size."""
    if shape.name in ("straight", "hoop"):
        return 2 * foundation.bend_radius(shape.diameter, shape.name == "hoop")
    return 2 * shape.inner_radius


def _legs(shape: BarShape) -> list[int]:
    """The outside length of each straight, in whole mm. A straight bar is as long as it is cut."""
    return [round(leg) for leg in (shape.runs if shape.bends else [shape.cut_length])]


def _length(shape: BarShape) -> int:
    """The length of what the geometry lists, as in the guideline's examples: the legs, or a hoop's arc, mm."""
    if shape.name == "hoop":
        return round(round(shape.inner_radius) * sum(abs(bend.turn) for bend in shape.bends))
    return sum(_legs(shape))


def _geometry(shape: BarShape) -> str:
    """Outside legs with the angle after each. Which way up a bar lies makes no difference to it."""
    angles = [math.degrees(bend.turn) * math.copysign(1, shape.bends[0].turn) for bend in shape.bends]
    if shape.name == "hoop":
        return f"r{shape.inner_radius:.0f}@w{sum(angles):.0f}@w0@"
    return "".join(f"l{leg}@w{angle:.0f}@" for leg, angle in zip(_legs(shape), [*angles, 0.0], strict=True))
