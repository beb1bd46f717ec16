"""What is printed parses back, for random values of random small signatures."""

import random
import re
from pathlib import Path

import pytest

from checkers.kb.program.library import library
from checkers.loader import InputError, Names, Printer, Reader, Source, Struct, parse_rules
from checkers.loader.datalog.syntax import Const, Notation, Shape, Sort
from checkers.loader.notation.declared.second_readings import ambiguous_templates
from checkers.loader.paper.classes import Lam
from checkers.loader.paper.signature import signature_of
from checkers.loader.values import build, by_order

SYMBOLS = [*"⊕⊗+-∧∨:;,!?=|<×→↦", "::", "&&", "||", *"/>*.□", "->", "then", "of", "by"]
OPENINGS = ["λ", "μ", "Λ", "¬", "-", "if ", "case ", "let ", "fix ", "□", "!", "/"]
BRACKETS = ["⟨⟩", "⟦⟧", "⌈⌉", "[]", "()", "||", "<>"]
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
    if chance.random() < 0.2:
        text = re.sub(r" ?([^\w ]+) ?", r"\1", text)
    if chance.random() < 0.4:
        text = chance.choice(OPENINGS) + text
    elif chance.random() < 0.3:
        text = text.join(chance.choice(BRACKETS))
    elif chance.random() < 0.2:
        text += chance.choice("!?†-/")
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
    fields = tuple(
        a_value(chance, signature, field, fuel - 1, bound) for field in constructor.fields
    )
    value = build(constructor.name, fields, signature.colours)
    if isinstance(value, Struct):
        return Struct(value.name, value.fields, tuple(chance.choices(NAMES, k=3)))
    return Lam(value.colour, value.body, chance.choice(NAMES)) if isinstance(value, Lam) else value


@pytest.mark.parametrize("seed", range(16))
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


def notated(sort, templates):
    """The constructors are `a`, and those that the templates name."""
    lines = [f".sort {sort} = a", ".sort colour = red"]
    for head, template in templates.items():
        lines += (
            f".sort {sort} = {re.sub('[AB]', sort, head).replace('C', 'colour')}",
            f".notation {head} = {template}",
        )
    return signature_from("\n".join(lines))


BARS = {"or(A, B)": '"A || B" right 3', "ap(A, B)": '"A B"', "len(A)": '"|A|"'}


@pytest.mark.parametrize(
    ("sort", "templates", "written", "printed"),
    [
        ("e", {"dec(A)": '"A-"'}, "dec(dec(a))", "a- -"),
        ("e", {"m(A)": '"A/"'}, "m(m(m(a)))", "a/ / /"),
        ("e", {"dec(A)": '"A-"', "sub(A, B)": '"A-B" left'}, "sub(dec(a), a)", "a- -a"),
        ("e", {"l(A)": r'"\A"', "n(A)": '"!A"'}, "l(n(a))", r"\ !a"),
        ("e", {"n(A)": '"A!"', "nn(A)": '"A!!"'}, "n(n(a))", "a! !"),
        ("e", BARS, "or(a, or(a, a))", "a || a || a"),
        ("term", {"box(C, A)": '"□C A"'}, "box(white, x)", "□∘ x"),
        ("term", {"box(C, A)": '"□C A"'}, "□ x", "□• x"),
        ("linear", {"later(A)": '"•A"'}, "[] -> later(a)", "0 →• •a"),
        ("e", BARS, "len(len(a))", "| |a| |"),
        ("e", BARS, "ap(ap(len(a), a), len(a))", "((|a|) a) (|a|)"),
        ("term", {"p(A, B)": '"A a B"'}, "p(a(), x)", "a() a x"),
        ("term", {"v(A)": '"<A>"'}, "f <red()> x", "f <red()> x"),
        ("term", {"fst(A)": '"fst A"'}, "fst((λx. x) y)", "fst ((λx. x) y)"),
    ],
)
def test_a_text_that_would_be_misread_is_printed_with_more_care(sort, templates, written, printed):
    signature = notated(sort, templates)
    reader = Reader(signature=signature)
    value = reader.value(written, sort)
    assert Printer(names=Names((), signature)).formula(Const(value), sort) == printed
    assert reader.value(printed, sort) == value


@pytest.mark.parametrize(
    ("sort", "templates", "written"),
    [
        ("e", BARS, "or(a, or(a, a))"),
        ("term", {"box(C, A)": '"□C A"'}, "box(white, x)"),
        ("term", {"fst(A)": '"fst A"'}, f"(fst {'x' * 2000}) y"),
    ],
    ids=["bars", "box", "long"],
)
def test_doubtful_notation_parses_back(sort, templates, written):
    signature = notated(sort, templates)
    reader, printer = Reader(signature=signature), Printer(names=Names((), signature))
    value = reader.value(written, sort)
    assert reader.value(printer.formula(Const(value), sort), sort) == value


def test_a_large_value_in_doubtful_notation_is_printed_by_its_constructors():
    value = Struct("a")
    for _ in range(1000):
        value = Struct("len", (value,))
    printed = Printer(names=Names((), notated("e", BARS))).formula(Const(value), "e")
    assert printed == "len(" * 1000 + "a" + ")" * 1000


def test_a_long_row_of_brackets_needs_no_parentheses():
    signature = signature_from('.sort e = a | all(list(e)) | at(e, e)\n.notation at(M, N) = "M[N]"')
    value = Struct("a")
    for _ in range(25):
        value = Struct("at", (value, Struct("a")))
    printed = Printer(names=Names((), signature)).formula(Const(value), "e")
    assert printed == "a" + "[a]" * 25


def test_no_shipped_notation_has_to_be_read_back():
    root = Path(__file__).parents[2]
    for file in (*root.glob("examples/*/*.dl"), *root.glob("rules/variants/*.dl")):
        if file.stem in ("pcf", "records", "f-sub"):  # their forms share `^`, `(` or `<:`
            continue
        if ".notation" in (text := file.read_text(encoding="utf-8")):
            statements = re.findall(r"^\.(?:sort|notation).*(?:\n +\S.*)*", text, re.MULTILINE)
            sorts = "\n".join(each for each in statements if each.startswith(".sort"))
            own = [
                each
                for each in statements
                if re.search(r" (\w+)", each)[1] in re.split(r"\W", sorts)
            ]
            signature = signature_from("\n".join(own))
            assert not any(ambiguous_templates(signature, sort) for sort in signature.notated()), (
                file
            )
