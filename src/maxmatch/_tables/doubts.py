"""What speaks against the columns that the rules chose. Each doubt names the other reading."""

import re
from collections.abc import Iterator
from itertools import combinations

from maxmatch._tables.columns import Column
from maxmatch._tables.headings import (
    are_a_series,
    are_choices,
    are_numbered,
    is_source_and_target,
)
from maxmatch._tables.rules import Choice, Ends, Table, by_headings
from maxmatch._tables.values import MISSING, entry_of, shown

_ONE_NAME = {("first name", "last name"), ("last name", "first name"), ("name", "surname")}
_TIES = ("edge", "match", "label")
_ENOUGH_ROWS = 8  # fewer numbers than this can look like anything


def refuse_impossible(table: Table, choice: Choice) -> None:
    """No graph has weights, yes and no, or the moments at which a form was sent for vertices."""
    if choice.rule is by_headings:
        return
    for column, other in choice[:2], choice[1::-1]:
        is_stamp = column.heading.lower() == "timestamp" and len(table.columns) > 2
        is_mark = (
            column.kind == "marks" and len(column.cells) > 1 and not column.values & other.values
        )
        if column.heading.lower() in ("weight", "weights") or is_stamp or is_mark:
            raise table.asker.error(
                f"{column} is not a column of vertices; "
                f"if it is, pass {table.asker.flag('columns', choice.places)}"
            )


def rival(table: Table, choice: Choice) -> Ends | None:
    """Two other columns that may as well be the endpoints."""
    first, second, rule = choice
    one, other = table.columns[:2]
    is_passed = {one.place, other.place} != set(choice.places)
    is_weak = _are_vertices(one, other) or not is_source_and_target(table.header)
    if is_passed and is_weak and not (one.objection or other.objection):
        return one, other
    pairs = [
        (a, b) for a, b in combinations(table.able, 2) if {a.place, b.place} != set(choice.places)
    ]
    if rule is by_headings or first.belongs_with(second):
        if not first.may_span_to(second) or first.shares_names(second):
            return None
        apart = (pair for pair in pairs if not {c.place for c in pair} & set(choice.places))
        return next((pair for pair in apart if _are_vertices(*pair)), None)
    if pairs and sum(column.place in choice.places for column in table.able) < 2:
        return next((pair for pair in pairs if pair[0].belongs_with(pair[1])), pairs[0])
    are_headed = first.role == second.role == "vertex"
    for a, b in pairs:
        if a.belongs_with(b) and not (are_headed and a.may_span_to(b)):
            return None if are_choices(a.heading, b.heading) else (a, b)
    for a, b in pairs:
        left_out = [c for c in (first, second) if c.place not in (a.place, b.place)]
        if not any(column.role == "vertex" for column in left_out) and (
            _are_vertices(a, b)
            or _look_more_alike(table, (first, second), (a, b))
            or _fit_better(table, (first, second), (a, b))
        ):
            return a, b
    return None


def _are_vertices(one: Column, other: Column) -> bool:
    return one.belongs_with(other) or one.role == other.role == "vertex"


def _look_more_alike(table: Table, chosen: Ends, other: Ends) -> bool:
    """Whether `other` are spelled alike, while one of `chosen` is the odd one out."""
    (first, second), (a, b) = chosen, other
    if not a.resembles(b):
        return False
    if a.kind == "names":
        is_constant = any(c.objection and c not in other for c in chosen)
        is_replaced = is_constant and not any(c.objection and c not in chosen for c in other)
        are_apart = not table.header and all(c.numbers for c in chosen) and _likeness(chosen) < 0.3
        return first.counts_rows or not first.resembles(second) or is_replaced or are_apart
    worded = [column for column in chosen if column.kind == "names"]
    is_repetitive = 2 * len(first.values) < len(a.cells)
    is_category = len(worded) == 1 and (worded[0] is second or is_repetitive)
    return is_category and not table.header


