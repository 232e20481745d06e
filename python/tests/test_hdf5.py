"""The HDF5 plugin, under h5py's own HDF5 and under the system's tools."""

import ctypes
import os
import shutil
import subprocess
from collections.abc import Iterator
from pathlib import Path

import h5py
import numpy as np
import pytest

import libhuff
from libhuff.hdf5 import FILTER_ID, PLUGIN_PATH, Huff
from support import bomb, compile_c, flipped, huff, noise, run_python, terrain, walk

DATA = walk(250, 330)
CHUNKS = (100, 200)
FIRST = DATA[:100, :200]


@pytest.fixture
def path(tmp_path: Path) -> Path:
    return tmp_path / "data.h5"


@pytest.fixture
def file(path: Path) -> Iterator[h5py.File]:
    with h5py.File(path, "w", rdcc_nbytes=0) as opened:  # no cache, so that every read decodes
        yield opened


def run_tool(name: str, *arguments: str | Path) -> subprocess.CompletedProcess[str]:
    if not shutil.which(name):
        pytest.skip(f"{name} is not installed")
    environment = os.environ | {"HDF5_PLUGIN_PATH": PLUGIN_PATH}
    return subprocess.run([name, *arguments], env=environment, capture_output=True, text=True)


def first_chunk(dataset: h5py.Dataset) -> bytes:
    skipped_filters, chunk = dataset.id.read_direct_chunk((0,) * dataset.ndim)
    assert skipped_filters == 0
    return chunk


def test_a_chunk_is_an_ordinary_archive(file: h5py.File) -> None:
    dataset = file.create_dataset("x", data=DATA, chunks=CHUNKS, **Huff(level=9))
    assert np.array_equal(dataset, DATA)
    assert first_chunk(dataset) == libhuff.compress(FIRST, level=9)
    assert huff("-dc", stdin=first_chunk(dataset)) == FIRST.tobytes()


def test_what_the_file_stores(file: h5py.File) -> None:
    dataset = file.create_dataset("x", (99, 99, 3), "u2", chunks=(50, 40, 3), compression=Huff(9))
    number, _, values, name = dataset.id.get_create_plist().get_filter(0)
    assert (number, name) == (36680, b"huff")
    assert values == (9, 0, 240, 12_000, 0, 1)


@pytest.mark.parametrize(("level", "dtype"), [(0, "i2"), (1, "i8")])
def test_the_chunk_gives_the_hints(file: h5py.File, level: int, dtype: str) -> None:
    # Rows, or a width, that no search would choose.
    first = terrain(300, 400).reshape(400, 300).view(dtype)
    data = np.tile(first, (2, 2))
    chunk = first_chunk(file.create_dataset("x", data=data, chunks=first.shape, **Huff(level)))
    assert chunk == libhuff.compress(first, level) != libhuff.compress(first.tobytes(), level)


@pytest.mark.parametrize("dtype", ["u1", ">i2", "c16", "S300", "f4,u1,(3,)i2"])
def test_dtypes_and_data_that_does_not_shrink(file: h5py.File, dtype: str) -> None:
    data = np.frombuffer(noise(500 * np.dtype(dtype).itemsize), dtype)
    dataset = file.create_dataset("x", data=data, **Huff())
    assert dataset[...].tobytes() == data.tobytes()
    assert data.tobytes().startswith(libhuff.decompress(first_chunk(dataset)))


def test_variable_length_strings(file: h5py.File) -> None:
    words = [b"word" * count for count in range(300)]
    dataset = file.create_dataset("x", data=words, dtype=h5py.string_dtype(), **Huff())
    assert list(dataset[...]) == words


@pytest.mark.parametrize("other", [{"shuffle": True}, {"fletcher32": True}, {"scaleoffset": 0}])
def test_with_other_filters(file: h5py.File, other: dict[str, object]) -> None:
    data = np.frombuffer(noise(DATA.nbytes), "i4").reshape(DATA.shape)
    dataset = file.create_dataset("x", data=data, chunks=CHUNKS, **Huff(), **other)
    assert first_chunk(dataset).startswith(b"\x8fHUF")
    assert np.array_equal(dataset, data)


def test_after_a_checksum_as_in_netcdf(file: h5py.File) -> None:
    properties = h5py.h5p.create(h5py.h5p.DATASET_CREATE)
    properties.set_fletcher32()
    dataset = file.create_dataset("x", data=DATA, chunks=CHUNKS, dcpl=properties, **Huff())
    assert len(libhuff.decompress(first_chunk(dataset))) == FIRST.nbytes + 4
    assert np.array_equal(dataset, DATA)


def test_the_links_of_a_group(path: Path) -> None:
    set_filter = ctypes.CDLL(h5py.h5z.__file__).H5Pset_filter
    properties = h5py.h5p.create(h5py.h5p.GROUP_CREATE)
    level = ctypes.byref(ctypes.c_uint(1))
    assert set_filter(ctypes.c_int64(properties.id), FILTER_ID, 0, ctypes.c_size_t(1), level) == 0
    names = [f"link{number:03}" for number in range(300)]
    with h5py.File(path, "w", libver="latest") as file:
        group = h5py.Group(h5py.h5g.create(file.id, b"group", gcpl=properties))
        for name in names:
            group[name] = h5py.SoftLink("/x")
    assert b"\x8fHUF" in path.read_bytes()
    with h5py.File(path) as file:
        assert list(file["group"]) == names


