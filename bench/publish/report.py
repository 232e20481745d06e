"""Writes the kept results into the docs. Usage: report.py PROJECT_FOLDER

Each table replaces what stands between `<!-- NAME -->` and `<!-- end -->`. Speed beside huff0 has
a row for every machine. The rest is from the latest version's run with the fastest kernel.
"""

import re
import sys
from pathlib import Path

import chart
from results import KERNELS, Figures, Results

Row = list[str]

PEERS = {
    "huff0": "huff0",
    "zlib-huffman": "zlib Huffman-only",
    "blosc-lz4": "c-blosc, LZ4",
    "zstd-3": "zstd -3",
}
LEVELS = {"1": "huff -1", "default": "huff", "9": "huff -9"}
FOLDERS = ("silesia", "numeric", "arrays")
# As bench/python names them, and as the README does.
ARRAY_CODECS = {
    "huff, no hints": "huff",
    "Blosc2: LZ4, shuffle": "Blosc2, LZ4",
    "Blosc2: zstd, bytedelta": "Blosc2, zstd and bytedelta",
    "pcodec": "pcodec",
    "zstd -3": "zstd -3",
}


def table(heading: Row, rows: list[Row]) -> str:
    rule = ["---"] + ["--:"] * (len(heading) - 1)
    return "\n".join("| " + " | ".join(row) + " |" for row in [heading, rule, *rows])


def cells(figures: Figures) -> Row:
    return [f"{figures.ratio:.2f}", f"{figures.encode:.0f}", f"{figures.decode:.0f}"]


def times(figures: Figures) -> str:
    return f"{figures.encode:.2f}× / {figures.decode:.2f}×"  # noqa: RUF001


def rank(results: Results) -> tuple[list[int], int]:
    version = [int(part) for part in results.about["version"].split(".")]
    return version, -list(KERNELS).index(results.about["kernel"])


def label(results: Results) -> str:
    return f"{KERNELS[results.about['kernel']]}, huff {results.about['version']}"


