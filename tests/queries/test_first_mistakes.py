"""What a newcomer types first is accepted, or answered with what to type."""

import io

import pytest
from prompt_toolkit.completion import CompleteEvent
from prompt_toolkit.document import Document

from checkers.kb import KnowledgeBase
from checkers.queries.cli.execution import execute
from checkers.queries.questions.repl.completion import SessionCompleter
from checkers.queries.session.interpreter import Interpreter
from checkers.queries.session.state import State


@pytest.fixture(scope="module")
def kb():
    with KnowledgeBase() as kb:
        yield kb


def say(kb, *statements):
    session, out = Interpreter(State(kb, kb)), io.StringIO()
    for statement in statements:
        session.run(statement, out, out)
    return out.getvalue()


@pytest.mark.parametrize(
    ("argv", "said"),
    [
        (["query", "improves(One, I)"], "write {One}"),
        (["query", "improves({One}, I)"], "write {I}"),
        (["why", "improves(One, I)"], "write {One}"),
        (["why-not", "improves(One, I)"], "write {One}"),
        (["query", "closed_term(K, T)"], "nothing binds K"),
        (["query", "improves(T, {I})"], "nothing binds T"),
        (["reduce", "I", "x", "--trace"], "checkers reduce 'I x'"),
        (["compare", "I", "x", "K"], "quotes around each term"),
        (["reduce", "I", "--trase"], "see checkers reduce --help"),
        (["query", "below(bohm-eta, {I}, {One})"], "Yes."),
        (["query", "P = bohm-eta-red, below(P, {One}, {I})"], "P = bohm_eta_red"),
        (["query", "X = a-b"], "arithmetic needs numbers"),
    ],
)
def test_the_first_line(kb, argv, said):
    out = io.StringIO()
    execute(argv, kb, out, out)
    assert said in out.getvalue().split("\n")[0]


def test_a_rule_is_told_of_braces_too(kb):
    assert "write {Id}" in say(kb, r"Id = \x. x", "good :- improves({One}, Id).")


def test_a_fact_added_to_the_library_says_how_to_ask_and_to_undo(kb):
    said = say(kb, "improves({K}, {I}).")
    assert "?-" in said and "undo" in said
    assert say(kb, "improves({K}, {I}).", "undo", "?- improves({K}, {I}).").endswith("No.\n")
    assert say(kb, "mine(1).", "append(a, b).", "override silent: cost(C, C, 1).") == ""


@pytest.mark.parametrize("typed", ["?- ", "?- h", "help h", "rules c", "p(X) :- st"])
def test_tab_offers_public_names_first(kb, typed):
    completer, known = SessionCompleter(lambda: State(kb, kb)), kb.program.predicates
    offers = [each.text for each in completer.get_completions(Document(typed), CompleteEvent())]
    public = [name in known and known[name].public for name in offers]
    assert public[0] and public == sorted(public, reverse=True)
