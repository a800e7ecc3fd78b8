"""The header of a table of reactions or joints, and the program that it comes from."""

import re
from dataclasses import dataclass

from bimfooting.read.tables.export import Up
from bimfooting.read.tables.sheets import Row, heading

COMPONENTS = "fx", "fy", "fz", "mx", "my", "mz"
AXES = "x", "y", "z"

# For each key, its names in order of preference.
_NAMES = {
    "node": "uniquename objectname joint nodeno node nodenumber jointlabel point support no label",
    "label": "label jointlabel objectlabel",
    "node/case": "nodecase nodecasemode noeudcas nœudcas knotenfall knotenlastfall nudocaso nodocaso",
    "case": "outputcase loadcasecombo loadcase load lc case loading loadcasename",
    "title": "casename",
    "type": "casetype",
    "step": "steptype",
    "number": "stepnumber stepnum",
    "object": "objecttype",
    **{f"angle {a}": f"angle{a}" for a in "abc"},
    **{f"f{a}": f"f{a} f{n} p{a} force{a} r{a}" for n, a in enumerate(AXES, start=1)},
    **{f"m{a}": f"m{a} m{n} mom{a} moment{a}" for n, a in enumerate(AXES, start=1)},
    **{a: f"global{a} {a} {a}coordinate coordinate{a}" for a in AXES},
}
_KNOWN = {name for names in _NAMES.values() for name in names.split()}
_TRAILING_UNIT = re.compile(r"([fm][xyz]) (\w\S*)", re.IGNORECASE)


@dataclass(frozen=True)
class Header:
    columns: dict[str, int]
    units: dict[str, str]
    names: frozenset[str]

    @property
    def has_reactions(self) -> bool:
        """Displacements have rotations RX to RZ, but no moments or forces."""
        has_forces = any(key in self.columns for key in COMPONENTS) and not self.names & {"ux", "dx", "u1", "uz", "dz"}
        is_other = self.names & {"n", "frame", "member", "link", "area", "loadpat", "loadpattern", "diaphragm"}
        return has_forces and not is_other and bool(self.columns.keys() & {"node", "node/case"})

    @property
    def has_joints(self) -> bool:
        return {"node", "x", "y"} <= self.columns.keys() and not self.has_reactions and "case" not in self.columns

    @property
    def program(self) -> tuple[str, tuple[Up, ...], bool]:
        """With the ways that may be up in it, and whether its forces are those on the supports."""
        if "pz" in self.names:
            return "RFEM", ("-z", "z"), True
        if "node/case" in self.columns:
            return "Robot", ("z",), False
        if self.names & {"story", "outputcase", "loadcasecombo"}:
            return "SAP2000" if self.names & {"f1", "f3", "m3"} else "ETABS", ("z",), False
        if "lc" in self.names or "forcey" in self.names:
            return "STAAD.Pro", ("y", "z"), False
        return "MIDAS" if "load" in self.names else "an analysis program", ("z", "y"), False


def header_of(row: Row, above: Row | None) -> Header | None:
    """RFEM has each unit once, in a row of groups above the names."""
    if len(row.cells) < 3 or sum(cell[:1].isalpha() for cell in row.cells) < 3:
        return None
    parts = [(found[1].lower(), found[2]) if (found := _TRAILING_UNIT.fullmatch(c)) else heading(c) for c in row.cells]
    names = [re.sub(r"[\W_]", "", name) for name, _ in parts]
    if len(_KNOWN.intersection(names)) < 3:
        return None
    groups = [heading(cell) for cell in above.cells] if above and ("pz" in names or "no" in names) else []
    for index, (name, _) in enumerate(groups[: len(names)]):
        if name[:4] in ("node", "load") and names[index] in ("", "no"):
            names[index] = re.sub(r"[\W_]", "", name) + names[index] * (name == "node")
    columns = {}
    for key, options in _NAMES.items():
        if present := [name for name in options.split() if name in names]:
            columns[key] = names.index(present[0])
    units = {
        key: parts[index][1] or next((unit for _, unit in reversed(groups[: index + 1]) if unit), "")
        for key, index in columns.items()
        if key in COMPONENTS + AXES
    }
    return Header(columns, units, frozenset(names))
