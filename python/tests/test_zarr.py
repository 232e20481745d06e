"""The codecs for Zarr formats 3 and 2."""

import json
import pickle
from pathlib import Path

import numcodecs
import numpy as np
import pytest
import zarr
from zarr.codecs import BytesCodec, Crc32cCodec, ShardingCodec, TransposeCodec, ZstdCodec
from zarr.metadata.migrate_v3 import migrate_v2_to_v3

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
@pytest.mark.parametrize(("level", "dtype"), [(0, "i2"), (1, "i8")])
def test_the_chunk_gives_the_hints(tmp_path: Path, version: int, level: int, dtype: str) -> None:
    # Rows, or a width, that no search would choose.
    first = terrain(300, 400).reshape(400, 300).view(dtype)
    data = np.tile(first, (2, 2))
    create(tmp_path, data, version, chunks=first.shape, compressors=CODECS[version](level))
    chunk = (tmp_path / FIRST_CHUNK[version]).read_bytes()
    assert chunk == libhuff.compress(first, level) != libhuff.compress(first.tobytes(), level)


@both_formats
def test_a_reader_needs_no_import(tmp_path: Path, version: int) -> None:
    create(tmp_path, version=version)
    code = "import sys, zarr; print(zarr.open_array(sys.argv[1])[249, 329].item())"
    assert float(run_python(code, tmp_path)) == DATA[-1, -1]


def test_the_description_is_a_plain_dict() -> None:
    description = HuffCodec(3).to_dict()
    assert type(description) is dict  # PyYAML's safe_dump() takes no subclass
    assert description == {"name": "huff", "configuration": {"level": 3}}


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
@pytest.mark.parametrize("inner", [[], [HuffCodec(), Crc32cCodec()]], ids=["plain", "coded"])
def test_after_a_shard_of_the_smallest_chunks(tmp_path: Path, inner: list[object]) -> None:
    data = np.arange(1, 201, dtype="u1").reshape(10, 20)
    shards = ShardingCodec(chunk_shape=(1, 1), codecs=[BytesCodec(), *inner])
    create(tmp_path, data, chunks=data.shape, serializer=shards)
    assert np.array_equal(read(tmp_path), data)


@pytest.mark.filterwarnings("ignore:Combining a `sharding_indexed`")
def test_never_writes_what_it_would_not_read(tmp_path: Path) -> None:
    shards = ShardingCodec(chunk_shape=(1, 1), codecs=[BytesCodec(), *[Crc32cCodec()] * 300])
    with pytest.raises(libhuff.UsageError, match="could not be read back"):
        create(tmp_path, DATA[:2, :2], chunks=(2, 2), serializer=shards)


@pytest.mark.parametrize("order", ["C", "F"])
def test_one_codec_serves_both_formats(tmp_path: Path, order: str) -> None:
    for codec in (HuffCodec(9), Huff(9)):
        create(tmp_path / type(codec).__name__, version=2, compressors=codec, order=order)
    for name in (".zarray", FIRST_CHUNK[2]):
        assert (tmp_path / "HuffCodec" / name).read_bytes() == (
            tmp_path / "Huff" / name
        ).read_bytes()
    array = zarr.create_array({}, data=DATA, zarr_format=2, compressors=[HuffCodec()], order=order)
    assert np.array_equal(pickle.loads(pickle.dumps(array))[...], DATA)


@pytest.mark.filterwarnings("ignore:Consolidated metadata")
@pytest.mark.parametrize("version", [3, 2])
def test_consolidated_metadata(tmp_path: Path, version: int) -> None:
    group = zarr.create_group(tmp_path, zarr_format=version)
    group.create_array("x", data=DATA, compressors=HuffCodec())
    zarr.consolidate_metadata(tmp_path)
    assert np.array_equal(zarr.open_consolidated(tmp_path)["x"][...], DATA)


@pytest.mark.parametrize("order", ["C", "F"])
def test_a_store_migrates_to_format_3(tmp_path: Path, order: str) -> None:
    create(tmp_path, version=2, compressors=Huff(9), order=order)
    migrate_v2_to_v3(input_store=zarr.storage.LocalStore(tmp_path))
    stored = json.loads((tmp_path / "zarr.json").read_text())["codecs"][-1]
    assert stored == {"name": "huff", "configuration": {"level": 9}}
    assert np.array_equal(zarr.open_array(tmp_path, zarr_format=3)[...], DATA)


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


def test_xarray_with_dask_on_workers_that_never_import_libhuff(tmp_path: Path) -> None:
    import xarray as xr
    from distributed import Client

    dataset = xr.Dataset(
        {"heat": (("time", "y", "x"), walk(6, 40, 50))},
        {"time": np.arange(6).astype("M8[D]").astype("M8[ns]"), "x": np.linspace(0, 1, 50)},
    )
    cluster = {"host": "127.0.0.1", "dashboard_address": None, "worker_dashboard_address": None}
    with Client(n_workers=2, threads_per_worker=1, **cluster) as client:
        for number, (version, codec) in enumerate([(3, HuffCodec), (2, HuffCodec), (2, Huff)]):
            store = tmp_path / str(number)
            encoding = {name: {"compressors": [codec()]} for name in dataset.variables}
            dataset.chunk(time=1).to_zarr(
                store, encoding=encoding, zarr_format=version, consolidated=False
            )
            assert zarr.open_array(store / "heat").compressors == (CODECS[version](),)
            stored = xr.open_zarr(store, consolidated=False)
            for worker in client.nthreads():
                assert client.compute(stored, workers=worker).result().identical(dataset)
