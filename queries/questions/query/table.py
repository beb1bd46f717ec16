"""The answers to a goal as CSV or TSV, which a spreadsheet opens and `--facts` reads back."""

import re
from collections.abc import Iterator

from ....loader import Printer, Value
from ....loader.files.tables import FORMULA
from .question import Solutions

SEPARATORS = {"csv": ",", "tsv": "\t"}
# Any separator is quoted, since a reader has to guess which one the file uses.
_QUOTED = re.compile(r'[,;\t"\n\r]|\A\s|\s\Z')


def lines(result: Solutions, format: str) -> Iterator[str]:
    """A header of the variables and a row for each answer, or else the goal's verdict."""
    answers, separator = result.answers, SEPARATORS[format]
    if not answers.variables:
        yield from ("answer", "yes" if answers else "no" if answers.complete else "unknown")
        return
    printer = Printer(ascii=True, names=result.names)

    def cell(value: Value, sort: str | None) -> str:
        if isinstance(value, int):
            return str(value)
        text = value if isinstance(value, str) else printer.value(value, sort)
        text = f"'{text}" if FORMULA.match(text) else text
        return '"{}"'.format(text.replace('"', '""')) if _QUOTED.search(text) else text

    sorts = [answers.sorts.get(name) for name in answers.variables]
    yield separator.join(answers.variables)
    for row in answers.rows:
        yield separator.join(map(cell, row, sorts)) or '""'
