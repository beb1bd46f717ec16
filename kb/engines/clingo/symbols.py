"""Tables of values as clingo's symbols, and back.

This calls clingo's C functions directly, where a symbol is a plain integer. Its Python classes
take four times as long, which was a third of a run on many small terms.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, cast

from clingo import Control, Symbol, SymbolType, _internal

from ..protocol import SPELLING

if TYPE_CHECKING:
    from ....loader.values import Table

CONS, LIST = "[|]", "[]"  # as in loader.values, which is slow to import
_NUMBER, _STRING = SymbolType.Number.value, SymbolType.String.value
_ffi, _lib = cast(Any, _internal)._ffi, cast(Any, _internal)._lib


class Writing:
    """Lists are tuples, (Head,Tail) and (), which no user's constructor can be."""

    def __init__(self, table: Table) -> None:
        self._made = made = _ffi.new("clingo_symbol_t*")
        self._symbols = symbols = list[int]()
        function, nil = self._function, self._function(b"", [])
        for row in table:
            if isinstance(row, int):
                _lib.clingo_symbol_create_number(row, made)
                symbol = made[0]
            elif isinstance(row, str):
                _internal._handle_error(_lib.clingo_symbol_create_string(row.encode(), made))
                symbol = made[0]
            elif row[0] == LIST:
                symbol = nil
                for item in reversed(row[1]):
                    symbol = function(b"", [symbols[item], symbol])
            else:
                name = SPELLING.get(row[0], row[0]).encode()
                symbol = function(name, [symbols[i] for i in row[1]])
            symbols.append(symbol)

    def row(self, positions: tuple[int, ...]) -> Symbol:
        return Symbol(self._function(b"r", [self._symbols[i] for i in positions]))

    def _function(self, name: bytes, args: list[int]) -> int:
        if not _lib.clingo_symbol_create_function(name, args, len(args), True, self._made):
            _internal._handle_error(False)
        return self._made[0]


class Reading:
    """Each symbol is visited only once."""

    def __init__(self, control: Control) -> None:
        self.table: Table = []
        self._atoms = control.symbolic_atoms
        self._positions: dict[int, int] = {}
        self._text, self._number = _ffi.new("char**"), _ffi.new("int*")
        self._args, self._count = _ffi.new("clingo_symbol_t**"), _ffi.new("size_t*")

    def facts(self, name: str, arity: int) -> Iterator[tuple[int, ...]]:
        for atom in self._atoms.by_signature(name, arity):
            if not atom.is_fact:
                raise RuntimeError("the grounder left an answer undecided")
            yield tuple([self._position(arg) for arg in self._opened(atom.symbol._rep)[1]])

    def _position(self, symbol: int) -> int:
        known = self._positions
        if symbol in known:
            return known[symbol]
        kind = _lib.clingo_symbol_type(symbol)
        if kind == _NUMBER:
            _lib.clingo_symbol_number(symbol, self._number)
            self.table.append(self._number[0])
        elif kind == _STRING:
            _lib.clingo_symbol_string(symbol, self._text)
            self.table.append(_ffi.string(self._text[0]).decode())
        else:
            name, args = self._opened(symbol)
            functor, args = (name.decode().rstrip("'"), args) if name else self._items(args)
            below = [known[arg] if arg in known else self._position(arg) for arg in args]
            self.table.append((functor, tuple(below)))
        position = known[symbol] = len(self.table) - 1
        return position

    def _opened(self, function: int) -> tuple[bytes, list[int]]:
        if not _lib.clingo_symbol_name(function, self._text):
            _internal._handle_error(False)
        _lib.clingo_symbol_arguments(function, self._args, self._count)
        count = self._count[0]
        return _ffi.string(self._text[0]), _ffi.unpack(self._args[0], count) if count else []

    def _items(self, cell: list[int]) -> tuple[str, list[int]]:
        items, rest = [], cell
        while rest:
            items.append(rest[0])
            if _lib.clingo_symbol_type(rest[1]) in (_NUMBER, _STRING):
                return CONS, cell
            name, rest = self._opened(rest[1])
            if name:
                return CONS, cell
        return LIST, items
