import html
import os
import re
import shutil
import subprocess
from html.parser import HTMLParser

import pytest

from checkers.loader import Atom, Free, Judgement
from checkers.queries import Derivation, Derived, compare, derive, query, reduce, tree, typings

VOID = {"meta", "br"}
AWKWARD = 'free("</title><script>alert(1)</script>")'


class Page(HTMLParser):
    """Checks that the tags are balanced, and keeps them and the text."""

    def __init__(self, markup):
        super().__init__()
        self.open, self.tags, self.attributes, self.text, self.depth = [], [], set(), "", 0
        self.feed(markup)
        assert not self.open

    def handle_starttag(self, tag, attrs):
        self.tags.append(tag)
        self.attributes |= {name for name, _ in attrs}
        self.open += [tag] * (tag not in VOID)
        self.depth = max(self.depth, len(self.open))

    def handle_endtag(self, tag):
        assert self.open.pop() == tag

    def handle_data(self, data):
        self.text += data * ("style" not in self.open)


def test_a_failed_comparison_shows_verdicts_trees_and_both_runs(kb):
    mine = kb.but()
    result = compare("I", "One", kb=mine)
    # A result is drawn by the rules that gave it, whatever is loaded afterwards.
    mine.add_rules("override interaction: cost(C, D, 0) :- C != D.")
    markup = result.to_picture("html")
    page = Page(markup)
    assert len(re.findall(r'class="ck-badge ck-fails"', markup)) == 7
    assert page.tags.count("svg") == 1
    assert "a clash, which improvement forbids" in page.text
    _, left, right = page.text.split("Around the")
    assert (left.count("interaction →"), right.count("interaction →")) == (1, 2)
    assert "(λx y. x y) ∘" in right


def test_a_comparison_that_holds_shows_matches_and_carried_derivations(command):
    markup = command("compare", "One", "I", "--in", "[] @ white(K) @ z", "--format", "html")
    text = Page(markup).text
    assert "Whiter-cheaper matches" in text
    assert re.findall(r"term, with index (\d)", text) == ["3", "1"]
    assert "improvement forbids" not in text


def test_divergence_and_unknown_are_told_apart(command):
    assert "right term it diverges" in command("compare", "I", "Omega", "--format", "html")
    text = Page(command("compare", "2 2 2 I", "I", "--fuel", 5, "--format", "html")).text
    assert "raise it with --fuel" in text
    assert "fails" not in text
    assert "diverges" not in text


@pytest.mark.parametrize("argv", [("compare", AWKWARD, "x"), ("derive", f"I {AWKWARD}", "--trace")])
def test_a_page_is_self_contained_and_names_stay_text(command, argv):
    markup = command(*argv, "--format", "html")
    page = Page(markup)
    assert AWKWARD in page.text
    assert not {"script", "link", "img", "iframe"} & set(page.tags)
    assert not {"src", "href"} & page.attributes
    assert not re.search(r"url\(|@import", markup)


def test_a_derivation_has_every_rule_and_folds_those_with_premises(command):
    markup = command("derive", "x:[[] ->@ A] |- x Omega : A", "--format", "html")
    assert re.findall(r'"ck-rule">(\w+)', markup) == ["app", "ax", "many"]
    assert Page(markup).tags.count("details") == 1
    assert "Not derivable" in command("derive", "|- I : A", "--format", "html")


def test_a_deep_derivation_stays_within_what_browsers_nest():
    conclusion = Judgement((), Free("x"), Atom("A"), 0)
    node = Derivation("ax", conclusion, ())
    for _ in range(5000):
        node = Derivation("abs", conclusion, (node,))
    result = Derived(Free("x"), "holds", conclusion, node, 0)
    for outline in (False, True):
        page = Page(result.to_picture("html", outline=outline))
        assert page.depth < 512
        assert "1 premise not shown" in page.text


