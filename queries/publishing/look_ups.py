"""The contexts of rules on indices, and the predicates that find a variable in one."""

from ...kb.program.patterns import variables
from ...kb.program.program import Program, derives
from ...loader.datalog.syntax import (
    Apply,
    Call,
    Clause,
    Comparison,
    Const,
    Operation,
    Shape,
    Var,
)
from ...loader.values import CONS
from ..proofs.contexts import Context, pushed_at_binders


def contexts_of(program: Program) -> dict[Shape, Context]:
    """The lists that a user's rules extend at binders, by the sort of their entries."""
    own = [each for each in program.predicates.values() if each.declared and not each.library]
    return {it.entry: it for it in pushed_at_binders(program, own).values() if it.binds}


def looks_up(program: Program, predicate: str) -> bool:
    """Whether `p(G, I, T)` is defined in just the usual way to give the entry at an index."""
    clauses = [each for each in program.definitions.get(predicate, ()) if derives(each)]
    usual = sorted(filter(None, map(_case, clauses)))
    return len(clauses) == 2 and usual == ["here", "there"] and predicate not in program.facts


def _case(clause: Clause) -> str | None:
    match clause.head.args, clause.body:
        case (Apply(functor, (Var() as first, Var() as rest)), Const(0), found), ():
            return "here" if functor == CONS and first == found != rest else None
        case (Apply(functor, (Var() as first, Var() as rest)), index, Var() as found), body:
            match index:
                case Operation("+", Var() as inner, Const(1)):
                    usual = [Call(clause.head.predicate, (rest, inner, found))]
                case _:
                    further = Call(
                        clause.head.predicate, (rest, Operation("-", index, Const(1)), found)
                    )
                    usual = [Comparison(">", index, Const(0)), further]
            apart = len({first, rest, found, *variables(index)}) == 4
            return "there" if functor == CONS and apart and set(body) == set(usual) else None
    return None
