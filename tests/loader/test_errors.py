"""Every bad input gets a place, a cause in plain words, and a caret."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from checkers.loader import InputError, Reader, Source, parse_goal, parse_rules
from checkers.loader.datalog.syntax import Quote

read = Reader()
PARSERS = {
    "term": read.term,
    "context": read.context,
    "linear": read.linear,
    "multi": read.multi,
    "env": read.env,
    "judgement": read.judgement,
    "typing": read.typing,
    "quote": lambda text: read.quote(Quote(text), None),
    "goal": parse_goal,
    "rules": lambda text: parse_rules(Source("f", text)),
    "definitions": lambda text: read.definitions_in(Source("f", text)),
    "terms": lambda text: read.terms_in(Source("f", text)),
}


def error_of(parse, *args):
    with pytest.raises(InputError) as raised:
        parse(*args)
    return raised.value


def test_the_whole_message():
    assert str(error_of(PARSERS["rules"], "p(a).\nq(X) :- p(X)\nr(b).")) == (
        "f:2:13: expected a full stop or a comma here\n  q(X) :- p(X)\n              ^"
    )
    assert str(error_of(read.term, r"\lambda x. (x ● y")) == (
        "<term>:1:12: this `(` is never closed\n  \\lambda x. (x ● y\n             ^"
    )


def test_an_error_in_a_quote_points_into_the_rule_file():
    (clause,) = PARSERS["rules"]("\np({x ?}, {x\n y)}).").statements
    errors = [error_of(read.quote, quote, "term") for quote in clause.head.args]
    assert [str(error.place) for error in errors] == ["f:2:6", "f:3:3"]


# ‸ marks where the caret belongs.
@pytest.mark.parametrize(
    ("parser", "text", "message"),
    [
        ("term", "‸", "expected a term, but the text ends"),
        ("term", r"\x y‸", "expected a dot and the body"),
        ("term", r"\‸. x", "expected a variable, found `.`"),
        ("term", "x ‸)", "closes nothing"),
        ("term", "x‸. x", "a shell drops a backslash"),
        ("term", "f(x‸, y)", "arguments take no commas"),
        ("term", "f ‸$ x", "expected an argument or the end of the term, found `$`"),
        ("term", "x ‸→ y", "U+2192 RIGHTWARDS ARROW"),
        ("term", "let a = b‸", "expected `in`"),
        ("term", r"\‸in. x", "is a keyword"),
        ("term", "white ‸x", "as in white(t)"),
        ("term", "f ‸[]", "a hole makes this a context"),
        ("context", "‸f", "needs a hole"),
        ("context", "[] ‸[]", "this is a second"),
        ("linear", "‸A -> B", "brackets cannot be left out"),
        ("linear", "‸[A]", "this is a multi type"),
        ("linear", "[A ‸B]", "expected an arrow, a comma or `]`, found `B`"),
        ("env", "x:[A], ‸x:[B]", "listed twice"),
        ("judgement", "|- x‸", "expected a colon and a type"),
        ("judgement", "|-‸^k x : A", "expected the index"),
        ("judgement", "x:[A] |- x : [A] ->‸", "expected a type"),
        ("goal", "p(X), ‸X", "expected a call"),
        ("goal", "p(X‸", "expected a comma or `)`"),
        ("goal", r"hnf(‸\x. x)", "stands in braces"),
        ("goal", "p(‸'a')", "double quotes"),
        ("goal", 'p(‸"a)', "not closed"),
        ("goal", r'p("‸\x")', "unknown escape"),
        ("goal", r'p(‸"\u0000")', "U+0000"),
        ("goal", "p. ‸q", "ends at its full stop"),
        ("goal", "p ‸; q", "one clause for each"),
        ("goal", "N = ‸sum { p(X) }", "needs a value"),
        ("rules", "‸P(a).", "starts with a lower-case name"),
        ("rules", "p(caf‸é).", "ASCII"),
        ("rules", "‸.dcl p(a)", "did you mean .decl?"),
        ("rules", "p. ‸/* q.", "never closed"),
        ("definitions", r"F = \x. ‸F x", "Y"),
        ("definitions", "F = ‸G\nG = I", "before its definition on line 2"),
        ("definitions", "F = I\n‸x y", "expected a definition"),
        ("definitions", "‸F x = x", "parameters go on the right"),
        ("definitions", "F =‸\nG = I", "expected a term to define F"),
        ("definitions", "F = ‸(I\nG = I", "never closed"),
        ("terms", "x\n‸(y\nz", "never closed"),
    ],
)
def test_messages(parser, text, message):
    error = error_of(PARSERS[parser], text.replace("‸", ""))
    above = text[: text.index("‸")].split("\n")
    assert message in error.message
    assert (error.place.line, error.place.column) == (len(above), len(above[-1]) + 1)


FRAGMENTS = [
    *'\\λ.()[]{},:;=@*|-+!%"_^0 \n⊢²é\0',
    *["x", "xy", "A", "I", "p(", "2", "let ", " in ", "white(", "[]", "->", "|-", ":-", "=>"],
    *["not ", "count{", "law ", ".decl ", ".sort ", "free(", '"a"', "\\lambda", "\ud800"],
]


@settings(derandomize=True, database=None, deadline=None, max_examples=250)
@given(st.lists(st.sampled_from(FRAGMENTS), max_size=10).map("".join) | st.text(max_size=6))
def test_any_text_gives_a_value_or_a_located_error(text):
    for parse in PARSERS.values():
        try:
            parse(text)
        except InputError as error:
            assert error.place or error.message.startswith("f: ")
            assert "expected ," not in error.message
