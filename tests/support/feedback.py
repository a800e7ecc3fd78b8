"""Turns a design.json back into a project file with everything fixed, as an engineer would to check it."""

from collections import Counter


def fixed_from(data, result):
    """Only the groups that pass; the others' columns are left out."""
    groups = [group for group in result["groups"] if group["status"] == "pass"]
    cover = result["basis"]["cover_mm"]
    kept = {column for group in groups for column in group["columns"]}
    footings = [_footing(m, group, cover) for group in groups for m in group["members"] if m["role"] == "base"]
    straps = [_strap(member, cover) for group in groups for member in group["members"] if member["role"] == "strap"]
    return dict(data, columns=[c for c in data["columns"] if c["id"] in kept], footings=footings, straps=straps)


def _counts(member, layer_of):
    counts = Counter()
    for bars in member["bars"]:
        if bars["layer"][0] in "BT":
            counts[layer_of(bars["layer"]), bars["size"]] += bars["count"] / bars["pieces"]
    return {layer: f"{round(count)}x{size}" for (layer, size), count in counts.items()}


def _beam(member, cover):
    links = [bars for bars in member["bars"] if bars["layer"] == "link"]
    across = links[0]["legs_mm"][member["width_mm"] < member["thickness_mm"]]  # the longer side comes first
    legs = 2 if abs(across - (member["width_mm"] - 2 * cover)) < 7 else 4
    closest = f"{legs}x{links[0]['size']}@{min(bars['spacing_mm'] for bars in links)}"
    bars = _counts(member, lambda layer: layer[0]) | {"links": closest}
    return {"width": member["width_mm"], "depth": member["thickness_mm"], "bars": bars}


def _strap(member, cover):
    ends = [member["holds"][0], next(c for c in reversed(member["columns"]) if c != member["holds"][0])]
    return {
        "columns": member["holds"] if len(member["holds"]) == 2 else ends,
        "holds_both": len(member["holds"]) == 2,
        **_beam(member, cover),
    }


def _mat(mat):
    """Its extra bars and links are chosen afresh."""
    basic = (bars for bars in mat["bars"] if bars["layer"][0] in "BT" and not bars["is_extra"])
    return {
        "columns": mat["columns"],
        "kind": "mat",
        "angle": mat["angle_deg"],
        "outline": mat["edge_m"],
        "openings": mat["openings_m"],
        "thickness": mat["thickness_mm"],
        "bars": {b["layer"]: f"{b['size']}@{b['spacing_mm'] / min(b['pieces'], 2)}" for b in basic},
        "extra_bars": True,
    }


def _footing(base, group, cover):
    if base["analysis"]:
        return _mat(base)
    slab, *steps = base["tiers"]
    footing = {
        "columns": base["columns"],
        "shape": base["shape"],
        "centre": base["centre_m"],
        "angle": base["angle_deg"],
        "length": base["length_mm"],
        "width": base["end_widths_mm"][0],
        "thickness": slab["thickness_mm"],
        "steps": [
            {"length": s["top_length_mm"], "width": s["top_width_mm"], "thickness": s["thickness_mm"]} for s in steps
        ],
        "bars": _counts(base, lambda layer: layer),
    }
    for links in (bars for bars in base["bars"] if bars["layer"] == "link"):
        footing["bars"]["links"] = f"{links['size']}@{links['spacing_mm']}"
    if base["shape"] == "trapezoidal":
        footing["end_width"] = base["end_widths_mm"][1]
    if base["shape"] == "beam":
        footing["beam"] = _beam(next(member for member in group["members"] if member["role"] == "beam"), cover)
    return footing
