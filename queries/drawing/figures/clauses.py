"""A rule or a law as a figure, and a sort as a grammar."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import count

from ....kb.program.patterns import (
    all_patterns,
    map_calls,
    map_patterns,
    names,
    outer_variables,
    substitute,
    variables,
)
from ....kb.program.sorts import SortCheck
from ....loader import Reader, Value
from ....loader.datalog.syntax import (
    Apply,
    Call,
    Clause,
    Const,
    Law,
    Literal,
    Not,
    Operation,
    Pattern,
    Shape,
    Var,
)
from ....loader.notation.printing.table import ALPHABETS, letters
from ....loader.notation.printing.tokens import CLOSE, OPEN
from ..formulas import COMMA, DOT, Formula, Token, joined, printed, text_of
from .figure import Figure
from .literals import Literals, metavariable

_LETTERS = {"additive": "G", "nat": "K", "int": "K", "any": "X", "string": "X"}
_SUBJECT = "\0"  # stands for the left side of an equation, to find the right side by


def rule_figure(rule: Clause, literals: Literals) -> Figure:
    conclusion, *premises = _inlined(
        _as_in_a_paper(_with_names(rule, literals), literals), literals
    )
    return _figure(rule.name or "", premises, literals.literal(conclusion), literals)


def law_figure(law: Law, literals: Literals, values: Mapping[str, Value] | None = None) -> Figure:
    """The law, or its instance at a counterexample's `values`, with the conclusion denied."""
    given = {name: Const(value) for name, value in (values or {}).items()}
    whole = map_patterns((*law.premises, *law.conclusions), lambda p: substitute(p, given))
    whole = _as_in_a_paper(whole, literals)
    premises, conclusions = whole[: len(law.premises)], whole[len(law.premises) :]
    known = outer_variables(premises)
    some = [v for v in outer_variables(conclusions) if v not in known and not v.anonymous]
    conclusion = literals.all(conclusions)
    if some:
        bound = joined(map(literals.pattern, some), COMMA)
        conclusion = (literals.sign("∃"), *bound, DOT, *conclusion)
    if values is None:
        return _figure(law.name, premises, conclusion, literals)
    denied = (literals.sign("¬"), literals.sign("("), *conclusion, literals.sign(")"))
    return _figure("", premises, denied, literals)


def grammar(sort: str, shapes: Iterable[Shape], more: bool, literals: Literals) -> Figure:
    """`term ::= … ∣ tick(term)`, with dots if the sort has `more` than these."""
    cases: list[Formula] = [(literals.sign("…"),)] * more
    for shape in shapes:
        pattern = Apply(shape.name, tuple(map(_field, shape.args)))
        cases.append(literals.pattern(pattern, Shape(sort)))
    bar = literals.sign("∣", "operator")
    return Figure((Token("name", sort), literals.sign("::=", "operator"), *joined(cases, bar)))


def _field(sort: Shape) -> Pattern:
    def tokens(sort: Shape) -> Formula:
        if not sort.args:
            return (Token("name", str(sort)),)
        return (Token("word", sort.name), OPEN, *joined(map(tokens, sort.args), COMMA), CLOSE)

    simple = sort.label or not sort.bare.args
    return Var(sort.label or str(sort.bare)) if simple else Const(printed(tokens(sort.bare)))


def _figure(name: str, body: Sequence[Literal], conclusion: Formula, literals: Literals) -> Figure:
    judgements = [each for each in body if _is_judgement(each, literals)]
    premises = tuple(Figure(literals.literal(each)) for each in judgements)
    conditions = tuple(literals.literal(each) for each in body if each not in judgements)
    return Figure(conclusion, name, premises, conditions)


def _is_judgement(literal: Literal, literals: Literals) -> bool:
    """The rest are side conditions: comparisons, aggregates and bookkeeping."""
    if isinstance(literal, Not):
        return any(_is_judgement(each, literals) for each in literal.body)
    return isinstance(literal, Call) and not literals.bookkeeping(literal)


