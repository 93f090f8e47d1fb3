"""Formats that maxmatch does not read, recognised so that a refusal can name them."""

import re

_SIGNATURES = {
    b"\xd0\xcf\x11\xe0": "an old or encrypted Office file; save it as xlsx or CSV",
    b"\x28\xb5\x2f\xfd": "compressed with Zstandard; pipe it through zstd -dc",
    b"\x04\x22\x4d\x18": "compressed with LZ4; pipe it through lz4 -dc",
    b"7z\xbc\xaf": "a 7-Zip archive; unpack it first",
    b"Rar!\x1a": "a RAR archive; unpack it first",
    b"%PDF-": "a PDF document",
    b"%!PS": "a PostScript document",
    b"{\\rtf": "an RTF document; save it as plain text",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"\x89HDF": "an HDF5 file",
    b"MATLAB 5": "a MATLAB file; load it with scipy.io.loadmat",
    b"ARROW1\0": "an Arrow file; load it with pyarrow.feather, or save it as Parquet",
    b"Obj\x01": "an Avro file; save it as Parquet",
    b"SQLite format 3\0": "an SQLite database",
    b"<stata_dta>": "a Stata file; save it as CSV",
    b"$FL2@": "an SPSS file; save it as CSV",
    b"\xe2\x9b\xbe gt\x01": "in the gt format of graph-tool; save it as GraphML",
    b">>planar_code": "in the planar code of plantri; ask plantri for graph6",
    b"version https://git-lfs": "a Git LFS pointer; fetch the file that it stands for",
    **dict.fromkeys((b"RDX2\n", b"RDX3\n", b"X\n\0\0\0"), "an R data file; save it as CSV"),
    **{bytes([0x80, protocol]): "a pickle, which is never loaded" for protocol in range(2, 6)},
}
# What it is, the suffixes that tell it, and how it starts below any lines of # comments.
_TEXTS = (
    ("in the DOT language", "dot gv", rb"(strict\s+)?(di)?graph(\s+[^\s{]+|\s+\"[^\"]*\")?\s*\{"),
    ("in the STP format", "stp", rb"33D32945|SECTION\s+(Graph|Comment)"),
    ("in the DL format of UCINET", "dl", rb"dl[\s,]+(n[rcm]?|format)(\s*=|\s+\d+[\s,]+[a-z])"),
    ("in the VNA format of NetDraw", "vna", rb"\*\s*(node|tie)\s+(data|properties)"),
    ("in the TLP format of Tulip", "tlp", rb"\(\s*tlp\s+[\"(]"),
    ("in the DGS format of GraphStream", "dgs", rb"DGS00\d[ \t]*\n"),
    ("in the GDF format", "gdf", rb"(node|edge)def>"),
    ("in the LGF format of LEMON", "lgf", rb"@((red_|blue_)?nodes\s|(arcs|edges)[ \t]*\n)"),
    ("in the Trivial Graph Format", "tgf", None),
    ("in the format of Scotch", "grf", None),
    ("a tree in the Newick format", "nwk newick", None),
    ("a file of PrefLib", "soc soi toc toi", None),
    ("XML below other lines", "", rb"<(\?xml|graphml|gexf)[\s>]"),
    ("JSON below other lines", "", rb'\{\s*"|\[\s*[\[{]'),
    ("YAML", "yaml yml", rb"%YAML\s"),
    ("RDF", "ttl nt", rb"@(prefix|base)\s+\S*\s*<|<\w+:[^\s>]*> <\w+:[^\s>]*> [^\n]* \.(\n|$)"),
    ("in the ARFF format of Weka", "arff", rb"@relation\s[^\n]*\n\s*@attribute\s"),
    ("a mesh in the PLY or OFF format", "ply off", rb"ply\nformat\s|OFF\n\d+ \d+ \d+"),
    ("a molecule in the MOL or SDF format", "mol sdf", rb"([^\n]*\n){0,3}[ \d]{30,40}V[23]000"),
    (
        "in the Harwell-Boeing format",
        "hb rb rua rsa psa pua",
        rb".*\n[ \d]+\n[RCPI][SUHZR][AE][ \d]+\n\s*\(",
    ),
)
_XML_ROOTS = {
    "graph": "XGMML",
    "gxl": "GXL",
    "html": "an HTML page",
    "svg": "an SVG picture",
    "sbml": "SBML",
    "pathway": "KGML",
    "rdf": "RDF",
    "osm": "a map of OpenStreetMap",
    "dynamicnetwork": "DyNetML",
    "mxfile": "a drawing of draw.io",
    "workbook": "an XML spreadsheet; save it as xlsx or CSV",
}
_REMARKS = re.compile(rb"^[ \t]*(#|//|;|```|%(?!YAML)).*|\A\s*/\*[\s\S]*?\*/", re.MULTILINE)


