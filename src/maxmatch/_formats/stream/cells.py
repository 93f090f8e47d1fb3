"""Splitting the lines of a text table into cells: delimiters, quotes and comments."""

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import islice

from maxmatch._formats.request import Request, shown
from maxmatch._support.limits import MAX_COLUMNS, MAX_QUOTED_LINES
from maxmatch._tables.values import Row

BLANKS = " "
"""As a delimiter: any run of spaces and tabs."""
WIDE_GAPS = "  "
"""As a delimiter: a tab or two or more spaces, as between aligned names."""

TYPED_PAIRS = "\n"
"""As a delimiter: each line is like `(a, b)`, `a - b`, `a->b`, `1-2` or `(0, 0) (0, 1)`."""

_TYPED_PAIR = re.compile(
    r"""\s*+(?:
        [(\[]{1,2}\s*+('[^']*+'|"[^"]*+"|[^,()\[\]]++),\s*+('[^']*+'|"[^"]*+"|[^,()\[\]]++)[)\]]{1,2},?
        | ([0-9]++)(?:[-–:]|\ [-–:]\ |:\ )([0-9]++)
        | ([^,;\t"]{1,200}?)(?:\ [-–—]\ |\ vs\.?\ |--?>|<->|--|→|↔)([^,;\t"]{1,200}?);?
        | (\([^()]*+\))[\ ,](\([^()]*+\))(?:\ \{.*\}|\ [0-9.]++)?
        | ([^\s,;"]++(?:\ [^\s,;"&+a-z][^\s,;"]*+){0,3})\ (?:and|&|\+)
          \ ([^\s,;"]++(?:\ [^\s,;"&+a-z][^\s,;"]*+){0,3})
    )\s*""",
    re.VERBOSE,
)
BULLET = re.compile(
    r"""(?xi)^\ *+(?:
        (?:(?:pair|match|game|edge)\ )(?P<headed>[0-9]{1,9})[.):][\ \t]*
        | (?P<number>[0-9]{1,9})(?:[.)][\ \t]+(?![0-9]+\.)|[.)](?=[^\W\d]{2})|\ ++(?=\D+\ [-–]\ ))
        | (?P<letter>[a-z])\)[\ \t]+
        | [-*•][\ \t]+
    )(?=\S)"""
)
_QUOTED = r'"([^"]*+(?:""[^"]*+)*)"(?!")'
# Markdown's fences and rules are skipped like comments. A spreadsheet's errors are not.
_COMMENT = re.compile(r"[ \t]*+(#(?!N/A|[A-Z/0]{3,5}[!?])|%|//|```|[ \t|:+]*+[=-]{3}[ \t|:+=-]*+$)")
_STARTS_WITH_TWO_NUMBERS = re.compile(r"\s*-?\d+ +-?\d+([ \t]|$)")
_WIDE_GAP = re.compile(r" {2,}|\t")
_REMARK = re.compile(r"[ \t]+(#|%\s|//|\{).*")


def is_comment(line: str) -> bool:
    return _COMMENT.match(line) is not None


