"""compress() and decompress()."""

import array
import ctypes
import io
import mmap
import pickle
import sys
import tracemalloc
from collections.abc import Callable
from fractions import Fraction

import ml_dtypes
import numpy as np
import pytest

import libhuff
from libhuff import compress, decompress
from support import MIB, bomb, flipped, huff, noise, walk

GRID = walk(60, 70, 90)
VIEWS = {
    "fortran": np.asfortranarray(GRID),
    "strided": GRID[::2, 1:, ::3],
    "reversed": GRID[::-1, :, ::-1],
    "rows": GRID[:, 3:60],
    "column": GRID[:, :, 5:6],
    "swapped": GRID.transpose(1, 0, 2),
    "broadcast": np.broadcast_to(GRID[0, 0], (5000, 90)),
    "odd elements": np.frombuffer(noise(3 * MIB), "V3")[::2],
}


@pytest.mark.parametrize("size", [0, 1, 300, MIB - 1, MIB, 2 * MIB + 5])
@pytest.mark.parametrize("level", [0, 1, 9])
def test_round_trip(size: int, level: int) -> None:
    data = walk(size // 4 + 1).tobytes()[:size]
    archive = compress(data, level)
    assert type(archive) is bytes
    assert decompress(archive) == data


def test_agrees_with_the_command() -> None:
    data = GRID.tobytes()
    assert compress(data) == huff("-c", stdin=data)
    assert compress(data, level=9) == huff("-9c", stdin=data)
    assert huff("-dc", stdin=compress(GRID)) == data


@pytest.mark.parametrize("threads", [0, 3])
def test_threads_change_nothing(threads: int) -> None:
    data = walk(MIB)
    archive = compress(data, threads=threads)
    assert archive == compress(data)
    assert decompress(archive, threads=threads) == data.tobytes()


def test_takes_any_buffer() -> None:
    data = walk(1024).tobytes()
    with mmap.mmap(-1, len(data)) as mapped:
        mapped.write(data)
        c_array = (ctypes.c_int16 * 32 * 64).from_buffer_copy(data)
        for buffer in (bytearray(data), memoryview(data), array.array("d", data), mapped, c_array):
            assert decompress(compress(buffer)) == data
    assert decompress(compress(ctypes.c_int32(7))) == b"\7\0\0\0"


@pytest.mark.parametrize(
    "dtype",
    ["?", "u1", ">i2", "f2", "c16", "M8[s]", "m8[ms]", "S5", "U100", ml_dtypes.bfloat16],
    ids=str,
)
def test_takes_any_plain_dtype(dtype: str) -> None:
    data = np.arange(600).reshape(20, 30).astype(dtype)
    out = np.empty_like(data)
    assert decompress(compress(data), out) == data.nbytes
    assert out.tobytes() == data.tobytes()


@pytest.mark.parametrize(
    "data",
    [np.float64(2), np.array(3), np.zeros((0, 5)), np.ones(9, [("Open", "f4"), ("t", "u1")])],
)
def test_takes_unusual_arrays(data: np.ndarray) -> None:
    assert decompress(compress(data)) == data.tobytes()


@pytest.mark.parametrize("name", VIEWS)
@pytest.mark.parametrize("threads", [1, 2])
def test_reads_views_in_c_order(name: str, threads: int) -> None:
    archive = compress(VIEWS[name], threads=threads)
    assert archive == compress(np.ascontiguousarray(VIEWS[name]))
    assert decompress(archive) == VIEWS[name].tobytes()


@pytest.mark.parametrize("data", [walk(2048, 1024), walk(1024, 2048).T], ids=["plain", "view"])
def test_does_not_copy_its_input(data: np.ndarray) -> None:
    tracemalloc.start()
    compress(data)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 1.1 * data.nbytes  # the room for the archive


@pytest.mark.parametrize("size", [1, 2, 8192, 8193, MIB + 1, 5 * MIB + 7])
def test_a_result_that_grows_is_ordinary_bytes(size: int) -> None:
    data = noise(size)
    result = libhuff.HuffDecompressor().decompress(compress(data))
    assert (type(result), result, hash(result)) == (bytes, data, hash(data))


@pytest.mark.parametrize(
    ("data", "name"),
    [("text", "str"), (np.array([None]), "numpy.ndarray"), (Fraction(1, 2), "Fraction")],
)
def test_a_refusal_names_the_type(data: object, name: str) -> None:
    with pytest.raises(libhuff.UsageError, match=f"^this {name} "):
        compress(data)


@pytest.mark.parametrize(
    "data",
    [
        np.array([1, "a"], object),
        np.zeros(2, [("a", "i4"), ("b", "O")]),
        np.zeros(2, [("a", "M8[s]"), ("b", "O")]),
        np.array(["text"], np.dtypes.StringDType()),
        memoryview(np.array([None])),
        (ctypes.py_object * 2)(),
        "text",
        [1, 2],
        None,
    ],
)
def test_refuses_objects(data: object) -> None:
    with pytest.raises(libhuff.UsageError, match=r"pointers|not a bytes-like"):
        compress(data)
    if data is not None:
        with pytest.raises(libhuff.UsageError):
            decompress(compress(bytes(8)), out=data)


def write_to_file(data: object) -> bytes:
    stream = io.BytesIO()
    with libhuff.open(stream, "w") as file:
        file.write(data)
    return stream.getvalue()


def write_in_pieces(data: object) -> bytes:
    compressor = libhuff.HuffCompressor()
    return compressor.compress(data) + compressor.flush()


every_way_to_write = pytest.mark.parametrize("write", [compress, write_to_file, write_in_pieces])


@every_way_to_write
def test_a_masked_array_is_stored_as_by_tobytes(write: Callable[[object], bytes]) -> None:
    masked = np.ma.masked_greater(np.array([1, 999, 3], "i4"), 100)
    masked.fill_value = -9
    assert decompress(write(masked)) == np.array([1, -9, 3], "i4").tobytes()
    records = np.ma.array([(1, 2.0), (3, 4.0)], "i2,f4", mask=[(0, 1), (0, 0)])
    for data in (np.ma.masked_less(GRID, 0).T, np.ma.array(GRID), records):
        assert decompress(write(data)) == data.tobytes()


def test_out_cannot_hide_data_under_a_mask() -> None:
    out = np.ma.array([0, 0], "u1", mask=[False, False])
    assert decompress(compress(b"ab"), out) == 2
    assert out.tobytes() == b"ab"
    out[1] = np.ma.masked
    with pytest.raises(libhuff.UsageError, match="mask"):
        decompress(compress(b"ab"), out)


@every_way_to_write
def test_a_pickle_buffer_is_taken_as_pickle_means_it(write: Callable[[object], bytes]) -> None:
    fortran = VIEWS["fortran"]
    archive = write(pickle.PickleBuffer(fortran))
    assert decompress(archive) == fortran.tobytes("F")
    out = np.empty_like(fortran)
    decompress(archive, pickle.PickleBuffer(out))
    assert np.array_equal(out, fortran)


@pytest.mark.skipif(sys.version_info < (3, 12), reason="needs __buffer__")
def test_out_is_asked_to_be_writable() -> None:
    memory = bytearray(2)

    class WritableOnRequest:
        def __buffer__(self, flags: int) -> memoryview:
            return memoryview(memory) if flags & 1 else memoryview(memory).toreadonly()

    assert decompress(compress(b"hi"), WritableOnRequest()) == 2
    assert memory == b"hi"


@pytest.mark.parametrize("threads", [1, 2])
def test_a_large_archive_that_could_change_is_checked_as_strictly(threads: int) -> None:
    data = noise(3 * MIB)
    archive, out = compress(data), bytearray(len(data))
    assert decompress(bytearray(archive * 2), threads=threads) == data * 2
    assert decompress(memoryview(archive), out, threads=threads) == len(data)
    assert out == data
    faults = [
        (archive[:-1], libhuff.TruncatedError),
        (archive + bytes(9), libhuff.DamagedError),
        (flipped(archive, 2 * MIB + MIB // 2), libhuff.DamagedError),
        (flipped(archive, len(archive) - 30), libhuff.DamagedError),
        (data, libhuff.ForeignError),
        (archive + compress(b"!"), libhuff.TooLargeError),
    ]
    for bad, error in faults:
        with pytest.raises(error):
            decompress(bytearray(bad), out, threads=threads)


def test_fills_the_start_of_out() -> None:
    out = bytearray(b"......")
    assert decompress(compress(b"abc"), out) == 3
    assert out == b"abc..."


def test_fills_a_view_and_nothing_else() -> None:
    out, expected = np.zeros((2, 120, 70, 100), "f4")
    expected[::-2, :, 5:95] = GRID
    assert decompress(compress(GRID), out[::-2, :, 5:95]) == GRID.nbytes
    assert np.array_equal(out, expected)
    fortran = np.empty_like(GRID, order="F")
    decompress(compress(GRID), fortran, threads=2)
    assert np.array_equal(fortran, GRID)


def test_reads_an_archive_that_is_not_contiguous() -> None:
    archive = np.repeat(np.frombuffer(compress(b"abc"), "u1"), 2)[::2]
    out = bytearray(3)
    decompress(archive, out)
    assert decompress(archive) == out == b"abc"


def test_refuses_an_out_that_cannot_work() -> None:
    archive = bytearray(compress(b"abc"))
    with pytest.raises(libhuff.UsageError, match="read-only"):
        decompress(archive, b"...")
    with pytest.raises(libhuff.UsageError, match="overlaps"):
        decompress(archive, memoryview(archive)[::-2])
    for small in (bytearray(2), np.zeros(4, "u1")[::2]):
        with pytest.raises(libhuff.TooLargeError):
            decompress(archive, small)


def test_max_output() -> None:
    archive = compress(b"abc")
    assert decompress(archive, max_output=3) == b"abc"
    for out in (None, bytearray(9)):
        with pytest.raises(libhuff.TooLargeError):
            decompress(archive, out, max_output=2)
    with pytest.raises(libhuff.TooLargeError):
        decompress(archive, max_output=0)
    with pytest.raises(libhuff.TooLargeError, match=str(64 << 30)):
        decompress(bomb(), max_output=MIB)


def test_concatenated_archives_read_as_one() -> None:
    assert decompress(compress(b"ab") + compress(b"") + compress(b"c")) == b"abc"


@pytest.mark.parametrize(
    ("archive", "error"),
    [
        (b"", libhuff.TruncatedError),
        (compress(noise(900))[:-1], libhuff.TruncatedError),
        (flipped(compress(noise(900)), 500), libhuff.DamagedError),
        (compress(b"abc") + b"more", libhuff.DamagedError),
        (b"plain text, and no archive", libhuff.ForeignError),
        (compress(b"")[:4] + b"\x7f\x80" + compress(b"")[6:], libhuff.TooNewError),
    ],
    ids=["empty", "cut", "flipped", "trailing", "foreign", "new"],
)
def test_each_fault_has_its_error(archive: bytes, error: type[Exception]) -> None:
    for out in (None, bytearray(900)):
        with pytest.raises(error) as raised:
            decompress(archive, out)
        assert isinstance(raised.value, libhuff.Error)
        assert type(pickle.loads(pickle.dumps(raised.value))) is error


@pytest.mark.parametrize(
    "option",
    [{"level": 10}, {"level": -1}, {"level": "9"}, {"threads": -1}, {"row_size": 0.0}],
    ids=str,
)
def test_refuses_bad_options(option: dict[str, object]) -> None:
    with pytest.raises(libhuff.UsageError, match=next(iter(option))):
        compress(b"", **option)
    with pytest.raises(libhuff.UsageError, match=next(iter(option))):
        libhuff.open(io.BytesIO(), "w", **option)
