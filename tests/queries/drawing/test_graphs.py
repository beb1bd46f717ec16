import itertools
from xml.etree import ElementTree

import pygraphviz
import pytest

from checkers.kb import KnowledgeBase
from checkers.loader import Free, InputError
from checkers.queries import Ordering, compare, order, query, reduction_graph, tree
from checkers.queries.drawing.graphs import layout
from checkers.queries.paper.compare import contrast

SVG = "{http://www.w3.org/2000/svg}"
AWKWARD = r'free("<script>&amp;\\N\"]>")'


def groups(picture, kind):
    """The nodes or edges of a picture, without those of its legend."""
    drawing = ElementTree.fromstring(picture).find(f"{SVG}g")
    return drawing.findall(f"{SVG}g[@class='ck-{kind}']")


def texts(element):
    return ["".join(text.itertext()) for text in element.iter(f"{SVG}text")]


def nodes(picture):
    return [" / ".join(texts(node)) for node in groups(picture, "node")]


def words(picture):
    return " ".join(texts(ElementTree.fromstring(picture)))


def boxes(picture):
    frames = (node.find(f"{SVG}rect") for node in groups(picture, "node"))
    return [[float(frame.get(key)) for key in ("x", "y", "width", "height")] for frame in frames]


def edges(graph):
    return {(str(graph.terms[s.source]), str(graph.terms[s.target]), s.cost) for s in graph.steps}


