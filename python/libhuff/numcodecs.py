"""The codec "huff" for numcodecs, and so for Zarr format 2."""

from typing import Any

from numcodecs.abc import Codec
from numcodecs.compat import ensure_ndarray

from libhuff import DamagedError, compress, decompress
from libhuff._arguments import Buffer, checked_level

__all__ = ["Huff"]


def _in_memory_order(buffer: Buffer) -> Any:
    """A codec stores an array in Fortran order as it lies in memory."""
    array = ensure_ndarray(buffer)
    return array.T if array.flags.f_contiguous and not array.flags.c_contiguous else array


class Huff(Codec):  # type: ignore[misc]
    """Stores each chunk as one archive. `level` is that of libhuff.compress()."""

    codec_id = "huff"

    def __init__(self, level: int = 0) -> None:
        self.level = checked_level(level)

    def encode(self, buf: Buffer) -> bytes:
        return compress(_in_memory_order(buf), self.level)

    def decode(self, buf: Buffer, out: Buffer | None = None) -> Buffer:
        """`out` must have exactly the chunk's size."""
        if out is None:
            return decompress(buf)
        array = _in_memory_order(out)
        size = decompress(buf, array)
        if size != array.nbytes:
            raise DamagedError(f"the chunk holds {size} bytes, but its shape needs {array.nbytes}")
        return out
