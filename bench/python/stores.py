"""Whole Zarr arrays and HDF5 datasets, in memory, beside their usual compressors."""

import io
import math
from collections.abc import Mapping
from functools import partial
from typing import Any

import h5py
import hdf5plugin
import numcodecs
import zarr
from zarr.codecs import BloscCodec, ZstdCodec

from cases import Case, Codec
from libhuff.hdf5 import Huff
from libhuff.zarr import HuffCodec
from samples import Array, Sample

zarr.config.set({"threading.max_workers": 1})
numcodecs.blosc.use_threads = False


def _chunks(array: Array) -> tuple[int, ...]:
    """Equal runs of whole rows, of at most 1 MiB."""
    count = math.ceil(len(array) / max(1, (1 << 20) // array[:1].nbytes))
    return (math.ceil(len(array) / count), *array.shape[1:])


def _zarr(sample: Sample, compressor: Any) -> Case | None:
    array = sample.plain
    if array.dtype.kind == "V":
        return None
    array = array.astype(array.dtype.newbyteorder("="))  # as format 3 stores it

    def write() -> Any:
        return zarr.create_array({}, data=array, chunks=_chunks(array), compressors=compressor)

    return Case(
        write,
        lambda stored: stored[...],
        lambda restored: restored.tobytes() == array.tobytes(),
        size=lambda stored: int(stored.nbytes_stored()),
    )


def _hdf5(sample: Sample, options: Mapping[str, object]) -> Case | None:
    array = sample.plain
    if array.dtype.kind == "V":
        return None

    def write() -> io.BytesIO:
        stream = io.BytesIO()
        with h5py.File(stream, "w") as file:
            file.create_dataset("x", data=array, chunks=_chunks(array), **options)
        return stream

    def read(stream: io.BytesIO) -> Any:
        with h5py.File(stream) as file:
            return file["x"][...]

    return Case(
        write,
        read,
        lambda restored: restored.tobytes() == array.tobytes(),
        size=lambda stream: len(stream.getvalue()),
    )


ZARR: dict[str, Codec] = {
    "huff": partial(_zarr, compressor=HuffCodec()),
    "zstd (the default)": partial(_zarr, compressor=ZstdCodec()),
    "Blosc: LZ4, shuffle": partial(_zarr, compressor=BloscCodec(cname="lz4", shuffle="shuffle")),
    "none": partial(_zarr, compressor=None),
}
HDF5: dict[str, Codec] = {
    "huff": partial(_hdf5, options=Huff()),
    "gzip, shuffle": partial(_hdf5, options={"compression": "gzip", "shuffle": True}),
    "LZF, shuffle": partial(_hdf5, options={"compression": "lzf", "shuffle": True}),
    "Blosc: LZ4, shuffle": partial(_hdf5, options=hdf5plugin.Blosc()),
    "none": partial(_hdf5, options={}),
}
