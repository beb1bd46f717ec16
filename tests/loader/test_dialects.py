"""λ-terms as other people and other interpreters write them."""

import io

import pytest

from checkers.loader import InputError, Printer, Reader, Source, read_source
from checkers.queries.cli.execution import execute

plain = Reader(reading="words")


def read(text, **options):
    notes = []
    (entry,) = Reader(note=notes.append, **options).terms_in(Source("f", text))
    return entry.term, "\n".join(notes)


def run(*argv, encoding="utf-8"):
    out, err = (io.TextIOWrapper(io.BytesIO(), encoding) for _ in range(2))
    status = execute(list(map(str, argv)), out=out, err=err)
    out.seek(0), err.seek(0)
    return status, out.read(), err.read()


@pytest.mark.parametrize(
    ("text", "meaning", "note"),
    [
        ("(λab.a) p q", r"(\a b. a) p q", "read letter by letter"),
        ("λfx.f (f x)", "2", "read letter by letter"),
        ("λacc. a other", r"\b. a other", ""),
        ("λacc. b c1", r"\a. b c1", ""),
        (r"\a (a a)", "Delta", ""),
        (r"\f\x f(f x)", "2", ""),
        (r"(\a a \@b b) \c d. c", r"(\a. a \@b. b) K", ""),
        (r"let 2x = \f. f f in 2x I", r"(\d. d I) Delta", ""),
        (r"(\f\x f (f x)) f y", "2 f y", ""),
        (r"let two = \f\x f (f x) in two f y", r"(\t. t f y) 2", ""),
        (r"\p q \a. a", r"\p q a. a", ""),
        (r"\_ _ \a. a", r"\p q a. a", ""),
        (r"(\p p \a\b. a) q", r"(\p r a b. a) q", "p is read as one more variable"),
        (r"(\f\g f \x. g x) p q", r"(\f g h x. g x) p q", "f is read as one more variable"),
        (r"\p K \a. a", r"\p k a. a", "K is read as one more variable"),
        ("2x", "2 x", ""),
        ("let α = I in α", "I I", ""),
        (r"let rec f = \x. f x; g = f in g", r"(\f. I f) (Y \f x. f x)", ""),
        (r"let a = I; rec f = a f in f", r"(\a. I (Y \f. a f)) I", ""),
        ("let f = g; g = I in f", r"(\f. (\g. f) I) g", "g is a free variable; g is used before"),
        ("let f = g; g = f in f", r"(\f. (\g. f) f) g", "(f uses g, g uses f)"),
        ("let rec f = B; B = I in f", r"(\f. (\b. f) I) B", "has its earlier meaning"),
        (r"\g. let f = g; g = f in g", r"\g. (\f. I f) g", ""),
        (r"let rec f = \g. g; g = f in g", r"(\f. I f) I", ""),
        ("let rec g = I; f = g; g = f in g", r"(\g. (\f. I f) g) I", ""),
        ("(let a = I in a) a", "I I a", "does not reach here"),
        ("let letrec = I in letrec", "I I", ""),
        ("let rec = I in rec", "I I", ""),
        (r"\x. let x = x x in x", r"\x. I (x x)", ""),
        (r"let Pred = \n. Pred n in Pred 1", r"(\p. p 1) (\n. Pred n)", "a let is not recursive"),
        ("let\n a = I;\n spin = \\x. spin x\nin spin a", r"(\a. (\s. s a) \x. spin x) I",
         "f:3: spin is a free variable; a let is not recursive"),
    ],
)  # fmt: skip
def test_forms(text, meaning, note):
    term, notes = read(text)
    assert term == plain.term(meaning)
    assert note in notes
    assert bool(note) == bool(notes)
    assert ("--let-rec" in notes) == ("recursive" in note)


