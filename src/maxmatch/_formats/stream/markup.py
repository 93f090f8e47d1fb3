"""XML, through Expat. Entities are refused, and nothing outside the file is fetched."""

import re
from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import Any
from xml.parsers import expat

from maxmatch._errors import InputError
from maxmatch._formats.foreign_formats import foreign_root
from maxmatch._formats.request import is_text_encoding, shown
from maxmatch._formats.stream.decoder import utf8_chunks
from maxmatch._formats.stream.source import Source
from maxmatch._support.limits import MAX_NESTING, MAX_TAG_BYTES

_DECLARED_ENCODING = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)""")
_OWN_ENTITY = re.compile(rb"&(?!(amp|lt|gt|quot|apos);)[A-Za-z_][\w.-]{0,99};")
_NO_ENTITIES = "XML entities are not expanded; write their text in place"


class Document(ABC):
    """A format's reader says what `start` and `end` do. Tags are in lower case, without prefix."""

    def __init__(self, source: Source, format: str) -> None:
        self.request = source.request
        self.path: list[str] = []
        """The open elements, as `start` has called them."""
        self.pieces: list[str] | None = None
        """The text that has come since this was set to a list."""
        self._source = source
        self._format = format
        self._has_doctype = False
        # Namespaces are not resolved, since Expat refuses some that programs do write.
        self._parser = expat.ParserCreate("utf-8")
        self._parser.buffer_text = True
        self._parser.StartElementHandler = self._start
        self._parser.EndElementHandler = lambda _: self.end(self.path.pop())
        self._parser.CharacterDataHandler = self._characters
        self._parser.EntityDeclHandler = self._refuse_entity
        self._parser.SkippedEntityHandler = self._refuse_entity
        self._parser.StartDoctypeDeclHandler = self._start_doctype

    @abstractmethod
    def start(self, tag: str, attributes: dict[str, str]) -> str:
        """Take an element below the root. Returns what to call it in `path`."""

    @abstractmethod
    def end(self, tag: str) -> None:
        """The element has left `path`."""

    @property
    def line(self) -> int:
        return self._parser.CurrentLineNumber

    def error(self, cause: str) -> InputError:
        return self.request.error(cause, self.line)

    def take_text(self) -> str:
        pieces, self.pieces = self.pieces, None
        return "".join(pieces or ()).strip()

    def parse(self) -> Iterator[None]:
        """Pauses after each piece of the file."""
        fed, held = 0, b""
        for chunk in utf8_chunks(self._source, _declared_encoding(self._source)):
            held = held + chunk if fed else (held + chunk).removeprefix(b"\xef\xbb\xbf").lstrip()
            unfinished = fed - self._parser.CurrentByteIndex
            if unfinished > MAX_TAG_BYTES:
                raise self.error(f"a tag is longer than the limit of {MAX_TAG_BYTES >> 20} MiB")
            if len(held) > max(unfinished, 3):  # Expat parses an unfinished tag again on each feed
                self._feed(held, fed, is_last=False)
                fed, held = fed + len(held), b""
                yield
        self._feed(held, fed, is_last=True)
        yield

    def _feed(self, chunk: bytes, offset: int, *, is_last: bool) -> None:
        try:
            self._parser.Parse(chunk, is_last)
        except expat.ExpatError as error:
            cause = expat.ErrorString(error.code) + ("; it may be truncated" if is_last else "")
            place = self._parser.ErrorByteIndex - offset
            if place >= 0 and chunk[place : place + 4].decode(errors="replace")[:1] == "\ufffd":
                cause = f"it is not UTF-8; {self.request.flag('encoding', ...)} names its encoding"
            raise self.request.error(f"the XML is not well-formed: {cause}", error.lineno) from None
        if self._has_doctype and _OWN_ENTITY.search(chunk):  # Expat drops these from attributes
            raise self.request.error(_NO_ENTITIES)

    def _refuse_entity(self, *_: Any) -> None:
        raise self.error(_NO_ENTITIES)

    def _start_doctype(self, name: str, *_: Any) -> None:
        self._has_doctype = True
        if name.lower() == "html":  # which is rarely well-formed as far as its root
            self._check_root("html")

    def _start(self, qualified: str, attributes: dict[str, str]) -> None:
        tag = qualified.rpartition(":")[2].lower()
        if len(self.path) == MAX_NESTING:
            raise self.error(f"elements are nested deeper than the limit of {MAX_NESTING}")
        if not self.path:
            self._check_root(tag)
        self.path.append(self.start(tag, attributes) if self.path else tag)

    def _check_root(self, tag: str) -> None:
        if what := foreign_root(tag):
            raise self.request.error(f"not a graph file that maxmatch reads: it is {what}")
        if tag != self._format.lower():
            raise self.error(f"the XML is not {self._format}: its root is {shown(tag)}")

    def _characters(self, data: str) -> None:
        if self.pieces is not None:
            self.pieces.append(data)


def _declared_encoding(source: Source) -> str | None:
    """A declaration that can be read as ASCII is wrong if it says UTF-16."""
    match = _DECLARED_ENCODING.match(source.peek(512))
    name = match[1].decode() if match and not source.is_unicode else "utf"
    if name.lower().startswith("utf"):
        return None
    if not is_text_encoding(name):
        raise source.request.error(f"unknown encoding {shown(name)}", 1)
    return name
