"""Checks arrays, and gives them as the bytes of float64 that the native module takes."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._color import rgba
from ._errors import Error


def rows(name: str, values: ArrayLike, *row_shape: int) -> NDArray[np.float64]:
    """Check that an array has any number of rows of one shape."""
    array = np.asarray(values, np.float64)
    if array.shape == (0,):
        array = array.reshape(0, *row_shape)
    if array.shape[1:] != row_shape:
        raise Error(f"{name} must have the shape (n, {', '.join(map(str, row_shape))}), not {array.shape}")
    if np.ma.is_masked(values):
        raise Error(f"{name} has masked values; leave those rows out")
    return array


def sizes(name: str, values: ArrayLike, count: int) -> bytes:
    """Check that there is one size, or one for each of `count` things."""
    array = np.asarray(values, np.float64)
    if array.shape not in ((), (1,), (count,)):
        raise Error(f"{name} must be one number or {count}, not of shape {array.shape}")
    if (array < 0).any():
        raise Error(f"{name} must not be negative")
    return array.tobytes()


def unit_channels(name: str, values: ArrayLike) -> NDArray[np.float64]:
    """Give colours, along the last axis, four channels from 0 to 1. They may be CSS strings, or uint8."""
    array = np.asarray(values)
    if array.dtype.kind == "U":
        names, indices = np.unique(array, return_inverse=True)
        return np.array([rgba(str(each)) for each in names])[indices.ravel()].reshape(*array.shape, 4)
    if array.shape[-1:] not in ((3,), (4,)):
        raise Error(f"{name} must have 3 or 4 channels along the last axis, not the shape {array.shape}")
    channels = array / 255 if array.dtype == np.uint8 else np.asarray(array, np.float64)
    if channels.size and not (channels.min() >= 0 and channels.max() <= 1):
        raise Error(f"{name} must be from 0 to 1, or of type uint8")
    if channels.shape[-1] == 3:
        channels = np.concatenate([channels, np.ones_like(channels[..., :1])], axis=-1)
    return channels


def colors(values: ArrayLike, count: int) -> bytes:
    """Check that there is one colour, or one for each of `count` things."""
    channels = unit_channels("colors", values)
    if channels.shape not in ((4,), (1, 4), (count, 4)):
        raise Error(f"colors must be one colour or {count}, not of shape {channels.shape[:-1]}")
    return channels.tobytes()
