"""The page of a comparison: the verdicts, and then each kind of evidence."""

from collections import defaultdict
from collections.abc import Iterator

from ....kb import KnowledgeBase
from ....loader import Names, Printer, Term
from ...drawing import views
from ...drawing.formulas import Formula
from ...drawing.graphs.svg import svg
from ...drawing.html import proofs
from ...drawing.html.markup import folded, formula, paragraph, section, table, text
from ...drawing.style import Style, counted, listing
from ...proofs.picture import displays
from ...scopes import invented_scope
from ..reduction.picture import run
from ..repaint.question import InContext
from ..repaint.text import in_context_text
from .circular import up_to
from .contrast import Contrast, contrast, runs
from .preorders import preorders
from .question import Comparison
from .text import evidence, headline, sample_matches
from .two_trees import IN_FULL, two_trees, where

_SIGNS = {"holds": "✓", "fails": "✗", "unknown": "?"}
_MOST_ROWS = 30
_MOST_STEPS = 40


@views.title.register
def _title(result: Comparison) -> str:
    return headline(result, Style(result.names))


@views.html.register
def _html(result: Comparison, kb: KnowledgeBase) -> Iterator[str]:
    style = Style(result.names)
    yield paragraph(headline(result, style), "title")
    sides = (("left", result.left), ("right", result.right))
    yield table((), [(_faint(side), formula(style.tokens.term(term))) for side, term in sides])
    yield section("Is left ⊑ right?", _verdicts(result), *_reasons(result, style))
    both = contrast(result, kb)
    picture = svg(two_trees(result, both, captioned=False), kb.settings.timeout)
    yield section("Böhm trees", f'<div class="ck-scroll">{picture}</div>', *_details(result, both))
    yield from _contexts(result, style, kb)
    yield from _typings(result, style)
    if result.in_context:
        yield _carried(result, result.in_context)


def _faint(words: str) -> str:
    return f'<span class="ck-faint">{text(words)}</span>'


def _verdicts(result: Comparison) -> str:
    def badge(name: str) -> str:
        verdict = result[name].verdict
        return (
            f'<span class="ck-badge ck-{verdict}">{_SIGNS[verdict]} <b>{name}</b> {verdict}</span>'
        )

    nine = preorders()
    rows = [
        (_faint(title), *(" ".join(map(badge, cell)) for cell in nine.cells(row)))
        for row, title in nine.titles.items()
    ]
    return table(("", *nine.columns), rows)


def _reasons(result: Comparison, style: Style) -> Iterator[str]:
    """A sentence for each verdict that has no section of its own."""
    alike: dict[tuple[str, str], list[str]] = defaultdict(list)
    for name, verdict in result.preorders.items():
        if verdict.context is None and verdict.typing is None:
            reason = " ".join(evidence(name, verdict, style)).lstrip(":, ")
            alike[verdict.verdict, reason].append(name)
    lines = [
        f"{_SIGNS[verdict]} {text(listing(names))}: {_faint(reason)}"
        for (verdict, reason), names in alike.items()
    ]
    yield f'<p class="ck-small">{"<br>".join(lines)}</p>'


def _details(result: Comparison, both: Contrast) -> Iterator[str]:
    # An infinite tree may have no end of differences, so those below the picture are not counted.
    found = [
        (path, each)
        for path, some in both.differences.items()
        if len(path) < both.left.depth or path == both.focus
        for each in some
    ]
    if found:
        rows = [
            (text(where(path)), text(IN_FULL.get(each.kind, each.kind)), ", ".join(each.against))
            for path, each in sorted(found, key=lambda pair: not pair[1].clash)[:_MOST_ROWS]
        ]
        title = _some(len(found), "difference")
        yield folded(title, table(("where", "what", "against"), rows), open=len(found) <= 4)
    holding = [(name, v.simulation) for name, v in result.preorders.items() if v.simulation]
    for name, pairs in holding[:1]:
        printer = Printer(names=result.names)
        rows = [
            [formula(printer.tokens.term(term, invented_scope(*pair)), 300) for term in pair]
            for pair in pairs[:_MOST_ROWS]
        ]
        title = f"The simulation for {name}: {_some(len(pairs), 'pair')}"
        title += up_to(result[name].reasons)
        yield folded(title, table(("left", "right"), rows))


def _some(number: int, noun: str) -> str:
    return f"{_MOST_ROWS} of " * (number > _MOST_ROWS) + counted(number, noun)


def _contexts(result: Comparison, style: Style, kb: KnowledgeBase) -> Iterator[str]:
    separated: dict[Term, list[str]] = defaultdict(list)
    for name in dict.fromkeys((preorders().improvement, *result.preorders)):
        if (context := result[name].context) is not None:
            separated[context].append(name)
    for context, names in separated.items():
        verdict = result[names[0]]
        costs = (verdict.left_cost, verdict.right_cost)
        both = [run(each, Style(each.names), _MOST_STEPS) for each in runs(result, context, kb)]
        columns = [
            f"<div>{paragraph(_cost(side, cost), 'side')}{proofs.run(each)}</div>"
            for side, cost, each in zip(("left", "right"), costs, both, strict=False)
        ]
        yield section(
            f"A context that refutes {listing(names)}",
            f"<p>{formula(style.tokens.term(context))}</p>",
            f'<div class="ck-columns">{"".join(columns)}</div>',
        )


def _cost(side: str, cost: int | None) -> str:
    return f"Around the {side} term it {'diverges' if cost is None else f'costs {cost}'}"


def _typings(result: Comparison, style: Style) -> Iterator[str]:
    refuted: dict[Formula, list[str]] = defaultdict(list)
    for name, verdict in result.preorders.items():
        if verdict.typing:
            refuted[style.tokens.typing(verdict.typing)].append(name)
    if refuted:
        rows = [(text(listing(names)), formula(typing)) for typing, names in refuted.items()]
        yield section("Typings of the left term with no match", table(("refutes", "typing"), rows))
    if matches := sample_matches(result)[:_MOST_ROWS]:
        rows = [
            (
                formula(style.tokens.typing(each.left)),
                formula(style.tokens.typing(each.right)),
                str(each.whitened),
            )
            for each in matches
        ]
        header = ("a typing of the left term", "its match on the right", "arrows whitened")
        yield section("Whiter-cheaper matches", table(header, rows))


def _carried(result: Comparison, carried: InContext) -> str:
    style = Style(
        Names([carried.context, result.left, result.right], result.names.signature), longest=300
    )
    summary, *changes = in_context_text(carried, style)
    parts = [paragraph(summary)]
    if carried.left and carried.right:
        if changes := changes[:-2]:  # the last two are the conclusions, which are drawn
            said = (paragraph(change.strip(), "small") for change in changes[:_MOST_ROWS])
            parts.append(folded(_some(len(changes), "change"), *said))
        trees = {"left": carried.left, "right": carried.right}
        for side, shown in zip(
            trees, displays([t.proof for t in trees.values()], style), strict=True
        ):
            title = f"Around the {side} term, with index {trees[side].conclusion.index}"
            parts.append(folded(title, proofs.display(shown, result.outline), open=True))
    return section("The match, carried through a context", *parts)
