"""Seeded sites of the kinds that engineers meet, and some that they would rather not."""

import random

from support.projects import column, project


def random_site(seed):
    rng = random.Random(seed)
    xs, ys = ([0.0] for _ in range(2))
    for line, count in ((xs, rng.randint(1, 3)), (ys, rng.randint(0, 2))):
        for _ in range(count):
            line.append(line[-1] + rng.choice([1.6, 2.4, 3.5, 4.5, 6.0, 7.5]))
    scale, windy, ragged = rng.choice([150, 400, 900]), rng.random() < 0.6, rng.random() < 0.3
    columns = []
    for x in xs:
        for y in ys:
            dead = round(scale * rng.uniform(0.6, 1.6))
            wind = {"n": rng.uniform(-0.3, 0.3) * dead, "hx": rng.uniform(0, 0.04) * dead}
            wind |= {"mx": rng.uniform(-0.06, 0.06) * dead, "my": rng.uniform(0, 0.1) * dead}
            b, h = rng.choice([(300, 450), (500, 300), (400, 400), (450, None), (300, 600)])
            dx, dy = (round(rng.uniform(0, 0.6), 3) * ragged * (value > 0) for value in (x, y))
            angle = rng.choice([0, 0, 0, 90, 20]) if x and y else 0
            live = round(dead * rng.uniform(0.1, 0.8))
            columns.append(
                column(f"C{len(columns)}", x + dx, y + dy, dead, live, b, h, angle, wind=wind if windy else 0)
            )
    data = project(*columns, bearing=rng.choice([110, 160, 250, 400]))
    data["materials"] |= {
        "concrete": rng.choice([20, 25, 30, 40]),
        "steel": rng.choice([415, 500]),
        "cover": rng.choice([50, 50, 75]),
    }
    if rng.random() < 0.7:
        data["soil"] |= {"depth": rng.choice([0.9, 1.5, 2.2]), "unit_weight": 19}
    if rng.random() < 0.8:
        left, bottom = (-rng.choice([0.3, 0.35, 0.6, 8.0]) for _ in range(2))
        right, top = xs[-1] + rng.choice([1.0, 8.0, 8.0]), ys[-1] + 8.0
        data["boundary"] = [[left, bottom], [right, bottom], [right, top], [left, top]]
    return data


def random_project(seed):
    """A random site under any code, with any shapes and any way of describing the soil."""
    data, rng = random_site(seed), random.Random(-seed - 1)
    data["code"] = code = ("is456", "bs8110", "ec2", "aci318")[seed % 4]
    data["design"] = {
        "pad_shape": rng.choice(["flat", "flat", "stepped", "sloped"]),
        "combined_shape": rng.choice(["flat", "beam"]),
    }
    if rng.random() < 0.2:
        data["design"] = {"max_thickness": rng.choice([350, 450])}
    if code == "ec2":
        data["code_options"] = {"annex": rng.choice(["uk", "recommended"])}
    if code == "aci318":
        data["units"] = rng.choice(["si", "us"])
    soil = data["soil"]
    if "depth" in soil and rng.random() < 0.4:
        del soil["allowable_bearing"]
        soil |= {
            "method": rng.choice(["terzaghi", "meyerhof", "vesic", "ec7"]),
            "water_depth": rng.choice([1.0, 3.0, 20]),
        }
        soil |= rng.choice(
            [{"friction_angle": 33}, {"friction_angle": 26, "cohesion": 12}, {"undrained_strength": 110}]
        )
    if rng.random() < 0.25:
        soil |= {"unit_weight": 19, "layers": [{"thickness": 4, "modulus": 30_000}, {"thickness": 5, "mv": 8e-5}]}
        soil["stress_spread"] = rng.choice(["2:1", "boussinesq"])
    return data


def random_mat(seed):
    """A grid on soft ground: whole, an L or a U; ragged or true; at times with a skew boundary or an opening."""
    rng = random.Random(seed)
    xs, ys = ([0.0] for _ in range(2))
    for line in (xs, ys):
        for _ in range(rng.randint(1, 4)):
            line.append(line[-1] + rng.choice([3.5, 4.5, 5.0, 6.0]))
    cut, ragged, scale = rng.choice(["", "", "L", "U"]), rng.random() < 0.3, rng.choice([500, 900, 1500])
    columns = []
    for i, x in enumerate(xs):
        for j, y in enumerate(ys):
            if j > 1 and {"": False, "L": i > 1, "U": 1 < i < len(xs) - 2}[cut]:
                continue
            share = (0.6 if x in (0, xs[-1]) else 1) * (0.6 if y in (0, ys[-1]) else 1)
            dead = round(scale * share * rng.uniform(0.8, 1.3))
            wind = {"n": 0.25 * dead * (x / xs[-1] - 0.5), "hx": 0.03 * dead, "my": 0.08 * dead}
            b, h = rng.choice([(350, 500), (550, 350), (500, None)])
            dx, dy = (round(rng.uniform(0, 0.9), 3) * ragged for _ in range(2))
            columns.append(column(f"C{len(columns)}", x + dx, y + dy, dead, round(0.35 * dead), b, h, wind=wind))
    data = project(*columns, bearing=round(scale / rng.choice([11, 14]) + 25), materials={"concrete": 30})
    data["code"] = ("is456", "bs8110", "ec2", "aci318")[seed % 4]
    data["design"] = {"mat_method": ("winkler", "rigid", "winkler", "inverted-floor", "winkler")[seed % 5]}
    data["design"]["mat_share"] = 0.2
    data["soil"] |= rng.choice([{}, {"depth": 1.2, "unit_weight": 18}]) | rng.choice([{}, {"subgrade_modulus": 15_000}])
    if rng.random() < 0.4:
        near, far = -rng.choice([0.9, 1.6]), max(xs[-1], ys[-1]) + 9
        data["boundary"] = [[near, -7], [far, -7], [far, far], [near - rng.choice([0, 2.5]), far]]
    if rng.random() < 0.25:
        x, y = (xs[0] + xs[1]) / 2 + 0.4 * ragged, (ys[0] + ys[1]) / 2 + 0.4 * ragged
        data["keep_out"] = [[[x - 0.6, y - 0.5], [x + 0.6, y - 0.5], [x + 0.6, y + 0.5], [x - 0.6, y + 0.5]]]
    return data
