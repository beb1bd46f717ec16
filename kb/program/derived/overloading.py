"""A call of a `.generic` predicate means the instance that fits the sorts of its arguments."""

from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

from ....loader import InputError, Reader
from ....loader.datalog.syntax import Aggregate, Call, Each, Literal, Not, Pattern, Shape, Var
from ....loader.errors import suggestion
from ..patterns import calls, map_calls
from ..program import Program
from ..sort_check import SortCheck
from ..sorts import agree
from ..spellings import own_name
from ..unification import opened
from .inference import variable_sorts
from .instances import Instance, instances
from .walks import WAYS, column, word


def names_its_sort(program: Program, call: Call) -> bool:
    """As in `shift(ty, M, N, By, R)`: a generic walk may first say whose variables it means."""
    name = call.predicate
    generic = name in program.generic and name in program.walks
    return generic and len(call.args) == program.predicates[name].arity + 1


def at_their_sorts(
    program: Program, reader: Reader, body: tuple[Literal, ...], goal: bool = False
) -> tuple[Literal, ...]:
    """A call that its arguments leave open is of the predicate as it was written."""
    count = sum(call.predicate in program.generic for call, _ in calls(body))
    check = SortCheck(program, reader.but(note=lambda _: None), goal) if count else None
    # One call may tell the sort of the next, so those with a choice are settled last, one by one.
    settled = set[int]()
    while check and (waiting := [c for c, _ in calls(body) if _is_open(program, c, settled)]):
        others = _without(body, {id(call) for call in waiting})
        with suppress(InputError):  # it is raised again, once the whole body is checked
            others = check.local().body(others)
        known = {name: each.sort for name, each in variable_sorts(program, others).items()}
        choice = min((_Choice(call, known, check) for call in waiting), key=_Choice.openness)
        settled.add(id(resolved := choice.resolved()))
        body = map_calls(
            body, lambda call, old=choice.call, new=resolved: new if call is old else call
        )
    return body


def _is_open(program: Program, call: Call, settled: set[int]) -> bool:
    if call.predicate not in program.generic or id(call) in settled:
        return False
    return len(call.args) == program.predicates[call.predicate].arity or names_its_sort(
        program, call
    )


def _without(body: tuple[Literal, ...], dropped: set[int]) -> tuple[Literal, ...]:
    return tuple(
        replace(each, body=_without(each.body, dropped))
        if isinstance(each, Not | Aggregate | Each)
        else each
        for each in body
        if id(each) not in dropped
    )


@dataclass(frozen=True)
class _Choice:
    call: Call
    known: dict[str, Shape]
    check: SortCheck

    @property
    def program(self) -> Program:
        return self.check.program

    @cached_property
    def root(self) -> Shape | None:
        if not names_its_sort(self.program, self.call):
            return None
        sorts, first = self.program.sorts, self.call.args[0]
        sort = Shape(own_name(self.program, Shape(word(opened(first) or first) or "")))
        if not sorts.has_variables(sort):
            known = [str(each) for each in map(Shape, sorts) if sorts.has_variables(each)]
            hint = suggestion(str(sort), known) or f"; they are {', '.join(known)}"
            raise InputError(f"expected the name of a sort that has variables{hint}", first.place)
        return sort

    @cached_property
    def args(self) -> tuple[Pattern, ...]:
        return self.call.args[bool(self.root) :]

    @cached_property
    def fitting(self) -> list[Instance]:
        every = instances(self.program, self.call.predicate)
        every = [each for each in every if self.root in (None, each.root)]
        exactly = [each for each in every if self.takes(each, exactly=True)]
        return exactly or [each for each in every if self.takes(each, exactly=False)]

    def takes(self, instance: Instance, exactly: bool) -> bool:
        program = self.program
        if instance.name not in program.predicates:
            return False
        for arg, sort in zip(self.args, program.predicates[instance.name].sorts, strict=True):
            if not (sort and program.sorts.constructors(sort)):
                continue
            if isinstance(arg, Var) and (found := self.known.get(arg.name)):
                if not (found == sort if exactly else agree(program, found, sort)):
                    return False
                continue
            try:
                self.check.local().pattern(arg, sort, "")
            except InputError:
                return False
        return True

    def openness(self) -> tuple[bool, bool, int]:
        """A call that may be the library's own is the last to be taken for it."""
        own = bool(self.fitting) and self.fitting[0].name == self.call.predicate
        sorts = {each.sort for each in self.fitting}
        return not sorts, own and len(sorts) > 1, len(sorts)

    def resolved(self) -> Call:
        if not self.fitting:
            return self.unfit()
        first = self.fitting[0]
        roots = list(dict.fromkeys(str(it.root) for it in self.fitting if it.sort == first.sort))
        if first.root and len(roots) > 1 and not self.is_own(first):
            name, sorts = self.call.predicate, " and ".join(roots)
            message = (
                f"a value of sort {first.sort} holds variables of the sorts {sorts}; "
                f"say which are meant, as in {name}({roots[0]}, ...)"
            )
            raise InputError(message, self.call.place)
        return replace(self.call, predicate=first.name, args=self.args)

    def is_own(self, instance: Instance) -> bool:
        """Whether these are the variables of the sort itself, or of the items of a collection."""
        sort = instance.sort
        while collection := self.program.sorts.collection(sort):
            sort = collection.args[0].bare
        return sort == instance.root

    def unfit(self) -> Call:
        """With no sort named, the check of sorts will say what is wrong."""
        if not self.root:
            return replace(self.call)
        walked = self.args[column(self.program.walks[self.call.predicate], *WAYS) or 0]
        sort = self.known.get(walked.name) if isinstance(walked, Var) else None
        if sort and self.root not in self.program.sorts.variables_in(sort):
            message = f"a value of sort {sort} holds no variable of sort {self.root}"
        else:
            message = f"these arguments fit no {self.call.predicate} of {self.root} variables"
        raise InputError(f"wrong sort: {message}", self.call.place)
