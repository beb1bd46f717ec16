"""How a colour is written on the signs of the paper's templates, in each spelling."""

from typing import Any, NamedTuple

from ...notation.printing.tokens import Formula, Token, text_of


class Signs(NamedTuple):
    """The first four are by colour."""

    binder: dict[str, Token]
    apply: dict[str, Token]
    arrow: dict[str, Token]
    mark: dict[str, Token]
    empty: Token
    no_env: Token
    hole: Token
    turnstile: str


def _signs(lam: str, arrow: str, marks: str, others: str) -> Signs:
    (black, white), (empty, no_env, hole, turnstile) = marks, others.split()
    lams, applies = (r"\lambda_{\bullet} ", r"\lambda_{\circ} "), (r" \bullet ", r" \circ ")
    over = r" \xrightarrow{\bullet} ", r" \xrightarrow{\circ} "

    def pair(kind: str, *both: tuple[Any, ...]) -> dict[str, Token]:
        black, white = (Token(kind, *each) for each in both)
        return {"black": black, "white": white._replace(ink="white")}

    return Signs(
        pair("binder", (lam, r"\lambda ", lams[0]), (lam + white, lams[1], lams[1])),
        pair("apply", (" ", r"\,", applies[0]), (f" {white} ", applies[1], applies[1])),
        pair("mapping", *((f" {arrow}{m} ", o, "", m) for m, o in zip(marks, over, strict=True))),
        pair("other", (black,), (white,)),
        Token("name", empty),
        Token("other", no_env),
        Token("other", hole, r"\langle\cdot\rangle"),
        turnstile,
    )


SIGNS = {
    "ascii": _signs("\\", "->", "*@", "[] 0 [] |-"),
    "unicode": _signs("λ", "→", "•∘", "0 ∅ ⟨·⟩ ⊢"),
}
SIGNS["latex"] = SIGNS["unicode"]._replace(
    mark={"black": Token("latex", r"^{\bullet}"), "white": Token("latex", r"^{\circ}")},
    empty=Token("latex", r"\mathbf{0}"),  # which is not the number
    no_env=Token("latex", r"\emptyset "),
)
# Around a colour that is neither black nor white.
_TINTED = {
    "binder": ("{}<{}>", [r"\lambda", "_{"], ["}"]),
    "apply": (" <{1}> ", ["", r"\mathbin{\langle "], [r"\rangle}", ""]),
    "mapping": (" {}<{}> ", ["", r"\xrightarrow", "{"], ["}", ""]),
    "other": ("<{1}>", ["^{"], ["}"]),
}
BETWEEN_BINDERS = Token("space", " ")


def tinted(kind: str, colour: Formula, spelling: str) -> Formula:
    text, before, after = _TINTED[kind]
    if spelling == "latex":
        return (*(Token("latex", t) for t in before), *colour, *(Token("latex", t) for t in after))
    signs, mark = SIGNS[spelling], text_of(colour)
    sign = signs.binder["black"].text if kind == "binder" else signs.arrow["black"].text[1:-2]
    return (Token(kind, text.format(sign, mark), mark=mark * (kind != "other")),)
