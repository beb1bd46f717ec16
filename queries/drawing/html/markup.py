"""The parts that pages are made of: formulas and tables. None has a script."""

from collections.abc import Iterable, Sequence
from html import escape

from ..formulas import Formula, Token, is_italic, printable, shortened

_LONGEST = 800  # characters of one formula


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


def formula(formula: Formula, longest: int = _LONGEST) -> str:
    return set_formula(shortened(formula, longest))


def set_formula(formula: Formula) -> str:
    parts, ends = [], []
    for token in formula:
        if token.kind == "script":
            tag = "sup" if token.text.startswith("^") else "sub"
            parts.append(f"<{tag}>")
            ends.append(f"</{tag}>")
        elif token.kind == "end":
            parts.append(ends.pop() + token.text.lstrip(")"))
        else:
            parts.append(_token(token))
    return f'<span class="ck-math">{"".join(parts)}</span>'


def _token(token: Token) -> str:
    escaped, mark = text(token.text), text(token.mark)
    ink = token.ink and f"ck-{token.ink}"
    if mark and token.kind == "mapping" and token.text.strip()[1:] == mark and len(mark) == 1:
        arrow = f"ck-arrow {ink}".strip()  # a sign stands above it
        return f' <span class="{arrow}">→<span>{mark}</span></span> '
    if mark:
        shapes = {"binder": "λ<sub>{}</sub>", "mapping": " →<sup>{}</sup> ", "apply": " ⟨{}⟩ "}
        return shapes[token.kind].format(f"<i>{mark}</i>" if mark[0].isupper() else mark)
    if ink:
        return f'<span class="{ink}">{escaped}</span>'
    match token.kind:
        case "name" if is_italic(token):
            return f"<i>{escaped}</i>"
        case "part":
            return f"<i>π</i><sub>{escaped[1:]}</sub>"
        case "gap":
            return "&emsp;&emsp;"
        case "break":
            return "<br>"
        case "elided":
            return f'<span class="ck-faint">{escaped}</span>'
    return escaped
