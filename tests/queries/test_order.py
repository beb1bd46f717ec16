import contextlib
import itertools
import random
import subprocess
import sys
import threading
import time

import oracle
import pytest

from checkers.kb import KnowledgeBase, LimitExceeded
from checkers.loader import InputError, Source
from checkers.queries import Sweep, laws, order
from checkers.queries.paper.order import question as ordering

TERMS = ["I", "One", "J", "Omega", "S K K", "Y", "Theta"]


def test_classes_and_the_strict_order():
    result = order(TERMS)
    assert result.classes == ((0, 4), (1,), (2,), (3,), (5, 6))
    assert result.below == ((1, 0), (2, 0), (2, 1), (3, 0), (3, 1), (3, 2), (3, 4))
    assert result.covers == [(1, 0), (2, 1), (3, 2), (3, 4)]
    assert order(TERMS, "ctx").classes == ((0, 1, 2, 4), (3,), (5, 6))


def test_the_closed_normal_terms_up_to_size_five():
    with KnowledgeBase() as kb:
        terms = [t for (t,) in kb.ask("between(1, 5, _N), closed_term(_N, T), normal(T)").rows]
        result = order(terms, kb=kb)
    assert (len(result.classes), len(result.below), result.unknown) == (391, 28, ())


def test_it_agrees_with_comparing_every_pair_directly():
    rng = random.Random(4)
    terms = [term for _ in range(12) for term in oracle.random_pair(rng, size=2, free=("x",))]
    result = order(terms)
    number = {i: n for n, members in enumerate(result.classes) for i in members}
    for i, j in itertools.product(range(len(terms)), repeat=2):
        related = number[i] == number[j] or (number[i], number[j]) in result.below
        assert related == oracle.tree_below(terms[i], terms[j], "bohm-eta-red", 30)


def test_an_undecided_pair_is_neither_equal_nor_strict():
    with KnowledgeBase(fuel=10) as kb:
        result = order(["Omega", "4 4 I"], kb=kb)
    assert (result.below, result.at_most, result.unknown) == ((), ((0, 1),), ((1, 0),))
    assert result.cut_by >= {"fuel"}


def test_any_number_of_jobs_gives_the_same(monkeypatch):
    monkeypatch.setattr(ordering, "_PAIRS_A_PIECE", 10)
    assert order(TERMS, sweep=Sweep(jobs=2)) == order(TERMS, sweep=Sweep(jobs=1))


def test_an_interrupted_sweep_keeps_what_it_had(monkeypatch):
    below, pieces = ordering._below, itertools.count()

    def interrupted(kb, piece):
        if next(pieces):
            raise KeyboardInterrupt
        return below(kb, piece)

    monkeypatch.setattr(ordering, "_PAIRS_A_PIECE", 2)
    monkeypatch.setattr(ordering, "_below", interrupted)
    result = order(["One", "I", "Omega"], sweep=Sweep(jobs=1))
    assert isinstance(result.stopped, KeyboardInterrupt)
    assert (result.below, len(result.unknown)) == (((0, 1),), 4)


def test_an_unknown_preorder_is_refused():
    with pytest.raises(InputError, match="did you mean imp"):
        order(TERMS, "impr")


@contextlib.contextmanager
def cluster():
    """A scheduler and two worker processes, on loopback."""
    distributed = pytest.importorskip("distributed")
    with distributed.LocalCluster(
        n_workers=0, host="127.0.0.1", scheduler_port=0, dashboard_address=None, processes=True
    ) as local:
        command = [sys.executable, "-m", "distributed.cli.dask_worker", local.scheduler_address]
        command += ["--host", "127.0.0.1", "--nthreads", "1", "--no-nanny", "--no-dashboard"]
        workers = [subprocess.Popen(command, stderr=subprocess.DEVNULL) for _ in range(2)]
        try:
            with distributed.Client(local, set_as_default=False) as client:
                client.wait_for_workers(2, timeout=60)
            yield local.scheduler_address, workers
        finally:
            for worker in workers:
                worker.kill()
                worker.wait()


def test_a_cluster_that_loses_a_worker_gives_the_same(monkeypatch):
    monkeypatch.setattr(ordering, "_PAIRS_A_PIECE", 3)
    killed = threading.Event()

    class Sabotaged(Sweep):
        def run(self, kb, work, pieces, label):
            for number, result in enumerate(super().run(kb, work, pieces, label)):
                if number == 1 and len(pieces) > 4:
                    workers[0].kill()
                    killed.set()
                yield result

    # Under these rules imp cannot be proved, so the workers must have been sent them.
    rules = Source("every.dl", "override silent: cost(C, C, 1).")
    with KnowledgeBase(rules) as kb, cluster() as (address, workers):
        remote = order(TERMS[:5], sweep=Sabotaged(scheduler=address), kb=kb)
        assert killed.is_set()
        tried = laws("determinism", size=2, sweep=Sweep(scheduler=address), kb=kb)
        assert tried == laws("determinism", size=2, kb=kb)
        assert remote == order(TERMS[:5], kb=kb)
    assert remote.unknown and not order(TERMS[:5]).unknown


def test_a_cluster_is_freed_by_ctrl_c_and_its_loss_is_reported(tmp_path, monkeypatch):
    distributed = pytest.importorskip("distributed")

    def once_running(action):
        """In place of waiting for the results."""

        def as_completed(*args, **options):
            while not marker.exists():
                time.sleep(0.01)
            marker.unlink()
            action()
            return waiting(*args, **options)

        monkeypatch.setattr(distributed, "as_completed", as_completed)

    def ctrl_c():
        raise KeyboardInterrupt

    def hang_up():
        for stream in local.scheduler.client_comms.values():
            stream.abort()

    def endless(kb, _):
        kb = kb.but()
        kb.add_rules("n(z). n(s(X)) :- n(X).")
        marker.touch()
        return kb.ask("n(X)")

    marker, waiting = tmp_path / "running", distributed.as_completed
    options = {"host": "127.0.0.1", "scheduler_port": 0, "dashboard_address": None}
    with (
        KnowledgeBase(timeout=float("inf")) as kb,
        distributed.LocalCluster(
            n_workers=1, threads_per_worker=1, processes=False, protocol="tcp", **options
        ) as local,
    ):
        sweep = Sweep(scheduler=local.scheduler_address)
        once_running(ctrl_c)
        with pytest.raises(KeyboardInterrupt):
            list(sweep.run(kb, endless, [0], ""))
        once_running(lambda: local.loop.add_callback(hang_up))  # so the one thread was free again
        with pytest.raises(LimitExceeded, match="lost the Dask scheduler"):
            list(sweep.run(kb, endless, [0], ""))
