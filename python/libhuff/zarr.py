"""The codec "huff" for Zarr format 3. That for format 2 is in libhuff.numcodecs."""

from __future__ import annotations

import asyncio
import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Self

from zarr.abc.codec import BytesBytesCodec

from libhuff import UsageError, _core, compress, decompress
from libhuff._arguments import checked_level

if TYPE_CHECKING:
    from zarr.abc.buffer import Buffer
    from zarr.core.array_spec import ArraySpec

__all__ = ["HuffCodec"]


def _plain_size(spec: ArraySpec) -> int | None:
    """The bytes of a chunk's elements, or None if they vary in length."""
    dtype = spec.dtype.to_native_dtype()
    return None if dtype.hasobject else int(dtype.itemsize) * math.prod(spec.shape)


def _size_limit(spec: ArraySpec) -> int | None:
    """Zarr does not say which codecs come before this one, so there is room for what they add."""
    size = _plain_size(spec)
    return None if size is None else size + size // 16 + 1024


@dataclass(frozen=True)
class HuffCodec(BytesBytesCodec):
    """Stores each chunk as one archive: `zarr.create_array(..., compressors=HuffCodec())`."""

    is_fixed_size = False

    level: int = 0

    def __post_init__(self) -> None:
        object.__setattr__(self, "level", checked_level(self.level))

    @classmethod
    def from_dict(cls, data: dict[str, Any]) -> Self:
        configuration = data.get("configuration", {})
        is_known = isinstance(configuration, dict) and configuration.keys() <= {"level"}
        if data.get("name") != "huff" or not is_known:
            raise UsageError(f"not a huff codec that this release knows: {data!r}")
        return cls(**configuration)

    def to_dict(self) -> dict[str, Any]:
        return {"name": "huff", "configuration": {"level": self.level}}

    def compute_encoded_size(self, input_byte_length: int, chunk_spec: ArraySpec) -> int:
        raise NotImplementedError("the size of an archive depends on its data")

    def _encode_sync(self, chunk: Buffer, spec: ArraySpec) -> Buffer:
        limit = _size_limit(spec)
        if limit is not None and len(chunk) > limit:
            raise UsageError(
                f"the codecs before huff made {len(chunk)} bytes of a chunk whose shape allows "
                f"{limit}, so it could not be read back; put huff directly after the bytes codec"
            )
        record_size = row_size = 0
        if len(chunk) == _plain_size(spec):
            element_size = spec.dtype.to_native_dtype().itemsize
            record_size, row_size = _core.array_hints(element_size, spec.shape, self.level)
        archive = compress(
            chunk.as_numpy_array(), self.level, record_size=record_size, row_size=row_size
        )
        return spec.prototype.buffer.from_bytes(archive)

    def _decode_sync(self, chunk: Buffer, spec: ArraySpec) -> Buffer:
        data = decompress(chunk.as_numpy_array(), max_output=_size_limit(spec))
        return spec.prototype.buffer.from_bytes(data)

    async def _encode_single(self, chunk_data: Buffer, chunk_spec: ArraySpec) -> Buffer:
        return await asyncio.to_thread(self._encode_sync, chunk_data, chunk_spec)

    async def _decode_single(self, chunk_data: Buffer, chunk_spec: ArraySpec) -> Buffer:
        return await asyncio.to_thread(self._decode_sync, chunk_data, chunk_spec)
