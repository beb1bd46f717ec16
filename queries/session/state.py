"""What a session has loaded and typed, and the knowledge base made of it.

A state never changes. A step that fails or is interrupted has made no new one, so it loses nothing.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import asdict, dataclass, replace
from itertools import groupby
from pathlib import Path
from typing import Literal, TypeAlias

from ...kb import KnowledgeBase
from ...kb.program.library import rule_source, variants
from ...loader import Source, read_source
from ...loader.files.tables import Table, is_table, tables_in
from .statements import kind_of, uncommented

Note: TypeAlias = Callable[[str], None]


@dataclass(frozen=True)
class Layer:
    """A file, a variant or `tables` of facts, which have a `name`, or else something typed."""

    kind: Literal["definitions", "rules", "variant", "facts"]
    source: Source
    name: str | None = None
    tables: tuple[Table, ...] = ()

    def reread(self) -> "Layer":
        if self.name is None:
            return self
        if self.kind == "facts":
            return facts_layer(self.name, self.tables[0].header)
        read = rule_source if self.kind == "variant" else read_source
        return replace(self, source=read(self.name))

    def is_named(self, name: str) -> bool:
        if self.kind == "variant":
            return self.name == name.replace("-", "_")
        return self.name is not None and Path(self.name).resolve() == Path(name).resolve()


def facts_layer(name: str, header: bool) -> Layer:
    return Layer("facts", Source(name, ""), name, tuple(tables_in([name], header)))


def rules_layer(name: str) -> Layer:
    source = rule_source(name)
    if not Path(name).is_file() and name.replace("-", "_") in variants():
        return Layer("variant", source, name.replace("-", "_"))
    return Layer("rules", source, name)


def file_layer(name: str, header: bool = False) -> Layer:
    """A variant, rules, definitions or facts. Where its name does not say, its start decides."""
    if is_table(name) and name.replace("-", "_") not in variants():
        return facts_layer(name, header)
    if name.endswith(".lam"):
        return Layer("definitions", read_source(name), name)
    layer = rules_layer(name)
    defines = kind_of(uncommented(layer.source.text)) == "definition"
    return replace(layer, kind="definitions") if defines else layer


@dataclass(frozen=True)
class State:
    """`kb` is `base` with the layers over it, in order. They share one worker."""

    base: KnowledgeBase
    kb: KnowledgeBase
    layers: tuple[Layer, ...] = ()
    ascii: bool = False
    json: bool = False

    def plus(self, layers: Sequence[Layer], note: Note) -> "State":
        kb = self.kb.but()
        _load(kb, layers, note)
        return replace(self, kb=kb, layers=(*self.layers, *layers))

    def made_of(self, layers: Sequence[Layer], note: Note) -> "State":
        """The same settings over other layers. Only what is new gets its warnings again."""
        kb = self.base.but(**asdict(self.kb.settings))
        kb.reading, kb.let_rec = self.kb.reading, self.kb.let_rec
        for known, group in groupby(layers, self.layers.__contains__):
            _load(kb, list(group), (lambda _: None) if known else note)
        return replace(self, kb=kb, layers=tuple(layers))

    @property
    def variants(self) -> list[str]:
        return [layer.name for layer in self.layers if layer.kind == "variant" and layer.name]


def _runs(layers: Iterable[Layer]) -> list[tuple[list[Layer], list[Layer]]]:
    """Each run of definitions, with the run of rules that follows it."""
    runs: list[tuple[list[Layer], list[Layer]]] = []
    for layer in layers:
        defines = layer.kind == "definitions"
        if not runs or (defines and runs[-1][1]):
            runs.append(([], []))
        runs[-1][not defines].append(layer)
    return runs


def _load(kb: KnowledgeBase, layers: Sequence[Layer], note: Note) -> None:
    kb.note = note
    # Rule files in a row are loaded together, as by --rules, so that each sees the others' modes.
    # So are the files of definitions just before them, which may use their syntax.
    for together, group in groupby(layers, lambda it: bool(it.name)):
        if together:
            for definitions, rules in _runs(group):
                files = (file for layer in rules for file in layer.tables or [layer.source])
                kb.load_rules(*files, load=[layer.source for layer in definitions])
            continue
        for layer in group:
            (kb.load_definitions if layer.kind == "definitions" else kb.load_rules)(layer.source)
