"""Results as whole documents. Pictures only arrange what the rules have derived."""

from ...kb import EngineError, KnowledgeBase, LimitExceeded
from ...loader import InputError
from . import views
from .figures.bars import sheet
from .graphs.dot import dot
from .graphs.svg import svg
from .html.page import fragment, page
from .latex.document import document
from .style import Style


def draw(result: views.Shown, format: str, kb: KnowledgeBase, ascii: bool = False) -> str:
    if format not in (known := views.formats(result)):
        choice = f"choose {' or '.join(known)}" if known else "it has only text and JSON"
        raise InputError(f"this {type(result).__name__} has no {format} picture; {choice}")
    if format == "figure":
        style = Style(result.names, ascii)
        lines = sheet(views.figures(result, style), style)
        # A picture for a paper says only what was assumed. Scripts have recorded this one.
        off = result.shortcuts_off if views.is_an_answer(result) else {}
        return "\n".join([*lines, *style.shortcuts(off, result.assumed)])
    if format == "latex":
        return document([result])
    with kb.one_question():
        if format == "html":
            text = page(result, kb)
        else:
            graph = views.graph(result, kb)
            text = dot(graph) if format == "dot" else svg(graph, kb.settings.timeout)
    # HTML, SVG and DOT all read character references.
    return text.encode("ascii", "xmlcharrefreplace").decode() if ascii else text


def notebook_output(result: views.Shown, text: str, kb: KnowledgeBase) -> dict[str, str]:
    """The result's text and its picture, by media type. A picture past a limit is left out."""
    output = {"text/plain": text}
    try:
        if views.has(views.html, result) or isinstance(result, tuple(views.IN_NOTEBOOKS)):
            with kb.one_question():
                output["text/html"] = fragment(result, kb)
        elif "svg" in views.formats(result):
            output["image/svg+xml"] = draw(result, "svg", kb)
    except (LimitExceeded, EngineError) as error:
        output["text/plain"] += f"\nNo picture: {error}"
    return output
