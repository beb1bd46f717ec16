"""Which letters stand for what: as `.metavariables` says, or else as the rules use them."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from itertools import chain, count
from string import ascii_uppercase

from ...kb.program.patterns import all_patterns, calls, variables
from ...kb.program.program import Program
from ...kb.program.scoping.sorting import VARIABLE, Sorting, nodes_in
from ...kb.program.scoping.splitting import is_context
from ...kb.program.sorts import INT
from ...loader.datalog.syntax import ENTRY_OF, EXTENDED, Apply, Call, Notation, Shape, Var
from ...loader.notation.printing.table import ALPHABETS, letters
from ..drawing.figures.literals import metavariable
from ..proofs.contexts import entry_of
from .statement import Statement

# A kind is a sort, a predicate of one column by its name, or the variables of a sort.
Kind = Shape
_VARIABLES = "variable of"
_LISTED = 4  # letters of a sort, in a grammar
_USUAL = {"int": "KNIJ", "string": "XL", "symbol": "LX", "any": "XY"}


def variables_of(sort: Shape) -> Kind:
    return Shape(_VARIABLES, (sort,))


def describe(kind: Kind) -> str:
    if kind.name == _VARIABLES:
        return f"{kind.args[0]} variable"
    return {"int": "number", "symbol": "name"}.get(kind.name) or str(kind)


def stem(name: str) -> str:
    """`T1'` is a T."""
    return re.sub(r"(?<=.)[0-9₀-₉ᵢⱼₖₙₘₚ]*'*$", "", name, count=1)


class Metavariables:
    """The letters of some statements, and of the notations.

    The `classes` are predicates that a grammar defines. Their letters stand for nothing else.
    """

    def __init__(
        self, program: Program, statements: Iterable[Statement], classes: Collection[str] = ()
    ) -> None:
        self.program, self.classes = program, classes
        self._said = {self.one_name(each.of): each.letters for each in program.metavariables}
        self._given: dict[Kind, list[str]] = {}
        self._uses: dict[str, Counter[Kind]] = defaultdict(Counter)
        for name, kind in self._in_notations():
            self._uses[stem(name)][self.one_name(kind)] += 1
        for each in statements:
            pairs = ((stem(v.name), kind) for v, kind in self._kinds(each, classes).items())
            for letter, kind in dict.fromkeys(pairs):
                self._uses[letter][kind] += 1
        short = (each for each in self._uses if len(metavariable(each)) == 1 and each != "_")
        owners = ((letter, self._owner(letter)) for letter in short)
        self._owners = {letter: kind for letter, kind in owners if kind not in self._said}
        self._owners |= {letter: kind for kind, some in self._said.items() for letter in some}

    def _owner(self, letter: str) -> Kind:
        uses = self._uses[letter]
        return max(uses, key=lambda kind: (uses[kind], kind.name in self.classes))

    def one_name(self, sort: Shape) -> Kind:
        """A collection may have two, and all numbers share their letters."""
        sorts, sort = self.program.sorts, sort.bare
        if sort.name == "nat":
            return INT
        alike = (each for each in map(Shape, sorts) if sort.args and sorts.collection(each) == sort)
        return next(alike, sort)

    def _in_notations(self) -> Iterator[tuple[str, Kind]]:
        program, sorts = self.program, self.program.sorts
        for notation in program.notations:
            for names, field in zip(notation.fields, self.fields(notation), strict=False):
                kind = variables_of(field) if field.label == _VARIABLES else field
                yield names[-1], kind
                yield from zip(names[:-1], map(variables_of, sorts.binds(field)), strict=False)

    def fields(self, notation: Notation) -> tuple[Shape, ...]:
        program, key = self.program, (notation.name, len(notation.fields))
        for sort in map(Shape, program.sorts):
            for entry in (e for e in program.sorts.entries(sort) if (e.name, len(e.args)) == key):
                return (Shape(entry.args[0].name, label=_VARIABLES), *entry.args[1:])
        for sort in reversed(program.sorts.owners(*key)):
            return (program.sorts.constructor(sort, *key) or sort).args
        about = program.predicates.get(program.resolve(notation.name))
        return tuple(filter(None, about.sorts)) if about else ()

    def _kinds(self, statement: Statement, classes: Collection[str]) -> dict[Var, Kind]:
        (sorting := Sorting(self.program)).learn(statement.literals)
        sorts = {v: self.one_name(s) for v, s in sorting.known.items() if isinstance(v, Var)}
        found = {v: sorts[v] for v in variables(*all_patterns(statement.literals)) if v in sorts}
        for key in (each for each in _variables(statement) if each in sorts):
            found[key] = variables_of(sorts[key])
        for each in reversed(statement.premises):
            if isinstance(each, Call) and each.predicate in classes:
                found |= {v: Shape(each.predicate) for v in each.args if isinstance(v, Var)}
        return found

    def guarded(self, statement: Statement) -> dict[Var, Kind]:
        """With the class of each variable that a premise guards."""
        return self._kinds(statement, self.classes)

    def kinds(self, statement: Statement) -> dict[Var, Kind]:
        """A variable is of a class if it is guarded by it, and has its letter or is to get it."""
        plain = self._kinds(statement, ())
        return {
            v: kind if self.stands_for(v.name, kind) or kind in self._said else plain.get(v, kind)
            for v, kind in self.guarded(statement).items()
        }

    def stands_for(self, name: str, kind: Kind) -> bool:
        return self._owners.get(stem(name)) == self.one_name(kind)

    def may_stand_for(self, name: str, sort: Shape | None) -> bool:
        """Whether a reader would not take it for a value of another sort."""
        owners = {metavariable(letter): kind for letter, kind in self._owners.items()}
        owner, sort = owners.get(metavariable(stem(name))), sort and self.one_name(sort)
        if owner and owner.name in self.classes:
            return self.program.predicates[owner.name].sorts[0] == sort
        return owner == sort or (owner is None and sort not in self._said)

    def used(self, kind: Kind) -> list[str]:
        """The commonest first."""
        kind = self.one_name(kind)
        own = [letter for letter, owner in self._owners.items() if owner == kind]
        if kind.name == _VARIABLES:  # X may be one of each sort
            shared = (it for it, owner in self._owners.items() if owner.name == _VARIABLES)
            own += [it for it in shared if it not in own and it.isupper() and self._uses[it][kind]]
        return [*self._said.get(kind, ())] or sorted(own, key=lambda it: -self._uses[it][kind])

    def of(self, kind: Kind) -> list[str]:
        """A kind that has no letter gets one that is free."""
        kind = self.one_name(kind)
        found = self.used(kind)
        if kind.name == _VARIABLES and not any(map(str.islower, found)):
            alphabet = letters(self.program.signature).get(kind.args[0].name, ALPHABETS[0])
            found = [alphabet[0], *found]
        if not (found := found or self._given.get(kind)):
            taken = {*self._owners, *chain(*self._given.values())}
            liked = (*self._usual(kind), *ascii_uppercase)
            found = self._given[kind] = [next((it for it in liked if it not in taken), liked[0])]
        return found

    def _usual(self, kind: Kind) -> str:
        sorts = self.program.sorts
        if sorts.filled(kind):
            return "C"
        if kind.name in self.classes:
            return str(kind)[0].upper() + ("EFL" if is_context(self.program, kind.name) else "VWU")
        return "GH" if sorts.collection(kind) else _USUAL.get(kind.name, str(kind)[0].upper())

    def listed(self, kind: Kind) -> list[str]:
        if self.one_name(kind) in self._said:
            return self.of(kind)
        some = self.of(kind)[: None if kind.name in self.classes else _LISTED]
        return sorted(some, key=lambda letter: (letter.isupper(), letter))

    def fresh(self, kind: Kind | None, taken: Collection[str]) -> str:
        some = self._unnamed(kind) if kind else "XYZW"
        numbered = (f"{some[0]}{number}" for number in count(1))
        return next(each for each in chain(some, numbered) if each not in taken)

    def _unnamed(self, kind: Kind) -> list[str]:
        """What to call a `_`. A list that has no letter is the plural of its items."""
        item = entry_of(self.program.sorts, kind)
        if item and not self.used(kind):
            return [f"{each}s" for each in self.of(item)]
        return [each for each in self.of(kind) if each.islower() or kind.name != _VARIABLES] or [
            "x"
        ]

    def binder(self, sort: Shape, taken: Collection[str]) -> str:
        """A name for a bound variable."""
        own = [each for each in self.of(variables_of(sort)) if each.islower()]
        after = (rest.partition(own[0])[2] for rest in ALPHABETS if own)
        free = (each for each in chain(own, *after) if each not in taken)
        return next(free, None) or next(
            n for i in count(1) if (n := f"{(own or 'x')[0]}{i}") not in taken
        )

    def renaming(self, statement: Statement, said: bool = True) -> Mapping[Var, Var]:
        """Letters for the variables that have none, and for those whose own would mislead."""
        kinds, taken, new = self.kinds(statement), statement.names, dict[Var, Var]()
        misfits = [v for v, kind in kinds.items() if said and self._misleads(v, kind)]
        taken -= {each.name for each in misfits}
        for variable in misfits:
            alike = [
                v.name for v, kind in kinds.items() if kind == kinds[variable] and not v.anonymous
            ]
            name = self._counterpart(variable.name, kinds[variable], alike)
            if name and name not in taken:
                taken.add(name)
                new[variable] = Var(name)
        stated = [each for each in statement.literals if isinstance(each, Call)]
        blank = (v for each in stated for v in variables(*each.args) if v.anonymous)
        for variable in (each for each in (*misfits, *blank) if each not in new):
            taken.add(name := self.fresh(kinds.get(variable), taken))
            new[variable] = Var(name)
        return new

    def _misleads(self, variable: Var, kind: Kind) -> bool:
        owner = self._owners.get(stem(variable.name))
        reserved = owner is not None and (owner in self._said or owner.name in self.classes)
        return not variable.anonymous and owner != kind and (kind in self._said or reserved)

    def _counterpart(self, name: str, kind: Kind, alike: list[str]) -> str | None:
        """If rules have S and T, and σ and τ are asked for, then T1 is τ1 throughout.

        More letters than that are numbered: `M N ⟶ M1 N` is `e1 e2 ⟶ e1' e2`.
        """
        said, stems = self._said.get(kind, ()), [*dict.fromkeys(map(stem, alike))]
        if 0 < len(said) < len(stems):
            primes = sorted(it for it in alike if stem(it) == stem(name)).index(name)
            return f"{said[0]}{stems.index(stem(name)) + 1}" + "'" * primes
        written = [it for it, uses in self._uses.items() if uses[kind] and it not in (*said, "_")]
        common = sorted(written, key=lambda it: -self._uses[it][kind])[: len(said)]
        letter = dict(zip(sorted(common), said, strict=False)).get(stem(name))
        return letter and letter + name.removeprefix(stem(name))


def _variables(statement: Statement) -> Iterator[Var]:
    """Those that stand for a variable of the system."""
    found = [call for call, _ in calls(statement.literals)]
    entries = [
        n.args[1] for n in nodes_in(*all_patterns(statement.literals)) if n.functor == EXTENDED
    ]
    entries += [each.args[0] for each in found if each.predicate == ENTRY_OF]
    keys = [each.args[0] for each in entries if isinstance(each, Apply) and each.args]
    stated = (each for each in statement.premises if isinstance(each, Call))
    keys += [arg for each in stated if each.predicate == VARIABLE for arg in each.args]
    return (each for each in keys if isinstance(each, Var))
