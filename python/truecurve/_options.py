"""Settings for reading documents. All are immutable, and can be pickled."""

import os
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, fields
from functools import lru_cache
from typing import Literal, TypeAlias

from . import _native
from ._errors import positive, whole

FilePath: TypeAlias = str | os.PathLike[str]

_DEFAULT = dict(_native.default_limits())


def listed(items: FilePath | Iterable[FilePath]) -> tuple[FilePath, ...]:
    """Make a tuple. One string or path alone is one item."""
    return (items,) if isinstance(items, str | os.PathLike) else tuple(items)


@dataclass(frozen=True, kw_only=True)
class Limits:
    """Bounds on work and memory. The defaults suit files from strangers. Passing one raises `LimitError`."""

    input_bytes: int = _DEFAULT["input_bytes"]
    """Bytes of a document and of the files that it names, after decompression."""
    entity_bytes: int = _DEFAULT["entity_bytes"]
    """Bytes that XML entities or CSS variables expand to."""
    nesting: int = _DEFAULT["nesting"]
    """Levels of elements within elements."""
    nodes: int = _DEFAULT["nodes"]
    """Elements, once references are expanded."""
    image_pixels: int = _DEFAULT["image_pixels"]
    """Pixels in all raster images."""
    kernel_weights: int = _DEFAULT["kernel_weights"]
    """Weights in the kernel of an ``feConvolveMatrix``."""
    color_glyph_steps: int = _DEFAULT["color_glyph_steps"]
    """Steps in painting one colour glyph."""
    output_pixels: int = _DEFAULT["output_pixels"]
    """Pixels in the picture, or in the region of it that is drawn."""
    path_segments: int = _DEFAULT["path_segments"]
    """Segments in all paths."""
    dashes: int = _DEFAULT["dashes"]
    """Dashes that show in one stroke."""
    geometry_steps: int = _DEFAULT["geometry_steps"]
    """Work on outlines, dashes and overlaps."""
    painting_steps: int = _DEFAULT["painting_steps"]
    """Work on pixels, at about a nanosecond a step."""
    layer_bytes: int = _DEFAULT["layer_bytes"]
    """Bytes held at once for layers, patterns and filters."""

    def __post_init__(self) -> None:
        for field in fields(self):
            object.__setattr__(self, field.name, whole(field.name, getattr(self, field.name), 0, 2**64 - 1))


@dataclass(frozen=True, kw_only=True)
class Fonts:
    """The fonts to draw text with. DejaVu Sans is built in, as the last resort.

    `files` and `folders` come before the system's fonts. The other fields name the family that a generic one
    stands for.
    """

    system: bool = True
    files: Sequence[FilePath] = ()
    folders: Sequence[FilePath] = ()
    serif: str | None = None
    sans_serif: str | None = None
    cursive: str | None = None
    fantasy: str | None = None
    monospace: str | None = None

    def __post_init__(self) -> None:
        # A worker may have another working directory.
        for name in ("files", "folders"):
            object.__setattr__(self, name, tuple(map(os.path.abspath, listed(getattr(self, name)))))


def load_fonts(fonts: Fonts) -> _native.Fonts:
    """Load fonts, or reuse them if their files have not changed."""
    return _load_fonts(fonts, tuple(os.stat(path).st_mtime_ns for path in (*fonts.files, *fonts.folders)))


@lru_cache(maxsize=8)
def _load_fonts(fonts: Fonts, _changed_at: tuple[int, ...]) -> _native.Fonts:
    generics = {
        "serif": fonts.serif,
        "sans-serif": fonts.sans_serif,
        "cursive": fonts.cursive,
        "fantasy": fonts.fantasy,
        "monospace": fonts.monospace,
    }
    return _native.Fonts(
        bool(fonts.system),
        [os.fspath(file) for file in fonts.files],
        [os.fspath(folder) for folder in fonts.folders],
        [(generic, family) for generic, family in generics.items() if family is not None],
    )


@dataclass(frozen=True, kw_only=True)
class Options:
    """How a document is read."""

    dpi: float = 96
    """Pixels in an inch, for units such as ``mm`` and ``pt``."""
    viewport: tuple[float, float] | None = None
    """What a size in percent refers to, in a document with no ``viewBox``."""
    languages: Sequence[str] = ("en",)
    """What ``systemLanguage`` is matched against."""
    stylesheet: str | None = None
    """CSS that comes before the document's own."""
    color_scheme: Literal["light", "dark"] = "light"
    """The side of ``light-dark()`` and ``prefers-color-scheme``."""
    shape_rendering: Literal["smooth", "crisp"] = "smooth"
    """The edges of shapes, where the document does not say."""
    text_rendering: Literal["smooth", "crisp"] = "smooth"
    """The edges of glyphs, where the document does not say."""
    image_rendering: Literal["bicubic", "bilinear", "nearest"] = "bicubic"
    """How images are read between their pixels, where the document does not say."""
    invert_images: bool = False
    """Whether raster images are drawn as their negatives."""
    font_family: str = "serif"
    """The family of text that names none."""
    font_size: float = 12
    """The size of text that gives none."""
    fonts: Fonts = Fonts()
    resources_dir: FilePath | None = None
    """The folder that relative paths start from, and that the document may read under."""
    resources_root: FilePath | None = None
    """Another folder that the document may read under."""
    limits: Limits = Limits()

    def __post_init__(self) -> None:
        positive("dpi", self.dpi)
        positive("font_size", self.font_size)
        object.__setattr__(self, "languages", listed(self.languages))
        for name in ("resources_dir", "resources_root"):
            if getattr(self, name) is not None:
                object.__setattr__(self, name, os.path.abspath(getattr(self, name)))
