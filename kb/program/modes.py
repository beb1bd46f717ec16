"""Ordering a body by its modes, which is also the check that a clause is safe.

A literal runs as early as it is written, or else as soon as its inputs are known.
"""

from collections.abc import Iterable, Iterator, Set
from dataclasses import replace
from functools import partial
from itertools import compress, count

from ...loader.datalog.syntax import (
    Aggregate,
    Apply,
    Call,
    Clause,
    Comparison,
    Each,
    Given,
    Literal,
    Not,
    Operation,
    Pattern,
    Var,
)
from ...loader.errors import InputError
from .patterns import (
    all_patterns,
    is_inserted,
    map_patterns,
    names,
    outer_patterns,
    outer_variables,
    stands_for,
    variables,
)
from .program import Mode, Program, derives


class UnboundTerm(InputError):
    """A variable stands unbound where a term must be given. It may be a definition's name."""

    name = ""


def flatten_arithmetic(
    head: Call, body: tuple[Literal, ...], prefix: str = "#"
) -> tuple[Call, tuple[Literal, ...]]:
    """Rewrite so that every operation stands alone, as `V = A + B`."""
    fresh = (Var(f"{prefix}{number}") for number in count())

    def lift(pattern: Pattern, before: list[Literal]) -> Pattern:
        match pattern:
            case Apply(functor, args, place, collection):
                return Apply(functor, tuple(lift(arg, before) for arg in args), place, collection)
            case Operation(operator, left, right, place):
                operation = Operation(operator, lift(left, before), lift(right, before), place)
                before.append(Comparison("=", result := next(fresh), operation, place))
                return result
        return pattern

    def flat(body: Iterable[Literal]) -> tuple[Literal, ...]:
        done: list[Literal] = []
        for literal in body:
            match literal:
                case Not(inner):
                    done.append(replace(literal, body=flat(inner)))
                case Aggregate(result, function, terms, inner, place):
                    steps = list(flat(inner))
                    terms = tuple(lift(term, steps) for term in terms)
                    result = lift(result, done)
                    done.append(Aggregate(result, function, terms, tuple(steps), place))
                case _:
                    done += map_patterns([literal], partial(lift, before=done))
        return tuple(done)

    steps = list(flat(body))
    args = tuple(lift(arg, steps) for arg in head.args)
    return Call(head.predicate, args, head.place), tuple(steps)


def inputs(args: Iterable[Pattern], mode: Mode) -> tuple[Pattern, ...]:
    return tuple(compress(args, mode))


def in_mode(body: Iterable[Literal], given: Set[str]) -> tuple[Literal, ...] | None:
    """Decide the `given` tests. None means that the clause is for other modes."""
    kept: list[Literal] = []
    for literal in body:
        match literal:
            case Given(variable):
                if variable.name not in given:
                    return None
            case Not((Given(variable),)):
                if variable.name in given:
                    return None
            case _:
                kept.append(literal)
    return tuple(kept)


def best_mode(program: Program, call: Call, bound: Set[str]) -> Mode | None:
    """Of the modes that a call fits, the one that is given the most."""
    modes = program.predicates[call.predicate].modes
    if call.proof is not None:
        checked = names(call.proof) <= bound
        if checked and not program.is_each(call):  # a proof holds its own conclusion
            return (False,) * len(call.args) + (True,)
        modes = [(*mode, checked) for mode in modes]
    fitting = [mode for mode in modes if names(*inputs(call.args, mode)) <= bound]
    return max(fitting, key=sum, default=None)


def shared(literal: Not | Aggregate, scope: Set[str]) -> list[Var]:
    """The variables that a `not` or an aggregate takes from the rest of its clause."""
    inner = literal.body
    terms = literal.terms if isinstance(literal, Aggregate) else ()
    occurring = dict.fromkeys(variables(*terms, *all_patterns(inner)))
    bare = isinstance(literal, Not) and not literal.grouped
    if bare and len(inner) == 1 and not isinstance(inner[0], Not | Aggregate):
        # As in any Datalog, `not p(X)` does not quantify X; `not p(_)` and `not (p(X))` do.
        return [v for v in occurring if v.name in scope or not v.name.startswith(("_", "#"))]
    return [v for v in occurring if v.name in scope]


def ordered(
    program: Program, body: Iterable[Literal], bound: Set[str], scope: Set[str]
) -> Iterator[tuple[Literal, frozenset[str]]]:
    """The literals in the order that they run, each with the variables known before it."""
    waiting, known = list(body), frozenset(bound)
    while waiting:
        ready = (i for i, each in enumerate(waiting) if _ready(program, each, known, scope))
        if (position := next(ready, None)) is None:
            raise _stuck(program, waiting, known, scope)
        literal = waiting.pop(position)
        yield literal, known
        known |= names(*outer_patterns(literal))


