"""A table's rows as facts: finding its header, and reading its columns."""

import math
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

from ...loader import Reader
from ...loader.datalog.syntax import Origin, Shape
from ...loader.errors import InputError, Place
from ...loader.files.tables import Row, Table
from ..program.program import Fact, Predicate, Program
from ..program.sort_check import SortCheck
from . import separators, suspects
from .cells import NUMERIC, Read, guessed, reading

_TITLE_ROWS = 10  # how far down a header may be


def facts_of(
    table: Table, program: Program, reader: Reader, note: Callable[[str], None]
) -> dict[Fact, Origin]:
    known = program.predicates.get(program.resolve(table.predicate))
    declared = known if known and known.declared and not known.library else None

    def columns(rows: list[Row], tell: Callable[[str], None]) -> _Columns:
        adds = known and known.open and known.library and rows and len(rows[0][1]) == known.arity
        heard: list[str] = []
        check = SortCheck(program, reader.but(note=heard.append))
        return _Columns(table, known if adds else declared, check, tell, heard)

    separator, remark = separators.choose(
        table, declared and declared.arity, lambda rows: columns(rows, lambda _: None).fit(rows)
    )
    try:
        rows = list(table.rows(separator))
        facts = columns(rows, note).facts(rows)
    except InputError as error:
        raise InputError(f"{error.message}; {remark}", error.place) if remark else error from None
    if remark:
        note(f"{table.source.name}: note: {remark}")
    return facts