class Report:
    def __init__(self, project: Path) -> None:
        runs = map(Results.read, sorted(project.glob("bench/results/*.csv")))
        self.runs = sorted(runs, key=lambda run: rank(run)[::-1], reverse=True)
        self.latest = max(self.runs, key=rank)
        # Each is named CPU-KERNEL-VERSION.
        python = max(
            project.glob("bench/python/results/*.csv"), key=lambda p: p.stem.split("-")[::-1]
        )
        self.python = Results.read(python)

    def machines(self) -> str:
        return "\n".join(
            f"- {label(run)}: {run.about['cpu']}, {run.about['cores']} cores; "
            f"{run.about['compiler']}."
            for run in self.runs
        )

    def over_huff0(self, levels: dict[str, str]) -> str:
        rows = [
            [f"{label(run)}{flag}"]
            + [
                times(run.over("file", run.huff(level), "huff0", run.files("file", folder)))
                for folder in ("silesia", "numeric")
            ]
            for run in self.runs
            for level, flag in levels.items()
        ]
        return table(
            [
                "over huff0, encode / decode",
                "text and code (`silesia`)",
                "weights and signals (`numeric`)",
            ],
            rows,
        )

    def headline(self) -> str:
        return self.over_huff0({"default": ""})

    def kernels(self) -> str:
        return self.over_huff0({"default": "", "1": ", `-1`"})

    def typed_arrays(self) -> dict[str, Figures]:
        """On the files that pcodec has a type for."""
        run = self.python
        files = [f for f in run.files("memory", "arrays/") if run.has("memory", "pcodec", [f])]
        return {name: run.mean("memory", key, files) for key, name in ARRAY_CODECS.items() if files}

    def arrays(self) -> str:
        rows = [[name, *cells(figures)] for name, figures in self.typed_arrays().items()]
        return table(["real arrays", "ratio", "encode MB/s", "decode MB/s"], rows)

    def means(self, folder: str) -> dict[str, Figures]:
        run = self.latest
        files = run.files("file", folder)
        codecs = {run.huff(level): name for level, name in LEVELS.items()}
        codecs |= {"huff-default-portable": "huff, portable"} | PEERS
        return {
            name: run.mean("file", codec, files)
            for codec, name in codecs.items()
            if run.has("file", codec, files)
        }

    def summary(self) -> str:
        means = [self.means(folder) for folder in FOLDERS]
        heading = [cell for name in FOLDERS for cell in (f"`{name}` ratio", "encode", "decode")]
        rows = [
            [name] + [cell for mean in means for cell in cells(mean[name])]
            for name in means[0]
            if all(name in mean for mean in means)
        ]
        run = self.latest
        blosc = run.over("file", run.huff(), "blosc-lz4", run.files("file", "arrays"))
        return (
            f"{table([label(run), *heading], rows)}\n\n"
            f"Speeds are in MB/s. On `arrays`, huff over c-blosc is {times(blosc)}."
        )

    def pieces(self) -> str:
        run = self.latest
        rows = [
            [f"{size} KiB"]
            + [
                times(run.over(f"{size}KiB", run.huff(), "huff0", run.files(f"{size}KiB", folder)))
                for folder in ("silesia", "numeric")
            ]
            for size in (4, 16, 64)
        ]
        return table(["over huff0, encode / decode", "text and code", "numbers"], rows)

    def buffers(self) -> str:
        run = self.latest
        files = [file for folder in FOLDERS for file in run.files("file", folder)]
        rows = [
            [
                "Streaming in 64 KiB pieces, over one call",
                times(run.over("file", run.huff("stream"), run.huff(), files)),
            ],
            [
                "A buffer of 1 GiB, over huff0",
                times(run.over("large", run.huff(), "huff0", ["corpus"])),
            ],
            ["The same, over memcpy", times(run.over("large", run.huff(), "memcpy", ["corpus"]))],
        ]
        return table(["", "encode / decode"], rows)

    def threads(self) -> str:
        run = self.latest

        def over(group: str, peer: str) -> str:
            has_peer = run.has(group, peer, ["corpus"])
            return times(run.over(group, "huff -T2", peer, ["corpus"])) if has_peer else ""

        cases = {
            "call": "One call, 200 MB",
            "command": "The command, 500 MB",
            "files": "3,000 files of 64 KiB",
        }
        rows = [
            [name, over(g, "huff -T1"), over(g, "two of huff -T1")] for g, name in cases.items()
        ]
        return table(
            ["two threads, encode / decode", "over one", "over two separate one-thread coders"],
            rows,
        )

    def commands(self) -> str:
        run = self.latest
        names = ("huff -T2", "huff -T1", "lz4 -1", "pigz -H -p2")
        rows = [[f"`{name}`", *cells(run.rows["command", "corpus", name])] for name in names]
        return (
            f"{table(['', 'ratio', 'compress MB/s', 'decompress MB/s'], rows)}\n\n"
            f"- With two threads, compressing and decompressing a pipe peak at "
            f"{run.about['memory']} MiB.\n"
            f"  At ten times the length, they peak at "
            f"{run.about['memory at ten times the length']} MiB.\n"
            f"- A 4 kB file takes {run.about['4 kB over gzip']} times as long as with `gzip`."
        )

    def fill(self, page: Path) -> None:
        def section(match: re.Match[str]) -> str:
            return f"<!-- {match[1]} -->\n\n{getattr(self, match[1])()}\n\n<!-- end -->"

        page.write_text(
            re.sub(r"<!-- (\w+) -->.*?<!-- end -->", section, page.read_text(), flags=re.S)
        )


def publish(project: Path) -> None:
    report = Report(project)
    report.fill(project / "README.md")
    report.fill(project / "docs/performance.md")
    charts = {
        "arrays.svg": {"real arrays": report.typed_arrays()},
        "performance.svg": {folder: report.means(folder) for folder in FOLDERS},
    }
    for name, sets in charts.items():
        (project / "docs" / name).write_text(chart.draw(sets))


if __name__ == "__main__":
    publish(Path(sys.argv[1]))
