"""The scheme for each brief: worked out once, and on several cores where that pays."""

from collections.abc import Sequence

from bimfooting.cores import share_out
from bimfooting.design.base import Base
from bimfooting.design.basis import Basis
from bimfooting.design.brief import BaseBrief, Brief, NoPlan
from bimfooting.design.choose.group import choose_scheme, sketch_scheme
from bimfooting.design.scheme import Scheme
from bimfooting.model.progress import Progress
from bimfooting.model.site import Site

Result = Scheme | NoPlan
Known = dict[Brief, list[Result]]  # its sketch, and then its design

_PAD_SECONDS = 0.008
_SEAT_SECONDS = {True: 0.015, False: 0.05}  # in a larger group, by whether it is a sketch


class Schemes:
    def __init__(self, site: Site, basis: Basis, progress: Progress, known: Known) -> None:
        self._basis, self._progress, self._known = basis, progress, known
        self._originals = basis, *site.columns
        self._plans: dict[BaseBrief, Base] = {}  # the latest sketched, from which the next sketch starts

    def of(self, briefs: Sequence[Brief], is_sketch: bool) -> list[Result]:
        """No two of the briefs may have a base in common."""
        found = [self._known.setdefault(brief, []) for brief in briefs]
        wanted = [each for each in zip(briefs, found, strict=True) if len(each[1]) < 2 - is_sketch]
        wanted.sort(key=lambda each: -sum(len(base.seats) for base in each[0].bases))  # so that none is left waiting
        # A mat's analysis is too large to copy, and is wanted again here.
        mats, others = ([w for w in wanted if any(b.is_mat for b in w[0].bases) == is_mat] for is_mat in (True, False))
        stage = "Laying out footings" if is_sketch else "Designing footings"

        def work(item: tuple[Brief, list[Result]]) -> tuple[list[Result], list[Base | None]]:
            added, plans = self._worked_out(*item, is_sketch)
            return [each.without_workings() if isinstance(each, Scheme) else each for each in added], plans

        def report(done: int) -> None:
            self._progress(stage, done, len(wanted))

        sizes = (sum(len(base.seats) for base in brief.bases) for brief, _ in others)
        seconds = sum(_PAD_SECONDS if size == 1 else size * _SEAT_SECONDS[is_sketch] for size in sizes)
        results = share_out(work, others, seconds, self._originals, report)
        for mat in mats:
            report(len(results))
            results.append(work(mat))
        for (brief, known), (added, plans) in zip(others + mats, results, strict=True):
            known += added
            self._plans |= {base: plan for base, plan in zip(brief.bases, plans, strict=False) if plan}
        return [known[0 if is_sketch else 1] for known in found]

    def _worked_out(self, brief: Brief, known: list[Result], is_sketch: bool) -> tuple[list[Result], list[Base | None]]:
        """What is to be added to the results so far, and the plans that were sketched on the way."""
        if known and isinstance(known[0], Scheme):
            return [choose_scheme(self._basis, brief, known[0])], []
        plans = [self._plans.get(base) for base in brief.bases]
        sketch = sketch_scheme(self._basis, brief, plans)
        if not isinstance(sketch, Scheme) or sketch.is_reinforced:
            return [sketch, sketch], plans
        return [sketch] if is_sketch else [sketch, choose_scheme(self._basis, brief, sketch)], plans
