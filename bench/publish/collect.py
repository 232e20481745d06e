"""Runs every measurement, and keeps the results.

Usage: collect.py BUILD CORPUS RESULTS_FOLDER [BASELINE], where BASELINE is another libhuff.so.
"""

import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from results import SETS, Figures, Results

REPETITIONS = 4
FILE_REPETITIONS = 9
FEW_REPETITIONS = 2
# The speeds of these are far from the others', so their noise changes no conclusion.
SLOW_CODECS = "huff-9-[^/]*|zlib-huffman|zstd-3"
LARGE_SIZE = 200_000_000  # the whole corpus, and far more than a cache holds
# The files that are also cut into pieces: three of text and code, and three of numbers.
PIECE_FILES = "dickens|xml|ooffice|esrgan|guitar"

Command = list[str | Path]


def output_of(command: Command, folder: Path | None = None) -> str:
    in_english = os.environ | {"LC_ALL": "C"}
    return subprocess.check_output(command, cwd=folder, env=in_english, text=True)


def benchmark(
    results: Results, command: Command, folder: Path, cases: str, repetitions: int, group: str = ""
) -> None:
    """Keeps the fastest repetition of each case. Noise from other tenants only ever slows a run."""
    flags = ["format=json", "min_time=0.005", "enable_random_interleaving"]
    flags += [f"filter={cases}", f"repetitions={repetitions}"]
    report = json.loads(output_of([*command, *(f"--benchmark_{flag}" for flag in flags)], folder))
    for run in report["benchmarks"]:
        if run["run_type"] != "iteration":
            continue
        own_group, direction, codec, file = run["name"].removesuffix("/real_time").split("/", 3)
        key = (group or own_group, file, codec)
        old = results.rows.get(key, Figures(run["ratio"], 0, 0))
        speed = max(run["bytes_per_second"] / 1e6, getattr(old, direction))
        results.rows[key] = old._replace(**{direction: speed})


def fastest_times(
    cases: dict[str, list[Command]], repetitions: int, outputs: Path | None = None
) -> dict[str, float]:
    """Seconds for each case's processes, which run side by side. The cases take turns."""
    times = dict.fromkeys(cases, float("inf"))
    for _ in range(repetitions):
        for name, commands in cases.items():
            if outputs is not None:
                shutil.rmtree(outputs, ignore_errors=True)
            start = time.perf_counter()
            processes = [subprocess.Popen(each, stdout=subprocess.DEVNULL) for each in commands]
            if any([process.wait() for process in processes]):  # noqa: C419 (all must be waited for)
                sys.exit(f"{name} failed")
            times[name] = min(times[name], time.perf_counter() - start)
    return times


def peak_memory(huff: Path, data: Path, copies: int) -> str:
    """MiB to compress and to decompress a stream of so many copies."""
    script = (
        'for ((i = 0; i < $3; ++i)); do cat "$2"; done |'
        ' /usr/bin/time -f %M -o "$2.c" "$1" -T2 |'
        ' /usr/bin/time -f %M -o "$2.d" "$1" -T2 -d >/dev/null && cat "$2.c" "$2.d"'
    )
    peaks = output_of(["bash", "-o", "pipefail", "-c", script, "-", huff, data, str(copies)])
    return " and ".join(f"{int(peak) / 1024:.0f}" for peak in peaks.split())


def measure_commands(results: Results, huff: Path, data: Path) -> None:
    tools: dict[str, tuple[Command, int]] = {  # and how many run at once
        "huff -T2": ([huff, "-T2"], 1),
        "huff -T1": ([huff, "-T1"], 1),
        "two of huff -T1": ([huff, "-T1"], 2),
        "lz4 -1": (["lz4", "-1"], 1),
        "pigz -H -p2": (["pigz", "-H", "-p2"], 1),
    }
    archives = {name: data.with_name(f"archive{i}") for i, name in enumerate(tools)}
    for name, (tool, _) in tools.items():
        script = '"${@:3}" -c <"$1" >"$2" && "${@:3}" -dc <"$2" | cmp - "$1"'
        output_of(["bash", "-c", script, "-", data, archives[name], *tool])
    subprocess.run(["sync"], check=True)  # or writing back would run beside the measurements
    encode = fastest_times({n: [[*t, "-c", data]] * k for n, (t, k) in tools.items()}, REPETITIONS)
    decode = fastest_times(
        {n: [[*t, "-dc", archives[n]]] * k for n, (t, k) in tools.items()}, REPETITIONS
    )
    size = data.stat().st_size
    for name, (_, copies) in tools.items():
        megabytes = copies * size / 1e6
        results.rows["command", "corpus", name] = Figures(
            size / archives[name].stat().st_size, megabytes / encode[name], megabytes / decode[name]
        )
        archives[name].unlink()
    results.about["memory"] = peak_memory(huff, data, 1)
    results.about["memory at ten times the length"] = peak_memory(huff, data, 10)


def measure_calls(results: Results, bench: Command, data: Path) -> None:
    benchmark(results, [*bench, data.name], data.parent, "^call/", REPETITIONS)
    for codec, name, copies in (
        ("one", "huff -T1", 1),
        ("two", "huff -T2", 1),
        ("twins", "two of huff -T1", 2),
    ):
        ratio, encode, decode = results.rows.pop(("call", data.name, codec))
        results.rows["call", data.name, name] = Figures(ratio, copies * encode, copies * decode)


