"""The codecs for Zarr formats 3 and 2."""

import json
import pickle
from pathlib import Path

import numcodecs
import numpy as np
import pytest
import xarray as xr
import zarr
from zarr.codecs import Crc32cCodec, ShardingCodec, TransposeCodec, ZstdCodec

import libhuff
from libhuff.numcodecs import Huff
from libhuff.zarr import HuffCodec
from support import bomb, flipped, huff, noise, run_python, terrain, walk

DATA = walk(250, 330)
CODECS = {3: HuffCodec, 2: Huff}
FIRST_CHUNK = {3: "c/0/0", 2: "0.0"}
both_formats = pytest.mark.parametrize("version", [3, 2])


def create(folder: Path, data: np.ndarray = DATA, version: int = 3, **options: object) -> None:
    options = {"chunks": (100, 200), "compressors": CODECS[version]()} | options
    zarr.create_array(folder, data=data, zarr_format=version, **options)


def read(folder: Path) -> np.ndarray:
    return zarr.open_array(folder, mode="r")[...]


@both_formats
def test_a_chunk_is_an_ordinary_archive(tmp_path: Path, version: int) -> None:
    create(tmp_path, version=version, compressors=CODECS[version](level=9))
    chunk = (tmp_path / FIRST_CHUNK[version]).read_bytes()
    assert chunk == libhuff.compress(DATA[:100, :200], level=9)
    assert huff("-dc", stdin=chunk) == DATA[:100, :200].tobytes()


@both_formats
@pytest.mark.parametrize("level", [0, 1])
def test_the_chunk_gives_the_hints(tmp_path: Path, version: int, level: int) -> None:
    data = terrain(128, 128)
    create(tmp_path, data, version, chunks=(64, 80), compressors=CODECS[version](level))
    chunk = (tmp_path / FIRST_CHUNK[version]).read_bytes()
    assert chunk == libhuff.compress(data[:64, :80], level)
    assert len(chunk) < 0.9 * len(libhuff.compress(data[:64, :80].tobytes(), level))


@both_formats
def test_a_reader_needs_no_import(tmp_path: Path, version: int) -> None:
    create(tmp_path, version=version)
    code = "import sys, zarr; print(zarr.open_array(sys.argv[1])[249, 329].item())"
    assert float(run_python(code, tmp_path)) == DATA[-1, -1]


def test_metadata(tmp_path: Path) -> None:
    create(tmp_path, compressors=HuffCodec(level=np.int64(1)))
    stored = json.loads((tmp_path / "zarr.json").read_text())["codecs"][1]
    assert stored == {"name": "huff", "configuration": {"level": 1}}
    assert HuffCodec.from_dict({"name": "huff"}) == HuffCodec()
    assert Huff(1).get_config() == {"id": "huff", "level": 1}
    assert numcodecs.get_codec({"id": "huff", "level": 1}) == Huff(1)
    with pytest.raises(libhuff.UsageError, match="colour"):
        HuffCodec.from_dict({"name": "huff", "configuration": {"colour": 1}})


@both_formats
def test_codecs_pickle_and_check_their_level(version: int) -> None:
    assert pickle.loads(pickle.dumps(CODECS[version](7))) == CODECS[version](7) != CODECS[version]()
    with pytest.raises(libhuff.UsageError):
        CODECS[version](10)


@pytest.mark.filterwarnings("ignore::zarr.errors.UnstableSpecificationWarning")
@both_formats
@pytest.mark.parametrize("dtype", ["?", "u1", ">i4", "c16", "M8[s]", "U7", "T"])
def test_dtypes(tmp_path: Path, version: int, dtype: str) -> None:
    data = np.arange(1, 1201).reshape(30, 40).astype(dtype)
    create(tmp_path, data, version, chunks=(16, 16))
    assert np.array_equal(read(tmp_path), data)


def test_long_strings_have_no_limit(tmp_path: Path) -> None:
    data = np.array(["long" * 50_000, ""], "T")
    create(tmp_path, data, chunks=(2,))
    assert np.array_equal(read(tmp_path), data)


