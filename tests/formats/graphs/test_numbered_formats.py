"""The formats that declare their vertices: Matrix Market, METIS, DIMACS, PACE, LEDA and Pajek."""

import io

import numpy as np
import pytest
import scipy.io
import scipy.sparse

import maxmatch
from tests.formats.samples import PETERSEN_METIS, SEEDS
from tests.support.files import as_file, edge_set, labelled_edges, read_noting, read_quietly

MTX = "%%MatrixMarket matrix "
PATH = {frozenset((1, 2)), frozenset((2, 3))}


@pytest.mark.parametrize(
    "content",
    [
        MTX + "coordinate pattern general\n4 4 2\n1 2\n3 2",
        MTX + "coordinate real symmetric\n%\n\n4 4 2\n\n2 1 0\n% c\n  3\t2 -1e3\n\n",
        MTX + "coordinate complex hermitian\n4 4 2\n+2 01 1 1\n3.0 2 1 1\n",
        (MTX + "coordinate integer general\n4 4 2\n1 2 1\n2 3 1\n").upper(),
        "A title\n%MatrixMarket matrix coordinate real general\n4;4;2\n1;2;0,5\n2;3;1,5\n",
        MTX + "array real skew-symmetric\n4 4\n1\n0\n0\n2.5D0\n0\n0\n",
        MTX + "array integer symmetric\n4 4\n0 1 0 0\n0 1 0\n0 0\n0\n",
        "p edge 4 2\ne 1 2\ne 2 3\ns cqu 2\nb 2\nv 1\nm 1 2\nl 1 1\n",
        "LEDA.GRAPH\nvoid\nvoid\n-2\n4\n" + "|{}|\n" * 4 + "2\n1 2 0 |{}|\n2 3 0 |{}|\n"
        "# version string\nGraphWin 1.4\n# scaling\n1 4 2 3\n",
        "4 2\n2\n1 3\n2\n\n",
        "4 2\n2\n1 3\n2\n",
        "4 2\r\r\n2\r\r\n1 3\r\r\n2\r\r\n\r\n",
        "% c\r4 2 0\r2\r% c\r1 3\r2\r\r\r\r",
        "A title\n4,2\n2,\n1,3\n2,\n,\n",
        "4 2 001\n2 9\n1 9 3 0.5\n2 0.5\n\n",
        "4 2 10 2\n0 9 2\n0 9 1 3\n7 7 2\n1 1\n",
        "4 2 100\n1 2\n1 1 3\n1 2\n1\n",
        "4 2 111\n5 6 2 7\n5 6 1 7 3 7\n5 6 2 7\n5 6\n",
        "4 5 100\n1 2\n1 3\n2\n\n",
        "c x\np edge 4 2\ne 1 2\nn 4 7\nd 2 e\nv 1 5 5\nx a b\ne 2 3\n",
        "A title\nP COL 4 2\nE 1 2\nC x\nE 3 2\n",
        "p,edge,4,2\ne,1,2,\ne,2,3,\n",
        "p edge 4 2\ne 1 2\ne 2 1\ne 2 3\ne 3 2\n",
        "p max 4 2\nn 1 s\nn 3 t\na 1 2 5\na 2 3 5\n",
        "c x\np tw 4 2\n1 2\nc x\n2 3\n",
        "LEDA.GRAPH\nvoid\nvoid\n-2\n4\n" + "|{}|\n" * 4 + "# c\n2\n1 2 0 |{}|\n2 3 0 |{a b}|\n",
        "*Vertices 4\n*Arcs\n1 2 1\n*Edges\n2 3\n",
        "*network x\n*vertices 4\n*arcslist\n2 1 -3\n4\n",
        "*Vertices 4\n*Matrix\n0 1 0 0\n0 0 0.5 0\n0 0 0 0\n0 0 0 0.0\n",
        '*Vertices 4\n*Arcs :1 "likes"\n*Edges\n1: 1 2 1\n2: 2 3 1\n',
    ],
)
def test_a_path_and_an_isolated_vertex(content):
    graph = read_quietly(content)
    assert graph.labels == range(1, 5)
    assert edge_set(graph) == PATH


