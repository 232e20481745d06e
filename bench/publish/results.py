"""Look-ups in what collect.py measured."""

import json
from collections.abc import Iterable
from pathlib import Path
from statistics import geometric_mean
from typing import Any

DIRECTIONS = ("encode", "decode")
PEERS = {
    "huff0": "huff0",
    "zlib-huffman": "zlib Huffman-only",
    "zlib-6": "zlib -6",
    "zstd-1": "zstd -1",
    "zstd-3": "zstd -3",
    "memcpy": "memcpy",
}
KERNELS = {"avx512": "AVX-512", "avx2": "AVX2", "neon": "NEON", "portable": "portable"}
LEVELS = {"1": "huff -1", "default": "huff", "9": "huff -9"}


class Results:
    def __init__(self, path: Path) -> None:
        self.raw: dict[str, Any] = json.loads(path.read_text())
        self.kernel: str = self.raw["kernel"]
        keys = [name.split("/", 3) for name in self.raw["cases"]]
        self.files = sorted({key[3] for key in keys})
        measured = {key[2] for key in keys}
        ours = {
            f"huff-{level}-{kernel}": f"{level_name}, {kernel_name}"
            for kernel, kernel_name in KERNELS.items()
            for level, level_name in LEVELS.items()
        }
        self.codecs = {codec: name for codec, name in (ours | PEERS).items() if codec in measured}

    def huff(self, level: str) -> str:
        """The codec for a level on the machine's fastest kernel."""
        return f"huff-{level}-{self.kernel}"

    def has(self, group: str, file: str) -> bool:
        return f"{group}/encode/zlib-huffman/{file}" in self.raw["cases"]

    def value(self, key: str, codec: str, file: str) -> float:
        return self.raw["cases"][f"file/encode/{codec}/{file}"][key]

    def speed(self, direction: str, codec: str, files: Iterable[str], group: str = "file") -> float:
        """The geometric mean in MB/s."""
        cases = self.raw["cases"]
        return geometric_mean(
            cases[f"{group}/{direction}/{codec}/{file}"]["speed"] / 1e6 for file in files
        )

    def ratio(self, codec: str, files: Iterable[str]) -> float:
        return geometric_mean(self.value("ratio", codec, file) for file in files)

    def folders(self) -> dict[str, list[str]]:
        """The sets that get a summary: silesia and numeric if they are there, or else all."""
        folders: dict[str, list[str]] = {}
        for file in self.files:
            folders.setdefault(file.split("/")[0], []).append(file)
        chosen = {name: folders[name] for name in ("silesia", "numeric") if name in folders}
        return chosen or folders
