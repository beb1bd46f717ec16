"""The checkers calculus as one would write it in plain Python: substitution on de Bruijn terms.

    direct.py head|normal FILE   prints `INTERACTIONS SILENT RESULT` for each term
    direct.py order FILE         prints `I J` whenever normal term J improves on term I

`--skip-closed` after the file makes substitution pass over subterms that it cannot change.
The last line is `seconds S`: the time of the work alone, without reading or printing.
"""

import gc
import re
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

# An index, a free name, (LAM, colour, body) or (APP, colour, function, argument).
Term = Any
Scope = tuple[str, ...]
Reduced = tuple[Term, int, int]
# A node of a Böhm tree: binders, head variable, arguments.
Node = tuple[int, Term, list["Node"]]

LAM, APP = "lam", "app"
BLACK, WHITE = "black", "white"


class Reader:
    """The ASCII notation, with `let`."""

    def __init__(self, text: str) -> None:
        self.tokens = ["", *reversed(re.findall(r"\w[\w']*|\S", text))]

    def accept(self, token: str) -> bool:
        if found := self.tokens[-1] == token:
            self.tokens.pop()
        return found

    def colour(self) -> str:
        return WHITE if not self.accept("*") and self.accept("@") else BLACK

    def term(self, scope: Scope) -> Term:
        result = self.operand(scope)
        while self.tokens[-1] not in ("", ")", ";", "in"):
            result = APP, self.colour(), result, self.operand(scope)
        return result

    def operand(self, scope: Scope) -> Term:
        token = self.tokens.pop()
        if token == "\\":
            return self.abstraction(self.colour(), scope)
        if token == "let":
            return self.definitions(scope)
        if token == "(":
            inner = self.term(scope)
            self.accept(")")
            return inner
        return scope.index(token) if token in scope else token

    def abstraction(self, colour: str, scope: Scope) -> Term:
        scope = (self.tokens.pop(), *scope)
        body = self.term(scope) if self.accept(".") else self.abstraction(colour, scope)
        return LAM, colour, body

    def definitions(self, scope: Scope) -> Term:
        inner = (self.tokens.pop(), *scope)
        self.accept("=")
        value = self.term(scope)
        self.accept(";")
        body = self.term(inner) if self.accept("in") else self.definitions(inner)
        return APP, BLACK, (LAM, BLACK, body), value


def parse(text: str) -> Term:
    return Reader(text).term(())


def read_terms(path: Path) -> list[Term]:
    """One term a line, or one `let` over many lines."""
    text = re.sub(r"--.*", "", path.read_text(encoding="utf-8")).strip()
    if re.match(r"let\b", text):
        return [parse(text)]
    return [parse(line) for line in text.splitlines() if line.strip()]


def sexp(term: Term) -> str:
    if type(term) is not tuple:
        return str(term)
    if term[0] == LAM:
        return f"(lam {term[1]} {sexp(term[2])})"
    return f"(app {term[1]} {sexp(term[2])} {sexp(term[3])})"


def shift(term: Term, by: int, cutoff: int) -> Term:
    if type(term) is not tuple:
        return term + by if type(term) is int and term >= cutoff else term
    if term[0] == LAM:
        return LAM, term[1], shift(term[2], by, cutoff + 1)
    return APP, term[1], shift(term[2], by, cutoff), shift(term[3], by, cutoff)


def substitute(term: Term, depth: int, value: Term) -> Term:
    """Replace index `depth` and close the gap. The value is shifted only where it is used."""
    if type(term) is tuple:
        if term[0] == LAM:
            return LAM, term[1], substitute(term[2], depth + 1, value)
        return APP, term[1], substitute(term[2], depth, value), substitute(term[3], depth, value)
    if term == depth:
        return shift(value, depth, 0) if depth else value
    return term - 1 if type(term) is int and term > depth else term


def reach(term: Term) -> int:
    """How many enclosing binders an annotated term needs."""
    return term[-1] if type(term) is tuple else term + 1 if type(term) is int else 0


