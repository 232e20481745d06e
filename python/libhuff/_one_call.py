"""Compressing and restoring data in memory."""

from typing import overload

from libhuff import _core
from libhuff._arguments import (
    NO_LIMIT,
    Buffer,
    checked_count,
    checked_hint,
    checked_level,
    checked_threads,
)


def compress(
    data: Buffer,
    level: int = 0,
    threads: int = 1,
    *,
    record_size: int | None = None,
    row_size: int | None = None,
) -> bytes:
    """Returns an archive of any buffer's bytes, in C order. It holds neither type nor shape.

    `level` is 1 (fastest) to 9 (smallest), or 0 for the default. `threads=0` uses every CPU.
    `record_size` and `row_size` are hints in bytes. They come from the array's type and shape
    unless `record_size` is given, and 0 leaves one to the encoder's search.
    """
    return _core.compress(
        data,
        checked_level(level),
        checked_threads(threads),
        checked_hint("record_size", record_size),
        checked_hint("row_size", row_size),
    )


@overload
def decompress(
    data: Buffer, out: None = None, max_output: int | None = None, threads: int = 1
) -> bytes: ...
@overload
def decompress(
    data: Buffer, out: Buffer, max_output: int | None = None, threads: int = 1
) -> int: ...
def decompress(
    data: Buffer, out: Buffer | None = None, max_output: int | None = None, threads: int = 1
) -> bytes | int:
    """Restores one archive, or several that are concatenated, and returns the bytes.

    With `out`, it fills that buffer from its start, in C order, and returns the number of bytes.
    After a failure `out` holds nothing of use. An archive that holds more than `out` or
    `max_output` allows raises TooLargeError; set one of them for input that you do not trust.
    """
    limit = NO_LIMIT if max_output is None else checked_count("max_output", max_output)
    if out is None:
        return _core.decompress(data, limit, checked_threads(threads))
    return _core.decompress_into(data, out, limit, checked_threads(threads))
