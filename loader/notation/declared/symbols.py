"""How common symbols are spelled in ASCII and in LaTeX."""

import unicodedata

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
    _ _ \_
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
LATEX |= {"->": r"\to", "<-": r"\leftarrow", "=>": r"\Rightarrow", "|-": r"\vdash"}
