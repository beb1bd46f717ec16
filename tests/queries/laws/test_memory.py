"""A law is run again if, and only if, something that it rests on has changed."""

import json

import pytest

from checkers.loader import Source
from checkers.loader.files import cache
from checkers.queries import check, diff, laws
from checkers.queries.questions.laws import memory, rounds
from checkers.queries.sweep import Sweep

RULES = """
.sort shape = dot | line(shape)
.decl long(+shape, -nat)
.decl near(+nat, -nat)
.decl aside(-nat)
.decl same(-nat)
.decl any_shape(+shape)
long(dot, 0).
grow: long(line(S), N + 1) :- long(S, N).
edge(1, 2).
edge(2, 3).
near(N, N).
near(N, M) :- edge(N, M), not (edge(M, K), K > 5).
unknown near(N, _) by method :- N > 7.
settled near(N, _) :- N > 8.
.shortcut quick assumes aside replaces same
quick: same(1).
same(N) :- N = 2.
any_shape(_).
aside(1).
unreached(1).
law mine: any_shape(R), long(S, N), near(N, M), same(K), X = {Mine} => M + K >= N, X != {Y}.
"""


@pytest.fixture(autouse=True)
def remembering(monkeypatch, tmp_path):
    monkeypatch.delenv(cache.FRESH)
    monkeypatch.setattr(memory, "Shelf", shelf_in(tmp_path / "cache"))


def shelf_in(folder):
    """Only the laws start afresh: to compile the library again would take long."""
    folder.mkdir(mode=0o700)

    class Shelf(cache.Shelf[cache.T]):
        def __init__(self, *args):
            super().__init__(*args)
            self._folder = folder

    return Shelf


@pytest.fixture
def mine(paper):
    def ask(rules=RULES, more="", term="I", settings=(), **options):
        kb = paper.but(**dict(settings))
        kb.load_definitions(Source("mine.lam", f"Mine = {term}"))
        kb.load_rules(Source("mine.dl", rules), Source("more.dl", more))
        return laws("mine", kb=kb, sweep=Sweep(1), **{"size": 2} | options)["mine"]

    assert not ask().remembered
    return ask


def edited(old, new):
    assert old in RULES
    return {"rules": RULES.replace(old, new)}


def test_whatever_can_change_the_outcome_runs_the_law_again(mine):
    for change in [
        edited("N + 1", "N + 2"),
        edited("grow:", "grows:"),
        edited("edge(2, 3)", "edge(2, 0)"),
        edited("edge(2, 3).", ""),
        edited("K > 5", "K > 2"),
        edited("not (edge(M, K), K > 5)", "not (edge(K, M), K > 5)"),
        edited("N > 7", "N > 0"),
        edited("by method", "by size"),
        edited("N > 8", "N > 0"),
        edited("dot | line(shape)", "dot | line(shape) | two(shape, shape)"),
        edited(".decl near(+nat, -nat)", ".decl near(+any, -any)"),
        edited("quick: same(1)", "quick: same(0)"),
        edited("M + K >= N", "M + K > N"),
        edited("same(K), ", "plain same(K), "),
        {"more": "edge(1, 0)."},
        {"more": "remove grow."},
        {"more": "aside(2)."},
        {"term": "Y"},
        {"size": 3},
        {"random": 2},
        {"random": 2, "seed": 1},
        *({"settings": {bound: 3}} for bound in ("fuel", "atoms", "unfold")),
        {"settings": {"shortcuts": False, "fuel": 4}},
        {"settings": {"engine": "pydatalog"}},
        {"fresh": True},
    ]:
        assert not mine(**change).remembered, change


def test_nothing_else_does(mine):
    first = mine()
    *lines, law = RULES.strip().splitlines()
    for change in [
        {},
        {"rules": "\n".join([law, *lines[:6], *reversed(lines[6:])])},
        edited("grow:", "% A comment.\n\ngrow:  "),
        edited("edge(M, K), K > 5", "edge(M, Far), Far > 5"),
        edited("unreached(1)", "unreached(2)"),
        edited("N = 2", "N = 3"),
        {"more": "override silent: cost(C, C, 1). .sort other = one | more(other)"},
        {"term": r"\y. y"},
        {"settings": {"timeout": 500}},
    ]:
        again = mine(**change)
        assert again.remembered and again == first, change


