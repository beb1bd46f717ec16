"""A lark grammar for one sort, written from the signature, with the meaning of each alternative."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from itertools import pairwise
from pathlib import Path
from typing import Any, ClassVar, TypeAlias

from ...datalog.syntax import Shape
from ...parsing.excerpt import Excerpt
from ..declared.forms import ATOM, Constructor, Form
from ..declared.signature import ANY, JUDGEMENT, Signature
from ..declared.templates import Row, Slot, Template
from ..declared.tokens import longest, symbols
from ..spelling import RULE_VARIABLE, SCOPED_VARIABLE, STRING, WORD, WORD_END
from . import meanings as meaning
from .resolver import Mode

Meaning: TypeAlias = Callable[[Excerpt, list[Any]], Any]
_TURNSTILES = ("⊢", "|-")


class Grammar:
    """Unless its `mode` is ground, a capitalised name may stand for a value of any sort.

    A sort has a rule for each of its levels. Each has an open twin, whose last operand is a form
    that reaches as far right as it can.
    """

    words: ClassVar[dict[str, str]] = {  # what errors call a terminal
        "BINDER": "a variable",
        "NATURAL": "a number",
        "INTEGER": "a number",
        "STRING": "a string",
        "WORD": "a value",
    }

    def __init__(self, signature: Signature, start: Shape, mode: Mode) -> None:
        self.meanings: dict[str, Meaning] = dict(meaning.COMMON)
        self.symbols: dict[str, str] = {}  # each terminal with its text
        self._signature, self._start = signature, start
        self._variables, self._named = mode != "ground", mode == "scoped"
        self._rules: dict[str, dict[str, str]] = {}
        self._sorts = [start]
        self._forms = [c.form for c in signature.declared(start) if c.form]
        self._begin()
        for sort in self._sorts:  # it grows
            self._sort(sort)
        self._add("start", self._rule(start))

    def text(self) -> str:
        declared = self._signature.declared(self._start)
        called = [
            c.name for c in declared if (c.fields or c.sort == c.marks) and c.sort != JUDGEMENT
        ]
        taken = [
            self._signature.keywords(self._start).pattern,
            *(w + WORD_END for w in sorted(self._keywords())),
        ]
        own = symbols(self._signature, self._start)
        turnstiles = () if _differ_by_turnstile(self._forms) else _TURNSTILES
        terminals = {
            "BINDER": f"(?!{'|'.join(taken)}){WORD}",
            "NAME": "(?!{}){}".format("|".join([*taken, *(rf"{n}\s*\(" for n in called)]), WORD),
            "STRING": STRING,
        } | {name: _pattern(symbol, own, turnstiles) for name, symbol in self.symbols.items()}
        terminals["WORD"] = "(?![0-9])" + terminals["NAME"]
        terminals["LOWER"] = "(?![A-Z_])" * self._variables + terminals["WORD"]
        terminals["VARIABLE"] = "[A-Z_][A-Za-z0-9_]*" + WORD_END
        terminals["INNER"] = r"\{" + r"(?![^{}]*:=)" * self._named + r"[^{}]*\}"
        if "{" in own:  # then braces are a notation's
            terminals["INNER"] = r"\{(?!)"
        if self._named:
            capital = SCOPED_VARIABLE.pattern.replace(r"\Z", WORD_END)
            terminals["VARIABLE"] = f"(?={terminals['BINDER']}){capital}"
        lines = [f"{name}: {' | '.join(options.values())}" for name, options in self._rules.items()]
        lines += [f"{name}: /{_escaped(pattern)}/" for name, pattern in terminals.items()]
        common = Path(__file__).with_name("common.lark").read_text(encoding="utf-8")
        return "\n".join([common, *lines])

    # A library that writes more than its templates overrides these five, and adds alternatives.
    def _begin(self) -> None:
        pass

    def imported(self, _: object, file: str) -> tuple[str, str]:
        raise FileNotFoundError(file)

    def preferred(self, readings: list[Any]) -> list[Any]:
        return readings

    def _keywords(self) -> Iterable[str]:
        return ()

    def _name(self, sort: Shape) -> str:
        return "WORD"

    def _add(self, rule: str, body: str, means: Meaning = meaning.only) -> None:
        alias = f"m{len(self.meanings)}"
        self.meanings[alias] = means
        self._rules.setdefault(rule, {}).setdefault(body, f"{body} -> {alias}\n")

    def _symbol(self, *symbols: str) -> str:
        names = {symbol: name for name, symbol in self.symbols.items()}
        for symbol in symbols:
            self.symbols[names.setdefault(symbol, f"_S{len(self.symbols)}")] = symbol
        return " ".join(names[symbol] for symbol in symbols)

    def _levels(self, sort: Shape) -> list[int]:
        levels = {c.form.level for c in self._signature.of(sort).values() if c.form}
        return sorted((levels | {ATOM}) - {0})

    def _rule(self, sort: Shape, level: int = 0, open: bool = False) -> str:
        if sort not in self._sorts:
            self._sorts.append(sort)
        name = f"s{self._sorts.index(sort)}"
        if not level:
            return name
        level = min(each for each in self._levels(sort) if each >= min(level, ATOM))
        return f"{name}_{'open' * open}{level}"

    def _sort(self, sort: Shape) -> None:
        levels, constructors = self._levels(sort), self._signature.of(sort).values()
        opens = any(c.form and not c.form.level for c in constructors)
        for open in (False, True)[: 1 + opens]:
            rules = [self._rule(sort, level, open) for level in (0, *levels)]
            for looser, tighter in pairwise(rules):
                self._add(looser, tighter)
        atom = self._rule(sort, ATOM)
        if self._variables and sort != JUDGEMENT and not sort.binders:
            self._add(atom, "INNER", partial(meaning.quote, sort))
            if not self._signature.has_names(sort):
                named = partial(meaning.name, sort, ())
                self._add(atom, "VARIABLE", named if self._named else meaning.variable)
        if not constructors:
            return self._built_in(sort, atom)
        self._add(atom, f"{self._symbol('(')} {self._rule(sort)} {self._symbol(')')}")
        if self._signature.has_names(sort):
            hidden = {
                name
                for c in constructors
                if c.form and c.form.invisible
                for name in self._signature.constants(c.fields[0])
            }
            self._add(atom, self._name(sort), partial(meaning.name, sort, hidden))
        for constructor in constructors:
            self._prefix_form(constructor, atom)
            for pieces in constructor.form.spellings if constructor.form else ():
                self._form(constructor, pieces, opens)
        return None

    def _prefix_form(self, constructor: Constructor, atom: str) -> None:
        sort, name, fields = constructor.sort, constructor.name, constructor.fields
        if sort == JUDGEMENT or self._signature.is_stored_entry(constructor):
            return
        means = self._counted(constructor, partial(meaning.node, name))
        inside = f" {self._symbol(',')} ".join(self._fields(constructor))
        if fields or self._signature.keywords(self._start).match(name) or not self._calls(sort):
            self._add(atom, f"{self._symbol(name, '(')} {inside} {self._symbol(')')}", means)
        if not fields and not self._signature.has_names(sort):  # there, a binder may hide it
            self._add(atom, self._symbol(name), means)

    def _counted(self, constructor: Constructor, means: Meaning) -> Meaning:
        if (at := self._signature.counter(constructor)) is None:
            return means
        return partial(meaning.counted, constructor, at, self._named, means)

    def _calls(self, sort: Shape) -> bool:
        """Whether `c()` is a call with no arguments, and so is not the constant c."""
        forms = (c.form for c in self._signature.of(sort).values() if c.form and c.form.rows)
        return any(form.spellings[0][1::2] == ("(", ")") for form in forms)

    def _fields(self, constructor: Constructor) -> list[str]:
        return [self._computed(sort, self._rule(sort)) for sort in constructor.fields]

    def _computed(self, sort: Shape, rule: str) -> str:
        return f"({rule} | sum)" if self._variables and sort.name in ("nat", "int") else rule

    def _form(self, constructor: Constructor, pieces: Template, opens: bool) -> None:
        sort, form = constructor.sort, constructor.form
        assert form
        if form.invisible:
            variables = SCOPED_VARIABLE if self._named else self._variables and RULE_VARIABLE
            means = partial(meaning.alone, constructor, self._signature.constants(sort), variables)
            for level in (0, ATOM):
                self._add(self._rule(sort, level), self._slot(constructor, pieces, 0, level), means)
            return
        parts, means = self._production(constructor, pieces)
        rule = self._rule(sort, form.level or ATOM, not form.level)
        self._add(rule, " ".join(parts), means)
        if self._may_omit_environment(constructor, pieces):
            self._add(rule, " ".join(parts[1:]), partial(meaning.with_no_environment, means))
        if opens and form.level and constructor.sort_in(pieces[-1]) == sort:
            last = self._rule(sort, constructor.level_of(pieces, len(pieces) - 1), open=True)
            self._add(self._rule(sort, form.level, True), " ".join([*parts[:-1], last]), means)

    def _production(self, constructor: Constructor, pieces: Template) -> tuple[list[str], Meaning]:
        parts = [self._slot(constructor, pieces, at) for at in range(len(pieces))]
        slots = [piece for piece in pieces if isinstance(piece, Slot)]
        if not self._may_nest(constructor, pieces):
            return parts, self._counted(constructor, partial(meaning.form, constructor, slots))
        parts = ["binders" if part == "BINDER" else part for part in parts]
        return parts, partial(meaning.nested, constructor, slots)

    def _may_nest(self, constructor: Constructor, pieces: Template) -> bool:
        """`∀a b. T` is `∀a. ∀b. T`, unless `∀` has another use."""
        match [p for p in pieces if not (isinstance(p, Slot) and constructor.is_mark(p))]:
            case [str(sign), Slot(binder=0) as name, str(), Slot() as body] if (
                body == pieces[-1] and type(name) is Slot
            ):
                keys = map(self._signature.keys, self._signature.within(self._start))
                rivals = sum(sign in form.symbols for form in self._forms) > 1
                rivals |= sign in {*"(,<⟨"}.union(*keys)
                same = constructor.sort_in(body) == constructor.sort
                return same and not (constructor.added and (rivals or len(pieces) > 4))
        return False

    def _may_omit_environment(self, constructor: Constructor, pieces: Template) -> bool:
        """`⊢ M : T` is `[] ⊢ M : T`, unless another judgement starts with `⊢`."""
        first = constructor.sort_in(pieces[0])
        if constructor.sort != JUDGEMENT or not (first and self._signature.items(first)):
            return False
        forms = [c.form for c in self._signature.of(JUDGEMENT).values() if c.form]
        starts = {each[0] for form in forms for each in form.spellings}
        return (
            str(pieces[1]).startswith((*_TURNSTILES, *"⊩⊨"))
            and pieces[1] not in starts
            and not self._may_be_empty(first)
        )

    def _may_be_empty(self, sort: Shape) -> bool:
        return sort.name in self._signature.unbracketed

    def _slot(
        self, constructor: Constructor, pieces: Template, at: int, level: int | None = None
    ) -> str:
        piece, sort = pieces[at], constructor.sort_in(pieces[at])
        if isinstance(piece, str):
            long = constructor.form and piece.replace("→", "⟶") in constructor.form.unicode
            return self._symbol(piece.replace("→", "⟶") if long else piece)
        if isinstance(piece, Row):
            return self._row(constructor, piece)
        if sort is None:
            return "BINDER"
        if sort.name == "int" and any("-" in form.symbols for form in self._forms):
            sort = Shape("nat")
        rule = self._rule(sort, constructor.level_of(pieces, at) if level is None else level)
        enclosed = constructor.sort == JUDGEMENT or 0 < at < len(pieces) - 1
        return self._computed(sort, rule) if self._named and enclosed else rule

    def _row(self, constructor: Constructor, row: Row) -> str:
        def part(piece: str | Slot) -> str:
            if isinstance(piece, str):
                return self._symbol(piece)
            items = self._signature.items(constructor.sort_in(piece) or ANY)
            return self._rule(items, ATOM * row.is_crowded(piece)) if items else "BINDER"

        rule, between = f"row{len(self.meanings)}", " ".join(map(part, row.separator))
        self._add(item := f"{rule}_item", " ".join(map(part, row.item)), meaning.children)
        self._add(items := f"{rule}_items", item, meaning.COMMON["first"])
        self._add(items, f"{items} {between} {item}", meaning.COMMON["more"])
        means = partial(meaning.row, constructor, row, self._variables)
        dots = f"(({between})? DOTS)?" if between else "DOTS?"
        self._add(rule, f"{items} {dots}" if self._variables else items, means)
        if constructor.may_repeat(row, 0):
            self._add(rule, "", means)
        return rule

    def _built_in(self, sort: Shape, atom: str) -> None:
        symbol, items = self._symbol, self._signature.items(sort)
        if sort.binders:
            names = "BINDER"
            if sort.many == 0:
                names = f"(BINDER | {symbol('[')} (BINDER ({symbol(',')} BINDER)*)? {symbol(']')})"
            body = f"{names} {symbol('.')} {self._rule(sort.args[-1])}"
            self._add(atom, body, partial(meaning.binder, sort))
        elif sort.name in ("nat", "int", "number"):
            self._add(atom, "NATURAL" if sort.name == "nat" else "INTEGER", meaning.integer)
            if self._variables:
                self._add(atom, f"{symbol('(')} sum {symbol(')')}")
        elif sort.name == "string":
            self._add(atom, "(STRING | LOWER)", meaning.string)
        elif sort.name == "symbol":
            self._add(atom, "(STRING | CONSTANT)", meaning.constant)
        elif items:
            self._collection(sort, self._rule(items), symbol(","), atom)
        else:  # any value, as a rule writes it
            row = f"{self._rule(ANY)} ({symbol(',')} {self._rule(ANY)})*"
            self._add(atom, "INTEGER", meaning.integer)
            self._add(atom, "STRING", meaning.string)
            self._add(atom, f"CONSTANT ({symbol('(')} {row} {symbol(')')})?", meaning.constant)
            self._add(atom, self._rule(Shape("list", (ANY,))))

    def _collection(self, sort: Shape, item: str, comma: str, atom: str) -> None:
        row = f"({item} ({comma} {item})*)?"
        symbol, bare = self._symbol, sort.name in self._signature.unbracketed
        body = row if bare else f"{symbol('[')} {row} {symbol(']')}"
        self._add(atom, body, partial(meaning.unbracketed if bare else meaning.listed, sort))
        if self._variables:
            body = f"{symbol('[')} {row} {symbol('|')} {atom} {symbol(']')}"
            self._add(atom, body, partial(meaning.consed, sort))


def _pattern(symbol: str, own: frozenset[str], turnstiles: Sequence[str]) -> str:
    """A turnstile may be spelled both ways, whichever was declared, and a long arrow short."""
    if "⟶" in symbol:
        return _pattern(symbol.replace("⟶", "→"), own, turnstiles).replace("→", "[→⟶]")
    return "|".join(
        longest(each, own) for each in (turnstiles if symbol in turnstiles else [symbol])
    )


def _differ_by_turnstile(forms: Iterable[Form]) -> bool:
    written = {" ".join(p for p in form.spellings[0] if isinstance(p, str)) for form in forms}
    return any("|-" in each and each.replace("|-", "⊢") in written for each in written)


def _escaped(pattern: str) -> str:
    return re.sub(r"\\.|/", lambda found: r"\/" if found[0] == "/" else found[0], pattern)