def measure_small_files(results: Results, huff: Path, content: bytes, scratch: Path) -> None:
    count, size = 3000, 64 << 10
    plain, packed, restored = (scratch / name for name in ("plain", "packed", "restored"))
    plain.mkdir()
    for i in range(count):
        start = i * (len(content) - size) // count
        (plain / str(i)).write_bytes(content[start : start + size])

    def times(flags: str, source: Path, target: Path) -> dict[str, float]:
        cases: dict[str, list[Command]] = {
            f"huff -T{n}": [[huff, f"-T{n}", flags, "--output-dir", target, source]] for n in (1, 2)
        }
        return fastest_times(cases, REPETITIONS, target)

    encode, decode = times("-r", plain, packed), times("-dr", packed, restored)
    archived = sum(path.stat().st_size for path in packed.rglob("*.huf"))
    for name in encode:
        results.rows["files", "corpus", name] = Figures(
            count * size / archived, *(count * size / 1e6 / way[name] for way in (encode, decode))
        )

    tiny = scratch / "tiny"
    tiny.write_bytes(content[:4000])
    once = fastest_times({"huff": [[huff, "-c", tiny]], "gzip": [["gzip", "-c", tiny]]}, 300)
    results.about["4 kB over gzip"] = f"{once['huff'] / once['gzip']:.2f}"


def write_repeated(path: Path, content: bytes, size: int) -> Path:
    with path.open("wb") as file:
        for start in range(0, size, len(content)):
            file.write(content[: size - start])
    return path


def describe(build: Path) -> dict[str, str]:
    cpu = {row["field"]: row["data"] for row in json.loads(output_of(["lscpu", "-J"]))["lscpu"]}
    cache = (build / "CMakeCache.txt").read_text()
    compiler = cache.split("CMAKE_CXX_COMPILER:FILEPATH=")[1].splitlines()[0]
    version = output_of([build / "huff", "--version"])
    return {
        "cpu": f"{cpu['Model name:']} (family {cpu.get('CPU family:')}, model {cpu.get('Model:')})",
        "cores": cpu["CPU(s):"],
        "compiler": output_of([compiler, "--version"]).splitlines()[0],
        "version": re.findall(r"[0-9]+\.[0-9]+\.[0-9]+", version)[0],
        "kernel": re.findall(r"avx512|avx2|neon|portable", version)[0],
    }


def measure_files(results: Results, bench: Command, corpus: Path, names: list[str]) -> None:
    """One file at a time. A shared machine's speed drifts, so its codecs run close together."""
    ours = "huff-(default|1|3|stream)-[^/]*"
    for name in names:
        for codecs, repetitions in (
            (f"{ours}|baseline|huff0|blosc-lz4", FILE_REPETITIONS),
            (SLOW_CODECS, FEW_REPETITIONS),
        ):
            benchmark(results, [*bench, name], corpus, f"^file/[a-z]+/({codecs})/", repetitions)
        if re.search(PIECE_FILES, name):
            benchmark(results, [*bench, name], corpus, "^[0-9]+KiB/", 3 * REPETITIONS)


def collect(build: Path, corpus: Path, baseline: Path | None) -> Results:
    results = Results(describe(build))
    huff = build / "huff"
    bench: Command = [build / "huff_bench"]
    if baseline is not None:
        bench.append(f"--baseline={baseline}")
        results.about["baseline"] = baseline.name.removeprefix("libhuff.so.")
    results.about["runs"] = (
        f"{FILE_REPETITIONS} for whole files, {3 * REPETITIONS} for pieces, {REPETITIONS} for "
        f"threads and commands, and {FEW_REPETITIONS} for `-9`, zlib, zstd and the large buffer"
    )
    results.about["large input"] = f"{LARGE_SIZE // 10**6} MB"
    # The artificial files go last, since the 4 kB file is cut from the start of all.
    files = sorted(corpus.glob("*/*"), key=lambda path: (path.parent.name == "artificial", path))
    print("Measuring: whole files and pieces", file=sys.stderr)
    in_sets = [str(path.relative_to(corpus)) for path in files if path.parent.name in SETS]
    measure_files(results, bench, corpus, in_sets)

    print("Measuring: a large buffer, threads and the command", file=sys.stderr)
    content = b"".join(path.read_bytes() for path in files)
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        large = write_repeated(scratch / "corpus", content, LARGE_SIZE)
        cases = f"^file/.*/(huff0|memcpy|{results.huff()})/"
        benchmark(results, [*bench, large.name], scratch, cases, FEW_REPETITIONS, "large")
        measure_commands(results, huff, large)
        measure_calls(results, bench, large)
    # In memory where there is such a folder: on a disk, the file system sets the pace.
    memory = Path("/dev/shm")
    with tempfile.TemporaryDirectory(dir=memory if memory.is_dir() else None) as name:
        measure_small_files(results, huff, content, Path(name))
    return results


if __name__ == "__main__":
    build, corpus, folder, *baseline = (Path(argument).resolve() for argument in sys.argv[1:])
    collect(build, corpus, baseline[0] if baseline else None).write(folder)
