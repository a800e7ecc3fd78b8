"""Reactions as programs lay them out. Each table says the same as LOADS, in its own axes, signs and units."""

import math
import random
from dataclasses import replace

import pytest
import xlsxwriter
from pytest import approx

from bimfooting import InputError, design_site, load_project
from bimfooting.write.design_json import design_data
from support.models import Model
from support.projects import checks, column, project, save

PLACES = {"1": (0, 0), "2": (6, 0), "3": (0, 4.5), "4": (8, 4.5)}
# On the foundation: n, hx, hy, mx, my.
LOADS = {
    (node, case): (n * share, 3 * i * share, -5.0 * share, 7.0 * share, (11.0 + i) * share)
    for i, (node, n) in enumerate(zip(PLACES, (500.0, 820.0, 610.0, 1200.0), strict=True))
    for case, share in (("Dead", 1.0), ("Live", 0.5))
}
NUMBERS = {"Dead": 1, "Live": 2}


def on_structure(load, size=1.0):
    n, hx, hy, mx, my = (value / size for value in load)
    return [-hx, -hy, n, -mx, -my, 0.0]


def rows(pattern, figure, convert=on_structure):
    return "".join(
        pattern.format(node=node, case=case, number=NUMBERS[case], six="".join(figure.format(v) for v in convert(load)))
        + "\n"
        for (node, case), load in LOADS.items()
    )


def sap2000():
    def line(*cells):
        return "".join(f"{cell:>12}" for cell in cells) + "\n"

    head = line("Joint", "OutputCase", "CaseType", "F1", "F2", "F3", "M1", "M2", "M3") + line(
        "", "", "", *["Tonf"] * 3, *["Tonf-m"] * 3
    )
    body = rows("{node:>12}{case:>12}   LinStatic{six}", "{:12.5f}", lambda load: on_structure(load, 9.80665))
    other = (
        "Table:  Joint Displacements\n\n"
        + line("Joint", "OutputCase", "U1", "U2", "U3")
        + line(1, "Dead", 0.1, 0.2, 0.3)
    )
    return f"{other}\nTable:  Joint Reactions\n\n{head}\n{body}".replace(".", ",").encode()


def s2k():
    """Joint 1 is turned by a right angle, so its axis 1 is Y and its axis 2 is -X."""
    lines = ['TABLE:  "PROGRAM CONTROL"', '   ProgramName=SAP2000   CurrUnits="KN, m, C"', 'TABLE:  "JOINT REACTIONS"']
    for (node, case), load in LOADS.items():
        x, y, z, mx, my, _ = on_structure(load)
        x, y, mx, my = (y, -x, my, -mx) if node == "1" else (x, y, mx, my)
        lines += [
            f'   Joint={node}   OutputCase="{case} load"   F1={x}   F2={y}   F3={z} _',
            f"     M1={mx}   M2={my}   M3=0",
        ]
    lines += ['TABLE:  "JOINT LOCAL AXES ASSIGNMENTS 1 - TYPICAL"', "   Joint=1   AngleA=90   AngleB=0   AngleC=0"]
    return "\n".join(lines).encode()


def midas():
    head = "Node,Load,FX(kN),FY(kN),FZ(kN),MX(kN·m),MY(kN·m),MZ(kN·m)\n"
    totals = "SUMMATION OF REACTION FORCES PRINTOUT\n,Load,FX(kN),FY(kN),FZ(kN)\n,Dead,1,2,3130\n"
    return (head + rows("{node},{case}{six}", ",{:.3f}") + totals).encode("cp1252")


def staad():
    def y_up(load):
        fx, fy, fz, mx, my, mz = on_structure(load)
        return fx, fz, -fy, mx, mz, -my

    head = "   SUPPORT REACTIONS -UNIT KN   METE    STRUCTURE TYPE = SPACE\n   -----------------\n\n"
    head += " JOINT  LOAD   FORCE-X   FORCE-Y   FORCE-Z     MOM-X     MOM-Y     MOM Z\n\n"
    lines = rows("{node:>6}{number:>5}{six}", "{:10.2f}", y_up).splitlines(keepends=True)
    lines = [" " * 6 + line[6:] if i % 2 else line for i, line in enumerate(lines)]
    page = "\f     STAAD SPACE                  -- PAGE NO.    5\n\n" + head
    return (
        head
        + "".join(lines[:3])
        + page
        + "".join(lines[3:])
        + "\n   ************** END OF LATEST ANALYSIS RESULT **************\n"
    ).encode()