def choose_delimiter(lines: list[str]) -> str:
    """The delimiter that cuts the most of these lines into the same number of cells."""
    plain = list(
        islice((line[:10_000] for line in lines if line.strip() and not is_comment(line)), 200)
    )
    plain = plain or [line for line in lines if re.match(r"[#%]\w", line)]
    later = plain[min(len(plain) // 2, 30) : 200]
    if later and all(_typed_pair(line) for line in later):
        return TYPED_PAIRS
    lines = re.sub(_QUOTED + r"|(?<=\s)\{.*\}", "q", "\n".join(plain[:200])).split("\n")
    if 10 * sum(bool(_STARTS_WITH_TWO_NUMBERS.match(line)) for line in lines) > 7 * len(lines):
        return BLANKS
    if _is_aligned_with_tabs(lines):
        return WIDE_GAPS
    best, best_share = BLANKS, 0.0
    for delimiter in "\t;|,":
        counts = [line.count(delimiter) for line in lines]
        having = Counter(count for count in counts if count)
        is_common = 2 * having.total() > len(lines) or all(counts[-2:])
        if having and (is_common or (counts[0] and len(lines) == 2)):
            share = max(having.values()) + having.total()
            if share > best_share:
                best, best_share = delimiter, share
    body = lines[len(lines) // 4 :]
    if best == BLANKS and not any(re.fullmatch(r"[\d\s.eE+-]*", line) for line in body):
        widths = {len(_WIDE_GAP.split(line.strip())) for line in body}
        if len(widths) == 1 and widths != {1} and widths != {len(line.split()) for line in body}:
            return WIDE_GAPS
    return best


def _is_aligned_with_tabs(lines: list[str]) -> bool:
    """Whether each line has two cells, with more tabs between some than between others."""
    are_pairs = all(re.fullmatch(r"[^\t]+\t+[^\t]+", line) and "  " not in line for line in lines)
    return are_pairs and len({line.count("\t") for line in lines}) > 1


def _typed_pair(line: str) -> list[str] | None:
    match = _TYPED_PAIR.fullmatch(line)
    if match is None:
        return None
    ends = [end.strip() for end in match.groups() if end is not None]
    if match[9] is not None and re.search(r" [\d.]+$", ends[1]) and not ends[0][-1].isdigit():
        return None  # a weight follows
    if match[5] is not None:
        is_chain = _TYPED_PAIR.fullmatch(ends[1])
        has_weight = ends[0].count(" ") == 0 and re.fullmatch(r"\S+\s+[\d.]+", ends[1])
        is_in_a_word = " " in line.strip() and not re.search(r" (\W{1,3}|vs\.?) ", line)
        if is_chain or has_weight or is_in_a_word:
            return None
    return [end[1:-1] if end[:1] in "'\"" and end[-1:] == end[:1] else end for end in ends]


def _with_value_for_dict(line: str, entry: re.Pattern[str]) -> str:
    before, brace, rest = line.partition("{")
    if not (brace and rest.rstrip().endswith("}")):
        return line
    found = entry.search(rest)
    return before + (found[1] if found else "NA")


class Splitter:
    """Turns lines into rows. A quoted cell may go on from one call of `rows` to the next."""

    def __init__(self, delimiter: str, request: Request) -> None:
        self.delimiter = delimiter
        self.width = 0
        """Set for a table of names, where a line that has this many cells may start with #."""
        self.is_numeric = False
        """Set for a table of numbers, whose rows may be spaced in any way, or end in a remark."""
        self.has_bullets = False
        """Set for a list whose lines start with a number or a bullet, which is then dropped."""
        self.attribute: str | None = None
        """Set to make a cell of this key's value in the dict that NetworkX writes after an edge."""
        self.open_since = 0
        """The line on which a quote opened that has not closed yet, or 0."""
        self._request = request
        self._open_lines: list[str] = []
        self._has_noted_marks = False
        self._is_spaced = delimiter in (BLANKS, WIDE_GAPS)
        gap = {BLANKS: r"[ \t]+", WIDE_GAPS: r"(?: {2}|\t)[ \t]*"}.get(delimiter)
        self._gap = re.compile(gap or re.escape(delimiter))
        padding = "" if self._is_spaced else " *"
        self._quoted = re.compile(f"{padding}{_QUOTED}{padding}(?={self._gap.pattern}|\\Z)")
        if not self._is_spaced and delimiter != TYPED_PAIRS:
            self._dialect = csv.reader(
                [], delimiter=delimiter, skipinitialspace=True, strict=True
            ).dialect
        self._unclosed = re.compile(padding + r'"[^"]*+(?:""[^"]*+)*\Z')

    def rows(self, lines: Iterable[str], first: int) -> Iterator[Row]:
        """The rows that are not empty or comments. `first` is the number of the first line."""
        delimiter, is_plain = self.delimiter, not self._is_spaced and self.delimiter != TYPED_PAIRS
        if self.has_bullets:
            lines = (BULLET.sub("", line, count=1) for line in lines)
        if self.attribute is not None:
            key = re.escape(self.attribute)
            entry = re.compile(rf"""['"]{key}['"]: (?:np\.\w+\()?([^\s,(){{}}]+)""")
            lines = (_with_value_for_dict(line, entry) for line in lines)
        for number, line in enumerate(lines, first):
            if len(line) > MAX_COLUMNS and any(
                islice(self._gap.finditer(line), MAX_COLUMNS - 1, None)
            ):
                raise self._request.error(f"more columns than the limit of {MAX_COLUMNS:,}", number)
            if self.open_since:
                yield from self._go_on(line)
            elif line[:1] in "#%/ \t`|+=-:" and (
                not line.strip() or self._is_comment(line, number)
            ):
                continue
            elif is_plain and '"' not in line and not self.is_numeric:
                yield number, line.split(delimiter)
            elif (cells := self.split(line)) is not None:
                yield number, cells
            else:
                self.open_since, self._open_lines = number, [line]

    def finish(self) -> None:
        """Require that every quote has closed."""
        if self.open_since:
            raise self._request.error("a quote opens here and is never closed", self.open_since)

    def split(self, line: str) -> list[str] | None:
        """The cells of a record, or None if it ends within quotes."""
        if self.delimiter == TYPED_PAIRS:
            return _typed_pair(line) or [line]
        if self._is_spaced:
            line = line.strip(" \t")
        if '"' in line:
            return self._split_quoted(line)
        if not self._is_spaced:
            if self.is_numeric:
                line = _REMARK.sub("", line) if " #" in line else line
                if self.delimiter not in line and _STARTS_WITH_TWO_NUMBERS.match(line):
                    return line.split(None)
            return line.split(self.delimiter)
        cells = self._gap.split(line)
        return _without_remark(cells) if len(cells) > 2 else cells

    def _split_quoted(self, line: str) -> list[str] | None:
        if not self._is_spaced and len(line) < 1 << 16:
            with suppress(csv.Error):  # csv is faster, but takes only well-formed records
                return next(csv.reader([line], self._dialect))
        cells: list[str] = []
        place = 0
        while True:
            if self._is_spaced and len(cells) >= 2 and line.startswith(("#", "{"), place):
                break
            quoted = self._quoted.match(line, place)
            if not quoted and self._unclosed.match(line, place):
                return None
            if not quoted and "\n" in line[place:] and line[place:].lstrip(" ").startswith('"'):
                raise self._request.error("a quote opens here and closes badly", self.open_since)
            gap = self._gap.search(line, quoted.end() if quoted else place)
            end = gap.start() if gap else len(line)
            cells.append(quoted[1].replace('""', '"') if quoted else line[place:end])
            if not gap:
                break
            place = gap.end()
        return cells

    def _go_on(self, line: str) -> Iterator[Row]:
        self._open_lines.append(line)
        if len(self._open_lines) > MAX_QUOTED_LINES:
            self.finish()
        if '"' in line and (cells := self.split("\n".join(self._open_lines))) is not None:
            number, self.open_since = self.open_since, 0
            yield number, cells

    def _is_comment(self, line: str, number: int) -> bool:
        """A name may start with a comment mark too, as a hashtag does."""
        if not is_comment(line):
            return False
        if not self.width or not re.match(r"[#%]\w", line):
            return True
        cells = self.split(line) or []
        if len(cells) != self.width:
            return True
        is_edge = not self._is_spaced or cells[1].startswith(line[0])
        if not self._has_noted_marks:
            self._has_noted_marks = True
            self._request.note(
                f"read {shown(line)} and lines like it as edges; a comment starts with '# '"
                if is_edge
                else f"skipped {shown(line)} and lines like it as comments; quote such a name",
                number,
            )
        return not is_edge


def _without_remark(cells: list[str]) -> list[str]:
    """Cut off a comment, or the dict of attributes that NetworkX writes."""
    for place in range(2, len(cells)):
        if cells[place].startswith(("#", "{", "//")) or cells[place] == "%":
            return cells[:place]
    return cells