@pytest.mark.parametrize(
    "text",
    [
        "let id = \\x x;\n    fst = \\p p \\a\\b. a\nin fst",
        "let fst = \\p p \\a\\b. a in \\x x",
        "id = \\x x\nfst = \\p p \\a\\b. a",
        "fst = \\p p \\a\\b. a\nid = \\x x",
    ],
)
def test_a_file_that_needs_no_dots_is_read_so_throughout(text):
    reader, fst = Reader(), plain.term(r"\p. p K")
    assert reader.definitions_in(Source("f", text))["fst"] == fst
    dotted = text.replace("\\x x", "\\x. x").replace("\\p p", "\\p. p")
    ours, meant = ([e.term for e in reader.terms_in(Source("f", it))] for it in (text, dotted))
    assert ours == meant


def test_a_line_that_is_read_by_anothers_example_says_so():
    notes = []
    entries = Reader(note=notes.append).terms_in(Source("f", "\\p p \\a\\b. a\n\\x x\n\\a\\b. a"))
    assert [entry.term for entry in entries] == list(map(plain.term, [r"\p. p K", "I", "K"]))
    assert len(notes) == 1 and notes[0].startswith("f:1:") and "as on line 2" in notes[0]


def test_an_unused_long_binder_is_printed_so_that_it_parses_back():
    term = plain.term(r"\acc. a b")
    assert Reader().term(Printer().term(term)) == term


EV, OD = r"ev = \n. IsZero n True (od (Pred n))", r"od = \n. IsZero n False (ev (Pred n))"


@pytest.mark.parametrize("how", [Reader.terms_in, Reader.definitions_in])
@pytest.mark.parametrize(
    ("text", "let_rec", "cause"),
    [
        (f"let rec {EV}; {OD} in ev 3", False, r"(ev uses od, od uses ev); pass one function"),
        (f"let {EV}; {OD} in ev 3", True, "(ev uses od, od uses ev)"),
        (f"let {EV}; rec {OD} in ev 3", False, "(ev uses od, od uses ev)"),
        (f"let rec {EV} in let rec {OD} in ev 3", False, "(ev uses od, od uses ev)"),
        (f"rec {EV}\nrec {OD}", False, "(ev uses od, od uses ev)"),
        (f"{EV}\n{OD}", False, "(ev uses od, od uses ev)"),
        (r"let rec A = \n B n; B = \n A n in A", False, "(A uses B, B uses A)"),
        (r"let rec a = \n b n; b = c; c = a in a", False, "(a uses b, b uses c, c uses a)"),
        (r"let rec f = g f; g = \f. f in f", False, "move that definition up"),
        (r"letrec fac = \n. fac n in fac", False, "`let rec`"),
        ("letrec\n  fac = \\n. fac n\nin fac", False, "`let rec`"),
        ("Id = I\nletrec fac n = fac n", False, "`let rec`"),
    ],
)
def test_recursion_that_is_refused(how, text, let_rec, cause):
    with pytest.raises(InputError) as raised:
        how(Reader(let_rec=let_rec), Source("f", text))
    assert cause in raised.value.message


def test_the_advice_on_a_circle_works():
    assert (
        r"ev = \od. ...; rec od = ... (ev od) ..." in run("reduce", f"let rec {EV}; {OD} in ev")[2]
    )
    passed = EV.replace("= ", r"= \od. "), OD.replace("(ev", "((ev od)")
    _, out, err = run("reduce", "let {}; rec {} in ev od 3 yes no".format(*passed))
    assert out.startswith("no\n") and not err


def test_letrec_in_a_lone_term():
    assert "`let rec`" in run("reduce", r"letrec fac = \n. fac n in fac")[2]


def test_let_rec_ties_only_what_uses_itself():
    term, notes = read(r"let a = \a. a; f = let g = g f in g in f a", let_rec=True)
    assert term == plain.term(r"(\a. (\f. f a) (Y \f. I (Y \g. g f))) I")
    assert not notes


