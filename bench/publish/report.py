"""Writes collect.py's results into the docs. Usage: report.py RESULTS PROJECT_FOLDER

Each table replaces what stands between `<!-- NAME -->` and `<!-- end -->`.
"""

import re
import sys
from collections.abc import Callable
from pathlib import Path

import chart
from results import DIRECTIONS, KERNELS, LEVELS, PEERS, Results

Row = list[str]


def table(heading: Row, rows: list[Row]) -> str:
    rule = ["---"] + ["--:"] * (len(heading) - 1)
    return "\n".join("| " + " | ".join(row) + " |" for row in [heading, rule, *rows])


def machine(results: Results) -> str:
    kernels = [name for kernel, name in KERNELS.items() if f"huff-1-{kernel}" in results.codecs]
    return f"Machine: {results.raw['machine']}. Kernels that it can run: {', '.join(kernels)}."


def headline(results: Results) -> str:
    codecs = {results.huff("default"): f"huff ({KERNELS[results.kernel]})"}
    codecs |= {codec: PEERS[codec] for codec in ("huff0", "zlib-huffman", "zstd-3")}
    heading = [""]
    rows = [[name] for name in codecs.values()]
    for folder, files in results.folders().items():
        heading += [f"{folder}: ratio", "encode", "decode"]
        for row, codec in zip(rows, codecs):
            row.append(f"{results.ratio(codec, files):.2f}")
            row += [f"{results.speed(way, codec, files):.0f} MB/s" for way in DIRECTIONS]
    return table(heading, rows)


def summary(results: Results) -> str:
    tables = []
    for folder, files in results.folders().items():
        rows = []
        for codec, name in results.codecs.items():
            speeds = {way: results.speed(way, codec, files) for way in DIRECTIONS}
            relative = [speeds[way] / results.speed(way, "huff0", files) for way in DIRECTIONS]
            rows.append(
                [name, f"{results.ratio(codec, files):.3f}"]
                + [f"{speed:.0f}" for speed in speeds.values()]
                + [f"{times:.2f}×" for times in relative]
            )
        heading = ["ratio", "encode MB/s", "decode MB/s", "encode / huff0", "decode / huff0"]
        tables.append(table([f"`{folder}/`", *heading], rows))
    return "\n\n".join(tables)


def ratios(results: Results) -> str:
    codecs = {results.huff(level): name for level, name in LEVELS.items()}
    codecs |= {codec: name for codec, name in PEERS.items() if codec != "memcpy"}
    rows = []
    for file in results.files:
        values = [results.value("ratio", codec, file) for codec in codecs]
        cells = [f"**{value:.3f}**" if value == max(values) else f"{value:.3f}" for value in values]
        size, code_ratio = (results.value(key, "huff0", file) for key in ("bytes", "code_ratio"))
        rows.append([file, f"{size:.0f}", f"{code_ratio:.3f}", *cells])
    return table(["file", "bytes", "code bits alone", *codecs.values()], rows)


def speeds(results: Results) -> str:
    def cell(direction: str, codec: str, file: str) -> str:
        speed = results.speed(direction, codec, [file])
        loses = codec.startswith("huff-") and speed < results.speed(direction, "huff0", [file])
        return f"*{speed:.0f}*" if loses else f"{speed:.0f}"

    rows = [
        [file] + [" / ".join(cell(way, codec, file) for way in DIRECTIONS) for codec in results.codecs]
        for file in results.files
    ]
    return table(["file", *results.codecs.values()], rows)


def library(results: Results) -> str:
    def row(name: str, group: str, ours: str, theirs: str, files: list[str]) -> Row:
        def times(way: str, over: list[str]) -> float:
            return results.speed(way, ours, over, group) / results.speed(way, theirs, over, group)

        return [name] + [
            f"{results.speed(way, ours, files, group):.0f} MB/s, {times(way, files):.2f}× "
            f"(worst file {min(times(way, [file]) for file in files):.2f}×)"
            for way in DIRECTIONS
        ]

    files = [file for folder in results.folders().values() for file in folder]
    streaming = "Streaming in 64 KiB pieces, against one call"
    rows = [row(streaming, "file", results.huff("stream"), results.huff("default"), files)]
    for group in ("1KiB", "16KiB"):
        name = f"Messages of {group[:-3]} KiB, against zlib Huffman-only"
        large_enough = [file for file in files if results.has(group, file)]
        rows.append(row(name, group, "huff-context", "zlib-huffman", large_enough))
    return table(["", *DIRECTIONS], rows)


def large(results: Results) -> str:
    cases = results.raw["large"]
    rows = [
        [name] + [f"{cases[f'file/{way}/{codec}/large']['speed'] / 1e6:.0f}" for way in DIRECTIONS]
        for codec, name in results.codecs.items()
        if f"file/encode/{codec}/large" in cases
    ]
    return table(["", "encode MB/s", "decode MB/s"], rows)


def commands(results: Results) -> str:
    measured = results.raw["commands"]
    rows = []
    for name, size in measured["sizes"].items():
        rows.append([f"`{name}`", f"{measured['bytes'] / size:.3f}"])
        for times in (measured["compress"], measured["decompress"]):
            rows[-1] += [f"{times[name]:.3f} s", f"{times[name] / times['huff -T2']:.1f}×"]
    heading = ["", "ratio", "compress", "time / `huff -T2`", "decompress", "time / `huff -T2`"]
    short, long = (
        " and ".join(f"{peak / 1024:.1f}" for peak in measured["memory"][copies])
        for copies in ("1", "10")
    )
    small = measured["small"]
    return (
        f"{table(heading, rows)}\n\n"
        f"- Peak memory with two threads, to compress and to decompress: {short} MiB.\n"
        f"  For a stream ten times as long: {long} MiB.\n"
        f"- A 4 kB file takes {small['huff'] * 1e3:.2f} ms; `gzip` takes {small['gzip'] * 1e3:.2f} ms."
    )


SECTIONS: dict[str, Callable[[Results], str]] = {
    section.__name__: section
    for section in (machine, headline, summary, ratios, speeds, library, large, commands)
}


def fill(page: Path, results: Results) -> None:
    def section(match: re.Match[str]) -> str:
        return f"<!-- {match[1]} -->\n\n{SECTIONS[match[1]](results)}\n\n<!-- end -->"

    page.write_text(re.sub(r"<!-- (\w+) -->.*?<!-- end -->", section, page.read_text(), flags=re.S))


def publish(results: Results, project: Path) -> None:
    fill(project / "README.md", results)
    fill(project / "docs/performance.md", results)
    (project / "docs/performance.svg").write_text(chart.draw(results))


if __name__ == "__main__":
    publish(Results(Path(sys.argv[1])), Path(sys.argv[2]))
