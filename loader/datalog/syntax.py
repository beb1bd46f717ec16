"""The abstract syntax of rule files and goals."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TypeAlias

from ..errors import Numerous, Place
from ..parsing.excerpt import Excerpt
from ..values import Value


@dataclass(frozen=True, slots=True)
class Var(Numerous):
    """A variable. The parser gives each `_` a name of its own: `_#1`, `_#2`, ..."""

    name: str
    place: Place | None = field(default=None, compare=False)

    @property
    def anonymous(self) -> bool:
        return "#" in self.name


@dataclass(frozen=True, slots=True)
class Const(Numerous):
    """A ground value. The parser makes one of an integer, a string and `[]`."""

    value: Value
    place: Place | None = field(default=None, compare=False)


@dataclass(frozen=True, slots=True)
class Apply(Numerous):
    """`f(X, Y)`, a constant `f`, or `[X|Y]`, whose functor is `values.CONS`.

    A list that stands for a multiset, a set or the like has that sort as its `collection`.
    """

    functor: str
    args: tuple[Pattern, ...]
    place: Place | None = field(default=None, compare=False)
    collection: Shape | None = None


@dataclass(frozen=True, slots=True)
class Operation(Numerous):
    """`+`, `-`, `*`, `/`, `rem`, `mod`, or `++`, which joins strings and integers into a string."""

    operator: str
    left: Pattern
    right: Pattern
    place: Place | None = field(default=None, compare=False)


@dataclass(frozen=True, slots=True)
class Quote:
    """`{text}`, unread: its sort decides how. `place` is that of the text's first character."""

    text: str
    place: Place | None = field(default=None, compare=False)


Pattern: TypeAlias = Var | Const | Apply | Operation | Quote

QUOTED = "{}"  # the predicate of a literal that is one quote, until that is read

# A scoped quote is read into a *named* pattern, which has no index. It is made of `Apply` nodes
# with these functors, so every walk goes through it. No node has a sort: its place tells that.
NAME = "#name"  # (Const("x"),): a lower-case name, be it bound in the quote, outside it or nowhere
BINDER = "#binder"  # (name, body): a binder field, with one node for each of its variables
# A `binders` field has one for each item written: none for `λ(). M`, and one for `λ(xs:Ss). M`.
SUBSTITUTED = "#substituted"  # (M, name, V): `M[x := V]`
PLUGGED = "#plugged"  # (E, M): `E⟨M⟩`, where E is a variable and M has the sort of the whole
EXTENDED = "#extended"  # (G, entry): `G, x:S`. The entry is `has(name or Var, S)`, as declared
SUMMED = "#summed"  # (G, H): `G + H`. An entry alone, as in `X:[A]`, is `[]` extended with it
EMPTY_CONTEXT = "hole"  # no fields: `⟨·⟩`
ONE_ENTRY = (
    "after a comma stands one entry with its variable, as in `G, x:T`; "
    "for `G, x:T, D`, write out one or two entries in the place of D"
)
ENTRY_OF = "#entry"  # the predicate of the call `X:T ∈ G`, whose arguments are (entry, G)


@dataclass(frozen=True, slots=True)
class Call(Numerous):
    """`p(X)`; `plain p(X)` uses no shortcut; `D proves p(X)` has a `proof`."""

    predicate: str
    args: tuple[Pattern, ...]
    place: Place | None = field(default=None, compare=False)
    plain: bool = False
    proof: Pattern | None = None


@dataclass(frozen=True, slots=True)
class Comparison(Numerous):
    """`operator` is one of = != < <= > >=."""

    operator: str
    left: Pattern
    right: Pattern
    place: Place | None = field(default=None, compare=False)


@dataclass(frozen=True, slots=True)
class Given:
    """`given X`: true in the modes where the caller supplies X."""

    variable: Var
    place: Place | None = field(default=None, compare=False)


@dataclass(frozen=True, slots=True)
class Not:
    """`not p(X)`, or `not (p(X), q(X))`. In `not (p(X))`, which is `grouped`, X may be local."""

    body: tuple[Literal, ...]
    place: Place | None = field(default=None, compare=False)
    grouped: bool = field(default=False, compare=False)  # it decides only what is accepted


@dataclass(frozen=True, slots=True)
class Aggregate:
    """`Result = function { terms : body }`; only `count` may have no terms."""

    result: Pattern
    function: str
    terms: tuple[Pattern, ...]
    body: tuple[Literal, ...]
    place: Place | None = field(default=None, compare=False)


