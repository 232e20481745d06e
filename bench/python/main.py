"""Measures the Python package beside its peers. bench/python/run prepares and calls this."""

import argparse
import csv
import importlib.metadata
import os
import re
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import in_memory
import libhuff
import peer_sizes
import stores
from cases import Codec, measure
from markdown_tables import Group, summary
from samples import Sample, load_samples

PACKAGES = ["libhuff", "blosc2", "pcodec", "zipnn", "zarr", "h5py", "hdf5plugin"]
MIB = 1 << 20


def describe_machine() -> dict[str, str]:
    """Names the CPU as bench/publish/collect.py does, since the report pairs the runs by it."""
    lines = subprocess.run(
        ["lscpu"], check=True, capture_output=True, text=True, env=os.environ | {"LC_ALL": "C"}
    ).stdout
    cpu = dict(re.findall(r"^ *(.+?): +(.*)", lines, re.M))
    return {
        "cpu": f"{cpu['Model name']} (family {cpu.get('CPU family')}, model {cpu.get('Model')})",
        "version": libhuff.__version__,
        "kernel": libhuff._core.kernel_name(),
        "packages": ", ".join(f"{name} {importlib.metadata.version(name)}" for name in PACKAGES),
    }


def as_bytes(samples: list[Sample], limit: int | None) -> list[Sample]:
    return [
        replace(sample, array=sample.raw[:limit])
        for sample in samples
        if sample.array.nbytes >= MIB
    ]


def measure_all(samples: list[Sample], library: Path, quick: bool) -> dict[str, Group]:
    interfaces = in_memory.interfaces(library)
    # What stores and interfaces add hardly depends on the data, and they take long to measure.
    fewer = [sample for sample in samples if not sample.name.startswith("columns/")]
    plan: dict[str, tuple[list[Sample], dict[str, Codec], int]] = {
        "memory": (samples, in_memory.CODECS, 3),
        "1 MiB": (as_bytes(fewer, MIB), interfaces, 10),
        "whole": (as_bytes(fewer, None), interfaces, 5),
        "zarr": (fewer, stores.ZARR, 2),
        "hdf5": (fewer, stores.HDF5, 1),
    }
    groups = {}
    for name, (chosen, codecs, rounds) in plan.items():
        print(f"Measuring: {name}", file=sys.stderr)
        results = {item.name: measure(item, codecs, 1 if quick else rounds) for item in chosen}
        groups[name] = {file: figures for file, figures in results.items() if figures}
    return groups


def save(folder: Path, about: dict[str, str], groups: dict[str, Group]) -> None:
    """One file for each CPU and release, so that no run erases another's."""
    label = f"{about['cpu']} {about['version']}".lower()
    with (folder / f"{re.sub(r'[^a-z0-9.]+', '-', label)}.csv").open("w") as file:
        file.writelines(f"# {key}: {value}\n" for key, value in about.items())
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(["group", "file", "codec", "ratio", "encode_mb_s", "decode_mb_s"])
        for group, files in groups.items():
            for name, codecs in files.items():
                writer.writerows([group, name, codec, *row] for codec, row in codecs.items())


def publish(page: Path, text: str) -> None:
    before, start, rest = page.read_text().partition("<!-- benchmark -->")
    page.write_text(f"{before}{start}\n\n{text}\n\n{rest[rest.index('<!-- end -->') :]}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("library", type=Path, help="libhuff.so")
    parser.add_argument("corpus", type=Path, help="a folder with arrays/, columns/ and numeric/")
    parser.add_argument(
        "--project", type=Path, default=Path(__file__).parents[2], help="where to write"
    )
    parser.add_argument("--quick", action="store_true", help="one round, and write nothing")
    arguments = parser.parse_args()
    samples = load_samples(arguments.corpus)
    if not samples:
        parser.error(f"{arguments.corpus} has none of the files")
    about = describe_machine()
    groups = measure_all(samples, arguments.library, arguments.quick)
    text = summary(about, groups)
    print(text)
    if not arguments.quick:
        save(arguments.project / "bench/python/results", about, groups)
        publish(arguments.project / "docs/python.md", text)
        peer_sizes.complete(arguments.project / "bench/peer_sizes.tsv", arguments.corpus, samples)


if __name__ == "__main__":
    main()
