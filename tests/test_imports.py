"""Imports point the way that the data flows."""

import ast
from graphlib import TopologicalSorter
from pathlib import Path

import maxmatch

PACKAGE = Path(maxmatch.__file__).parent
FILES = {
    ".".join(file.relative_to(PACKAGE).with_suffix("").parts).removesuffix(".__init__"): file
    for file in PACKAGE.rglob("*.py")
}
BACKWARDS = {("_matching", "_structure.drawing")}  # `Matching.draw` loads it when called


def imports_of(module):
    """The package's own modules that it imports anywhere, within functions too."""
    for node in ast.walk(ast.parse(FILES[module].read_text("utf-8"))):
        if isinstance(node, ast.ImportFrom) and node.module.partition(".")[0] == "maxmatch":
            for alias in node.names:
                name = f"{node.module}.{alias.name}".removeprefix("maxmatch.")
                imported = name if name in FILES else name.rpartition(".")[0] or "__init__"
                if (module, imported) not in BACKWARDS:
                    yield imported


def used_by(package):
    """What a subpackage imports, by top-level name."""
    members = [module for module in FILES if module.partition(".")[0] == package]
    assert members
    return {name.partition(".")[0] for module in members for name in imports_of(module)} - {package}


def test_there_is_no_cycle():
    order = TopologicalSorter({module: set(imports_of(module)) for module in FILES}).static_order()
    assert set(order) == set(FILES)


def test_kernels_know_nothing_of_graphs_labels_or_files():
    assert used_by("_kernels") <= {"_errors", "_limits", "_threads", "_types"}


def test_the_checker_shares_no_code_with_the_solvers():
    assert used_by("_certificate") <= {"_errors", "_types"}


def test_readers_and_algorithms_do_not_reach_forward():
    later = {"_solve", "_verify", "_interop", "_structure", "_scale", "_experiments", "_cli"}
    assert not used_by("_formats") & (later | {"_algorithms"})
    assert not used_by("_algorithms") & (later | {"_formats"})
