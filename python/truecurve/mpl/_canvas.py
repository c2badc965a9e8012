"""The canvas, and its PNG files."""

import struct
import zlib
from collections.abc import Mapping
from typing import IO, Any

import matplotlib
from matplotlib import cbook
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.transforms import BboxBase
from PIL.PngImagePlugin import PngInfo

from .. import __version__
from .._options import FilePath
from .._view import Encoding
from ._renderer import RendererTruecurve

# The signature and the IHDR chunk.
_PNG_HEADER_BYTES = 33


class FigureCanvasTruecurve(FigureCanvasAgg):
    """A canvas with all the methods of Agg's, such as ``buffer_rgba`` and ``copy_from_bbox``."""

    renderer: RendererTruecurve
    _renderer_key: tuple[int, int, float] | None = None

    def get_renderer(self) -> RendererTruecurve:
        """Give a renderer of the figure's size, the same one for as long as that stays the same."""
        key = (*self.get_width_height(physical=True), self.figure.dpi)
        if key != self._renderer_key:
            self.renderer = RendererTruecurve(*key)
            self._renderer_key = key
        return self.renderer

    def draw(self) -> None:
        """Draw the figure into the buffer."""
        super().draw()
        # `pyplot.savefig` ends with an idle drawing, whose pixels are seldom asked for.
        if self.renderer.surface.is_lent or not getattr(self, "_is_idle_drawing", False):
            self.renderer.surface.flush()

    def blit(self, bbox: BboxBase | None = None) -> None:
        """Bring the buffer up to date with the artists that were drawn since."""
        self.get_renderer().surface.flush()

    def print_png(
        self,
        filename_or_obj: FilePath | IO[bytes],
        *,
        metadata: Mapping[str, str | None] | None = None,
        pil_kwargs: dict[str, Any] | None = None,
        dpi: object = None,
        facecolor: object = None,
        edgecolor: object = None,
        orientation: object = None,
        bbox_inches_restore: object = None,
    ) -> None:
        """Write a PNG, with `metadata` as Agg writes it. With `pil_kwargs`, Pillow encodes it.

        The other arguments come from ``savefig``, which has applied them to the figure.
        """
        if pil_kwargs:
            super().print_png(filename_or_obj, metadata=metadata, pil_kwargs=pil_kwargs)
            return
        # This only records. An opaque figure then goes strip by strip into the encoder.
        super().draw()
        patch = self.figure.patch
        is_opaque = patch.get_visible() and matplotlib.colors.to_rgba(patch.get_facecolor())[3] == 1
        encoding = Encoding(dpi=min(max(self.figure.dpi, 1), 65535))
        png = memoryview(self.renderer.surface.encode(encoding, is_opaque))
        texts = _text_chunks(metadata or {})
        with cbook.open_file_cm(filename_or_obj, "wb") as file:
            file.write(b"".join([png[:_PNG_HEADER_BYTES], texts, png[_PNG_HEADER_BYTES:]]))


def _text_chunks(metadata: Mapping[str, str | None]) -> bytes:
    software = f"Matplotlib version{matplotlib.__version__}, https://matplotlib.org/, truecurve {__version__}"
    info = PngInfo()
    for key, value in {"Software": software, **metadata}.items():
        if value is not None:
            info.add_text(key, value)
    return b"".join(
        struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))
        for kind, data, *_ in info.chunks
    )
