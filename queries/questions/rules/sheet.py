"""Some statements as a paper's figures: the grammar, each judgement's rules, and the theorems."""

from collections.abc import Iterator, Mapping, Sequence, Set

from ....kb.program.patterns import calls
from ....kb.program.program import Predicate, derives
from ....kb.program.scoping.splitting import is_context
from ....loader.datalog.syntax import Call, Clause, Const, Law, Origin, Shape
from ...drawing.figures.figure import Block, Grammar, Production, Rules
from ...drawing.figures.literals import Literals
from ...drawing.style import counted
from ...publishing.grammar import Productions, is_a_class, is_a_grammar, only_tells_the_sort
from ...publishing.setter import Setter, columns_in_comment
from .question import first_sentence

MOST_RULES = 200  # of one predicate
_LONGEST_NAME = 28  # characters of a comment that says what a sort is


class Sheet:
    """The statements that have these origins. A predicate is `whole` unless only some of its
    rules were asked for, and then its form is left out."""

    def __init__(
        self, shown: Set[Origin], whole: Set[Origin], literals: Literals, translated: bool
    ) -> None:
        self.shown, self.whole, self.translated = shown, whole, translated
        self.program = program = literals.program
        self.rules = self._rules()
        laws = (law for law in program.laws.values() if law.origin in shown)
        self.laws = sorted(laws, key=self._position)
        grammars = [
            name
            for name, some in self.rules.items()
            if not translated and self._is_whole(name)
            if is_a_grammar(program, program.predicates[name], some)
        ]
        bodies = ((each.written or each).body for name in grammars for each in self.rules[name])
        guards = (
            call.predicate for body in bodies for call, _ in calls(body) if len(call.args) == 1
        )
        self._guards = [
            *dict.fromkeys(each for each in guards if not only_tells_the_sort(program, each))
        ]
        some = (name for name in self.rules if is_a_class(program, program.predicates[name]))
        judged = [*some] if grammars or self._sorts() else []
        self.classes = [*dict.fromkeys((*self._guards, *grammars, *judged))]
        every = [*(rule for some in self.rules.values() for rule in some[:MOST_RULES]), *self.laws]
        self.setter = Setter(literals, every, self.classes, grammars, translated)

    def _rules(self) -> dict[str, list[Clause]]:
        """By predicate, in the order of the files."""
        program = self.program
        rules = [c for c in program.live if c.origin in self.shown and derives(c)]
        rules = [each for each in rules if self.translated or program.is_written(each)]
        places = {
            origin.place for origin in self.shown
        }  # a fact from Python has no text of its own
        rules += [
            Clause(Call(name, tuple(map(Const, fact))), (), origin)
            for name, facts in program.facts.items()
            for fact, origin in facts.items()
            if origin.place in places
        ]
        found: dict[str, list[Clause]] = {}
        for rule in sorted(rules, key=self._position):
            found.setdefault(rule.head.predicate, []).append(rule)
        return found

    def _position(self, statement: Clause | Law) -> tuple[int, int]:
        files, place = [*self.program.files], statement.origin.place
        return files.index(place.file) if place.file in files else len(files), place.line

    def _is_whole(self, predicate: str) -> bool:
        places = {origin.place for origin in self.whole}
        return any(rule.origin.place in places for rule in self.rules[predicate])

    def blocks(self) -> Iterator[Block]:
        if productions := self._grammar():
            yield Grammar(tuple(productions))
        for name, some in self.rules.items():
            if name not in self.setter.grammars:
                yield from self._judgement(self.program.predicates[name], some)
        yield from map(self.setter.theorem, self.laws)

    def _judgement(self, about: Predicate, rules: Sequence[Clause]) -> Iterator[Block]:
        figures = tuple(map(self.setter.rule, rules[:MOST_RULES]))
        if self._is_whole(about.name) and not about.stands_for:
            comment = columns_in_comment(about)[1] if about.declared and not about.library else ""
            yield Rules(figures, self.setter.form(about), first_sentence(comment))
        else:
            yield Rules(figures)
        if len(rules) > MOST_RULES:
            yield f"And {counted(len(rules) - MOST_RULES, 'more', 'more')}."

    def _grammar(self) -> list[Production]:
        program, setter = self.program, self.setter
        making, sorts = Productions(setter, self._names()), self._sorts()
        listed = [sort for sort in sorts if program.sorts.collection(sort)]
        lines = [making.of_sort(sort, sorts[sort]) for sort in sorts if sort not in listed]
        for name in sorted(self.classes, key=lambda name: is_context(program, name)):
            about = program.predicates[name]
            if name in setter.grammars:
                lines.append(making.of_class(about, self.rules[name]))
            elif name in self._guards or setter.letters.used(Shape(name)):
                lines.append(making.of_guard(about))
        stacks = (Shape("list", (entry,)) for entry in setter.contexts if entry in sorts)
        listed += [
            each for each in making.mentioned if each.args and program.sorts.collection(each)
        ]
        listed += [each for each in stacks if self.rules and not self.translated]
        lines += map(making.of_collection, dict.fromkeys(map(setter.letters.one_name, listed)))
        return [*making.undefined(), *lines]

    def _sorts(self) -> dict[Shape, list[Shape]]:
        """With those of their alternatives that are shown. Entries go with their environments."""
        program, found = self.program, dict[Shape, list[Shape]]()
        entries = {
            e
            for e, s in program.signature.environments.items()
            if program.signature.is_environment(s)
        }
        for name, origins in program.sort_origins.items():
            files = {origin.place.file for origin in origins if origin in self.shown}
            shapes = [s for s in program.sorts[name] if s.place and s.place.file in files]
            sort = Shape(name)
            if files and not (sort in entries or program.sorts.filled(sort)):
                found[sort] = (
                    list(program.sorts[name]) if program.sorts.collection(sort) else shapes
                )
        return found

    def _names(self) -> Mapping[str, str]:
        """What a short comment calls a sort or a class."""
        program = self.program
        origins = {name: program.predicates[name].origin for name in self.classes}
        origins |= {name: some[0] for name, some in program.sort_origins.items()}
        # A comment that opens its file is about all of it.
        own = ((n, it) for n, it in origins.items() if it.place.line > it.comment.count("\n") + 2)
        said = {name: first_sentence(it.comment).rstrip(".") for name, it in own}
        return {name: words for name, words in said.items() if len(words) <= _LONGEST_NAME}