def test_a_wide_derivation_is_a_tree_with_a_legend_unless_an_outline_is_asked_for(command):
    markup = command("derive", "white(D) I I", "--format", "html")
    assert 'ck-outline"' not in markup
    assert "L₁ = [[A] →• A] →• [A] →• A" in Page(markup).text
    outline = command("derive", "white(D) I I", "--format", "html", "--outline")
    assert 'ck-tree"' not in outline
    assert outline.count('"ck-rule"') == markup.count('"ck-rule"') == 19


def test_the_runs_keep_the_names_of_the_context_and_of_the_term(command):
    text = Page(command("compare", r"x (\q. q a)", r"x (\q. q b)", "--format", "html")).text
    context, left, right = text.partition("A context that")[2].split("Around the")
    assert "(λ∘b x. ⟨·⟩) ∘ ((λ∘y. y ∘ y) ∘ (λ∘y. y ∘ y))" in context
    assert "(λ∘b x. x (λq. q a)) ∘ ((λ∘y. y ∘ y) ∘ (λ∘y. y ∘ y))" in left
    assert "→(λ∘x. x (λq. q ((λ∘y. y ∘ y) ∘ (λ∘y. y ∘ y))))" in right
    assert "λ∘x. x ∘ x" not in left + right


def test_a_long_run_keeps_its_ends(kb):
    result = reduce("Pow 2 7 I x", trace=True, kb=kb)
    text = Page(result.to_picture("html")).text
    (hidden,) = re.findall(r"(\d+) more steps", text)
    assert text.count("silent →") + int(hidden) == result.silent
    assert re.search(r"silent →x\s*Head normal form", text)


def test_notebooks_get_a_picture_or_the_text(kb):
    results = [derive("I", kb=kb), typings("I", 3, kb=kb), tree("I", kb=kb)]
    results.append(query("cost(black, white, K)", kb=kb))
    bundles = [result._repr_mimebundle_(include=None, exclude=None) for result in results]
    assert [bundle.pop("text/plain") for bundle in bundles] == list(map(str, results))
    assert list(map(list, bundles)) == [["text/html"], ["text/html"], ["image/svg+xml"], []]


def test_a_notebooks_styles_do_not_leak(kb):
    fragment = derive("I", kb=kb)._repr_mimebundle_()["text/html"]
    (sheet,) = re.findall("<style>(.*)</style>", fragment, re.DOTALL)
    rules = re.findall(r"([^{}]+)\{", re.sub(r"/\*.*?\*/", "", sheet, flags=re.DOTALL))
    assert len(rules) > 20
    assert all(s.split()[0] == ".checkers" for rule in rules for s in rule.split(","))


# Run in the page: where the first premise stands, before and after a click on the conclusion.
PROBE = """<script>
const line = document.querySelector("summary"), above = document.querySelector(".ck-above");
const stands = above.getBoundingClientRect().bottom <= line.getBoundingClientRect().top + 1;
const shown = [above.offsetHeight > 0];
for (const _ of [1, 2]) { line.click(); shown.push(above.offsetHeight > 0); }
document.title = JSON.stringify([stands, shown]);
</script>"""


def test_in_a_browser_premises_stand_above_and_fold(command, tmp_path):
    browser = shutil.which("chromium") or shutil.which("chromium-browser")
    if not browser:
        pytest.skip("no Chromium")
    page = tmp_path / "page.html"
    page.write_text(command("derive", "I x", "--format", "html") + PROBE, encoding="utf-8")
    options = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"]
    options += ["--disable-background-networking", "--disable-component-update"]
    options += ["--no-sandbox"] * (hasattr(os, "geteuid") and os.geteuid() == 0)
    argv = [browser, *options, f"--user-data-dir={tmp_path / 'profile'}", "--dump-dom"]
    done = subprocess.run([*argv, page.as_uri()], capture_output=True, check=True)
    (title,) = re.findall("<title>(.*?)</title>", done.stdout.decode())
    assert html.unescape(title) == "[true,[true,false,true]]"
