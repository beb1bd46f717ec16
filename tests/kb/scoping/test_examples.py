"""The shipped type systems. Their scripts show what each law finds."""

from itertools import product
from pathlib import Path

import pytest

from checkers.loader import Bound, Struct
from checkers.queries import laws
from checkers.queries.questions.laws.extent import Extent
from checkers.queries.questions.laws.goals import Rules, Trial

ROOT = Path(__file__).parents[3]
RELEASED = ROOT / "tests" / "released" / "7a1c882" / "rules"
# Small terms are made of these, so that every rule meets a redex, in and out of a context.
PIECES = {
    "stlc": "1; nil; hd; tl; cons; plus 1; cons 0 nil; hd nil; plus 1 1; λx:int. λy:ints. x",
    "poly-stlc": "1; nil[int]; hd[int]; tl[int]; cons[int] 0 nil[int]; tl[int] nil[int]; plus 1;"
    "map[int, int]; map[int, int] (plus 1); λx:int. λy:list int. x",
}


def loaded(paper, *files):
    kb = paper.but()
    kb.note = lambda _: None
    kb.load_rules(*files)
    return kb


def terms(pieces):
    """All of at most two applications, typed or not, and those of one under a λ."""
    pairs = [Struct("ap", pair) for pair in product([*pieces, Bound(0)], repeat=2)]
    nested = [*product(pairs, pieces), *product(pieces, pairs)]
    functions = [Struct("fun", (Struct("int"), body)) for body in pairs]
    applied = [Struct("ap", pair) for pair in (*nested, *product(functions, pieces[:2]))]
    return [{"M": term} for term in (*pieces, *pairs, *functions, *applied)]


@pytest.mark.parametrize("name", PIECES)
def test_a_model_types_and_steps_as_its_twin_on_indices_does(paper, name):
    ours = loaded(paper, ROOT / "examples" / name / f"{name}.dl")
    twin = loaded(paper, RELEASED / f"{name}.dl")
    rows = terms([twin.reader.value(text, "ex") for text in PIECES[name].split(";")])
    for goal in ("of([], M, T)", "red(M, R)", "value(M)"):
        found, expected = (
            [(a.rows, a.cut_by) for a in kb.solve(goal, rows)] for kb in (ours, twin)
        )
        assert found == expected
        assert sum(bool(each) for each, _ in found) > 50


@pytest.mark.parametrize("number", range(1, 7))
def test_a_fault_written_for_the_twin_is_found(paper, number):
    kb = loaded(paper, ROOT / "examples/stlc/stlc.dl", RELEASED / "stlc" / f"{number}.dl")
    assert laws(["safety"], size=4, kb=kb)["safety"].status == "refuted"


def test_a_law_on_open_terms_does_not_guess_its_growth_from_empty_environments(paper):
    kb = loaded(paper, ROOT / "examples/f-sub/f-sub.dl")
    extent, rules = Extent(kb, None, sparing=False), Rules(kb)
    lemma, closed = (Trial(rules, kb.program.laws[n]) for n in ("term_substitution", "progress"))
    extent.work[lemma] = extent.work[closed] = [50, 5000]
    assert (extent.affords(lemma, 0), extent.affords(closed, 0)) == (False, True)
