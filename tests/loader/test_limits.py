"""Large input works, and larger input is refused with the limit named."""

import pytest

from checkers.loader import (
    InputError,
    Names,
    Printer,
    Reader,
    Source,
    parse_goal,
    read_source,
    show_body,
)
from checkers.loader.files import limits

read = Reader()


def nested(shape, depth):
    return {
        "binders": "\\" + "x " * (depth - 1) + "x. x",
        "abstractions": "\\x. \\@y. " * (depth // 2) + "x",
        "left": "x " * depth + "x",
        "right": "f (" * (depth - 1) + "f x" + ")" * (depth - 1),
        "parentheses": "(" * depth + "x" + ")" * depth,
    }[shape]


# Any recursion shows at a few thousand levels, so only two shapes pay for the full depth.
@pytest.mark.parametrize(
    ("shape", "depth"),
    [("binders", 100_000), ("left", 100_000), ("abstractions", 8000), ("right", 8000)],
)
def test_deep_terms_parse_and_print(shape, depth):
    text = nested(shape, depth)
    term = read.term(text)
    assert Printer(ascii=True, names=Names([term])).term(term) == text


def test_deep_parentheses_numerals_and_painting():
    assert read.term(nested("parentheses", 8000)) == read.term("x")
    deep = Reader({"N": read.term("8000")})
    assert deep.term("white(N)") == read.term("white(8000)")


@pytest.mark.parametrize("shape", ["binders", "abstractions", "left", "right", "parentheses"])
def test_deeper_terms_are_refused(shape, monkeypatch):
    monkeypatch.setattr(limits, "TERM_DEPTH", 100)
    read.term(nested(shape, 100))
    with pytest.raises(InputError, match="the limit is 100 levels"):
        read.term(nested(shape, 102))


@pytest.mark.parametrize(
    ("parse", "text", "limit"),
    [
        (read.term, "(" * 300_000, "200,000 levels"),
        (read.term, "99999999999", "100,000"),
        (read.term, "9" * 5000, "100,000"),
        (read.linear, "[] -> " * 300 + "A", "200 levels"),
        (read.linear, "[" * 100_000, "200 levels"),
        (read.linear, "f(" * 300 + "A" + ")" * 300, "200 levels"),
        (parse_goal, "p(" * 2000 + "a" + ")" * 2000, "200 levels"),
        (parse_goal, "not " * 2000 + "p", "200 levels"),
        (parse_goal, "X = 1" + " + 1" * 2000, "200 levels"),
        (parse_goal, f"p({[1] * 300})", "200 levels"),
        (parse_goal, "p, " * 200 + "p", "200 literals"),
        (parse_goal, "p(2147483648)", "32 bits"),
        (parse_goal, "p(-2147483649)", "32 bits"),
    ],
    ids=lambda value: value[:12] if isinstance(value, str) else "",
)
def test_refusals(parse, text, limit):
    with pytest.raises(InputError, match=f"the limit is {limit}"):
        parse(text)


def test_patterns_and_types_at_the_limit_work():
    goal = "p(" * 200 + "a" + ")" * 200
    assert show_body(parse_goal(goal), str) == goal
    linear = "[" * 199 + "A" + "] ->* A" * 199
    assert Printer(ascii=True).type(read.linear(linear)) == linear


def test_definitions_that_double_are_refused():
    lines = ["T0 = x x", *(f"T{n + 1} = T{n} T{n}" for n in range(60))]
    with pytest.raises(InputError, match="the limit is 5,000,000"):
        read.definitions_in(Source("f", "\n".join(lines)))


def test_an_outsized_file(tmp_path):
    with (tmp_path / "f").open("wb") as file:
        file.truncate(limits.FILE_BYTES + 1)
    with pytest.raises(InputError, match="the limit is 32 MB"):
        read_source(tmp_path / "f")
