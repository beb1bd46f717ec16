"""What statements do to a session, and that failures do nothing to it."""

import codecs
import gc
import io
import json
import subprocess
import sys
from pathlib import Path

import pytest
from prompt_toolkit.completion import CompleteEvent
from prompt_toolkit.document import Document

from checkers.kb import KnowledgeBase
from checkers.queries import check
from checkers.queries.questions.repl.completion import SessionCompleter
from checkers.queries.questions.repl.conversation import Conversation
from checkers.queries.questions.repl.history import KEPT, RecentHistory
from checkers.queries.session.state import State


@pytest.fixture(scope="module")
def kb():
    with KnowledgeBase() as kb:
        yield kb


@pytest.fixture
def conversation(kb, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    conversation = Conversation(State(kb, kb), io.StringIO(), io.StringIO())
    yield conversation
    conversation.close()


@pytest.fixture
def say(conversation):
    def say(*texts):
        conversation.out = conversation.err = io.StringIO()
        for text in texts:
            conversation.say(text)
        return conversation.out.getvalue()

    return say


@pytest.mark.parametrize("definition", ["Id = \\a. a", "Id := \\a. a;", "let Id = \\a.\n  a"])
def test_definitions(say, definition):
    assert say(definition, "reduce Id y").startswith("y\n")


def test_overriding_removing_and_undoing(say):
    cost = "?- cost(black, white, K)"
    assert say("override interaction: cost(C, D, 7) :- C != D.", cost).startswith("K = 7")
    assert say("remove interaction.", cost).startswith("No.")
    assert say("undo", cost).startswith("K = 7")
    assert say("reset", cost) == "K = 1\n1 answer.\n"
    assert say("undo", cost).startswith("K = 7")


@pytest.mark.parametrize(
    ("mistake", "cause"),
    [
        ("p(2). p(1, 2).", "arity"),
        ("p(1), p(2)", "to ask, begin with ?-"),
        ("p(X).", "to ask, begin with ?-"),
        ("p(2) :- not p(2).", "not"),
        ("Id = (", "error"),
        ("remove nothing.", "unknown rule name"),
        ("load missing.dl", "no such file"),
        ("unload missing.dl", "not loaded"),
        ("variant weakhead", "did you mean weak_head?"),
        ("set fuel lots", "takes a number"),
        ("set fuel -1", "must be from"),
        ("set engine prolog", "one of clingo"),
        ("set feul 1", "did you mean fuel?"),
        ("reload now", "usage: reload"),
        ("comapre I I", "did you mean compare?"),
        ("help hnff", "did you mean hnf?"),
        ("query n(X) --timeout 0.2", "time limit"),
    ],
)
def test_a_mistake_is_explained_and_loses_nothing(say, conversation, mistake, cause):
    say("p(1). n(0). n(X + 1) :- n(X).")
    before = conversation.session.state
    assert cause in say(mistake)
    assert conversation.session.state is before
    assert say("?- p(X)") == "X = 1\n1 answer.\n"


def test_reloading_keeps_what_was_typed_and_survives_a_bad_edit(say):
    rules, terms = Path("my rules.dl"), Path("terms.txt")
    rules.write_text("p(1).")
    terms.write_text("-- mine\nMine = a")
    say("load 'my rules.dl' terms.txt", "q(X) :- p(X).", "Both = Mine Mine")
    rules.write_text("p(2).")
    terms.write_text("Mine = b")
    assert say("reload", "?- q(X)", "reduce Both").startswith("X = 2\n1 answer.\nb b\n")
    rules.write_text("p(3")
    assert "my rules.dl:1" in say("reload")
    assert say("?- q(X)") == "X = 2\n1 answer.\n"
    rules.write_text("p(4).")
    assert say("load './my rules.dl'", "?- q(X)") == "X = 4\n1 answer.\n"
    assert say("unload 'my rules.dl'", "session").startswith("load terms.txt\nq(X)")


def test_variants_switch_under_typed_rules_and_settings(say):
    say("set ascii on", "mine(1).")
    assert say("variant weak-head", "reduce \\y. I y").startswith("\\y. (\\x. x) y\n")
    assert "* weak_head" in say("variant")
    assert say("variant paper", "reduce \\y. I y").startswith("\\y. y\n")
    assert say("?- mine(1)") == "Yes.\n"


def test_a_setting_lasts_and_an_option_does_not(say):
    say("set fuel 1", "set json on")
    statuses = [json.loads(say(f"reduce 2 I I {more}"))["status"] for more in ("--fuel 50", "")]
    assert statuses == ["normal", "unknown"]
    assert json.loads(say("set fuel default", "reduce 2 I I"))["status"] == "normal"


def test_help_comes_from_the_comments(say):
    Path("mine.dl").write_text("% Small numbers.\n.decl small(-nat)\nsmall(1).\n")
    assert say("load mine.dl", "help small").startswith("small(-nat)\n  Small numbers.\n")
    assert "cost(C, D, 1)" in say("help interaction")
    assert say("help K") == "K = λx y. x\n"
    assert "--trace" in say("help reduce")


def test_a_saved_session_is_a_script_that_passes(say, kb):
    say("p(X) :-\n  X = 1.", "nonsense", "help", "?- p(X).", "save kept.chk")
    saved = Path("kept.chk").read_text()
    assert saved == "> p(X) :-\n>   X = 1.\n\n> ?- p(X).\nX = 1\n1 answer.\n"
    assert check("kept.chk", kb=kb).passed
    assert "exists already" in say("save kept.chk") and Path("kept.chk").read_text() == saved


def test_output_goes_to_a_file_only_after_a_format_and_only_if_answered(say):
    say("reduce I x --json > out.json", "reduce ) --json > out.json")
    assert json.loads(Path("out.json").read_text())["result"] == "x"
    assert say("query 2 > 1") == "Yes.\n"


@pytest.mark.parametrize(
    ("typed", "offered", "not_offered"),
    [
        ("comp", "compare", "reduce"),
        ("reduce x --tr", "--trace", "--json"),
        ("reduce x --strategy ", "normal", "Omega"),
        ("reduce (\\x. M", "Mine", "mine"),
        ("compare I I --rules weak", "weak_head", "naive"),
        ("variant ", "paper", "Omega"),
        ("?- ", "mine", "Mine"),
        ("?- hnf({", "Mine", "mine"),
        ("?- N = count { T : ", "closed_term", "Mine"),
        ("q(X) :- hnf({I}, X, _), mi", "mine", "hnf"),
        ("override int", "interaction", "interpretation_of"),
        ("set engine ", "pydatalog", "fuel"),
        ("load no", "notes.dl", "naive"),
    ],
)
def test_completion(say, conversation, typed, offered, not_offered):
    Path("notes.dl").touch()
    say("Mine = x", "mine(1).")
    completer = SessionCompleter(lambda: conversation.session.state)
    offers = [each.text for each in completer.get_completions(Document(typed), CompleteEvent())]
    assert offered in offers and not_offered not in offers


def test_history_is_bounded_and_survives_damage(tmp_path):
    path = tmp_path / "history"
    path.write_bytes(b"\xff not JSON\n")
    history = RecentHistory(path)
    for number in range(KEPT + 5):
        history.append_string(f"p({number}) :-\n  q.")
    assert len(history.get_strings()) == KEPT
    assert list(RecentHistory(path).load_history_strings()) == history.get_strings()[::-1]


def test_questions_leave_nothing_behind(say):
    def objects_after(numbers):
        for number in numbers:
            assert say(f"?- hnf({{I @ x{number}}}, _, K)").startswith("K = 1")
        gc.collect()
        return len(gc.get_objects())

    warm = objects_after(range(20))
    assert objects_after(range(20, 80)) - warm < 60


def piped(data, *options):
    main = "import sys; from checkers.queries.cli import main; sys.exit(main())"
    command = [sys.executable, "-c", main, "repl", "--ascii", *options]
    return subprocess.run(command, input=data, capture_output=True, check=False)


@pytest.mark.parametrize(
    ("mark", "encoding"), [(codecs.BOM_UTF8, "utf-8"), (codecs.BOM_UTF16_LE, "utf-16-le")]
)
def test_a_pipe_goes_on_after_an_error(mark, encoding):
    text = "Id = λa.\r\n  a\r\nreduce (\r\nreduce Id\r\nquit\r\nreduce never"
    done = piped(mark + text.encode(encoding))
    assert done.stdout.decode().splitlines()[::2] == ["\\a. a"]
    assert done.stderr.startswith(b"error: ") and done.returncode == 2


def test_files_named_at_the_start_can_be_dropped(tmp_path):
    (rules := tmp_path / 'it\'s "mine".dl').write_text("cost(black, black, 5).")
    goal = "?- cost(black, black, 5)\n"
    done = piped(f"{goal}reset\n{goal}".encode(), "--rules", str(rules))
    assert done.stdout.startswith(b"Yes.\n") and done.stdout.endswith(b"\nNo.\n")
    assert done.returncode == 0
