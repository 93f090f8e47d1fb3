"""What `solve` prints for a result: its lines in the chosen style, and a summary."""

from collections.abc import Iterator, Mapping
from decimal import ROUND_UP, Context
from typing import Any

import click

from maxmatch._b_matching import BMatching
from maxmatch._cli.rule_options import Rules
from maxmatch._cli.subjects import Solution, Subject
from maxmatch._formats.results import writing
from maxmatch._formats.results.stored import READ_OPTIONS
from maxmatch._formats.results.writing import Result
from maxmatch._formats.save import split_compression
from maxmatch._graph import Graph
from maxmatch._support.plurals import counted
from maxmatch._support.wording import printable
from maxmatch._weighted_matching import WeightedMatching, weighing_of

_STYLES = {"json": "json", "jsonl": "json", "csv": "csv", "tsv": "tsv", "txt": "tsv"}


def output_style(output: str | None, as_json: bool) -> str:
    """One of json, csv and tsv, by the suffix of the output file."""
    name = "" if output in (None, "-") else split_compression(output)[0]
    if "." not in name:
        return "json" if as_json else "tsv"
    style = _STYLES.get(name.rpartition(".")[2])
    if as_json and name.endswith((".csv", ".tsv")):
        raise click.UsageError(f"--json contradicts the name {output}")
    if not as_json and style is None:
        raise click.UsageError(f"{output} must end in .json, .csv or .tsv")
    return "json" if as_json or style is None else style


def result_blocks(
    subject: Subject,
    solution: Solution,
    style: str,
    tags: Mapping[str, Any],
    options: Mapping[str, Any],
    rules: Rules,
) -> Iterator[bytes]:
    """One result. `tags` tell it from others in the same output, and `options` were read with."""
    matching, ends, edges = solution.matching, None, None
    if isinstance(subject, Graph):
        tags = {**tags, **rules.recorded(subject)} if style == "json" else tags
        if not rules.is_forbidden:  # each pair goes out the way round that its row had it
            ends = subject.edges.take(solution.rows, axis=0)
        edges = subject.m if style == "json" else None
    if style == "json":
        given = {name: options[name] for name in READ_OPTIONS if options.get(name) is not None}
        return writing.json_line(matching, edges, {**tags, "read_options": given}, ends)
    lines = writing.csv_lines if style == "csv" else writing.tsv_lines
    return lines(matching, list(tags.values()), ends)


def summary(matching: Result, extent: str) -> str:
    """`extent` counts the edges, or says what is known in their place."""
    n = len(matching.degrees if isinstance(matching, BMatching) else matching.mate)
    claim, nouns = "proven maximum", ("vertex", "vertices")
    if isinstance(matching, WeightedMatching):
        goal = weighing_of(matching).goal
        claim = f"{weight_and_gap(matching.weight, matching.gap)}; proven {goal}"
        nouns = nouns if goal.metric is None else ("point", "points")
    unmatched = n - 2 * matching.size
    if isinstance(matching, BMatching):
        unmatched = int((matching.degrees == 0).sum())
        if matching.duals is not None:
            claim = f"{weight_and_gap(matching.weight, matching.gap)}; proven heaviest"
        claim += " within the capacities"
    return (
        f"{counted(matching.size, 'pair')}, {unmatched:,} unmatched; "
        f"{counted(n, *nouns)}, {extent}; {claim}"
    )


def extent_of(subject: Subject) -> str:
    if isinstance(subject, Graph):
        return counted(subject.m, "edge")
    return f"{printable(subject.metric)} distances"


def weight_and_gap(weight: int | float, gap: int | float | None) -> str:
    """The weight has all its digits. The gap is a bound, so it is rounded up."""
    if gap is None:
        return f"weight {weight!r}"
    bound = Context(2, ROUND_UP).create_decimal(gap)
    return f"weight {weight!r}, gap {bound:g}"
