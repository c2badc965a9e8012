"""Converts many files, on any executor."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor, Future, ThreadPoolExecutor, as_completed
from contextlib import ExitStack
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Protocol, Unpack, runtime_checkable

from . import _native
from ._document import Document
from ._errors import Error
from ._options import FilePath, Options, listed
from ._view import Compression, Encoding, Format, View, check_names


@dataclass(frozen=True)
class Conversion:
    """What came of one file."""

    source: Path
    output: Path
    error: BaseException | None = None
    """Why the output was not written, if it was not."""
    warnings: tuple[str, ...] = ()
    """What the picture lacks."""

    @property
    def ok(self) -> bool:
        """Whether the output was written."""
        return self.error is None


@runtime_checkable
class _DaskClient(Protocol):
    def get_executor(self, *, pure: bool) -> Executor: ...


def convert_files(
    sources: FilePath | Iterable[FilePath],
    out_dir: FilePath,
    *,
    executor: Executor | _DaskClient | None = None,
    progress: Callable[[int, int, Conversion], object] | None = None,
    options: Options | None = None,
    format: Format = "png",
    quality: int | None = None,
    compression: Compression = "fast",
    **view: Unpack[View],
) -> list[Conversion]:
    """Convert SVG files, and the ``.svg`` and ``.svgz`` files under folders, into `out_dir`.

    It returns a `Conversion` for each, in order. A file that fails has its `error` set, and the rest go on.

    :param executor: Any ``concurrent.futures`` executor, or a Dask client. Its workers must see the same paths. The
        default is a thread for each core.
    :param progress: Called on this thread as each file ends, with how many have, how many there are, and its result.
    :param view: The size and the rest, as for `Document.save`. Each file gets one thread unless `threads` is given.
    """
    check_names(view)
    if format not in ("png", "jpeg", "jpg", "webp"):
        raise Error(f"format must be one of png, jpeg, jpg, webp, not {format!r}")
    task = _Task(options, Encoding(format, quality, compression), {"threads": 1, **view})
    results = list(_plan(listed(sources), Path(os.path.abspath(out_dir)), format))
    with ExitStack() as stack:
        if executor is None:
            executor = stack.enter_context(ThreadPoolExecutor(os.cpu_count()))
        elif isinstance(executor, _DaskClient):
            executor = executor.get_executor(pure=False)
        futures: dict[Future[Conversion], int] = {}
        # After Ctrl-C, or an exception from `progress`, the files that have not begun never do.
        stack.callback(lambda: [future.cancel() for future in futures if not future.done()])
        for index, planned in enumerate(results):
            futures[_submit(executor, task, planned)] = index
        for done, future in enumerate(as_completed(futures), start=1):
            index = futures[future]
            try:
                results[index] = future.result()
            except Exception as error:  # noqa: BLE001 - a lost worker fails only the files that it took with it
                results[index] = replace(results[index], error=error)
            if progress:
                progress(done, len(results), results[index])
    return results


def _submit(executor: Executor, task: _Task, planned: Conversion) -> Future[Conversion]:
    failed: Future[Conversion] = Future()
    try:
        if planned.ok:
            return executor.submit(_convert, task, planned)
        failed.set_result(planned)
    except RuntimeError as error:
        # The executor is broken, or has been shut down.
        failed.set_exception(error)
    return failed


def _plan(sources: Iterable[FilePath], out_dir: Path, ending: str) -> Iterator[Conversion]:
    """Name each output. A folder's tree is kept, and no two files get one name."""
    taken: dict[Path, Path] = {}
    for source in (Path(os.path.abspath(each)) for each in sources):
        is_folder = os.path.isdir(source)
        for file, error in _under(source) if is_folder else [(source, None)]:
            name = file.relative_to(source if is_folder and file != source else source.parent)
            output = (out_dir / name).with_suffix(f".{ending}")
            if output in taken and error is None:
                error = Error(f"{output} is already the output of {taken[output]}")
            taken.setdefault(output, file)
            yield Conversion(file, output, error)


def _under(folder: Path) -> list[tuple[Path, Exception | None]]:
    """The SVG files under a folder, and each part of it that cannot be listed."""
    found: list[tuple[Path, Exception | None]] = []
    errors: list[OSError] = []
    for parent, _, names in os.walk(folder, onerror=errors.append):
        found += [(Path(parent, name), None) for name in names if name.lower().endswith((".svg", ".svgz"))]
    found += [(Path(error.filename), error) for error in errors]
    return sorted(found, key=lambda entry: entry[0])


@dataclass(frozen=True)
class _Task:
    options: Options | None
    encoding: Encoding
    view: View


def _convert(task: _Task, planned: Conversion) -> Conversion:
    """Convert one file. Doing it again, as Dask does after it loses a worker, gives the same output."""
    try:
        document = Document._quietly(planned.source, task.options)
        planned = replace(planned, warnings=document.warnings)
        inputs = [planned.source, *document._native_document.files_read()]
        if planned.output.exists() and any(map(planned.output.samefile, inputs)):
            raise Error(f"the output, {planned.output}, is the input or a file that it uses")
        planned.output.parent.mkdir(parents=True, exist_ok=True)
        _native.save(document._plan(task.view), task.encoding, os.fspath(planned.output))
    except (ValueError, OSError, MemoryError) as error:
        return replace(planned, error=error.with_traceback(None))
    return planned
