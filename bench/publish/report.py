"""Writes the kept results into the docs. Usage: report.py PROJECT_FOLDER

What stands between `<!-- NAME -->` and `<!-- end -->` is replaced by the result of Report's method
of that name. `cpus` has a row for every run. Other speeds are from the latest release's run.
"""

import csv
import re
import sys
import textwrap
from pathlib import Path
from statistics import geometric_mean

import chart
import sizes
from results import KERNELS, SETS, Figures
from runs import BLOSC2_LZ4, PYTHON_HUFF, Run, read_runs

Row = list[str]

LEVELS = {"1": "huff -1", "3": "huff -3", "default": "huff", "9": "huff -9"}
PEERS = {
    "huff0": "huff0",
    "zlib-huffman": "zlib Huffman-only",
    "blosc-lz4": "c-blosc, LZ4",
    "zstd-3": "zstd -3",
}
# As bench/python names them, and as the README does.
README_CODECS = {
    PYTHON_HUFF: "huff",
    BLOSC2_LZ4: "Blosc2, LZ4",
    "Blosc2: zstd, bytedelta": "Blosc2, zstd level 3",
    "pcodec": "pcodec",
    "zstd -3": "zstd -3",
}
# As bench/peer_sizes.tsv names them, and as the docs do.
SIZE_PEERS = {
    "OpenZL": "OpenZL",
    "pcodec": "pcodec",
    "Blosc2": "Blosc2 with zstd at level 7",
    "zstd -3": "zstd -3",
}
TYPED_SETS = ("arrays", "columns")


def table(heading: Row, rows: list[Row]) -> str:
    """Leaves out the rows and columns that have no figure."""
    rows = [row for row in rows if any(row[1:])]
    kept = [i for i in range(len(heading)) if any(row[i] for row in rows)]
    rule = ["---"] + ["--:"] * (len(heading) - 1)
    lines = ("| " + " | ".join(row[i] for i in kept) + " |" for row in [heading, rule, *rows])
    return "\n".join(lines) if rows else ""


def paragraph(text: str) -> str:
    return textwrap.fill(text, 105, break_on_hyphens=False)


def cells(figures: Figures) -> Row:
    return [f"{figures.ratio:.2f}", f"{figures.encode:.0f}", f"{figures.decode:.0f}"]


def as_factors(speeds: tuple[float, float] | None) -> str:
    return f"{speeds[0]:.2f}× / {speeds[1]:.2f}×" if speeds else ""  # noqa: RUF001


def times(figures: Figures | None) -> str:
    return as_factors(figures.speeds if figures else None)


