"""Replaces a set of files whole or not at all."""

import contextlib
import errno
import shutil
import tempfile
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from pathlib import Path

from bimfooting.cores import meanwhile
from bimfooting.model.errors import OutputError

_REMEDIES = {
    errno.ENOSPC: "Free some space, or give another folder with -o.",
    errno.EACCES: "Close any program that has them open, or give a folder that you may write to with -o.",
    errno.EEXIST: "That is a file: give a folder with -o.",
}


def replace_files(folder: Path, writers: Mapping[str, Callable[[Path], None]], apart: Iterable[str] = ()) -> list[Path]:
    """Everything is written beside its place first; if a swap then fails, the earlier files are put back.

    Those that are `apart` are written on other cores, each from when it is named.
    """
    try:
        folder.mkdir(parents=True, exist_ok=True)
        staging = Path(tempfile.mkdtemp(prefix=".bimfooting-", dir=folder))
        try:
            with contextlib.ExitStack() as others:
                here = dict(writers)
                for name in apart:
                    others.enter_context(meanwhile(partial(here.pop(name), staging / name)))
                for name, write in here.items():
                    write(staging / name)
        except BaseException:
            shutil.rmtree(staging, ignore_errors=True)
            raise
        _swap(staging, folder, list(writers))
    except OSError as error:
        remedy = _REMEDIES.get(error.errno or 0, "Give another folder with -o.")
        cause = f"the results cannot be written ({error.strerror or error}), and nothing there was changed"
        raise OutputError(f"{folder}: {cause}. {remedy}") from None
    return [folder / name for name in writers]


def _swap(staging: Path, folder: Path, names: list[str]) -> None:
    try:
        for name in names:
            if (folder / name).is_dir():
                raise IsADirectoryError(0, f"{name} is a folder")
            with contextlib.suppress(FileNotFoundError):
                (folder / name).replace(staging / f"earlier-{name}")
            (staging / name).replace(folder / name)
    except BaseException:
        for name in names:
            if (staging / f"earlier-{name}").exists():
                (staging / f"earlier-{name}").replace(folder / name)
            elif not (staging / name).exists():
                (folder / name).unlink()
        shutil.rmtree(staging, ignore_errors=True)  # only once the earlier files are safely back
        raise
    shutil.rmtree(staging, ignore_errors=True)
