"""The claims of a derivation: each is under one scope, and its contexts name their variables."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from ...kb.explaining.instances import instance
from ...kb.planning.plan import Rule
from ...kb.program.patterns import names, outer_patterns
from ...kb.program.unification import Bindings, instantiate
from ...loader import Struct, Value
from ...loader.datalog.syntax import Apply, Call, Const, Literal, Pattern
from ...loader.notation.printing.tokens import (
    CLOSE,
    CLOSE_LIST,
    COMMA,
    OPEN,
    OPEN_LIST,
    Formula,
    Token,
    joined,
    name,
    printed,
    text_of,
)
from ...loader.notation.printing.typesetter import Typesetter
from ..drawing.style import Style
from .claims import Claim, Scope
from .contexts import Context, sort_of
from .inserted import Inserted
from .judgements import Columns, Inferring, generic_name
from .scoping import Claims, Placed


@dataclass(frozen=True)
class Step(Claim):
    """A judgement, or a side condition. `rules` know its columns."""

    rules: Inferring = field(kw_only=True, compare=False, repr=False)
    inserted: Inserted | None = field(default=None, kw_only=True, compare=False, repr=False)

    @property
    def columns(self) -> dict[str, Value]:
        """The values that it has, by the names that its notation gives them."""
        pairs = zip(self._columns.names, self.args, strict=False)
        return {column: arg.value for column, arg in pairs if isinstance(arg, Const)}

    @property
    def _columns(self) -> Columns:
        call = self.resolved
        return self.rules.of(call.predicate) if isinstance(call, Call) else Columns(())

    def text(self, style: Style) -> str:
        return style.elided(text_of(self.formula(style)))

    def formula(self, style: Style) -> Formula:
        call, columns = self.resolved, self._columns
        if self.inserted:
            return self.inserted.formula(style)
        if not (
            self.setting and isinstance(call, Call) and call.predicate in self.rules.judgements
        ):
            return self._substitution(style) or super().formula(style)
        tokens = self.setting(style).printer(call.predicate).tokens
        noted = columns.form and not (style.ascii and not columns.form.ascii)
        args = list(self.args)
        for at in filter(self._is_listed, columns.environments):
            shown = self._column(at, tokens)
            if not noted or (not shown and at != columns.opening):
                shown = (OPEN_LIST, *shown, CLOSE_LIST)
            args[at] = Const(printed(shown))
        call = replace(call, args=tuple(args))
        first, *rest = tokens.atom(call, self.scope) or self.setting(style).literal(
            call, self.scopes
        )
        return (first._replace(text=first.text.lstrip()), *rest) if first.text.strip() else (*rest,)

    def _substitution(self, style: Style) -> Formula | None:
        """`V = T[x := U]`, at whichever sorts."""
        call = self.resolved
        if not (self.setting and isinstance(call, Call)) or generic_name(call) != "substitute":
            return None
        parts = [self._column(at, style.tokens) for at in range(len(call.args))]
        sort = self.rules.program.predicates[call.predicate].sorts[2]
        variables = [each for each in self.scopes[0] if sort and sort_of(each) == sort.name]
        match self.args[1]:
            case Const(int(index)) if index < len(variables):
                parts[1] = name(variables[index])
        parts[0] = (OPEN, *parts[0], CLOSE) if len(parts[0]) > 1 else parts[0]
        shown = Call("substitute", tuple(Const(printed(part)) for part in parts))
        return self.setting(style).printer("substitute").tokens.atom(shown)

    def json(self, style: Style) -> dict[str, Any]:
        columns = self._columns
        shown = [
            arg.value
            if isinstance(arg, Const) and isinstance(arg.value, int)
            else text_of(self._column(at, style.tokens))
            for at, arg in enumerate(self.args)
        ]
        roles = {"env": next(iter(columns.environments), None)}
        roles |= {"term": columns.subject, "type": columns.type}
        return {
            "conclusion": self.text(style),
            **self.predicate,
            "columns": dict(zip(columns.names, shown, strict=True)),
            **{role: shown[at] for role, at in roles.items() if at is not None},
        }

    def has_type(self, column: int) -> bool:
        return column == self._columns.type or column in self._columns.environments

    def _is_listed(self, at: int) -> bool:
        """Whether an environment is shown entry by entry."""
        assert isinstance(self.resolved, Call)
        entries, columns = _entries(self.args[at]), self._columns
        plain = at == columns.opening and self.rules.item_of(self.resolved.predicate)
        return entries == () or (entries is not None and (at in columns.contexts or bool(plain)))

    def _column(self, at: int, tokens: Typesetter) -> Formula:
        assert isinstance(self.resolved, Call)
        arg, columns, scope = self.args[at], self._columns, self.scope
        if at not in columns.environments or not self._is_listed(at):
            sort = self.rules.program.predicates[self.resolved.predicate].sorts[at]
            return tokens.formula(arg, sort, self.scopes[min(at, len(self.scopes) - 1)])
        if (context := columns.contexts.get(at)) is None:
            item = self.rules.item_of(self.resolved.predicate)
            items = [tokens.of(each, item, scope) for each in _entries(arg) or ()]
            return joined(reversed(items) if at in columns.stacks else items, COMMA)
        shown: dict[int, Formula] = {}
        for place, entry in zip(context.follows(scope), _entries(arg) or (), strict=False):
            if context.pushed or entry != ():
                said = tokens.of(entry, context.entry, context.scope_at(place, scope))
                signed = context.has_sign(Const(entry), tokens.signature)
                colon = () if signed else (Token("other", ":"),)
                shown[place] = (*name(scope[place]), *colon, *said)
        if at == columns.opening:  # as a type variable stands in the context of System F
            others = set(range(len(scope))).difference(context.follows(scope))
            shown |= {place: name(scope[place]) for place in others}
        return joined([shown[place] for place in sorted(shown, reverse=True)], COMMA)


class Steps(Claims):
    """Carries the user's names up from the judgement `asked`, whose variables are in `scope`."""

    def __init__(
        self, rules: Inferring, asked: Call, scope: Scope, values: Iterable[Value]
    ) -> None:
        super().__init__(rules.program, values)
        self._rules, self._asked, self._scope = rules, asked, scope
        self._lent: dict[Struct, Struct] = {}  # derived binders, each with the names it is lent

    def claim(self, literal: Literal, scopes: tuple[Scope, ...]) -> Step:
        claim = super().claim(literal, scopes)
        parts = claim.literal, claim.scopes, claim.sorts, literal, claim.setting
        inserted = claim if isinstance(claim, Inserted) else None
        return Step(*parts, rules=self._rules, inserted=inserted)

    def answer(self, call: Call) -> Step:
        """An instance of what was asked."""
        pairs = zip(self._asked.args, call.args, strict=True)
        args = tuple(asked if asked == arg else arg for asked, arg in pairs)
        return self._judgement(replace(call, args=args), self._scope, None)

    def of(self, rule: Rule, bindings: Bindings, conclusion: Claim | None) -> list[Claim]:
        premises = [each.literal for each in rule.premises]
        if conclusion is None or not isinstance(conclusion.resolved, Call):
            calls = (instance(each, rule.premises, bindings) for each in premises)
            return [self.answer(c) if isinstance(c, Call) else self.claim(c, ((),)) for c in calls]
        outer, named, known = conclusion.scope, dict(bindings), dict[str, Scope]()
        for variable, value, scope in self._in_call(rule.head.args, conclusion.resolved, outer):
            known.setdefault(variable, scope)
            if bindings.get(variable) == value:
                named[variable] = value  # the same, but with the names of its binders
        made: dict[int, Claim] = {}
        for at, premise in enumerate(premises):
            if isinstance(premise, Call) and premise.predicate in self._rules.judgements:
                call = instance(premise, rule.premises, named)
                assert isinstance(call, Call)
                scope = self._scope_of(premise, known, outer)
                made[at] = step = self._judgement(call, scope, conclusion.resolved)
                self._lend_names(rule, bindings, conclusion, step.scope)
                for variable, _, scope in self._in_call(premise.args, call, step.scope):
                    known.setdefault(variable, scope)
        for at, premise in enumerate(premises):
            scopes = tuple(_deepest([each], known, outer) for each in outer_patterns(premise))
            literal = instance(premise, rule.premises, named)
            made[at] = made.get(at) or self.claim(literal, scopes or (outer,))
        return [made[at] for at in range(len(premises))]

    def _scope_of(self, premise: Call, known: dict[str, Scope], outer: Scope) -> Scope:
        """Where two columns are under a binder each, as in Λa. M : ∀b. T, the subject names it."""
        subject = self._rules.of(premise.predicate).subject
        first = premise.args[subject : subject + 1] if subject is not None else ()
        return _deepest([*first, *premise.args], known, outer)

    def _judgement(self, call: Call, scope: Scope, conclusion: Call | None) -> Step:
        """With a scope that has one variable for each entry of its contexts."""
        for at, context in self._rules.of(call.predicate).contexts.items():
            if (entries := _entries(call.args[at])) is not None:
                gone = context.follows(scope)[: self._popped(context, entries, conclusion)]
                scope = scope[gone[-1] + 1 :] if gone else scope
                scope = context.covering(entries, scope, self.free)
        return self.claim(call, (scope,) * max(len(call.args), 1))

    def _popped(self, context: Context, entries: tuple[Value, ...], conclusion: Call | None) -> int:
        """How many entries a rule has taken off the context, as one for weakening does."""
        contexts = self._rules.of(conclusion.predicate).contexts if conclusion else {}
        for at in (at for at, other in contexts.items() if other is context and context.pushed):
            before = conclusion and _entries(conclusion.args[at])
            if before and before[len(before) - len(entries) :] == entries:
                return len(before) - len(entries)
        return 0

    def _lend_names(self, rule: Rule, bindings: Bindings, conclusion: Claim, scope: Scope) -> None:
        """A binder that was derived is named after the premise's variable, as the ∀ of a Λ is."""
        new = scope[: max(len(scope) - len(conclusion.scope), 0)][::-1]
        assert isinstance(conclusion.resolved, Call)
        columns = zip(rule.head.args, self.sorts_of(conclusion.resolved), strict=False)
        subject = self._rules.of(conclusion.resolved.predicate).subject
        for at, (arg, sort) in enumerate(columns if new else ()):
            match instantiate(arg, bindings):
                case Const(Struct() as whole) if isinstance(arg, Apply):
                    binds = [
                        s.name for f in self.fields(arg, sort) for s in self.program.sorts.binds(f)
                    ]
                    if binds == list(map(sort_of, new)) and at != subject:
                        self._lent.setdefault(whole, replace(whole, hints=tuple(map(str, new))))

    def lent(self) -> list[Struct]:
        """The values that premises have named, with the names of those within them."""
        done: dict[Value, Struct] = {}

        def named(value: Value) -> Value:
            if not isinstance(value, Struct) or value in done:
                return done.get(value, value)
            return replace(value, fields=tuple(map(named, value.fields)))

        for each in reversed(self._lent.values()):
            done[each] = replace(each, fields=tuple(map(named, each.fields)))
        return list(done.values())

    def _in_call(self, patterns: Sequence[Pattern], call: Call, scope: Scope) -> Iterator[Placed]:
        for pattern, value, sort in zip(patterns, call.args, self.sorts_of(call), strict=False):
            yield from self.placed(pattern, value, sort, scope)


def _entries(arg: Pattern) -> tuple[Value, ...] | None:
    return arg.value if isinstance(arg, Const) and isinstance(arg.value, tuple) else None


def _deepest(patterns: Iterable[Pattern], known: dict[str, Scope], outer: Scope) -> Scope:
    scopes = [known[each] for part in patterns for each in sorted(names(part)) if each in known]
    return max([*scopes, outer], key=len)
