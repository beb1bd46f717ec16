"""The parts that pages are made of: formulas, tables and proof trees. None has a script."""

from collections.abc import Iterable, Sequence
from html import escape

from ..figures import Figure
from ..style import counted
from ..tokens import Token, printable, tokens

_LONGEST = 800  # characters of one formula
_WIDEST_TREE = 185  # characters; a wider derivation is an outline
_MOST_RULES = 1500
_DEEPEST = 100  # browsers flatten what is nested beyond 512 elements
_OPEN_RULES = 120


def text(words: str) -> str:
    return escape(printable(words))


def paragraph(words: str, kind: str = "") -> str:
    return f'<p class="ck-{kind}">{text(words)}</p>' if kind else f"<p>{text(words)}</p>"


def section(title: str, *parts: str) -> str:
    return "\n".join(
        [f'<section><div class="ck-heading">{text(title)}</div>', *parts, "</section>"]
    )


def folded(summary: str, *parts: str, open: bool = False) -> str:
    """`summary` is markup."""
    return f"<details{' open' * open}><summary>{summary}</summary>{''.join(parts)}</details>"


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """The header is text, and the cells are markup."""
    head = f"<tr>{''.join(f'<th>{text(cell)}</th>' for cell in header)}</tr>" if header else ""
    body = "\n".join(f"<tr>{''.join(f'<td>{cell}</td>' for cell in row)}</tr>" for row in rows)
    return f'<div class="ck-scroll"><table>{head}{body}</table></div>'


def formula(printed: str, longest: int = _LONGEST) -> str:
    return f'<span class="ck-math">{"".join(map(_token, tokens(printed, longest)))}</span>'


def _token(token: Token) -> str:
    escaped = escape(token.text)
    if token.colour_variable:
        return f" →<sup>?{token.colour_variable}</sup> "
    if token.kind == "arrow":  # its colour stands above it, as in the paper
        mark = "∘" if token.white else "•"
        return f' <span class="ck-arrow{" ck-white" * token.white}">→<span>{mark}</span></span> '
    if token.white:
        return f'<span class="ck-white">{escaped}</span>'
    match token.kind:
        case "name" if not token.text.isdigit():
            return f"<i>{escaped}</i>"
        case "turnstile" if "^" in escaped:
            before, _, index = escaped.rstrip().partition("^")
            return f"{before}<sup>{index}</sup> "
        case "elided":
            return f'<span class="ck-faint">{escaped}</span>'
    return escaped


def proof_tree(root: Figure, most: int = _MOST_RULES) -> str:
    """A proof tree, or an outline if that would be too wide. A conclusion folds its premises."""
    nodes, depths = [root], [0]
    premises: list[range] = []  # of each node, as positions; none for those beyond the room
    while len(premises) < len(nodes):
        node, depth = nodes[len(premises)], depths[len(premises)]
        shown = node.premises[: max(most - len(nodes), 0)] if depth < _DEEPEST else ()
        premises.append(range(len(nodes), len(nodes) + len(shown)))
        nodes += shown
        depths += [depth + 1] * len(shown)
    built: dict[int, tuple[str, int]] = {}  # markup, and width in characters
    for number, node in reversed(list(enumerate(nodes))):
        above = [built.pop(position) for position in premises[number]]
        built[number] = _inference(node, above, open=number < _OPEN_RULES)
    markup, width = built[0]
    shape = "ck-tree" if width <= _WIDEST_TREE else "ck-outline"
    return f'<div class="ck-scroll {shape}">{markup}</div>'


def _inference(node: Figure, above: list[tuple[str, int]], open: bool) -> tuple[str, int]:
    printed = node.conclusion
    line = f'<span class="ck-rule">{text(node.rule)}</span>{formula(printed)}'
    width = max(len(printed), sum(width for _, width in above)) + 6
    if not node.premises:
        return f'<div class="ck-proof"><div class="ck-line">{line}</div></div>', width
    parts = [markup for markup, _ in above]
    if hidden := len(node.premises) - len(above):
        parts.append(paragraph(f"{counted(hidden, 'premise')} not shown; --json has all.", "faint"))
    # The premises follow the <details> and are not in it, so that a tree can put them above it.
    fold = f'<details{" open" * open}><summary class="ck-line">{line}</summary></details>'
    return (
        f'<div class="ck-proof">{fold}<div class="ck-above">{"".join(parts)}</div></div>\n',
        width,
    )
