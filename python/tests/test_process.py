"""The package among threads, signals and other processes, and the command that it installs."""

import doctest
import multiprocessing
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import truecurve
from pictures import decode, svg

DISC = svg('<circle cx="20" cy="10" r="8" fill="#c33"/>')
# At this size it takes many minutes.
SLOW = svg(
    '<filter id="a"><feTurbulence baseFrequency=".1" numOctaves="9"/></filter><rect width="40" height="20" filter="url(#a)"/>'
)
SLOW_DOCUMENT = f"truecurve.Document({SLOW!r}, truecurve.Options(limits=truecurve.Limits(painting_steps=2**60)))"
COMMAND = Path(sys.executable).with_name("truecurve")


def python(code):
    return subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True, timeout=120).stdout


def test_other_threads_run_during_a_drawing():
    document = truecurve.Document(SLOW, truecurve.Options(limits=truecurve.Limits(painting_steps=2**60)))
    with ThreadPoolExecutor() as pool:
        drawing, turns = pool.submit(document.to_png, scale=1000, timeout=0.5, threads=1), 0
        while not drawing.done():
            time.sleep(0.002)
            turns += 1
    assert isinstance(drawing.exception(), TimeoutError)
    assert turns > 10


def test_threads_share_a_document():
    document = truecurve.Document(DISC)
    with ThreadPoolExecutor(8) as pool:
        pictures = list(pool.map(lambda width: document.to_png(width=width), range(600, 632)))
    assert pictures == [document.to_png(width=width) for width in range(600, 632)]


def test_a_thread_with_a_small_stack_draws_a_deep_document():
    deep, pictures = svg('<g opacity=".999">' * 900 + '<rect width="9" height="9"/>' + "</g>" * 900), []
    previous = threading.stack_size(1 << 18)
    thread = threading.Thread(target=lambda: pictures.append(truecurve.Document(deep).to_numpy()))
    thread.start()
    threading.stack_size(previous)
    thread.join()
    assert pictures[0][0, 0, 3] == pytest.approx(255 * 0.999**900, abs=1)


def test_ctrl_c_stops_a_drawing_and_spares_the_file(tmp_path):
    (output := tmp_path / "old.png").write_text("old")
    printed = python(f"""
import signal, threading, truecurve
signal.signal(signal.SIGINT, signal.default_int_handler)
document = {SLOW_DOCUMENT}
threading.Timer(0.3, signal.raise_signal, [signal.SIGINT]).start()
try:
    document.save({str(output)!r}, scale=1000)
except KeyboardInterrupt:
    print("stopped", document.to_numpy().shape)
""")
    assert printed == "stopped (20, 40, 4)\n"
    assert output.read_text() == "old"


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_forked_child_draws_after_its_parent_has():
    expected = truecurve.svg2png(DISC, scale=50)
    with multiprocessing.get_context("fork").Pool(2) as pool:
        assert pool.apply_async(truecurve.svg2png, [DISC], {"scale": 50}).get(60) == expected


def test_svg2png_imports_nothing_heavy():
    code = f"import sys, truecurve; truecurve.svg2png({DISC!r}); print({{'numpy', 'PIL'}} & sys.modules.keys())"
    assert python(code) == "set()\n"


def test_the_examples_in_docstrings_are_true():
    for name in truecurve.__all__:
        item = getattr(truecurve, name)
        assert item.__doc__
        example = doctest.DocTestParser().get_doctest(
            item.__doc__, dict(vars(sys.modules[item.__module__])), name, None, 0
        )
        example.globs["Path"] = truecurve.Path
        assert doctest.DocTestRunner().run(example).failed == 0


def test_the_command_converts_and_has_its_exit_codes(tmp_path):
    def run(*arguments):
        return subprocess.run([COMMAND, *arguments], input=DISC.encode(), capture_output=True, check=False)

    assert (decode(run("-w", "80", "-", "-c").stdout) == truecurve.Document(DISC).to_numpy(width=80)).all()
    assert run("--version").stdout.decode() == f"truecurve {truecurve.__version__}\n"
    missing = run(tmp_path / "missing.svg")
    assert (missing.returncode, b"missing.svg" in missing.stderr) == (1, True)
    assert run("--no-such-flag").returncode == 2


def test_ctrl_c_ends_the_command():
    arguments = [COMMAND, "-", "-c", "-z", "1000", "--perf", "--max-painting-steps", "1000000G"]
    streams = {"stdin": subprocess.PIPE, "stdout": subprocess.DEVNULL, "stderr": subprocess.PIPE}
    # A shell leaves the signal ignored in what it runs in the background. A handler is reset to the default by `exec`.
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    with subprocess.Popen(arguments, **streams) as command:
        signal.signal(signal.SIGINT, previous)
        command.stdin.write(SLOW.encode())
        command.stdin.close()
        assert command.stderr.readline().startswith(b"Reading")
        command.send_signal(signal.SIGINT)
        assert command.wait(60) == -signal.SIGINT