@pytest.mark.parametrize("is_dense", [False, True])
@pytest.mark.parametrize("symmetry", ["general", "symmetric", "skew-symmetric", "hermitian"])
def test_matrix_market_agrees_with_scipy(symmetry, is_dense):
    rng = np.random.default_rng(1)
    lower = np.tril(rng.random((30, 30)) < 0.2, -1) * (1j if symmetry == "hermitian" else 2.5)
    mirror = {"general": 0, "symmetric": 1, "skew-symmetric": -1, "hermitian": -1}[symmetry]
    matrix = lower + mirror * lower.T
    file = io.BytesIO()
    scipy.io.mmwrite(
        file, matrix if is_dense else scipy.sparse.coo_array(matrix), symmetry=symmetry
    )
    expected = np.argwhere(matrix) + 1
    assert edge_set(read_quietly(file.getvalue())) == set(map(frozenset, expected.tolist()))
    sides = labelled_edges(read_quietly(file.getvalue(), bipartite=True))
    assert sorted([u[1], v[1]] for u, v in sides) == expected.tolist()


@pytest.mark.parametrize(
    "content",
    [
        MTX + "coordinate pattern general\n2 3 2\n1 1\n2 3\n",
        MTX + "array real general\n2 3\n1\n0\n0\n0\n0\n4\n",
    ],
)
def test_a_rectangular_matrix_has_two_sides(content):
    graph = read_quietly(content)
    assert graph.n == 5
    assert labelled_edges(graph) == [(("left", 1), ("right", 1)), (("left", 2), ("right", 3))]


@pytest.mark.parametrize("n", [5, 12, 30_000])
def test_a_metis_cycle_is_not_taken_for_an_edge_list(n):
    lists = "".join(f"{(v - 1) % n + 1} {(v + 1) % n + 1}\n" for v in range(n))
    graph, _ = read_noting(f"{n} {n}\n{lists}")
    assert edge_set(graph) == {frozenset((v + 1, (v + 1) % n + 1)) for v in range(n)}


def test_the_name_yields_to_the_content():
    assert read_quietly(PETERSEN_METIS, "x.csv").m == 15
    assert read_quietly("p tw 3 1\n1 2\n", "x.mtx").n == 3
    graph, notes = read_noting("0 1\n1 2\n2 5\n", "x.graph")
    assert graph.m == 3
    assert "format='metis'" in notes


def test_pace_with_two_layers_and_an_order():
    assert labelled_edges(read_quietly(SEEDS["dimacs"][3])) == [(1, 3), (2, 4)]


def test_names():
    assert read_quietly(SEEDS["leda"][0]).labels == ("a b", "é", "c")
    assert read_quietly(SEEDS["pajek"][0]).labels == ("a b", "é", "c", "4")


def test_names_that_repeat_are_not_merged():
    graph, notes = read_noting('*Vertices 2\n1 "Lee"\n2 "Lee"\n*Edges\n1 2\n')
    assert labelled_edges(graph) == [(1, 2)]
    assert "their numbers are the labels" in notes


def test_a_pajek_project_with_two_modes():
    first, second = maxmatch.read_all(as_file(SEEDS["pajek"][1] + SEEDS["pajek"][0]))
    assert [(u[1], v[1]) for u, v in labelled_edges(first)] == [(1, 3), (1, 5), (2, 4)]
    assert first.labels[2] == ("right", 3)
    assert second.m == 3


