"""safe_open and load_file."""

import os
from typing import Any, Self

from libhuff import UsageError, _core
from libhuff._arguments import FileName, checked_threads
from libhuff._errors import naming
from libhuff.safetensors._frameworks import framework_named
from libhuff.safetensors._header import SafetensorError, read_header
from libhuff.safetensors._tensor import Slice


class safe_open:
    """Opens a compressed safetensors file, and decodes its tensors as they are asked for.

    `framework` is "np" or "pt". `backend` is there for the safetensors package's callers, and has
    no effect. Several threads, and forked processes, can read from one object at once.
    """

    def __init__(
        self,
        filename: FileName,
        framework: str,
        device: object = "cpu",
        *,
        backend: str = "mmap",
        threads: int = 1,
    ) -> None:
        if backend not in ("mmap", "pread"):
            raise UsageError(f'the backend must be "mmap" or "pread", not {backend!r}')
        threads = checked_threads(threads)
        self._filename = os.fspath(filename)
        self._framework = framework_named(framework, device)
        with open(self._filename, "rb", buffering=0) as file, naming(filename):
            if not file.seekable():
                raise UsageError("tensors are read through the index, which a pipe cannot reach")
            ranges = _core.Ranges(file.fileno(), threads)
            self._header = read_header(ranges)
        self._file: _core.Ranges | None = ranges

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self._file = None  # slices that were handed out keep the file open

    def metadata(self) -> dict[str, str] | None:
        metadata = self._header.metadata
        return None if metadata is None else dict(metadata)

    def keys(self) -> list[str]:
        """The tensors' names, sorted."""
        return sorted(self._header.entries)

    def offset_keys(self) -> list[str]:
        """The tensors' names in the file's order, which is the fastest to read them in."""
        return list(self._header.entries)

    def get_slice(self, name: str) -> Slice:
        file = self._file
        with naming(self._filename):
            if file is None:
                raise SafetensorError("the file is closed")
            if name not in self._header.entries:
                raise SafetensorError(f"the file does not contain tensor {name!r}")
        return Slice(file, self._filename, self._header.entries[name], self._framework)

    def get_tensor(self, name: str) -> Any:
        return self.get_slice(name)[()]

    def get_tensors(self) -> dict[str, Any]:
        return {name: self.get_tensor(name) for name in self.offset_keys()}


def load_file(
    filename: FileName,
    framework: str = "np",
    device: object = "cpu",
    *,
    backend: str = "mmap",
    threads: int = 1,
) -> dict[str, Any]:
    """Returns every tensor of a compressed safetensors file by name. See safe_open."""
    with safe_open(filename, framework, device, backend=backend, threads=threads) as file:
        return file.get_tensors()
