"""SVG documents."""

from __future__ import annotations

import codecs
import os
import pathlib
import threading
from dataclasses import replace
from typing import IO, Any, Self, TypeAlias

from . import _native
from ._errors import Error, ParseError, warn
from ._options import FilePath, Options, load_fonts
from ._picture import Picture
from ._view import Job, Size, View, plan

Markup: TypeAlias = str | bytes | bytearray | memoryview

_DEFAULT_OPTIONS = Options()


class Document(Picture):
    """SVG that is read once, and then drawn at any size or region.

    `source` is SVG or gzipped SVG: a string, bytes, an open file or a `pathlib.Path`. A string is never taken for
    the name of a file; `Document.open` does that.

    Nothing is ever fetched. A document from a path may read images, fonts and style sheets under its own folder,
    and any other may read none, unless `Options.resources_dir` names a folder. What the picture lacks is issued
    as a `TruecurveWarning`.

    A document can be pickled. The copy reads the source again, so it needs the same fonts and linked files.

    >>> Document('<svg viewBox="0 0 2 1"><rect width="1" height="1"/></svg>').to_numpy(width=64).shape
    (32, 64, 4)
    """

    def __init__(self, source: Markup | IO[Any] | os.PathLike[str], options: Options | None = None) -> None:
        self._load(source, options or _DEFAULT_OPTIONS)
        warn(self.warnings)

    @classmethod
    def open(cls, path: FilePath, options: Options | None = None) -> Self:
        """Read a file."""
        return cls(pathlib.Path(path), options)

    @classmethod
    def _quietly(cls, source: Markup | IO[Any] | os.PathLike[str], options: Options | None) -> Self:
        document = cls.__new__(cls)
        document._load(source, options or _DEFAULT_OPTIONS)
        return document

    def _load(self, source: Markup | IO[Any] | os.PathLike[str], options: Options) -> None:
        if isinstance(source, str) and "<" not in source and source.lower().endswith((".svg", ".svgz")):
            raise ParseError(f"{source[-80:]!r} is not SVG text; to read a file, use Document.open", 1, 1)
        if isinstance(source, os.PathLike) and options.resources_dir is None and os.path.isfile(source):
            options = replace(options, resources_dir=os.path.dirname(os.path.realpath(source)))
        self._data = read(source, options.limits.input_bytes)
        self._options = options
        self._lock = threading.Lock()
        self._parsed: _native.Document | None = parse(self._data, options)
        self._warnings = tuple(self._parsed.warnings())

    @property
    def _native_document(self) -> _native.Document:
        """A copy is parsed when it is first used, so that a scheduler that only passes it on need not."""
        if self._parsed is None:
            with self._lock:
                if self._parsed is None:
                    parsed = parse(self._data, self._options)
                    warn(lack for lack in parsed.warnings() if lack not in self._warnings)
                    self._parsed = parsed
        return self._parsed

    @property
    def size(self) -> Size:
        """The width and the height of the page, in pixels."""
        return self._native_document.size_in((None, None))

    @property
    def options(self) -> Options:
        """How the document was read."""
        return self._options

    @property
    def warnings(self) -> tuple[str, ...]:
        """What the picture lacks that would show."""
        return self._warnings

    @property
    def notes(self) -> tuple[str, ...]:
        """What was ignored or replaced with no harm to the picture."""
        return tuple(self._native_document.notes())

    def _plan(self, view: View) -> Job:
        document, page = self._native_document, self.size
        return plan(document.scene(), page, lambda box: document.fit(page, box), self._options.limits, view)

    def __getstate__(self) -> dict[str, object]:
        return {"_data": self._data, "_options": self._options, "_warnings": self._warnings}

    def __setstate__(self, state: dict[str, object]) -> None:
        vars(self).update(state, _parsed=None, _lock=threading.Lock())

    def __repr__(self) -> str:
        return f"<truecurve.Document of {self.width:g} x {self.height:g} pixels>"


def parse(data: bytes, options: Options) -> _native.Document:
    """Parse a document, and issue no warnings."""
    for folder in (options.resources_dir, options.resources_root):
        if folder is not None and not os.path.isdir(folder):
            raise Error(f"{folder}: there is no such folder of resources")
    return _native.Document(data, options, load_fonts(options.fonts))


def read(source: Markup | IO[Any] | os.PathLike[str], most_bytes: int) -> bytes:
    """Give the bytes of a source. A file is read no further than is needed to pass the limit."""
    if isinstance(source, os.PathLike):
        with open(source, "rb") as file:
            return read(file, most_bytes)
    if isinstance(source, str):
        # The mark outweighs an encoding that the text declares, which is no longer the one it is in.
        return codecs.BOM_UTF8 + source.removeprefix("\ufeff").encode() if source else b""
    if isinstance(source, bytes | bytearray | memoryview):
        return bytes(source)
    if not hasattr(source, "read"):
        raise TypeError(f"expected a string, bytes, a file or a path, not {type(source).__name__}")
    parts, length = [], 0
    while length <= most_bytes and (part := source.read(1 << 22)):
        parts.append(part)
        length += len(part)
    return read("".join(parts), most_bytes) if parts and isinstance(parts[0], str) else b"".join(parts)
