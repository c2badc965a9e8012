"""A picture as a Dask array."""

import uuid
from typing import Protocol, Unpack

import dask.array as da
import numpy as np
from dask.delayed import delayed
from numpy.typing import NDArray

from ._view import Job, View


class _Drawable(Protocol):
    def to_numpy(self, **view: Unpack[View]) -> NDArray[np.uint8]: ...


def tiled(picture: _Drawable, whole: Job, view: View, tile_rows: int, tile_columns: int) -> da.Array:
    """Make an array of the size of `whole`, in which each chunk draws its own region."""
    left, top = whole.origin
    # Each chunk learns where it is from these. The graph then stays small, however many chunks there are.
    rows = da.arange(top, top + whole.height, chunks=tile_rows)
    columns = da.arange(left, left + whole.width, chunks=tile_columns)
    # As a task of its own, the picture goes to each worker once, and not with every chunk.
    token = uuid.uuid4().hex
    shared = delayed((picture, view), name=f"truecurve-picture-{token}", traverse=False)
    tiles: da.Array = da.blockwise(
        _draw_tile,
        "yxc",
        *(rows, "y", columns, "x", shared, None),
        align_arrays=False,
        new_axes={"c": 4},
        name=f"truecurve-tile-{token}",
        meta=np.empty((0, 0, 0), np.uint8),
    )
    return tiles


def _draw_tile(rows: NDArray[np.intp], columns: NDArray[np.intp], shared: tuple[_Drawable, View]) -> NDArray[np.uint8]:
    picture, view = shared
    tile: View = {**view, "region": (int(columns[0]), int(rows[0]), len(columns), len(rows))}
    return picture.to_numpy(**tile)
