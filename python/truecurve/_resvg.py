"""resvg_py's call."""

import math
import os
import pathlib
from collections.abc import Mapping, Sequence
from typing import Literal, TypeVar

from . import _native
from ._color import rgba
from ._document import Document, Markup
from ._errors import Error, positive, whole
from ._options import FilePath, Fonts, Options
from ._view import LONGEST_SIDE, Encoding, Job

T = TypeVar("T")

_SHAPES: Mapping[str, Literal["smooth", "crisp"]] = {
    "optimize_speed": "crisp",
    "crisp_edges": "crisp",
    "geometric_precision": "smooth",
}
_TEXTS: Mapping[str, Literal["smooth", "crisp"]] = {
    "optimize_speed": "crisp",
    "optimize_legibility": "smooth",
    "geometric_precision": "smooth",
}
_IMAGES: Mapping[str, Literal["bicubic", "nearest"]] = {"optimize_quality": "bicubic", "optimize_speed": "nearest"}


def svg_to_bytes(
    svg_string: Markup | None = None,
    svg_path: FilePath | None = None,
    background: str | None = None,
    skip_system_fonts: bool = False,
    log_information: bool = False,
    width: int | None = None,
    height: int | None = None,
    zoom: float | None = None,
    dpi: float = 0.0,
    style_sheet: str | None = None,
    resources_dir: FilePath | None = None,
    languages: Sequence[str] | None = None,
    font_size: float = 16.0,
    font_family: str | None = None,
    serif_family: str | None = None,
    sans_serif_family: str | None = None,
    cursive_family: str | None = None,
    fantasy_family: str | None = None,
    monospace_family: str | None = None,
    font_files: Sequence[FilePath] | None = None,
    font_dirs: Sequence[FilePath] | None = None,
    shape_rendering: Literal["optimize_speed", "crisp_edges", "geometric_precision"] = "geometric_precision",
    text_rendering: Literal["optimize_speed", "optimize_legibility", "geometric_precision"] = "optimize_legibility",
    image_rendering: Literal["optimize_quality", "optimize_speed"] = "optimize_quality",
) -> bytes:
    """Convert SVG to the bytes of a PNG, with the arguments of ``resvg_py.svg_to_bytes``.

    The SVG is `svg_string`, or else the file at `svg_path`. It may read files under `resources_dir`, which for a
    path is its own folder by default.

    With both `width` and `height` the picture fits inside them, and with neither `zoom` scales it. A `dpi` of 0
    stands for 96. `log_information` prints what was ignored with no harm; what the picture lacks always goes
    through `warnings`. The other arguments are those of `Options` and `Fonts`.
    """
    width = None if width is None else whole("width", width, 1, LONGEST_SIDE)
    height = None if height is None else whole("height", height, 1, LONGEST_SIDE)
    options = Options(
        dpi=dpi or 96,
        viewport=(width or 0, height or 0),
        languages=languages or (),
        stylesheet=style_sheet,
        shape_rendering=_choose("shape_rendering", shape_rendering, _SHAPES),
        text_rendering=_choose("text_rendering", text_rendering, _TEXTS),
        image_rendering=_choose("image_rendering", image_rendering, _IMAGES),
        font_family=font_family or "serif",
        font_size=16 if font_size is None else font_size,
        fonts=Fonts(
            system=not skip_system_fonts,
            files=font_files or (),
            folders=font_dirs or (),
            serif=serif_family,
            sans_serif=sans_serif_family,
            cursive=cursive_family,
            fantasy=fantasy_family,
            monospace=monospace_family,
        ),
        resources_dir=resources_dir,
    )
    # resvg_py raises ValueError here, and not FileNotFoundError.
    if not svg_string and (svg_path is None or not os.path.exists(svg_path)):
        raise Error("there is no svg_string or svg_path" if svg_path is None else f"{svg_path}: there is no such file")
    document = Document(svg_string or pathlib.Path(svg_path or ""), options)
    for note in document.notes if log_information else ():
        print(f"Note: {note}")

    own_width, own_height = _nearest(document.width), _nearest(document.height)
    width, height = _size(own_width, own_height, width, height, zoom)
    job = Job(
        scene=document._native_document.scene(),
        transform=(width / own_width, 0, 0, height / own_height, 0, 0),
        width=width,
        height=height,
        limits=options.limits,
        background=None if background is None else rgba(background),
    )
    return _native.encode(job, Encoding())


def _choose(argument: str, name: str, choices: Mapping[str, T]) -> T:
    if name not in choices:
        raise Error(f"{argument} must be one of {', '.join(choices)}, not {name!r}")
    return choices[name]


def _nearest(length: float) -> int:
    return max(1, math.floor(positive("the picture's size", length) + 0.5))


def _size(
    own_width: int, own_height: int, width: int | None, height: int | None, zoom: float | None
) -> tuple[int, int]:
    """Round as resvg_py does: the page to the nearest pixel first, and then a side that follows from the other up."""
    if height and (not width or math.ceil(height * own_width / own_height) < width):
        return math.ceil(height * own_width / own_height), height
    if width:
        return width, math.ceil(width * own_height / own_width)
    factor = 1 if zoom is None else positive("zoom", zoom)
    return _nearest(own_width * factor), _nearest(own_height * factor)