def robot():
    head = "Node/Case;FX (kN);FY (kN);FZ (kN);MX (kNm);MY (kNm);MZ (kNm)\n"
    tail = "1/ 5 (C);0,0;0,0;9999,0;0,0;0,0;0,0\n;;;;;;\nCase 1;DL1;;;;;\nSum of val.;-18,0;20,0;3130,0;1,0;1,0;0,0\n"
    return (head + rows("{node}/ {number}{six}", ";{:.2f}").replace(".", ",") + tail).encode("utf-16")


def rfem():
    def z_down(load):
        n, hx, hy, mx, my = load
        return hx, -hy, n, mx, -my, 0.0

    head = "Nodes - Support Forces\nNode No.;Loading;PX [kN];PY [kN];PZ [kN];MX [kNm];MY [kNm];MZ [kNm]\n"
    return (head + rows("{node};LC{number}{six}", ";{:.2f}", z_down)).encode()


def site_with(tmp_path, table, places=PLACES, prefix="", **more):
    if isinstance(table, bytes):
        (tmp_path / "reactions.txt").write_bytes(table)
        table = tmp_path / "reactions.txt"
    columns = (column(prefix + node, *at, dead=0) for node, at in places.items())
    return load_project(save(project(*columns, **more), tmp_path), loads=table)


def assert_as_stated(site):
    assert not site.problems
    for node, found in zip(PLACES, site.columns, strict=True):
        by_kind = {site.cases[case]: load for case, load in found.loads.items()}
        for case in NUMBERS:
            n, hx, hy, mx, my = by_kind[case.lower()]
            assert (n / 1e3, hx / 1e3, hy / 1e3, mx / 1e6, my / 1e6) == approx(LOADS[node, case], abs=0.01)


@pytest.mark.parametrize(
    ("layout", "program", "cases"),
    [
        (sap2000, "SAP2000", {}),
        (s2k, "SAP2000", {}),
        (midas, "MIDAS", {}),
        (staad, "STAAD.Pro", {"1": "dead", "2": "live"}),
        (robot, "Robot", {"2": "live"}),
        (rfem, "RFEM", {"LC1": "dead", "LC2": "live"}),
    ],
)
def test_each_layout_is_recognised_with_its_units_axes_and_signs(layout, program, cases, tmp_path):
    site = site_with(tmp_path, layout(), cases=cases)
    assert_as_stated(site)
    assert any(f"reactions from {program}" in warning for warning in site.warnings)


def test_a_repeat_load_is_a_combination_whatever_its_type(tmp_path):
    echo = "    1. LOAD 1 LOADTYPE DEAD\n    2. LOAD 2 LOADTYPE DEAD TITLE DL\n    3. REPEAT LOAD\n    4. 1 1.5\n"
    assert site_with(tmp_path, echo.encode() + staad()).cases == {"1": "dead"}


def test_a_case_with_a_plus_in_its_name_is_asked_about_and_never_dropped(tmp_path):
    site = site_with(tmp_path, midas().replace(b"Live", b"EQX+ECC"))
    assert "the kind of the case 'EQX+ECC' is not known" in site.problems[0]


def etabs(tmp_path, reactions, places=PLACES):
    """Labels repeat the unique names backwards, so that a join on the wrong one shows."""
    with xlsxwriter.Workbook(tmp_path / "etabs.xlsx") as book:
        head = ["Story", "Label", "Unique Name", "Output Case", "Case Type", "Step Type", "Step Number"]
        head += ["FX", "FY", "FZ", "MX", "MY", "MZ"]
        joints = [["Base", name, "Joint", 99 - int(name), name, x * 1e3, y * 1e3, 0] for name, (x, y) in places.items()]
        tables = {
            "Joint Reactions": [
                head,
                [""] * 7 + ["kN"] * 3 + ["kN-m"] * 3,
                *(["Base", 99 - int(r[0]), *r] for r in reactions),
            ],
            "Objects and Elements - Joints": [
                [
                    "Story",
                    "Element Name",
                    "Object Type",
                    "Object Label",
                    "Object Name",
                    "Global X",
                    "Global Y",
                    "Global Z",
                ],
                [""] * 5 + ["mm"] * 3,
                *joints,
            ],
        }
        for name, table in tables.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate([[f"TABLE:  {name}"], *table]):
                sheet.write_row(number, 0, row)
    return tmp_path / "etabs.xlsx"


