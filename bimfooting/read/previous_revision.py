"""The design.json of the previous revision."""

import json
import math
import re
from dataclasses import fields, replace
from pathlib import Path
from typing import Any

from bimfooting.model.bars import bar_key
from bimfooting.model.errors import InputError
from bimfooting.model.geometry import Frame, Ring
from bimfooting.model.loads import Load
from bimfooting.model.revision import (
    BarSummary,
    Issue,
    IssuedGrid,
    MemberKey,
    PreviousGroup,
    PreviousMember,
    PreviousRevision,
    SheetRecord,
)
from bimfooting.model.steelwork import BasePlate, Bolts
from bimfooting.model.support import Column, Wall
from bimfooting.model.units import KN, KNM, M
from bimfooting.read.limits import MODEL_BYTES
from bimfooting.read.text import decode, read_bytes

_FORMAT = 1
_REGISTER = ".checksums.json"


def read_previous_revision(place: Path) -> PreviousRevision:
    """What the design.json in a folder says, or that file itself. Raises InputError if it is not whole."""
    path = place if place.is_file() else place / "design.json"
    if not path.is_file():
        raise InputError(f"{place}: it holds no design.json. Give --previous the folder of the earlier results.")
    try:
        data = json.loads(decode(read_bytes(path, MODEL_BYTES), path))
        if data["format"] != _FORMAT:
            raise InputError(f"{path}: it has format {data['format']!r}, not {_FORMAT}. Upgrade bimfooting.")
        earlier = _earlier(data)
        return replace(earlier, sheets=_sheets(path.with_name(_REGISTER), earlier))
    except (ValueError, KeyError, TypeError, IndexError, AttributeError, RecursionError) as error:
        cause = f"it has no {error}" if isinstance(error, KeyError) else error
        raise InputError(
            f"{path}: this is not a whole design.json ({cause}). Give the file as it was written."
        ) from None


def _earlier(data: Any) -> PreviousRevision:
    members = [member for group in data["groups"] for member in group["members"]]
    bars = [each for member in members for each in member["bars"]]
    supports = [*map(_column, data["columns"]), *map(_wall, data.get("walls", ()))]
    earlier = PreviousRevision(
        letter=data["revision"]["letter"],
        members={_key(member): _member(member) for member in members},
        supports={support.id: support for support in supports},
        bar_marks={bar_key(b["shape"], b["diameter_mm"], b["legs_mm"], b["bend_radius_mm"]): b["mark"] for b in bars},
        retired=frozenset(data["revision"]["retired"]),
        digests={name: str(digest) for name, digest in data["revision"]["digests"].items()},
        rules=data["revision"].get("rules", 1),
        name=str(data["name"]),
        project_id=str(data.get("project_id") or ""),
        groups=tuple(
            PreviousGroup(str(group["reason"]), tuple(map(_key, group["members"]))) for group in data["groups"]
        ),
        code=str(data["code"]),
        covers=_covers(data["basis"]),
        fresh_saving=float(data["revision"].get("fresh_saving", 0.0)),
        issues=tuple(map(_issue, (*data["revision"].get("history", ()), data["revision"]))),
        grid=_grid(data["revision"].get("grid")),
    )
    if not re.fullmatch("[A-Z]+", earlier.letter) or not _has_whole_marks(earlier):
        raise ValueError("a mark or the revision letter has been altered")
    if any(not ids <= earlier.supports.keys() for _, ids in earlier.members):
        raise ValueError("a member stands under a column that is not listed")
    return earlier


def _issue(data: Any) -> Issue:
    """The first release wrote only the letter."""
    letter = data["letter"]
    defaults = {"code": letter, "description": "First issue" if letter == "A" else "Not on record"}
    words = {each.name: data.get(each.name, defaults.get(each.name, "")) for each in fields(Issue)}
    if not all(isinstance(value, str) for value in words.values()) or not re.fullmatch(
        r"[\w.-]+", words["code"], re.ASCII
    ):
        raise ValueError("its history of revisions has been altered")
    return Issue(**words)


def _grid(data: Any) -> IssuedGrid | None:
    if data is None:
        return None
    across_x, across_y = ({name: float(at) for name, at in lines.items()} for lines in data["lines_mm"])
    angle = float(data["angle_rad"])
    if not (across_x and across_y and math.isfinite(angle + sum(across_x.values()) + sum(across_y.values()))):
        raise ValueError("its grid has been altered")
    return IssuedGrid(angle, (across_x, across_y))


