"""Bases that an engineer would laugh at, judged from design.json and the project's loads alone."""

import math

GREATEST_ASPECT = 3.0  # of a pad's sides
GREATEST_AREA = 2.0  # times what its columns' service load needs, and 1 m² more
GREATEST_MAT_AREA = 1.5  # likewise: past this, pads would do
GREATEST_OVERHANG = 3.0  # m, of a base under several columns, past the nearest of them
GREATEST_DEPTH = 1500  # mm, of any base or strap
_FILL = 20.0  # kN/m³, of a base and the soil over it


def odd_bases(data, result):
    """A phrase for each fault of each base or strap in the result of a project."""
    loads = {each["id"]: _gravity_load(each) for each in data["columns"]}
    places = {each["id"]: (each["x"], each["y"]) for each in data["columns"]}
    spare = data["soil"]["allowable_bearing"] - _FILL * data["soil"].get("depth", 0.5)
    found = []
    for member in (member for group in result["groups"] for member in group["members"]):
        faults = []
        if member["role"] == "base":
            needed = sum(loads[name] for name in member["columns"]) / spare
            faults += _faults_in_plan(member, needed, [places[name] for name in member["columns"]])
        if member["role"] != "pedestal" and member["thickness_mm"] > GREATEST_DEPTH:
            faults.append(f"{member['thickness_mm']:.0f} deep")
        found += [f"{'+'.join(member['columns'])}: {fault}" for fault in faults]
    return found


def _gravity_load(column):
    return sum(column["loads"].get(case, {}).get("n", 0) for case in ("dead", "live"))


def _faults_in_plan(base, needed, places):
    outline = base["outline_m"]
    area = abs(sum(a[0] * b[1] - a[1] * b[0] for a, b in zip(outline, outline[1:] + outline[:1], strict=True))) / 2
    is_mat = bool(base.get("analysis"))
    if area > (GREATEST_MAT_AREA if is_mat else GREATEST_AREA) * needed + 1:
        yield f"{'a mat of ' if is_mat else ''}{area / needed:.1f} times the area needed"
    if is_mat:
        return
    length, width = base["length_mm"], base["width_mm"]
    if len(places) == 1:
        if max(length, width) > GREATEST_ASPECT * min(length, width):
            yield f"a pad of {length:.0f} by {width:.0f}"
        return
    if base["shape"] == "trapezoidal" and width > length:
        yield "a trapezoid wider than it is long"
    if _greatest_overhang(base, places) > GREATEST_OVERHANG:
        yield f"an overhang of {_greatest_overhang(base, places):.1f} m"


def _greatest_overhang(base, places):
    """Along either of a base's axes, from its outermost column to its edge, m."""
    overhangs = []
    for turn in range(4):
        angle = math.radians(base["angle_deg"] + 90 * turn)
        edge, column = (
            max(x * math.cos(angle) + y * math.sin(angle) for x, y in points) for points in (base["outline_m"], places)
        )
        overhangs.append(edge - column)
    return max(overhangs)
