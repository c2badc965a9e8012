#!/usr/bin/env python3
"""Runs the tests, examples and doc examples of the released commit against today's crates and command.

They are compiled by rustc itself, against the libraries that `cargo test --workspace` has built, so no
library is compiled a second time. A crate that they use must therefore stay in the workspace, at least as
a dev-dependency. Unit tests are not run, as they reach into private code.

released.py [PACKAGE...]
"""

import json
import os
import re
import subprocess
import sys
import tempfile
import tomllib
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path

RELEASE = "96160f6"
REPOSITORY = Path(__file__).resolve().parent.parent
LEFT_OUT = REPOSITORY / ".ci" / "released-left-out.txt"


@dataclass
class Library:
    version: str
    file: Path


@dataclass
class Build:
    """What `cargo test --workspace` has made of today's code."""

    libraries: dict[str, list[Library]] = field(default_factory=dict)
    command: str = ""

    def library(self, crate: str, requirement: str) -> Path | None:
        """Of several versions, the one that the release asked for."""
        found = self.libraries.get(crate, [])
        series = re.match(r"(0\.)*\d+", requirement)
        wanted = [library for library in found if series and library.version.startswith(series[0] + ".")]
        return (wanted or found)[-1].file if found else None


@dataclass
class Program:
    """One test suite or example of the release."""

    name: str
    package: Path
    source: Path
    is_test: bool


def build_today() -> Build:
    cargo = ["cargo", "test", "--locked", "--workspace", "--no-run", "--message-format=json-render-diagnostics"]
    messages = subprocess.run(cargo, cwd=REPOSITORY, check=True, stdout=subprocess.PIPE, text=True).stdout
    build = Build()
    for message in map(json.loads, messages.splitlines()):
        if message["reason"] != "compiler-artifact" or message["profile"]["test"]:
            continue
        if message["target"]["kind"] == ["bin"] and message["target"]["name"] == "truecurve":
            build.command = message["executable"]
        version = re.split("[#@]", message["package_id"])[-1]
        for file in map(Path, message["filenames"]):
            if file.suffix == ".rlib":
                build.libraries.setdefault(message["target"]["name"], []).append(Library(version, file))
    return build


def check_out_release(folder: Path) -> None:
    archive = subprocess.run(["git", "archive", RELEASE], cwd=REPOSITORY, check=False, stdout=subprocess.PIPE)
    if archive.returncode:
        sys.exit(f"the released commit, {RELEASE}, is not in this clone; fetch its whole history")
    subprocess.run(["tar", "-x", "-C", folder], input=archive.stdout, check=True)


def doc_examples(package: Path) -> str:
    """The examples in a package's doc comments, as the source of a test suite."""
    functions = []
    for file in sorted((package / "src").rglob("*.rs")):
        docs = "\n".join(re.findall(r"^\s*//[/!] ?(.*)$", file.read_text(), re.MULTILINE))
        module = "_".join(file.relative_to(package / "src").with_suffix("").parts)
        blocks = re.findall(r"^```(\w*)\n(.*?)^```$", docs, re.MULTILINE | re.DOTALL)
        for number, (kind, code) in enumerate(blocks, start=1):
            if kind in ("", "rust", "no_run"):
                attribute = "" if kind == "no_run" else "#[test]"
                body = re.sub(r"^\s*#( |$)", "", code, flags=re.MULTILINE)
                functions.append(f"{attribute} fn {module}_{number}() -> impl std::process::Termination {{\n{body}}}\n")
    return "".join(functions)


def programs_of(package: Path) -> Iterator[Program]:
    for main in sorted(package.glob("tests/*/main.rs")):
        yield Program(f"{package.name}/{main.parent.name}", package, main, is_test=True)
    if examples := doc_examples(package):
        (package / "docs.rs").write_text(examples)
        yield Program(f"{package.name}/docs", package, package / "docs.rs", is_test=True)
    for example in sorted(package.glob("examples/*.rs")):
        yield Program(f"{package.name}/examples/{example.stem}", package, example, is_test=False)


