"""Runs every measurement, and prints the results as JSON. Usage: collect.py BUILD_FOLDER CORPUS"""

import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

REPETITIONS = 7
GIB = 1 << 30

Command = list[str | Path]


def output_of(command: Command, folder: Path | None = None) -> str:
    return subprocess.run(command, cwd=folder, check=True, stdout=subprocess.PIPE, text=True).stdout


def benchmark(build: Path, folder: Path, names: list[str], flags: list[str]) -> dict[str, Any]:
    """The fastest repetition of each case. Noise from other tenants only ever slows a run."""
    command: Command = [
        build / "huff_bench",
        "--benchmark_format=json",
        "--benchmark_min_time=0.02",
        "--benchmark_enable_random_interleaving",
    ]
    report = json.loads(output_of([*command, *flags, *names], folder))
    cases: dict[str, dict[str, float]] = {}
    for run in report["benchmarks"]:
        if run["run_type"] == "iteration":
            speed = max(run["bytes_per_second"], cases.get(run["name"], {}).get("speed", 0))
            cases[run["name"]] = {"speed": speed} | {
                key: run[key] for key in ("bytes", "ratio", "code_ratio")
            }
    return {"kernel": report["context"]["huff_kernel"], "cases": cases}


def fastest_times(commands: dict[str, Command], repetitions: int) -> dict[str, float]:
    """Seconds for the whole process, with the commands taking turns."""
    times = dict.fromkeys(commands, float("inf"))
    for _ in range(repetitions):
        for name, command in commands.items():
            start = time.perf_counter()
            subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
            times[name] = min(times[name], time.perf_counter() - start)
    return times


def peak_memory(huff: Path, data: Path, copies: int) -> list[int]:
    """KiB to compress and to decompress a stream of so many copies."""
    script = (
        'for ((i = 0; i < $3; ++i)); do cat "$2"; done |'
        ' /usr/bin/time -f %M -o "$2.c" "$1" -T2 |'
        ' /usr/bin/time -f %M -o "$2.d" "$1" -T2 -d >/dev/null && cat "$2.c" "$2.d"'
    )
    peaks = output_of(["bash", "-o", "pipefail", "-c", script, "-", huff, data, str(copies)])
    return [int(peak) for peak in peaks.split()]


def measure_commands(huff: Path, data: Path) -> dict[str, Any]:
    tools: dict[str, Command] = {
        "huff -T2": [huff, "-T2"],
        "huff -T1": [huff, "-T1"],
        "huff -1 -T2": [huff, "-1", "-T2"],
        "lz4 -1": ["lz4", "-1"],
        "pigz -H -p2": ["pigz", "-H", "-p2"],
    }
    archives = {name: data.with_name(f"archive{i}") for i, name in enumerate(tools)}
    for name, tool in tools.items():
        script = '"${@:3}" -c <"$1" >"$2" && "${@:3}" -dc <"$2" | cmp - "$1"'
        output_of(["bash", "-c", script, "-", data, archives[name], *tool])
    small = data.with_name("small")
    with data.open("rb") as file:
        small.write_bytes(file.read(4000))
    subprocess.run(["sync"], check=True)  # or writing back would run beside the measurements
    return {
        "bytes": data.stat().st_size,
        "sizes": {name: archive.stat().st_size for name, archive in archives.items()},
        "compress": fastest_times({n: [*t, "-c", data] for n, t in tools.items()}, REPETITIONS),
        "decompress": fastest_times(
            {n: [*t, "-dc", archives[n]] for n, t in tools.items()}, REPETITIONS
        ),
        "small": fastest_times({"huff": [huff, "-c", small], "gzip": ["gzip", "-c", small]}, 300),
        "memory": {copies: peak_memory(huff, data, copies) for copies in (1, 10)},
    }


def write_repeated(path: Path, content: bytes, size: int) -> Path:
    with path.open("wb") as file:
        for start in range(0, size, len(content)):
            file.write(content[: size - start])
    return path


def describe_machine(build: Path) -> str:
    cpu = {row["field"]: row["data"] for row in json.loads(output_of(["lscpu", "-J"]))["lscpu"]}
    cache = (build / "CMakeCache.txt").read_text()
    compiler = cache.split("CMAKE_CXX_COMPILER:FILEPATH=")[1].splitlines()[0]
    return (
        f"{cpu['Model name:']} (family {cpu.get('CPU family:')}, model {cpu.get('Model:')}), "
        f"{cpu['CPU(s):']} cores; {output_of([compiler, '--version']).splitlines()[0]}"
    )


def collect(build: Path, corpus: Path) -> dict[str, Any]:
    # The artificial files go last, since the 4 kB file is cut from the start of all.
    files = sorted(corpus.glob("*/*"), key=lambda path: (path.parent.name == "artificial", path))
    names = [str(path.relative_to(corpus)) for path in files]
    results = benchmark(build, corpus, names, [f"--benchmark_repetitions={REPETITIONS}"])
    content = b"".join(path.read_bytes() for path in files)
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        large = write_repeated(scratch / "large", content, GIB)
        codecs = f"huff0|memcpy|huff-(1|default)-{results['kernel']}"
        flags = ["--benchmark_repetitions=3", f"--benchmark_filter=^file/.*/({codecs})/"]
        results["large"] = benchmark(build, scratch, [large.name], flags)["cases"]
        large.unlink()
        data = write_repeated(scratch / "data", content, 500_000_000)
        results["commands"] = measure_commands(build / "huff", data)
    return results | {"machine": describe_machine(build)}


if __name__ == "__main__":
    json.dump(collect(Path(sys.argv[1]).resolve(), Path(sys.argv[2])), sys.stdout)
