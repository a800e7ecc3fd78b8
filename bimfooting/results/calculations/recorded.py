"""The steps that a check recorded, as figures; and the choice of the checks to work in full."""

import ast
import math
import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace

from bimfooting.model.calculation import WorkedCheck
from bimfooting.model.check import Check, WorkingStep, governing, worst
from bimfooting.model.formula import PI, Figure, Term, agrees, applied, as_term, given
from bimfooting.model.units import Quantity
from bimfooting.results.calculations.meanings import IN_BEARING, MATERIALS, MEANINGS

# For a symbol that a check takes as given: figures that have been worked out. The first with its value stands for it.
Known = Mapping[str, Sequence[Figure]]

_OPERATORS = {ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.Pow: "**"}
_NEXT_TO_NOTHING = 1e-3  # a utilisation that is not worth working
_DEMANDS = {"bearing": "q_max", "flexure": "M_u", "one_way_shear": "V_u", "punching_face": "v"}
_GUARDED_SHEAR = re.compile(r"max\((Vu?), 1\)")  # at least 1 N, only so as not to divide by zero


def checks_to_work(checks: Sequence[Check], ids: Sequence[str], by_layer: Collection[str] = ()) -> list[Check]:
    """The worst of each of these ids that has any demand, and of any other that governs or fails with steps to show.

    Of the ids in `by_layer`, there is one for each layer of bars.
    """
    made = [check for check in checks if check.is_made]
    if not made:
        return []
    critical = governing(made)
    others = [check.id for check in made if check is critical or (not check.passes and check.rule.steps)]
    chosen = []
    for id in dict.fromkeys([*ids, *others]):
        alike: dict[str, list[Check]] = {}
        for check in made:
            if check.id == id and check.utilisation > _NEXT_TO_NOTHING:
                alike.setdefault(check.where.layer if id in by_layer else "", []).append(check)
        chosen += [_most_telling(alike[layer], critical) for layer in sorted(alike)]
    return chosen


def _most_telling(alike: Sequence[Check], critical: Check) -> Check:
    """The worst of some checks; or where that passes and has no steps to show, the worst that has."""
    found = worst(alike)
    with_steps = [check for check in alike if check.rule.steps]
    return worst(with_steps) if with_steps and found.passes and found is not critical else found


def worked_check(check: Check, known: Known, source: str, own_side: Figure | None = None) -> WorkedCheck:
    """A check with the working that it recorded.

    `own_side` is the side that is not the rule's, if that has been worked out. With neither that nor steps, it is a
    figure whose note is its `source`.
    """
    rule = check.rule
    is_at_least = rule.value != check.capacity
    meanings = IN_BEARING if check.id == "bearing" else MEANINGS
    rule_figure = _last_figure(rule.steps, rule.values, known, meanings)
    if rule_figure is None or not agrees(rule_figure.value, rule.value, check.unit):
        rule_figure = given("needed" if is_at_least else "limit", rule.value, check.unit, rule.formula)

    value = check.capacity if is_at_least else check.demand
    own = own_side or _last_figure(check.steps, rule.values, known, meanings)
    if own is None or not agrees(own.value, value, check.unit):
        symbol = "provided" if is_at_least else _DEMANDS.get(check.id, "demand")
        own = given(symbol, value, check.unit, "as detailed" if check.is_detailing else source)
    if own.symbol == rule_figure.symbol:
        own = with_subscript(own, "u")
    return WorkedCheck(check, rule_figure, own) if is_at_least else WorkedCheck(check, own, rule_figure)


def _last_figure(
    steps: Iterable[WorkingStep], values: Mapping[str, Quantity], known: Known, meanings: Mapping[str, str]
) -> Figure | None:
    """The figure at which some steps end, which leads back to the others; None if there are none."""
    figures = {name: _given(WorkingStep(name, "", *quantity), known, meanings) for name, quantity in values.items()}
    last = None
    for step in steps:
        last = _derived(step, figures) if step.expression else _given(step, known, meanings)
        figures[step.symbol] = last
    return last


def with_subscript(figure: Figure, subscript: str) -> Figure:
    """The same figure under a symbol that tells it from others of its kind, such as by its layer of bars."""
    return replace(figure, symbol=f"{figure.symbol}_{subscript}") if subscript else figure


def _given(step: WorkingStep, known: Known, meanings: Mapping[str, str]) -> Figure:
    for figure in known.get(step.symbol, ()):
        if math.isclose(figure.value, step.value, rel_tol=1e-6):
            return figure
    if step.symbol in MATERIALS:
        return given(step.symbol, step.value, step.unit, MATERIALS[step.symbol], "data")
    figure = given(step.symbol, step.value, step.unit, meanings.get(step.symbol, "by the clause"))
    return replace(figure, clause=step.clause)


def _derived(step: WorkingStep, figures: Mapping[str, Figure]) -> Figure:
    formula = _term(ast.parse(_GUARDED_SHEAR.sub(r"\1", step.expression), mode="eval").body, figures)
    if not agrees(formula.value, step.value, step.unit):
        return given(step.symbol, step.value, step.unit, "by the clause")
    if isinstance(formula, Figure) and formula.unit == step.unit:  # only another name for it
        return formula
    return Figure("figure", (), step.value, step.symbol, step.unit, formula, clause=step.clause)


def _term(node: ast.expr, figures: Mapping[str, Figure]) -> Term:
    match node:
        case ast.Constant(value=int() | float() as number):
            return as_term(number)
        case ast.Name(id="pi"):
            return PI
        case ast.Name(id=name):
            return figures[name]
        case ast.UnaryOp(op=ast.USub(), operand=operand):
            return -_term(operand, figures)
        case ast.BinOp(left=left, op=operator, right=right):
            return applied(_OPERATORS[type(operator)], _term(left, figures), _term(right, figures))
        case ast.Call(func=ast.Name(id=function), args=arguments):
            return applied(function, *(_term(argument, figures) for argument in arguments))
    raise ValueError(f"a recorded step is not arithmetic: {ast.unparse(node)}")
