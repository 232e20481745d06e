"""The unbuffered reader under a HuffFile."""

import errno
import io
import os
import stat
from collections.abc import Callable
from functools import partial
from typing import IO

from libhuff import _core
from libhuff._arguments import Buffer
from libhuff._errors import DamagedError, TruncatedError, UsageError, naming


def _read_some(file: IO[bytes], size: int) -> bytes:
    """Does not wait for `size` bytes, so that what a pipe has sent can be decoded at once."""
    has_read1 = getattr(type(file), "read1", io.BufferedIOBase.read1) is not io.BufferedIOBase.read1
    read: Callable[[int], bytes | None] = getattr(file, "read1" if has_read1 else "read")
    data = read(size)
    if data is None:
        raise BlockingIOError(errno.EAGAIN, "the file must be in blocking mode")
    return data


def _can_seek(file: IO[bytes]) -> bool:
    try:
        return file.seekable()
    except AttributeError:  # a member of a streamed tar file has the method, but it fails so
        return False


def _read_at(file: IO[bytes], start: int, position: int, size: int) -> bytes:
    file.seek(start + position)
    return file.read(size)


class RawReader(io.RawIOBase):
    """Reads through the index where it can, and else from the front.

    A pipe cannot reach its index, and a cut file has none, but gives its good blocks before it
    fails. Nothing is read before the first use. The BufferedReader above makes one call at a time.
    """

    def __init__(self, file: IO[bytes], *, is_own: bool, threads: int) -> None:
        self._file = file
        self._name = getattr(file, "name", None)
        self._threads = threads
        self._is_seekable = _can_seek(file)
        self._start = file.tell() if self._is_seekable else 0
        # Another's fileno() may belong to a layer below the archive, as that of a GzipFile does.
        self._has_descriptor = is_own and stat.S_ISREG(os.fstat(file.fileno()).st_mode)
        self._position = 0
        self._decoder: _core.Ranges | _core.Scanner | None = None

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return self._is_seekable

    def tell(self) -> int:
        return self._position

    def close(self) -> None:
        self._decoder = None
        super().close()

    def readinto(self, buffer: Buffer, /) -> int:
        with naming(self._name):
            decoder = self._started()
            if isinstance(decoder, _core.Ranges):
                count = decoder.read_into(self._position, buffer)
            else:
                count = decoder.read_into(buffer)
        self._position += count
        return count

    def readall(self) -> bytes:
        with naming(self._name):
            decoder = self._started()
            if isinstance(decoder, _core.Ranges):
                data = decoder.read(self._position, decoder.size)
                self._position += len(data)
                return data
        return b"".join(iter(partial(self.read, 1 << 20), b""))

    def seek(self, offset: int, whence: int = io.SEEK_SET, /) -> int:
        """Stops at the data's ends, as in gzip and lzma."""
        if whence not in (io.SEEK_SET, io.SEEK_CUR, io.SEEK_END):
            raise UsageError(f"invalid whence: {whence}")
        if whence == io.SEEK_SET and offset < 0:
            raise UsageError(f"negative position: {offset}")
        if not isinstance(self._decoder, _core.Ranges):
            resume_at = self._file.tell()
            try:
                with naming(self._name):
                    self._decoder = self._read_index()
            finally:
                self._file.seek(resume_at)
        size = self._decoder.size
        self._position = max(0, min((0, self._position, size)[whence] + offset, size))
        return self._position

    def _read_index(self) -> _core.Ranges:
        if self._has_descriptor:
            return _core.Ranges(self._file.fileno(), self._threads)
        self._file.seek(0, io.SEEK_END)
        size = max(0, self._file.tell() - self._start)
        return _core.Ranges(partial(_read_at, self._file, self._start), size)

    def _started(self) -> _core.Ranges | _core.Scanner:
        if self._decoder is None and self._is_seekable:
            try:
                self._decoder = self._read_index()
            except (DamagedError, TruncatedError):
                self._file.seek(self._start)
        if self._decoder is None:
            self._decoder = _core.Scanner(partial(_read_some, self._file))
        return self._decoder
