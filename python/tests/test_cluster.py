"""Tiles and batches, on executors and on a real local cluster."""

import multiprocessing
import os
import signal
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import numpy as np
import pytest
from distributed import Client, LocalCluster, as_completed, futures_of

import truecurve
from pictures import decode, difference, svg
from truecurve import Document, Scene, convert_files

ART = svg(
    '<radialGradient id="a"><stop stop-color="red"/><stop offset="1" stop-color="#00f8"/></radialGradient>'
    '<circle cx="20" cy="10" r="9" fill="url(#a)"/><path d="M0 0Q30 30 40 2" fill="none" stroke="teal" '
    'stroke-dasharray="2 1"/><rect x="5" y="5" width="9" height="9" filter="blur(.4px)"/>'
)


@pytest.fixture(scope="module")
def client():
    settings = {"n_workers": 3, "threads_per_worker": 1, "dashboard_address": None, "host": "127.0.0.1"}
    with LocalCluster(**settings) as cluster, Client(cluster) as client:
        yield client


def kill_a_worker(client):
    """Kill one of this cluster's workers that holds work, or else any."""
    processes, busy = client.run(os.getpid), client.processing()
    os.kill(processes[max(processes, key=lambda worker: len(busy.get(worker, ())))], signal.SIGKILL)


def write_files(folder, count):
    folder.mkdir(parents=True)
    for index in range(count):
        (folder / f"{index:03}.svg").write_text(svg(f'<rect width="40" height="20" fill="rgb({index} 0 0)"/>'))
    return folder


def assert_all_written(results, count):
    assert [result.error for result in results] == [None] * count
    assert [decode(result.output.read_bytes())[0, 0, 0] for result in results] == list(range(count))


def test_a_huge_picture_is_lazy():
    tiles = Document(ART).to_dask(width=1_000_000, tile=(1000, 2000))
    assert (tiles.shape, tiles.chunksize, tiles.dtype) == ((500_000, 1_000_000, 4), (1000, 2000, 4), np.uint8)
    assert tiles[250_000, 500_000].compute().tolist() == [255, 0, 0, 255]


def test_tiles_of_a_region_of_a_scene_are_of_the_scene_as_it_was():
    scene = Scene(50, 50)
    scene.circles(np.random.default_rng(1).random((99, 2)) * 50, 3, "#08f8")
    view = {"scale": 4, "region": (30, 50, 150, 999)}
    whole, tiles = scene.to_numpy(**view), scene.to_dask(tile=64, **view)
    scene.fill("M0 0H50V50z")
    assert difference(tiles.compute(scheduler="threads"), whole).max() <= 1


def test_tiles_from_a_cluster_join_to_the_whole(client):
    document = Document(ART)
    assert difference(document.to_dask(width=900, tile=200).compute(), document.to_numpy(width=900)).max() <= 1


def test_no_tile_is_lost_with_a_worker(client):
    def slowly(tile):
        time.sleep(0.1)
        return tile

    document = Document(ART)
    tiles = document.to_dask(width=800, tile=100)
    tiles = client.persist(tiles.map_blocks(slowly, meta=tiles._meta))
    next(as_completed(futures_of(tiles)))
    kill_a_worker(client)
    assert difference(tiles.compute(), document.to_numpy(width=800)).max() <= 1


def test_no_file_is_lost_with_a_worker(client, tmp_path):
    def progress(done, total, result):
        if done == 1:
            kill_a_worker(client)

    results = convert_files(write_files(tmp_path / "in", 90), tmp_path, executor=client, progress=progress, width=600)
    assert_all_written(results, 90)


@pytest.mark.parametrize("kind", ["default", "threads", "processes", "dask"])
def test_each_file_has_a_result(kind, tmp_path, request):
    folder = write_files(tmp_path / "in" / "deep", 4).parent
    (folder / "torn.svg").write_text("<svg")
    (folder / "warned.svg").write_text(svg('<image href="gone.png" width="9" height="9"/>'))
    executor = {
        "default": lambda: None,
        "threads": ThreadPoolExecutor,
        "processes": lambda: ProcessPoolExecutor(2, multiprocessing.get_context("spawn")),
        "dask": lambda: request.getfixturevalue("client").get_executor(),
    }[kind]()
    calls = []
    sources = [folder, tmp_path / "missing.svg", folder / "warned.svg"]
    results = convert_files(
        sources, tmp_path / "out", executor=executor, progress=lambda *call: calls.append(call), format="webp"
    )
    if executor:
        executor.shutdown()
    *good, torn, warned, missing, twice = results
    assert_all_written(good, 4)
    assert good[0].output == tmp_path / "out/deep/000.webp"
    assert isinstance(torn.error, truecurve.ParseError)
    assert not torn.output.exists()
    assert warned.ok
    assert "gone.png" in warned.warnings[0]
    assert isinstance(missing.error, FileNotFoundError)
    assert "already the output" in str(twice.error)
    assert [call[:2] for call in calls] == [(done, 8) for done in range(1, 9)]


def test_an_input_is_never_overwritten(tmp_path):
    (source := tmp_path / "a.png").write_text(ART)
    [result] = convert_files(source, tmp_path)
    assert "is the input" in str(result.error)
    assert source.read_text() == ART
