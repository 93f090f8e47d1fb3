"""Which columns of a table of points are coordinates, and which names the points."""

from typing import NamedTuple

from maxmatch._tables.asker import Asker
from maxmatch._tables.columns import Column
from maxmatch._tables.headings import headings_of, role_of, words
from maxmatch._tables.rules import Table
from maxmatch._tables.values import MISSING, TOTALS, Row, is_amount, shown, trimmed

_AXES = {"x", "y", "z"}
_DEGREES = {"lat", "latitude", "lon", "long", "lng", "longitude"}


class Axes(NamedTuple):
    start: int
    """The place of the first row that is a point."""
    places: list[int]
    label: int | None


def find_axes(sample: list[Row], asker: Asker, header: list[str] | None = None) -> Axes:
    """`header` is given if the table keeps its names apart from its rows."""
    rows = [trimmed(cells) for _, cells in sample]
    start = 0
    if header is None:
        start, header = _below_header(rows, sample, asker)
    body = [c for c in rows[start:] if c and next(filter(None, c)).lower() not in TOTALS]
    table = Table(header, body, max(map(len, [header, *body])), asker, False)
    table.rows = body  # a point may have one coordinate
    columns = [table.column(place) for place in range(table.width)]
    columns = [column for column in columns if column.filled or not body]
    wanted = [table.chosen(name, "columns", asker.columns) for name in asker.columns or ()]
    others = [c for c in columns if c.place not in {column.place for column in wanted}]
    label = _label_column(others, asker, are_chosen=bool(wanted))
    axes = wanted or _coordinates([column for column in columns if column is not label])
    if not axes:
        raise asker.error(f"no column holds coordinates; {asker.flag('columns', ...)} names them")
    used = {label, *axes}
    left_out = [c for c in others if c not in used and c.role != "index"]
    text = f"read {', '.join(map(str, axes[:12]))}{', ...' * (len(axes) > 12)} as coordinates"
    text += f", and {label} as labels" if label else ", and numbered the points from 1"
    if left_out and not wanted:
        text += f"; left out {', '.join(map(str, left_out[:12]))}"
        text += f", but {asker.flag('columns', ...)} names any columns of numbers"
    asker.note(text, is_sure=bool(wanted) or not left_out)
    if any(_DEGREES & set(words(column.heading)) for column in axes):
        asker.note("degrees of latitude and longitude are read as plain coordinates")
    return Axes(start, [column.place for column in axes], label.place if label else None)


def _below_header(rows: list[list[str]], sample: list[Row], asker: Asker) -> tuple[int, list[str]]:
    """Where the points start, and their header. Rows above that are titles or counts."""
    if asker.header is False or not any(rows):
        return 0, []
    fewest = min(2, *(sum(map(bool, cells)) for cells in [*filter(None, rows)][-3:]))
    top = next(place for place, cells in enumerate(rows) if sum(map(bool, cells)) >= fewest)
    has_header = bool(asker.header)
    for place in range(top, min(top + 4, len(rows))):
        if _is_header(rows[place], [*filter(None, rows[place + 1 :])][-20:]):
            top, has_header = place, True
        elif any(map(is_amount, rows[place])):
            break
    for cells in [*filter(None, rows[:top])][:1]:
        flag = asker.flag("header", False)
        text = f"skipped {shown(' '.join(cells))} as a title; {flag} reads every row as a point"
        asker.note(text, sample[0][0])
    return (top + 1, rows[top]) if has_header else (top, [])


def _is_header(cells: list[str], below: list[list[str]]) -> bool:
    """Words above numbers. Among numbers, a word is a slip, unless it is like 'id' or 'name'."""
    if len(cells) > 2 and not cells[0] and not headings_of(cells[1:]):
        return True  # as pandas writes an array
    if any(map(is_amount, cells)):
        is_heading = role_of(cells[0]) in ("serial", "vertex") and cells[0].isalpha()
        return is_heading and not any(role_of(row[0]) for row in below)
    columns = (
        Column(k, None, ["".join(row[k : k + 1]) for row in below]) for k in range(len(cells))
    )
    return any(cells[c.place].lower() not in MISSING and _holds_numbers(c) for c in columns)


def _holds_numbers(column: Column) -> bool:
    """Half are enough, so that a slip is an error and does not leave the column out."""
    return 2 * sum(map(is_amount, column.filled)) >= len(column.filled) > 0


def _is_id(column: Column) -> bool:
    return column.role in ("serial", "index") or "id" in words(column.heading)


def _label_column(columns: list[Column], asker: Asker, *, are_chosen: bool) -> Column | None:
    """Names before ids, and those with a telling heading first."""
    distinct = [column for column in columns if column.is_unique]
    names = [c for c in distinct if c.kind == "names" and not _holds_numbers(c)]
    ids = [c for c in distinct if c.kind == "ids" and c.role != "index"]
    claims = [
        *(c for c in names if c.role in ("serial", "vertex")),
        *(c for c in ids if _is_id(c) or (c is columns[0] and c.role == "vertex")),
        *names,
        *(c for c in columns[:1] if _is_id(c)),  # whose repeats will be refused
    ]
    if claims:
        return claims[0]
    for first in ids[:1] if are_chosen or len(columns) > 2 else ():
        if first.place == 0 and first.counts_rows and first.numbers[:3] in ([0, 1, 2], [1, 2, 3]):
            flag = asker.flag("columns", ...)
            asker.note(f"{first} counts the rows, so it is no coordinate; {flag} can make it one")
            return first
    return None


def _coordinates(columns: list[Column]) -> list[Column]:
    """Those headed x, y and z, or latitude and longitude. Otherwise all that hold numbers."""
    for names in (_AXES, _DEGREES):
        named = [column for column in columns if column.heading.lower() in names]
        if len(named) > 1:
            return sorted(named, key=lambda column: column.heading.lower())
    return [c for c in columns if not _is_id(c) and (_holds_numbers(c) or not c.cells)]