def _fit_better(table: Table, chosen: Ends, other: Ends) -> bool:
    """Numbers of vertices have one range, and their pairs seldom repeat or form a loop."""
    (first, second), a = chosen, other[0]
    if not all(column.numbers for column in (*chosen, *other)) or _faults(other):
        return False
    rows = len(a.numbers)
    is_clock = all(re.fullmatch(r"1[0-9]{9}([0-9]{3})?", cell) for cell in first.cells)
    if is_clock and first not in other and max(second.numbers) < 10**9:
        return _likeness(other) > 0.3  # seconds or milliseconds since 1970
    if first.counts_rows and not a.counts_rows and first not in other and rows > 3:
        is_tree = len({u < v for u, v in zip(first.numbers, second.numbers, strict=True)}) == 1
        if not is_tree or _likeness(other) > 0.8:
            return _likeness(other) >= 0.5
    # The first rows of a sorted list show only its lowest sources.
    is_sorted = first.numbers == sorted(first.numbers) and first.numbers[-1] <= max(second.numbers)
    if rows < _ENOUGH_ROWS or _likeness(other) < 0.7 or (is_sorted and not table.is_complete):
        return False
    return _likeness(chosen) < 0.3 or _faults(chosen) > max(rows // 10, 2)


def _likeness(pair: Ends) -> float:
    """The share of their joint range of numbers that both columns reach."""
    lows, highs = [min(c.numbers) for c in pair], [max(c.numbers) for c in pair]
    return (min(highs) - max(lows) + 1) / (max(highs) - min(lows) + 1)


def _faults(pair: Ends) -> int:
    edges = list(zip(pair[0].numbers, pair[1].numbers, strict=True))
    return len(edges) - len({(u, v) for u, v in edges if u != v})


def other_shapes(table: Table, choice: Choice) -> Iterator[str]:
    """Signs that a row is not one edge: it may list neighbours, or be a row of a matrix."""
    first, second, rule = choice
    flag = table.asker.flag
    later = [column for column in table.columns if column.place > max(choice.places)]
    for column, other in (second, first), (first, second):
        if column.lists_neighbours_of(other):
            example = max(column.filled, key=lambda cell: cell.count(",") + cell.count(" "))
            way = flag("format", "adjlist")
            if column is first:
                way += f" with {flag('columns', (second.place, first.place))}"
            yield f"read {shown(example)} as one name; {way} reads it as a list"
    is_paired = rule is by_headings or first.is_headed_with(second)
    if later and not is_paired and _are_neighbours(first, second, later[0]):
        yield (
            f"read only {second} as the neighbours of {first}; "
            f"{flag('format', 'adjlist')} reads {later[0]} and the rest as neighbours too"
        )
    is_measure = second.kind == "measures" or (second.is_numeric and second.role == "measure")
    if _are_indexed(table, choice) or (not is_paired and _are_entries(first, second, later)):
        yield (
            f"read {second} as a column of vertices; {flag('format', 'matrix')} reads the table "
            "as a matrix, with a vertex for each heading"
        )
    elif not is_paired and (
        (is_measure and first.kind != "measures" and not first.values & second.values)
        or (first.heading.lower(), second.heading.lower()) in _ONE_NAME
    ):
        yield (
            f"read {second} as a column of vertices, which it does not seem to be; "
            f"{flag('columns', ...)} names the endpoints"
        )


def _are_neighbours(first: Column, second: Column, third: Column) -> bool:
    if are_choices(second.heading, third.heading):
        return True
    if are_numbered(second.heading, third.heading) and first.is_unique:
        return first.role in ("vertex", "serial") or first.shares_names(second)
    rows = zip(first.cells, second.cells, third.cells, strict=True)
    is_winner = all(cell in (u, v) or cell.lower() in MISSING for u, v, cell in rows)
    is_alike = third.shares_names(second) or (
        third.shares_names(first) and second.shares_names(first)
    )
    return first.is_unique and is_alike and not is_winner and not third.objection


def _are_entries(first: Column, second: Column, later: list[Column]) -> bool:
    if not (later and second.heading) or first.shares_names(second) or len(first.cells) < 2:
        return False
    rest = [second, *later]
    if sum(column.is_binary for column in rest) > 1 and (second.is_binary or first.is_unique):
        return True
    is_series = are_a_series([column.heading for column in rest])
    if not first.is_unique or not all(
        c.has_entries and c.objection != "times" and (is_series or not c.role) for c in rest
    ):
        return False
    return first.kind == "names" or first.role in ("serial", "vertex")


def _are_indexed(table: Table, choice: Choice) -> bool:
    """Whether names without a heading stand before columns of entries."""
    index, *others = table.used
    if not (index.role == "index" and index.kind == "names" and index.is_unique and others[1:]):
        return False
    if not are_a_series([column.heading for column in others]) and (
        choice.rule is by_headings
        or choice.first.is_headed_with(choice.second)
        or any(column.role for column in others[:3])
    ):
        return False
    return choice.first.has_entries and choice.second.has_entries


def absent_ties(table: Table, choice: Choice) -> Column | None:
    """A column whose 0 or "no" may say that the row is not an edge."""
    first, second, _ = choice
    others = [column for column in table.columns if column.place not in choice.places]
    sides = len(first.values), len(second.values)
    lists_all_pairs = min(sides) > 2 and len(table.rows) >= sides[0] * (sides[1] - 1)
    for column in others:
        entries = [entry_of(cell) for cell in column.filled]
        if None in entries or all(entries) or not any(entries):
            continue
        if not column.heading and len(entries) < 4:
            continue
        is_about_ties = column.role in ("", "measure", "vertex") or column.heading.lower() in _TIES
        is_alone = len(others) == 1 or column.place == max(choice.places) + 1
        rows = zip(first.cells, second.cells, column.cells, strict=True)
        is_melted = (
            lists_all_pairs
            and sum(u != v and entry_of(w) == 0 for u, v, w in rows) > len(entries) // 4
        )
        if is_about_ties and is_alone and (column.is_binary or is_melted):
            return column
    return None
