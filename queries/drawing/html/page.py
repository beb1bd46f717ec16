"""Results as HTML: a page that needs no other file, or a fragment for a notebook."""

from pathlib import Path

from ....kb import KnowledgeBase
from .. import views
from ..style import Style
from .markup import paragraph, text
from .proofs import sheet

# The fragment takes its colours from around it. These are for when it is the whole page.
_PAGE_STYLE = """\
:root { color-scheme: light dark; }
body { margin: 0 auto; padding: 1.5rem; max-width: 76rem; color: #1b1f24; background: #fff; }
@media (prefers-color-scheme: dark) { body { color: #e3e7ec; background: #15181d; } }"""


def page(result: views.Shown, kb: KnowledgeBase) -> str:
    lines = [
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<title>{text(views.title(result))}</title>\n<style>\n{_PAGE_STYLE}\n</style>\n</head>\n<body>",
        fragment(result, kb),
        "</body>\n</html>",
    ]
    return "\n".join(lines)


def fragment(result: views.Shown, kb: KnowledgeBase) -> str:
    """One element, with styles that apply only within it."""
    rules = Path(__file__).with_name("style.css").read_text(encoding="utf-8")
    style = Style(result.names)
    if views.has(views.html, result):
        parts = list(views.html(result, kb))
    else:
        parts = list(sheet(views.figures(result, style), result.outline))
    parts += [paragraph(note, "faint") for note in style.shortcuts({}, result.assumed)]
    # The other two classes keep a notebook's MathJax off a $ in a name.
    opening = '<div class="checkers tex2jax_ignore mathjax_ignore">'
    return "\n".join([opening, f"<style>\n{rules}</style>", *parts, "</div>"])
