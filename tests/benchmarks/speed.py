"""The figures of docs/performance.md. From the tests folder: python -m benchmarks.speed [NAME ...]"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

import bimfooting
from benchmarks.measuring import in_a_process, report, seconds
from benchmarks.sites import grid, heavy_model, model_with_loads, tight_site
from support.projects import project, save, shared, site_of

COMMAND = Path(sys.executable).with_name("bimfooting")


def _their_pad(column, **more):
    from structural_lib import ConcentricIsolatedFootingInput
    from structural_lib.services.footing_api import FootingType

    load = sum(case["n"] for case in column["loads"].values())
    return ConcentricIsolatedFootingInput(
        column["id"], 1.1 * load, "SLS", "includes_footing_self_weight_and_overburden", "provided", 1.5 * load, "ULS",
        200.0, "benchmark", "provided", True, FootingType.ISOLATED_RECTANGULAR, 450.0, 350.0, 300.0, 1200.0, 50.0,
        75.0, 75.0, 25.0, 25.0, 500.0, 640_000.0, "largest_frustum_1v_2h", "provided", True, 12, 16.0, 16.0, 900.0,
        900.0, **more,
    )  # fmt: skip


_WITH_BARS = {
    "nominal_cover_mm": 50.0,
    "cover_exposure_basis": "benchmark",
    "cover_exposure_basis_is_approved": True,
    "nominal_max_aggregate_size_mm": 20.0,
    "lower_bottom_bar_direction": "L",
    "upper_bottom_bar_direction": "B",
    "permitted_bottom_bar_diameters_mm": (10, 12, 16, 20, 25, 32),
    "footing_bottom_bar_type": "deformed",
    "bottom_bar_end_arrangement": "straight",
}


def _their_seconds(columns, **more):
    """The best of three. The library returns at once, undesigned, from any input that it does not support."""
    from structural_lib import design_concentric_isolated_footing_is456 as their_design

    inputs = [_their_pad(each, **more) for each in columns]
    runs = [seconds(lambda: [their_design(each) for each in inputs]) for _ in range(3)]
    assert sum(each.calculation_status == "PASS" for each in runs[0][1]) > 0.99 * len(columns)
    return min(taken for taken, _ in runs)


def pads(_):
    columns = list(grid(1000))
    site = site_of(project(*columns))
    bimfooting.design_site(site_of(project(*grid(2))))  # imports are not timed
    ours, foundation = seconds(lambda: bimfooting.design_site(site))
    assert foundation.passes
    for what, more in (("sized and checked", {}), ("with its bars chosen too", _WITH_BARS)):
        theirs = _their_seconds(columns, **more)
        figures = f"{ours / theirs:.1f} times structural-lib's time, {what}: {ours:.1f} s against {theirs:.2f} s"
        report("1,000 IS 456 pads", figures)


_TIME_A_DESIGN = """
import sys, time, bimfooting
site = bimfooting.load_project(sys.argv[1])
start = time.perf_counter()
assert bimfooting.design_site(site).passes
print(time.perf_counter() - start)
"""


def _design_seconds(python, path):
    """In the environment of another Python, and away from this source."""
    done = subprocess.run([python, "-c", _TIME_A_DESIGN, path], check=True, capture_output=True, cwd=path.parent)
    return float(done.stdout)


def boundary(folder):
    """BIMFOOTING_RELEASE may name the Python of an environment that has an earlier release."""
    path = save(tight_site(1000), folder)
    ours = _design_seconds(sys.executable, path)
    figures = f"{ours:.0f} s"
    if release := os.environ.get("BIMFOOTING_RELEASE"):
        figures += f", {ours / _design_seconds(release, path):.2f} times the earlier release's time"
    report("1,000 columns with wind and a tight boundary", figures)


def revision(folder):
    data = tight_site(300)
    bimfooting.design_site(site_of(tight_site(4)))  # imports are not timed
    bimfooting.write_results(bimfooting.design_site(site_of(data)), folder / "A", only=["json"])
    data["columns"][50]["loads"]["dead"]["n"] *= 1.4
    path = save(data, folder)
    anew, revised = bimfooting.load_project(path), bimfooting.load_project(path, previous=folder / "A")
    fresh, _ = seconds(lambda: bimfooting.design_site(anew))
    taken, foundation = seconds(lambda: bimfooting.design_site(revised))
    assert foundation.passes
    report("One heavier column of 300", f"{taken / fresh:.2f} of a fresh design's time, which is {fresh:.0f} s")


def _to_every_output(source, folder):
    foundation = bimfooting.design_site(bimfooting.load_project(source))
    assert foundation.passes
    bimfooting.write_results(foundation, folder / "out")


def growth(folder):
    time, memory = in_a_process(_to_every_output, model_with_loads(1000, folder), folder)
    report("1,000 columns from IFC to every output", f"{time:.0f} s, {memory:.0f} MB")
    longer, more = in_a_process(_to_every_output, model_with_loads(10_000, folder), folder)
    report("10,000 columns", f"{longer / time:.1f} times the time, {more / memory:.1f} times the memory")


def _open(path):
    import ifcopenshell

    ifcopenshell.open(path)


def _read(path):
    assert len(bimfooting.load_project(path).columns) == 200


def reading(folder):
    path = heavy_model(100, folder)
    (theirs, _), (ours, _) = (in_a_process(work, path) for work in (_open, _read))
    report("A 100 MB model", f"{ours / theirs:.1f} times ifcopenshell.open: {ours:.1f} s against {theirs:.1f} s")


def _command(*arguments, program=COMMAND):
    return seconds(lambda: subprocess.run([program, *arguments], check=True, capture_output=True))[0]


def office(folder):
    """The best of three, and beside any earlier release as for `boundary`."""

    def best(program):
        runs = (folder / f"{program.parent.parent.name}-{number}" for number in range(3))
        return min(
            _command("design", shared("cases/real-office/project.toml"), "-o", out, program=program) for out in runs
        )

    ours = best(COMMAND)
    figures = f"{ours:.1f} s"
    if release := os.environ.get("BIMFOOTING_RELEASE"):
        figures += f", {ours / best(Path(release).with_name('bimfooting')):.2f} times the earlier release's time"
    report("The real office to every output", figures)


def start(_):
    report("bimfooting --help", f"{min(_command('--help') for _ in range(3)):.2f} s")


if __name__ == "__main__":
    benchmarks = {each.__name__: each for each in (start, office, reading, pads, boundary, revision, growth)}
    for name in sys.argv[1:] or benchmarks:
        with tempfile.TemporaryDirectory() as folder:
            benchmarks[name](Path(folder))
