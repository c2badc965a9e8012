"""matplotlib's paths, arrays and graphics contexts, as the native module takes them.

An array is the bytes of its numbers as float64, and a length is in pixels.
"""

from collections.abc import Sequence
from itertools import cycle
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from matplotlib.backend_bases import GraphicsContextBase
from matplotlib.path import Path
from matplotlib.transforms import Affine2D, Transform
from numpy.typing import ArrayLike

Codes: TypeAlias = tuple[bytes, bytes]
"""A path's vertices and its codes."""
Dashes: TypeAlias = tuple[Sequence[float], float]

NO_COLOR = (0.0, 0.0, 0.0, 0.0)
SOLID: Dashes = ((), 0.0)


class Hatch(NamedTuple):
    path: Codes
    size: float
    width: float
    color: Sequence[float]


class Style(NamedTuple):
    face: Sequence[float]
    edge: Sequence[float]
    width: float
    cap: str
    join: str
    dashes: Dashes
    is_smooth: bool
    hatch: Hatch | None


class Markers(NamedTuple):
    style: Style
    marker: Codes
    marker_transform: bytes
    places: bytes
    place_transform: bytes
    snap: bool | None


class Collection(NamedTuple):
    style: Style
    paths: Codes
    ends: bytes
    transform: bytes
    faces: bytes
    edges: bytes
    snap: bool | None
    transforms: bytes = b""
    offsets: bytes = b""
    offset_transform: bytes = b""
    hatch_colors: bytes = b""
    widths: bytes = b""
    dashes: Sequence[Dashes] = ()
    antialiased: bytes = b""


class Mesh(NamedTuple):
    style: Style
    corners: bytes
    columns: int
    transform: bytes
    faces: bytes
    edges: bytes
    snap: bool | None


def floats(values: ArrayLike) -> bytes:
    return np.asarray(values, np.float64).tobytes()


def matrix(transform: Any) -> bytes:
    """Of a transform that is not affine, Agg too takes the affine part. No bytes stand for the identity."""
    return b"" if transform is None else floats(transform)


def codes(path: Path) -> Codes:
    return floats(path.vertices), b"" if path.codes is None else np.asarray(path.codes, np.uint8).tobytes()


def joined(paths: Sequence[Path]) -> tuple[Codes, bytes]:
    """Give many paths in a row, and where each ends."""
    vertices = [np.asarray(path.vertices) for path in paths]
    lengths = list(map(len, vertices))
    line = bytes([Path.LINETO])
    all_codes = [
        line * length if path.codes is None else np.asarray(path.codes, np.uint8).tobytes()
        for path, length in zip(paths, lengths, strict=True)
    ]
    return (floats(np.concatenate(vertices)), b"".join(all_codes)), floats(np.cumsum(lengths))


def sketched(
    gc: GraphicsContextBase,
    paths: Sequence[Path],
    count: int,
    master: Transform,
    transforms: ArrayLike,
    widths: ArrayLike,
) -> list[Path]:
    """Give each of a collection's members a wiggly path, in pixels. Only matplotlib's own code makes its wiggles."""
    matrices = np.asarray(master) @ (np.reshape(transforms, (-1, 3, 3)) if np.size(transforms) else np.eye(3)[None])
    members = zip(range(count), cycle(paths), cycle(matrices), cycle(np.ravel(widths)), strict=False)
    return [
        path.cleaned(Affine2D(own), remove_nans=True, stroke_width=width, snap=snap(gc), sketch=gc.get_sketch_params())
        for _, path, own, width in members
    ]


def dashes(offset: float | None, lengths: ArrayLike | None, dpi: float) -> Dashes:
    if lengths is None:
        return SOLID
    return np.multiply(lengths, dpi / 72).tolist(), (offset or 0) * dpi / 72


def snap(gc: GraphicsContextBase) -> bool | None:
    wish = gc.get_snap()
    return None if wish is None else bool(wish)


def style(gc: GraphicsContextBase, face: Sequence[float] | None, dpi: float) -> Style:
    if face is not None and (len(face) == 3 or gc.get_forced_alpha()):
        face = (*face[:3], gc.get_alpha())
    return Style(
        face=NO_COLOR if face is None else face,
        edge=gc.get_rgb(),
        width=gc.get_linewidth() * dpi / 72,
        cap=gc.get_capstyle(),
        join=gc.get_joinstyle(),
        dashes=dashes(*gc.get_dashes(), dpi),
        is_smooth=bool(gc.get_antialiased()),
        hatch=_hatch(gc, dpi) if gc.get_hatch() else None,
    )


def _hatch(gc: GraphicsContextBase, dpi: float) -> Hatch:
    # A collection has none here, and gives one for each path.
    color: Any = gc.get_hatch_color()
    color = NO_COLOR if color is None else color
    return Hatch(codes(gc.get_hatch_path()), int(dpi), gc.get_hatch_linewidth() * dpi / 72, color)
