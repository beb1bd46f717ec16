import re
import shutil
import subprocess

import pytest

from checkers.loader import Atom, Free, Judgement
from checkers.queries import Derivation, Derived, reduce
from checkers.queries.drawing.formulas import name as named
from checkers.queries.drawing.latex.formulas import Tex

ARITY = {"Unary": 1, "Binary": 2, "Trinary": 3, "Quaternary": 4, "Quinary": 5}
SEVEN = "x:[[A,A,A,A,A,A,B] ->@ [] ->* A], y:[A,A,A,A,A,A,B] |- x y Omega : A"
NAMES = r"""(\@α x₁ x1 naïve. α x₁ x1 naïve ά Γ'' a'b₂c x²₁ ß_ж) free("$%#&\\{~^_é中") y'"""
COMMANDS = [
    ("derive", "white(D) I", "--trace"),
    ("derive", SEVEN),
    ("derive", "6 I x"),
    ("derive", "|- I : A"),
    ("derive", NAMES),
    ("reduce", NAMES),
    ("reduce", "Omega"),
    ("reduce", "Pow 2 3 I x"),
    ("reduce", "Pow 2 7 I x", "--fuel", "3"),
    ("typings", r"\y. x y", "--size", "5"),
    ("typings", "Omega"),
    ("repaint", "x:[[] ->* A] |- I x : [] ->* A", "--to", "x:[[] ->@ A] |- [] ->* A"),
]


def rules_of(document):
    """The rule names of each proof, which must leave bussproofs' stack with just itself."""
    proofs = []
    for proof in re.findall(r"\\resizebox.*?\\DisplayProof", document, re.DOTALL):
        stack = 0
        for arity in re.findall(r"\\(?:AxiomC|(\w+)InfC)", proof):
            assert stack >= ARITY.get(arity, 0)
            stack += 1 - ARITY.get(arity, 0)
            assert stack <= 14
        assert stack == 1
        proofs.append(re.findall(r"\\textsf\{(\w+)\}", proof))
    return proofs


def body(document):
    return document.partition(r"\begin{document}")[2].rpartition(r"\end{document}")[0]


def chain(length, branching):
    """A derivation too large to ask the engine for in a test. Its premises lean to the right."""
    node = leaf = Derivation("ax", Judgement((), Free("x"), Atom("A"), 0), ())
    for index in range(length):
        conclusion = Judgement((), Free("x"), Atom("A"), index)
        node = Derivation("app", conclusion, (*[leaf] * (branching - 1), node))
    return Derived(Free("x"), "holds", node.conclusion, node, length)


def test_a_derivation_has_its_rules_in_order(command):
    document = command("derive", "x:[[] ->@ A] |- x Omega : A", "--format", "latex")
    assert rules_of(document) == [["ax", "many", "app"]]
    assert r"x{:}[\mathbf{0} \xrightarrow{\circ} A] \vdash^{1} x\," in document
    assert "newcommand" not in document


def test_more_than_five_premises_are_named_and_equal_ones_share_a_name(command):
    document = command("derive", SEVEN, "--format", "latex")
    (row,) = re.findall(r"\\AxiomC\{\$(.*quad.*)\$\}", document)
    names = row.split(r" \quad ")
    assert (len(names), len(set(names))) == (7, 2)
    assert all(document.count(rf"${name} \;=\;$") == 1 for name in names)


def test_a_huge_derivation_is_cut_and_every_part_is_defined():
    document = chain(3000, 2).to_picture("latex")
    defined = re.findall(r"\\pi_\{(\d+)\} \\;=", document)
    assert defined == re.findall(r"AxiomC\{\$\\pi_\{(\d+)\}", document)
    assert len(rules_of(document)) == len(defined) + 1 > 50
    assert "1 premise not shown" in document


def test_steps_show_their_kind_and_black_is_marked_beside_white(command):
    document = command("reduce", "white(I) I x", "--format", "latex")
    assert re.findall(r"\\to_\{(.*?)\}", document) == [r"\circ\bullet", r"\tau"]
    assert r"(\lambda_{\circ} x.\,x) \bullet (\lambda_{\bullet} x.\,x) \bullet x" in document
    assert "bullet" not in command("reduce", "I x", "--format", "latex")


def test_a_reduction_with_no_trace_goes_straight_to_its_result(kb):
    assert r"\to^{*}\;& y" in reduce("K y z", kb=kb).to_picture("latex")


def test_a_file_of_terms_is_one_document(command, tmp_path):
    (tmp_path / "terms.lam").write_text("I x\nOmega\n")
    document = command("reduce", "--file", tmp_path / "terms.lam", "--format", "latex")
    assert (document.count(r"\documentclass"), document.count(r"\begin{align*}")) == (1, 2)
    assert "Diverges" in document


@pytest.mark.parametrize(
    ("name", "latex"),
    [
        ("α", r"{\alpha}"),
        ("x₁'", "x_{1}'"),
        ("y2", "y_{2}"),
        ("acc_1", r"\textit{acc\_1}"),
        ("né", r"\textit{n\'{e}}"),
        ("ж", r"\text{{\scriptsize[U+0436]}}"),
    ],
)
def test_names(name, latex):
    assert Tex.suiting(named(name)).formula(named(name)) == latex


def test_different_names_stay_different():
    names = ["x1", "x₁", "x_1", "x¹", "x'", "xα", "xa", "xá", "xж", "xз"]
    tex = Tex.suiting(*map(named, names))
    assert len({tex.formula(named(name)) for name in names}) == len(names)


def test_a_string_cannot_run_a_command(command):
    document = command("reduce", r'free("\\input x $%")', "--format", "latex")
    assert not re.search(r"\\input|[$%]", body(document))


def test_everything_compiles_and_fits_the_page(command, tmp_path):
    if not shutil.which("pdflatex") or not shutil.which("kpsewhich"):
        pytest.skip("no pdflatex")
    if subprocess.run(["kpsewhich", "bussproofs.sty"], capture_output=True).returncode:
        pytest.skip("no bussproofs")
    documents = [command(*argv, "--format", "latex") for argv in COMMANDS]
    documents += [chain(40, 2).to_picture("latex"), chain(1, 500).to_picture("latex")]
    assert all(document.isascii() for document in documents)
    # Pasting the bodies into one document tries that too, and starts TeX once.
    pasted = documents[0].replace(body(documents[0]), "\n".join(map(body, documents)))
    (tmp_path / "all.tex").write_text(pasted)
    options = ["-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape"]
    done = subprocess.run(["pdflatex", *options, "all.tex"], cwd=tmp_path, capture_output=True)
    log = (tmp_path / "all.log").read_text(errors="replace")
    assert done.returncode == 0, log[-2000:]
    assert not re.findall("Overfull.*|Missing character.*", log)
