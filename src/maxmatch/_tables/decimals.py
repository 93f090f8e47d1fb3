"""Reading a column of numbers as people write them: 1,234.5 or 1.234,5, and 2¹⁰⁰ exactly."""

import re
from collections.abc import Callable, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

import numpy as np

from maxmatch._tables.asker import Asker
from maxmatch._tables.values import INFINITE, MISSING, canonical, shown, text_of

_OTHER = {".": ",", ",": "."}
_INTEGERS = re.compile(r"(?:[+-]?[0-9]{1,18}\n)*")
_PLAIN = re.compile(r"[-+0-9.eE\n]*")
_LONG_INTEGER = re.compile(r"(?m)^[+-]?[0-9]{16,}$")
_DECIMAL_POINT = re.compile(r"(?m)^(?![+-]?[1-9][0-9]{0,2}\.[0-9]{3}$).*\.")
_UNIT = re.compile(r"([+-]?)([$€£¥₹]?) ?(.*?) ?([$€£¥₹%]?)", re.DOTALL)
_SYNTAX = {
    mark: re.compile(
        rf"[+-]?(?=\{mark}?[0-9])([0-9]{{0,4000}}|[1-9][0-9]{{0,2}}(?P<gap>[{other}'’ _])"
        rf"(?:[0-9]{{2,3}}(?P=gap)){{0,99}}[0-9]{{3}})(?P<rest>(\{mark}[0-9]*)?([eE][+-]?[0-9]+)?)"
    )
    for mark, other in _OTHER.items()
}


class Exact(str):
    """The text of a value that was stored as a number, so its point is a decimal point."""

    __slots__ = ()


def cell_of(value: object) -> str:
    """A typed value as a cell, from which a number can be read back exactly."""
    if isinstance(value, float | Decimal) and value == value:
        return Exact(text_of(value))
    return text_of(value)


class Part(NamedTuple):
    """Some cells of the column, in order."""

    values: Any
    """What they are if `mark` is the decimal mark, or None if that takes a closer look."""
    mark: str
    """The one that they use, or ""."""
    is_proven: bool
    """Whether some cell shows that `mark` does not part thousands."""
    texts: Callable[[], Sequence[str]]
    """Gives the cells, as long as it is open what they mean."""
    lines: Sequence[int]


def plain_part(texts: Sequence[str], lines: Sequence[int]) -> Part | None:
    """If all are numbers as programs print them, or all are so with a decimal comma."""
    text = "\n".join([*map(str.strip, texts), ""])
    if text.count("\n") != len(texts):
        return None
    if _INTEGERS.fullmatch(text):
        return Part(np.array(list(map(int, text.split())), np.int64), "", False, list, lines)
    mark = "." if "." in text else "," if "," in text else ""
    text = text.replace(",", ".") if mark == "," else text
    if not _PLAIN.fullmatch(text) or _LONG_INTEGER.search(text):
        return None
    try:
        values = np.array(list(map(float, text.split("\n")[:-1])))
    except ValueError:
        return None
    if np.isinf(values).any():
        return None
    is_proven = _DECIMAL_POINT.search(text) is not None
    return Part(values, mark, is_proven, list if is_proven else lambda: texts, lines)


def _part_of_texts(texts: Sequence[str], lines: Sequence[int]) -> Part:
    if part := plain_part(texts, lines):
        marked = {type(text) for text in texts if part.mark in text} if part.mark else set()
        if Exact not in marked:
            return part
        if marked == {Exact}:
            return part._replace(mark="", is_proven=False)
    return Part(None, "", False, lambda: texts, lines)


