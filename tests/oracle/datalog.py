"""Random stratified programs, and the textbook evaluation that the engines are compared with.

A pattern is the name of a variable, `_`, or an integer. A literal is ("call", name,
args), ("not", literals), ("test", operator, left, right), ("sum", result, left, right), or
("fold", function, result, term, literals). Predicates p0, p1, ... have fixed arities and strata.
"""

import operator
from dataclasses import dataclass

TESTS = {"=": operator.eq, "!=": operator.ne, "<": operator.lt, ">=": operator.ge}
NUMBERS = range(4)


@dataclass
class Program:
    arities: dict[str, int]
    strata: dict[str, int]
    rules: list[tuple[str, tuple, list]]
    modes: dict[str, list[tuple[bool, ...]]]

    def __str__(self):
        lines = [
            f".decl {name}({', '.join('+int' if given else '-int' for given in mode)})"
            for name, modes in self.modes.items()
            for mode in modes
        ]
        for name, args, body in self.rules:
            lines.append(call_text(name, args) + (f" :- {_body_text(body)}." if body else "."))
        return "\n".join(lines)

    __repr__ = __str__


def call_text(name, args):
    return f"{name}({', '.join(map(str, args))})" if args else name


def _body_text(body):
    return ", ".join(map(_literal_text, body))


def _literal_text(literal):
    match literal:
        case "call", name, args:
            return call_text(name, args)
        case "not", body:
            return f"not ({_body_text(body)})"
        case "test", sign, left, right:
            return f"{left} {sign} {right}"
        case "sum", result, left, right:
            return f"{result} = {left} + {right}"
        case "fold", function, result, term, body:
            return f"{result} = {function} {{ {term} : {_body_text(body)} }}"


def random_program(random, moded):
    """With `moded`, predicates get modes with inputs as well, which calls use where they can."""
    names = [f"p{number}" for number in range(random.randint(3, 6))]
    arities = {name: random.choice([0, 1, 1, 2, 2, 2, 3]) for name in names}
    levels = [0, *sorted(random.randint(0, 3) for _ in names[1:])]
    program = Program(arities, dict(zip(names, levels, strict=True)), [], {})
    for name in names:
        for _ in range(random.randint(1, 6 if name == "p0" else 2)):
            program.rules.append((name, tuple(random.choices(NUMBERS, k=arities[name])), []))
        for _ in range(random.randint(1, 3)):
            bound = []
            body = _body(random, program, program.strata[name], bound, "V", 2)
            args = tuple(_known(random, bound) for _ in range(arities[name]))
            program.rules.append((name, args, body))
        if moded and arities[name]:
            modes = [tuple(random.random() < 0.6 for _ in range(arities[name])) for _ in range(2)]
            program.modes[name] = [(False,) * arities[name], *modes]
    return program


def _known(random, bound):
    return random.choice(bound) if bound and random.random() < 0.9 else random.choice(NUMBERS)


def _body(random, program, level, bound, stem, depth):
    """Literals in an order that is safe from left to right. `bound` gains their variables."""

    def fresh():
        bound.append(f"{stem}{len(bound)}")
        return bound[-1]

    def call(most):
        name = random.choice([name for name, own in program.strata.items() if own <= most])
        choices = [fresh, fresh, lambda: "_", *[lambda: _known(random, bound)] * 3]
        return "call", name, tuple(random.choice(choices)() for _ in range(program.arities[name]))

    body = [call(level)]
    for position in range(random.randint(0, 3 if depth == 2 else 1)):
        closed = ["not", "not", "fold"] if level and depth else []
        kind = random.choice(["call", "call", "test", "sum", *closed])
        inside, local = list(bound), f"{stem}x{position}x"
        if kind == "call":
            body.append(call(level))
        elif kind == "test":
            sides = _known(random, bound), _known(random, bound)
            body.append(("test", random.choice(list(TESTS)), *sides))
        elif kind == "sum":
            sides = _known(random, bound), _known(random, bound)
            body += [("sum", result := fresh(), *sides), ("test", "<", result, 5)]
        elif kind == "not":
            inner = _body(random, program, level - 1, inside, local, depth - 1)
            if len(inner) == 1:  # there, only `_` is quantified
                _, name, args = inner[0]
                inner = [("call", name, tuple("_" if local in str(a) else a for a in args))]
            body.append(("not", inner))
        else:
            inner = _body(random, program, level - 1, inside, local, depth - 1)
            function, term = random.choice(["count", "sum", "min", "max"]), _known(random, inside)
            result = fresh() if random.random() < 0.8 else _known(random, bound)
            body.append(("fold", function, result, term, inner))
    return body


def model(program):
    """Each predicate's facts: stratum by stratum, apply every rule until nothing is new."""
    facts = {name: set() for name in program.arities}
    for level in sorted(set(program.strata.values())):
        while new := [
            (name, fact)
            for name, args, body in program.rules
            if program.strata[name] == level
            for values in solutions(body, {}, facts)
            if (fact := tuple(values.get(arg, arg) for arg in args)) not in facts[name]
        ]:
            for name, fact in new:
                facts[name].add(fact)
    return facts


def solutions(body, values, facts, path=""):
    if not body:
        yield values
        return
    for extended in _extensions(body[0], values, facts, f"{path}_{len(body)}"):
        yield from solutions(body[1:], extended, facts, path)


def _extensions(literal, values, facts, path):
    def matching(args, fact):
        extended = dict(values)
        for number, (arg, value) in enumerate(zip(args, fact, strict=True)):
            name = f"{path}_{number}" if arg == "_" else arg
            if (arg if isinstance(arg, int) else extended.setdefault(name, value)) != value:
                return []
        return [extended]

    match literal:
        case "call", name, args:
            return [extended for fact in facts[name] for extended in matching(args, fact)]
        case "not", body:
            return [] if list(solutions(body, values, facts, path)) else [values]
        case "test", sign, left, right:
            return [values] if TESTS[sign](values.get(left, left), values.get(right, right)) else []
        case "sum", result, left, right:
            return matching([result], [values.get(left, left) + values.get(right, right)])
        case "fold", function, result, term, body:
            found = [each.get(term, term) for each in solutions(body, values, facts, path)]
            if not found and function in ("min", "max"):
                return []
            folds = {"count": lambda xs: len(set(xs)), "sum": sum, "min": min, "max": max}
            return matching([result], [folds[function](found)])
