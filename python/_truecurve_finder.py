"""Lets ``savefig(backend="truecurve")`` find the backend in a program that has not called ``matplotlib.use``.

There matplotlib does not look at entry points, and imports ``matplotlib.backends.backend_truecurve``. This answers
for that one name. Python runs it at startup, by ``truecurve-matplotlib.pth``, so it imports nothing until it is asked.
"""

import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from importlib.machinery import ModuleSpec
    from types import ModuleType


class _Finder:
    def find_spec(self, name: str, path: object = None, target: object = None) -> "ModuleSpec | None":
        if name != "matplotlib.backends.backend_truecurve":
            return None
        from importlib.machinery import ModuleSpec

        return ModuleSpec(name, self)  # type: ignore[arg-type]

    def create_module(self, spec: "ModuleSpec") -> None:
        return None

    def exec_module(self, module: "ModuleType") -> None:
        from truecurve import mpl

        vars(module).update({name: getattr(mpl, name) for name in mpl.__all__})


sys.meta_path.append(_Finder())
