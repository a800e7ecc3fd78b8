"""Seeded buildings of any size: a 6 m grid of columns, each with its own loads."""

import math
import random
from itertools import count as count_from
from itertools import product

from ifcopenshell import guid

from support.models import Model
from support.projects import column, project, save


def grid(count, has_wind=False):
    rng, side = random.Random(1), math.ceil(math.sqrt(count))
    for index in range(count):
        dead, live = rng.randrange(300, 1400), rng.randrange(100, 500)
        wind = {"hx": rng.randrange(5, 25), "my": rng.randrange(10, 60)}
        yield column(
            f"C{index}", 6 * (index % side), 6 * (index // side), dead, live, 350, 450, wind=wind if has_wind else 0
        )


def tight_site(count):
    """With wind, and a boundary 300 mm from the columns on two sides."""
    far = 6 * math.sqrt(count) + 12
    boundary = [[-0.3, -0.3], [far, -0.3], [far, far], [-0.3, far]]
    return project(*grid(count, has_wind=True), soil={"depth": 1.5}, boundary=boundary)


def model_with_loads(count, folder):
    """Returns its project file."""
    model = Model()
    for each in grid(count):
        loads = {f"{case}_n": float(load["n"]) for case, load in each["loads"].items()}
        model.column(each["x"], each["y"], size=(0.35, 0.45), name=each["id"], loads=loads)
    return save(project(soil={"depth": 1.5}, model=model.save(folder).name), folder)


def heavy_model(megabytes, folder):
    """Six floors of 200 columns, with beams and slabs. As in most large models, the bulk is faceted fittings."""
    model, rng = Model(), random.Random(2)
    for level in range(0, 18, 3):
        model.block("IfcSlab", (-1, -1, level + 2.8), (115, 55, level + 3))
        for x, y in product(range(0, 120, 6), range(0, 60, 6)):
            model.column(x, y, level, height=2.8)
            model.block("IfcBeam", (x + 0.15, y - 0.15, level + 2.4), (x + 5.85, y + 0.15, level + 2.8))
    text, ids = model.file.to_string(), count_from(model.file.get_max_id() + 1)
    end, path = text.rindex("ENDSEC"), folder / "heavy.ifc"
    with path.open("w", encoding="ascii") as file:
        file.write(text[:end])
        while file.tell() < megabytes * 1e6:
            file.writelines(_fitting(ids, rng, model.context.id()))
        file.write(text[end:])
    return path


def _fitting(ids, rng, context):
    lines = []

    def add(text):
        lines.append(f"#{(id := next(ids))}={text};\n")
        return f"#{id}"

    points = [
        add("IFCCARTESIANPOINT(({:.9f},{:.9f},{:.9f}))".format(*(rng.uniform(0, 900) for _ in "xyz")))
        for _ in range(200)
    ]
    loops = [add(f"IFCPOLYLOOP(({','.join(rng.sample(points, 3))}))") for _ in range(400)]
    faces = [add(f"IFCFACE(({add(f'IFCFACEOUTERBOUND({loop},.T.)')}))") for loop in loops]
    shell = add(f"IFCCLOSEDSHELL(({','.join(faces)}))")
    body = add(f"IFCSHAPEREPRESENTATION(#{context},'Body','Brep',({add(f'IFCFACETEDBREP({shell})')}))")
    shape = add(f"IFCPRODUCTDEFINITIONSHAPE($,$,({body}))")
    add(f"IFCFURNISHINGELEMENT('{guid.new()}',$,'Chair',$,$,$,{shape},$)")
    return lines
