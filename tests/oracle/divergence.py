"""Replaying the evidence in the JSON of `reduce`, on terms, with no closures and no machine."""

from functools import cache

from .errors import require
from .terms import App, Lam, fresh, instantiate, matching, reach
from .text import parse


def check_divergence(json):
    """The `loop` or the `flow` shows that `subterm` has no result."""
    subterm = parse(json["subterm"])
    if "flow" in json:
        flow = json["flow"]
        start = parse(flow["term"])
        require(flow["strategy"] == "head" or not flow["after"], "only head steps may come first")
        _require_in_front(start, subterm, flow["after"])
        _Table(flow).check(start)
    else:
        require("loop" in json, "there is no evidence")
        loop = json["loop"]
        start = parse(loop["term"])
        require(loop["steps"] > 0, "a loop has no steps")
        _require_in_front(start, subterm, loop["after"])
        _require_in_front(start, start, loop["steps"])


def _require_in_front(pattern, term, steps):
    """After so many head steps, the term has an instance of the pattern in head position."""
    if steps == 0 and matching(pattern, term, {}):
        return
    stack = []
    while steps or not (isinstance(term, Lam) and stack):
        if isinstance(term, App):
            stack.append(term)
            term = term.function
        else:
            require(isinstance(term, Lam), "the term has a head normal form")
            steps -= bool(stack)
            term = instantiate(term.body, stack.pop().argument if stack else fresh())
    fronts = [term := App(each.colour, term, each.argument) for each in reversed(stack)]
    require(any(matching(pattern, front, {}) for front in fronts), "it is not in head position")


class _Table:
    """Each row must account for one step of evaluation of every term that it covers."""

    def __init__(self, flow):
        self.anyone, self.normal = flow["variable"], flow["strategy"] == "normal"
        self.summaries = {name: list(map(parse, ts)) for name, ts in flow["summaries"].items()}
        self.values = [(parse(r["term"]), list(map(parse, r["values"]))) for r in flow["values"]]
        self.results = [(parse(row["term"]), row["possible"]) for row in flow["results"]]
        self.covers = cache(self._covers)

    def check(self, start):
        require(self.has_no_result(start), "the table does not deny the term a result")
        for term, values in self.values:
            require(self.evaluates(term, values), f"the values of {term} are not all there")
        for term, possible in self.results:
            rows = self.rows(term)
            require(possible or any(all(map(self.leads_nowhere, vs)) for vs in rows), "a result")

    def _covers(self, pattern, term):
        if pattern in self.summaries and pattern != term:
            return reach(term) == 0 and any(self.covers(m, term) for m in self.summaries[pattern])
        match pattern, term:
            case Lam(c, body), Lam(d, other):
                return c == d and self.covers(body, other)
            case App(c, t1, t2), App(d, u1, u2):
                return c == d and self.covers(t1, u1) and self.covers(t2, u2)
        return pattern == term or (pattern == self.anyone and self.is_variable(term))

    def is_variable(self, term):
        return isinstance(term, str) and term not in self.summaries

    def rows(self, term):
        """A summary's row rests on those of its members, so it may not vouch for them."""
        usable = (row for row in self.values if row[0] == term or row[0] not in self.summaries)
        return (values for pattern, values in usable if self.covers(pattern, term))

    def within(self, term, values):
        return any(all(value in values for value in row) for row in self.rows(term))

    def has_no_result(self, term):
        return any(not possible and self.covers(row, term) for row, possible in self.results)

    def leads_nowhere(self, value):
        return isinstance(value, Lam) and self.has_no_result(instantiate(value.body, self.anyone))

    def evaluates(self, term, values):
        if isinstance(term, App):
            return any(
                all(self.applies(function, term.argument, values) for function in row)
                for row in self.rows(term.function)
            )
        if term in self.summaries:
            return all(self.within(member, values) for member in self.summaries[term])
        return (term if isinstance(term, Lam) else self.anyone) in values

    def applies(self, function, argument, values):
        if isinstance(function, Lam):
            return self.within(instantiate(function.body, argument), values)
        require(function == self.anyone, "a value is an abstraction or the variable")
        return self.anyone in values or (self.normal and self.has_no_result(argument))
