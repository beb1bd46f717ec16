"""From lines to statements, and from a command's line to its arguments."""

import pytest

from checkers.loader import InputError
from checkers.queries.cli.options import parser_for
from checkers.queries.session.arguments import arguments
from checkers.queries.session.statements import command_in, kind_of, statements


def split(line):
    name, rest = command_in(line)
    return arguments(parser_for(name), rest)


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        (r"compare {\x y. x y} {\x. x}", [r"\x y. x y", r"\x. x"]),
        (r"compare{x y}{z}", ["x y", "z"]),
        (r"compare (\x y. x y) I", [r"(\x y. x y)", "I"]),
        (r"compare white(\x. x) x' --json", [r"white(\x. x)", "x'", "--json"]),
        (r"""checkers compare '\x y. x y' "\\x. x" """, [r"\x y. x y", r"\x. x"]),
        (r"compare '\x'. x' y' 'f x''", [r"\x'. x' y", "f x'"]),
        (r"compare 'f x' y'", ["f x", "y'"]),
        (r"compare J I --in [] @ z --fuel 9", ["J", "I", "--in=[] @ z", "--fuel=9"]),
        (r"compare --in {[] @ z} J I", ["J", "I", "--in=[] @ z"]),
        (r"compare J I --in={[] z}  % why not", ["J", "I", "--in=[] z"]),
        (r"reduce I @ x --trace", ["I @ x", "--trace"]),
        (r"reduce --strategy normal f' x'' -- a comment", ["f' x''", "--strategy=normal"]),
        (r"reduce {(x}", ["(x"]),
        (r"derive x:[A] |-- x : A", ["x:[A] |-- x : A"]),
        (r'query {I} = T, S = "a  % --b"', [r'{I} = T, S = "a  % --b"']),
        ("why {[] ⊢ hd nil : T}", ["{[] ⊢ hd nil : T}"]),
        ("why-not {[] |- hd 0 : T} --full", ["{[] |- hd 0 : T}", "--full"]),
        ("query --json {hd nil ⇓ V}", ["{hd nil ⇓ V}", "--json"]),
        ("why '{[] ⊢ nil : T}'", ["{[] ⊢ nil : T}"]),
        ("why {hnf({I}, H, K)}", ["hnf({I}, H, K)"]),
        ("derive {[] ⊢ hd nil : T}", ["[] ⊢ hd nil : T"]),
        (r"check 'my notes.chk' b.chk --update", ["my notes.chk", "b.chk", "--update"]),
    ],
)
def test_arguments(line, expected):
    assert split(line) == expected


def test_a_tilde_is_the_home_folder(monkeypatch):
    monkeypatch.setenv("HOME", "/somewhere")
    assert split("order ~/terms.lam --rules ~/a.dl") == [
        "/somewhere/terms.lam",
        "--rules=/somewhere/a.dl",
    ]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        (r"compare \x. x I", "put braces around"),
        ("compare {x y", "brace is never closed"),
        ("reduce 'x y", "quote is never closed"),
    ],
)
def test_arguments_that_cannot_be_told_apart(line, cause):
    with pytest.raises(InputError, match=cause):
        split(line)


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("tree J", "command"),
        (":quit", "command"),
        ("tree = \\x. x", "definition"),
        ("let Two := 2", "definition"),
        ("tree(leaf).", "rules"),
        ("check: p(X) :- q(X).", "rules"),
        ("set :- ready.", "rules"),
        ("remove whiten.", "rules"),
        (".decl p(+nat)", "rules"),
        (" ?- p(X)", "goal"),
        ("% reduce x", "blank"),
        ("I @ x", "other"),
    ],
)
def test_kinds(text, kind):
    assert kind_of(text) == kind


@pytest.mark.parametrize(
    "expected",
    [
        ["p(X) :-  % why.\nq(X),\nX = 1.", "?- p(X),\n  q(X)", "reduce x"],
        ["Two = \\f x.\n  f (f\nx)", "Id =\n\\x. x", ".decl p(+nat)", 'p("(%").'],
        ["reduce (x", "reduce y", "p(1)", "p(2).", "Bad = (", "Good = x", "q :-", "?- q"],
    ],
)
def test_a_statement_takes_the_lines_it_needs_and_no_more(expected):
    assert list(statements("\n".join(expected).split("\n"))) == expected


def test_the_braces_of_a_notation_are_kept():
    def kept(name, line):
        return arguments(parser_for(name), line, keep_braces=True)

    assert kept("reduce", "{l = 1, m = {}}") == ["{l = 1, m = {}}"]
    assert kept("compare", "{l = 1} '{}.l' --at {l:int}") == ["{l = 1}", "{}.l", "--at={l:int}"]
    assert kept("query", "{value(M), M = N}") == ["value(M), M = N"]
