"""The grammar of a system, the forms of its judgements and its theorems, in HTML."""

from ..figures.figure import Grammar, Rules, Theorem
from .markup import formula, table, text

_CASES = 70  # characters of a grammar's right side
_BAR = "&ensp;|&ensp;"


def grammar(shown: Grammar) -> str:
    rows: list[tuple[str, ...]] = []
    for each in shown.productions:
        first, *rest = [_BAR.join(map(formula, row)) for row in each.rows(_CASES)] or [""]
        rows.append((formula(each.letters), first and "::=", first, _faint(each.about)))
        rows += [("", "|", row, "") for row in rest]
    return f'<div class="ck-grammar">{table((), rows)}</div>'


def boxed(rules: Rules) -> str:
    inside = formula(rules.form) + _faint(rules.about) if rules.form else ""
    return f'<div class="ck-judgement">{inside}</div>'


def theorem(shown: Theorem) -> str:
    parts = (text(each) if isinstance(each, str) else formula(each) for each in shown.sentence)
    return f'<p class="ck-theorem"><b>Theorem</b> ({text(shown.name)})<b>.</b> {"".join(parts)}</p>'


def _faint(words: str) -> str:
    return f'<span class="ck-faint">{text(words)}</span>'
