"""What is printed parses back, for random values of random small signatures."""

import random

import pytest

from checkers.kb.program.library import library
from checkers.loader import InputError, Names, Printer, Reader, Source, Struct, parse_rules
from checkers.loader.datalog.syntax import Const, Notation, Shape, Sort
from checkers.loader.notation.declared.declarations import signature_of
from checkers.loader.values import Lam, build, by_order

SYMBOLS = [*"⊕⊗+-∧∨:;,!?=|<×→↦", "::", "&&", "then", "of", "by"]
OPENINGS = ["λ", "μ", "Λ", "¬", "-", "if ", "case ", "let ", "fix "]
BRACKETS = ["⟨⟩", "⟦⟧", "⌈⌉", "[]", "()"]
NAMES = ["x", "y", "xy", "c0", "c1", "then", "red", "X", "I", "μa", "let", "a b"]
FIELDS = {
    "term": ["term", "term", "binder(term)", "nat", "colour", "ty", "list(term)"],
    "linear": ["linear", "linear", "multi", "colour", "int"],
    "ex": ["ex", "ex", "ex", "binder(ex)", "binder(binder(ex))", "ty", "int", "string", "list(ex)"],
    "ty": ["ty", "ty", "nat"],
}


def a_notation(chance, name, fields):
    names = [
        [f"{'xy'[b]}{n}" for b in range(f.count("binder"))] + [f"F{n}"]
        for n, f in enumerate(fields)
    ]
    words = [word for field in names for word in field]
    if chance.random() < 0.3:
        chance.shuffle(words)
    text = "".join(
        f" {chance.choice(SYMBOLS)} " * (chance.random() < 0.85) + f" {w}" for w in words[1:]
    )
    text = " ".join((words[0] + text).split())
    if chance.random() < 0.4:
        text = chance.choice(OPENINGS) + text
    elif chance.random() < 0.3:
        text = text.join(chance.choice(BRACKETS))
    elif chance.random() < 0.2:
        text += chance.choice("!?†")
    head = f"{name}({', '.join('. '.join(field) for field in names)})"
    side, level = chance.choice(["", "left", "right"]), chance.choice(["", 1, 5, 12])
    return f'.notation {head} = "{text}" {side} {level}'


def signature_from(text):
    statements = parse_rules(Source("own.dl", text)).statements
    sorts = dict(library().sorts)
    for sort in (each for each in statements if isinstance(each, Sort)):
        sorts[sort.name] = (*sorts.get(sort.name, ()), *sort.alternatives)
    notations = [each for each in statements if isinstance(each, Notation)]
    return signature_of(sorts, library().library_files, notations, {})


def a_language(chance):
    """A notation that is refused is left out, and its constructor has the prefix form."""
    lines = [".sort ex = bound(nat) | unit", ".sort ty = base", ".sort colour = red"]
    for number in range(6):
        sort = chance.choice(list(FIELDS))
        fields = chance.choices(FIELDS[sort], k=chance.choice([0, 1, 1, 2, 2, 2, 3]))
        lines.append(f".sort {sort} = c{number}" + f"({', '.join(fields)})" * bool(fields))
        if fields and chance.random() < 0.8:
            notation = a_notation(chance, f"c{number}", fields)
            try:
                signature_from("\n".join([*lines, notation]))
                lines.append(notation)
            except InputError:
                pass
    return "\n".join(lines)


def a_value(chance, signature, sort, fuel, bound=0):
    bound, sort = bound + sort.binders, sort.bare
    if sort.name in ("nat", "int", "string"):
        return chance.choice({"nat": [0, 7], "int": [0, 1, -2], "string": NAMES}[sort.name])
    if item := signature.items(sort):
        items = [
            a_value(chance, signature, item, fuel - 1, bound) for _ in range(chance.randrange(3))
        ]
        return tuple(sorted(items, key=by_order) if sort.name == "multi" else items)
    choices = [
        c for c in signature.of(sort).values() if c.name != "hole" and (bound or c.name != "bound")
    ]
    leaves = [c for c in choices if all(f.name in ("nat", "string") for f in c.fields)]
    constructor = chance.choice(choices + [c for c in choices if c.form] if fuel > 0 else leaves)
    if constructor.name == "bound":
        return build("bound", (chance.randrange(bound),))
    inside = bound + (constructor.name == "lam")
    fields = tuple(
        a_value(chance, signature, field, fuel - 1, inside) for field in constructor.fields
    )
    value = build(constructor.name, fields, signature.colours)
    if isinstance(value, Struct):
        return Struct(value.name, value.fields, tuple(chance.choices(NAMES, k=3)))
    return Lam(value.colour, value.body, chance.choice(NAMES)) if isinstance(value, Lam) else value


@pytest.mark.parametrize("seed", range(12))
def test_what_is_printed_parses_back(seed):
    chance = random.Random(seed)
    language = a_language(chance)
    signature = signature_from(language)
    reader = Reader(signature=signature)
    for sort in ("term", "linear", "ex") * 5:
        value = a_value(chance, signature, Shape(sort), 3)
        text = Printer(chance.random() < 0.5, Names((), signature)).formula(Const(value), sort)
        try:
            read = reader.value(text, sort)
        except InputError as error:
            read = error
        assert read == value, f"{language}\n{text}\n{read}\n{value}"