def test_a_remembered_counterexample_is_told_in_todays_words(mine):
    first = mine(term="Y")
    renamed = RULES.replace("X", "Z")
    again = mine(renamed, term="Y")
    assert (first.status, again.status, again.remembered) == ("refuted", "refuted", True)
    assert "Z" in again.counterexample.values and "Z = " in again.command


def test_facts_and_definitions_that_are_supplied_count(paper):
    def ask(number, definitions):
        kb = paper.but()
        kb.load_definitions(Source("mine.lam", definitions))
        kb.add_facts("given_number", [(number,)])
        kb.add_rules("law mine: given_number(N), definition(_, T) => N < 5, T != {x}.")
        law = laws("mine", kb=kb)["mine"]
        return law.status, law.remembered

    assert ask(1, "A = y") == ("holds", False)
    assert ask(1, "A = y") == ("holds", True)
    assert ask(7, "A = y") == ("refuted", False)
    assert ask(1, "A = x") == ("refuted", False)


@pytest.mark.parametrize(
    "rules, run",
    [
        ("blackening", {"whitening_zero"}),
        ("idempotent", {"whitening_zero", "soundness"}),
        ("black_eta", set()),
        ("every_step", {"determinism", "soundness"}),
        (Source("gap.dl", ".sort term = tick(term)"), {"determinism", "soundness"}),
    ],
)
def test_a_variant_runs_only_the_laws_that_reach_it(paper, rules, run):
    kb, names = paper.but(), ["determinism", "soundness", "whitening_zero"]
    laws(names, size=2, sweep=Sweep(1), kb=kb)
    kb.note = lambda _: None
    kb.load_rules(rules)
    result = laws(names, size=2, sweep=Sweep(1), kb=kb)
    assert {law.name for law in result.laws if not law.remembered} == run
    fresh = laws(names, size=2, fresh=True, sweep=Sweep(1), kb=kb)
    assert result == fresh


def test_new_code_forgets(mine, monkeypatch):
    monkeypatch.setattr(cache, "_version", lambda folder: folder.name.encode())
    assert not mine().remembered


def test_a_law_that_was_stopped_is_not_remembered(paper, monkeypatch):
    def interrupted(kb, piece):
        raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        patch.setattr(rounds, "tally", interrupted)
        assert laws("determinism", size=2, kb=paper).stopped
    assert not laws("determinism", size=2, kb=paper)["determinism"].remembered


def test_the_report_is_the_same_and_a_note_says_what_was_remembered(run):
    line = "laws --law determinism --size 2"
    (_, first, silence), (_, again, note) = run(line), run(line)
    assert (again, silence) == (first, "")
    assert note == "note: 1 law remembered from an earlier run, none run; --fresh runs all\n"
    assert "1 run (hnf_shape)" in run(f"{line} --law hnf_shape")[2]
    assert json.loads(run(f"{line} --json")[1])["remembered"] == ["determinism"]
    assert run(f"{line} --fresh")[1:] == (first, "")


def test_a_script_remembers_nothing(paper, tmp_path):
    (script := tmp_path / "laws.chk").write_text("> laws --law determinism --size 2 --json\n")
    check(script, update=True, kb=paper)
    assert laws("determinism", size=2, kb=paper)["determinism"].remembered
    assert check(script, strict=True, kb=paper).passed


def test_diff_remembers_both_sides(under):
    kb = under(text="law mine: edge(X) => X < 2. edge(1).")
    first, again = (diff(Source("more.dl", "edge(2)."), kb=kb) for _ in range(2))
    assert first == again and [change.name for change in again.laws] == ["mine"]
    assert [result.to_json()["remembered"] for result in (first, again)] == [[], ["mine"]]
    assert diff(Source("more.dl", "edge(2)."), fresh=True, kb=kb).to_json()["remembered"] == []


def test_the_oldest_outcomes_go(tmp_path):
    shelf = shelf_in(tmp_path / "shelf")((), "law")
    for number in range(5):
        shelf.put(str(number), number)
    shelf.trim(2)
    assert len(list((tmp_path / "shelf").iterdir())) == 2