STATIC = [[node, case, "LinStatic", "", "", *on_structure(load)] for (node, case), load in LOADS.items()]


def test_modes_and_combinations_are_left_out_and_steps_are_alternatives(tmp_path):
    more = [[n, "Modal", "LinModEigen", "Mode", 1, 1, 1, 1, 1, 1, 0] for n in PLACES]
    more += [[n, "DCon1", "Combination", "", "", 0, 0, 5000, 0, 0, 0] for n in PLACES]
    more += [[n, "Wind", "LinStatic", "Step By Step", s, -10 * s, 0, 0, 0, 0, 0] for n in PLACES for s in (1, 2)]
    site = site_with(tmp_path, etabs(tmp_path, STATIC + more), prefix="C")
    assert_as_stated(site)
    assert site.cases == {"Dead": "dead", "Live": "live", "Wind #1": "wind", "Wind #2": "wind"}
    assert site.columns[0].loads["Wind #2"].hx == 20e3


@pytest.mark.parametrize("seed", range(6))
def test_a_turned_and_moved_model_is_fitted_and_its_loads_turn_with_it(seed, tmp_path):
    rng = random.Random(seed)
    turn, shift = rng.uniform(-math.pi, math.pi), complex(rng.uniform(-900, 900), rng.uniform(-900, 900))
    back = complex(math.cos(turn), -math.sin(turn))

    def theirs(x, y, about=0):
        return ((complex(x, y) - about) * back).real, ((complex(x, y) - about) * back).imag

    turned = [
        [node, case, "LinStatic", "", "", *on_structure((n, *theirs(hx, hy), *theirs(mx, my)))]
        for (node, case), (n, hx, hy, mx, my) in LOADS.items()
    ]
    places = {node: theirs(*at, shift) for node, at in PLACES.items()}
    site = site_with(tmp_path, etabs(tmp_path, turned, places), prefix="C")
    assert_as_stated(site)


def test_a_plan_that_fits_two_ways_needs_its_transform_stated(tmp_path):
    oblong = {"1": (0, 0), "2": (6, 0), "3": (0, 4.5), "4": (6, 4.5)}
    table = etabs(tmp_path, STATIC, {node: (y, -x) for node, (x, y) in oblong.items()})
    with pytest.raises(InputError, match="fit the columns in 2 ways"):
        site_with(tmp_path, table, oblong, "C")
    site = site_with(tmp_path, table, oblong, "C", reactions={"origin": [0, 0], "rotation": 90})
    assert [each.loads["Dead"].n for each in site.columns] == [500e3, 820e3, 610e3, 1200e3]


def test_what_finds_no_match_is_listed_on_both_sides(tmp_path):
    site = site_with(tmp_path, etabs(tmp_path, STATIC), {**PLACES, "4": (20, 20)}, "C")
    assert site.unmatched == ("support 95 at (8.000, 4.500), up to 1200 kN", "column C4")
    assert "no load for C4" in site.problems[0]


def test_reactions_that_lift_the_building_are_refused(tmp_path):
    upside_down = [[*row[:5], *(-value for value in row[5:])] for row in STATIC]
    assert "upwards" in site_with(tmp_path, etabs(tmp_path, upside_down), prefix="C").problems[0]


