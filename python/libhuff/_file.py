"""File objects, in the manner of gzip and lzma."""

import builtins
import errno
import io
import os
import threading
from functools import partial
from typing import IO, Literal, TypeAlias, overload

from libhuff import _core
from libhuff._arguments import Buffer, FileName, checked_hint, checked_level, checked_threads
from libhuff._errors import UsageError
from libhuff._raw import RawReader

_BinaryMode: TypeAlias = Literal["r", "rb", "w", "wb", "x", "xb", "a", "ab"]
_TextMode: TypeAlias = Literal["rt", "wt", "xt", "at"]
_File: TypeAlias = FileName | IO[bytes] | io.IOBase

_BUFFER_SIZE = 1 << 16


def _write_raw(file: io.RawIOBase, data: bytes) -> int:
    """None from a raw file means that nothing was written; from others it means that all was."""
    count: int | None = file.write(data)
    if count is None:
        raise BlockingIOError(errno.EAGAIN, "the file must be in blocking mode")
    return count


class HuffFile(io.BufferedIOBase):
    """A binary file that is compressed as it is written, or restored as it is read.

    `file` is a name, or a binary file object, which is used from its position and left open. The
    other arguments are those of compress(). There is no fileno(), because NumPy and PyTorch would
    use it to go around the compression.
    """

    # For close(), which also runs when the constructor has failed.
    _reader: "io.BufferedReader[RawReader] | None" = None
    _writer: _core.Writer | None = None
    _writing_process = 0
    # A file that is left open may be written and closed after Python has emptied its modules.
    _getpid = staticmethod(os.getpid)

    def __init__(
        self,
        file: _File,
        mode: str = "rb",
        *,
        level: int = 0,
        threads: int = 1,
        record_size: int | None = None,
        row_size: int | None = None,
    ) -> None:
        # All is checked before a file is emptied.
        if mode not in ("r", "rb", "w", "wb", "x", "xb", "a", "ab"):
            raise UsageError(f"invalid mode: {mode!r}")
        level, threads = checked_level(level), checked_threads(threads)
        record_size = checked_hint("record_size", record_size) or 0
        row_size = checked_hint("row_size", row_size) or 0
        reads = mode[0] == "r"

        self._mode = "rb" if reads else "wb"
        self._lock = threading.RLock()
        self._is_own = isinstance(file, str | bytes | os.PathLike)
        self._file: IO[bytes]
        if isinstance(file, str | bytes | os.PathLike):
            self._file = builtins.open(os.fspath(file), mode[0] + "b", buffering=0)  # noqa: SIM115
        elif hasattr(file, "read" if reads else "write") and not isinstance(file, io.TextIOBase):
            self._file = file  # type: ignore[assignment]
        else:
            raise UsageError(f"file must be a name or a binary file object, not {file!r}")

        if reads:
            raw = RawReader(self._file, is_own=self._is_own, threads=threads)
            self._reader = io.BufferedReader(raw, _BUFFER_SIZE)
        else:
            # Python code in the sink would let a signal in while a block is half delivered.
            sink = partial(_write_raw, file) if isinstance(file, io.RawIOBase) else self._file.write
            self._writer = _core.Writer(sink, level, threads, record_size, row_size)
            self._writing_process = self._getpid()

    def __del__(self) -> None:
        # A forked child that exits must not end the archive that its parent is still writing.
        if self._writer is not None and self._writing_process != self._getpid():
            self._writer = None
        self.close()

    @property
    def name(self) -> str:
        return self._file.name

    @property
    def mode(self) -> str:
        return self._mode

    @property
    def closed(self) -> bool:
        return self._reader is None and self._writer is None

    def close(self) -> None:
        """Ends the archive, if it is being written."""
        if self.closed:
            return
        with self._lock:
            try:
                if self._writer is not None:
                    self._writer.finish()
                if self._reader is not None:
                    self._reader.close()
            finally:
                self._reader = self._writer = None
                if self._is_own:
                    self._file.close()

    def readable(self) -> bool:
        self._check_open()
        return self._mode == "rb"

    def writable(self) -> bool:
        return not self.readable()

    def seekable(self) -> bool:
        return self.readable() and self._reading().seekable()

    def read(self, size: int | None = -1, /) -> bytes:
        return self._reading().read(-1 if size is None or size < 0 else size)

    def read1(self, size: int = -1, /) -> bytes:
        return self._reading().read1(size)

    def readinto(self, buffer: Buffer, /) -> int:
        return self._reading().readinto(buffer)  # type: ignore[arg-type]

    def readline(self, size: int | None = -1, /) -> bytes:
        return self._reading().readline(size)

    def peek(self, size: int = 0, /) -> bytes:
        return self._reading().peek(size)

    def seek(self, offset: int, whence: int = io.SEEK_SET, /) -> int:
        """Moves in the original data, through the index. It decodes nothing."""
        return self._reading().seek(offset, whence)

    def tell(self) -> int:
        return self._reading().tell() if self.readable() else self._writing().position

    def write(self, data: Buffer, /) -> int:
        with self._lock:
            self._writing_process = self._getpid()
            return self._writing().write(data)

    def flush(self) -> None:
        """Makes all that was written decodable. This ends a block, which costs some ratio."""
        if self.writable():
            with self._lock:
                self._writing().flush()
                if hasattr(self._file, "flush"):
                    self._file.flush()

    def _check_open(self) -> None:
        if self.closed:
            raise UsageError("I/O operation on closed file")

    def _reading(self) -> "io.BufferedReader[RawReader]":
        if (reader := self._reader) is None:
            self._check_open()
            raise io.UnsupportedOperation("the file is not open for reading")
        return reader

    def _writing(self) -> _core.Writer:
        if (writer := self._writer) is None:
            self._check_open()
            raise io.UnsupportedOperation("the file is not open for writing")
        return writer


