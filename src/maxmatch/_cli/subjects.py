"""What a command works on, a graph or points: reading it for an objective, and solving it."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any, NamedTuple, TypeAlias

import click
import numpy as np

from maxmatch._b_matching import listed_places
from maxmatch._cli.progress import Progress
from maxmatch._cli.reading import opened, with_notes
from maxmatch._cli.weight_options import Objective
from maxmatch._errors import InputError
from maxmatch._formats.request import Request
from maxmatch._formats.results.writing import Result
from maxmatch._graph import Graph, names_of
from maxmatch._inputs.points import Points, checked_points
from maxmatch._interop.pairs import first_listed, first_listed_of_any
from maxmatch._kernels.runtime.monitor import Monitor
from maxmatch._matching import Matching
from maxmatch._proof.odd_set_cover import check_cover, check_pairs
from maxmatch._solvers.cardinality.solve import maximum_matching
from maxmatch._support.threads import run_together, usable_cores
from maxmatch._weighted_matching import Goal, chosen_edges

Subject: TypeAlias = Graph | Points

_EDGES_FOR_A_THREAD = 1 << 18


class Solution(NamedTuple):
    matching: Result
    rows: Any
    """Where each pair is listed among the edges. May be None for points and forbidden pairs."""


def opened_for(objective: Objective, path: str, options: Mapping[str, Any]) -> tuple[Any, Request]:
    """As `opened`. Weights are read only for a goal, and then whether or not they are named."""
    file, request = opened(path, options, of_points=objective.of_points)
    if objective.goal is None or objective.of_points:
        request.weight = None
    elif request.weight is None:
        request.weight = True
    return file, request


def load_subjects(objective: Objective, file: Any, request: Request) -> Iterator[Subject]:
    if objective.goal is not None and objective.of_points:
        yield _points(file, request, objective.goal.metric)
    else:
        yield from objective.rules.graphs(file, request)


def read_subjects(
    objective: Objective, path: str, options: Mapping[str, Any], progress: Progress
) -> Iterator[Subject]:
    """As `read_graphs`."""
    file, request = opened_for(objective, path, options)
    return with_notes(load_subjects(objective, file, request), request, progress)


def _points(file: Any, request: Request, metric: str | None) -> Subject:
    """Distances of TSPLIB that are no norm of the coordinates give their complete graph."""
    from maxmatch._formats.graphs import tsplib
    from maxmatch._formats.point_files import read_points

    found = read_points(file, request)
    if not isinstance(found, tsplib.Instance):
        return checked_points(found[0], None, metric or "euclidean", found[1])
    if metric is None and found.kind not in tsplib.METRICS:
        return tsplib.complete_graph(found, request)
    coordinates, metric = tsplib.unrounded(found, metric, request)
    return checked_points(coordinates, None, metric, found.labels)


def check_algorithm(objective: Objective, algorithm: str) -> None:
    if objective.goal is not None and algorithm != "auto":
        raise click.UsageError("--algorithm chooses among the solvers that read no weights")


def solved(
    objective: Objective,
    subject: Subject,
    algorithm: str,
    threads: int | None,
    progress: Callable[[str, int], object] | None,
) -> Solution:
    """The best matching, once its proof has been checked."""
    rules = objective.rules
    if rules.has_capacities:
        from maxmatch._solvers.capacitated.solve import solve_within  # slow to import

        assert isinstance(subject, Graph)
        weights = None if objective.goal is None else subject.weights
        found = solve_within(subject, rules.capacities_of(subject), weights, Monitor(progress))
        rows = listed_places(found)
        if rows is None and not rules.is_forbidden:  # else no pair has a row to follow
            rows = first_listed_of_any(subject, found.edges)
        return Solution(found, rows)
    if objective.goal is not None:
        return _weighted(subject, objective.goal, objective.perfect, threads, Monitor(progress))
    assert isinstance(subject, Graph)
    matching = maximum_matching(
        subject, algorithm=algorithm, seed=rules.seed, threads=threads, progress=progress
    )
    rows = _checked_rows(subject, matching, threads)
    if objective.perfect and not matching.is_perfect:
        from maxmatch._solvers.weighted.by_weight import no_perfect_matching

        raise no_perfect_matching(subject)
    return Solution(matching, rows)


def _checked_rows(graph: Graph, matching: Matching, threads: int | None) -> Any:
    """Check the proof, and return where each pair is listed. Two threads share a large graph."""
    labels, pairs, rows = names_of(graph).values, matching.edges, None

    def check_size() -> None:
        check_cover(graph.edges, matching.cover, len(pairs), labels)

    def find_pairs() -> int:
        nonlocal rows
        rows = first_listed(graph, pairs)
        check_pairs(graph.edges, pairs, labels, rows)
        return graph.m  # which the summary needs

    if len(graph.edges) >= _EDGES_FOR_A_THREAD and (threads or usable_cores()) > 1:
        run_together([check_size, find_pairs])
    else:
        find_pairs()
        check_size()
    return rows


def _weighted(
    subject: Subject, goal: Goal, perfect: bool, threads: int | None, monitor: Monitor
) -> Solution:
    from maxmatch._solvers.weighted import by_distance, by_weight, verification  # slow to import

    if isinstance(subject, Graph):
        result = by_weight.solve_graph(subject, goal, threads, monitor, perfect)
        verification.check_result(subject, result)
        return Solution(result, chosen_edges(result))
    if perfect and len(subject.labels) % 2:
        raise InputError(
            f"no matching is perfect: the number of points, {len(subject.labels):,}, is odd"
        )
    result = by_distance.solve_points(subject, threads, monitor)
    verification.check_point_result(subject, result)
    return Solution(result, None)


def positions_of(subject: Subject) -> Any:
    """Where a picture puts points that lie on a line or in a plane. Otherwise None."""
    if isinstance(subject, Graph) or subject.coordinates.shape[1] > 2:
        return None
    return np.pad(subject.coordinates, ((0, 0), (0, 2 - subject.coordinates.shape[1])))
