"""The lists that follow the plan: the changes, the warnings, and what is not checked."""

from collections.abc import Iterator

from bimfooting.model.geometry import Point
from bimfooting.model.result import DesignResult
from bimfooting.write.drawing.figure import Figure
from bimfooting.write.drawing.table import numbered
from bimfooting.write.wording import change_of, not_checked_of, warnings_of


def lists_of(foundation: DesignResult, blank: Figure, area: Point) -> Iterator[tuple[str, Figure]]:
    """The lists that follow the plan, in blocks that fit `area` (mm on paper), each with its subject."""
    changes = [change_of(change, blank.display) for change in foundation.revision.changes]
    for subject, blocks in (
        ("CHANGES", numbered(blank, f"CHANGES IN REVISION {foundation.revision.code}", changes, area)),
        ("NOTES", numbered(blank, "WARNINGS", warnings_of(foundation), area)),
        ("NOTES", numbered(blank, "NOT CHECKED", not_checked_of(foundation), area)),
    ):
        yield from ((subject, block) for block in blocks)
