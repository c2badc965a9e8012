"""CairoSVG's call."""

import base64
import binascii
import os
import pathlib
import re
from dataclasses import dataclass
from typing import IO, Any, TypedDict, Unpack, overload
from urllib.parse import unquote, unquote_to_bytes, urlsplit

from . import _native
from ._color import rgba
from ._document import Markup, parse, read
from ._errors import Error, positive, warn
from ._options import FilePath, Options
from ._picture import write
from ._view import Encoding, Job, Size, centered

_MOST_BYTES = Options().limits.input_bytes
# One letter is a drive.
_SCHEME = re.compile(r"([a-z][a-z0-9+.-]+):", re.IGNORECASE)


class _Arguments(TypedDict, total=False):
    """All but `write_to`, which decides what is returned."""

    file_obj: IO[Any] | None
    url: FilePath | None
    dpi: float
    parent_width: float | None
    parent_height: float | None
    scale: float
    unsafe: bool
    background_color: str | None
    negate_colors: bool
    invert_images: bool
    output_width: float | None
    output_height: float | None


@overload
def svg2png(bytestring: Markup | None = None, *, write_to: None = None, **others: Unpack[_Arguments]) -> bytes: ...
@overload
def svg2png(
    bytestring: Markup | None = None, *, write_to: FilePath | IO[bytes], **others: Unpack[_Arguments]
) -> None: ...
def svg2png(
    bytestring: Markup | None = None,
    *,
    file_obj: IO[Any] | None = None,
    url: FilePath | None = None,
    dpi: float = 96,
    parent_width: float | None = None,
    parent_height: float | None = None,
    scale: float = 1,
    unsafe: bool = False,
    background_color: str | None = None,
    negate_colors: bool = False,
    invert_images: bool = False,
    write_to: FilePath | IO[bytes] | None = None,
    output_width: float | None = None,
    output_height: float | None = None,
) -> bytes | None:
    """Convert SVG to PNG, with the arguments of ``cairosvg.svg2png``.

    :param bytestring: The SVG, as bytes or a string.
    :param file_obj: An open file to read it from instead.
    :param url: A path, a ``file:`` URL or a ``data:`` URL to read it from instead. A fragment picks one element.
        A remote URL raises `Error`, as nothing is ever fetched.
    :param dpi: Pixels in an inch.
    :param parent_width: What a width in percent, or a missing one, refers to.
    :param parent_height: The same for the height.
    :param scale: A factor on the size, if there is no output width or height.
    :param unsafe: Whether the document may read local files, wherever they are. Without it, it reads none.
    :param background_color: A CSS colour under the picture.
    :param negate_colors: Whether each colour, outside raster images, becomes its opposite.
    :param invert_images: Whether raster images become their negatives.
    :param write_to: A path or an open binary file. Without it, the PNG is returned.
    :param output_width: The width in pixels. Alone, it keeps the proportions.
    :param output_height: The height in pixels. With both, the drawing is fitted by ``preserveAspectRatio``.
    """
    source = _find(bytestring, file_obj, url)
    parent = _given("parent_width", parent_width), _given("parent_height", parent_height)
    folder = source.folder if unsafe else None
    options = Options(
        dpi=positive("dpi", dpi),
        viewport=(parent[0] or 0, parent[1] or 0),
        # The whole picture is negated at the end, which would undo this for images that are to stay as they are.
        invert_images=bool(invert_images) != bool(negate_colors),
        font_family="sans-serif",
        font_size=float(dpi) * 12 / 72,
        resources_dir=folder,
        resources_root=folder and folder.anchor,
    )
    document = parse(source.data, options)
    warn(lack.replace("option resources_dir", "option unsafe=True") for lack in document.warnings())

    scene, page = document.extract(source.element) if source.element else (document.scene(), document.size_in(parent))
    box = _box(page, _given("output_width", output_width), _given("output_height", output_height), scale)
    job = Job(
        scene=_native.Document.negative(scene) if negate_colors else scene,
        transform=centered(page, box) if source.element else document.fit(page, box),
        width=round(box[0]),
        height=round(box[1]),
        limits=options.limits,
        background=rgba(background_color) if background_color else None,
    )
    if write_to is None:
        return _native.encode(job, Encoding())
    write(job, Encoding(), write_to)
    return None


def _given(name: str, length: float | None) -> float | None:
    """To CairoSVG, a length of 0 is not given."""
    return positive(name, length) if length else None


def _box(page: Size, width: float | None, height: float | None, scale: float) -> Size:
    """The size of the picture, before it is rounded."""
    factor = width / page[0] if width else height / page[1] if height else positive("scale", scale)
    return positive("the width", width or page[0] * factor), positive("the height", height or page[1] * factor)


@dataclass
class _Source:
    data: bytes
    folder: pathlib.Path
    """Where relative links start."""
    element: str = ""


def _find(bytestring: Markup | None, file_obj: IO[Any] | None, url: FilePath | None) -> _Source:
    address = None if url is None else os.fsdecode(url)
    if bytestring or (bytestring is not None and address is None):
        # Beside the text, a URL only says where that came from.
        return _Source(read(bytestring, _MOST_BYTES), _folder_of(address and _local_path(address)))
    if file_obj is not None:
        return _Source(read(file_obj, _MOST_BYTES), _folder_of(getattr(file_obj, "name", None)))
    if address is None:
        raise TypeError("No input. Use one of bytestring, file_obj or url.")
    if address[:5].lower() == "data:":
        return _Source(_decode_data_url(address), _folder_of(None))
    element = ""
    if "#" in address and not os.path.exists(address):
        address, _, element = address.rpartition("#")
    path = _local_path(address)
    if path is None:
        raise Error(
            f"{address} is a remote URL, and truecurve never fetches anything: "
            "download it yourself, and pass its content as bytestring"
        )
    return _Source(read(pathlib.Path(path), _MOST_BYTES), _folder_of(path), unquote(element))


def _local_path(address: str) -> str | None:
    """The path that an address stands for, if it is on this machine."""
    scheme = _SCHEME.match(address)
    if scheme and scheme[1].lower() == "file":
        from urllib.request import url2pathname

        parts = urlsplit(address)
        return url2pathname(parts.path) if parts.netloc in ("", "localhost") else None
    is_remote = address.startswith("//") or (scheme is not None and address[scheme.end() :].startswith("//"))
    return None if is_remote else address


def _folder_of(name: object) -> pathlib.Path:
    path = pathlib.Path(name if isinstance(name, str | os.PathLike) else ".").absolute()
    return path if os.path.isdir(path) or not os.path.isdir(path.parent) else path.parent


def _decode_data_url(url: str) -> bytes:
    kind, _, content = url.partition(",")
    data = unquote_to_bytes(content)
    try:
        return base64.b64decode(data + b"==") if kind.lower().endswith(";base64") else data
    except binascii.Error as error:
        raise Error(f"the data URL is not valid base64: {error}") from None
