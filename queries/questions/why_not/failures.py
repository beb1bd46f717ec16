"""What why-not finds: premises that failed, and the rules that were tried for them."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from ....loader import Place
from ...proofs.claims import Claim


@dataclass(frozen=True)
class Failure:
    """A premise that is not derived. `instead` holds in its place, or is what its `not` denies.

    `attempts` are its rules, the closest first, or None if they were not looked into. For a
    derivation that was given, `step` is the wrong one within it, at the `path` of premises.
    """

    claim: Claim
    place: Place | None
    cut_by: frozenset[str]
    instead: tuple[Claim, ...] = ()
    attempts: tuple["Attempt", ...] | None = None
    circular: bool = False  # it is the failure that is being explained further up
    step: "Failure | None" = None
    path: tuple[int, ...] = ()
    remark: str | None = None


@dataclass(frozen=True)
class Attempt:
    """A rule whose premises `held` as far as a `failure`, with these `values` and `others`.

    With no failure, it is the rule's `conclusion` that does not match, perhaps because it would
    give one variable the two values of `clash`.
    """

    rule: str | None
    place: Place | None
    shortcut: bool = False
    held: tuple[Claim, ...] = ()
    failure: Failure | None = None
    values: Mapping[str, Claim] = field(default_factory=dict)
    others: int = 0
    cut_by: frozenset[str] = frozenset()  # bounds that may have hidden yet other values
    conclusion: Claim | None = None
    clash: tuple[Claim, ...] = ()
    remark: str | None = None