def annotate(term: Term) -> Term:
    """Give each constructor its reach as a last field, for `substitute_open`."""
    if type(term) is not tuple:
        return term
    subterms = [annotate(subterm) for subterm in term[2:]]
    return *term[:2], *subterms, max(map(reach, subterms)) - (term[0] == LAM)


def substitute_open(term: Term, depth: int, value: Term, by: int = -1) -> Term:
    """`substitute` on annotated terms. With no value it is `shift`."""
    if type(term) is not tuple:
        if value is not None and term == depth:
            return substitute_open(value, 0, None, depth) if depth else value
        return term + by if type(term) is int and term >= depth else term
    if term[-1] <= depth:
        return term
    if term[0] == LAM:
        body = substitute_open(term[2], depth + 1, value, by)
        return LAM, term[1], body, reach(body) - 1
    function = substitute_open(term[2], depth, value, by)
    argument = substitute_open(term[3], depth, value, by)
    return APP, term[1], function, argument, max(reach(function), reach(argument))


def reduce(term: Term, strong: bool, substitute: Callable[[Term, int, Term], Term]) -> Reduced:
    """The head normal form, or the normal form if `strong`, with interactions and silent steps."""
    binders, stack, steps = [], [], [0, 0]
    while type(term) is tuple:
        if term[0] == APP:
            stack.append((term[1], term[3]))
            term = term[2]
        elif stack:
            colour, argument = stack.pop()
            steps[colour == term[1]] += 1
            term = substitute(term[2], 0, argument)
        else:
            binders.append(term[1])
            term = term[2]
    interactions, silent = steps
    for colour, argument in reversed(stack):
        if strong:
            argument, more_interactions, more_silent = reduce(argument, strong, substitute)
            interactions, silent = interactions + more_interactions, silent + more_silent
        term = APP, colour, term, argument
    for colour in reversed(binders):
        term = LAM, colour, term
    return term, interactions, silent


def tree(normal: Term) -> Node:
    binders, arguments = 0, []
    while type(normal) is tuple and normal[0] == LAM:
        binders, normal = binders + 1, normal[2]
    while type(normal) is tuple:
        arguments.append(tree(normal[3]))
        normal = normal[2]
    return binders, normal, arguments[::-1]


def below(left: Node, right: Node, left_scope: list[int], right_scope: list[int]) -> bool:
    """The Böhm preorder up to η-reductions. A scope numbers binders by their depth on the left."""
    (n, x, ts), (m, y, us) = left, right
    if n < m or n - m != len(ts) - len(us):
        return False
    new = list(range(len(left_scope), len(left_scope) + n))
    left_scope, right_scope = left_scope + new, right_scope + new[:m]
    left_head = left_scope[~x] if isinstance(x, int) else x
    right_head = right_scope[~y] if isinstance(y, int) else y
    return (
        left_head == right_head
        and all(below(t, u, left_scope, right_scope) for t, u in zip(ts, us, strict=False))
        and all(
            below(t, (0, 0, []), left_scope, [binder])
            for t, binder in zip(ts[len(us) :], new[m:], strict=True)
        )
    )


def related_pairs(terms: list[Term]) -> list[tuple[int, int]]:
    trees = list(enumerate(map(tree, terms)))
    return [(i, j) for i, t in trees for j, u in trees if below(t, u, [], [])]


def main(task: str, path: str, *options: str) -> None:
    gc.disable()  # Terms have no cycles, so collections would find nothing.
    sys.setrecursionlimit(1_000_000)
    terms = read_terms(Path(path))
    method = substitute
    if "--skip-closed" in options:
        terms, method = [annotate(term) for term in terms], substitute_open
    start = time.perf_counter()
    if task == "order":
        pairs = related_pairs(terms)
        lines = (f"{i} {j}" for i, j in pairs)
    else:
        results = [reduce(term, task == "normal", method) for term in terms]
        lines = (f"{k} {silent} {sexp(result)}" for result, k, silent in results)
    seconds = time.perf_counter() - start
    print(*lines, f"seconds {seconds}", sep="\n")


if __name__ == "__main__":
    main(*sys.argv[1:])
