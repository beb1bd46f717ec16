"""The general reader against one with names, and the paper's fast paths against the general."""

import random
from collections import Counter

import pytest
from oracle import named_syntax

from checkers.kb import KnowledgeBase
from checkers.kb.program.library import library
from checkers.kb.program.notation import with_syntax
from checkers.loader import InputError, Node, Reader, Source, parse_rules
from checkers.loader.notation.reading.reader import SortReader
from checkers.loader.paper.reading import reader as paper_reader
from checkers.loader.paper.reading import term_reader


def signature_from(rules):
    return with_syntax(library(), [parse_rules(Source("own.dl", rules))]).signature


def nested(value):
    return (value.functor, *map(nested, value.args)) if isinstance(value, Node) else value


@pytest.mark.parametrize("seed", range(8))
def test_random_grammars_are_read_as_with_names(seed):
    chance = random.Random(seed)
    language = named_syntax.a_language(chance, 2 + seed % 2)
    reader, outcomes = SortReader(signature_from(language.rules())), Counter()
    for _ in range(30):
        tree = language.tree(chance, "ex", 3)
        text = named_syntax.written(chance, tree)
        try:
            expected = language.indexed(tree)
        except named_syntax.Refused as why:
            with pytest.raises(InputError, match=str(why)):
                reader.value(text, "ex")
            outcomes["refused"] += 1
        else:
            assert nested(reader.value(text, "ex")) == expected, f"{language.rules()}\n{text}"
            outcomes["read"] += 1
    assert outcomes["read"] > 10


def a_term(chance, fuel):
    pick = chance.choice
    if fuel <= 0:
        return pick(["x", "y", "f", "xy", "I", "2", "x'", 'free("K")'])
    form = pick(
        [
            pick(["λ", "\\", "^", "λ•", "\\@", "λ_∘"])
            + pick(["x", "x y", "x, y", "xy", "f λ∘x"])
            + pick([". ", " -> ", "↦"])
            + "{}",
            "{}" + pick([" ", " * ", " @ ", "∘"]) + "{}",
            "({}) {}",
            pick(["let x = {} in {}", "let rec f = {}; y := f in {}", "white({})", "{} []"]),
        ]
    )
    return form.format(a_term(chance, fuel - 1), a_term(chance, fuel - 2))


def a_multi(chance, fuel):
    types = [a_type(chance, fuel - 1) for _ in range(chance.randrange(3))]
    return f"[{chance.choice(',;').join(types)}]" if types else chance.choice(["[]", "0", "∅"])


def a_type(chance, fuel):
    if fuel <= 0 or chance.random() < 0.2:
        return chance.choice(["A", "B", "a", "(A)", 'atom("x y")'])
    arrow = chance.choice([" -> ", "→", " →• ", " ->@ ", " →_∘ ", r" \to "])
    return a_multi(chance, fuel) + arrow + a_type(chance, fuel - 1)


def an_env(chance, fuel):
    names = chance.choices(["x", "y", "K", "in", 'free("a b")'], k=chance.randrange(4))
    return ", ".join(f"{name}:{a_multi(chance, fuel - 1)}" for name in names)


@pytest.mark.parametrize(
    ("sort", "a_text"), [("term", a_term), ("linear", a_type), ("multi", a_multi), ("env", an_env)]
)
def test_a_fast_parser_reads_as_the_templates_of_the_rules_do(sort, a_text, monkeypatch):
    def outcome(text):
        notes = []
        try:
            value = Reader(note=notes.append).value(text, sort)
        except InputError as error:
            return error.message
        return value, str(value), notes  # its text has the names of its binders

    chance = random.Random(sort)
    texts = [a_text(chance, 3) for _ in range(60)]
    fast = list(map(outcome, texts))
    for module in paper_reader, term_reader:
        monkeypatch.setattr(module, "is_plain", lambda *_: False)
    for text, expected in zip(texts, fast, strict=True):
        assert outcome(text) == expected, text
    assert sum(isinstance(each, tuple) for each in fast) > 30


def test_a_bare_reader_paints_as_the_rules_do():
    chance = random.Random(0)
    parts = [a_term(chance, 3) for _ in range(30)]
    inside = " ".join(f"({part})" for part in parts if "[]" not in part)
    with KnowledgeBase(note=len, reading="words") as kb:
        for text in f"white({inside} [])", f"black(λ∘z. {inside} ∘ [])":
            bare, by_rules = Reader(reading="words").context(text), kb.reader.context(text)
            assert (bare, str(bare)) == (by_rules, str(by_rules))


def test_a_binder_with_no_annotation_takes_several_names():
    rules = '.sort t = bound(nat) | all(binder(t))\n.notation all(a. T) = "∀a. T"\n'
    reader = SortReader(signature_from(rules))
    assert reader.value("∀a b. a", "t") == reader.value("∀a. ∀b. a", "t")
    two = '.sort t = both(binder(binder(t)))\n.notation both(a. b. T) = "∀a b. T"'
    assert SortReader(signature_from(rules + two)).value("∀a b. a", "t").functor == "both"


def test_parentheses_that_bind_take_one_name():
    rules = """.sort t = bound(nat) | a | nu(binder(t)) | ap(t, t)
        .notation nu(x. T) = "(x) T" .notation ap(T, U) = "T U" """
    reader = SortReader(signature_from(rules))
    assert reader.value("(a a) a", "t") == reader.value("ap(ap(a, a), a)", "t")
