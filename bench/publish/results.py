"""One run's figures, and the CSV file in bench/results that keeps them."""

import csv
import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from statistics import geometric_mean
from typing import NamedTuple

KERNELS = {"avx512": "AVX-512", "avx2": "AVX2", "neon": "NEON", "portable": "portable"}
SETS = ("silesia", "numeric", "arrays", "columns")  # the folders of the corpus that are published
COLUMNS = ["group", "file", "codec", "ratio", "encode_mb_s", "decode_mb_s"]


class Figures(NamedTuple):
    ratio: float
    encode: float  # MB/s
    decode: float

    @property
    def speeds(self) -> tuple[float, float]:
        return self.encode, self.decode


@dataclass
class Results:
    about: dict[str, str]  # machine, version, kernel and single figures
    rows: dict[tuple[str, str, str], Figures] = field(default_factory=dict)  # group, file, codec

    @classmethod
    def read(cls, path: Path) -> "Results":
        lines = path.read_text().splitlines()
        notes = [line[2:].partition(": ") for line in lines if line.startswith("# ")]
        _, *rows = csv.reader(lines[len(notes) :])
        return cls(
            {key: value for key, _, value in notes},
            {(row[0], row[1], row[2]): Figures(*map(float, row[3:])) for row in rows},
        )

    def write(self, folder: Path) -> None:
        """The name has the CPU and the version, so that no run erases another machine's."""
        label = f"{self.about['cpu']} {self.about['version']}".lower()
        with (folder / f"{re.sub(r'[^a-z0-9.]+', '-', label)}.csv").open("w") as file:
            file.writelines(f"# {key}: {value}\n" for key, value in self.about.items())
            writer = csv.writer(file, lineterminator="\n")
            writer.writerow(COLUMNS)
            for key, (ratio, encode, decode) in sorted(self.rows.items()):
                writer.writerow([*key, f"{ratio:.4f}", f"{encode:.1f}", f"{decode:.1f}"])

    @property
    def release(self) -> list[int]:
        return [int(part) for part in self.about["version"].split(".")]

    def huff(self, level: str = "default") -> str:
        """The codec for a level on the machine's fastest kernel."""
        return f"huff-{level}-{self.about['kernel']}"

    def files(self, group: str, folder: str = "") -> list[str]:
        return sorted(
            {key[1] for key in self.rows if key[0] == group and key[1].startswith(folder)}
        )

    def has(self, group: str, codec: str, files: Iterable[str]) -> bool:
        found = [(group, file, codec) in self.rows for file in files]
        return bool(found) and all(found)

    def mean(self, group: str, codec: str, files: Iterable[str]) -> Figures:
        each = [self.rows[group, file, codec] for file in files]
        return Figures(*map(geometric_mean, zip(*each, strict=True)))

    def over(self, group: str, codec: str, peer: str, files: list[str]) -> Figures | None:
        """Each of the codec's means, divided by the peer's. None if either lacks a file."""
        if not (self.has(group, codec, files) and self.has(group, peer, files)):
            return None
        ours, theirs = self.mean(group, codec, files), self.mean(group, peer, files)
        return Figures(*(a / b for a, b in zip(ours, theirs, strict=True)))