@dataclass(frozen=True, slots=True)
class Walked:
    """`item in whole`. The check of sorts says which `sort` of collection that is."""

    item: Pattern
    whole: Pattern
    sort: Shape | None = None


@dataclass(frozen=True, slots=True)
class Each:
    """`each { A in As, S in Ss : body }`. Once loaded, it is a call: see kb/program/lowering/."""

    walks: tuple[Walked, ...]
    body: tuple[Literal, ...]
    place: Place | None = field(default=None, compare=False)


Literal: TypeAlias = Call | Comparison | Given | Not | Aggregate | Each


@dataclass(frozen=True, slots=True)
class Origin(Numerous):
    """Where a statement stands, its text as written, and the comment lines just above it."""

    place: Place
    text: str
    comment: str = ""


@dataclass(frozen=True, slots=True)
class Clause(Numerous):
    """`name: head :- body.` A clause derives its head, unless it is one of these two:

    `unknown head by BOUND :- body.` says that the bound may have cut answers to the call;
    `settled head :- body.` says that the call has all its answers, whatever was cut.

    A clause that `extends` is meant for the library's predicate, even for an internal one.
    """

    head: Call
    body: tuple[Literal, ...]
    origin: Origin
    name: str | None = None
    overrides: bool = False
    unknown_by: str | None = None
    settled: bool = False
    extends: bool = False
    keeps_order: bool = False  # it builds its multisets in ascending order itself
    subject: Shape | None = None  # the constructor that a derived clause is there for
    written: Clause | None = field(default=None, compare=False)  # before it was translated


@dataclass(frozen=True, slots=True)
class Remove:
    name: str
    origin: Origin


@dataclass(frozen=True, slots=True)
class Counted:
    """The binders of one sort of `variable` that an environment, a context or a list stands for."""

    variable: Shape
    whole: Pattern
    sort: Shape


@dataclass(frozen=True, slots=True)
class Law:
    """`law name: premises => conclusions.`"""

    name: str
    premises: tuple[Literal, ...]
    conclusions: tuple[Literal, ...]
    origin: Origin
    written: Law | None = field(default=None, compare=False)  # before it was translated
    # If scoped: each variable, with the binders that are written over it and those counted.
    scopes: tuple[tuple[str, tuple[Shape, ...], tuple[Counted, ...]], ...] = ()


@dataclass(frozen=True, slots=True)
class Enumerator:
    """`.enumerator stem: p(Size, Value), ...`: the library lists values by size with p."""

    stem: str | None
    body: tuple[Literal, ...]
    origin: Origin


@dataclass(frozen=True, slots=True)
class Shape(Numerous):
    """A sort, `term` or `list(term)`; or a constructor with its sorts, `lam(colour, term)`.

    `binder(V, S)` is S under one more variable, of sort V, and `binders(V, S)` under one for each
    item of the constructor's first list. `label` names a column: `from: symbol`.
    An entry of an ordered environment binds a `variable` of that sort, which is no field of it.
    """

    name: str
    args: tuple[Shape, ...] = ()
    place: Place | None = field(default=None, compare=False)
    label: str | None = field(default=None, compare=False)
    variable: Shape | None = field(default=None, compare=False)

    @property
    def binders(self) -> int:
        """How many binders are written over a field. `Sorts.binds` says what they bind."""
        return 1 + self.args[-1].binders if self.args and self.name in ("binder", "binders") else 0

    @property
    def many(self) -> int | None:
        """Which of them, from the outermost, binds a list of variables."""
        if not self.binders:
            return None
        inner = self.args[-1].many
        return 0 if self.name == "binders" else None if inner is None else inner + 1

    @property
    def bare(self) -> Shape:
        """The sort of the field's values."""
        return self.args[-1].bare if self.binders else self

    def __str__(self) -> str:
        name = self.name.rpartition(":")[2]  # a prefix tells a user's sort from the library's
        return f"{name}({', '.join(map(str, self.args))})" if self.args else name


@dataclass(frozen=True, slots=True)
class Sort:
    """`.sort name = a | b(nat)`, `.sort name = list(term)`, or `.sort name` alone."""

    name: str
    alternatives: tuple[Shape, ...]
    origin: Origin


