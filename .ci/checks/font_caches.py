#!/usr/bin/env python3
"""Holds what is read from fontconfig's caches to the fonts themselves, and tries stale and damaged caches."""

import os
import random
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

FONTS = Path("../shared/data/svg-suite/fonts")
TEXT = "Latin क あ ب"


def run(folder: Path, *command: str) -> subprocess.CompletedProcess[bytes]:
    environment = {**os.environ, "FONTCONFIG_FILE": str(folder / "fonts.conf")}
    return subprocess.run(command, env=environment, capture_output=True, timeout=20, check=False)


def faces(folder: Path) -> list[bytes]:
    """Each face's file and family. fontconfig takes a style from its name, so that can differ."""
    listed = run(folder, sys.argv[1], "--list-fonts").stdout.splitlines()
    return [line.split(b"',")[0] for line in listed]


def picture(folder: Path) -> bytes:
    return run(folder, sys.argv[1], "text", TEXT, "--font", "Noto Serif", "-c").stdout


def check(folder: Path) -> None:
    shutil.copytree(FONTS, folder / "fonts/inner", copy_function=shutil.copyfile)
    (folder / "fonts/inner").chmod(0o755)
    settings = f"<dir>{folder}/fonts</dir><cachedir>{folder}/cache</cachedir>"
    (folder / "fonts.conf").write_text(f"<fontconfig>{settings}</fontconfig>")
    scanned_faces, scanned_picture = faces(folder), picture(folder)
    run(folder, "fc-cache").check_returncode()
    assert scanned_picture and (faces(folder), picture(folder)) == (scanned_faces, scanned_picture)

    # A file that is emptied leaves its folder's date as it was, so only the cache can still name it.
    (folder / "fonts/inner/Yellowtail-Regular.ttf").write_bytes(b"")
    assert faces(folder) == scanned_faces, "the cache is not used"

    cache = max((folder / "cache").glob("*.cache-*"), key=lambda file: file.stat().st_size)
    sound = cache.read_bytes()
    chance = random.Random(1)
    for _ in range(100):
        damaged = bytearray(sound)
        for _ in range(100):
            damaged[chance.randrange(len(damaged))] = chance.randrange(256)
        cache.write_bytes(damaged)
        assert run(folder, sys.argv[1], "text", TEXT, "-c").returncode in (0, 1), "a damaged cache crashes"

    cache.write_bytes(sound)
    (folder / "fonts/inner/Yellowtail-Regular.ttf").unlink()
    assert len(faces(folder)) == len(scanned_faces) - 1, "a stale cache is used"


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        check(Path(temporary))
