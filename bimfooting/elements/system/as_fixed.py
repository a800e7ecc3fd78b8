"""Where a member's bars lie once they are fixed. It is stored in design.json, so fields keep their names."""

import base64
import zlib
from dataclasses import dataclass

from pydantic import TypeAdapter

from bimfooting.checks.beam import BarEnd
from bimfooting.model.bars import BarSet
from bimfooting.model.errors import InputError
from bimfooting.model.geometry import Point
from bimfooting.model.reinforcement import Mesh, MovedRows

_MOST_BYTES = 200_000_000  # once unpacked; a very large mat has a tenth of this


@dataclass(frozen=True)
class MovedLayer:
    """The places across a slab of a layer's bars, mm: of those that run right across, and of every one."""

    name: str
    basic: tuple[float, ...]
    every: tuple[float, ...]
    off_the_links: float  # the most that any bar which shear links hook round has moved


@dataclass(frozen=True)
class MovedBeam:
    """What its checks must know of a beam's bars as they are fixed, mm."""

    drawn_in: Point  # at its start and at its end
    has_links_in_joints: bool
    straight_ends: tuple[BarEnd, ...]
    top: MovedRows | None
    bottom: MovedRows | None
    widest_uneven_space: float  # if any links are farther apart than was designed, and others closer
    widest_side_spacing: float
    side_bars_inwards: float


@dataclass(frozen=True)
class AsFixed:
    """A member's bars, with whatever was done to them that its checks depend on."""

    bars: tuple[BarSet, ...] | None = None  # None if they are just as they are set out
    beam: MovedBeam | None = None
    layers: tuple[MovedLayer, ...] = ()
    mesh: Mesh | None = None  # of a spread footing whose layers have moved
    has_fewer_ties: bool = False
    clashes: tuple[str, ...] = ()  # a sentence on each that is left in its system, kept with the first member


_STORED = TypeAdapter(AsFixed)


def packed(fixed: AsFixed) -> str:
    """As text for design.json. It is compressed, since it has a place for every bar."""
    return base64.b64encode(zlib.compress(_STORED.dump_json(fixed, exclude_defaults=True))).decode()


def unpacked(text: str) -> AsFixed:
    """What `packed` stored. Raises InputError if the text is anything else."""
    try:
        return _STORED.validate_json(zlib.decompressobj().decompress(base64.b64decode(text), _MOST_BYTES))
    except (ValueError, zlib.error):
        raise InputError(
            "--previous: an `as_fixed` in its design.json cannot be read. Give the file as it was written."
        ) from None
