"""Data and helpers for all the tests."""

import errno
import io
import os
import subprocess
import sys
import textwrap
from pathlib import Path

import numpy as np
import pytest

import libhuff

MIB = 1 << 20  # the largest block


def walk(*shape: int, dtype: str = "float32", seed: int = 1) -> np.ndarray:
    """A random walk along the last axis, which compresses as measurements do."""
    return np.random.default_rng(seed).normal(0, 3, shape).cumsum(-1).astype(dtype)


def terrain(*shape: int, dtype: str = "int16") -> np.ndarray:
    """Smooth along its first two axes, so that the row before predicts well."""
    return np.random.default_rng(1).normal(0, 1, shape).cumsum(0).cumsum(1).astype(dtype)


def noise(size: int, seed: int = 1) -> bytes:
    """Bytes that no code shrinks, so that an offset in the archive is about that in the data."""
    return np.random.default_rng(seed).bytes(size)


def flipped(data: bytes, position: int) -> bytes:
    changed = bytearray(data)
    changed[position] ^= 0x10
    return bytes(changed)


def damage(path: Path, position: int) -> None:
    path.write_bytes(flipped(path.read_bytes(), position))


def bomb() -> bytes:
    """A small archive that holds 64 GiB."""
    return libhuff.compress(bytes(16 * MIB)) * 4096


class Disk(io.RawIOBase):
    """Takes a little at a time, until it is full."""

    def __init__(self, room: int) -> None:
        self.data = bytearray()
        self.room = room

    def writable(self) -> bool:
        return True

    def write(self, data: bytes) -> int:
        if len(self.data) >= self.room:
            raise OSError(errno.ENOSPC, "full")
        self.data += data[:50_000]
        return min(len(data), 50_000)


def huff(*arguments: str | Path, stdin: bytes = b"") -> bytes:
    """Runs the command, and returns its output."""
    if "HUFF" not in os.environ:
        pytest.skip("HUFF does not name the huff command")
    command = [os.environ["HUFF"], *arguments]
    return subprocess.run(command, input=stdin, stdout=subprocess.PIPE, check=True).stdout


def run_python(code: str, *arguments: str | Path, folder: Path | None = None) -> str:
    """Runs code in a new interpreter, where a crash or a hang fails only this test."""
    command = [sys.executable, "-X", "faulthandler", "-c", textwrap.dedent(code), *arguments]
    result = subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=120)
    assert result.returncode == 0, result.stderr
    assert "Exception ignored" not in result.stderr, result.stderr
    return result.stdout


def compile_c(source: str, library: Path) -> Path:
    """Builds a shared library."""
    compiler = os.environ.get("TEST_CC", "cc")  # for a run with no compiler on the PATH
    command = [compiler, "-shared", "-fPIC", "-pthread", "-x", "c", "-", "-o", library]
    subprocess.run(command, input=source, text=True, check=True)
    return library