@pytest.mark.parametrize(
    "options",
    [
        {"chunks": (50, 50), "shards": (100, 200)},
        {"serializer": ShardingCodec(chunk_shape=(20, 20))},
        {"filters": TransposeCodec(order=(1, 0))},
        {"compressors": [Crc32cCodec(), HuffCodec()]},
        {"compressors": [ZstdCodec(), HuffCodec(), Crc32cCodec()]},
        {"version": 2, "order": "F"},
        {"version": 2, "filters": numcodecs.Shuffle(4)},
    ],
    ids=["shards", "over shards", "transposed", "after crc", "between", "fortran", "shuffled"],
)
@pytest.mark.filterwarnings("ignore:Combining a `sharding_indexed`")
def test_pipelines(tmp_path: Path, options: dict[str, object]) -> None:
    data = np.frombuffer(noise(DATA.nbytes), "i4").reshape(DATA.shape).copy()
    create(tmp_path, data, **options)
    array = zarr.open_array(tmp_path)
    array[90:110, 7] = data[90:110, 7] = 5
    assert np.array_equal(read(tmp_path), data)
    assert np.array_equal(array[60:70, 190:210], data[60:70, 190:210])


@pytest.mark.filterwarnings("ignore:Combining a `sharding_indexed`")
def test_never_writes_what_it_would_not_read(tmp_path: Path) -> None:
    with pytest.raises(libhuff.UsageError, match="could not be read back"):
        create(
            tmp_path, DATA[:20, :20], chunks=(20, 20), serializer=ShardingCodec(chunk_shape=(1, 1))
        )


@both_formats
def test_a_damaged_chunk_is_an_error(tmp_path: Path, version: int) -> None:
    create(tmp_path, version=version)
    path = tmp_path / FIRST_CHUNK[version]
    chunk = path.read_bytes()
    for bad in (flipped(chunk, len(chunk) // 2), chunk[:-1], b"junk"):
        path.write_bytes(bad)
        with pytest.raises(libhuff.Error):
            read(tmp_path)
    path.write_bytes(libhuff.compress(DATA[:99, :200]))
    with pytest.raises(ValueError, match="reshape"):
        read(tmp_path)


def test_a_chunk_cannot_claim_more_than_its_shape(tmp_path: Path) -> None:
    create(tmp_path)
    (tmp_path / FIRST_CHUNK[3]).write_bytes(bomb())
    with pytest.raises(libhuff.TooLargeError):
        read(tmp_path)


def test_numcodecs_out() -> None:
    fortran = np.asfortranarray(DATA)
    chunk = Huff().encode(fortran)
    out = np.empty_like(fortran)
    assert Huff().decode(chunk, out) is out
    assert np.array_equal(out, DATA)
    with pytest.raises(libhuff.TooLargeError):
        Huff().decode(bomb(), out)
    with pytest.raises(libhuff.DamagedError):
        Huff().decode(chunk, bytearray(DATA.nbytes + 1))
    with pytest.raises(libhuff.UsageError):
        Huff().encode(np.array([None]))


@both_formats
def test_xarray_with_dask_in_other_processes(tmp_path: Path, version: int) -> None:
    dataset = xr.Dataset(
        {"heat": (("time", "y", "x"), walk(6, 40, 50))},
        {"time": np.arange(6).astype("M8[D]").astype("M8[ns]"), "x": np.linspace(0, 1, 50)},
    )
    encoding = {name: {"compressors": [CODECS[version]()]} for name in dataset.variables}
    dataset.chunk(time=2).to_zarr(
        tmp_path, encoding=encoding, zarr_format=version, consolidated=False
    )
    assert zarr.open_array(tmp_path / "heat").compressors == (CODECS[version](),)
    stored = xr.open_zarr(tmp_path, consolidated=False)
    assert stored.compute(scheduler="processes", num_workers=1).identical(dataset)
