"""The laws that ship, on the paper's rules."""

import sys
from pathlib import Path

import pytest

from checkers.kb.program.library import library
from checkers.queries import laws
from checkers.queries.sweep import Sweep

sys.path.append(str(Path(__file__).parents[3]))
from benchmarks.faults import faults, hunt


def test_every_law_has_instances_and_holds(paper):
    result = laws(size=2, sweep=Sweep(1), kb=paper)
    assert {law.name: law.status for law in result.laws} == dict.fromkeys(library().laws, "holds")
    assert "beta" not in result.unused_rules
    assert "differ_bottom" in result.unused_rules  # no term this small diverges


def test_every_law_says_what_it_states():
    assert all(law.origin.comment for law in library().laws.values())


def test_every_shortcut_has_a_law():
    assert {f"shortcut_{name}" for name in library().shortcuts} <= library().laws.keys()


def test_instances_are_counted_exactly(paper):
    # The redexes of size 2 are (λy. y) x and (λy. x) x, each in four colourings.
    assert laws("determinism", size=2, kb=paper)["determinism"].instances == 8


def test_the_planted_faults_cover_every_area():
    areas = {fault.parent.name for fault in faults()}
    assert len(faults()) >= 30
    assert areas == {"substitution", "reduction", "typing", "whitening", "preorders"}


def test_every_planted_fault_changes_a_rule(under):
    assert all(under(fault).program.touched for fault in faults())


@pytest.mark.parametrize("name", ["uncounted", "paint_skips_argument"])
def test_a_planted_fault_is_caught(name):
    (fault,) = (fault for fault in faults() if fault.stem == name)
    assert hunt(fault).law