def linker_flags(package: Path, build: Build) -> list[str]:
    """Offers a program the crates that its package depended on."""
    manifest = tomllib.loads((package / "Cargo.toml").read_text())
    dependencies = {package.name: "", **manifest["dependencies"], **manifest.get("dev-dependencies", {})}
    flags = ["-L", f"dependency={Path(build.command).parent / 'deps'}"]
    for name, dependency in dependencies.items():
        crate = name.replace("-", "_")
        requirement = dependency if isinstance(dependency, str) else dependency.get("version", "")
        if library := build.library(crate, requirement):
            flags += ["--extern", f"{crate}={library}"]
    return flags


def compile_program(program: Program, build: Build) -> Path:
    executable = program.source.with_suffix(".exe")
    # The drawing tests work out their references in f64, which is slow unoptimised.
    level = 1 if program.name == "truecurve/drawing" else 0
    rustc = ["rustc", "--edition=2024", "--cap-lints=allow", f"-Copt-level={level}", "-Cdebug-assertions"]
    rustc += ["--test"] if program.is_test else []
    rustc += [*linker_flags(program.package, build), str(program.source), "-o", str(executable)]
    variables = {"CARGO_BIN_EXE_truecurve": build.command, "CARGO_TARGET_TMPDIR": str(program.package)}
    if subprocess.run(rustc, cwd=REPOSITORY, env=os.environ | variables, check=False).returncode:
        sys.exit(f"{program.name} of the release does not compile against today's crates")
    return executable


def read_left_out() -> dict[str, list[str]]:
    """The names of the tests to leave out, for each suite."""
    left_out: dict[str, list[str]] = {}
    for line in LEFT_OUT.read_text().splitlines():
        if line.strip() and not line.startswith("#"):
            words = line.split(maxsplit=2)
            if len(words) < 3:
                sys.exit(f"{LEFT_OUT.name}: expected a suite, a test and a reason in: {line}")
            left_out.setdefault(words[0], []).append(words[1])
    return left_out


def run(program: Program, executable: Path, left_out: list[str]) -> str | None:
    """Says what went wrong, if anything did."""
    skips = [flag for test in left_out for flag in ("--skip", test)]
    arguments = ["--quiet", "--exact", *skips] if program.is_test else []
    outcome = subprocess.run(
        [executable, *arguments], cwd=program.package, check=False, stdout=subprocess.PIPE, text=True
    )
    if outcome.returncode:
        print(outcome.stdout)
        return "failed"
    if not program.is_test:
        print(f"{program.name}: ran")
        return None
    counts = re.search(r"(\d+) passed;.* (\d+) filtered out", outcome.stdout)
    if not counts or int(counts[1]) == 0:
        return "ran no tests"
    if int(counts[2]) != len(left_out):
        return f"does not have every test that {LEFT_OUT.name} names"
    print(f"{program.name}: {counts[1]} passed, {counts[2]} left out")
    return None


def main() -> None:
    build = build_today()
    left_out = read_left_out()
    with tempfile.TemporaryDirectory() as scratch:
        check_out_release(Path(scratch))
        programs = [program for package in sorted(Path(scratch).glob("crates/*")) for program in programs_of(package)]
        if unknown := left_out.keys() - {program.name for program in programs if program.is_test}:
            sys.exit(f"{LEFT_OUT.name}: the release has no suite {', '.join(sorted(unknown))}")
        programs = [program for program in programs if program.package.name in sys.argv[1:] or not sys.argv[1:]]
        if not any(program.is_test for program in programs):
            sys.exit("no tests of the release were found")
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            executables = list(pool.map(lambda program: compile_program(program, build), programs))
        problems = [
            f"{program.name} of the release {problem}"
            for program, executable in zip(programs, executables, strict=True)
            if (problem := run(program, executable, left_out.get(program.name, [])))
        ]
    if problems:
        sys.exit("\n".join(problems))


if __name__ == "__main__":
    main()
