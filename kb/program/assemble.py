"""Loading rule files over a program: declarations, overrides and removals, then the checks."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import product

from ...loader import Reader
from ...loader.datalog.syntax import (
    ENTRY_OF,
    Bookkeeping,
    Call,
    Cases,
    Clause,
    Const,
    Context,
    Declaration,
    Enumerator,
    Environment,
    Law,
    Literal,
    Notation,
    Origin,
    Public,
    Remove,
    Role,
    RuleFile,
    Scoped,
    Shape,
    Shortcut,
    Sort,
    Statement,
    Walk,
)
from ...loader.errors import InputError, Place, located, suggestion
from ..settings import BOUNDS, REASONS
from . import checks, shadowing
from .declaring import Declaring
from .derived import gaps, runs
from .derived.inference import check_scopes
from .derived.overloading import at_their_sorts, names_its_sort
from .derived.ranges import law_warnings
from .derived.signature import is_own
from .derived.structure import structure, without_superseded
from .lowering import bodies, by_sort
from .modes import check_clause
from .notation import declare_for_figures
from .patterns import calls, map_calls
from .program import DERIVED, Fact, Program, derives, variant_of
from .scoping import contexts, splitting, support, translation
from .scoping.declarations import is_scoped
from .sort_check import SortCheck
from .sorts import check_known


def assemble(
    base: Program,
    files: Sequence[RuleFile],
    reader: Reader,
    warn: Callable[[str], None],
    library: bool = False,
) -> Program:
    """`base` with the files loaded. On an error, `base` is as it was."""
    assembly = _Assembly(base, base.copy(), reader, library, files)
    sorts = [each for file in files for each in file.statements if isinstance(each, Sort)]
    by_sort.without_clauses(assembly.program)
    assembly.sorts(sorts)
    for file in files:
        assembly.declare(file)
    for file in files:
        assembly.walks(file)
    if not library:
        assembly.derive()
    for file in files:
        assembly.define(file)
    if library:
        assembly.derive()
    program = assembly.program
    assembly.note_changes()
    bodies.refresh(program, assembly.moded)
    program = by_sort.with_clauses(without_superseded(program), program.by_sort)
    for clause in program.clauses:
        if library or not program.shipped(clause.origin) or clause.head.predicate in assembly.moded:
            with shadowing.explained(program, clause):
                check_clause(program, clause)
    for law in assembly.laws:
        assembly.warnings += law_warnings(program, law, reader.definitions)
    runs.check_runs(program)
    checks.check_stratified(program)
    for warning in () if library else (*assembly.warnings, *gaps.warnings(program, sorts)):
        warn(warning)
    for whole, body in assembly.written:
        for warning in (*checks.singletons(whole), *checks.undefined(program, body)):
            warn(warning)
    return program


def _unit(file: str) -> str:
    return variant_of(file) or file


@dataclass
class _Assembly(Declaring):
    reduction: str = ""  # the one that the open file means by `runs_to`
    scoped: bool = False  # the open file is
    under_shortcuts: bool = False  # an earlier file of the user's has declared one
    touched: set[tuple[str, str]] = field(default_factory=set)  # a predicate, and by which file
    laws: list[Law] = field(default_factory=list)
    written: list[tuple[tuple[Literal, ...], tuple[Literal, ...]]] = field(default_factory=list)

    def note_changes(self) -> None:
        """A shortcut was written for the changes that come with it, and for no others."""
        program, base = self.program, self.base
        program.touched |= {name for name, _ in self.touched}
        program.disturbed = {}
        for name, shortcut in program.shortcuts.items():
            if not program.shipped(shortcut.origin):
                new = base.shortcuts.get(name) is not shortcut
                home = _unit(shortcut.origin.place.file) if new else None
                since = {changed for changed, file in self.touched if _unit(file) != home}
                program.disturbed[name] = (base.touched if new else base.disturbed[name]) | since

    def derive(self) -> None:
        """Write the derived clauses anew, if a declaration has given cause."""
        program, base = self.program, self.base
        causes = [
            each
            for file in self.files
            for each in file.statements
            if isinstance(each, Sort | Walk)
            or (isinstance(each, Declaration) and any(map(program.sorts.collection, each.sorts)))
        ]
        scopes = Scoped | Environment | Context
        first = [s for file in self.files for s in file.statements if isinstance(s, scopes)]
        if first and not support.is_on(program):
            support.switch_on(program)
            causes += first
        if not causes:
            return
        if self.library:
            for name in program.generic:
                clauses = (each for each in program.clauses if each.head.predicate == name)
                program.generic[name] = tuple(clauses)
        file = structure(program)
        if support.is_on(program):
            file = replace(file, statements=tuple(support.with_support(program, file.statements)))
        derived = _Assembly(base, program, self.reader, True, [file])
        derived.declare(file)
        derived.define(file)
        if self.library:
            return
        old = {each.origin.text for each in base.clauses if each.origin.place.file == DERIVED}
        new = [c for c in file.statements if isinstance(c, Clause) and c.origin.text not in old]
        heads = {each.head.predicate for each in new} & base.predicates.keys()
        heads -= {"entry_parts"}  # which says nothing new of the entries that there were
        self.touched |= set(product(heads, {each.origin.place.file for each in causes}))
        # Where no derived clause says what a new constructor changes, it may change anything.
        subjects = {c.subject for c in file.statements if isinstance(c, Clause)}
        for sort in (each for each in causes if isinstance(each, Sort)):
            grown = set(program.sorts[sort.name]) - set(base.sorts.get(sort.name, ()))
            if sort.name in base.sorts and grown - subjects:
                for predicate in program.predicates.values():
                    if Shape(sort.name) in predicate.sorts:
                        self.touch(predicate.name, sort.origin.place)

    def define(self, file: RuleFile) -> None:
        self.open(file)
        shortcuts = self.program.shortcuts.values()
        self.under_shortcuts = not all(self.program.shipped(each.origin) for each in shortcuts)
        self.reduction = runs.meant_by(self.program, file, self.resolve)
        overridden: set[str] = set()
        facts: dict[str, dict[Fact, Origin]] = {}
        self.scoped = is_scoped(file)
        for statement in map(self.aimed, contexts.with_productions(self.program, file.statements)):
            self.names_exist(statement)
            match statement:
                case Clause(name=str(name), overrides=True) if name not in overridden:
                    overridden.add(name)
                    self.remove(name, statement.origin.place, statement.head.predicate)
                case Context(name):
                    self.program.clauses.append(splitting.start(statement, self.resolve(name)))
                case Remove(name, origin):
                    self.remove(name, origin.place)
                case Law():
                    self.law(statement)
                case Enumerator(origin=origin):
                    if not self.library:
                        advice = "your sorts are listed by their constructors"
                        raise InputError(f".enumerator is the library's; {advice}", origin.place)
                    self.program.enumerators += (statement,)
                case Shortcut(name):
                    self.program.shortcuts[name] = self.shortcut(statement)
                case Notation(name) if self.library:
                    self.program.papers_notation[name] = statement
                case Cases(names):
                    cases = replace(statement, predicates=tuple(map(self.resolve, names)))
                    gaps.check(self.program, cases)
                    self.program.cases += (cases,)
                case Role(kind, name):
                    self.program.roles[kind] = replace(statement, predicate=self.resolve(name))
                case Bookkeeping(how):
                    self.program.bookkeeping[file.name] = how
                case Public(names, _, is_open):
                    for name in map(self.resolve, names):
                        predicate = replace(self.program.predicates[name], public=True)
                        self.program.predicates[name] = replace(predicate, open=is_open)
            if isinstance(statement, Clause):
                clause = self.clause(statement)
                if splitting.is_context(self.program, clause.head.predicate):
                    self.program.clauses += clause, *splitting.clauses(self.program, clause)
                elif (fact := _as_fact(clause)) is not None and not self.library:
                    facts.setdefault(clause.head.predicate, {}).setdefault(fact, clause.origin)
                else:
                    self.program.clauses.append(clause)
        for name, rows in facts.items():
            self.program.facts[name] = rows | self.program.facts.get(name, {})
        declare_for_figures(self.program, file)

    def aimed(self, statement: Statement) -> Statement:
        """To override `subst_ex_lam` is to mean the `substitute` of `ex`, whoever has a `lam`."""
        if isinstance(statement, Clause) and statement.overrides:
            for clause in (each for each in self.program.clauses if each.name == statement.name):
                name = clause.head.predicate
                if name.startswith(f"{statement.head.predicate}__") and splitting.PLUG not in name:
                    args = statement.head.args[names_its_sort(self.program, statement.head) :]
                    return replace(statement, head=Call(name, args, statement.head.place))
        return statement

    def shortcut(self, shortcut: Shortcut) -> Shortcut:
        return replace(
            shortcut,
            assumes=tuple(map(self.resolve, shortcut.assumes)),
            excepted=tuple(map(self.resolve, shortcut.excepted)),
            provided=shortcut.provided and self.resolve(shortcut.provided),
            replaces=tuple(map(self.resolve, shortcut.replaces)),
        )

    def names_exist(self, statement: Statement) -> None:
        predicates: Iterable[str] = ()
        match statement:
            case Declaration(sorts=sorts):
                for sort in sorts:
                    check_known(self.program, sort)
            case Clause(unknown_by=str(bound)) if bound not in (*BOUNDS, *REASONS):
                hint = suggestion(bound, BOUNDS) or f"; the bounds are {', '.join(BOUNDS)}"
                raise InputError(f"unknown bound {bound}{hint}", statement.origin.place)
            case Public(predicates) | Cases(predicates):
                pass
            case Role(_, name):
                predicates = (name,)
            case Shortcut(_, assumes, _, excepted, provided, replaces):
                predicates = (*assumes, *excepted, *replaces, *filter(None, [provided]))
        for name in predicates:
            if name not in self.program.predicates:
                hint = suggestion(name, self.program.predicates)
                raise InputError(f"undeclared predicate {name}{hint}", statement.origin.place)

    def remove(self, name: str, place: Place, head: str | None = None) -> None:
        """A rule of a user's own predicate has only its name in common with the library's."""
        program = self.program
        gone = [clause for clause in program.clauses if clause.name == name]
        own = [clause for clause in gone if not program.predicates[clause.head.predicate].library]
        meant = program.predicates.get(self.resolve(head or ""))
        if 0 < len(own) < len(gone) and not (meant and meant.library):
            program.clauses = [clause for clause in program.clauses if clause not in own]
            for clause in own:
                self.touch(clause.head.predicate, place)
            return
        if not gone and not program.laws.pop(name, None):
            known = {*program.laws, *(clause.name for clause in program.clauses if clause.name)}
            raise InputError(f"unknown rule name {name}{suggestion(name, known)}", place)
        program.clauses = [clause for clause in program.clauses if clause.name != name]
        program.removed |= {name}
        for clause in gone:
            if not program.shortcut_of(clause):
                self.touch(clause.head.predicate, place)
        program.shortcuts.pop(name, None)

    def touch(self, name: str, place: Place) -> None:
        """Note a change that a shortcut, the library's or one from an earlier file, may rest on."""
        if not self.library and (self.program.predicates[name].library or self.under_shortcuts):
            self.touched.add((name, place.file))

    def mentioned(self, literals: Iterable[Literal], origin: Origin) -> tuple[Literal, ...]:
        """With the predicates that their names mean."""
        literals = map_calls(literals, self.own_call)
        for call, _ in calls(literals):
            if call.predicate != ENTRY_OF:
                self.mention(call.predicate, len(call.args), origin)
        if self.library:
            return literals
        return runs.in_rule(self.program, literals, self.reduction, self.resolve)

    def resolved(self, literals: tuple[Literal, ...]) -> tuple[Literal, ...]:
        return literals if self.library else at_their_sorts(self.program, self.reader, literals)

    def clause(self, clause: Clause) -> Clause:
        written_out = self.library and clause.origin.place.file != DERIVED
        check = SortCheck(self.program, self.reader, keeps_order=written_out or clause.keeps_order)
        if clause.extends:
            shadowing.check_extensible(self.program, clause.head, self.resolve)
        head, *body = literals = self.mentioned((clause.head, *clause.body), clause.origin)
        clause = replace(clause, head=head, body=tuple(body))
        if self.scoped:
            clause = translation.clause(self.program, clause)
            self.warnings += translation.warnings(clause)
        head, *body = check.body(self.resolved((clause.head, *clause.body)))
        assert isinstance(head, Call)
        if head.predicate == "limit":
            raise InputError("limit holds the bounds; set them with their flags", head.place)
        check_scopes(self.program, head)
        self.touch(head.predicate, clause.origin.place)
        predicate = self.program.predicates[head.predicate]
        if not predicate.declared and body:
            columns = zip(predicate.sorts, head.args, strict=True)
            sorts = tuple(sort or check.sort_of(arg) for sort, arg in columns)
            self.program.predicates[head.predicate] = replace(predicate, sorts=sorts)
        # A paper names every part of a conclusion, used or not, so those count twice.
        whole = (literals[0], *literals) if self.scoped else (head, *body)
        self.written.append((whole, tuple(body)))
        return bodies.in_clause(self.program, replace(clause, head=head, body=tuple(body)))

    def law(self, law: Law) -> None:
        known = self.program.laws.get(law.name)
        if known and self.program.shipped(known.origin) and not self.library:
            message = f"warning: this takes the place of the law {law.name} at {known.origin.place}"
            asked = (self.resolve(c.predicate) for c, _ in calls((*law.premises, *law.conclusions)))
            columns = (sort for name in asked for sort in _columns(self.program, name))
            if not any(is_own(self.program, sort) for sort in columns):
                self.warnings.append(located(message, law.origin.place))
        elif known:
            raise InputError(
                f"there is already a law {law.name}; write `remove {law.name}.` first",
                law.origin.place,
            )
        parts = (self.mentioned(each, law.origin) for each in (law.premises, law.conclusions))
        law = replace(law, premises=next(parts), conclusions=next(parts))
        law = translation.law(self.program, law) if self.scoped else law
        whole = self.resolved((*law.premises, *law.conclusions))
        whole = SortCheck(self.program, self.reader).body(whole)
        split = len(law.premises)
        law = replace(law, premises=whole[:split], conclusions=whole[split:])
        law = bodies.in_law(self.program, law)
        self.program.laws[law.name] = law
        self.laws.append(law)
        # A variable that stands once in a law is quantified, which is no slip.
        self.written.append(((), whole))


def _columns(program: Program, name: str) -> list[Shape]:
    return list(filter(None, program.predicates[name].sorts)) if name in program.predicates else []


def _as_fact(clause: Clause) -> Fact | None:
    """An unnamed ground fact goes to the engine as data, not as program text."""
    values = tuple(arg.value for arg in clause.head.args if isinstance(arg, Const))
    plain = derives(clause) and not clause.body and clause.name is None
    return values if plain and len(values) == len(clause.head.args) else None