def foreign_bytes(head: bytes) -> str | None:
    """What a file is that starts with these bytes."""
    return next((what for start, what in _SIGNATURES.items() if head.startswith(start)), None)


def foreign_root(tag: str) -> str | None:
    """What an XML document is that has this root, in lower case."""
    return _XML_ROOTS.get(tag)


def foreign_text(lines: list[bytes], suffix: str) -> str | None:
    """What a text is, by its first lines, or by its suffix unless those are a plain table."""
    start = _REMARKS.sub(b"", b"\n".join(line[:1000] for line in lines[:200])).lstrip()
    is_numeric = not start.translate(None, b"0123456789.,;- \t\n")  # saves compiling the patterns
    for what, _, pattern in () if is_numeric else _TEXTS:
        if pattern and re.match(pattern, start, re.IGNORECASE):
            return what
    if _is_preflib(lines):
        return "a file of PrefLib"
    if _is_trivial_graph(lines):
        return "in the Trivial Graph Format"
    widths = {len(re.split(rb"[\s,;]+", row.strip())) for row in start.splitlines() if row.strip()}
    is_table = len(widths) == 1 and widths != {1} and not re.search(rb"[:(){}<>=]|^- ", start)
    if not is_table:
        return next((what for what, suffixes, _ in _TEXTS if suffix in suffixes.split()), None)
    return None


def _is_preflib(lines: list[bytes]) -> bool:
    """Today's files state their type, and only graphs are tables.

    Old ones have a count, that many numbered names, and then rows of three numbers or more.
    """
    if any(re.match(rb"# DATA TYPE: ([st]o[ci]|cat)\b", line) for line in lines[:20]):
        return True
    count = re.fullmatch(rb"(\d{1,9})(,\d+)?\s*", lines[0]) if len(lines) > 3 else None
    if count is None or int(count[1]) < 2:
        return False
    names, rest = lines[1 : int(count[1]) + 1], lines[int(count[1]) + 1 :]
    if not all(line.startswith(b"%d," % number) for number, line in enumerate(names, 1)):
        return False
    if rest:
        is_wider = names[0].count(b",") == 1 or re.match(rb"1,\s*[^\d\s]", names[0])
        return bool(is_wider and re.fullmatch(rb"\d+,\s*\d+,\s*-?[\d.]+\s*", rest[0]))
    return len(names) < int(count[1]) and all(re.match(rb"\d+,\s*[A-Za-z]", n) for n in names)


def _is_trivial_graph(lines: list[bytes]) -> bool:
    """Rows of an id and a name, a lone #, and rows that join those ids."""
    rows = [fields for line in lines if (fields := line.split(None, 2))]
    if rows.count([b"#"]) != 1:
        return False
    cut = rows.index([b"#"])
    ids = {row[0] for row in rows[:cut]}
    return (
        1 < cut == len(ids) < len(rows) - 1
        and not any(ids.intersection(row[1:2]) - {row[0]} for row in rows[:cut])
        and all(len(row) > 1 and ids.issuperset(row[:2]) for row in rows[cut + 1 :])
    )
