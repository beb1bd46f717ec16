"""What all questions share: a default knowledge base, and results that can show themselves."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any, Literal, TypeAlias, TypedDict

from ..kb import Answers, KnowledgeBase, LimitExceeded
from ..loader import Names, Struct, Value
from .drawing import views
from .drawing.style import Style

Truth: TypeAlias = Literal["holds", "fails", "unknown"]
Format: TypeAlias = Literal["figure", "latex", "html", "dot", "svg"]
LONGEST_SHOWN = 2000  # characters of one term, on a terminal or in a notebook


@dataclass(frozen=True, kw_only=True)
class Result:
    """`names` are the user's variable names. `shortcuts_off` says why each one was not used.
    The `assumed` ones would be off too, but for --assume.

    A sweep that was interrupted, or met a limit, gives what it had and says so in `stopped`.
    `asked_of` is the knowledge base as it was, for what a picture shows beyond the result.
    With `outline`, a page shows its proofs indented, and not as trees.
    """

    names: Names = field(default_factory=lambda: Names(()), compare=False, repr=False)
    shortcuts_off: Mapping[str, str] = field(default_factory=dict, compare=False, repr=False)
    stopped: BaseException | None = field(default=None, compare=False, repr=False)
    asked_of: KnowledgeBase | None = field(default=None, compare=False, repr=False)
    outline: bool = field(default=False, compare=False, repr=False)
    assumed: tuple[str, ...] = field(default=(), compare=False, repr=False)

    def to_json(self) -> dict[str, Any]:
        """What `--json` prints."""
        data = views.json(self, Style(self.names, ascii=True))
        if self.shortcuts_off:
            data["shortcuts_off"] = sorted(self.shortcuts_off)
            data["shortcuts_off_because"] = {
                name: changed.split(", ") for name, changed in sorted(self.shortcuts_off.items())
            }
        if self.assumed:
            data["assumed"] = list(self.assumed)
        if self.stopped:
            data["stopped"] = str(self.stopped) or "interrupted"
        return data

    def to_text(self, ascii: bool = False, longest: int | None = None) -> str:
        """What the command prints. A term of more than `longest` characters is elided."""
        style = Style(self.names, ascii, longest)
        return "\n".join(
            [*views.text(self, style), *style.shortcuts(self.shortcuts_off, self.assumed)]
        )

    def to_picture(self, format: Format, *, outline: bool = False, ascii: bool = False) -> str:
        """What `--format` prints."""
        from .drawing import pictures  # most commands draw nothing, and start sooner without it

        return pictures.draw(
            replace(self, outline=outline), format, or_default(self.asked_of), ascii
        )

    def __str__(self) -> str:
        return self.to_text()

    def _repr_mimebundle_(self, **_: object) -> dict[str, str]:
        """What Jupyter shows."""
        from .drawing import pictures

        text = self.to_text(longest=LONGEST_SHOWN)
        return pictures.notebook_output(self, text, or_default(self.asked_of))


class Common(TypedDict):
    names: Names
    shortcuts_off: Mapping[str, str]
    asked_of: KnowledgeBase
    assumed: tuple[str, ...]


def common(kb: KnowledgeBase, *terms: Value) -> Common:
    """The fields of `Result`, for a question about these terms."""
    off, assumed = kb.shortcuts_off(), kb.shortcuts_assumed()
    return Common(names=kb.names(*terms), shortcuts_off=off, asked_of=kb.but(), assumed=assumed)


@cache
def _paper() -> KnowledgeBase:
    return KnowledgeBase()


def or_default(kb: KnowledgeBase | None) -> KnowledgeBase:
    return _paper() if kb is None else kb


def truth(answers: Answers) -> Truth:
    return "holds" if answers else "fails" if answers.complete else "unknown"


def hidden_by(answers: Answers) -> frozenset[str]:
    """What may have hidden answers. A true goal with no variables has its one, whatever was cut."""
    return frozenset() if answers and not answers.variables else answers.cut_by


def limit_of(stop: BaseException) -> frozenset[str]:
    """The `cut_by` of what a stop left unfinished."""
    return frozenset({stop.limit if isinstance(stop, LimitExceeded) else "interruption"})


def raise_stop(stop: BaseException | None, partial: object) -> None:
    if isinstance(stop, LimitExceeded):
        stop.partial = partial
    if stop:
        raise stop


def rows(kb: KnowledgeBase, goal: str, **given: Value) -> tuple[tuple[Any, ...], ...]:
    """The answers to a goal on the library's predicates, whose sorts the caller knows."""
    return kb.solve(goal, [given])[0].rows


def parts(value: object) -> tuple[Any, ...]:
    """A constructor's name and then its arguments, to match on."""
    assert isinstance(value, Struct)
    return (value.name, *value.fields)


def by_kind(findings: Iterable[Value]) -> dict[str, list[tuple[Any, ...]]]:
    """The arguments of each constructor among them. One that is not there has none."""
    found: dict[str, list[tuple[Any, ...]]] = defaultdict(list)
    for each in map(parts, findings):
        found[each[0]].append(each[1:])
    return found
