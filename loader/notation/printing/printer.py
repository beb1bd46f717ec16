"""Values to text that parses back. Nothing here recurses with the depth of a value."""

from collections.abc import Collection, Iterable, Sequence
from typing import TypeAlias, cast

from ...datalog.syntax import Apply, Call, Pattern, Shape
from ...parsing.strings import show_string
from ...values import (
    COLOURS,
    CONS,
    WHITE,
    App,
    Arrow,
    Atom,
    Binding,
    Bound,
    Env,
    Free,
    Hole,
    Judgement,
    Lam,
    Linear,
    Multi,
    Node,
    Struct,
    Term,
    Typing,
    Value,
    as_text,
)
from ..declared.signature import JUDGEMENT, LINEAR, TERM
from ..expansion import bottom_up
from ..letters import has_spaced_names
from ..reading.prelude import prelude
from ..spelling import CONSTANT, is_name
from .capture_avoidance import Naming, free_name, loose_name
from .forms import Care, Forms, Position, with_sorts
from .formulas import ASCII, PAPER, TYPESET, Formula
from .original_names import Names
from .sorting import as_value, declared_sort, is_nameless, likely_sort

# What is left to print: finished text, or a value with the place in which it stands.
Work: TypeAlias = str | tuple[Value, str]


class Printer:
    """Prints in the paper's notation, or in ASCII. A `scope` names loose indices, from 0.

    With `latex`, what a user has declared comes out as LaTeX, marked as `forms.LATEX` says.
    """

    def __init__(
        self, ascii: bool = False, names: Names | None = None, latex: bool = False
    ) -> None:
        self.ascii = ascii
        self.names = names or Names(())
        self._symbols = ASCII if ascii else TYPESET if latex else PAPER
        self._signature, self._latex = self.names.signature, latex

    def term(self, term: Term, scope: Sequence[str] = ()) -> str:
        return self._named(term, scope)[0]

    def binder(self, lam: Lam, scope: Sequence[str] = (), avoid: Collection[str] = ()) -> str:
        """The name that `term` gives this abstraction's variable, unless that is to be avoided."""
        return self._named(lam, scope, avoid=avoid)[1].binders[0].name

    def type(self, type: Linear | Multi) -> str:
        if self._signature and self._signature.extends(LINEAR):
            return self._named(
                type, (), sort=Shape("multi") if isinstance(type, tuple) else LINEAR
            )[0]
        return self._text((type, "type"))

    def env(self, env: Env, scope: Sequence[str] = ()) -> str:
        return self._env(env, scope, _declared(env))

    def typing(self, typing: Typing) -> str:
        turnstile = self._turnstile(typing.index)
        return f"{self.env(typing.env)} {turnstile} {self.type(typing.type)}".lstrip()

    def judgement(self, judgement: Judgement, scope: Sequence[str] = ()) -> str:
        term, naming = self._named(judgement.term, scope, _declared(judgement.env))
        env = self._env(judgement.env, scope, naming.free_names)
        turnstile = self._turnstile(judgement.index)
        return f"{env} {turnstile} {term} : {self.type(judgement.type)}".lstrip()

    def value(self, value: Value, sort: str | None = None) -> str:
        """An answer. A term, type or environment is bare; inside a constructor it is quoted."""
        if sort == "env" and value == ():
            return ""
        if sort in ("linear", "multi") and isinstance(value, Struct | tuple):
            return self.type(cast("Linear", value))
        if sort == "term" and isinstance(value, Struct):
            return self.term(value)
        if is_nameless(self._signature, value, sort):
            return self.pattern(value, sort)
        return self._in_notation(value, sort) or self.pattern(value)

    def pattern(self, value: Value, sort: str | None = None, scope: Sequence[str] = ()) -> str:
        """The value as a rule would write it."""
        if is_nameless(self._signature, value, sort):
            return self._text((value, "nameless"))
        if declared := declared_sort(self._signature, value, sort):
            return f"{{{self._named(value, scope, sort=declared)[0]}}}"
        return self._text((value, "pattern"))

    def formula(
        self, pattern: Pattern, sort: Shape | str | None = None, scope: Sequence[str] = ()
    ) -> str:
        """A rule's pattern in notation, with no braces, and its variables as they are named."""
        value = as_value(pattern)
        shape = (
            Shape(sort) if isinstance(sort, str) else sort or likely_sort(self._signature, value)
        )
        return self._named(value, scope, sort=shape.bare)[0]

    def atom(self, call: Call, scope: Sequence[str] = ()) -> str | None:
        """A call in its predicate's notation, if it has one."""
        name = call.predicate.rpartition(":")[2]
        known = self._signature.of(JUDGEMENT).get((name, len(call.args)))
        if not (known and known.form) or (self.ascii and not known.form.ascii):
            return None
        return self.formula(Apply(name, call.args), JUDGEMENT, scope)

    def _in_notation(self, value: Value, sort: str | None = None) -> str | None:
        if declared := declared_sort(self._signature, value, sort):
            return self._named(value, (), sort=declared)[0]
        match value:
            case Bound() | Free() | Lam() | App() | Hole():
                return self.term(value)
            case Atom() | Arrow():
                return self.type(value)
            case Binding():
                return self.env((value,))
            case tuple() if value:
                if len(env := tuple(v for v in value if isinstance(v, Binding))) == len(value):
                    return self.env(env)
                if all(isinstance(item, Atom | Arrow) for item in value):
                    return self.type(cast("Multi", value))
        return None

    def _turnstile(self, index: int | None) -> str:
        return self._symbols.turnstile + ("" if index is None else f"^{index}")

    def _env(self, env: Env, scope: Sequence[str], free: Collection[str]) -> str:
        def name(variable: Bound | Free) -> str:
            if isinstance(variable, Free):
                return free_name(variable.name, free)
            return loose_name(variable.index, scope, free)

        return ", ".join([f"{name(item.variable)}:{self.type(item.multi)}" for item in env])

    def _named(
        self,
        term: Value,
        scope: Sequence[str],
        declared: Collection[str] = (),
        avoid: Collection[str] = (),
        sort: Shape | None = None,
    ) -> tuple[str, Naming]:
        signature = self._signature
        value = term
        if sort or (signature and signature.declared(TERM)):
            term = with_sorts(term, sort or TERM, signature)
        sort = sort or TERM
        forms = Forms(
            signature, "ascii" if self.ascii else "latex" if self._latex else "unicode", sort
        )
        naming = Naming(term, scope, declared, signature.reserved(sort))
        hints = (
            list(self.names.hints(cast("Term", term), whole=not scope)) if naming.binders else []
        )
        naming.choose(hints, avoid)

        def printed(care: Care) -> str:
            careful = forms if care == "usual" else forms._replace(care=care)
            formula = Formula(term, Position(sort=sort), careful, self._symbols, self._text)
            text = formula.text(naming)
            by_letters = sort == TERM and (naming.uses_no_long_name() or not has_spaced_names(text))
            if by_letters and naming.letters_would_capture():
                naming.choose(hints, avoid, apart=True)
                if naming.letters_would_capture():  # binders above a hole cannot be renamed
                    naming.quote_free_variables()
                text = formula.text(naming)
            return text

        if self._latex or sort == JUDGEMENT or not signature.forms(sort):
            return printed("usual"), naming
        from .read_back import readable  # only a user's notation pays for the import

        return readable(printed, value, naming.is_closed(), signature, sort), naming

    def _text(self, first: Work) -> str:
        text: list[str] = []
        pending = [first]
        while pending:
            work = pending.pop()
            if isinstance(work, str):
                text.append(work)
            else:
                pending += reversed(self._parts(*work))
        return "".join(text)

    def _parts(self, value: Value, place: str) -> Sequence[Work]:
        """One level of a value that stands as a `type`, a type's `field`, a `pattern` or `raw`."""
        match value:
            case 0 if place == "field":
                return ["00"]  # in a type, 0 is the empty multi type
            case int():
                return [str(value)]
            case str():
                return [show_string(value, in_quote=place in ("type", "field"))]
            case _ if place == "raw":
                return _prefix_form(value, "raw")
            case _ if place == "nameless" and not declared_sort(self._signature, value):
                return _prefix_form(value, "nameless")
            case _ if place == "nameless":
                return [(value, "pattern")]
            case _ if place == "pattern" and is_nameless(self._signature, value):
                return _prefix_form(value, "nameless")
            case Lam() | App() if place == "pattern" and self._has_undeclared(value):
                return _prefix_form(value, "raw")  # the notation of terms could not read it
            case _ if place == "pattern" and _misread_in_braces(value):
                return _prefix_form(value, "pattern")
            case _ if place == "pattern" and (quoted := self._in_notation(value)):
                return [f"{{{quoted}}}"]
            case Atom(name):
                plain = is_name(name) and not name[0].isdigit()
                constant = place == "field" and CONSTANT.fullmatch(name)
                return [name] if plain and not constant else _prefix_form(value, "field")
            case Arrow(_, colour) if colour.name not in COLOURS:
                return [self._named(value, (), sort=LINEAR)[0]]
            case Arrow(source, colour, target):
                arrow = self._symbols.arrows[colour.name == WHITE.name]
                return [(source, "type"), arrow, (target, "type")]
            case () if place == "type":
                return [self._symbols.empty]
            case Struct(name, ()) if place == "type":
                return [f"{name}()"]  # the bare name would be an atom
            case Struct():
                return _prefix_form(value, "field" if place == "type" else place)
        return _prefix_form(value, place)

    def _has_undeclared(self, term: Term) -> bool:
        known = self._signature.declared(TERM)
        return not known and any(isinstance(node, Struct) for node in bottom_up(term))


@as_text.register
def _in_the_papers_notation(value: Node) -> str:
    return Printer().value(value)


def _declared(env: Env) -> set[str]:
    return {item.variable.name for item in env if isinstance(item.variable, Free)}


def _prefix_form(value: Node | tuple[Value, ...], place: str) -> list[Work]:
    if isinstance(value, tuple):
        return ["[", *_separated(value, place), "]"]
    if value.functor == CONS and len(value.args) == 2:
        return ["[", (value.args[0], place), "|", (value.args[1], place), "]"]
    if not value.args:
        return [value.functor]
    return [f"{value.functor}(", *_separated(value.args, place), ")"]


def _separated(values: Iterable[Value], place: str) -> list[Work]:
    return [work for value in values for work in (", ", (value, place))][1:]


def _misread_in_braces(value: Value) -> bool:
    """Whether a quote of this value, where no sort is declared, would be taken for another sort."""
    match value:
        case Free(name):
            return name[:1].isupper()
        case Atom(name):
            return not name[:1].isupper() or name in prelude()
    return isinstance(value, Binding | Hole)
