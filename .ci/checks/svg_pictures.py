"""Compares pictures from renderers that smooth their edges differently."""

from pathlib import Path

import numpy as np
from PIL import Image


def difference(ours: Path, theirs: Path, *, block: int = 4, levels: int = 24) -> str | None:
    """Says how two PNG files differ once averaged over blocks of pixels, or None if they are alike."""
    a, b = (Image.open(path).convert("RGBA").convert("RGBa") for path in (ours, theirs))
    if a.size != b.size:
        return f"the size is {a.size}, not {b.size}"
    # A block that the edge cuts short would weigh each of its pixels more.
    whole = (0, 0, a.width + -a.width % block, a.height + -a.height % block)
    a, b = a.crop(whole), b.crop(whole)
    apart = abs(np.asarray(a.reduce(block), int) - np.asarray(b.reduce(block), int)).max(axis=-1)
    count = int((apart > levels).sum())
    return f"{count} blocks are up to {apart.max()} levels apart" if count else None
