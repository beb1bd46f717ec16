"""Strings in double quotes, read and shown."""

import re
from dataclasses import replace

from ..errors import InputError, Place

_MEANINGS = {"n": "\n", "t": "\t", "r": "\r", "\\": "\\", '"': '"', "'": "'"}
_ESCAPES = {character: f"\\{letter}" for letter, character in _MEANINGS.items()}


def read_string(quoted: str, place: Place) -> str:
    def character(escape: re.Match[str]) -> str:
        if len(escape[1]) > 1:
            return chr(int(escape[1][1:], 16))
        if escape[1] not in _MEANINGS:
            at = replace(place, column=place.column + 1 + escape.start())
            raise InputError(f"unknown escape {escape[0]}; a backslash is written \\\\", at)
        return _MEANINGS[escape[1]]

    text = re.sub(r"\\(u[0-9a-fA-F]{4}|.)", character, quoted[1:-1])
    if bad := re.search("[\0\ud800-\udfff]", text):
        raise InputError(f"a string cannot hold the character U+{ord(bad[0]):04X}", place)
    return text


def show_string(text: str, in_quote: bool = False) -> str:
    """`in_quote` is for a string that may stand inside `{...}`, where a brace would end it."""

    def escape(found: re.Match[str]) -> str:
        return _ESCAPES.get(found[0], f"\\u{ord(found[0]):04x}")

    special = r'"\\\x00-\x1f\x7f-\x9f\u2028\u2029' + ("{}" if in_quote else "")
    return '"' + re.sub(f"[{special}]", escape, text) + '"'