# An HDF5 whose memory is not malloc's. round_trip() returns its number of allocations.
HOST = """
    #include <stdlib.h>
    #include <string.h>
    static int made, freed;
    int H5get_libversion(unsigned* major, unsigned* minor, unsigned* patch) {
      *major = 2, *minor = *patch = 0;
      return 0;
    }
    void* H5allocate_memory(size_t size, _Bool clear) {
      return ++made, (char*)calloc(size + 24, 1) + 24;
    }
    int H5free_memory(void* memory) { return ++freed, free((char*)memory - 24), 0; }
    typedef size_t Filter(unsigned, size_t, const unsigned*, size_t, size_t*, void**);
    int round_trip(Filter** filter_class) {
      size_t capacity = 999;
      void* buffer = memset(H5allocate_memory(capacity, 0), 7, capacity);
      size_t size = filter_class[5](0, 0, 0, capacity, &capacity, &buffer);
      size = filter_class[5](0x100, 0, 0, size, &capacity, &buffer);
      int is_whole = size == 999 && ((char*)buffer)[998] == 7;
      H5free_memory(buffer);
      return is_whole && made == freed ? made : -1;
    }
"""


def test_memory_comes_from_hdf5(tmp_path: Path) -> None:
    code = """
        import ctypes, sys
        host, plugin = map(ctypes.CDLL, sys.argv[1:])
        plugin.H5PLget_plugin_info.restype = ctypes.c_void_p
        print(host.round_trip(ctypes.c_void_p(plugin.H5PLget_plugin_info())))
    """
    host = compile_c(HOST, tmp_path / "host.so")
    assert run_python(code, host, Path(PLUGIN_PATH, "libh5huff.so")) == "3\n"


def test_the_arguments_are_a_value() -> None:
    assert dict(Huff(9)) == {"compression": FILTER_ID, "compression_opts": (9,)}
    assert len({Huff(9), Huff(9), Huff()}) == 2
    assert isinstance(Huff(), h5py.filters.FilterRefBase)


def test_resize_and_rewrite(file: h5py.File) -> None:
    dataset = file.create_dataset("x", data=DATA[:30], maxshape=(None, 330), **Huff())
    dataset.resize(DATA.shape)
    dataset[20:] = DATA[20:]
    assert np.array_equal(dataset, DATA)


def test_a_bad_level_fails_at_once(file: h5py.File) -> None:
    with pytest.raises(libhuff.UsageError):
        Huff(10)
    with pytest.raises((ValueError, OSError, RuntimeError), match="huff: "):
        file.create_dataset("x", data=DATA, compression=FILTER_ID, compression_opts=(10,))


@pytest.mark.parametrize(
    ("chunk", "cause"),
    [
        (flipped(libhuff.compress(FIRST), 9000), "damaged"),
        (libhuff.compress(FIRST)[:-1], "cut short"),
        (b"junk" * 20, "not a huff archive"),
        (libhuff.compress(FIRST[:99]), "its shape needs 80000"),
        (bomb(), "its shape needs 80000"),
    ],
    ids=["flipped", "cut", "foreign", "short", "bomb"],
)
def test_a_bad_chunk_is_an_error(file: h5py.File, path: Path, chunk: bytes, cause: str) -> None:
    dataset = file.create_dataset("x", data=DATA, chunks=CHUNKS, **Huff())
    dataset.id.write_direct_chunk((0, 0), chunk)
    with pytest.raises(OSError, match=r"filter|huff"):
        dataset[0, 0]
    assert np.array_equal(dataset[100:], DATA[100:])
    file.close()
    result = run_tool("h5dump", "--enable-error-stack", path)
    assert result.returncode == 1
    assert cause in result.stderr


def test_h5py_finds_the_plugin_by_the_path(path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setenv("HDF5_PLUGIN_PATH", PLUGIN_PATH)
    code = """
        import sys, h5py
        with h5py.File(sys.argv[1], "w") as file:
            file.create_dataset("x", data=range(999), compression=36680)
        print(h5py.File(sys.argv[1])["x"][998])
    """
    assert run_python(code, path) == "998\n"
    with h5py.File(path) as file:
        assert libhuff.decompress(first_chunk(file["x"]))[8] == 1


def test_h5dump_reads(file: h5py.File, path: Path) -> None:
    file.create_dataset("x", data=DATA, chunks=CHUNKS, **Huff())
    file.close()
    raw = path.with_name("raw")
    assert run_tool("h5dump", "-d", "x", "-b", "LE", "-o", raw, path).returncode == 0
    assert raw.read_bytes() == DATA.tobytes()


def test_h5repack_removes_adds_and_rechunks(file: h5py.File, path: Path) -> None:
    file.create_dataset("x", data=DATA, chunks=CHUNKS, **Huff())
    file["words"] = [b"word"] * 300
    file.close()
    steps = [
        (["-f", "NONE"], FIRST.tobytes()),
        (["-f", f"UD={FILTER_ID},1,1,9"], libhuff.compress(FIRST, level=9)),
        (["-l", "x:CHUNK=200x300"], libhuff.compress(DATA[:200, :300], level=9)),
    ]
    for number, (flags, chunk) in enumerate(steps):
        source, path = path, path.with_name(f"{number}.h5")
        assert run_tool("h5repack", *flags, source, path).returncode == 0
        with h5py.File(path) as repacked:
            assert np.array_equal(repacked["x"], DATA)
            assert list(repacked["words"]) == [b"word"] * 300
            assert repacked["words"].compression == repacked["x"].compression
            assert first_chunk(repacked["x"]) == chunk
