"""The size of each file under the peers that compress best, which bench/peer_sizes.tsv keeps.

These take minutes, and depend neither on huff nor on the machine. So only the files that the table
lacks are compressed. Delete the table to measure them all again.
"""

import csv
import importlib
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

import numcodecs

from cases import Case
from in_memory import blosc2_case, pcodec_case
from samples import Array, Sample

PEERS = ["zstd -3", "Blosc2", "pcodec", "OpenZL"]
# Imported by name, since the linters run without it.
openzl = importlib.import_module("openzl.ext")


def _openzl_case(columns: list[Array]) -> Case | None:
    if not columns:
        return None
    compressor = openzl.Compressor()
    compressor.select_starting_graph(compressor.get_graph("zl.transformer_numeric"))
    compressor.set_parameter(openzl.CParam.FormatVersion, openzl.MAX_FORMAT_VERSION)

    def encode(column: Array) -> bytes:
        context = openzl.CCtx()
        context.ref_compressor(compressor)
        numbers = openzl.Input(openzl.Type.Numeric, column.view(f"u{column.itemsize}"))
        return bytes(context.compress([numbers]))

    return Case(
        lambda: list(map(encode, columns)),
        lambda parts: [openzl.DCtx().decompress(part)[0].content.as_bytes() for part in parts],
        lambda restored: restored == [column.tobytes() for column in columns],
        size=lambda parts: sum(map(len, parts)),
    )


def _smallest(cases: Iterable[Case | None]) -> int | None:
    sizes = []
    for case in filter(None, cases):
        archive = case.encode()
        if not case.is_restored(case.decode(archive)):
            raise RuntimeError("a round trip changed the data")
        sizes.append(case.size(archive))
    return min(sizes, default=None)


def _sizes(sample: Sample, file: bytes) -> list[int | None]:
    """As PEERS lists them. A peer that is told the type gets no header, so that is added as is."""
    splits = [sample, replace(sample, has_channels=False)] if sample.has_channels else [sample]
    typed = [
        _smallest(blosc2_case(sample, "ZSTD", 7, bytedelta) for bytedelta in (False, True)),
        _smallest([pcodec_case(sample)]),
        _smallest(_openzl_case(split.typed_columns()) for split in splits),
    ]
    left_out = len(file) - sample.array.nbytes
    zstd = len(numcodecs.Zstd(level=3).encode(file))
    return [zstd, *(None if size is None else size + left_out for size in typed)]


def complete(table: Path, corpus: Path, samples: list[Sample]) -> None:
    lines = table.read_text().splitlines()[1:] if table.exists() else []
    rows: dict[str, Iterable[object]] = {
        name: sizes for name, *sizes in csv.reader(lines, delimiter="\t")
    }
    for sample in samples:
        if sample.name.startswith(("arrays/", "columns/")) and sample.name not in rows:
            rows[sample.name] = _sizes(sample, (corpus / sample.name).read_bytes())
    with table.open("w", newline="") as file:
        writer = csv.writer(file, delimiter="\t", lineterminator="\n")
        writer.writerow(["file", *PEERS])
        writer.writerows([name, *rows[name]] for name in sorted(rows))
