#!/usr/bin/env python3
"""Fails if sibling modules of a crate import each other in a circle.

A folder stands for all the files in it. A name counts where it is defined, and not where it is exported
again. A module and its own children may use each other, and tests may use anything.

With arguments, only the crates with those source folders are checked.
"""

import re
import sys
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from pathlib import Path

Name = tuple[str, ...]

NOT_CODE = re.compile(r"""//[^\n]*|/\*.*?\*/|\br(\#*)".*?"\1|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])'""", re.DOTALL)
TESTS = re.compile(r"^#\[cfg\(test\)\]\nmod \w+ \{.*?^\}", re.DOTALL | re.MULTILINE)
USE = re.compile(r"\buse\s+([\w:][^;]*);")
PATH = re.compile(r"\b(?:crate|super)(?:::\w+)+")


@dataclass
class Module:
    file: Path
    #: The path that each imported name stands for.
    imported: dict[str, Name]
    #: Every path that the code mentions.
    paths: list[Name]


def imports_in(tree: str) -> Iterator[tuple[str, Name]]:
    """The name and the path of each leaf of a `use`."""
    prefixes: list[Name] = [()]
    path: Name = ()
    alias = ""
    for token in [*re.findall(r"\bas\s+\w+|\w+|[{},]", tree), ","]:
        if token == "{":
            prefixes.append(prefixes[-1] + path)
            path = ()
        elif token in ",}":
            if path:
                whole = prefixes[-1] + (() if path == ("self",) else path)
                yield alias or whole[-1], whole
            path, alias = (), ""
            if token == "}":
                prefixes.pop()
        elif len(words := token.split()) == 2:
            alias = words[1]
        else:
            path += (token,)


def read_crate(source: Path) -> dict[Name, Module]:
    modules = {}
    for file in sorted(source.rglob("*.rs")):
        name = file.relative_to(source).with_suffix("").parts
        if name[-1] == "mod" or name in [("lib",), ("main",)]:
            name = name[:-1]
        if "tests" not in name:
            code = TESTS.sub("", NOT_CODE.sub("", file.read_text()))
            imports = [leaf for tree in USE.findall(code) for leaf in imports_in(tree)]
            written_out = [tuple(path.split("::")) for path in PATH.findall(USE.sub("", code))]
            modules[name] = Module(file, dict(imports), [path for _, path in imports] + written_out)
    return modules


def home_of(path: Name, at: Name, modules: dict[Name, Module]) -> Name:
    """The module that defines what `path` means in the module `at`. For another crate's name, that is `at`."""
    for index, part in enumerate(path):
        if part == "crate":
            at = ()
        elif part == "super":
            at = at[:-1]
        elif (*at, part) in modules:
            at = (*at, part)
        elif part != "self":
            origin = modules[at].imported.get(part)
            if origin and origin[0] != part:
                return home_of(origin + path[index + 1 :], at, modules)
            break
    return at


def uses_among_siblings(modules: dict[Name, Module]) -> dict[Name, dict[Name, str]]:
    """For each module, the siblings that it uses, each with one place where it does."""
    uses: dict[Name, dict[Name, str]] = defaultdict(dict)
    for name, module in modules.items():
        for path in module.paths:
            home = home_of(path, name, modules)
            for depth, (ours, theirs) in enumerate(zip(name, home, strict=False), start=1):
                if ours != theirs:
                    uses[name[:depth]].setdefault(home[:depth], f"{module.file} uses {'::'.join(path)}")
                    break
    return uses


def circles(uses: dict[Name, dict[Name, str]]) -> Iterator[list[str]]:
    """The places that make each circle. One link of each is then taken out, to find the next."""
    while True:
        try:
            TopologicalSorter(uses).prepare()
            return
        except CycleError as error:
            circle = error.args[1][::-1]
            yield [uses[user][used] for user, used in pairwise(circle)]
            del uses[circle[0]][circle[1]]


def main() -> int:
    root = Path(__file__).parent.parent
    sources = [Path(folder) for folder in sys.argv[1:]] or sorted(root.glob("crates/*/src"))
    found = [circle for source in sources for circle in circles(uses_among_siblings(read_crate(source)))]
    for circle in found:
        print("These imports run in a circle:", *circle, sep="\n    ")
    print(f"{len(sources)} crates have {len(found)} circles of imports")
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
