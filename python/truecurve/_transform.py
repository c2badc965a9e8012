"""Affine transforms, as the six numbers of SVG's ``matrix()``."""

import math
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from ._errors import Error

Affine: TypeAlias = tuple[float, ...]

IDENTITY: Affine = (1, 0, 0, 1, 0, 0)


def affine(matrix: ArrayLike) -> Affine:
    """Read six numbers in SVG's order, or a matrix of 2 or 3 rows of 3 that acts on columns."""
    array = np.asarray(matrix, np.float64)
    if array.shape == (2, 3) or (array.shape == (3, 3) and array[2].tolist() == [0, 0, 1]):
        array = array[:2].T.ravel()
    if array.shape != (6,):
        raise Error("a transform is six numbers, or an affine matrix of shape (2, 3) or (3, 3)")
    return tuple(array.tolist())


def rotation(degrees: float) -> Affine:
    """Turn clockwise, where y runs down."""
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    return cos, sin, -sin, cos, 0, 0


def product(outer: Affine, inner: Affine) -> Affine:
    """Apply `inner`, and then `outer`."""
    xx, yx, xy, yy, x, y = outer
    columns = [(xx * u + xy * v, yx * u + yy * v) for u, v in (inner[0:2], inner[2:4], inner[4:6])]
    return (*columns[0], *columns[1], columns[2][0] + x, columns[2][1] + y)
