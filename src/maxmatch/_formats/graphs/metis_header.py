"""The header of a METIS file, and whether the lines below it fit: the format has no signature."""

import re
from enum import Enum, auto
from typing import Any, NamedTuple

import numpy as np

from maxmatch._formats.stream.scan import Syntax, blanks_like
from maxmatch._kernels.text.scanner import Scanner
from maxmatch._support.keys import sorted_distinct
from maxmatch._support.limits import MAX_VERTICES

COMMENTS = b"%#"
_HEADER = re.compile(
    rb"\s*(\d{1,30})[\s,;]+(\d{1,30})(?:[\s,;]++0*([01]{1,3})(?:[\s,;]++(\d{1,6}))?)?[\s,;]*+(%.*)?"
)
_MOST_TITLES = 5
_LISTS_BY_CHANCE = 100  # more rows of edges than this hardly ever pass as the first lists


class Header(NamedTuple):
    n: int
    m: int
    skipped: int
    """Numbers before the first neighbour: the vertex's size and weights."""
    stride: int
    """Two if each neighbour is followed by a weight."""
    code: int
    """The field fmt."""
    syntax: Syntax
    counts_entries: bool = False
    """Whether m is the number of neighbours listed, rather than half of it."""

    @property
    def entries(self) -> int:
        return self.m if self.counts_entries else 2 * self.m


def find_header(lines: list[bytes]) -> tuple[int, Header] | None:
    """The place and content of the first line that is neither a comment nor a title."""
    titles = 0
    for place, line in enumerate(lines):
        if match := _HEADER.fullmatch(line):
            has_size, has_weights, has_edge_weights = (
                d == 0x31 for d in (match[3] or b"").zfill(3)
            )
            n = int(match[1])
            skipped = has_size + has_weights * max(int(match[4] or 1), 1)
            blanks = blanks_like(line.partition(b"%")[0])
            syntax = Syntax(COMMENTS, blanks=blanks, highest=(min(n, 2**62),) * 2)
            return place, Header(
                n, int(match[2]), skipped, 1 + has_edge_weights, int(match[3] or 0), syntax
            )
        if line.lstrip(b' \t",;')[:1] not in COMMENTS:
            titles += 1
            if titles > _MOST_TITLES or not re.search(rb"[^\d\s,;.+-]", line):
                return None
    return None


class Fit(Enum):
    """What the first lines of a file say about its being METIS."""

    SURE = auto()
    LIKELY = auto()
    """It is consistent, but could be an edge list too."""
    OPEN = auto()
    """The lists so far name too few of each other's vertices to tell, and more follow."""
    NO = auto()
    EDGE_LIST = auto()
    """It is not, nor a damaged one, and all its rows are alike."""


def metis_fit(lines: list[bytes], is_complete: bool) -> Fit:
    """The lists of METIS mirror each other, which rows of edges do not."""
    place, header = find_header(lines) or (-1, None)
    syntax = header.syntax if header else Syntax(COMMENTS)
    body = list_lines(lines[place + 1 :])
    widths = [len(syntax.fields(line, 1000)) for line in body[:1000]]
    is_even = len(set(widths) - {0}) == 1 and max(widths) in (2, 3)
    unlike = Fit.EDGE_LIST if is_even else Fit.NO
    if header is None or header.skipped > 1000:
        return unlike
    header = with_dialect(header, body)
    entries = _mirrored_entries(body, header)
    if entries is None or len(body) > header.n:
        return Fit.NO if is_even and _is_mostly_mirrored(body, header) else unlike
    mirrored = np.count_nonzero((entries[:, 1] < len(body)) & (entries[:, 0] != entries[:, 1]))
    is_counted = mirrored == len(entries) == header.entries and len(lines) - place >= header.n
    if len(set(widths)) > 1 and not is_even:
        return Fit.SURE if mirrored or not is_complete else Fit.NO
    if is_complete and not body:
        return Fit.LIKELY if is_counted and len(lines) - place > header.n > 1 else Fit.NO
    # The rows of a path, from its highest vertex down, mirror each other too, but fail the counts.
    is_path = is_even and abs(header.n - header.m) == 1
    if is_path and is_complete and not is_counted and len(body) >= header.n - 2:
        return Fit.EDGE_LIST
    if mirrored > 8 and (is_complete or not is_path):
        return Fit.SURE
    if not is_complete:
        return Fit.OPEN
    if is_counted:
        return Fit.LIKELY
    is_cut_short = len(body) > _LISTS_BY_CHANCE and len(body) != header.m
    return Fit.NO if is_cut_short else unlike


def list_lines(lines: list[bytes]) -> list[bytes]:
    body = [line for line in lines if line.lstrip()[:1] not in (b"%", b"#")]
    while body and not body[-1].strip():
        body.pop()
    return body


def _mirrored_entries(body: list[bytes], header: Header) -> Any:
    """The entries of the first lists, or None if they are not valid or contradict each other."""
    block = b"\n".join([*body, b""]) or b"%\n"
    scan = Scanner(block, header.syntax).neighbour_lists(header.skipped, header.stride)
    if scan is None or header.n > MAX_VERTICES:
        return None
    u, v = scan[0][scan[0][:, 1] < len(body)].T
    is_mirrored = np.array_equal(sorted_distinct(u << 32 | v), sorted_distinct(v << 32 | u))
    return scan[0] if is_mirrored else None


def _is_mostly_mirrored(body: list[bytes], header: Header) -> bool:
    """Whether a few faults are all that keeps these lines from being the first lists."""
    listed = {
        (b"%d" % vertex, neighbour)
        for vertex, line in enumerate(body[:2000], 1)
        for neighbour in header.syntax.fields(line)[header.skipped :: header.stride]
    }
    mirrored = sum(u != v and (v, u) in listed for u, v in listed)
    return mirrored > 8 and 4 * mirrored > 3 * len(listed)


def with_dialect(header: Header, body: list[bytes]) -> Header:
    """In the tenth DIMACS challenge, fmt 100 means loops and repeats instead of vertex sizes."""
    other = header._replace(skipped=0, counts_entries=True)
    if header.code != 100 or _mirrored_entries(body, other) is None:
        return header
    entries = _mirrored_entries(body, header)
    is_standard = entries is not None and len(body) == header.n and len(entries) == header.entries
    return header if is_standard else other
