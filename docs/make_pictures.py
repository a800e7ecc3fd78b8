"""Remakes the README's pictures from the sample building. It needs the `test` extras.

python docs/make_pictures.py
"""

import io
import tempfile
from pathlib import Path

import ifcopenshell
import ifcopenshell.geom
import numpy as np
import pypdfium2
from matplotlib.figure import Figure
from mpl_toolkits.mplot3d.art3d import Line3DCollection, Poly3DCollection
from PIL import Image

import bimfooting

HERE = Path(__file__).parent
SHEET = "CF1"  # the one with this detail
CORNER = 8.6  # metres of the building that are shown, each way


def save(picture: Image.Image, name: str) -> None:
    picture.convert("RGB").quantize(200, Image.Quantize.MAXCOVERAGE).save(HERE / name, optimize=True)


def draw_sheet(drawings: Path) -> None:
    pages = pypdfium2.PdfDocument(drawings)
    page = next(page for page in pages if f"{SHEET} COMBINED" in " ".join(page.get_textpage().get_text_range().split()))
    save(page.render(scale=0.85).to_pil(), "sheet.png")


def draw_model(footings: Path) -> None:
    model, settings, figure = ifcopenshell.open(footings), ifcopenshell.geom.settings(), Figure((14, 7))
    settings.set("use-world-coords", True)
    settings.set("mesher-angular-deflection", 1.2)
    axes = figure.add_axes((0.04, -0.36, 1, 1.9), projection="3d", computed_zorder=False)
    for element in model.by_type("IfcReinforcingBar") + model.by_type("IfcFooting"):
        shape = ifcopenshell.geom.create_shape(settings, element)  # it owns the mesh
        mesh = shape.geometry
        points = np.reshape(mesh.verts, (-1, 3))
        if points[:, :2].max() > CORNER:
            continue
        faces = points[np.reshape(mesh.faces, (-1, 3))]
        if element.is_a("IfcFooting"):
            axes.add_collection3d(Poly3DCollection(faces, facecolor="#8a8f94", alpha=0.1, linewidth=0))
            axes.add_collection3d(
                Line3DCollection(points[np.reshape(mesh.edges, (-1, 2))], color="#333", linewidth=0.6)
            )
        else:
            axes.add_collection3d(Poly3DCollection(faces, color="#a4481f", linewidth=0.05))
    axes.set(xlim=(-0.5, CORNER), ylim=(-0.5, CORNER), zlim=(-1.5, 1))
    axes.set_box_aspect((CORNER + 0.5, CORNER + 0.5, 2.5), zoom=1.0)
    axes.view_init(24, -62)
    axes.set_axis_off()
    figure.savefig(drawn := io.BytesIO(), dpi=100)
    save(Image.open(drawn), "model.png")


if __name__ == "__main__":
    foundation = bimfooting.design_site(bimfooting.load_project(HERE.parent / "samples" / "clinic.toml"))
    with tempfile.TemporaryDirectory() as folder:
        footings, drawings = bimfooting.write_results(foundation, folder, only=["ifc", "pdf"])
        draw_sheet(drawings)
        draw_model(footings)
