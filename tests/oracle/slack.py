"""imp in both colours: the criterion of docs/both-colours.md, and pairs at its very edge.

The debt is not read from the rules' table. It is found by trying every colour that a context has.
"""

from itertools import product, zip_longest

from .generators import FREE, random_normal
from .reduction import FUEL, head_form
from .terms import BLACK, WHITE, App, Lam, assemble, fresh
from .text import parse, show

COLOURS = (BLACK, WHITE)
OTHER = {BLACK: WHITE, WHITE: BLACK}


def slack_covers_debt(left, right, depth=10, fuel=FUEL):
    """Whether the criterion holds within `depth` levels. What outlasts the fuel is ⊥."""
    if depth == 0 or (t := head_form(parse(left), fuel)) is None:
        return True
    if (u := head_form(parse(right), fuel)) is None:
        return False
    names = [fresh() for _ in range(max(len(t.binders), len(u.binders)))]
    (x, ts), (y, us) = _opened(t, names), _opened(u, names)
    return (
        (x, len(ts)) == (y, len(us))
        and t.interactions - u.interactions >= _debt(_colours(t), _colours(u))
        and all(slack_covers_debt(a, b, depth - 1, fuel) for a, b in zip(ts, us, strict=True))
    )


def tight_pair(rng, size, short=False):
    """Two η-equal normalising terms, in both colours, with slack equal to debt at every node.

    If `short`, one node lacks one interaction, and the others have up to two to spare.
    """
    root = _node(rng, parse(random_normal(rng, size)), eta=0.4)
    nodes = list(_nodes(root))
    if short:
        for node in nodes:
            node["spare"] = rng.randrange(3) if node["sides"] != (1,) else 0
        rng.choice([node for node in nodes if node["sides"] != (0,)])["spare"] = -1
    left, right = _built(rng, root)
    return show(left), show(right)


def _opened(form, names):
    """The head and the arguments, once the form is applied to these variables."""
    term = assemble(form.binders, form.head, form.arguments)
    for name in names:
        term = App(BLACK, term, name)
    opened = head_form(term)
    return opened.head, [argument for _, argument in opened.arguments]


def _colours(form):
    return [colour for colour, _ in form.binders], [colour for colour, _ in form.arguments]


def _debt(left, right):
    """The most by which the right node can outspend the left, given each one's colours."""
    (cs, es), (ds, fs) = left, right
    n, m = min(len(cs), len(ds)), min(len(es), len(fs))
    shared = zip(cs[:n] + es[:m], ds[:n] + fs[:m], strict=True)
    debt = sum(max((a != d) - (a != c) for a in COLOURS) for c, d in shared)
    for c, e, d, f in zip_longest(cs[n:], es[m:], ds[n:], fs[m:]):
        debt += max(_pass(a, d, f, b) - _pass(a, c, e, b) for a, b in product(COLOURS, repeat=2))
    return debt


def _pass(application, binder, argument, abstraction):
    """What it costs a context's argument to reach its abstraction, through an expansion or none."""
    if binder is None:
        return int(application != abstraction)
    return (application != binder) + (argument != abstraction)


def _node(rng, term, eta, sides=(0, 1)):
    """A node of both trees. Only these `sides` have it; on the other, η would add a variable."""
    form = head_form(term)
    binders = [(name, sides) for _, name in form.binders]
    children = [(_node(rng, t, eta, sides), sides) for _, t in form.arguments]
    side = (rng.choice(sides),)
    # A variable that the left side lacks has no slack, so the right one cannot expand it.
    while sides != (1,) and rng.random() < eta:
        name, eta = fresh(), eta * 0.6
        binders.append((name, side))
        children.append((_node(rng, name, eta, side), side))
    return {"sides": sides, "binders": binders, "head": form.head, "children": children, "spare": 0}


def _nodes(node):
    yield node
    for child, _ in node["children"]:
        yield from _nodes(child)


def _built(rng, node):
    binders, arguments = ([], []), ([], [])
    for name, sides in node["binders"]:
        for side, colour in zip(sides, _two_colours(rng), strict=False):
            binders[side].append((colour, name))
    for child, sides in node["children"]:
        terms = _built(rng, child)
        for side, colour in zip(sides, _two_colours(rng), strict=False):
            arguments[side].append((colour, terms[side]))
    left, right = (([c for c, _ in binders[i]], [c for c, _ in arguments[i]]) for i in (0, 1))
    slack = _debt(left, right) + node["spare"]
    both = int(len(node["sides"]) == 2 and rng.random() < 0.15)
    delays = max(slack, 0) + both, max(-slack, 0) + both
    return [_delayed(rng, binders[i], node["head"], arguments[i], delays[i]) for i in (0, 1)]


def _two_colours(rng):
    colour = rng.choice(COLOURS)
    return colour, OTHER[colour] if rng.random() < 0.2 else colour


def _delayed(rng, binders, head, arguments, interactions):
    """λx⃗. head t⃗ with so many interactions: at the head, under the binders, or above them."""
    places = [rng.randrange(3) for _ in range(interactions)]
    term = head
    for place, (outer, applied) in enumerate([([], arguments), (binders, []), ([], [])]):
        for _ in range(places.count(place)):
            term = _interaction(rng, term)
        term = assemble(outer, term, applied)
    return term


def _interaction(rng, term):
    colour = rng.choice(COLOURS)
    if rng.random() < 0.8:
        return App(OTHER[colour], Lam(colour, 0), term)
    return App(OTHER[colour], Lam(colour, term), FREE[0])