def _sheets(register: Path, earlier: PreviousRevision) -> tuple[SheetRecord, ...]:
    """The sheets that were written with a revision. With no record of them, every sheet counts as changed."""
    try:
        drawings = json.loads(register.read_bytes())["drawings"]
        records = tuple(
            SheetRecord(
                each["name"], each["title"], tuple(each["codes"]), each["digest"], tuple(map(str, each["parts"]))
            )
            for each in drawings["sheets"]
        )
        codes = {issue.code for issue in earlier.issues}
        is_whole = all(record.codes and codes.issuperset(record.codes) and record.name.strip() for record in records)
        is_its_own = (drawings["project"], drawings["revision"]) == (earlier.name, earlier.letter)
    except (OSError, ValueError, KeyError, TypeError, AttributeError, RecursionError):
        return ()
    return records if is_whole and is_its_own else ()


def _has_whole_marks(earlier: PreviousRevision) -> bool:
    """Whether each mark is one that could have been issued. An office's own may be any text, and may be retired."""
    numbered = [*earlier.bar_marks.values()]
    for member in earlier.members.values():
        if not member.given_mark:
            numbered.append(member.mark)
        elif not re.fullmatch(re.escape(member.given_mark) + "[a-z]*", member.mark):
            return False
    is_text = all(mark.strip() and mark.isprintable() for mark in earlier.marks)
    return is_text and all(re.fullmatch("[A-Z]*[0-9]+", mark) for mark in numbered)


def _key(member: Any) -> MemberKey:
    return member["role"], frozenset([*member["columns"], *member.get("walls", ())])


def _covers(basis: Any) -> tuple[float, ...]:
    """The first release had one cover for every face."""
    by_face = basis.get("covers_mm", {})
    return tuple(
        float(by_face.get(face, basis["cover_mm"])) for face in ("bottom", "sides", "top", "beams", "pedestals")
    )


def _ring(points: Any) -> Ring:
    return tuple((x * M, y * M) for x, y in points)


def _member(data: Any) -> PreviousMember:
    x, y = data["centre_m"]
    return PreviousMember(
        mark=data["mark"],
        fingerprint=data["fingerprint"],
        centre=(x * M, y * M),
        bottom=data["bottom_m"] * M,
        sizes=tuple(float(data[key]) for key in ("length_mm", "width_mm", "thickness_mm")),
        recipe=str(data["recipe"]),
        type_fingerprint=str(data.get("type_fingerprint", "")),
        given_mark=str(data.get("given_mark") or ""),
        supports=(*data["columns"], *data.get("walls", ())),
        holds=tuple(data["holds"]),
        angle=math.radians(data["angle_deg"]),
        edge=_ring(data["edge_m"]),
        openings=tuple(map(_ring, data["openings_m"])),
        is_mat=bool(data.get("analysis")),
        as_fixed=str(data.get("as_fixed", "")),
        bars=tuple(map(_bar_summary, data["bars"])),
    )


def _bar_summary(data: Any) -> BarSummary:
    spacing = float(data["spacing_mm"] or 0.0)
    is_extra = bool(data.get("is_extra"))
    return BarSummary(str(data["layer"]), int(data["count"]), float(data["diameter_mm"]), spacing, is_extra)


def _loads(data: Any) -> dict[str, Load]:
    return {
        case: Load(load["n"] * KN, load["hx"] * KN, load["hy"] * KN, load["mx"] * KNM, load["my"] * KNM)
        for case, load in data["loads"].items()
    }


def _wall(data: Any) -> Wall:
    start, end = ((x * M, y * M) for x, y in (data["start_m"], data["end_m"]))
    return Wall(
        data["id"],
        str(data["name"]),
        Wall.frame_between(start, end),
        data["z_m"] * M,
        data["thickness_mm"] + 0.0,
        math.dist(start, end),
        is_concrete=data["material"] == "concrete",
        loads=_loads(data),
    )


def _column(data: Any) -> Column:
    frame = Frame(data["x_m"] * M, data["y_m"] * M, math.radians(data["angle_deg"]))
    z, b, h = data["z_m"] * M, data["b_mm"] + 0.0, data["h_mm"] + 0.0
    column = Column(data["id"], str(data["name"]), frame, z, b, h, is_concrete=data["is_concrete"], loads=_loads(data))
    return replace(column, plate=_given_plate(data.get("plate")))


def _given_plate(data: Any) -> BasePlate | None:
    """What was given of a plate and its bolts, without what the design assumed."""
    if data is None or "plate" in data["assumed"]:
        return None
    bolts = None
    if data["bolts"] and "bolts" not in data["assumed"]:
        points = tuple((float(x), float(y)) for x, y in data["bolts"]["places_mm"])
        embedment = None if "embedment" in data["assumed"] else _if_known(data["bolts"]["embedment_mm"])
        bolts = Bolts(points, _if_known(data["bolts"]["diameter_mm"]), embedment)
    return BasePlate(float(data["length_mm"]), float(data["width_mm"]), _if_known(data["thickness_mm"]), bolts)


def _if_known(value: Any) -> float | None:
    return None if value is None else float(value)