@dataclass
class _Columns:
    table: Table
    declared: Predicate | None
    check: SortCheck
    tell: Callable[[str], None]
    heard: list[str]  # the reader's notes on cells, which do not know their rows

    def fit(self, rows: list[Row]) -> separators.Fit:
        named = bool(self.named_header(rows))
        try:
            return named, math.inf if self.facts(rows) else rows[-1][0]
        except InputError as error:
            return named, error.place.line if error.place else 0

    def note(self, line: int, message: str) -> None:
        self.tell(f"{self.table.source.name}:{line}: note: {message}")

    def facts(self, rows: list[Row]) -> dict[Fact, Origin]:
        named = self.named_header(rows)
        suspected = named and not self.table.header and not named[0] and self.may_be_a_fact(rows)
        if suspected:
            self.note(rows[0][0], suspects.MAYBE_HEADER)
            named = None
        if named or self.table.header:
            rows = self.untitled(rows, named[0] if named else _titles(rows))
        if not rows:
            return {}
        width, used = self.layout(rows, named and named[1])
        sorts = self.declared.sorts if self.declared else (None,) * len(used)
        headed = named or self.table.header or self.misfits(rows[0], width, self.reads(used, sorts))
        columns = self.reads(used, sorts)  # anew, since a cell that is remembered gives no notes
        self.heard.clear()
        facts = self.read(rows := rows[1:] if headed else rows, width, columns)
        unsorted = [at for at, read in columns if read is guessed]
        header = (
            []
            if headed or suspected
            else suspects.header(rows, dict(zip(used, sorts, strict=True)))
        )
        for line, remark in [*(header or suspects.numbers(rows, unsorted)), *suspects.total(rows)]:
            self.note(line, remark)
        return facts

    def reads(self, used: Sequence[int], sorts: Sequence[Shape | None]) -> list[tuple[int, Read]]:
        return [(at, reading(sort, self.check)) for at, sort in zip(used, sorts, strict=True)]

    def named_header(self, rows: list[Row]) -> tuple[int, list[int] | None] | None:
        """Which row has the declaration's names, and where each is if it names every column."""
        sorts = self.declared.sorts if self.declared else ()
        labels = [_word(sort.label) if sort and sort.label else None for sort in sorts]
        for number, (_, cells) in enumerate(rows[:_TITLE_ROWS] if any(labels) else ()):
            if any(_filled(above) >= _filled(cells) for _, above in rows[:number]):
                continue
            words = [_word(cell) for cell in cells]
            found = [words.index(label) for label in labels if label and words.count(label) == 1]
            if len(set(found)) == len(labels):
                return number, found
            pairs = zip(labels, words, strict=False)
            if len(words) >= len(labels) and all(label in (None, word) for label, word in pairs):
                return number, None
        return None

    def may_be_a_fact(self, rows: list[Row]) -> bool:
        """A graph's first edge may well be `a,b`, under `.decl edge(a: symbol, b: symbol)`."""
        assert self.declared
        first, sorts = rows[0][1], self.declared.sorts
        reads = [reading(sort, self.check) for sort in sorts]
        if len(first) != len(sorts) or not all(map(_fits, reads, first)):
            return False
        below = {cell for _, cells in rows[1:1000] for cell in cells}
        letters = all(len(cell) == 1 and cell.isalpha() for cell in {*first, *below})
        return self.table.is_souffles or letters or not below.isdisjoint(first)

    def untitled(self, rows: list[Row], titles: int) -> list[Row]:
        if titles:
            self.note(rows[titles][0], "this row is the header, so those above it are left out")
        return rows[titles:]

    def layout(self, rows: list[Row], named: list[int] | None) -> tuple[int, Sequence[int]]:
        """How many cells a row has, and which count. Spreadsheets leave empty columns around."""
        start, end = 0, len(rows[0][1])
        least = self.declared.arity if self.declared else 1

        def empty(at: int) -> bool:
            return not any(cells[at] for _, cells in rows if at < len(cells))

        while end > least and empty(end - 1):
            end -= 1
        while not named and end - start > least and empty(start):
            start += 1
        if not named and self.declared and end - start != least:
            raise self.ragged(rows[0], start + least, self.why())
        return end, named or range(start, end)

    def misfits(self, row: Row, width: int, columns: list[tuple[int, Read]]) -> bool:
        """Whether the first row is words where its sorts want something else.

        A row with one integer in its place and one not is a bad row, and no header.
        """
        line, cells = row
        bad = [cells[at] for at, read in columns if not _fits(read, cells[at])]
        words = all(cell[:1].isalpha() for cell in bad)
        if not bad or not words or any(map(NUMERIC.fullmatch, cells[:width])):
            return False
        self.note(line, f"this row is taken for a header, as `{bad[0]}` does not fit {self.why()}")
        return True

    def read(
        self, rows: list[Row], width: int, columns: list[tuple[int, Read]]
    ) -> dict[Fact, Origin]:
        facts: dict[Fact, Origin] = {}
        file, predicate = self.table.source.name, self.table.predicate
        for line, cells in rows:
            if len(cells) != width and (len(cells) < width or any(cells[width:])):
                raise self.ragged((line, cells), width, "the first row")
            try:
                fact = tuple([read(cells[at]) for at, read in columns])
            except InputError:
                raise next(self.errors((line, cells), columns)) from None
            while self.heard:
                self.note(line, self.heard.pop(0))
            if fact not in facts:
                facts[fact] = Origin(Place(file, line, 1, predicate), predicate)
        return facts

    def errors(self, row: Row, columns: list[tuple[int, Read]]) -> Iterator[InputError]:
        line, cells = row
        assert self.declared
        for (at, read), sort in zip(columns, self.declared.sorts, strict=True):
            try:
                read(cells[at])
            except InputError as error:
                place = self.table.place(line, cells[at])
                if error.place and error.place.file == "<cell>" and place.column > 1:
                    place = replace(place, column=place.column + error.place.column - 1)
                column = f"{sort.label}: {sort}" if sort and sort.label else str(sort)
                where = f"row {line}, column {at + 1} ({column})"
                yield InputError(f"{where}: {error.message}{self.clash()}", place)

    def ragged(self, row: Row, width: int, standard: str) -> InputError:
        line, cells = row
        found = f"{len(cells)} cell{'s' * (len(cells) != 1)}"
        advice = "; put quotes around a cell that holds the separator" * (len(cells) > width)
        if self.table.source.name.lower().endswith((".facts", ".tsv")):
            advice = "; cells are separated by single tabs"
        elif line <= _TITLE_ROWS and 1 in (width, len(cells)) and not self.table.header:
            advice = "; if the file starts with a title and a header, give --header"
        message = f"row {line} has {found}, but {standard} has {width}{advice}"
        return InputError(message, self.table.place(line))

    def why(self) -> str:
        assert self.declared
        return f"{self.declared.written}({', '.join(map(str, self.declared.sorts))})"

    def clash(self) -> str:
        theirs = self.declared and self.declared.library
        return (
            f"; {self.why()} is the library's, and NAME=FILE gives another name" if theirs else ""
        )


def _word(text: str) -> str:
    return re.sub(r"[\W_]", "", text).casefold()


def _filled(cells: list[str]) -> int:
    return sum(map(bool, cells))


def _titles(rows: list[Row]) -> int:
    """How many rows have only their first cell, above one that has more."""
    wide = (number for number, (_, cells) in enumerate(rows[:_TITLE_ROWS]) if any(cells[1:]))
    return next(wide, 0)


def _fits(read: Read, cell: str) -> bool:
    try:
        read(cell)
    except InputError:
        return False
    return True
