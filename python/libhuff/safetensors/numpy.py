"""Stands in for safetensors.numpy when loading."""

from typing import Any

from libhuff import safetensors
from libhuff._arguments import FileName

__all__ = ["load_file"]


def load_file(filename: FileName, *, backend: str = "mmap", threads: int = 1) -> dict[str, Any]:
    return safetensors.load_file(filename, "np", backend=backend, threads=threads)
