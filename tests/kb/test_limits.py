"""Stopping a question: the worker goes, and the knowledge base goes on."""

import contextlib
import os
import signal
import subprocess
import sys
import threading
import time

import psutil
import pytest

from checkers.kb import EngineError, LimitExceeded

ENDLESS = "n(z). n(s(X)) :- n(X)."
GREEDY = 'n("x"). n(X ++ X) :- n(X).'


def worker(kb):
    assert kb.ask("1 = 1")
    return psutil.Process(kb._runner.worker.pid)


def eventually(condition):
    for _ in range(3000):
        if result := condition():
            return result
        time.sleep(0.01)
    raise AssertionError("it never happened")


@contextlib.contextmanager
def once_busy(process, action):
    """Do something, from another thread, when the process has been at work for a moment."""
    idle = process.cpu_times().user

    def wait_and_act():
        eventually(lambda: process.cpu_times().user > idle + 0.1)
        action()

    thread = threading.Thread(target=wait_and_act)
    thread.start()
    yield
    thread.join()


@pytest.mark.parametrize(
    ("rules", "limit"), [(ENDLESS, {"timeout": 0.3}), (GREEDY, {"memory": 120})], ids=str
)
def test_a_limit_stops_it(alone, rules, limit):
    alone.add_rules(rules)
    process, (name,) = worker(alone), limit
    with pytest.raises(LimitExceeded, match=f"--{name}") as raised:
        alone.but(**limit).ask("n(X)")
    assert raised.value.limit == name
    assert not process.is_running()
    assert worker(alone) != process


def test_ctrl_c(alone):
    alone.add_rules(ENDLESS)
    process, main = worker(alone), threading.get_ident()
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with (
            once_busy(process, lambda: signal.pthread_kill(main, signal.SIGINT)),
            pytest.raises(KeyboardInterrupt),
        ):
            alone.ask("n(X)")
    finally:
        signal.signal(signal.SIGINT, previous)
    assert not process.is_running()
    assert worker(alone) != process


def test_interrupt_from_another_thread(alone):
    alone.add_rules(ENDLESS)
    alone.interrupt()  # between questions, it does nothing
    with once_busy(process := worker(alone), alone.interrupt), pytest.raises(LimitExceeded):
        alone.ask("n(X)")
    assert worker(alone) != process


def test_a_killed_worker_is_reported_and_replaced(alone):
    alone.add_rules(ENDLESS)
    process = worker(alone)
    with once_busy(process, process.kill), pytest.raises(EngineError, match="worker crashed"):
        alone.ask("n(X)")
    assert worker(alone) != process


def test_closing_ends_the_worker(alone):
    process = worker(alone)
    alone.close()
    assert not process.is_running()


def test_the_worker_does_not_outlive_a_killed_parent(tmp_path):
    (rules := tmp_path / "endless.dl").write_text(ENDLESS)
    script = "import sys; from checkers.kb import *; KnowledgeBase(sys.argv[1]).ask('n(X)')"
    with subprocess.Popen([sys.executable, "-c", script, rules]) as parent:
        (child,) = eventually(psutil.Process(parent.pid).children)
        eventually(lambda: child.cpu_times().user > 0.4)
        parent.kill()

    def gone():
        with contextlib.suppress(psutil.NoSuchProcess):
            return child.status() == psutil.STATUS_ZOMBIE
        return True

    assert eventually(gone)


def test_an_answer_too_large_to_write_is_refused(paper):
    kb = paper.but()
    kb.add_rules("t(0, leaf). t(N + 1, f(T, T)) :- t(N, T), N < 40.")
    with pytest.raises(LimitExceeded, match="nodes"):
        kb.ask("t(40, T)")


def test_threads_can_share_a_knowledge_base(paper):
    found = {}

    def ask(n):
        found[n] = paper.ask("M = N * N", N=n).rows

    threads = [threading.Thread(target=ask, args=(n,)) for n in range(8)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert found == {n: ((n * n,),) for n in range(8)}


def test_a_damaged_cache_is_made_again(tmp_path):
    def run():
        script = "from checkers.queries import reduce; print(reduce('I @ x').interactions)"
        environment = os.environ | {"CHECKERS_CACHE": str(tmp_path)}
        return subprocess.check_output([sys.executable, "-c", script], env=environment, text=True)

    assert run() == "1\n"
    files = sorted(tmp_path.iterdir())
    assert len(files) > 1
    for number, file in enumerate(files):
        data = file.read_bytes()
        file.write_bytes(data[: len(data) // 2] if number % 2 else data[:-9] + b"\0" * 9)
    assert run() == "1\n"
