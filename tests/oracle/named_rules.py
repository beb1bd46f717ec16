"""Random rewrite rules with named binders, applied as a reader of a paper would.

Their sides are trees of `named_syntax`, which may also hold ("meta", sort, name) and
("put", body, name, value). Nothing here counts a binder.
"""

import itertools
from typing import NamedTuple

FRESH = (f"fresh{number}" for number in itertools.count())


class Rule(NamedTuple):
    """Each of `passed` takes a variable from the left to a new one, through two premises."""

    left: tuple
    right: tuple
    passed: dict[str, tuple]

    def homes(self):
        """The binders over all the occurrences of each variable."""
        found = {}
        for meta, scope in (*metas(self.left), *metas(self.right)):
            found[meta[2]] = found.get(meta[2], set(scope)) & set(scope)
        return found

    def applied(self, values):
        """The right side, or None if a value uses a binder that its variable may not."""
        values = values | {new: values[old[2]] for new, old in self.passed.items()}
        ours = {name for _, scope in metas(self.left) for name in scope}
        for name, home in self.homes().items():
            if (free_in(values[name]) & ours) - home:
                return None
        return filled(self.right, values)


def a_rule(chance, language, sort):
    numbers, made, passed = itertools.count(), [], {}

    def new(sort):
        made.append(meta := ("meta", sort, f"M{next(numbers)}"))
        return meta

    def old(sort):
        if not (fitting := [each for each in made if each[1] == sort]):
            return ("var", sort, f"{sort}0")
        meta = chance.choice(fitting)
        if chance.random() < 0.2:
            passed[name := f"N{next(numbers)}"] = meta
            return ("meta", sort, name)
        return meta

    def side(sort, fuel, scope, leaf):
        def fresh(sort, scope):
            """The right side may hide a binder."""
            names = [(f"{letter}{sort}", sort) for letter in "pqrstuvw"]
            return chance.choice([n for n in names if leaf is old or n not in scope][:3])

        if leaf is old and fuel and chance.random() < 0.15:
            name = fresh(chance.choice(sorted(held(language, sort))), scope)
            value = side(name[1], fuel - 1, scope, leaf)
            if value[0] != "var" or name[1] == sort:
                return ("put", side(sort, fuel - 1, (*scope, name), leaf), name, value)
        if fuel:
            each = chance.choice([c for c in language.constructors if c.sort == sort])
            fields = []
            for binds, inside in each.fields:
                below = scope
                for bound in binds:
                    below = (*below, fresh(bound, below))
                part = side(inside, chance.choice([fuel - 1, 0]), below, leaf)
                fields.append(([name for name, _ in below[len(scope) :]], part))
            return ("node", each, fields)
        own = [name for name, of in scope if of == sort]
        return ("var", sort, chance.choice(own)) if own and chance.random() < 0.2 else leaf(sort)

    return Rule(side(sort, 3, (), new), side(sort, 3, (), old), passed)


def held(language, sort):
    found = {sort}
    for _ in language.sorts:
        found |= {s for c in language.constructors if c.sort in found for _, s in c.fields}
    return found


def _parts(tree):
    """Each with the names that are bound over it."""
    if tree[0] == "put":
        return [([tree[2]], tree[1]), ([], tree[3])]
    if tree[0] != "node":
        return []
    pairs = zip(tree[2], tree[1].fields, strict=True)
    return [([*zip(names, binds, strict=True)], part) for (names, part), (binds, _) in pairs]


def metas(tree, scope=()):
    if tree[0] == "meta":
        yield tree, scope
    for bound, part in _parts(tree):
        yield from metas(part, (*scope, *bound))


def free_in(tree):
    if tree[0] == "var":
        return {(tree[2], tree[1])}
    return {name for bound, part in _parts(tree) for name in free_in(part) if name not in bound}


def filled(tree, values):
    """A variable's value is captured by the binders that the rule writes."""
    match tree:
        case ("meta", _, name):
            return values[name]
        case ("put", body, name, value):
            return replaced(filled(body, values), {name: filled(value, values)})
        case ("node", each, fields):
            return ("node", each, [(names, filled(part, values)) for names, part in fields])
    return tree


def replaced(tree, values):
    """Substitution, which renames every binder that it passes."""
    if tree[0] == "var":
        return values.get((tree[2], tree[1]), tree)
    fields = []
    for bound, part in _parts(tree):
        names = [next(FRESH) for _ in bound]
        renamed = {old: ("var", old[1], new) for old, new in zip(bound, names, strict=True)}
        fields.append((names, replaced(part, values | renamed)))
    return ("node", tree[1], fields)


def text(tree):
    match tree:
        case ("put", body, (name, _), value):
            return f"({text(body)})[{name} := {text(value)}]"
        case ("node", each, fields):
            parts = ("".join(f"{x}. " for x in names) + text(part) for names, part in fields)
            return f"{each.name}({', '.join(parts)})"
    return tree[2]