def test_a_tree_needs_no_graphviz_on_the_path(command, monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    picture = command("tree", r"\@x. x Omega @ (Y f)", "--depth", 3, "--format", "svg")
    assert nodes(picture) == ["λ∘x. x", "⊥", "f", "f", "⋮"]
    discs = [edge.find(f"{SVG}circle").get("fill") for edge in groups(picture, "edge")]
    assert discs == ["#000", "#fff", "#000", "#000"]
    assert "cut at depth 3; raise it with --depth" in words(picture)


def test_arguments_stand_in_order(kb):
    picture = tree("x a (b c d e) f", kb=kb).to_picture("svg")
    across = {texts(n)[0]: float(n.find(f"{SVG}text").get("x")) for n in groups(picture, "node")}
    assert across["a"] < across["b"] < across["f"]
    assert across["c"] < across["d"] < across["e"]


def test_a_tree_beyond_the_room_says_what_it_leaves_out(kb):
    drawn = pygraphviz.AGraph(string=tree(r"Y (\f. x f f f f f)", 5, kb=kb).to_picture("dot"))
    assert 1500 < len(drawn) < 3000
    assert "no room" in drawn.graph_attr["label"]


def test_two_trees_mark_expansions_and_the_clash(kb):
    result = compare(r"\x y. x (\z. y z) x", r"\x y. x y (\z. x z)", kb=kb)
    picture = result.to_picture("svg")
    left, right = ["λz. y / η-expanded", "λz. x"], ["λz. y", "λz. x / η-expanded"]
    assert nodes(picture) == ["λx y. x", *left, "z", "z", "λx y. x", *right, "z", "z"]
    frames = [node.find(f"{SVG}rect") for node in groups(picture, "node")]
    marks = {n: f.get("class").split()[0] for n, f in enumerate(frames) if f is not None}
    assert marks == {1: "ck-stroke-eta", 7: "ck-stroke-clash"}


def test_the_trees_reach_a_deep_clash_or_say_where_it_is(kb, monkeypatch):
    result = compare(r"\z. f (f (f (f x))) z", "f (f (f (f z)))", kb=kb)
    drawn = nodes(result.to_picture("svg"))
    assert {"x / heads differ", "z / heads differ"} < set(drawn)
    assert "λz1. f" in drawn  # the added variable does not capture the free z
    monkeypatch.setattr(contrast, "_DEEPEST", 4)
    assert "further down, at argument 1.1.1.1" in result.to_picture("dot")


def test_the_reduction_graph_has_every_step_and_the_strategys_path(kb):
    graph = reduction_graph("white(I) (I y)", kb=kb)
    start, black, white = "(λ∘x. x) ((λx. x) y)", "(λx. x) y", "(λ∘x. x) y"
    assert edges(graph) == {(start, black, 1), (start, white, 0), (black, "y", 0), (white, "y", 1)}
    assert [str(graph.terms[s.target]) for s in graph.steps if s.taken] == [black, "y"]
    assert graph.to_json()["complete"]
    paths = [edge.find(f"{SVG}path") for edge in groups(graph.to_picture("svg"), "edge")]
    looks = [(not p.get("stroke-dasharray"), p.get("stroke-width") != "1") for p in paths]
    assert looks == [(bool(step.cost), step.taken) for step in graph.steps]


def test_a_loop_is_a_whole_graph_with_no_normal_form(command):
    picture = command("reduce", "Omega", "--format", "svg")
    assert (len(nodes(picture)), len(groups(picture, "edge"))) == (1, 1)
    assert "normal form" not in words(picture)


@pytest.mark.parametrize("bound", [1, 22])
def test_an_infinite_graph_is_cut_at_the_bound(kb, bound):
    graph = reduction_graph("Y f", terms=bound, kb=kb)
    assert bound - 2 <= len(graph.terms) <= bound
    assert graph.border
    assert "raise it with --terms" in graph.to_picture("dot")


def test_a_term_that_explodes_is_not_reduced_further(kb):
    graph = reduction_graph(rf"(\x. y {'x ' * 40}) (z {'z ' * 40}) (I y)", kb=kb)
    assert graph.oversized
    assert not graph.to_json()["complete"]
    assert "too large to reduce further" in graph.to_picture("dot")


def test_the_graph_follows_the_rules(kb):
    changed = kb.but()
    changed.add_rules("remove step_argument.")
    assert len(reduction_graph("x (I y)", kb=kb).steps) == 1
    assert not reduction_graph("x (I y)", kb=changed).steps


def test_both_engines_give_one_graph(kb):
    with KnowledgeBase(engine="pydatalog") as other:
        assert reduction_graph("K @ I x", kb=other) == reduction_graph("K @ I x", kb=kb)


def test_the_hasse_diagram_has_only_covers_and_rises(kb):
    picture = order(["I", r"\x. x", "One", "Omega"], kb=kb).to_picture("svg")
    assert nodes(picture) == ["I / = λx. x", "One", "Omega"]
    assert len(groups(picture, "edge")) == 2
    heights = [y for _, y, _, _ in boxes(picture)]
    assert heights == sorted(heights)


def test_unknown_pairs_are_drawn(kb):
    picture = order(["I", "2 2 2 I"], kb=kb.but(fuel=5)).to_picture("svg")
    assert [texts(edge) for edge in groups(picture, "edge")] == [["?"]]
    assert "2 pairs unknown: cut short by the bound on fuel" in words(picture)


def test_hundreds_of_classes_make_a_page_with_no_overlap():
    count = 300
    below = [(0, i) for i in range(1, count)] + [(i, i + 1) for i in range(2, 60, 2)]
    unknown = [(1, i) for i in range(2, count)]
    terms, classes = [Free(f"t{i}") for i in range(count)], [(i,) for i in range(count)]
    fields = (terms, [None] * count, classes, below, unknown, (), ())
    picture = Ordering("imp", *map(tuple, fields), frozenset({"fuel"})).to_picture("svg")
    assert nodes(picture)[:2] == [
        "t0 / below every other class",
        "t1 / unknown against 298 classes",
    ]
    assert len(groups(picture, "edge")) == 29
    root = ElementTree.fromstring(picture)
    assert max(int(root.get("width")), int(root.get("height"))) < 1500
    for (x, y, w, h), (x1, y1, w1, h1) in itertools.combinations(boxes(picture), 2):
        assert x + w <= x1 or x1 + w1 <= x or y + h <= y1 or y1 + h1 <= y


def test_no_terms_make_an_empty_picture(kb):
    assert "0 classes" in words(order([], kb=kb).to_picture("svg"))


@pytest.mark.parametrize("question", ["tree", "reduce", "order", "compare"])
def test_names_stay_text(command, tmp_path, question):
    (tmp_path / "terms.lam").write_text(AWKWARD)
    operands = {"order": [tmp_path / "terms.lam"], "compare": [AWKWARD, "x"]}
    argv = [question, *operands.get(question, [AWKWARD]), "--format"]
    source = pygraphviz.AGraph(string=command(*argv, "dot"))
    for picture in (command(*argv, "svg"), source.draw(format="svg", prog="dot").decode()):
        assert "<script>&amp;" in words(picture)
        assert "\\N" in words(picture)
        assert "<script" not in picture


def test_a_control_character_in_a_label_is_spelled_out():
    result = Ordering("imp", (Free("x"),), ("a\x01b",), ((0,),), (), (), (), (), frozenset())
    assert nodes(result.to_picture("svg")) == [r"a\u0001b"]


def test_ascii_changes_the_bytes_and_not_the_picture(command):
    picture = command("tree", "white(I)", "--format", "svg", "--ascii")
    assert picture.isascii()
    assert nodes(picture) == ["λ∘x. x"]


def test_bad_requests(command, kb, tmp_path):
    assert "--terms must be" in command("reduce", "I", "--format", "svg", "--terms", 0, status=2)
    (tmp_path / "two.lam").write_text("I\nK\n")
    argv = ["reduce", "--file", tmp_path / "two.lam", "--format", "dot"]
    assert "a graph is of one term" in command(*argv, status=2)
    with pytest.raises(InputError, match="choose dot or svg"):
        tree("I", kb=kb).to_picture("latex")
    with pytest.raises(InputError, match="only text and JSON"):
        query("cost(black, white, K)", kb=kb).to_picture("svg")


def test_a_failed_layout_is_a_message_and_a_notebook_keeps_the_text(command, kb, monkeypatch):
    monkeypatch.setattr(layout, "_SCRIPT", "import no_such_layout")
    assert "the layout failed" in command("tree", "I", "--format", "svg", status=3)
    ((kind, text),) = tree("I", kb=kb)._repr_mimebundle_().items()
    assert (kind, text.splitlines()[0]) == ("text/plain", "λx. x")
