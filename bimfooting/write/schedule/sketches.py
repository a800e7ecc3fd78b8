"""A sketch of each shape of bar, with the letters of its dimensions."""

from bimfooting.model.bars import BarShape
from bimfooting.model.geometry import Frame, Ring, circle
from bimfooting.write.svg import Picture

_SIZE = 13.0, 4.0  # of the space that they are laid out in
_ENLARGED = 1.5  # to mm on paper
_BOX = ((2.0, 3.0), (8.5, 3.0), (8.5, 0.0), (2.0, 0.0), (2.0, 3.0))
_RING = Frame(6, 1.5).ring_to_world(circle(3.0, 20))
# By shape code, or else by name: the lines, and where the letters go.
_SKETCHES: dict[str, tuple[tuple[Ring, ...], Ring]] = {
    "straight": ((((1, 1), (12, 1)),), ((6.5, 2.2),)),
    "L": ((((2, 3), (2, 0.3), (12, 0.3)),), ((7, 1.4), (0.9, 1.7))),
    "U": ((((2, 3), (2, 0.3), (11, 0.3), (11, 3)),), ((0.9, 1.7), (6.5, 1.4), (12.1, 1.7))),
    "link": ((_BOX, ((2, 2.3), (3.1, 1.2)), ((2.7, 3), (3.8, 1.9))), ((6.3, 1), (9.6, 1.5), (4.3, 1))),
    "51": ((_BOX, ((2.35, 1.2), (2.35, 2.65), (3.9, 2.65))), ((6.3, 1), (9.6, 1.5), (3.4, 1.6))),
    "tie": ((((3.8, 2.2), (2, 0.4), (11, 0.4), (9.2, 2.2)),), ((1.6, 2), (6.5, 1.5), (11.4, 2))),
    "chair": ((((1, 0.3), (4, 0.3), (4, 3), (9, 3), (9, 0.3), (12, 0.3)),), ((2.2, 1.4), (5, 1.4), (7.2, 1.9))),
    "hoop": (((*_RING, _RING[0]), Frame(6, 1.5).ring_to_world(circle(3.6, 20)[:5])), ((6, 1.5), (8.8, 2.6))),
}  # fmt: skip


def sketch_name(shape: BarShape) -> str:
    """A name that shapes with the same sketch have in common."""
    return shape.code if shape.code in _SKETCHES else shape.name


def sketch(name: str) -> Picture:
    """The sketch that `sketch_name` names. It is not to scale."""
    lines, letters = _SKETCHES[name]
    picture = Picture(_ENLARGED * _SIZE[0], _ENLARGED * _SIZE[1])

    def on_paper(points: Ring) -> Ring:
        return tuple((_ENLARGED * x, _ENLARGED * (y + 0.4)) for x, y in points)

    for line in lines:
        picture.draw(picture.outline(on_paper(line)), "#000", 0.3)
    for letter, place in zip("ABC", on_paper(letters), strict=False):
        picture.text(letter, place, 1.5, "centre")
    return picture
