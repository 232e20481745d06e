"""Stands in for safetensors.torch when loading."""

from typing import Any

from libhuff import safetensors
from libhuff._arguments import FileName

__all__ = ["load_file"]


def load_file(
    filename: FileName, device: object = "cpu", *, backend: str = "mmap", threads: int = 1
) -> dict[str, Any]:
    return safetensors.load_file(filename, "pt", device, backend=backend, threads=threads)
