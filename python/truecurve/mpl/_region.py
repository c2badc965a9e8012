"""Saved parts of the buffer, for blitting."""

from typing import Any

import numpy as np
from numpy.typing import NDArray


class Region:
    """A copy of a box of pixels, with the methods of Agg's ``BufferRegion``. Its y runs down."""

    def __init__(self, source: NDArray[np.uint8], left: int, top: int, right: int, bottom: int) -> None:
        self.pixels = np.zeros((max(bottom - top, 0), max(right - left, 0), 4), np.uint8)
        self.left, self.top = left, top
        paste(self.pixels, source, -left, -top)

    def get_extents(self) -> tuple[int, int, int, int]:
        """Give its left, top, right and bottom."""
        return self.left, self.top, self.left + self.pixels.shape[1], self.top + self.pixels.shape[0]

    def set_x(self, x: int) -> None:
        """Move its left side."""
        self.left = x

    def set_y(self, y: int) -> None:
        """Move its top."""
        self.top = y

    def restore_part(self, target: NDArray[np.uint8], x0: int, y0: int, x1: int, y1: int, x: int, y: int) -> None:
        """Copy the part that was in a box, with its last row and column, as if the region were at (x, y)."""
        left, top = max(x0 - self.left, 0), max(y0 - self.top, 0)
        part = self.pixels[top : max(y1 - self.top + 1, 0), left : max(x1 - self.left + 1, 0)]
        paste(target, part, x + left, y + top)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> NDArray[Any]:
        return np.array(self.pixels, dtype)


def paste(target: NDArray[np.uint8], source: NDArray[np.uint8], x: int, y: int) -> None:
    """Copy as much of `source` as lies in `target`, with its corner at (x, y)."""
    source, target = source[max(-y, 0) :, max(-x, 0) :], target[max(y, 0) :, max(x, 0) :]
    rows, columns = min(source.shape[0], target.shape[0]), min(source.shape[1], target.shape[1])
    target[:rows, :columns] = source[:rows, :columns]