def _with_names(rule: Clause, literals: Literals) -> tuple[Literal, ...]:
    """The head and the body. Each `_` of the head gets a letter for its sort."""
    check = SortCheck(literals.program, Reader())
    check.call(rule.head)
    taken = names(*all_patterns((rule.head, *rule.body)))
    sorts, lettered = literals.printer().names.signature.sorts, dict[Var, Var]()
    for variable in (each for each in variables(*rule.head.args) if each.anonymous):
        sort = check.sort_of(variable)
        kind = sort and (sorts.collection(sort) or sort).name
        letter = _LETTERS.get(kind, sort.name[0].upper()) if sort and kind else "X"
        taken.add(name := next(n for i in count() if (n := f"{letter}{i or ''}") not in taken))
        lettered[variable] = Var(name)
    return (*_renamed([rule.head], lettered), *rule.body)


def _renamed(body: Iterable[Literal], new: Mapping[Var, Pattern]) -> list[Literal]:
    def renamed(pattern: Pattern) -> Pattern:
        match pattern:
            case Apply(_, args):
                return replace(pattern, args=tuple(map(renamed, args)))
            case Operation(_, left, right):
                return replace(pattern, left=renamed(left), right=renamed(right))
        return new.get(pattern, pattern) if isinstance(pattern, Var) else pattern

    return list(map_patterns(body, renamed))


def _as_in_a_paper(body: Sequence[Literal], literals: Literals) -> list[Literal]:
    """With metavariables, and its binder's name for the index 0 that a substitution replaces."""
    written = names(*all_patterns(body))
    spelt = {name: metavariable(name, literals.style.ascii) for name in written}
    new = {Var(name): Var(other) for name, other in spelt.items() if other not in written}

    above = {
        v: sorts for p in all_patterns(body) for v, sorts in _binders(p, (), literals) if sorts
    }
    alphabets = letters(literals.printer().names.signature)

    def named(call: Call) -> Call:
        # That of a user's sort is written as the library's, if no argument needs its sort.
        plain = all(isinstance(arg, Var) or arg == Const(0) for arg in call.args)
        if not (
            call.predicate == "substitute" or (plain and call.predicate.startswith("substitute__"))
        ):
            return call
        inside, index, *rest = call.args
        binders = above.get(inside, ()) if isinstance(inside, Var) else ()
        if index == Const(0) and len(binders) == 1:
            index = Var(alphabets.get(binders[0].name, ALPHABETS[0])[0])
        return replace(call, predicate="substitute", args=(inside, index, *rest))

    return _renamed(map_calls(body, named), new)


def _binders(
    pattern: Pattern, above: tuple[Shape, ...], literals: Literals
) -> Iterator[tuple[Var, tuple[Shape, ...]]]:
    """Each variable, with the sorts of the binders above it."""
    if isinstance(pattern, Var):
        yield pattern, above
    elif isinstance(pattern, Apply):
        sorts, key = literals.program.sorts, (pattern.functor, len(pattern.args))
        shapes = (shape for some in sorts.values() for shape in some)
        fields = next((each.args for each in shapes if (each.name, len(each.args)) == key), ())
        for arg, field in zip(pattern.args, fields, strict=False):
            yield from _binders(arg, (*above, *sorts.binds(field)), literals)


def _inlined(rule: list[Literal], literals: Literals) -> list[Literal]:
    """`G = G1 + G2` is written in G's place, if G is used just once, as a judgement's argument."""
    for literal in rule[1:]:
        for variable, meaning in _equations(literal, literals):
            others = [each for each in rule if each is not literal]
            users = [each for each in others if isinstance(each, Call) and variable in each.args]
            uses = list(variables(*all_patterns(rule))).count(variable)
            if uses == 2 and users and not any(_equations(users[0], literals)):
                return _inlined(_renamed(others, {variable: meaning}), literals)
    return rule


def _equations(literal: Literal, literals: Literals) -> Iterator[tuple[Var, Const]]:
    """The variable that a bookkeeping call defines, and its definition as it is printed."""
    if isinstance(literal, Call) and literals.bookkeeping(literal):
        for at, arg in enumerate(literal.args):
            args = (*literal.args[:at], Var(_SUBJECT), *literal.args[at + 1 :])
            formula = literals.printer(literal.predicate).tokens.atom(replace(literal, args=args))
            start = (formula or ())[:2]
            if (
                isinstance(arg, Var)
                and formula
                and text_of(start).replace(" ", "") == f"{_SUBJECT}="
            ):
                yield arg, Const(printed(formula[2:]))
