"""Runs every measurement, and keeps the results. Usage: collect.py BUILD CORPUS RESULTS_FOLDER"""

import json
import re
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from results import Figures, Results

REPETITIONS = 5
GIB = 1 << 30
# The files that are also cut into pieces: three of text and code, and three of numbers.
PIECE_FILES = "dickens|xml|ooffice|esrgan|guitar"

Command = list[str | Path]


def output_of(command: Command, folder: Path | None = None) -> str:
    return subprocess.run(command, cwd=folder, check=True, stdout=subprocess.PIPE, text=True).stdout


def benchmark(results: Results, command: Command, folder: Path, group: str = "") -> None:
    """Keeps the fastest repetition of each case. Noise from other tenants only ever slows a run."""
    flags = ["format=json", "min_time=0.01", "enable_random_interleaving"]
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


def measure_calls(results: Results, bench: Path, data: Path) -> None:
    flags = ["--benchmark_filter=^call/", f"--benchmark_repetitions={2 * REPETITIONS}"]
    benchmark(results, [bench, data.name, *flags], data.parent)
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
        return fastest_times(cases, 2 * REPETITIONS, target)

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


def collect(build: Path, corpus: Path) -> Results:
    results = Results(describe(build))
    bench, huff = build / "huff_bench", build / "huff"
    # The artificial files go last, since the 4 kB file is cut from the start of all.
    files = sorted(corpus.glob("*/*"), key=lambda path: (path.parent.name == "artificial", path))
    names = [str(path.relative_to(corpus)) for path in files]
    for cases, repetitions in (
        ("^file/", REPETITIONS),
        (f"KiB/.*({PIECE_FILES})", 3 * REPETITIONS),
    ):
        flags = [f"--benchmark_filter={cases}", f"--benchmark_repetitions={repetitions}"]
        benchmark(results, [bench, *names, *flags], corpus)

    content = b"".join(path.read_bytes() for path in files)
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        large = write_repeated(scratch / "corpus", content, GIB)
        cases = f"^file/.*/(huff0|memcpy|{results.huff()})/"
        flags = [f"--benchmark_filter={cases}", "--benchmark_repetitions=2"]
        benchmark(results, [bench, large.name, *flags], scratch, "large")
        measure_commands(results, huff, write_repeated(large, content, 500_000_000))
        measure_calls(results, bench, write_repeated(large, content, 200_000_000))
    # In memory where there is such a folder: on a disk, the file system sets the pace.
    memory = Path("/dev/shm")
    with tempfile.TemporaryDirectory(dir=memory if memory.is_dir() else None) as name:
        measure_small_files(results, huff, content, Path(name))
    return results


if __name__ == "__main__":
    collect(Path(sys.argv[1]).resolve(), Path(sys.argv[2])).write(Path(sys.argv[3]))
