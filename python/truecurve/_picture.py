"""The ways to draw a document or a scene."""

from __future__ import annotations

import os
from abc import ABC, abstractmethod
from typing import IO, TYPE_CHECKING, Unpack

from . import _native
from ._errors import Error, LimitError, whole
from ._options import FilePath
from ._view import LONGEST_SIDE, Compression, Encoding, Format, Job, Size, View

if TYPE_CHECKING:
    import dask.array
    import numpy as np
    import PIL.Image
    from numpy.typing import NDArray

# A notebook shows a larger picture scaled down to this many pixels on its longer side.
_NOTEBOOK_SIDE = 2048


class Picture(ABC):
    """What a `Document` and a `Scene` share: they can be drawn at any size, from any thread.

    Each method takes the keyword arguments of `View`: ``width``, ``height``, ``scale``, ``region``,
    ``background``, ``edges``, ``dither``, ``threads`` and ``timeout``.
    """

    @property
    @abstractmethod
    def size(self) -> Size:
        """The picture's own width and height, in pixels."""

    @property
    def width(self) -> float:
        """The picture's own width, in pixels."""
        return self.size[0]

    @property
    def height(self) -> float:
        """The picture's own height, in pixels."""
        return self.size[1]

    @abstractmethod
    def _plan(self, view: View) -> Job: ...

    def _snapshot(self) -> Picture:
        """The picture as it is now, whatever is done to it later."""
        return self

    def to_png(self, *, compression: Compression = "fast", dpi: float | None = None, **view: Unpack[View]) -> bytes:
        """Draw a PNG. `dpi` is only recorded in the file."""
        return _native.encode(self._plan(view), Encoding("png", compression=compression, dpi=dpi))

    def to_jpeg(self, *, quality: int = 90, dpi: float | None = None, **view: Unpack[View]) -> bytes:
        """Draw a JPEG, on white unless there is a background."""
        return _native.encode(self._plan(view), Encoding("jpeg", quality, dpi=dpi))

    def to_webp(self, *, quality: int | None = None, **view: Unpack[View]) -> bytes:
        """Draw a WebP, which is lossless unless it is given a quality from 0 to 100."""
        return _native.encode(self._plan(view), Encoding("webp", quality))

    def to_numpy(self, **view: Unpack[View]) -> NDArray[np.uint8]:
        """Draw an array of shape (height, width, 4): red, green, blue and alpha, not premultiplied."""
        import numpy as np

        job = self._plan(view)
        if job.width * job.height > job.limits.output_pixels:
            raise LimitError("output_pixels", job.limits.output_pixels)
        pixels = np.empty((job.height, job.width, 4), np.uint8)
        _native.draw_into(job, pixels)
        return pixels

    def to_pil(self, **view: Unpack[View]) -> PIL.Image.Image:
        """Draw a Pillow image of mode RGBA."""
        import PIL.Image

        image = PIL.Image.fromarray(self.to_numpy(**view))
        # It shares the array's memory, which nothing else has.
        image.readonly = 0
        return image

    def to_dask(self, *, tile: int | tuple[int, int] = 2048, **view: Unpack[View]) -> dask.array.Array:
        """Give what `to_numpy` would as a lazy Dask array, whose chunks are drawn when they are computed.

        `tile` is the side of a chunk, or its height and width. Limits and the timeout apply to each chunk, and each
        is drawn on one thread unless `threads` says otherwise.
        """
        from ._tiles import Tiling

        sides = tile if isinstance(tile, tuple) else (tile, tile)
        rows, columns = (whole("tile", side, 1, LONGEST_SIDE) for side in sides)
        picture = self._snapshot()
        job = picture._plan(view)
        return Tiling(picture, {"threads": 1, **view}, *job.origin, job.width, job.height, columns, rows).to_dask()

    def save(
        self,
        file: FilePath | IO[bytes],
        *,
        format: Format | None = None,
        quality: int | None = None,
        compression: Compression = "fast",
        dpi: float | None = None,
        **view: Unpack[View],
    ) -> None:
        """Draw into a path or an open binary file.

        The format is the one that the name ends in, and PNG if there is no ending. A PNG or a JPEG that goes to a
        path is never held whole in memory. If drawing fails, a file that was there is left as it was.
        """
        write(self._plan(view), Encoding(format or _format_of(file), quality, compression, dpi), file)

    def _repr_png_(self) -> bytes:
        return self.to_png(scale=min(1, _NOTEBOOK_SIDE / max(self.size)))


def write(job: Job, encoding: Encoding, file: FilePath | IO[bytes]) -> None:
    """Draw into a path or an open file."""
    if isinstance(file, str | bytes | os.PathLike):
        _native.save(job, encoding, os.fsdecode(file))
    else:
        file.write(_native.encode(job, encoding))


def _format_of(file: FilePath | IO[bytes]) -> str:
    is_path = isinstance(file, str | os.PathLike)
    name = file if is_path else getattr(file, "name", "")
    ending = os.path.splitext(name)[1][1:].lower() if isinstance(name, str | os.PathLike) else ""
    if ending in ("png", "jpeg", "jpg", "webp"):
        return ending
    if ending and is_path:
        raise Error(f"cannot write .{ending}: end the name in .png, .jpg or .webp, or give a format")
    return "png"
