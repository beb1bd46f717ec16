"""`each` as indexed premises: `(G ⊢ Aᵢ : Sᵢ)` for i from 1 to n, with `A₁, …, Aₙ` for the list."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import reduce
from itertools import count

from ...kb.program.lowering.bodies import SUM
from ...kb.program.patterns import all_patterns, listed, map_patterns, outer_patterns, variables
from ...kb.program.program import Program
from ...kb.program.scoping.sorting import name_of, nodes_in
from ...loader.datalog.syntax import SUMMED, Apply, Call, Comparison, Each, Pattern, Var, Walked
from ...loader.notation.declared.rows import PLURAL
from ...loader.values import CONS
from ..drawing.figures.literals import Literals, subscripted
from ..drawing.formulas import Token
from .metavariables import stem
from .statement import DEFINED, Statement, as_printed, renamed

_RANGES = (("i", "n"), ("j", "m"), ("k", "p"))


def dots(literals: Literals) -> Pattern:
    return as_printed((literals.sign("…"),))


def with_dots(item: Callable[[str], Pattern], last: str, literals: Literals) -> Pattern:
    return listed([item("1"), dots(literals), item(last)])


def indexed(statement: Statement, literals: Literals) -> Statement:
    """An `each` keeps its own form unless its lists are variables that no other one walks."""
    for index, last in _RANGES:
        every = [each for each in statement.literals if isinstance(each, Each)]
        wholes = [walk.whole for each in every for walk in each.walks]
        alone = [each for each in wholes if isinstance(each, Var) and wholes.count(each) == 1]
        alone = [each for each in alone if each not in _counting(statement, literals.program)]
        plain = (each for each in every if all(walk.whole in alone for walk in each.walks))
        if each := next(plain, None):
            wider = _in_step(statement, each, literals.program)
            statement = _with_index(statement.replaced(each, wider), wider, index, last, literals)
    for each in statement.literals:
        match each:
            case Call(predicate, (items, total)) if predicate == SUM and (terms := _items(items)):
                added = reduce(lambda left, right: Apply(SUMMED, (left, right)), terms)
                statement = statement.replaced(each, Comparison(DEFINED, total, added))
    return statement


def _counting(statement: Statement, program: Program) -> Iterator[Pattern]:
    """The lists that go with a name for many variables, as Ss does in `λ(xs:Ss). M`."""
    for node in nodes_in(*all_patterns(statement.literals)):
        owners = program.sorts.owners(node.functor, len(node.args))
        shapes = (program.sorts.constructor(each, node.functor, len(node.args)) for each in owners)
        counts = any(each and program.sorts.counter(each) is not None for each in shapes)
        bound = filter(None, map(name_of, node.args))
        yield from node.args if counts or any(map(PLURAL.fullmatch, bound)) else ()


def _in_step(statement: Statement, each: Each, program: Program) -> Each:
    """It also walks the lists that are written in a row with its own, as in `{Ls = Vs}`."""
    rows = [
        [node.args[slot.field] for slot in row.slots if slot.binder is None]
        for node in nodes_in(*all_patterns(statement.literals))
        for sort in program.sorts.owners(node.functor, len(node.args))
        if (known := program.signature.of(sort).get((node.functor, len(node.args)))) and known.form
        for row in known.form.rows
    ]
    walks = {walk.whole: walk for walk in each.walks}
    for row in (row for row in rows * len(rows) if not walks.keys().isdisjoint(row)):
        new = (whole for whole in row if isinstance(whole, Var) and whole not in walks)
        walks |= {whole: Walked(Var(f"_#{whole.name}"), whole) for whole in new}
    return replace(each, walks=tuple(walks.values()))


def _with_index(
    statement: Statement, each: Each, index: str, last: str, literals: Literals
) -> Statement:
    ascii, stems = literals.style.ascii, _stems(statement, each, literals.style.ascii)

    def at(pattern: Pattern, index: str = index) -> Pattern:
        return renamed(pattern, {v: Var(subscripted(it, index, ascii)) for v, it in stems.items()})

    items = {walk.whole: walk.item for walk in each.walks if isinstance(walk.whole, Var)}
    sigma = subscripted("Sum" if ascii else "Σ", index, ascii)
    for call in statement.literals:
        match call:
            case Call(predicate, (Var() as whole, total)) if predicate == SUM and whole in items:
                sign = Token("other", f"{sigma} ", rf"\sum_{{{index}}} ")
                added = as_printed((sign, *literals.pattern(at(items[whole]))))
                statement = statement.replaced(call, Comparison(DEFINED, total, added))
    numbers = as_printed((Token("name", "1"), Token("other", ".."), Token("name", last)))
    premise = Each((Walked(Var(index), numbers),), map_patterns(each.body, at))
    lists = {
        whole: with_dots(lambda index, item=item: at(item, index), last, literals)
        for whole, item in items.items()
    }
    return statement.replaced(each, *[premise] * bool(each.body)).renamed(lists)


def _stems(statement: Statement, each: Each, ascii: bool) -> dict[Var, str]:
    """For the variables of one item. Beside a B₁ of the rule's own, the first B is B₁'."""
    outside = (pattern for other in statement.literals for pattern in outer_patterns(other))
    shared = set(variables(*outside))
    taken, stems = {variable.name for variable in shared}, dict[Var, str]()
    singular = {
        w.item: w.whole.name.removesuffix("s") for w in each.walks if isinstance(w.whole, Var)
    }
    for variable in variables(*all_patterns([each])):
        name = singular.get(variable) if variable.anonymous else variable.name
        if name and not (variable in shared or variable in stems):
            primed = (stem(name) + "'" * n for n in count())
            stems[variable] = next(it for it in primed if subscripted(it, "1", ascii) not in taken)
            taken.add(subscripted(stems[variable], "1", ascii))
    return stems


def _items(pattern: Pattern) -> list[Pattern]:
    """Those of a list that is written out."""
    items: list[Pattern] = []
    while isinstance(pattern, Apply) and pattern.functor == CONS:
        item, pattern = pattern.args
        items.append(item)
    return [] if isinstance(pattern, Var) else items