@pytest.mark.parametrize(
    ("text", "meaning"),
    [(r"(\1) (\\2)", "I K"), ("λ.λ.λ. 3 1 (2 1)", "S"), (r"\ x (\y. y 2) K", r"\a. x (\y. y a) K"),
     (r"let rec f = \f 1; 2 = \\2 in f", r"(\f. (\k. f) K) (Y \f x. f x)"),
     (r"Succ 2 \@1", r"Succ 2 white(I)")],
)  # fmt: skip
def test_de_bruijn(text, meaning):
    assert read(text, reading="de-bruijn")[0] == plain.term(meaning)


@pytest.mark.parametrize(
    "text",
    [
        "let\n  Dup = \\a. a a;\n  rec 1st = Dup\n1st;\nin Dup",
        "let Dup = \\a a a in\nlet rec 1st = Dup 1st in 1st",
        "Dup = \\a. a a\nrec 1st = Dup 1st",
    ],
)
def test_the_definitions_of_a_let_block(text):
    expected = {"Dup": plain.term("Delta"), "1st": plain.term(r"Y \f. Delta f")}
    assert Reader().definitions_in(Source("f", text)) == expected


@pytest.mark.parametrize(
    ("data", "options", "place", "cause"),
    [
        (rb"T = (\1) (\\2)", {}, (1, 6), "give --de-bruijn"),
        (rb"T = \1 1", {}, (1, 5), "give --de-bruijn"),
        (rb"T = \\0", {"reading": "de-bruijn"}, (1, 7), "count from 1"),
        (rb"T = \\3", {"reading": "de-bruijn"}, (1, 7), "up to 2"),
        (rb"T = \a b (a b)", {}, (1, 9), "expected a dot"),
        (rb"T = (\b b) \a b (a b)", {}, (1, 16), "expected a dot"),
        (b"T = \\x x\nU = \\a b \\c. b", {}, (2, 9), "as on line 1"),
        (rb"T = \x T x", {}, (1, 8), "in terms of itself"),
        (rb"Left = \a.b.a", {}, (1, 12), r"write `\a b.`"),
        (rb"T = \a. a.", {}, (1, 10), "no full stop"),
        (b"T = a. a", {}, (1, 6), "follows no λ"),
        ("Pick = λa. a".encode("cp1253"), {}, (1, 8), "Windows-1253"),
        ("Pick = λa. a".encode("shift_jis"), {}, (1, 8), "Shift JIS"),
        (b"T = K\n:constant a", {}, (2, 1), "this line is no definition"),
        (b"let id = \\x -> x\n\neval one :\n  id x\n  =b> x", {}, (3, 1), "is no definition"),
        (b"T = K;\nDefOp '=' 60 xfx;", {}, (2, 1), "this line is no definition"),
        (b"T = K\nPrint T", {}, (2, 1), "this line is no definition"),
    ],
)
def test_what_is_refused_names_its_cause(tmp_path, data, options, place, cause):
    (tmp_path / "f").write_bytes(data)
    with pytest.raises(InputError) as raised:
        Reader(**options).definitions_in(read_source(tmp_path / "f"))
    error = raised.value
    assert cause in error.message
    assert "shell" not in error.message
    assert "indent" not in error.message
    assert (error.place.line, error.place.column) == place


def test_the_flags(tmp_path):
    (file := tmp_path / "f").write_text("Length = \\l. l 0 (\\h t. Succ (Length t))")
    term = r"Length (\n c. c x K)"
    assert run("reduce", term, "--load", file)[0] == 2
    _, out, _ = run("reduce", term, "--load", file, "--let-rec", "--strategy", "normal")
    assert plain.term(out.splitlines()[0]) == plain.term("1")
    assert run("reduce", r"(\1) (\\2)", "--de-bruijn")[1].startswith("λx y. x\n")


def test_a_locale_with_no_lambda(tmp_path):
    (file := tmp_path / "f").write_text("λa. a\nλab. a b", encoding="utf-8")
    _, out, err = run("order", file, encoding="ascii")
    assert "0  \\a. a\n" in out
    assert r"as \a b. a b" in err
    typed = "λa. a".encode().decode("ascii", "surrogateescape")
    assert run("reduce", typed, encoding="ascii")[1].startswith("\\a. a\n")
