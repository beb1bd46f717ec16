"""Files of facts: CSV, TSV and Soufflé's .facts, as rows of cells that are still text."""

import csv
import io
import os
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from pathlib import Path
from typing import TypeAlias

from ..errors import InputError, Place, Source
from . import limits
from .encodings import read_with_format

Row: TypeAlias = tuple[int, list[str]]  # the line on which it starts, and its cells
TABLE_BYTES = 256 * 2**20
SUFFIXES = (".csv", ".tsv", ".facts")
_SAMPLE = 65_536  # characters that settle the separator
_WORKBOOKS = (".xlsx", ".xls", ".ods", ".numbers")
_NAMED = re.compile(r"([^=/\\]+)=(.+)", re.DOTALL)
_STATED_SEPARATOR = re.compile(r'"?sep=(.)"?[,;]*\n', re.IGNORECASE)  # Excel's first line
# Text that a spreadsheet would run. An apostrophe in front keeps it text; reading drops that.
FORMULA = re.compile(r"'*(?:[\t\r]|\s*[-=+@－＝＋＠])")


@dataclass(frozen=True)
class Table:
    """A file with the predicate that it is for. With `header`, its first row is no fact."""

    predicate: str
    source: Source
    header: bool = False
    encoding: str = "utf-8"
    renamed: bool = False  # the file's name was none that a predicate can have

    @property
    def is_souffles(self) -> bool:
        return self.source.name.lower().endswith(".facts")

    def place(self, line: int, cell: str = "") -> Place:
        """Of a row, or of one of its cells."""
        text = next(islice(io.StringIO(self.source.text), line - 1, None), "").rstrip("\n")
        whole = re.search(rf'(?<![^\s,;|"]){re.escape(cell)}(?![^\s,;|"])', text) if cell else None
        return Place(self.source.name, line, 1 + (whole.start() if whole else 0), text)

    @cached_property
    def _text(self) -> str:
        return unicodedata.normalize("NFC", self.source.text)  # as a keyboard would type it

    def separators(self, columns: int | None) -> list[str]:
        """Those that the text and the number of `columns`, if known, leave to choose from."""
        if self.is_souffles:
            return ["\t"]
        if stated := _STATED_SEPARATOR.match(self._text):
            return [stated[1]]
        tsv = Path(self.source.name).suffix.lower() == ".tsv"
        if tsv and ("\t" in self._text or (columns or 1) == 1):
            return ["\t"]
        return [","] if columns == 1 else _separators(self._text, columns)

    def rows(self, separator: str) -> Iterator[Row]:
        """The rows that are not empty."""
        if self.is_souffles:  # Soufflé knows no quotes, and keeps spaces
            lines = enumerate(self.source.text.split("\n"), 1)
            return ((number, line.split(separator)) for number, line in lines if line.strip())
        stated = _STATED_SEPARATOR.match(self._text)
        return self._split(self._text[stated.end() - 1 if stated else 0 :], separator)

    def _split(self, text: str, separator: str) -> Iterator[Row]:
        csv.field_size_limit(max(csv.field_size_limit(), limits.FILE_BYTES))
        # Spaces after a closing quote are harmless; any other text there shows a lost quote.
        cut = re.escape(separator)
        padded = rf'(?m)((?:^|{cut}) *"(?:[^"]|"")*+")( +(?={cut}|$))?'
        text = re.sub(padded, r"\1", text) if '" ' in text else text
        reader, line = _reader(text, separator, strict=True), 1
        try:
            for cells in reader:
                if any(cells := [_plain(cell) for cell in cells]):
                    yield line, cells
                line = reader.line_num + 1
        except csv.Error:
            message = 'a cell that opens with a quote must end with one; inside it, write "" for "'
            raise InputError(f"row {line}: {message}", self.place(line)) from None


def _reader(text: str, separator: str, strict: bool = False):  # noqa: ANN202 (csv has no name for it)
    return csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=strict)


def _plain(cell: str) -> str:
    cell = cell.strip()
    return cell[1:] if cell[:1] == "'" and FORMULA.match(cell, 1) else cell


def _separators(text: str, columns: int | None) -> list[str]:
    """Those that cut most rows alike, at all or into `columns`; the rarer inside cells first."""
    sample = text[: text.rfind("\n", 0, _SAMPLE) + 1 or _SAMPLE] if len(text) > _SAMPLE else text
    merits: dict[str, tuple[int, int]] = {}
    fitting: list[str] = []
    for separator in "\t;,":
        rows = [row for row in _reader(sample, separator) if row]
        widths = Counter(map(len, rows))
        width, alike = max(widths.items(), key=lambda pair: pair[::-1], default=(1, 0))
        if width > 1:  # a wrong separator leaves the quotes around cells inside them
            merits[separator] = alike, -sum(cell.count('"') for row in rows for cell in row)
            fitting += separator * (width == columns)
    best = [max(merits[each] for each in among) for among in (merits, fitting) if among]
    chosen = [each for each in merits if merits[each] in (best if each in fitting else best[:1])]
    # With none, most rows are one cell, and the separator that leaves most of them whole will do.
    return chosen or [max(",\t;", key=lambda each: _whole_rows(sample, each))]


def _whole_rows(sample: str, separator: str) -> int:
    return sum(len(row) == 1 for row in _reader(sample, separator))


def is_table(name: str) -> bool:
    """Whether a name, given with no flag to say so, is that of facts."""
    return name.lower().endswith(SUFFIXES + _WORKBOOKS) or os.path.isdir(name) or _is_named(name)  # noqa: PTH112


def _is_named(name: str) -> bool:
    return bool(_NAMED.fullmatch(name)) and not os.path.exists(name)  # noqa: PTH110


def tables_in(names: Iterable[str | Path], header: bool = False) -> list[Table]:
    """What `--facts` names: each a file or a folder, perhaps after `NAME=`."""
    tables = []
    for name in map(str, names):
        if not name:
            raise InputError("the name of a file of facts is empty")
        predicate, file = name.split("=", 1) if _is_named(name) else (None, name)
        file = os.path.expanduser(file)  # noqa: PTH111 (a shell leaves the ~ of NAME=~/FILE)
        for path in _files_in(Path(file)) if os.path.isdir(file) else [Path(file)]:  # noqa: PTH112
            if path.suffix.lower() in _WORKBOOKS:
                raise InputError(f"{path}: this is a workbook; save its sheet as CSV")
            source, saved = read_with_format(path, TABLE_BYTES, may_be_empty=True)
            chosen = predicate or _predicate(path)
            renamed = chosen not in (predicate, path.stem)
            tables.append(Table(chosen, source, header, saved.encoding, renamed))
    return tables


def _files_in(folder: Path) -> list[Path]:
    try:
        paths = sorted(path for path in folder.iterdir() if path.name[0] not in ".~")
    except OSError as error:
        raise InputError(f"{folder}: cannot be read ({error.strerror})") from None
    if files := [path for path in paths if path.suffix.lower() in SUFFIXES]:
        return files
    raise InputError(f"{folder}: there is no .csv, .tsv or .facts file in it")


def _predicate(path: Path) -> str:
    """`Road map.csv` is road_map, and Soufflé's `VarPointsTo.facts` is varPointsTo."""
    words = re.sub(r"\W+", "_", path.stem).strip("_")
    return words.lower() if words.isupper() or " " in path.stem else words[:1].lower() + words[1:]