def _ready(program: Program, literal: Literal, bound: Set[str], scope: Set[str]) -> bool:
    match literal:
        case Call():
            return best_mode(program, literal, bound) is not None
        case Comparison("=", _, Operation() as operation):
            return names(operation) <= bound
        case Comparison("=", left, right):
            return names(left) <= bound or names(right) <= bound
        case Comparison(_, left, right):
            return names(left, right) <= bound
        case Not() | Aggregate():
            return names(*shared(literal, scope)) <= bound
        case Given(_, place):
            raise InputError("`given` belongs in the body of a clause, outside braces", place)
        case Each():
            raise AssertionError("an `each` becomes a call when it is loaded")


def _may_bind(program: Program, literal: Literal) -> Set[str]:
    if not isinstance(literal, Call):
        return set() if isinstance(literal, Not) else names(*outer_patterns(literal))
    modes = program.predicates[literal.predicate].modes
    return names(*(arg for i, arg in enumerate(literal.args) if not all(m[i] for m in modes)))


def _stuck(
    program: Program, waiting: list[Literal], bound: Set[str], scope: Set[str]
) -> InputError:
    def missing(patterns: Iterable[Pattern]) -> list[Var]:
        return [v for v in variables(*patterns) if v.name not in bound and v.name[0] != "#"]

    def only_waits(call: Literal) -> bool:
        """Whether it could run once the others had, so that the fault is more likely theirs."""
        later = {name for each in waiting if each is not call for name in _may_bind(program, each)}
        return _ready(program, call, bound | later, scope)

    for call in sorted((each for each in waiting if isinstance(each, Call)), key=only_waits):
        predicate = program.predicates[call.predicate]
        if lacking := min((missing(inputs(call.args, m)) for m in predicate.modes), key=len):
            if predicate.stands_for:
                return _unwalked(predicate.stands_for.literal, lacking[0])
            if is_inserted(call):
                own = [v for v in missing(call.args) if not stands_for(v.name)]
                matched = call.predicate.startswith("substitute")
                return _unsafe((own or lacking)[0], "; M[x := V] is built, not matched" * matched)
            modes = " or ".join(map(predicate.signature, predicate.modes))
            columns = zip(call.args, predicate.sorts, strict=True)
            defined = program.predicates["definition"].sorts[1]
            is_term = any(arg == lacking[0] and sort == defined for arg, sort in columns)
            error = UnboundTerm(
                f"this call of {predicate.written} fits no mode: nothing binds "
                f"{_written(lacking[0])}, and it must be called as {modes}",
                lacking[0].place or call.place,
            )
            error.name = lacking[0].name if is_term else ""
            return error
    return _unsafe(
        next(
            variable
            for each in waiting
            for variable in missing(
                shared(each, scope) if isinstance(each, Not | Aggregate) else outer_patterns(each)
            )
        )
    )


def _unwalked(written: Literal, variable: Var) -> InputError:
    what = written.predicate if isinstance(written, Call) else "each"
    message = f"nothing binds {_written(variable)}, and this {what} cannot derive it"
    return InputError(message, variable.place)


def _written(variable: Var) -> str:
    return "_" if variable.anonymous else stands_for(variable.name) or variable.name


def _unsafe(variable: Var, context: str = "") -> InputError:
    return InputError(
        f"unsafe variable {_written(variable)}: no positive literal binds it{context}",
        variable.place,
    )


def check_body(
    program: Program, body: tuple[Literal, ...], bound: Set[str], scope: Set[str]
) -> set[str]:
    """Check that a body can run. Gives the variables known after it."""
    scope = scope | names(*outer_variables(body))
    for literal, known in ordered(program, body, bound, scope):
        if isinstance(literal, Not | Aggregate):
            taken = names(*shared(literal, scope)) & known
            inside = check_body(program, literal.body, taken, taken)
            for variable in variables(*literal.terms) if isinstance(literal, Aggregate) else ():
                if variable.name not in inside:
                    raise _unsafe(variable)
    return {*bound, *names(*outer_variables(body))}


def check_clause(program: Program, clause: Clause, modes: Iterable[Mode] = ()) -> None:
    """Check a clause in these modes, or else in every mode of its predicate."""
    predicate = program.predicates[clause.head.predicate]
    head, body = flatten_arithmetic(clause.head, clause.body)
    for mode in modes or predicate.modes:
        given = names(*inputs(head.args, mode))
        if (steps := in_mode(body, given)) is None:
            continue
        bound = check_body(program, steps, given, names(*head.args) if derives(clause) else given)
        for variable in variables(*head.args) if derives(clause) else ():
            if variable.name not in bound:
                context = f" in the mode {predicate.signature(mode)}"
                raise _unsafe(variable, context if predicate.declared else "")
