import os
import subprocess
import sys
import time

import pytest
from benchmarks.sites import tight_site

from bimfooting import cores
from bimfooting.cores import share_out
from support.projects import design

pytestmark = pytest.mark.skipif(not cores.spare_cores(), reason="no process is forked here")

PARENT = os.getpid()


class Original:
    pass


def slowly(work):
    """The first process dawdles, so that a helper is sure to get some of the items."""

    def slow(item):
        time.sleep(0.002 * (os.getpid() == PARENT))
        return work(item)

    return slow


def test_results_come_in_order_and_refer_to_the_originals():
    originals = [Original() for _ in range(600)]
    results = share_out(slowly(lambda each: (os.getpid(), [each])), originals, 60, originals)
    assert all(found is original for (_, [found]), original in zip(results, originals, strict=True))
    assert len({pid for pid, _ in results}) > 1


@pytest.mark.parametrize("mishap", [lambda: os._exit(1), lambda: 1 / 0, lambda: lambda: "cannot be copied"])
def test_what_a_helper_fails_to_do_is_done_all_the_same(mishap):
    work = slowly(lambda number: 2 * number if os.getpid() == PARENT else mishap())
    assert share_out(work, range(100), 60, ()) == list(range(0, 200, 2))


def test_a_fault_in_any_item_is_raised():
    with pytest.raises(ZeroDivisionError):
        share_out(slowly(lambda number: 1 / (number - 90)), range(100), 60, ())


def test_nothing_is_forked_for_little_work_or_when_one_core_is_asked_for(monkeypatch):
    assert set(share_out(slowly(lambda _: os.getpid()), range(50), 0.01, ())) == {PARENT}
    monkeypatch.setenv("BIMFOOTING_ONE_CORE", "1")
    assert set(share_out(slowly(lambda _: os.getpid()), range(50), 60, ())) == {PARENT}


def test_the_work_goes_on_where_no_process_can_be_started(monkeypatch):
    def refuse():
        raise BlockingIOError

    monkeypatch.setattr(os, "fork", refuse)
    done = []
    with cores.meanwhile(lambda: done.append(share_out(abs, range(-9, 0), 60, ()))):
        pass
    assert done == [list(range(9, 0, -1))]


def test_a_helper_ends_quietly_when_its_parent_is_killed():
    script = """
import os, time
from bimfooting.cores import share_out
parent = os.getpid()
def work(item):
    time.sleep(0.05)
    if os.getpid() == parent and item > 3:
        os.kill(parent, 9)
    return bytes(200_000)
share_out(work, range(250), 60, ())
"""
    # The output is at its end only once the helper, which shares it, has gone too.
    ended = subprocess.run([sys.executable, "-c", script], capture_output=True, timeout=120, check=False)
    assert (ended.returncode, ended.stderr) == (-9, b"")


def test_a_design_is_the_same_on_one_core_as_on_several(monkeypatch):
    monkeypatch.setattr(cores, "_WORTH_A_PROCESS", 1e-4)
    shared = design(tight_site(16))
    monkeypatch.setenv("BIMFOOTING_ONE_CORE", "1")
    alone = design(tight_site(16))
    assert {group["kind"] for group in alone["groups"]} == {"isolated", "strap"}
    assert shared == alone
