import os
import sys
from pathlib import Path

import pytest

from bimfooting import OutputError
from bimfooting.write.replacing import replace_files


def new(path):
    path.write_text("new")


def contents(folder):
    return {path.name: path.read_text() if path.is_file() else None for path in folder.iterdir()}


@pytest.mark.parametrize(
    ("fault", "raised"), [(OSError(28, "No space left"), OutputError), (KeyboardInterrupt(), KeyboardInterrupt)]
)
def test_a_write_that_stops_leaves_the_earlier_files(fault, raised, tmp_path):
    def broken(path):
        path.write_text("ha")
        raise fault

    (tmp_path / "a").write_text("old")
    with pytest.raises(raised):
        replace_files(tmp_path, {"a": new, "b": broken})
    assert contents(tmp_path) == {"a": "old"}


def test_a_swap_that_stops_is_undone(tmp_path):
    (tmp_path / "a").write_text("old")
    (tmp_path / "c").mkdir()
    with pytest.raises(OutputError, match="c is a folder"):
        replace_files(tmp_path, {"a": new, "b": new, "c": new, "d": new})
    assert contents(tmp_path) == {"a": "old", "c": None}


@pytest.mark.skipif(sys.platform != "linux", reason="only there is a process forked")
@pytest.mark.parametrize(("stop", "cause"), [(lambda: os._exit(1), "was stopped"), (Path("/").read_text, "directory")])
def test_a_write_that_stops_on_another_core_leaves_the_earlier_files(stop, cause, tmp_path):
    (tmp_path / "a").write_text("old")
    with pytest.raises(OutputError, match=cause):
        replace_files(tmp_path, {"a": new, "b": lambda path: stop()}, apart=["b"])
    assert contents(tmp_path) == {"a": "old"}
