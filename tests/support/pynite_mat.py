"""A rectangular mat on springs in PyNite, which shares no code with ours. Newtons and millimetres."""

from itertools import pairwise, product

import numpy as np
from Pynite import FEModel3D


def pynite_mat(xs, ys, thickness, modulus, subgrade, patches):
    """`patches` are (box, force), each with its faces on lines of the mesh. Returns the analysed model."""
    model = FEModel3D()
    model.add_material("concrete", modulus, modulus / 2.4, 0.2, 0.0)
    widths = [np.diff([at[0], *((a + b) / 2 for a, b in pairwise(at)), at[-1]]) for at in (xs, ys)]
    for (i, x), (j, y) in product(enumerate(xs), enumerate(ys)):
        model.add_node(f"{i},{j}", x, y, 0.0)
        model.def_support(f"{i},{j}", support_DX=True, support_DY=True, support_RZ=True)
        model.def_support_spring(f"{i},{j}", "DZ", subgrade * widths[0][i] * widths[1][j])
    for i, j in product(range(len(xs) - 1), range(len(ys) - 1)):
        corners = f"{i},{j}", f"{i + 1},{j}", f"{i + 1},{j + 1}", f"{i},{j + 1}"
        model.add_quad(f"{i},{j}", *corners, thickness, "concrete")
        for box, force in patches:
            if box.margin_around([((xs[i] + xs[i + 1]) / 2, (ys[j] + ys[j + 1]) / 2)]) > 0:
                for corner in corners:
                    share = (xs[i + 1] - xs[i]) * (ys[j + 1] - ys[j]) / box.area / 4
                    model.add_node_load(corner, "FZ", -force * share)
    model.analyze_linear(check_stability=False)
    return model


def settlements(model, xs, ys):
    return np.array([[-model.nodes[f"{i},{j}"].DZ["Combo 1"] for j in range(len(ys))] for i in range(len(xs))])
