"""A picture as a Dask array."""

import uuid
from dataclasses import dataclass
from typing import Protocol, Unpack

import dask.array as da
import numpy as np
from dask.array.core import normalize_chunks
from dask.delayed import delayed
from numpy.typing import NDArray

from ._view import View


class _Drawable(Protocol):
    def to_numpy(self, **view: Unpack[View]) -> NDArray[np.uint8]: ...


@dataclass(frozen=True)
class Tiling:
    """A region of a picture, cut into tiles."""

    picture: _Drawable
    view: View
    left: int
    top: int
    width: int
    height: int
    tile_width: int
    tile_height: int

    def to_dask(self) -> da.Array:
        token = uuid.uuid4().hex
        # As a task of its own, the picture goes to each worker once, and not with every chunk.
        shared = delayed(self, name=f"truecurve-picture-{token}", traverse=False)
        tiles: da.Array = da.map_blocks(
            _draw_tile,
            shared,
            name=f"truecurve-tile-{token}",
            chunks=normalize_chunks((self.tile_height, self.tile_width, 4), (self.height, self.width, 4)),
            dtype=np.uint8,
            meta=np.empty((0, 0, 0), np.uint8),
        )
        return tiles


def _draw_tile(tiling: Tiling, block_id: tuple[int, int, int]) -> NDArray[np.uint8]:
    x, y = block_id[1] * tiling.tile_width, block_id[0] * tiling.tile_height
    size = min(tiling.tile_width, tiling.width - x), min(tiling.tile_height, tiling.height - y)
    view: View = {**tiling.view, "region": (tiling.left + x, tiling.top + y, *size)}
    return tiling.picture.to_numpy(**view)
