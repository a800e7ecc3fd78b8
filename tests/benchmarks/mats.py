"""The plate against PyNite's, a 200-column mat, and a mat's memory. From the tests folder: python -m benchmarks.mats"""

import numpy as np

from benchmarks.measuring import in_a_process, report, seconds
from bimfooting.mechanics.plate import Plate
from bimfooting.mechanics.plate_forces import PlateForces
from bimfooting.mechanics.plate_grid import Grid
from bimfooting.mechanics.region import Region
from bimfooting.model.geometry import Box
from support.many_combinations import mat_with_combinations
from support.projects import column, foundation_of, project


def against_pynite():
    import skfem  # noqa: F401  (neither side's imports are timed)

    from support.pynite_mat import pynite_mat, settlements

    patches = [(Box.of_size(400, 400, (x, y)), 1.2e6) for x in (700, 5700, 10_700) for y in range(350, 18_400, 6000)]

    def ours():
        grid = Grid(Region(Box((0, 0), (11_400, 18_700)).corners), [box for box, _ in patches], 305)
        plate = Plate(grid, 770, 30_000, 0.02 * grid.areas)
        movement = plate.deflect(grid.unit_loads @ np.array([[force, 0, 0] for _, force in patches]).reshape(-1, 1))
        return grid, movement, [PlateForces(plate, movement, axis).design_moments() for axis in (0, 1)]

    our_time, (grid, movement, _) = seconds(ours)
    xs, ys = (lines.tolist() for lines in grid.lines)
    their_time, model = seconds(lambda: pynite_mat(xs, ys, 770, 30_000, 0.02, patches))
    difference = np.abs(movement[0].ravel() / settlements(model, xs, ys).ravel() - 1).max()
    figures = f"{their_time / our_time:.0f} times faster: {our_time:.2f} s against {their_time:.1f} s"
    report(f"A plate of {len(grid.nodes)} nodes", f"{figures}; settlements within {difference:.2%}")


def large_mat(code):
    rng = np.random.default_rng(1)
    columns = [
        column(f"C{i}-{j}", 5.5 * i, 6.0 * j, round(rng.uniform(1100, 1700)), round(rng.uniform(300, 600)), 450, 600)
        for i in range(20)
        for j in range(10)
    ]
    foundation = foundation_of(project(*columns, bearing=110, materials={"concrete": 30}, code=code))
    assert foundation.passes
    assert [group.kind for group in foundation.groups] == ["mat"]


def mat_under(count):
    assert foundation_of(mat_with_combinations(count)).passes


def memory_by_combinations():
    few, many = (in_a_process(mat_under, count)[1] for count in (20, 200))
    figures = f"{many / few:.2f} times the memory: {many:.0f} MB against {few:.0f} MB"
    report("A nine-column mat under 200 combinations, against 20", figures)


if __name__ == "__main__":
    against_pynite()
    memory_by_combinations()
    for code in ("is456", "ec2"):
        report(f"A 200-column mat to {code}", "{:.0f} s, {:.0f} MB".format(*in_a_process(large_mat, code)))
