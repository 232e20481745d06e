"""The corpus as typed arrays. layouts.csv has each file's true layout."""

import csv
import math
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeAlias

import ml_dtypes
import numpy as np

Array: TypeAlias = np.ndarray[Any, np.dtype[Any]]


@dataclass(frozen=True)
class Sample:
    name: str
    array: Array
    has_channels: bool  # on its last axis
    is_weights: bool

    @property
    def plain(self) -> Array:
        """For packages without bfloat16."""
        return self.array.view("u2") if self.array.dtype == ml_dtypes.bfloat16 else self.array

    @property
    def raw(self) -> Array:
        return self.array.reshape(-1).view("u1")

    def typed_columns(self) -> list[Array]:
        """Each channel or field as an array in native byte order; none if it has no such type."""
        array = self.plain
        if array.dtype.names:
            columns = [array[name] for name in array.dtype.names]
        elif array.dtype.kind == "V":
            columns = []
        else:
            columns = list(array.reshape(-1, array.shape[-1] if self.has_channels else 1).T)
        return [column.astype(column.dtype.newbyteorder("=")).ravel() for column in columns]


def _load(folder: Path, layout: dict[str, str]) -> Sample:
    """Leaves out the header, any gap after each row, and a last row that is not whole."""
    dtype = np.dtype(layout["dtype"])
    inner = [int(length) for length in layout["inner_shape"].split("x") if length]
    row_size = dtype.itemsize * math.prod(inner)
    stride = row_size + int(layout["gap_bytes"])
    data = np.fromfile(folder / layout["file"], "u1", offset=int(layout["header_bytes"]))
    rows = data[: len(data) // stride * stride].reshape(-1, stride)[:, :row_size]
    array = rows.copy().view(dtype).reshape(-1, *inner)
    return Sample(layout["file"], array, layout["kind"] == "channels", layout["kind"] == "weights")


def load_samples(folder: Path) -> list[Sample]:
    samples = []
    with Path(__file__).with_name("layouts.csv").open() as layouts:
        for layout in csv.DictReader(layouts):
            if (folder / layout["file"]).exists():
                samples.append(_load(folder, layout))
            else:
                print(f"Left out, since it is missing: {layout['file']}", file=sys.stderr)
    return samples