@dataclass(frozen=True, slots=True)
class Scoped:
    """`.scoped`: the file's quotes are named patterns, and its rules mention no index."""

    origin: Origin


@dataclass(frozen=True, slots=True)
class Environment:
    """`.environment ctx = has(ex, ty) | under(ty, ty)`. An entry's first field is its variable.

    It declares the sorts `ctx = telescope(ctx_entry)` and `ctx_entry = has(ty) | under(ty)`, or
    else `res = additive(res_entry)` and `res_entry = uses(ex, multiset(ty))`.
    """

    name: str
    entries: tuple[Shape, ...]
    origin: Origin


@dataclass(frozen=True, slots=True)
class Context:
    """`.context eval of ex = hole | ap(eval, ex) | ap(value, eval)`.

    It declares the predicate `eval`, on the sort `Sorts.contexts(ex)`, which `eval` also names.
    """

    name: str
    sort: Shape
    productions: tuple[Shape, ...]
    origin: Origin


@dataclass(frozen=True, slots=True)
class Declaration:
    """`.decl p(+term, -nat)`: one mode. An argument with no sign is derived."""

    predicate: str
    sorts: tuple[Shape, ...]
    given: tuple[bool, ...]
    origin: Origin


@dataclass(frozen=True, slots=True)
class Public:
    """`.public p, q` or `.callable p, q`: predicates for users to call.

    The first kind is also `open`: users' clauses extend them, where they would shadow others.
    """

    predicates: tuple[str, ...]
    origin: Origin
    open: bool = True


@dataclass(frozen=True, slots=True)
class Shortcut:
    """`.shortcut name assumes p, q [except r provided s] [replaces p]`."""

    name: str
    assumes: tuple[str, ...]
    origin: Origin
    excepted: tuple[str, ...] = ()
    provided: str | None = None
    replaces: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class Bookkeeping:
    """`.bookkeeping hidden` or `folded`: how explanations show calls of this file's predicates."""

    how: str
    origin: Origin


@dataclass(frozen=True, slots=True)
class Walk:
    """`.walk subst: substitute(every, binders, put, rebuilt).`: a clause for each constructor."""

    name: str | None
    head: Call
    body: tuple[Literal, ...]
    origin: Origin


@dataclass(frozen=True, slots=True)
class Cases:
    """`.cases p, q [on [outermost] S, T] [as "topic" [provided r]]`.

    The predicates are meant to cover those columns, by sort or by name, or else all their inputs.
    Under one `topic`, a case in any of them stands for all.
    """

    predicates: tuple[str, ...]
    columns: tuple[Shape, ...]
    origin: Origin
    outermost: bool = False
    topic: str | None = None
    provided: str | None = None


@dataclass(frozen=True, slots=True)
class Trait:
    """`.generic p`: other sorts get instances of it. `.open S`: a later `.sort S` adds to it.

    `.hide p`: figures leave it out, and explanations do not look into it.
    """

    kind: str
    names: tuple[str, ...]
    origin: Origin


@dataclass(frozen=True, slots=True)
class Metavariables:
    """`.metavariables S, T : ty`: what figures call the values `of` a sort, or of a predicate."""

    letters: tuple[str, ...]
    of: Shape
    origin: Origin


@dataclass(frozen=True, slots=True)
class Role:
    """`.reduction red` or `.judgement of`: the relation that the commands are about."""

    kind: str
    predicate: str
    origin: Origin


@dataclass(frozen=True, slots=True)
class Notation:
    """`.notation share(T, x. U) = "let x = T in U"`. A field's names end with its own."""

    name: str
    fields: tuple[tuple[str, ...], ...]
    unicode: Excerpt
    origin: Origin
    side: str | None = None
    level: int | None = None
    ascii: Excerpt | None = None
    latex: Excerpt | None = None


Statement: TypeAlias = (
    Notation
    | Clause
    | Remove
    | Law
    | Enumerator
    | Sort
    | Declaration
    | Public
    | Shortcut
    | Bookkeeping
    | Role
    | Walk
    | Cases
    | Trait
    | Metavariables
    | Scoped
    | Environment
    | Context
)


@dataclass(frozen=True, slots=True)
class RuleFile:
    """`comment` is the block of comment lines that opens the file, if a blank line follows it."""

    name: str
    comment: str
    statements: tuple[Statement, ...]
    notes: tuple[str, ...] = ()  # on what was read but is no statement
