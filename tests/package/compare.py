"""Holds the programs of a package to the native ones: their archives, and their speed."""

import argparse
import json
import math
import random
import resource
import statistics
import struct
import subprocess
import sys
import tempfile
from array import array
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
MIB = 1 << 20
LEAST_SPEED = 0.9
TIMED_ROUNDS = 15
TIMED_MIB = 32


@dataclass(frozen=True)
class Programs:
    folder: Path
    runner: str | None = None
    suffix: str = ""

    def command(self, program: str, *arguments: str) -> list[str]:
        runner = [self.runner] if self.runner else []
        return [*runner, str(self.folder / (program + self.suffix)), *arguments]

    def output(self, program: str, *arguments: str, data: bytes = b"") -> bytes:
        command = self.command(program, *arguments)
        return subprocess.run(command, input=data, stdout=subprocess.PIPE, check=True).stdout

    def kernel(self) -> str:
        return self.output("huff", "--version").decode().split("kernel: ")[1].split(")")[0]

    def cpu_seconds(self, *arguments: str) -> float:
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        subprocess.run(self.command("huff", *arguments), stdout=subprocess.DEVNULL, check=True)
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
        return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def make_samples() -> dict[str, bytes]:
    """1 MiB each, of kinds that take different ways through the encoder."""
    rng = random.Random(1)
    text = b"".join(path.read_bytes() for path in sorted(ROOT.glob("src/**/*.?pp")))
    signal = (int(9000 * math.sin(i / 40) + rng.gauss(0, 30)) for i in range(MIB // 2))
    prices = (round(rng.gauss(100, 5), 2) for _ in range(MIB // 8))
    rows = (struct.pack("<qif", 60 * i, rng.randrange(9), rng.random()) for i in range(MIB // 16))
    levels = [rng.random() for _ in range(2000)]
    table = (
        struct.pack("<dq", rng.choice(levels), 10**6 * rng.randrange(10**4))
        for _ in range(MIB // 16)
    )
    return {
        "text": (text * (MIB // len(text) + 1))[:MIB],
        "weights": array("f", (rng.gauss(0, 0.02) for _ in range(MIB // 4))).tobytes(),
        "signal": array("h", signal).tobytes(),
        "decimals": array("d", prices).tobytes(),
        "records": b"".join(rows),
        "columns": b"".join(table),
    }


def expect(what: str, holds: bool) -> None:
    if not holds:
        sys.exit(f"FAILED: {what}")
    print(f"ok: {what}", flush=True)


def compare_archives(native: Programs, package: Programs, data: bytes, folder: Path) -> None:
    for options in (["-1"], ["-T1"], ["-T3"], ["-9"]):
        archive = native.output("huff", *options, data=data)
        same = package.output("huff", *options, data=data) == archive
        expect(f"the same archive with {options[0]}", same)
        expect("which it restores", package.output("huff", "-d", data=archive) == data)

    original, packed = folder / "sample", folder / "sample.huf"
    original.write_bytes(data)
    archive = native.output("huff", "-c", str(original))
    [listing] = json.loads(native.output("huff", "-lv", "--json", data=archive))
    formats = {block["format"] for block in listing["blocks"]}
    expect("the samples have blocks of every format", formats >= {1, 2, 3})
    subprocess.run(package.command("huff", "--rm", original.name), cwd=folder, check=True)
    expect("the same archive of a file", packed.read_bytes() == archive and not original.exists())
    expect("huffcat", package.output("huffcat", data=archive) == data)
    subprocess.run(package.command("unhuff", packed.name), cwd=folder, check=True)
    expect("unhuff", original.read_bytes() == data)

    # Wide characters are aligned only if a static program can still load a locale.
    tale = (ROOT / "corpus/samples/tale.txt").read_bytes() + "日本語".encode()
    tables = [
        each.output("huffcode", "table", data=tale).splitlines() for each in (native, package)
    ]
    expect("the same table from huffcode", tables[0] == tables[1])


def relative_speed(native: Programs, package: Programs, *arguments: str) -> float:
    """Runs that take turns, and are timed by their CPU time, are fair even on a busy machine."""
    ratios = [
        native.cpu_seconds(*arguments) / package.cpu_seconds(*arguments)
        for _ in range(TIMED_ROUNDS)
    ]
    return statistics.median(ratios)


def compare_speed(native: Programs, package: Programs, kind: str, data: bytes, file: Path) -> None:
    packed = file.with_suffix(".huf")
    file.write_bytes(data * TIMED_MIB)
    packed.write_bytes(native.output("huff", "-c", str(file)))
    for verb, arguments in (("compresses", ("-c", file)), ("restores", ("-dc", packed))):
        speed = relative_speed(native, package, "-T1", *map(str, arguments))
        expect(f"it {verb} {kind} at {speed:.0%} of the native speed", speed >= LEAST_SPEED)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("native", type=Path, help="the folder of the native programs")
    parser.add_argument("package", type=Path, help="the folder of the package's programs")
    parser.add_argument("--runner", help="the emulator that runs the package's programs")
    parser.add_argument("--suffix", default="", help="what their names end in")
    parser.add_argument("--kernel", help="the kernel that they must pick, if not the native one")
    parser.add_argument("--speed", action="store_true", help="compare the speed too")
    options = parser.parse_args()
    native = Programs(options.native.resolve())
    package = Programs(options.package.resolve(), options.runner, options.suffix)

    kernel = options.kernel or native.kernel()
    expect(f"it picks the {kernel} kernel", package.kernel() == kernel)
    samples = make_samples()
    with tempfile.TemporaryDirectory() as folder:
        compare_archives(native, package, b"".join(samples.values()) + b"\r\n\x1a", Path(folder))
        if options.speed:
            for kind, data in samples.items():
                compare_speed(native, package, kind, data, Path(folder) / "timed")


if __name__ == "__main__":
    main()
