"""What makes a predicate a reduction, and the clauses by which rules/runs/ looks into one."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from ....loader import InputError, Place
from ....loader.datalog.syntax import Apply, Call, Clause, Const, Pattern, Shape, Var
from ....loader.values import Struct
from ..modes import in_mode, inputs
from ..patterns import listed, names
from ..program import Predicate, Program, derives
from ..unification import opened
from .clauses import applied, clause, numbered, summed

_NAT = Shape("nat")
_R, _T, _U, _K = map(Var, "RTUK")


@dataclass(frozen=True)
class Reduction:
    """A relation from `subject` to `result`. They are one sort, or `wrapper` makes them so."""

    predicate: Predicate
    subject: Shape
    result: Shape
    wrapper: str | None

    @property
    def priced(self) -> bool:
        return self.predicate.arity == 3

    def held(self, term: Pattern) -> Pattern:
        return Apply(self.wrapper, (term,)) if self.wrapper else term


def as_reduction(program: Program, predicate: Predicate) -> Reduction | None:
    if "__" in predicate.name and program.bookkeeping.get(predicate.origin.place.file) == "hidden":
        return None  # the way to a context's hole has a reduction's columns
    if not predicate.declared or predicate.sorts[2:] not in ((), (_NAT,)) or predicate.arity < 2:
        return None
    subject, result = predicate.sorts[:2]
    if not (subject and result) or all(any(mode[1:]) for mode in predicate.modes):
        return None
    if subject == result:
        return Reduction(predicate, subject, result, None)
    wrappers = _wrappers(program, subject, result)
    wrappers = ["to"] if "to" in wrappers else wrappers
    return Reduction(predicate, subject, result, wrappers[0]) if len(wrappers) == 1 else None


def _wrappers(program: Program, subject: Shape, result: Shape) -> list[str]:
    return [each.name for each in program.sorts.get(result.name, ()) if each.args == (subject,)]


def reduction(program: Program, name: str, place: Place | None = None) -> Reduction:
    """Raises InputError at `place`, or else at the declaration, if the predicate is unfit."""
    predicate = program.predicates[name]
    if found := as_reduction(program, predicate):
        return found
    name, (subject, result, *_) = predicate.written, (*predicate.sorts, None, None)
    sort = subject if subject and (subject == result or predicate.arity == 2) else "S"
    wanted = f"{name}(+{sort}, -{sort}), or {name}(+{sort}, -{sort}, -nat) with a cost"
    has = f"is {predicate.signature(predicate.modes[0])}" if predicate.declared else "has no .decl"
    message = f"{name} {has}, but a reduction is declared as {wanted}"
    if subject and result and len(several := _wrappers(program, subject, result)) > 1:
        message += f". A run could go on from {' or from '.join(several)}; name that one `to`"
    elif predicate.arity > 3:
        message += ". Make the parts of a configuration the fields of one constructor"
    raise InputError(message, place or predicate.origin.place)


def supplied(program: Program, relation: Reduction, hook: str) -> Iterator[Clause]:
    """The clauses of a predicate that rules/runs/ only declares."""
    cost = _K if relation.priced else Const(0)
    step = Call(relation.predicate.name, (_T, _U, _K)[: relation.predicate.arity])
    match hook:
        case "run_step":
            yield clause(None, Call(hook, (_R, relation.held(_T), _U, cost)), [step])
        case "run_start":
            yield clause(None, Call(hook, (_R, _T, relation.held(_T))))
        case "run_sum":
            place = relation.predicate.origin.place
            total = replace(summed(_K, Var("Cost")), place=place)
            yield clause(None, Call(hook, (_R, _K, Var("Cost"), total)))
        case "run_call":
            yield clause(None, Call(hook, (_R, relation.held(_T), _U, cost, _as_value(step))))
        case "run_rule":
            yield from _rules(program, relation, hook)
        case "run_size":
            yield from _sizes(program, relation, hook)
        case "run_atomic":
            for sort in dict.fromkeys((relation.subject, relation.result)):
                for each in program.sorts.constructors(sort):
                    if relation.subject not in program.sorts.within(*each.args):
                        atom = applied(each, numbered("T", each))
                        held = relation.held(atom) if sort == relation.subject else atom
                        yield clause(None, Call(hook, (_R, held)))


def _sizes(program: Program, relation: Reduction, hook: str) -> Iterator[Clause]:
    sorts = program.sorts
    if not sorts.constructors(relation.result):
        yield clause(None, Call(hook, (_R, _T, Const(0))))
    for constructor in (c for s in sorts.within(relation.result) for c in sorts.constructors(s)):
        fields, sizes = numbered("T", constructor), numbered("N", constructor)
        inner = [i for i, field in enumerate(constructor.args) if sorts.constructors(field)]
        size = summed(*(sizes[i] for i in inner), int(bool(inner)))
        body = [Call(hook, (_R, fields[i], sizes[i])) for i in inner]
        yield clause(None, Call(hook, (_R, applied(constructor, fields), size)), body)


def _rules(program: Program, relation: Reduction, hook: str) -> Iterator[Clause]:
    """Each rule again, with its name and the step that it lifts."""
    pending = [relation.predicate]
    for predicate in pending:
        for rule in program.definitions.get(predicate.name, ()):
            body = in_mode(rule.body, names(*inputs(rule.head.args, predicate.modes[0])))
            if body is None or not derives(rule) or program.shortcut_of(rule):
                continue
            inner = [
                call for call in body if isinstance(call, Call) and _lifts(program, rule, call)
            ]
            lifted = (program.predicates[call.predicate] for call in inner[:1])
            pending += [each for each in lifted if each not in pending]
            name = Const(Struct(rule.name or predicate.written))
            head = (Var("#R"), _as_value(rule.head), name, listed(map(_as_value, inner[:1])))
            yield Clause(Call(hook, head), body, rule.origin)


def _lifts(program: Program, rule: Clause, premise: Call) -> bool:
    """Whether a premise is a step that the rule passes on, and no function that an axiom calls."""
    if program.is_helper(premise.predicate) and not program.is_each(premise):
        return False
    if program.recursion.get(premise.predicate) == program.recursion[rule.head.predicate]:
        return True
    outer = as_reduction(program, program.predicates[rule.head.predicate])
    if not (outer and as_reduction(program, program.predicates[premise.predicate])):
        return False
    before, after = map(opened, rule.head.args[:2])
    if outer.wrapper and after:
        after = opened(after.args[0]) if after.functor == outer.wrapper else before
    return before is None or (after is not None and before.functor == after.functor)


def _as_value(call: Call) -> Pattern:
    return listed((Const(call.predicate), *call.args))
