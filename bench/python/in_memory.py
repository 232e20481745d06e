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


def _huff(sample: Sample, level: int = 0) -> Case:
    out = np.zeros_like(sample.array)
    return Case(
        lambda: libhuff.compress(sample.array, level),
        lambda archive: libhuff.decompress(archive, out),
        lambda _: out.tobytes() == sample.array.tobytes(),
    )


def _huff_without_hints(sample: Sample) -> Case:
    return _huff(replace(sample, array=sample.array.reshape(-1).view("u1")))


def _zstd(sample: Sample) -> Case:
    data = sample.array.reshape(-1).view("u1")
    out = np.zeros_like(data)
    codec = numcodecs.Zstd(level=3)
    return Case(
        lambda: codec.encode(data),
        lambda archive: codec.decode(archive, out),
        lambda _: np.array_equal(out, data),
    )


def _blosc2(sample: Sample, **options: object) -> Case:
    data = sample.array.reshape(-1).view("u1")
    out = np.zeros_like(data)
    record_size = sample.array.itemsize * (sample.array.shape[-1] if sample.has_channels else 1)
    # bytedelta takes the type size as its parameter.
    meta = [0, record_size] if "filters" in options else [0] * 6
    parameters = blosc2.CParams(typesize=record_size, nthreads=1, filters_meta=meta, **options)
    return Case(
        lambda: blosc2.compress2(data, cparams=parameters),
        lambda archive: blosc2.decompress2(archive, out, nthreads=1),
        lambda _: np.array_equal(out, data),
    )


def _pcodec(sample: Sample) -> Case | None:
    array = sample.plain
    if array.dtype.kind == "V":
        return None
    array = array.astype(array.dtype.newbyteorder("="))
    channels = array.reshape(-1, array.shape[-1] if sample.has_channels else 1).T.copy()
    out = np.zeros_like(channels)
    config = pcodec.ChunkConfig(enable_8_bit=True)
    return Case(
        lambda: [pcodec.standalone.simple_compress(channel, config) for channel in channels],
        lambda parts: list(map(pcodec.standalone.simple_decompress_into, parts, out)),
        lambda _: out.tobytes() == channels.tobytes(),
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
    "Blosc2: LZ4, shuffle": partial(_blosc2, codec=blosc2.Codec.LZ4, clevel=5),
    "Blosc2: zstd, bytedelta": partial(
        _blosc2,
        codec=blosc2.Codec.ZSTD,
        clevel=3,
        filters=[blosc2.Filter.SHUFFLE, blosc2.Filter.BYTEDELTA],
    ),
    "pcodec": _pcodec,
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
