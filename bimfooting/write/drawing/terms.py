"""The words of the details and their schedules that differ in the United States."""

from typing import NamedTuple

from bimfooting.model.member_kinds import PAD, PEDESTAL, STRIP
from bimfooting.model.result import Member
from bimfooting.write.display import Display


class Terms(NamedTuple):
    """One country's words, in lower case unless they are abbreviations or headings."""

    pad: str
    strip: str
    pedestal: str
    starter: str
    link: str  # round upright bars
    beam_link: str
    blinding: str
    centre: str
    cover: str
    anticlockwise: str
    number: str  # the headings from here on
    footing_level: str
    beam_level: str
    pedestal_level: str
    gives_top_of_footing: bool  # and not its underside


_USUAL = Terms(
    pad=PAD.name,
    strip=STRIP.name,
    pedestal=PEDESTAL.name,
    starter="starter",
    link="link",
    beam_link="link",
    blinding="blinding",
    centre="centre",
    cover="cover",
    anticlockwise="anticlockwise",
    number="No.",
    footing_level="UNDERSIDE",
    beam_level="SOFFIT",
    pedestal_level="TOP",
    gives_top_of_footing=False,
)
_AMERICAN = Terms(
    pad="spread footing",
    strip="wall footing",
    pedestal="pier",
    starter="dowel",
    link="tie",
    beam_link="stirrup",
    blinding="mud mat",
    centre="center",
    cover="clear cover",
    anticlockwise="counterclockwise",
    number="QTY",
    footing_level="T.O.F.",
    beam_level="B.O.B.",
    pedestal_level="T.O.P.",
    gives_top_of_footing=True,
)


def terms_of(display: Display) -> Terms:
    """The words for a job. They follow its code's practice, as the names of its bars do."""
    return _AMERICAN if display.practice == "american" else _USUAL


def kind_in_words(member: Member, display: Display) -> str:
    """What a member is called, with its shape if that is not plain: "pad", "pier" or "stepped pad"."""
    terms = terms_of(display)
    name = {PAD: terms.pad, STRIP: terms.strip, PEDESTAL: terms.pedestal}.get(member.kind, member.kind.name)
    return name if member.shape in ("flat", "beam") else f"{member.shape} {name}"


def footing_level(footing: Member, display: Display) -> float:
    """The level that the drawings give for a footing, mm: its underside, or in US practice its top."""
    return footing.top if terms_of(display).gives_top_of_footing else footing.bottom
