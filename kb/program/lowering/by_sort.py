"""`any` and `free_variables` have their clauses written for each sort that they are used at.

Sorts can grow, so those clauses are written anew whenever rules are loaded.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from ....loader.datalog.sorts import FREE
from ....loader.datalog.syntax import (
    Call,
    Clause,
    Const,
    Declaration,
    Given,
    Literal,
    Not,
    Operation,
    Pattern,
    Shape,
    Var,
)
from ....loader.values import Struct
from ..derived import enumerators
from ..derived.clauses import applied, clause, numbered
from ..derived.grammar import Grammar, Range
from ..derived.listing import ZERO, Listing
from ..derived.walks import spelt
from ..patterns import variables
from ..program import Meaning, Predicate, Program

GUESS, NAMES = "any", "free_variables"
_VALUE, _NAMES = Var("#value"), Var("#names")
_SET = Shape("set", (Shape("string"),))


def instance(program: Program, generic: str, at: Range) -> Predicate:
    """The predicate for values of a sort. Its name ends as the user wrote it."""
    about = program.predicates[generic]
    parameters, wholes = (
        (_VALUE, _NAMES)[: about.arity],
        [each.whole for each in numbered_wholes(at).counted],
    )
    counted = (spelt(program, each.variable, each.sort) for each in at.counted)
    return replace(
        about,
        name=" ".join([spelt(program, at.sort), spelt(program, *at.scope), *counted])
        + f":{generic}",
        sorts=(*(at.sort, _SET)[: about.arity], *(Shape("any") for _ in wholes)),
        modes=tuple((*mode, *[True] * len(wholes)) for mode in about.modes),
        public=False,
        stands_for=Meaning((*parameters, *variables(*wholes)), Call(generic, parameters)),
    )


def numbered_wholes(at: Range) -> Range:
    """With a parameter for each environment or list whose variables the value may use."""
    counted = (replace(each, whole=Var(f"#whole{i}")) for i, each in enumerate(at.counted))
    return at._replace(counted=tuple(counted))


def without_clauses(program: Program) -> None:
    """Take out of a program under assembly all that `with_clauses` has put in."""
    if program.by_sort:
        helpers = {name for name, each in program.predicates.items() if each.generates}
        gone = helpers | program.by_sort.keys()
        program.clauses = [each for each in program.clauses if each.head.predicate not in gone]
        program.predicates = {n: p for n, p in program.predicates.items() if n not in helpers}


def with_clauses(program: Program, names: Iterable[str]) -> Program:
    """With the clauses of these predicates of `by_sort`, and the helpers that it lacks."""
    if not (names := list(names)):
        return program
    listing, statements = Listing(Grammar(program), letter="N"), list[Clause | Declaration]()
    for name in names:
        about, at = program.predicates[name], numbered_wholes(Range(*program.by_sort[name]))
        statements += (
            _guess(listing, name, at) if about.written == GUESS else _names(program, name, at.sort)
        )
    predicates, clauses = enumerators.lacking(listing.grammar, listing.listed, statements)
    return program.plus(predicates, clauses)


def _guess(listing: Listing, name: str, at: Range) -> Iterator[Clause]:
    grammar, sort, value = listing.grammar, at.sort, Var("A")
    head, unknown = Call(name, (value, *(each.whole for each in at.counted))), Not((Given(value),))
    size = Var("N") if grammar.has_size(sort) else ZERO
    counts, slot = listing.slot(at, size)
    largest = Call("limit", (Const(Struct("size")), Var("Size")))
    sizes = [largest, listing.sizes(sort, Var("Size"), size)] if size != ZERO else []
    values = listing.values(slot, value)
    if sort.name in ("nat", "int"):
        least = Operation("-", ZERO, Var("Size")) if sort.name == "int" else ZERO
        sizes, values = [largest], Call("between", (least, Var("Size"), value))
    yield _plain(head, [Given(value)])
    yield _plain(head, [unknown, *counts, *sizes, values])
    if not grammar.is_finite(sort):
        yield replace(_plain(head, [unknown]), unknown_by="size" if sizes else "sample")


def _plain(head: Call, body: Iterable[Literal]) -> Clause:
    """With its variables as they are, since `given` asks about them by name."""
    return replace(clause(None, head, ()), head=head, body=tuple(body))


def _names(program: Program, name: str, root: Shape) -> Iterator[Clause | Declaration]:
    """The names are gathered from field to field, by a helper for each sort that can hold one."""
    sorts = program.sorts
    origin = replace(program.predicates[name].origin, text="")

    def gathered(sort: Shape, *args: Pattern) -> Call:
        return Call(f"names in {spelt(program, sort)}", args)

    def holds(sort: Shape) -> bool:
        return any(map(sorts.has_free_variables, sorts.within(sort)))

    whole = [gathered(root, Var("T"), Const(()), Var("Xs"))]
    yield _plain(
        Call(name, (Var("T"), Var("Xs") if holds(root) else Const(()))), whole * holds(root)
    )
    for sort in filter(holds, sorts.within(root)):
        yield Declaration(gathered(sort).predicate, (sort, _SET, _SET), (True, True, False), origin)
        for constructor in sorts.constructors(sort):
            fields, state, body = numbered("T", constructor), [Var("Xs")], list[Literal]()
            for field, part in zip(constructor.args, fields, strict=True):
                if constructor == FREE or holds(field):
                    state.append(Var(f"Xs{len(state)}"))
                    put = Call("with_item", (Const(Struct("set")), part, *state[-2:]))
                    body.append(put if constructor == FREE else gathered(field, part, *state[-2:]))
            yield _plain(gathered(sort, applied(constructor, fields), state[0], state[-1]), body)
