"""The manual is current, its links lead somewhere, and it teaches only what is public."""

import re
import runpy
from functools import cache
from pathlib import Path
from urllib.parse import unquote

import pytest
from markdown_it import MarkdownIt

from checkers import queries
from checkers.kb import KnowledgeBase
from checkers.loader import InputError
from checkers.queries.paper.compare.preorders import preorders
from checkers.queries.session.concepts import concept_of, concepts
from checkers.queries.session.help import explain, listing, topics
from checkers.queries.session.state import State

ROOT = Path(__file__).parents[1]
GENERATOR = runpy.run_path(str(ROOT / "docs/generate.py"))
FOLDERS = [ROOT / name for name in ("docs", "examples", "benchmarks")]
PAGES = sorted([ROOT / "README.md", *(page for f in FOLDERS for page in f.rglob("*.md"))])
RULE_FILES = sorted((ROOT / "docs").rglob("*.dl"))


@pytest.fixture(scope="module")
def state():
    with KnowledgeBase() as kb:
        yield State(kb, kb)


def named(path):
    return str(path.relative_to(ROOT))


@cache
def tokens(page):
    blocks = MarkdownIt().enable("table").parse(page.read_text(encoding="utf-8"))
    return [token for block in blocks for token in (block, *(block.children or ()))]


def test_the_generated_pages_are_current():
    for path, text in GENERATOR["pages"]().items():
        assert path.read_text(encoding="utf-8") == text, "run make docs, or python docs/generate.py"


def anchors(page):
    starts = [n for n, token in enumerate(tokens(page)) if token.type == "heading_open"]
    titles = ("".join(part.content for part in tokens(page)[n + 1].children) for n in starts)
    return set(map(GENERATOR["anchor"], titles))


def links(page):
    found = (token.attrs.get("href") or token.attrs.get("src") for token in tokens(page))
    return [unquote(link) for link in found if link and not re.match(r"\w+:", link)]


@pytest.mark.parametrize("page", PAGES, ids=named)
def test_links_and_paths_lead_somewhere(page):
    for link in links(page):
        file, mark, anchor = link.partition("#")
        target = page.parent / file if file else page
        assert target.exists(), link
        assert not mark or (anchor and anchor in anchors(target)), link
    for token in tokens(page):
        if token.type == "code_inline" and re.fullmatch(r"rules/[a-z\d_/]+\.dl", token.content):
            assert (ROOT / token.content).exists(), token.content


def test_the_readme_leads_to_every_page():
    linked = {ROOT / link.partition("#")[0] for link in links(ROOT / "README.md")}
    assert set((ROOT / "docs").glob("*.md")) <= linked


def taught(page):
    """What a reader would type, which leaves out the recorded answers."""
    if page.suffix == ".dl":
        yield page.read_text(encoding="utf-8")
        return
    for token in tokens(page):
        if token.type == "code_inline" or token.info in ("prolog", "sh"):
            yield token.content
        elif token.info == "chk":
            yield "\n".join(re.findall(r"^> (.*)", token.content, re.M))
        elif token.info in ("python", "pycon"):
            yield from re.findall(r'"(.*?)"', token.content)
            yield from (f"{name}()." for name in re.findall(r'add_facts\("(\w+)', token.content))


def calls(code):
    """The names applied to arguments. Inside another's arguments, a name is a constructor."""
    outer = []
    for name, bracket in re.findall(r"(\w*)([()])", re.sub(r"%.*|\.sort .*", "", code)):
        if bracket == ")":
            outer = outer[:-1]
            continue
        if name and not any(outer):
            yield name
        outer.append(name)


def defined(code):
    """The heads of clauses and declarations, which are the reader's own predicates."""
    head = r"^(?:\.decl |(?:\w+: +)?(?=.*(?:\)\.$|:-)))(\w+)\("
    return re.findall(head, code, re.M)


def internal_in(pieces, program):
    own = {name for piece in pieces for name in defined(piece)}
    internal = {name for name, predicate in program.predicates.items() if not predicate.public}
    constructors = {shape.name for shapes in program.sorts.values() for shape in shapes}
    constructors.add("binders")  # a sort of field, and by chance an internal predicate too
    called = {name for piece in pieces for name in calls(piece)}
    in_goals = {name for piece in pieces if "?-" in piece for name in calls(piece)}
    return ((called - constructors - set(queries.__all__)) | in_goals) & (internal - own)


def test_an_internal_predicate_is_noticed(state):
    pieces = ["member(a, b).\n?- member(X, _), not suffix(X, 1), fails(imp, X, X, path(_, _))."]
    assert internal_in(pieces, state.kb.program) == {"suffix"}


@pytest.mark.parametrize("page", [*PAGES, *RULE_FILES], ids=named)
def test_only_public_predicates_are_taught(page, state):
    assert internal_in(list(taught(page)), state.kb.program) == set()


def test_each_word_has_one_meaning():
    for concept in concepts():
        assert concept.text
        assert all(concept_of(word) is concept for word in concept.words), concept.words


def test_help_gives_the_text_of_the_concepts_page(state):
    page = (ROOT / "docs/concepts.md").read_text(encoding="utf-8")
    for word in ("whitening", "notation", *preorders().names):
        _, first, *_ = explain(state, word).splitlines()
        assert f"### {word}\n\n{first.removeprefix('  ')}\n" in page


@pytest.mark.parametrize(
    ("asked", "name"),
    [("bohm trees", "Böhm tree"), ("bohm_eta", "bohm-eta"), ("Color", "colour"), ("⊥", "bottom")],
)
def test_help_forgives_spelling(state, asked, name):
    assert explain(state, asked).splitlines()[0].split(", ")[0] == name


def test_help_leads_to_the_concepts(state):
    assert "help concepts" in listing(state, "help")
    assert "polarity" in explain(state, "concepts")
    assert all(explain(state, topic) for topic in topics(state))
    with pytest.raises(InputError, match="did you mean whitening"):
        explain(state, "whitning")


def test_a_name_of_the_users_own_means_only_that():
    with KnowledgeBase() as kb:
        kb.add_rules("% A route.\n.decl path(-nat)\npath(1).")
        assert explain(State(kb, kb), "path").startswith("path(-nat)\n  A route.")