class Report:
    def __init__(self, project: Path) -> None:
        self.runs = read_runs(project)
        self.latest = self.runs[0]
        self.native = self.latest.native
        self.baseline = self.native.about.get("baseline", "the baseline")
        self.own_sizes = sizes.read(project / "bench/sizes.tsv")
        with (project / "bench/peer_sizes.tsv").open(newline="") as lines:
            self.peer_sizes = list(csv.DictReader(lines, delimiter="\t"))

    def typed_means(self) -> dict[str, Figures]:
        files = self.latest.python_files("pcodec", *TYPED_SETS)
        return {
            name: self.latest.python.mean("memory", codec, files)
            for codec, name in README_CODECS.items()
        }

    def means(self, folder: str) -> dict[str, Figures]:
        run = self.native
        files = run.files("file", folder)
        codecs = {run.huff(level): name for level, name in LEVELS.items()}
        codecs |= {"huff-default-portable": "huff, portable"} | PEERS
        return {
            name: run.mean("file", codec, files)
            for codec, name in codecs.items()
            if run.has("file", codec, files)
        }

    def size_over(self, peer: str, level: str, folders: tuple[str, ...], form: str) -> str:
        """Formats the mean, or gives nothing if the corpus had none of these files."""
        column = 1 + sizes.LEVELS.index(level)
        each = [
            self.own_sizes[row["file"]][column] / int(row[peer])
            for row in self.peer_sizes
            if row[peer] and row["file"].startswith(folders) and row["file"] in self.own_sizes
        ]
        return format(geometric_mean(each), form) if each else ""

    # The README's sections.

    def caption(self) -> str:
        count = len(self.latest.python_files("pcodec", *TYPED_SETS))
        return paragraph(
            f"The chart shows huff {self.latest.version} on {count} real files of numbers, on one "
            f"thread of an {self.latest.cpu}. The ratio is the original size over the compressed "
            "size, so higher and further right is better."
        )

    def headline(self) -> str:
        rows = [[name, *cells(figures)] for name, figures in self.typed_means().items()]
        title = f"huff {self.latest.version} on an {self.latest.cpu}"
        return table([title, "ratio", "encode MB/s", "decode MB/s"], rows)

    def smaller(self) -> str:
        *others, last = (
            f"{self.size_over(peer, '-6', TYPED_SETS, '.0%')} of what {name} writes"
            for peer, name in SIZE_PEERS.items()
        )
        return paragraph(
            f"Averaged over real arrays and table columns, huff's archive is {', '.join(others)}, "
            f"and {last}."
        )

    # The sections of docs/performance.md.

    def machine(self) -> str:
        about = self.native.about
        return paragraph(
            f"The speeds are those of **huff {self.latest.version}** on an {self.latest.cpu} with "
            f"{about['cores']} cores and the {KERNELS[about['kernel']]} kernel, except in the "
            f"table of CPUs. The compiler was {about['compiler']}. Each speed is the fastest of "
            f"several runs: {about['runs']}. The size of the large input was "
            f"{about['large input']}."
        )

    def sizes(self) -> str:
        cases = [(folder, level) for level in ("-6", "-9") for folder in TYPED_SETS]
        heading = [f"`{folder}`" + (" at `-9`" if level == "-9" else "") for folder, level in cases]
        rows = [
            [name] + [self.size_over(peer, level, (folder,), ".2f") for folder, level in cases]
            for peer, name in SIZE_PEERS.items()
        ]
        return table(["huff's size over that of", *heading], rows)

    def summary(self) -> str:
        means = {f"`{folder}`": self.means(folder) for folder in SETS}
        names = dict.fromkeys(name for codecs in means.values() for name in codecs)
        ratios = [
            [name] + [f"{m[name].ratio:.2f}" if name in m else "" for m in means.values()]
            for name in names
        ]
        speeds = [
            [name] + [" / ".join(cells(m[name])[1:]) if name in m else "" for m in means.values()]
            for name in names
        ]
        return "\n\n".join(
            [table(["ratio", *means], ratios), table(["MB/s, encode / decode", *means], speeds)]
        )

    def factors(self) -> str:
        run, huff = self.latest, self.native.huff
        heading = [
            "speed, encode / decode",
            f"default over {self.baseline}",
            f"`-3` over {self.baseline}'s default",
            "`-1` over default",
            "default over Blosc2 with LZ4",
            "default over pcodec",
        ]
        rows = [
            [
                f"`{folder}`",
                times(run.over(huff(), "baseline", folder)),
                times(run.over(huff("3"), "baseline", folder)),
                times(run.over(huff("1"), huff(), folder)),
                as_factors(run.speed_over_blosc2(folder)),
                times(run.over_in_python("pcodec", folder)),
            ]
            for folder in SETS
        ]
        rows += [
            [f"pieces of {kib} KiB", times(run.over(huff(), "baseline", "", f"{kib}KiB"))]
            for kib in (4, 16, 64)
        ]
        rows.append(["two threads", times(run.over("huff -T2", "baseline", "", "call"))])
        return table(heading, [row + [""] * (len(heading) - len(row)) for row in rows])

    def cpus(self) -> str:
        def row(run: Run) -> Row:
            return [
                run.cpu,
                run.version,
                KERNELS[run.native.about["kernel"]],
                *(times(run.over(run.native.huff(), "huff0", s)) for s in ("silesia", "numeric")),
                *(as_factors(run.speed_over_blosc2(folder)) for folder in TYPED_SETS),
            ]

        heading = ["CPU", "huff", "kernel", "`silesia` over huff0", "`numeric` over huff0"]
        heading += [f"`{folder}` over Blosc2 with LZ4" for folder in TYPED_SETS]
        return table(heading, list(map(row, self.runs)))

    def pieces(self) -> str:
        rows = [
            [f"{kib} KiB"]
            + [
                times(self.latest.over(self.native.huff(), "huff0", folder, f"{kib}KiB"))
                for folder in ("silesia", "numeric")
            ]
            for kib in (4, 16, 64)
        ]
        return table(["over huff0, encode / decode", "text and code", "numbers"], rows)

    def buffers(self) -> str:
        run, huff = self.native, self.native.huff
        files = [file for folder in SETS for file in run.files("file", folder)]
        rows = {
            "Streaming, over one call": run.over("file", huff("stream"), huff(), files),
            "The large buffer, over huff0": run.over("large", huff(), "huff0", ["corpus"]),
            "The large buffer, over memcpy": run.over("large", huff(), "memcpy", ["corpus"]),
        }
        return table(["speed", "encode / decode"], [[name, times(f)] for name, f in rows.items()])

    def threads(self) -> str:
        cases = {
            "call": "One call on the large input",
            "command": "The command on the large input",
            "files": "The command on 3,000 files of 64 KiB",
        }
        peers = {"huff -T1": "over one thread", "two of huff -T1": "over two separate coders"}
        rows = [
            [name] + [times(self.latest.over("huff -T2", peer, "", group)) for peer in peers]
            for group, name in cases.items()
        ]
        return table(["two threads, encode / decode", *peers.values()], rows)

    def commands(self) -> str:
        run = self.native
        names = ("huff -T2", "huff -T1", "lz4 -1", "pigz -H -p2")
        rows = [[f"`{name}`", *cells(run.rows["command", "corpus", name])] for name in names]
        notes = paragraph(
            f"With two threads, compressing and decompressing a pipe take at most "
            f"{run.about['memory']} MiB of memory. For a pipe ten times as long, they take "
            f"{run.about['memory at ten times the length']} MiB. On a file of 4 kB, huff takes "
            f"{run.about['4 kB over gzip']} times as long as `gzip`."
        )
        return f"{table(['command', 'ratio', 'compress MB/s', 'decompress MB/s'], rows)}\n\n{notes}"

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
        "arrays.svg": {"files of numbers": report.typed_means()},
        "performance.svg": {folder: means for folder in SETS if (means := report.means(folder))},
    }
    for name, sets in charts.items():
        (project / "docs" / name).write_text(chart.draw(sets))
    print(report.factors())


if __name__ == "__main__":
    publish(Path(sys.argv[1]))