class _UnderText(HuffFile):
    """TextIOWrapper starts UTF-16 with its byte order mark only on a file that says it can seek."""

    def seekable(self) -> bool:
        return self.writable() or super().seekable()


@overload
def open(
    file: _File,
    mode: _BinaryMode = "rb",
    *,
    level: int = 0,
    threads: int = 1,
    record_size: int | None = None,
    row_size: int | None = None,
) -> HuffFile: ...
@overload
def open(
    file: _File,
    mode: _TextMode,
    *,
    level: int = 0,
    threads: int = 1,
    record_size: int | None = None,
    row_size: int | None = None,
    encoding: str | None = None,
    errors: str | None = None,
    newline: str | None = None,
) -> io.TextIOWrapper: ...
def open(
    file: _File,
    mode: str = "rb",
    *,
    level: int = 0,
    threads: int = 1,
    record_size: int | None = None,
    row_size: int | None = None,
    encoding: str | None = None,
    errors: str | None = None,
    newline: str | None = None,
) -> HuffFile | io.TextIOWrapper:
    """Opens an archive as a HuffFile, or with a mode such as "rt" as a text file.

    The modes are "r", "w", "x" and "a", which adds another archive; files of several read as one.
    """
    is_text = mode in ("rt", "wt", "xt", "at")
    binary = partial(
        _UnderText if is_text else HuffFile,
        file,
        level=level,
        threads=threads,
        record_size=record_size,
        row_size=row_size,
    )
    if not is_text:
        if (encoding, errors, newline) != (None, None, None):
            raise UsageError(f"mode {mode!r} takes no encoding, errors or newline")
        return binary(mode)
    encoding = io.text_encoding(encoding)
    io.TextIOWrapper(io.BytesIO(), encoding, errors, newline)  # fails before a file is emptied
    return io.TextIOWrapper(binary(mode[0]), encoding, errors, newline)
