"""Replaying the evidence in the JSON of `compare`. Each check raises Rejected or returns None."""

from .errors import Rejected, require
from .judgements import indices, whitenings
from .reduction import FUEL, head_form, paper_cost
from .simulations import check_simulation
from .slack import slack_covers_debt
from .terms import BLACK, paint
from .text import fill, is_white_applicative, parse, parse_typing
from .trees import TREE_PREORDERS, clashes_at, tree_below
from .types import wash_typing

# On λ-terms, each preorder is one of those on trees.
TREE_OF = {
    **dict.fromkeys(["bohm", "int", "incl"], "bohm"),
    **dict.fromkeys(["bohm-eta-red", "imp", "pwc", "rel"], "bohm-eta-red"),
    **dict.fromkeys(["bohm-eta", "ctx"], "bohm-eta"),
}
COLOURED = {"int", "incl", "imp", "pwc"}
CONTEXTUAL = {"int", "imp", "ctx"}


def check_comparison(left, right, json, fuel=FUEL, depth=6):
    """Check every verdict, under the paper's rules. `unknown` claims nothing, so it passes.

    A `holds` has its simulation replayed, and its trees searched for a clash down to `depth`.
    """
    left, right = parse(left), parse(right)
    require(json["preorders"], "no preorder was compared")
    trees_seen = set()
    for name, answer in json["preorders"].items():
        try:
            require(name in TREE_OF, "no such preorder")
            require(answer["verdict"] in ("holds", "fails", "unknown"), "no such verdict")
            if answer["verdict"] == "fails":
                _check_fails(left, right, name, answer, fuel)
            if answer["verdict"] == "holds":
                _check_holds(left, right, name, answer, fuel, depth, trees_seen)
        except Rejected as error:
            raise Rejected(f"{name}: {error}, in {answer}") from None


def check_context(left, right, preorder, answer, fuel=FUEL, cost=paper_cost):
    """`answer` has a `context`, whose `left_cost` and `right_cost` are true and refute."""
    claimed = _field(answer, "left_cost"), _field(answer, "right_cost")
    forms = [head_form(fill(_field(answer, "context"), t), fuel, cost) for t in (left, right)]
    k, other = (None if form is None else form.interactions for form in forms)
    require((k, other) == claimed, f"the context costs {k} and {other}")
    require(k is not None, "the context makes the left term diverge")
    refutes = other is None or {"int": other != k, "imp": other > k, "ctx": False}[preorder]
    require(refutes, "these costs refute nothing")


def check_typing_witness(left, right, preorder, json, fuel=FUEL, cost=paper_cost):
    """The typing {env, type, index} is one of the left term that the right term cannot match."""
    left, right, typing = parse(left), parse(right), parse_typing(json)
    if preorder == "rel":
        left, right, typing = paint(left, BLACK), paint(right, BLACK), wash_typing(typing)
        cost = paper_cost
    require(_has(left, typing, fuel, cost), "the left term does not have the typing")
    if preorder != "pwc":
        require(not _has(right, typing, fuel, cost), "the right term has the typing too")
        return
    for env, linear, whitened in whitenings(typing.env, typing.type, typing.index):
        cheaper = any(k + whitened <= typing.index for k in indices(env, right, linear, fuel, cost))
        require(not cheaper, f"the right term matches the typing by whitening {whitened} arrows")


def check_match(left, right, match, fuel=FUEL, cost=paper_cost):
    """{left, right, whitened} pairs a left typing with a whiter, cheaper right one."""
    given, found = parse_typing(match["left"]), parse_typing(match["right"])
    whitened = match["whitened"]
    require(_has(left, given, fuel, cost), f"the left term does not have {match['left']}")
    require(_has(right, found, fuel, cost), f"the right term does not have {match['right']}")
    whiter = (found.env, found.type, whitened) in whitenings(given.env, given.type, whitened)
    require(whiter, f"{match['right']} is not {whitened}-whiter")
    require(given.index >= found.index + whitened, f"{match['right']} is not cheap enough")


def _check_fails(left, right, name, answer, fuel):
    if name in TREE_PREORDERS:
        path = _field(answer, "path")
        require(clashes_at(left, right, name, path, fuel), "the path leads to no clash")
    elif name in CONTEXTUAL:
        check_context(left, right, name, answer, fuel)
        if _are_black(left, right):
            require(is_white_applicative(answer["context"]), "the context is not white applicative")
    else:
        check_typing_witness(left, right, name, _field(answer, "typing"), fuel)


def _check_holds(left, right, name, answer, fuel, depth, trees_seen):
    # In both colours, all that the trees must show is that termination is preserved.
    tree = TREE_OF[name] if name not in COLOURED or _are_black(left, right) else "bohm-eta"
    if tree not in trees_seen:
        require(tree_below(left, right, tree, depth, fuel), f"the trees clash in {tree}")
        trees_seen.add(tree)
    if name == "imp" and not _are_black(left, right):
        require(slack_covers_debt(left, right, depth, fuel), "some node's debt exceeds its slack")
    if "simulation" in answer:
        exact = name in ("int", "incl") and not _are_black(left, right)
        replay = "bohm" if exact else tree, exact, str(answer["simulation"])
        if replay not in trees_seen:
            check_simulation(left, right, answer["simulation"], *replay[:2], fuel=fuel)
            trees_seen.add(replay)
    if name == "pwc":
        for match in _field(answer, "matches"):
            check_match(left, right, match, fuel)


def _field(answer, key):
    require(key in answer, f"`{key}` is missing")
    return answer[key]


def _has(term, typing, fuel, cost):
    return typing.index in indices(typing.env, term, typing.type, fuel, cost)


def _are_black(*terms):
    return all(term == paint(term, BLACK) for term in terms)