def test_combinations_alone_work_once_they_are_marked(tmp_path):
    whole = [
        [n, case, "Combination", "", "", 0, 0, force, 0, 0, 0]
        for n in PLACES
        for case, force in (("SLS1", 800), ("ULS1", 1150))
    ]
    table = etabs(tmp_path, whole)
    assert "look like combinations" in site_with(tmp_path, table, prefix="C").problems[0]
    assert '"ultimate"' in site_with(tmp_path, table, prefix="C", cases={"SLS1": "service"}).problems[0]
    listed = [
        {"name": n, "limit_state": s, "factors": {n: 1.0}} for n, s in (("SLS1", "service"), ("ULS1", "ultimate"))
    ]
    fixed = [{"columns": ["C1"], "length": 2500, "width": 2000, "thickness": 600}]
    for marked in ({"cases": {"SLS1": "service", "ULS1": "ultimate"}}, {"combinations": listed}):
        site = site_with(tmp_path, table, prefix="C", footings=fixed, **marked)
        result = design_data(design_site(site))
        result["groups"] = [group for group in result["groups"] if group["columns"] == ["C1"]]
        assert checks(result, "bearing")[0]["demand"] == approx(800 / 5 + 0.6 * 25)
        assert max(check["demand"] for check in checks(result, "flexure")) == approx(1150 / 2.5 * 1.1**2 / 2)


def test_a_repeated_row_or_a_bad_cell_is_named(tmp_path):
    with pytest.raises(InputError, match=r"row 12: node 1 already has the case Dead \(.*row 4\)"):
        site_with(tmp_path, etabs(tmp_path, STATIC + STATIC[:1]))
    with pytest.raises(InputError, match="cell J4: FZ"):
        site_with(tmp_path, etabs(tmp_path, [[*STATIC[0][:7], "NaN", 0, 0, 0], *STATIC[1:]]))


def analysed(schema, unit, with_columns):
    model, force = Model(schema, unit), 4.4482216152605 if unit == "foot" else 1.0
    declared = model.file.createIfcSIUnit(None, "FORCEUNIT", None, "NEWTON")
    if unit == "foot":
        size = model.file.createIfcMeasureWithUnit(model.file.createIfcForceMeasure(force), declared)
        declared = model.file.createIfcConversionBasedUnit(
            model.file.createIfcDimensionalExponents(1, 1, -2, 0, 0, 0, 0), "FORCEUNIT", "lbf", size
        )
    model.project.UnitsInContext.Units += (declared,)
    nodes = {name: model.node(*at) for name, at in PLACES.items()}
    for case in NUMBERS:
        sizes = [1e3 / force] * 3 + [1e3 / force * model.scale] * 3
        six = {
            node: [v * s for v, s in zip(on_structure(LOADS[name, case]), sizes, strict=True)]
            for name, node in nodes.items()
        }
        model.reactions(f"Case {NUMBERS[case]}", six, source={"Dead": "DEAD_LOAD_G", "Live": "LIVE_LOAD_Q"}[case])
        model.reactions(f"Case {NUMBERS[case]}", six, load="IfcStructuralLoadSingleDisplacement")
    model.reactions("Factored", six, kind="LOAD_COMBINATION")
    for name, at in PLACES.items() if with_columns else ():
        model.column(*at, name=f"C{name}")
    return model


@pytest.mark.parametrize(("schema", "unit"), [("IFC2X3", "m"), ("IFC4", "foot"), ("IFC4X3_ADD2", "mm")])
def test_an_ifc_analysis_model_in_the_same_file_or_another(schema, unit, tmp_path):
    assert_as_stated(site_with(tmp_path, analysed(schema, unit, False).save(tmp_path, "analysis.ifc"), prefix="C"))
    site = load_project(analysed(schema, unit, True).save(tmp_path), code="ec2", bearing=200)
    assert_as_stated(replace(site, columns=sorted(site.columns, key=lambda each: each.name)))


@pytest.mark.parametrize("layout", [sap2000, s2k, midas, staad, robot, rfem])
def test_a_damaged_table_is_refused_or_read_and_never_crashes(layout, tmp_path):
    rng, refused = random.Random(3), 0
    for _ in range(40):
        data = bytearray(layout())
        at = rng.randrange(len(data))
        data[at : at + rng.choice([1, 5, 10_000])] = rng.choice([b"", b";", b"\n", b"nan", b"\xff\x00", b'"'])
        try:
            refused += bool(
                site_with(
                    tmp_path, bytes(data), cases={"1": "dead", "2": "live", "LC1": "dead", "LC2": "live"}
                ).problems
            )
        except InputError:
            refused += 1
    assert refused > 10
