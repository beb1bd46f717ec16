"""The first pass over rule files: what they declare, and whose predicate each name is."""

from collections.abc import Sequence, Set
from dataclasses import dataclass, field, replace

from ...loader import Reader
from ...loader.datalog.syntax import (
    Call,
    Context,
    Declaration,
    Origin,
    RuleFile,
    Scoped,
    Sort,
    Trait,
    Walk,
)
from ...loader.errors import InputError
from . import shadowing
from .derived import walks
from .patterns import calls, map_calls
from .program import OWN, Predicate, Program, variant_of
from .scoping import splitting
from .sorts import check_constructor, declare_sort


@dataclass
class Declaring:
    base: Program
    program: Program
    reader: Reader
    library: bool
    files: Sequence[RuleFile]
    own_names: Set[str] | None = None  # that may be a user's in the open file; None for all
    moded: set[str] = field(default_factory=set)
    warnings: list[str] = field(default_factory=list)

    def open(self, file: RuleFile) -> None:
        """A variant was written against the library, whatever names a user has since taken."""
        variant = variant_of(file.name)
        files = (each for each in self.files if variant and variant_of(each.name) == variant)
        taken = {name for each in files for name in shadowing.taken(self.base, each)}
        self.own_names = taken if variant else None

    def resolve(self, name: str) -> str:
        own = not self.library and (self.own_names is None or name in self.own_names)
        return self.program.resolve(name) if own else name

    def own_call(self, call: Call) -> Call:
        return replace(call, predicate=self.resolve(call.predicate))

    def sorts(self, sorts: list[Sort]) -> None:
        program = self.program
        for sort in sorts:
            declare_sort(program, sort)
        for constructor in (each for sort in sorts for each in sort.alternatives):
            check_constructor(program, constructor)

    def declare(self, file: RuleFile) -> None:
        program = self.program
        program.files[file.name] = file.comment
        if self.library:
            program.library_files |= {file.name}
        else:
            for use in shadowing.taken(self.base, file).values():
                self.warnings += shadowing.surprises(program, file, use)
                self.mention(OWN + use.name, use.arity, use.origin)
        self.open(file)
        for statement in file.statements:
            if isinstance(statement, Declaration):
                self.declaration(statement)
            elif isinstance(statement, Context):
                program.contexts += (statement,)
                for each in splitting.declarations(
                    program, statement, self.resolve(statement.name)
                ):
                    self.declaration(each)
            elif isinstance(statement, Scoped):
                program.scoped |= {file.name}
            elif isinstance(statement, Trait) and statement.kind == "open":
                program.open_sorts |= set(statement.names)
            elif isinstance(statement, Trait) and statement.kind == "generic":
                if not self.library:
                    raise InputError(".generic is for the library alone", statement.origin.place)
                program.generic |= dict.fromkeys(statement.names, ())

    def mention(self, name: str, arity: int, origin: Origin) -> None:
        if name not in self.program.predicates:
            self.program.predicates[name] = Predicate(
                name, (None,) * arity, ((False,) * arity,), origin, library=self.library
            )

    def declaration(self, declaration: Declaration) -> None:
        name, origin = self.resolve(declaration.predicate), declaration.origin
        known = self.program.predicates.get(name)
        sorts = tuple(replace(sort.bare, label=sort.label) for sort in declaration.sorts)
        mode = declaration.given
        if known and (known.sorts != sorts if known.declared else known.arity != len(sorts)):
            raise InputError(
                f"wrong arity or sort: {known.written} is already "
                f"{known.signature(known.modes[0])} (see {known.origin.place})",
                origin.place,
            )
        if known and known.declared:
            new = replace(known, modes=tuple(dict.fromkeys((*known.modes, mode))))
        else:
            new = Predicate(name, sorts, (mode,), origin, declared=True, library=self.library)
        self.program.predicates[name] = new
        self.moded.add(name)

    def walks(self, file: RuleFile) -> None:
        self.open(file)
        for walk in (each for each in file.statements if isinstance(each, Walk)):
            head, *body = map_calls((walk.head, *walk.body), self.own_call)
            assert isinstance(head, Call)
            walks.check(self.program, walk := replace(walk, head=head, body=tuple(body)))
            for call, _ in calls(body):
                self.mention(call.predicate, len(call.args), walk.origin)
            self.program.walks[head.predicate] = walk
