"""One call for each array: huff, its peers, and huff's C API."""

import ctypes
from dataclasses import replace
from functools import partial
from pathlib import Path

import blosc2
import numcodecs
import numpy as np
import pcodec
from zipnn import ZipNN

import libhuff
from cases import Case, Codec
from samples import Sample

WIDEST_BLOSC_TYPE = 255  # bytes; Blosc does not shuffle a wider one


def _huff(sample: Sample, level: int = 0) -> Case:
    out = np.zeros_like(sample.array)
    return Case(
        lambda: libhuff.compress(sample.array, level),
        lambda archive: libhuff.decompress(archive, out),
        lambda _: out.tobytes() == sample.array.tobytes(),
    )


def _huff_without_hints(sample: Sample) -> Case:
    return _huff(replace(sample, array=sample.raw))


def _zstd(sample: Sample) -> Case:
    data = sample.raw
    out = np.zeros_like(data)
    codec = numcodecs.Zstd(level=3)
    return Case(
        lambda: codec.encode(data),
        lambda archive: codec.decode(archive, out),
        lambda _: np.array_equal(out, data),
    )


def blosc2_case(sample: Sample, codec: str, level: int, bytedelta: bool = False) -> Case:
    data = sample.raw
    out = np.zeros_like(data)
    type_size = sample.array.itemsize * (sample.array.shape[-1] if sample.has_channels else 1)
    if type_size > WIDEST_BLOSC_TYPE:
        type_size = sample.array.itemsize
    # bytedelta takes the type size as its parameter.
    filters = {
        "filters": [blosc2.Filter.SHUFFLE, blosc2.Filter.BYTEDELTA],
        "filters_meta": [0, type_size],
    }
    parameters = blosc2.CParams(
        codec=blosc2.Codec[codec],
        clevel=level,
        typesize=type_size,
        nthreads=1,
        **(filters if bytedelta else {}),
    )
    return Case(
        lambda: blosc2.compress2(data, cparams=parameters),
        lambda archive: blosc2.decompress2(archive, out, nthreads=1),
        lambda _: np.array_equal(out, data),
    )


def pcodec_case(sample: Sample) -> Case | None:
    columns = sample.typed_columns()
    if not columns:
        return None
    out = [np.zeros_like(column) for column in columns]
    config = pcodec.ChunkConfig(enable_8_bit=True)
    return Case(
        lambda: [pcodec.standalone.simple_compress(column, config) for column in columns],
        lambda parts: list(map(pcodec.standalone.simple_decompress_into, parts, out)),
        lambda _: all(a.tobytes() == b.tobytes() for a, b in zip(out, columns, strict=True)),
        size=lambda parts: sum(map(len, parts)),
    )


def _zipnn(sample: Sample) -> Case | None:
    if not sample.is_weights:
        return None
    coder = ZipNN(input_format="byte", bytearray_dtype=sample.array.dtype.name, threads=1)
    data = sample.array.tobytes()
    scratch = bytearray(data)

    def refill() -> None:  # ZipNN reorders its input in place
        scratch[:] = data

    return Case(
        lambda: coder.compress(scratch),
        coder.decompress,
        lambda restored: bytes(restored) == data,
        prepare=refill,
    )


CODECS: dict[str, Codec] = {
    "huff": _huff,
    "huff, no hints": _huff_without_hints,
    "huff, level 1": partial(_huff, level=1),
    "huff, level 3": partial(_huff, level=3),
    "Blosc2: LZ4, shuffle": partial(blosc2_case, codec="LZ4", level=5),
    "Blosc2: zstd, bytedelta": partial(blosc2_case, codec="ZSTD", level=3, bytedelta=True),
    "pcodec": pcodec_case,
    "ZipNN": _zipnn,
    "zstd -3": _zstd,
}


def _c_api(library: ctypes.CDLL, sample: Sample) -> Case:
    """Both of its buffers exist already. ctypes adds a few microseconds."""
    data = sample.array
    library.huff_compress_bound.restype = ctypes.c_size_t
    archive = np.zeros(library.huff_compress_bound(ctypes.c_size_t(data.nbytes)), "u1")
    out = np.zeros_like(data)
    data_at, archive_at, out_at = (a.ctypes.data_as(ctypes.c_void_p) for a in (data, archive, out))
    size, room, written = map(ctypes.c_size_t, (data.nbytes, archive.nbytes, 0))

    def encode() -> int:
        library.huff_compress(data_at, size, archive_at, room, ctypes.byref(written), 0)
        return written.value

    return Case(
        encode,
        lambda count: library.huff_decompress(
            archive_at, ctypes.c_size_t(count), out_at, size, ctypes.byref(written)
        ),
        lambda status: status == 0 and np.array_equal(out, data),
        size=int,
    )


def interfaces(library: Path) -> dict[str, Codec]:
    """For samples of plain bytes, which have no hints, so that both do the same work."""
    return {"C API": partial(_c_api, ctypes.CDLL(str(library))), "Python": _huff}
