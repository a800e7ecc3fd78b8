"""Replaces a set of files whole or not at all, one run at a time, and keeps what must not be lost."""

import contextlib
import errno
import shutil
import tempfile
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

from bimfooting.interrupts import interrupts_deferred
from bimfooting.model.errors import OutputError
from bimfooting.model.revision import SheetRecord
from bimfooting.parallel import in_background
from bimfooting.write.keeping import same_letter_nearby, what_to_keep
from bimfooting.write.register import REGISTER, Entry, digest_of, drawings_record, read_register, write_register

Writers = Mapping[str, Callable[[Path], None]]

_LOCK = ".bimfooting-lock"  # a plain file, since that works on a shared drive too
_LONGEST_WAIT = 60.0  # seconds, for another run to finish moving its files
_REMEDIES = {
    errno.ENOSPC: "Free some space, or give another folder with -o.",
    errno.EACCES: "Close any program that has them open, or give a folder that you may write to with -o.",
    errno.EEXIST: "That is a file: give a folder with -o.",
}


class Written(NamedTuple):
    """The files that were written, with notices of what was there before and where it is kept."""

    paths: list[Path]
    notices: list[str]


def replace_files(
    folder: Path,
    writers: Writers,
    apart: Iterable[str] = (),
    *,
    project: str = "",
    revision: str = "",
    before_replacing: Callable[[], None] = lambda: None,
    sheets: Callable[[], Sequence[SheetRecord]] = tuple,
) -> Written:
    """Writes everything beside its place first; if a move then fails, the earlier files are put back.

    Those that are `apart` are written on other cores, each from when it is named. `before_replacing` may still raise.
    `sheets` gives the record of any drawings among them.
    """
    from filelock import SoftFileLock, Timeout

    try:
        folder.mkdir(parents=True, exist_ok=True)
        staging = Path(tempfile.mkdtemp(prefix=".bimfooting-", dir=folder))
        try:
            _write_all(staging, writers, apart)
            entries = {name: Entry(digest_of(staging / name), project, revision) for name in writers}
            drawings = drawings_record(folder, project, revision, sheets())
            with SoftFileLock(folder / _LOCK, timeout=_LONGEST_WAIT):
                keeping = what_to_keep(folder, entries)
                write_register(read_register(folder) | entries, staging / REGISTER, drawings)
                before_replacing()
                with interrupts_deferred():
                    _move_all(_moves(staging, folder, list(writers), keeping.places))
                    shutil.rmtree(staging, ignore_errors=True)
        except BaseException:
            if not any(staging.glob("earlier-*")):  # any such file could not be put back
                shutil.rmtree(staging, ignore_errors=True)
            raise
    except Timeout:
        remedy = f"Wait for it, or if there is none, delete {folder / _LOCK}"
        raise OutputError(f"{folder}: another run is writing there, and nothing was changed. {remedy}.") from None
    except OSError as error:
        remedy = _REMEDIES.get(error.errno or 0, "Give another folder with -o.")
        cause = f"the results cannot be written ({error.strerror or error}), and nothing there was changed"
        raise OutputError(f"{folder}: {cause}. {remedy}") from None
    return Written([folder / name for name in writers], [*keeping.notices, *same_letter_nearby(folder, entries)])


def _write_all(staging: Path, writers: Writers, apart: Iterable[str]) -> None:
    """A writer that is `apart` must be picklable to gain from it where workers are spawned."""
    with contextlib.ExitStack() as others:
        here = dict(writers)
        for name in apart:
            others.enter_context(in_background(partial(here.pop(name), staging / name)))
        for name, write in here.items():
            write(staging / name)


def _moves(staging: Path, folder: Path, names: list[str], kept: Mapping[str, Path]) -> list[tuple[Path, Path]]:
    """From where to where, in order. No move lands on a file, so that each can be undone."""
    moves = []
    for name in (*names, REGISTER):
        place = folder / name
        if place.is_dir():
            raise IsADirectoryError(0, f"{name} is a folder")
        if name in kept and kept[name].exists():
            moves.append((kept[name], staging / f"earlier-kept-{name}"))
        if place.exists() or place.is_symlink():
            moves.append((place, kept.get(name, staging / f"earlier-{name}")))
        moves.append((staging / name, place))
    return moves


def _move_all(moves: list[tuple[Path, Path]]) -> None:
    done, made = list[tuple[Path, Path]](), list[Path]()
    try:
        for source, target in moves:
            for parent in (parent for parent in reversed(target.parents) if not parent.exists()):
                parent.mkdir()
                made.append(parent)
            source.replace(target)
            done.append((source, target))
    except BaseException:
        for source, target in reversed(done):
            target.replace(source)
        for parent in reversed(made):
            parent.rmdir()
        raise
