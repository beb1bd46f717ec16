import random

import oracle

from checkers.kb import KnowledgeBase
from checkers.loader import Reader, Source
from checkers.queries import compare, tree
from checkers.queries.paper.compare.preorders import preorders, spelt
from checkers.queries.paper.compare.question import compare_all
from checkers.queries.result import or_default

ROWS = {
    "int": ("bohm", "int", "incl"),
    "imp": ("bohm-eta-red", "imp", "pwc", "rel"),
    "ctx": ("bohm-eta", "ctx"),
}


def all_replayed(pairs, kb=None):
    """The verdicts on each pair, once the tests' own checker has accepted all the evidence."""
    for comparison in compare_all(or_default(kb), pairs):
        found = comparison.to_json()
        oracle.check_comparison(found["left"], found["right"], found)
        yield {name: each["verdict"] for name, each in found["preorders"].items()}


def replayed(left, right, kb=None):
    return next(all_replayed([(left, right)], kb))


def by_row(expected):
    return {name: ("fails", "holds")[expected[row]] for row in ROWS for name in ROWS[row]}


def test_the_expected_cases():
    cases = oracle.cases("compare")
    found = all_replayed([(case["left"], case["right"]) for case in cases])
    for case, verdicts in zip(cases, found, strict=True):
        assert verdicts == by_row(case), case


STREAM = r"Y (\s. Pair a s)"


def test_infinite_and_deep_trees():
    cases = [
        ("Y (S I)", "Y", (1, 1, 1)),
        (STREAM, r"Y (\s. Pair a (Pair a s))", (1, 1, 1)),
        (r"Y (\s. Pair (\v. a v) (Pair a s))", r"Pair a (Theta (\s. Pair a s))", (0, 1, 1)),
        (STREAM, r"Y (\s. Pair a (Pair (J a) s))", (0, 0, 1)),
        (r"Y (\s x. x (s (I x))) f", "Y f", (1, 1, 1)),
        (r"Y (\t. n t t)", r"Y (\t. n (n t t) t)", (1, 1, 1)),
        (STREAM, f"30 (Pair a) (Pair b ({STREAM}))", (0, 0, 0)),
        (r"Y (\s n. c n (s (Succ n))) 0", r"Y (\s n. c n (s (Mul 2 n))) 0", (0, 0, 0)),
        ("40", "41", (0, 0, 0)),
    ]
    for (*pair, expected), found in zip(cases, all_replayed([c[:2] for c in cases]), strict=True):
        assert found == by_row(dict(zip(ROWS, expected, strict=True))), pair


def test_a_difference_beyond_the_bound_is_unknown():
    delayed = r"Y (\r a b c d e f g. p a (r b c d e f g (h a))) x x x x x x"
    with KnowledgeBase(unfold=3, fuel=300) as kb:
        found = compare(f"{delayed} x", f"{delayed} y", kb=kb).to_json()["preorders"]
    assert {(each["verdict"], each["flag"]) for each in found.values()} == {("unknown", "--unfold")}


def test_a_subterm_out_of_fuel_is_not_taken_for_bottom():
    with KnowledgeBase(fuel=20) as kb:
        assert set(replayed("x (3 3 I y)", "x z", kb).values()) == {"unknown"}
        assert tree("x (3 3 I y) Omega", kb=kb).to_text().splitlines()[1:3] == ["├─ ?", "└─ ⊥"]


def test_pairs_that_differ_by_eta_and_bottom():
    rng = random.Random(0)
    pairs = [oracle.random_pair(rng, size=rng.randint(2, 7)) for _ in range(50)]
    seen = set()
    for pair, verdicts in zip(pairs, all_replayed(pairs), strict=True):
        expected = {row: oracle.tree_below(*pair, names[0], 30) for row, names in ROWS.items()}
        assert verdicts == by_row(expected), pair
        seen.add(tuple(expected.values()))
    assert len(seen) == 4  # every way that the three rows can stand


def test_the_context_for_one_against_the_identity_is_short():
    for left, right, preorder in [("One", "I", "int"), ("I", "One", "imp")]:
        assert compare(left, right)[preorder].context == Reader().context(r"[] @ \@x. x")


def test_pwc_comes_with_matches_that_whiten():
    assert {match.whitened for match in compare("One", "I")["pwc"].matches} == {0, 1}


def test_terms_in_both_colours():
    cases = [
        (r"\@y. x @ y", "x", {"imp": "holds", "pwc": "fails"}),
        (r"\@x. x", "I", {"imp": "fails", "ctx": "holds"}),
        ("I @ white(I)", "white(I)", {"imp": "holds", "int": "fails", "pwc": "holds"}),
        ("white(J)", "white(I)", {"imp": "holds", "int": "fails"}),
        ("white(Y)", "white(Theta)", {"int": "holds", "incl": "holds"}),
        ("white(Omega)", "I", {"int": "holds"}),
        (r"I @ (I @ (x (\@a. a)))", r"x (\a. a)", {"imp": "fails", "pwc": "fails"}),
    ]
    for (*pair, expected), found in zip(cases, all_replayed([c[:2] for c in cases]), strict=True):
        assert expected.items() <= found.items(), pair


def test_two_colourings_of_one_term_are_decided():
    rng = random.Random(0)
    terms = [oracle.random_term(rng, 6) for _ in range(30)]
    pairs = [(oracle.recolour(rng, term), oracle.recolour(rng, term)) for term in terms]
    assert {v for verdicts in all_replayed(pairs) for v in verdicts.values()} == {"holds", "fails"}


def test_changed_costs_switch_the_theorems_off():
    with KnowledgeBase(Source("every.dl", "override silent: cost(C, C, 1).")) as kb:
        result = compare("I", "I I", kb=kb)
        assert (result["imp"].left_cost, result["imp"].right_cost) == (0, 1)
        assert compare("I I", "I", kb=kb)["imp"].verdict == "unknown"
    assert "main_theorem" in result.shortcuts_off


def test_the_other_engine_agrees():
    with KnowledgeBase(engine="pydatalog") as kb:
        assert compare("One", "I", kb=kb) == compare("One", "I")


def test_a_context_separates_only_if_every_run_is_worse():
    with KnowledgeBase(Source("choice.dl", "cost(black, white, 2).")) as kb:
        assert compare("I", "I", kb=kb)["imp"].verdict == "holds"


def test_redefining_a_preorder_switches_its_theorem_off():
    with KnowledgeBase(Source("strict.dl", "remove worse_imp.")) as kb:
        assert "main_theorem" in kb.shortcuts_off()


def test_trees_that_the_rules_cannot_align_are_not_taken_to_agree():
    with KnowledgeBase(Source("stuck.dl", "remove shift_free.")) as kb:
        assert not kb.ask(r"below(bohm_eta, {\y. x y}, {z})")


def test_the_table_has_every_preorder_where_the_engine_finds_it(kb):
    table = preorders()
    stated = spelt(kb.ask("preorder_row(P, R), column(P, C), column(R, trees)").rows)
    assert {(p, table.row[p], table.column[p]) for p in table.names} == set(stated)
    declared = {shape.name.replace("_", "-") for shape in kb.program.sorts["preorder"]}
    assert set(table.names) == set(table.cheapest_first) == declared
    assert set(table.titles) == set(table.row.values())
