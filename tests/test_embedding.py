"""As a library in another program."""

import gc
import subprocess
import sys
import threading
import weakref

import pytest

from bimfooting import design_site, write_results
from support.projects import SAMPLES, column, foundation_of, project, site_of


def test_nothing_of_a_design_is_kept_once_it_is_dropped(tmp_path):
    foundation = foundation_of(project(column("A", wind={"my": 40}), column("B", 1.5), soil={"depth": 1.5}))
    assert [path.name for path in write_results(foundation, tmp_path, only="json,pdf")] == [
        "design.json",
        "drawings.pdf",
    ]
    kept = [weakref.ref(each) for each in (foundation.site.columns[0], foundation.combinations[0])]
    del foundation
    gc.collect()
    assert [each() for each in kept] == [None, None]


def test_overlapping_jobs_leave_the_garbage_collector_as_it_was():
    site, before = site_of(project(column("A"))), gc.get_threshold()
    has_started, may_end = threading.Event(), threading.Event()

    def dawdle(*_):
        has_started.set()
        may_end.wait()

    second = threading.Thread(target=design_site, args=[site], kwargs={"progress": dawdle})

    def start_the_second(*_):
        if not has_started.is_set():
            second.start()
            has_started.wait()

    design_site(site, progress=start_the_second)
    may_end.set()
    second.join()
    assert gc.get_threshold() == before


@pytest.mark.skipif(sys.platform != "linux", reason="only there is a process forked")
def test_a_forked_pool_can_write_pdfs_after_its_parent_has(tmp_path):
    script = """
import multiprocessing, sys, bimfooting
def write(folder):
    bimfooting.write_results(bimfooting.design_site(bimfooting.load_project(sys.argv[1])), folder, only=["report"])
write("parent")
with multiprocessing.get_context("fork").Pool(1) as pool:
    pool.apply_async(write, ["worker"]).get(120)
"""
    subprocess.run([sys.executable, "-c", script, SAMPLES / "pad-bs8110.toml"], cwd=tmp_path, check=True)
    assert (tmp_path / "worker/report.pdf").read_bytes() == (tmp_path / "parent/report.pdf").read_bytes()
