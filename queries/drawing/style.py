"""The small pieces that every view is made of."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from typing import Any, TypeVar

from ...kb.settings import REASONS
from ...loader import Names, Printer
from ...loader.notation.printing.tokens import Formula, text_of

Item = TypeVar("Item")
_COLUMNS = 77  # a terminal's 80, less the `-- ` that makes a line a comment in a file of terms

# What the views write, for terminals that cannot show it.
_ASCII = str.maketrans(
    {
        "⊑": "<=",
        "⋢": "</=",
        "⊥": "_|_",
        "η": "eta",
        "λ": "lambda",
        "ö": "o",
        "→": "->",
        "⇒": "=>",
        "…": "...",
        "⟨": "<",
        "⟩": ">",
        "├": "|",
        "└": "`",
        "│": "|",
        "─": "-",
        "·": ".",
    }
)


class Style(Printer):
    """A printer that elides long values, and spells the views' own words to match."""

    def __init__(
        self, names: Names, ascii: bool = False, longest: int | None = None, latex: bool = False
    ) -> None:
        super().__init__(ascii, names, latex)
        self.printer = Printer(ascii, names, latex)  # which elides nothing
        self.latex, self.longest = latex, longest

    def _text(self, formula: Formula) -> str:
        return self.elided(text_of(formula))

    def words(self, text: str) -> str:
        """The view's own text. A user's names never go through here."""
        return text.translate(_ASCII) if self.ascii else text

    def elided(self, text: str, longest: int | None = None) -> str:
        longest = longest or self.longest
        if longest is None or len(text) <= longest:
            return text
        kept = longest // 2 - 10
        gap = self.words(f" … {len(text) - 2 * kept:,} characters … ")
        return text[:kept] + gap + text[-kept:]

    def outline(
        self,
        root: Item,
        label: Callable[[Item], str],
        children: Callable[[Item], Sequence[Item]],
    ) -> Iterator[str]:
        """A tree, one node a line, with its root first."""
        pending = [(root, "", "")]
        while pending:
            item, first, rest = pending.pop()
            yield self.words(first) + label(item)
            for number, child in enumerate(reversed(children(item))):
                mark, under = ("├─ ", "│  ") if number else ("└─ ", "   ")
                pending.append((child, rest + mark, rest + under))

    def shortcuts(self, off: Mapping[str, str], assumed: Sequence[str] = ()) -> Iterator[str]:
        if assumed:
            yield f"Assumed, though it may be false of these rules: {', '.join(assumed)}."
        if changed := sorted({name for names in off.values() for name in names.split(", ")}):
            line = "Shortcuts off, as the rules for {} changed; --json lists them."
            short = line.format(counted(len(changed), "predicate"))
            yield named if len(named := line.format(listing(changed))) <= _COLUMNS else short


def counted(number: int, noun: str, plural: str | None = None) -> str:
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def listing(items: Iterable[str]) -> str:
    *first, last = items
    return f"{', '.join(first)} and {last}" if first else last


def abridged(items: Sequence[Item], most: int) -> list[Item | int]:
    """The start and the end of a long list, with the number of items between them."""
    if len(items) <= most:
        return list(items)
    start, end = most * 3 // 4, most // 4 - 1
    return [*items[:start], len(items) - start - end, *items[-end:]]


def position(path: Sequence[int]) -> str:
    return f"at argument {'.'.join(map(str, path))}" if path else "at the root"


def bounds(cut_by: Collection[str]) -> list[str]:
    """The bounds to tell a user of. The other reasons have no flag."""
    return sorted(set(cut_by) - {*REASONS, "answer", "interruption"})


_STOPS = {
    "timeout": "stopped at the time limit; raise it with --timeout",
    "memory": "stopped at the memory limit; raise it with --memory",
    "answer": "stopped at the limit on the size of an answer",
    "interruption": "interrupted",
}


def why_unknown(cut_by: Collection[str]) -> str:
    if stops := [words for stop, words in _STOPS.items() if stop in cut_by]:
        return stops[0]
    if "gap" in cut_by and not bounds(cut_by):
        return "the rules leave out a case that it meets, such as a new constructor or a hole"
    if "sort" in cut_by and not bounds(cut_by):
        return "a value is not of the sort that it is used as; declare the predicate that gives it"
    if "sample" in cut_by and not bounds(cut_by):
        return "a number ranges over 0 and 1 only, and a name over a and b"
    if not (names := bounds(cut_by)):
        return "no sound argument that the rules have applies"
    flags = " or ".join(f"--{name}" for name in names)
    return f"cut short by the bound on {listing(names)}; raise it with {flags}"


def unknown_json(cut_by: Collection[str]) -> dict[str, Any]:
    if not cut_by:
        return {}
    name = next(iter(bounds(cut_by)), None)
    return {"bound": name, "flag": name and f"--{name}", "reason": why_unknown(cut_by)}


def completeness(cut_by: Collection[str]) -> dict[str, Any]:
    return {"complete": not cut_by, **unknown_json(cut_by)}
