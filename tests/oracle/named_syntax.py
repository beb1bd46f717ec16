"""Random grammars with several sorts of variables, and their trees with names.

A tree is ("var", sort, name), or ("node", constructor, [(names, tree), ...]).
"""

import itertools
from typing import NamedTuple

NAMES = ["a", "b", "x"]  # few, so that they shadow each other within a sort and across sorts
SYMBOLS = "⊕⊗∧∨×⊓⊔▷◁†‡≈≺≻∩∪⊙⊖"


class Constructor(NamedTuple):
    """Each field is the sorts that it binds, outermost first, and then its own."""

    name: str
    sort: str
    fields: list[tuple[list[str], str]]
    symbol: str | None


class Refused(Exception):
    pass


class Language(NamedTuple):
    sorts: list[str]
    free: set[str]  # those with named free variables
    constructors: list[Constructor]

    def rules(self):
        lines = [
            f".sort {sort} = bound(nat) | {sort}0" + " | free(string)" * (sort in self.free)
            for sort in self.sorts
        ]
        for each in self.constructors:
            shapes = [_shape(*field) for field in each.fields]
            lines.append(f".sort {each.sort} = {each.name}({', '.join(shapes)})")
            if each.symbol:
                parts = [
                    "".join(f"v{n}{b}. " for b in range(len(binds))) + f"F{n}"
                    for n, (binds, _) in enumerate(each.fields)
                ]
                template = f"{each.symbol}[{' ; '.join(parts)}]"
                lines.append(f'.notation {each.name}({", ".join(parts)}) = "{template}"')
        return "\n".join(lines)

    def tree(self, chance, sort, fuel, scope=()):
        choices = [each for each in self.constructors if each.sort == sort]
        if fuel and chance.random() < 0.85:
            each, fields = chance.choice(choices), []
            for binds, inside in each.fields:
                names = chance.choices(NAMES, k=len(binds))
                below = (*scope, *zip(names, binds, strict=True))
                fields.append((names, self.tree(chance, inside, fuel - 1, below)))
            return ("node", each, fields)
        fitting = [name for name, of in scope if of == sort]
        rare = [*NAMES, "_0", "_1"] if chance.random() < 0.15 else [f"{sort}0"]
        return ("var", sort, chance.choice(fitting * 3 + rare))

    def indexed(self, tree, scope=()):
        """As nested tuples, with an index for each bound variable."""
        if tree[0] == "node":
            _, each, fields = tree
            return (
                each.name,
                *(
                    self.indexed(inside, (*scope, *zip(names, binds, strict=True)))
                    for (names, inside), (binds, _) in zip(fields, each.fields, strict=True)
                ),
            )
        _, sort, name = tree
        own = [bound for bound, of in reversed(scope) if of == sort]
        if name in own:
            return ("bound", own.index(name))
        if name == f"{sort}0":
            return (name,)
        if name.startswith("_"):
            return ("bound", len(own) + int(name[1:]))
        if name in dict(scope):
            raise Refused(f"{name} is a variable of sort")
        if sort not in self.free:
            raise Refused(f"{name} is not bound")
        return ("free", name)


def _shape(binds, sort):
    if not binds:
        return sort
    inside = _shape(binds[1:], sort)
    return f"binder({inside})" if binds == [sort] else f"binder({binds[0]}, {inside})"


def a_language(chance, size):
    sorts, constructors = ["ty", "ex", "kind"][:size], []
    for number, sort in zip(range(3 * size), itertools.cycle(sorts)):
        fields = [
            (chance.choices(sorts, k=chance.choice([0, 1, 1, 2])), chance.choice(sorts))
            for _ in range(chance.choice([1, 2]))
        ]
        symbol = SYMBOLS[number] if chance.random() < 0.5 else None
        constructors.append(Constructor(f"c{number}", sort, fields, symbol))
    return Language(sorts, {sort for sort in sorts if chance.random() < 0.5}, constructors)


def written(chance, tree):
    """By its template or by its constructor's name."""
    if tree[0] == "var":
        return tree[2]
    _, each, fields = tree
    parts = ["".join(f"{x}. " for x in names) + written(chance, part) for names, part in fields]
    if each.symbol and chance.random() < 0.7:
        return f"{each.symbol}[{' ; '.join(parts)}]"
    return f"{each.name}({', '.join(parts)})"
