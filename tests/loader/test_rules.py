"""Rule files and goals."""

import pytest

from checkers.loader import Printer, Source, parse_goal, parse_rules, show_body
from checkers.loader.datalog.syntax import Call, Clause, Law, Remove, Shape


def statements(text):
    return parse_rules(Source("r.dl", text)).statements


def shown(body):
    return show_body(body, Printer().pattern)


@pytest.mark.parametrize(
    ("text", "clean"),
    [
        ("?- p(X), q().", "p(X), q"),
        (r"\+ p, !q, not(r), not (p, q)", "not p, not q, not r, not (p, q)"),
        (r"X \= 1, X =< 2, X == 3, X ≠ 4, X ≥ -5", "X != 1, X <= 2, X = 3, X != 4, X >= -5"),
        ("X = -Y * (1 + 2) - (3 - 4)", "X = (0 - Y) * (1 + 2) - (3 - 4)"),
        ("p([A, B | T], [[]], _)", "p([A, B|T], [[]], _)"),
        ("N = #count{X : p(X)}", "N = count { X : p(X) }"),
        ("N = count : { p(X) }", "N = count { p(X) }"),
        ("N = sum X : { p(X) }", "N = sum { X : p(X) }"),
        ("N = max(X : p(X))", "N = max { X : p(X) }"),
        ("N=min{X:M=count{p({x},X)}}", "N = min { X : M = count { p({x}, X) } }"),
        ("N = max(X, Y)", "N = max(X, Y)"),
        ("plain p, D proves p, given X", "plain p, D proves p, given X"),
        ('p("% no comment") /* one */ // two', 'p("% no comment")'),
    ],
)
def test_goals(text, clean):
    assert shown(parse_goal(text)) == clean


KEYWORDS = (
    "law remove override unknown settled plain given proves by count min max sum "
    "assumes except provided replaces decl sort note"
)


@pytest.mark.parametrize("word", KEYWORDS.split())
def test_a_keyword_is_also_a_name(word):
    _, clause = statements(
        f".shortcut s assumes {word}\n{word}: {word}({word}) :- {word}, {word}(X), X = {word}."
    )
    assert clause.name == clause.head.predicate == word
    assert shown(clause.body) == f"{word}, {word}(X), X = {word}"


def test_kinds_of_statement():
    override, remove, law, unknown, settled = statements(
        "override a: p. remove b. law c: p => q, r. d: unknown p by fuel :- q. settled p :- q."
    )
    assert override == Clause(Call("p", ()), (), override.origin, "a", overrides=True)
    assert remove == Remove("b", remove.origin)
    assert law == Law("c", parse_goal("p"), parse_goal("q, r"), law.origin)
    assert (unknown.name, unknown.unknown_by, settled.settled) == ("d", "fuel", True)


def test_directives():
    decl, sort, public, shortcut = statements(
        ".decl p(+list(term),\n -nat, nat)\n.sort s = a\n | b(nat).\n.public p, q\n"
        ".shortcut s assumes p, q\n except r provided l\n replaces p"
    )
    assert decl.given == (True, False, False)
    assert decl.origin.text == ".decl p(+list(term),\n -nat, nat)"
    assert sort.alternatives == (Shape("a"), Shape("b", (Shape("nat"),)))
    assert public.predicates == shortcut.assumes == ("p", "q")
    assert (shortcut.excepted, shortcut.provided, shortcut.replaces) == (("r",), "l", ("p",))


def test_comments_and_places():
    file = parse_rules(
        Source(
            "r.dl", "% The file.\n\n% Two\n%   lines.\np(_, _, {x}). q. % not above\n# a\n-- b\nr."
        )
    )
    assert file.comment == "The file."
    assert [each.origin.comment for each in file.statements] == ["Two\n  lines.", "", ""]
    assert file.statements[0].origin.text == "p(_, _, {x})."
    first, second, quote = file.statements[0].head.args
    assert first != second
    assert str(quote.place) == "r.dl:5:10"