class NumberColumn:
    """Gathers cells. One decimal mark holds for them all, and any of them may show which."""

    def __init__(self, asker: Asker, noun: str = "weight") -> None:
        self._asker = asker
        self._noun = noun
        self._parts: list[Part] = []
        self._unit: tuple[str, str] | None = None

    def add(self, part: Part) -> None:
        self._parts.append(part)

    def add_texts(self, texts: Sequence[str], lines: Sequence[int]) -> None:
        if texts:
            self.add(_part_of_texts(texts, lines))

    def add_values(self, values: Any, lines: Sequence[int]) -> None:
        """From an array of numbers, or a list of values of any type."""
        if not isinstance(values, np.ndarray) or values.dtype.kind not in "biuf":
            self.add_texts([cell_of(int(v) if type(v) is bool else v) for v in values], lines)
        elif values.dtype.kind == "f":
            for row in np.flatnonzero(np.isnan(values))[:1]:
                raise self._asker.error(f"the {self._noun} is missing", lines[row])
            self.add(Part(values.astype(np.float64), "", False, list, lines))
        else:
            kind = object if len(values) and int(values.max()) >= 2**63 else np.int64
            self.add(Part(values.astype(kind), "", False, list, lines))

    def finish(self, *, skip_first: bool = False, skip_last: bool = False) -> Any:
        """An array of int64, of float64, or of Python's numbers if neither holds them all."""
        parts = self._parts
        cuts = [(0, slice(1, None))] * skip_first + [(-1, slice(-1))] * skip_last
        for place, kept in cuts if parts else ():
            part = parts[place]
            if part.values is not None and len(part.values) == 1 < len(parts):
                del parts[place]  # with what it showed about the decimal mark
            elif part.values is None or part.texts():
                parts[place] = _part_of_texts(part.texts()[kept], part.lines[kept])
            else:
                parts[place] = part._replace(values=part.values[kept])
        mark = self._asker.decimal or self._decimal_mark()
        arrays = [self._values(part, mark) for part in parts]
        if len({array.dtype for array in arrays}) > 1 and any(map(_is_long, arrays)):
            return np.concatenate(arrays, dtype=object)
        return np.concatenate(arrays) if arrays else np.empty(0, np.int64)

    def _values(self, part: Part, mark: str) -> Any:
        if part.values is not None and part.mark in ("", mark):
            return part.values
        if part.is_proven:
            cause = f"{self._noun}s from here on have the decimal mark {part.mark!r}, not {mark!r}"
            raise self._asker.error(cause, part.lines[0])
        return _packed([self._number(text, line, mark) for text, line in _cells(part)])

    def _decimal_mark(self) -> str:
        if proven := next((part.mark for part in self._parts if part.is_proven), None):
            return proven
        unclear = None
        for part in self._parts:
            for text, line in _cells(part) if part.values is None else ():
                if type(text) is not Exact and ("." in text or "," in text):
                    marks = [mark for mark in _OTHER if _SYNTAX[mark].fullmatch(_split(text)[0])]
                    if len(marks) == 1:
                        return marks[0]
                    unclear = unclear or (marks and (text, line))
            if part.mark and not unclear:
                unclear = next(cell for cell in _cells(part) if part.mark in cell[0])
        if unclear:
            (text, line), flag = unclear, self._asker.flag
            if "," in text:
                raise self._asker.error(
                    f"the {self._noun} {shown(text)} is ambiguous: pass {flag('decimal', ',')} if "
                    f"it has a decimal comma, or {flag('decimal', '.')} if it counts thousands",
                    line,
                )
            self._asker.note(
                f"read the point in {shown(text)} as a decimal point; "
                f"with {flag('decimal', ',')} it parts the thousands",
                line,
            )
        return "."

    def _number(self, text: str, line: int, mark: str) -> int | float:
        digits, unit = _split(text)
        mark = "." if type(text) is Exact else mark
        if digits.lower().removeprefix("-") in INFINITE:
            return -np.inf if digits[0] == "-" else np.inf
        if digits.lower() in MISSING:
            raise self._asker.error(f"the {self._noun} is missing", line)
        found = _SYNTAX[mark].fullmatch(digits)
        if found is None:
            is_other = _SYNTAX[_OTHER[mark]].fullmatch(digits)
            why = f" with the decimal mark {mark!r}" if is_other else ""
            raise self._asker.error(f"the {self._noun} {shown(text)} is not a number{why}", line)
        self._unit = self._unit or (unit and (unit, text)) or None
        if unit and self._unit and unit != self._unit[0]:
            other = shown(self._unit[1])
            raise self._asker.error(f"{shown(text)} is not in the unit of {other}", line)
        plain = digits.replace(found["gap"] or " ", "").replace(mark, ".")
        if not found["rest"]:
            return int(plain)
        if abs(value := float(plain)) == np.inf:
            raise self._asker.error(f"the {self._noun} {shown(text)} is too large a float", line)
        return value


def _cells(part: Part) -> Any:
    return zip(part.texts(), part.lines, strict=False)


def _split(text: str) -> tuple[str, str]:
    """The number, and its sign of a currency or of percent."""
    found = _UNIT.fullmatch(canonical(text).strip().replace("−", "-"))
    assert found is not None
    return found[1] + found[3], found[2] + found[4]


def _packed(numbers: list[int | float]) -> Any:
    integers = [number for number in numbers if type(number) is int]
    largest = max(map(abs, integers), default=0)
    if len(integers) == len(numbers):
        return np.array(numbers, np.int64 if largest < 2**63 else object)
    return np.array(numbers, np.float64 if largest <= 2**53 else object)


def _is_long(array: Any) -> bool:
    """Whether it has integers that a float may not hold."""
    return array.dtype.kind != "f" and bool((abs(array) > 2**53).any())
