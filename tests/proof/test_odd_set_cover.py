"""The checker beside the definitions, on every small case."""

from collections import Counter
from functools import partial
from itertools import product

import numpy as np
import pytest

from maxmatch import VerificationError
from maxmatch._proof.odd_set_cover import check_cover, check_pairs

GRAPHS = {
    "path": [(0, 1), (1, 2), (2, 3)],
    "triangle and loop": [(0, 1), (1, 2), (2, 0), (3, 3)],
    "star with a repeat": [(0, 1), (1, 0), (0, 2), (3, 0)],
}
graphs = pytest.mark.parametrize("edges", GRAPHS.values(), ids=GRAPHS)


def passes(check, edges, *arguments):
    try:
        check(np.array(edges, np.int32), *arguments, range(4))
    except VerificationError:
        return False
    return True


@graphs
def test_pairs_pass_only_if_they_are_disjoint_edges(edges):
    for ends in [*product(range(4), repeat=2), *product(range(4), repeat=4)]:
        pairs = np.array(ends, np.int32).reshape(-1, 2)
        are_edges = all((u, v) in edges or (v, u) in edges for u, v in pairs.tolist())
        assert passes(check_pairs, edges, pairs) == (are_edges and len(set(ends)) == len(ends))


@graphs
def test_false_rows_change_no_verdict(edges):
    for ends in product(range(4), repeat=4):
        pairs = np.array(ends, np.int32).reshape(-1, 2)
        verdict = passes(check_pairs, edges, pairs)
        for rows in product(range(-1, len(edges)), repeat=2):
            assert passes(partial(check_pairs, rows=np.array(rows)), edges, pairs) == verdict


@graphs
def test_a_cover_passes_only_if_it_covers_and_allows_just_that_size(edges):
    for cover in product(range(4), repeat=4):
        covers = all(
            u == v or 1 in (cover[u], cover[v]) or cover[u] == cover[v] >= 2 for u, v in edges
        )
        sizes = Counter(cover)
        allowed = sizes[1] + sizes[2] // 2 + sizes[3] // 2
        for size in range(3):
            assert passes(check_cover, edges, cover, size) == (covers and allowed == size), cover