@pytest.mark.parametrize(
    ("content", "name", "message"),
    [
        (MTX + "coordinate real general\n", None, "size line is missing"),
        (MTX + "coordinate real general\n3 3\n", None, "line 2: expected the numbers of rows"),
        (MTX + "coordinate real general\n3 3 2\n1 2 1\n", None, "line 2: .* 2 entries.* truncated"),
        (MTX + "coordinate pattern general\n3 3 1\n1 2\n2 3\n", None, "the file has 2$"),
        (MTX + "coordinate pattern general\n3 2 1\n%\n2 3\n", None, "line 4: vertex 3 is outside"),
        (MTX + "coordinate pattern general\n3 3 1\n0 1\n", None, "line 3: vertex 0 is outside"),
        (MTX + "coordinate pattern general\n3 3 1\n1 2.5\n", None, "line 3: expected a vertex"),
        (MTX + "coordinate pattern general\n3 3 2\n1 2\n2", None, "line 4: an endpoint is missing"),
        (MTX + "coordinate pattern symmetric\n3 2 0\n", None, "cannot be 3 by 2"),
        (MTX + "coordinate quaternion general\n", None, "line 1: .* the field 'quaternion'"),
        (MTX + "array real general\n2 2\n1\n2\n3\n", None, "declares 4 numbers"),
        ("4 2\n2\n1 3\n", None, "line 1: the header declares 4 vertices, and the file has 2"),
        ("3 3\n2\n1 3\n2\n", None, "line 1: the header declares 3 edges, and the file has 2"),
        ("2 1\n2\n1\n1\n", "x.graph", "line 4: .* there are more lines"),
        ("2 1 10\n5 2\n5 1\n7\n", "x.graph", "line 4: .* there are more lines"),
        ("3 2\n2\n1 4\n2\n", "x.graph", "line 3: vertex 4 is outside"),
        ("3 2\n2 3\n1\n2\n", "x.graph", "vertex 1 lists 3 .* but 3 does not list 1"),
        ("3 1 1\n2 5\n1\n\n", "x.graph", "line 3: a weight that the header announces is missing"),
        ("p edge 3 2\ne 1 2\n", None, "line 1: the header declares 2 edges.* truncated"),
        ("p edge 3 1\ne 1 2\ne 2 3\n", None, "the file has 2$"),
        ("p edge 3 1\n\ne 1 4\n", None, "line 3: vertex 4 is outside"),
        ("p edge 3 1\ne 1\n", None, "line 2: an endpoint is missing"),
        ("p edge 3 1\np edge 3 1\n", None, "line 2: a second problem line"),
        ("c x\ne 1 2\ne 2 3\n", "x.col", "line 2: expected the line 'p KIND"),
        ("p cnf 3 1\n1 -2 0\n", None, "'cnf' is not a graph"),
        ("LEDA.GRAPH\nvoid\nvoid\n2\n|{}|\n", None, "expected node 2 of 2, but the file ends"),
        ("LEDA.GRAPH\nvoid\nvoid\n1\n|{}|\n2\n1 1 0 |{}|\n", None, "line 6: .* declares 2 edges"),
        ("*Vertices 2\n*Edges\n1 3\n", None, "line 3: vertex 3 is outside"),
        ("*Vertices 2\n*Matrix\n0 1\n", None, "ends after 2 of its 2 by 2 entries"),
        ('*Vertices 3\n1 "a"\n2 "b', None, "line 3: a quote opens"),
        ('*Vertices 3\n1 "a"\n2 "b"\n', None, "may be truncated"),
        ("*Vertices 2\n*Events\n", None, "line 2: the section '\\*Events'"),
    ],
)
def test_errors_give_the_line_and_the_cause(content, name, message):
    with pytest.raises(maxmatch.InputError, match=message):
        read_noting(content, name)


def test_max_vertices_raises_and_lowers_the_limit():
    content = "p tw 20000000 1\n1 2\n"
    with pytest.raises(maxmatch.InputError, match=r"line 1: .* pass max_vertices=20000000"):
        read_quietly(content)
    assert read_quietly(content, max_vertices=20_000_000).n == 20_000_000
    with pytest.raises(maxmatch.InputError, match="more than max_vertices=2 allows"):
        read_quietly("1 2\n2 3\n", max_vertices=2)


@pytest.mark.parametrize(
    "start", ["\x1b[1m%%MatrixMarket", "%%" + "\t" * 300 + "MatrixMarket"], ids=["colour", "tabs"]
)
def test_a_banner_with_more_than_its_words(start):
    banner = f"{start} matrix coordinate pattern general\x1b[0m"
    assert labelled_edges(read_noting(f"{banner}\n3 3 2\n1 2\n2 3\n")[0]) == [(1, 2), (2, 3)]
