"""How common symbols, and so templates, are spelled in ASCII and in LaTeX."""

import re
import unicodedata
from collections.abc import Mapping

from .templates import Slot, Template, joined, template

# Symbol, ASCII (? for none), LaTeX that needs no package but amsmath.
_TABLE = r"""
    λ \ \lambda       Λ /\ \Lambda       ∀ forall \forall   ∃ exists \exists   ¬ ~ \neg
    → -> \to          ← <- \leftarrow    ↔ <-> \leftrightarrow   ↦ |-> \mapsto
    ⇒ => \Rightarrow  ⇐ <== \Leftarrow   ⇔ <=> \Leftrightarrow   ⟹ ==> \Longrightarrow
    ⟶ --> \longrightarrow   ↠ ->> \to\!\!\!\!\!\to   ↪ `-> \hookrightarrow   ⇀ -` \rightharpoonup
    ⇝ ~> \sim\!\!\succ      ↝ ~> \sim\!\!\succ       ⊸ -o -\!\!\circ
    ⇓ ==>> \Downarrow ⇑ ^^ \Uparrow      ↓ !! \downarrow    ↑ ^ \uparrow
    ⊢ |- \vdash       ⊣ -| \dashv        ⊨ |= \models       ⊩ ||- \|\!\!-
    ⊕ (+) \oplus      ⊗ (*) \otimes      ⊖ (-) \ominus      ⊙ (.) \odot        ⊎ [+] \uplus
    × * \times        ÷ / \div           · . \cdot          • * \bullet        ∘ @ \circ
    ⋆ * \star         ∗ * *              − - -              ± +- \pm           † ! \dagger
    ∧ /\ \wedge       ∨ \/ \vee          ∩ /\ \cap          ∪ \/ \cup
    ⊓ |~| \sqcap      ⊔ |_| \sqcup       ∥ || \parallel     ‖ || \|            ∣ | \mid
    ≤ <= \leq         ≥ >= \geq          ≠ /= \neq          ≡ == \equiv        ≔ := :=
    ≈ ~~ \approx      ≃ ~= \simeq        ≅ ~== \cong        ∼ ~ \sim
    ≺ -< \prec        ≻ >- \succ         ≼ =< \preceq       ⪯ =< \preceq       ∷ :: ::
    ⊑ [= \sqsubseteq  ⊒ =] \sqsupseteq   ⊆ <= \subseteq     ⊇ >= \supseteq     ⊂ < \subset
    ⊃ > \supset       ∈ in \in           ∉ notin \notin     ∋ ni \ni
    ▷ |> \triangleright   ◁ <| \triangleleft   ⊳ |> \triangleright   ◇ <> \diamond   ⋄ <> \diamond
    ⟨ < \langle       ⟩ > \rangle        ⟦ [[ [\![          ⟧ ]] ]\!]
    ⌈ ? \lceil        ⌉ ? \rceil         ⌊ ? \lfloor        ⌋ ? \rfloor
    ⊤ top \top        ⊥ bot \bot         ∅ empty \emptyset  ∞ inf \infty       ✓ ? \surd
    ℕ nat \mathbf{N}  ℤ int \mathbf{Z}   … ... \ldots       ε epsilon \varepsilon
    \ \ \backslash    & & \mathbin{\&}   ~ ~ \sim           $ $ \$             ^ ^ \wedge
    _ _ \_           { { \{             } } \}
"""
_CELLS = _TABLE.split()
_ROWS = list(zip(_CELLS[0::3], _CELLS[1::3], _CELLS[2::3], strict=True))
_GREEK = {
    letter: name.title() if letter.isupper() else name
    for letter in "αβγδζηθικμνξπρστυφχψωΓΔΘΞΠΣΦΨΩ"
    for name in [unicodedata.name(letter).split()[-1].lower()]
}

ASCII = str.maketrans(_GREEK | {symbol: plain for symbol, plain, _ in _ROWS if plain != "?"})
LATEX = {letter: f"\\{name}" for letter, name in _GREEK.items()}
LATEX |= {symbol: latex for symbol, _, latex in _ROWS}
LATEX |= {
    "...": r"\ldots",
    "->": r"\to",
    "<-": r"\leftarrow",
    "=>": r"\Rightarrow",
    "|-": r"\vdash",
}


def in_ascii(pieces: Template, slots: Mapping[str, Slot]) -> Template | None:
    """None if one of its symbols has no usual spelling."""
    names = {slot: name for name, slot in slots.items()}

    def spelled(symbol: str) -> str:
        plain = symbol.translate(ASCII)
        return plain + " " * (plain != symbol and plain[-1].isalpha())

    parts = [names[piece] if isinstance(piece, Slot) else spelled(piece) for piece in pieces]
    plain = all(part.isascii() or part in slots for part in parts)
    return template("".join(parts), slots) if plain else None


def in_latex(pieces: Template) -> Template:
    def spaced(at: int) -> bool:
        return 0 < at < len(pieces) - 1 and pieces[at - 1] == pieces[at + 1] == " "

    def wordy(piece: str | Slot) -> bool:
        return isinstance(piece, str) and piece.isascii() and piece[0].isalpha()

    def set_(at: int, piece: str | Slot) -> str | Slot:
        if isinstance(piece, Slot):
            return piece
        if piece == " ":
            before, after = pieces[at - 1], pieces[at + 1]
            if wordy(before) or wordy(after):
                return r"\;"
            beside = isinstance(after, Slot) and (before == ")" or isinstance(before, Slot))
            return r"\," if beside or before == "." else ""
        text = latex_symbol(piece)
        if not spaced(at):
            return {":": "{:}", "<:": "{<:}", "^": "{}^"}.get(piece, text)
        if piece == "@":  # TeX puts no space around it
            return r"\mathbin{@}"
        return text if wordy(piece) or len(piece) == 1 else rf"\mathrel{{{text}}}"

    return joined(set_(at, piece) for at, piece in enumerate(pieces))


def latex_symbol(symbol: str) -> str:
    """For math mode, with no package but amsmath."""
    stem, low, index = symbol.partition("_")
    if low and stem and not stem[-1].isalnum():
        return f"{latex_symbol(stem)}_" + (f"{{{latex_symbol(index)}}}" if index else "")
    if symbol.endswith("^") and len(symbol) > 1:
        return latex_symbol(symbol[:-1]) + "^"
    return _SYMBOL.sub(_set, symbol)


_SYMBOL = re.compile(
    "|".join([*map(re.escape, sorted(LATEX, key=len)[::-1]), r"[A-Za-z]\w*|."]), re.ASCII
)


def _set(found: re.Match[str]) -> str:
    text = found[0]
    if text in LATEX:
        return LATEX[text] + " "
    if not text.isascii():
        return rf"\text{{\scriptsize[U+{ord(text):04X}]}}"
    return rf"\mathsf{{{text}}}".replace("_", r"\_") if text[0].isalpha() else text
