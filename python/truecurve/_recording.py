"""A native scene, and the calls that made it. Replaying them copies it to another process, or undoes a bad one."""

from __future__ import annotations

import threading
from collections.abc import Iterable

from . import _native
from ._document import Document
from ._text import Text

Call = tuple[str, tuple[object, ...]]


class Recording:
    """The arguments of a call must be immutable, and fit to pickle."""

    def __init__(self, calls: Iterable[Call] = ()) -> None:
        self._calls = list(calls)
        self._scene: _native.Scene | None = None
        self._lock = threading.RLock()

    def record(self, method: str, *arguments: object) -> None:
        """Call a method of the native scene. If that fails, the scene stays as it was."""
        with self._lock:
            # A native scene keeps its first error for good, so after one it has to be made again.
            scene, self._scene = self._replayed(), None
            _apply(scene, method, arguments)
            self._calls.append((method, arguments))
            self._scene = scene

    def native(self) -> _native.Scene:
        """The scene as it is now."""
        with self._lock:
            return self._replayed().copy()

    def copy(self) -> Recording:
        """The recording as it is now."""
        with self._lock:
            copy = Recording(self._calls)
            copy._scene = self.native()
            return copy

    def _replayed(self) -> _native.Scene:
        if self._scene is None:
            scene = _native.Scene()
            for method, arguments in self._calls:
                _apply(scene, method, arguments)
            self._scene = scene
        return self._scene

    def __reduce__(self) -> tuple[type[Recording], tuple[list[Call]]]:
        return Recording, (self._calls,)


def _apply(scene: _native.Scene, method: str, arguments: tuple[object, ...]) -> None:
    getattr(scene, method)(*map(_to_native, arguments))


def _to_native(argument: object) -> object:
    match argument:
        case Recording():
            return argument.native()
        case Document():
            return argument._native_document.page()
        case Text():
            return argument._shaped
        case _:
            return argument
