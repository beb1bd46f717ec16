"""Results as whole documents. Pictures only arrange what the rules have derived."""

from ...kb import EngineError, KnowledgeBase, LimitExceeded
from ...loader import InputError
from . import views
from .graphs.dot import dot
from .graphs.svg import svg
from .html.page import fragment, page
from .latex.document import document


def draw(result: views.Shown, format: str, kb: KnowledgeBase) -> str:
    if format not in (known := views.formats(result)):
        choice = f"choose {' or '.join(known)}" if known else "it has only text and JSON"
        raise InputError(f"this {type(result).__name__} has no {format} picture; {choice}")
    if format == "latex":
        return document([result])
    with kb.one_question():
        if format == "html":
            return page(result, kb)
        graph = views.graph(result, kb)
        return dot(graph) if format == "dot" else svg(graph, kb.settings.timeout)


def notebook_output(result: views.Shown, text: str, kb: KnowledgeBase) -> dict[str, str]:
    """The result's text and its picture, by media type. A picture past a limit is left out."""
    output = {"text/plain": text}
    try:
        if "html" in views.formats(result):
            with kb.one_question():
                output["text/html"] = fragment(result, kb)
        elif "svg" in views.formats(result):
            output["image/svg+xml"] = draw(result, "svg", kb)
    except (LimitExceeded, EngineError) as error:
        output["text/plain"] += f"\nNo picture: {error}"
    return output
