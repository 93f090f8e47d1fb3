"""GML, GraphML and GEXF."""

import igraph
import networkx as nx
import pytest

import maxmatch
from tests.formats.samples import GEXF, GML, GRAPHML
from tests.support.files import as_file, edge_set, labelled_edges, read_noting, read_quietly


def graphml(body, before=""):
    return f'<?xml version="1.0"?>\n{before}<graphml><graph>\n{body}</graph></graphml>'


def test_gml():
    graph = read_quietly(GML)
    assert graph.labels == ("Zoë & Co", "Bo", "Cy")
    assert labelled_edges(graph) == [("Bo", "Zoë & Co")]


def test_gml_falls_back_on_ids():
    nodes = 'node [ id 5 label "x" ] node [ id 3 label "x" ]'
    graph, notes = read_noting(f"GRAPH[{nodes} edge[source 5 target 3]]")
    assert labelled_edges(graph) == [(5, 3)]
    assert "their ids are the labels" in notes


@pytest.mark.parametrize("encoding", ["UTF-8", "UTF-16", "ISO-8859-1", "GB18030"])
def test_graphml_with_a_nested_graph(encoding):
    graph = read_quietly(GRAPHML.replace("UTF-8", encoding).encode(encoding))
    assert labelled_edges(graph) == [("Zoë & Co", "Bo"), ("Cy", "Bo")]


@pytest.mark.parametrize("order", [1, -1])
def test_the_exact_key_wins(order):
    def item(kind, *members):
        return f"{kind} [ {' '.join(members[::order])} ]"

    nodes = item("node", "id 1", "ID 9", 'label "a"', 'Label "x"') + item(
        "NODE", "Id 2", 'Name "b"'
    )
    edge = item("edge", "source 1", 'Source "survey"', "TARGET 2")
    assert labelled_edges(read_quietly(f'graph [ Node "x" {nodes} {edge} ]')) == [("a", "b")]
    keys = ['<key id="k" attr.name="label"/>', '<key id="K" attr.name="Label"/>'][::order]
    data = ['<data key="k">a</data>', '<data key="K">x</data>'][::order]
    content = (
        f'<graphml>{"".join(keys)}<graph><node id="n0">{"".join(data)}</node></graph></graphml>'
    )
    assert read_quietly(content).labels == ("a",)


@pytest.mark.parametrize(
    ("nodes", "labels"),
    [
        ('node [ label "c" ] node [ id 0 label "a" ] node [ id 1 label "b" ]', ("c", "a", "b")),
        ("node [ id 0 ] node [ ] node [ id 1 ] node [ ]", (0, 2, 1, 3)),
    ],
)
def test_a_gml_node_needs_no_id_without_edges(nodes, labels):
    graph = read_quietly(f"graph [ {nodes} edge [ source 0 target 1 ] ]")
    assert graph.labels == labels
    assert labelled_edges(graph) in ([("a", "b")], [(0, 1)])


@pytest.mark.parametrize("before", ["", "<!-- <graphml> -->\n"])
def test_gexf(before):
    graph = read_quietly(GEXF.replace("<gexf", before + "<gexf"), "x.xml")
    assert labelled_edges(graph) == [("Zoë & Co", "Bo"), ("Cy", "Bo")]


@pytest.mark.parametrize("version", ["1.1draft", "1.2draft"])
def test_gexf_from_networkx(version, tmp_path):
    theirs = nx.les_miserables_graph()
    theirs.add_node("Nobody Else")
    nx.write_gexf(theirs, tmp_path / "x.gexf", version=version)
    graph = maxmatch.read(tmp_path / "x.gexf")
    assert list(graph.labels) == list(theirs)
    assert edge_set(graph) == set(map(frozenset, theirs.edges))


def test_each_outer_graph_is_its_own():
    content = graphml('<node id="1"/></graph><graph><node id="007"/><node id="7"/>')
    assert [g.labels for g in maxmatch.read_all(as_file(content))] == [(1,), ("007", "7")]


@pytest.mark.parametrize("suffix", ["gml", "graphml", "net"])
def test_files_from_other_libraries(suffix, tmp_path):
    theirs = nx.les_miserables_graph()
    theirs.add_node("Nobody Else")
    path = str(tmp_path / f"x.{suffix}")
    writers = {"gml": nx.write_gml, "graphml": nx.write_graphml, "net": nx.write_pajek}
    other = igraph.Graph.from_networkx(theirs, vertex_attr_hashable="name")
    for write in (lambda: writers[suffix](theirs, path), lambda: other.write(path)):
        write()
        graph = maxmatch.read(path)
        assert list(graph.labels) == list(theirs)
        assert edge_set(graph) == set(map(frozenset, theirs.edges))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("graph [\nnode [ id 1 ]\n", "line 2: the file ends within a list"),
        ("graph [ node [ id 1 ]\nnode [ id 1 ] ]", "line 2: two nodes have the id '1'"),
        ("graph [ node [ id 1 ]\nedge [ source 1 ] ]", "line 2: an edge has no target"),
        ("graph [ node [ id 1 ]\nedge [ source 1 target 2 ] ]", "line 2: an edge ends at '2'"),
        ('graph [\nlabel "x ]\n', "line 2: a quote opens here"),
        ("graph [ " + "a [ " * 10_000, "nested deeper than the limit"),
        (graphml('<node id="a"/>\n<edge source="a" target="b"/>'), "line 4: an edge ends at 'b'"),
        (GEXF.replace('source="2"', 'source="3"'), "line 13: an edge ends at '3'"),
        ("<gexf><node id='a'/></gexf>", "must be within a <graph>"),
        (graphml("<node/>"), "line 3: a node has no id"),
        (graphml("<hyperedge/>"), "hyperedge"),
        (graphml('<node id="a">'), "line 3: the XML is not well-formed: mismatched tag"),
        (graphml('<node id="a"/>')[:-5], "it may be truncated"),
        (graphml("<data>" * 10_000), "nested deeper than the limit"),
        ('<?xml version="1.0"?><menu/>', "not GraphML: its root is 'menu'"),
        (graphml('<node id="&a;"/>', '<!DOCTYPE g [<!ENTITY a "b">]>'), "are not expanded"),
        (graphml("&a;", '<!DOCTYPE g [<!ENTITY a SYSTEM "a.txt">]>'), "are not expanded"),
        (graphml('<node id="x&a;"/>', '<!DOCTYPE g SYSTEM "g.dtd">'), "are not expanded"),
    ],
    ids=lambda value: value[:40],
)
def test_errors(content, message):
    with pytest.raises(maxmatch.InputError, match=message):
        read_noting(content)


@pytest.mark.parametrize("element", ['<node id="José"/>', '<node id="a"><desc>José</desc></node>'])
def test_a_code_page_that_is_not_declared(element):
    content = graphml(element).encode("cp1252")
    with pytest.raises(maxmatch.InputError, match=r"line 3: .* not UTF-8; encoding="):
        read_quietly(content)
    assert read_quietly(content, encoding="cp1252").n == 1
