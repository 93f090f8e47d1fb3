"""The stated limits of the readers, and the files that are long without being over one."""

import gzip
import io
import zipfile

import openpyxl
import pytest

import maxmatch
from maxmatch._formats.building import edge_buffer
from maxmatch._formats.graphs import workbook
from tests.support.files import labelled_edges, read_noting, read_quietly


def wrapped(layers):
    content = b"1 2\n"
    for _ in range(layers):
        content = gzip.compress(content)
    return content


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: wrapped(5), "more than 4 layers"),
        (lambda: "p edge 1000000001 0\n", "line 1: 1,000,000,001 vertices are more than the limit"),
        (lambda: "1" * (2**26 + 2**21), "line 1: a line is longer than the limit of 64 MiB"),
        (lambda: '<graphml id="' + "1" * 2**23, "a tag is longer than the limit of 4 MiB"),
        (lambda: 'a,b\nc,d\ne,"f' + "\n" * 1001 + '"\n', "line 3: a quote opens here"),
        (lambda: 'graph [\ncomment "' + "\n" * 1001 + '" ]', "line 2: a quote opens here"),
    ],
)
def test_beyond_a_limit(make, message):
    with pytest.raises(maxmatch.InputError, match=message):
        read_noting(make())


def test_at_the_limit_of_layers():
    assert labelled_edges(read_quietly(wrapped(4))) == [(1, 2)]


def test_the_limit_on_edges(monkeypatch):
    monkeypatch.setattr(edge_buffer, "MAX_EDGES", 3)
    assert read_quietly("u v\n" + "1 2\n" * 3).m == 1
    with pytest.raises(maxmatch.InputError, match="more edges than the limit of 3"):
        read_noting("u v\n" + "1 2\n" * 4)


def test_the_limits_of_a_workbook(monkeypatch):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in ("from", "to"), (1, 2), (2, 3):
        book.active.append(row)
    book.save(file)
    with monkeypatch.context() as patch:
        patch.setattr(workbook, "_MOST_ROWS", 2)
        with pytest.raises(maxmatch.InputError, match="more than 2 rows"):
            read_noting(file.getvalue())
    with zipfile.ZipFile(file, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/padding.xml", b" " * (2**24 + 1))
    with pytest.raises(maxmatch.InputError, match="beyond the limit of 300 times"):
        read_noting(file.getvalue())


def test_a_long_preamble_does_not_hide_the_format():
    graph = read_quietly(f"c {'x' * 70}\n" * 2000 + "p edge 3 1\ne 1 2\n")
    assert (graph.n, labelled_edges(graph)) == (3, [(1, 2)])


@pytest.mark.parametrize(
    ("format", "start"), [("adjlist", ""), ("pajek", "*Vertices 40001\n*Edgeslist\n")]
)
def test_lists_longer_than_a_step(format, start):
    graph = read_quietly(start + "".join(f"{k} {k + 1}\n" for k in range(1, 40_001)), format=format)
    assert labelled_edges(graph) == [(k, k + 1) for k in range(1, 40_001)]


@pytest.mark.parametrize(
    "line", [" " * 2**20 + "5 6", "5 6" + " " * 2**20], ids=["before", "after"]
)
def test_a_long_run_of_blanks(line):
    """A pattern that backtracks would take hours."""
    assert labelled_edges(read_noting(f"{line}\n1 2\n2 3\n")[0]) == [(5, 6), (1, 2), (2, 3)]


def test_a_long_run_of_blanks_within_a_name():
    name = f"Ann{' ' * 2**18}Lee"
    assert read_noting(f"source,target\nBo,{name}\n{name},Cy\n")[0].labels == ("Bo", name, "Cy")


@pytest.mark.parametrize("comment", ["", "c é\f\n"], ids=["scanned", "line by line"])
def test_a_weight_with_thousands_of_digits(comment):
    graph, _ = read_noting(f"p sp 2 1\n{comment}a 1 2 .5{'0' * 5000}\n", weight=True)
    assert graph.weights.tolist() == [0.5]


def test_a_long_dict_that_never_closes():
    with pytest.raises(maxmatch.InputError, match="line 2"):
        read_noting("1 2 {'weight': 5}\n2 3 " + "{'weight': 7, " * 2**13, weight=True)
