"""`maxmatch solve`."""

from collections.abc import Iterator
from itertools import chain, islice
from typing import Any

import click

from maxmatch._cli.answers import extent_of, output_style, result_blocks, summary
from maxmatch._cli.output import check_output, emit, say
from maxmatch._cli.progress import Progress
from maxmatch._cli.reading import reading_options
from maxmatch._cli.rule_options import rule_options, seed_option, take_rules
from maxmatch._cli.scale_options import scaling_options, solve_at_scale
from maxmatch._cli.showing import (
    check_picture_name,
    check_picture_subject,
    explained,
    save_picture,
    showing_options,
)
from maxmatch._cli.subjects import check_algorithm, read_subjects, solved
from maxmatch._cli.weight_options import take_objective, weight_options
from maxmatch._formats.results import writing
from maxmatch._matching import Matching
from maxmatch._solvers.cardinality.algorithms import ALGORITHMS


@click.command()
@click.argument(
    "files",
    metavar="FILE...",
    nargs=-1,
    required=True,
    type=click.Path(allow_dash=True, readable=False),
)
@click.option("--json", "as_json", is_flag=True, help="Give the result and its proof as JSON.")
@click.option(
    "-o",
    "--output",
    type=click.Path(dir_okay=False, allow_dash=True, readable=False),
    metavar="OUT",
    help="Write to a .json, .csv or .tsv file.",
)
@click.option(
    "--algorithm",
    type=click.Choice(list(ALGORITHMS), case_sensitive=False),
    default="auto",
    show_default=True,
)
@seed_option
@rule_options
@weight_options
@showing_options
@scaling_options
@reading_options
def solve(
    files: tuple[str, ...],
    as_json: bool,
    output: str | None,
    algorithm: str,
    explain: bool,
    plot: str | None,
    **options: Any,
) -> None:
    """Find a maximum matching of the graph in FILE, or in standard input for -.

    Prints a tab-separated pair per line, once the proof of optimality has been checked.
    With several files, each line starts with its file's name. Weights are read only for
    --maximize or --minimize.
    """
    style = output_style(output, as_json)
    rules = take_rules(options, files, algorithm=algorithm != "auto", plot=plot)
    objective = take_objective(options)._replace(rules=rules)
    for target in output, plot:
        check_output(target, rules.files)
    check_algorithm(objective, algorithm)
    showing = {"explain": explain, "plot": plot}
    if solve_at_scale(files, style, output, algorithm, objective, showing, options):
        return
    (file,) = files
    check_output(output, [file])
    check_picture_name(plot, file, output)
    summaries: list[str] = []

    def blocks(progress: Progress) -> Iterator[bytes]:
        graphs = read_subjects(objective, file, options, progress)
        first = list(islice(graphs, 2))
        if plot is not None:
            check_picture_subject(first)
        for number, graph in enumerate(chain(first, graphs), 1):
            solution = solved(objective, graph, algorithm, options["threads"], progress.solving)
            matching = solution.matching
            tags = {"graph": number} if len(first) > 1 else {}
            line = summary(matching, extent_of(graph))
            summaries.append(f"graph {number}: {line}" if tags else line)
            if explain:
                summaries.append(explained(graph, matching))
            if plot is not None and isinstance(matching, Matching):
                save_picture(graph, matching, plot)
            progress.clear()
            if style == "csv" and number == 1:
                yield writing.csv_header(matching, list(tags))
            yield from result_blocks(graph, solution, style, tags, options, rules)

    with Progress() as progress:
        emit(blocks(progress), output)
    for line in summaries:
        say(line)
