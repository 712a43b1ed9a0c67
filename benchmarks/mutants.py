"""Mechanical mutants of a solver's source: each differs from it by one small slip."""

import ast
import copy
from collections.abc import Iterator
from typing import NamedTuple

_OPERATORS: dict[type, tuple[type, ...]] = {
    ast.Add: (ast.Sub,),
    ast.Sub: (ast.Add,),
    ast.Mult: (ast.Div, ast.Add),
    ast.Div: (ast.Mult, ast.FloorDiv),
    ast.Lt: (ast.LtE, ast.Gt),
    ast.LtE: (ast.Lt, ast.GtE, ast.Eq),
    ast.Gt: (ast.GtE, ast.Lt),
    ast.GtE: (ast.Gt, ast.LtE, ast.Eq),
    ast.Eq: (ast.NotEq, ast.LtE, ast.GtE),
    ast.In: (ast.NotIn,),
    ast.IsNot: (ast.Is,),
}
_PAIRS = (
    *(("max", "min"), ("maximize", "minimize"), ("argmax", "argmin"), ("ones", "zeros")),
    *(("covered", "uncovered"), ("attacker", "defender"), ("leader", "follower")),
    *(("leader_payoffs", "follower_payoffs"), ("rows", "columns"), ("must", "may")),
    *(("depth", "drop"), ("weight", "offset"), ("rival", "attacked"), ("j", "other")),
)
_SWAPS = {a: b for pair in _PAIRS for a, b in (pair, pair[::-1])}
_SWAPS |= {"sorted": "list", "union": "intersection", "addBinaries": "addVariables"}
# These calls only configure HiGHS, and are no part of the algorithm.
_SETTINGS = ("silent()", "setOptionValue(")


class Mutant(NamedTuple):
    change: str
    source: str


def mutants(source: str) -> list[Mutant]:
    """Operators, constants, names, indices, bounds of loops and dropped statements."""
    tree, found = ast.parse(source), {}
    functions = [node for node in tree.body if isinstance(node, ast.FunctionDef)]
    for parent, field, position, node in (site for f in functions for site in _sites(f)):
        for new in _replacements(node, field):
            _put(parent, field, position, new)
            before, after = (" ".join(ast.unparse(n).split())[:60] for n in (node, new))
            found.setdefault(ast.unparse(tree), f"line {node.lineno}: {before} → {after}")
            _put(parent, field, position, node)
    return [Mutant(change, mutated) for mutated, change in found.items()]


def _sites(parent: ast.AST) -> Iterator[tuple[ast.AST, str, int | None, ast.expr | ast.stmt]]:
    for field, value in ast.iter_fields(parent):
        for position, node in enumerate(value) if isinstance(value, list) else [(None, value)]:
            if not isinstance(node, ast.AST) or field in ("annotation", "returns"):
                continue
            if isinstance(node, ast.Expr | ast.For) and _is_no_algorithm(node):
                continue
            if isinstance(node, ast.expr | ast.stmt):
                yield parent, field, position, node
            yield from _sites(node)


def _is_no_algorithm(node: ast.Expr | ast.For) -> bool:
    if isinstance(node, ast.For):
        return all(isinstance(inner, ast.Expr) and _is_no_algorithm(inner) for inner in node.body)
    return isinstance(node.value, ast.Constant) or any(s in ast.unparse(node) for s in _SETTINGS)


def _put(parent: ast.AST, field: str, position: int | None, node: ast.AST) -> None:
    if position is None:
        setattr(parent, field, node)
    else:
        getattr(parent, field)[position] = node


def _replacements(node: ast.expr | ast.stmt, field: str) -> Iterator[ast.AST]:
    def changed(**fields: object) -> ast.AST:
        new = copy.copy(node)
        vars(new).update(fields)
        return new

    def parsed(*templates: str) -> Iterator[ast.AST]:
        return (ast.parse(t.format(ast.unparse(node)), mode="eval").body for t in templates)

    if field == "iter":
        yield from parsed("list({})[1:]", "list({})[:-1]", "list({})[:2]", "list({})[:4]")
    elif field == "test":
        yield from parsed("True", "False")
    match node:
        case ast.BinOp(left=left, op=op, right=right):
            yield from (changed(op=other()) for other in _OPERATORS.get(type(op), ()))
            yield from (left, right)
        case ast.Compare(ops=[op]):
            yield from (changed(ops=[other()]) for other in _OPERATORS.get(type(op), ()))
        case ast.BoolOp(values=values):
            yield from values
        case ast.UnaryOp(operand=operand):
            yield operand
        case ast.Constant(value=bool(value)):
            yield ast.Constant(not value)
        case ast.Constant(value=int(value) | float(value)):
            yield from (ast.Constant(value + step) for step in (1, -1))
        case ast.Constant(value=str(text)) if text in _SWAPS:
            yield ast.Constant(_SWAPS[text])
        case ast.Name(id=name, ctx=ast.Load()) if name in _SWAPS:
            yield changed(id=_SWAPS[name])
        case ast.Attribute(attr=name) if name in _SWAPS:
            yield changed(attr=_SWAPS[name])
        case ast.Subscript(slice=ast.Name(id=index), ctx=ast.Load()):
            yield from (changed(slice=new) for new in parsed("0", f"{index} - 1"))
        case ast.Subscript(slice=ast.Constant(value="count" | "probability")):
            yield from parsed("1", "{} or 1", "min({}, 2)")
        case ast.Expr() | ast.Assign() | ast.AugAssign():
            yield ast.Pass()
