"""The summary of one machine's results, as Markdown."""

from collections.abc import Callable
from statistics import geometric_mean
from typing import TypeAlias

from cases import Figures

Group: TypeAlias = dict[str, dict[str, Figures]]  # by file, then by codec


def _table(title: str, group: Group, keep: Callable[[str], bool] = lambda _: True) -> str:
    """Has the codecs that took every file, and says on how many each beats the first."""
    files = [codecs for name, codecs in group.items() if keep(name)]
    if not files:
        return ""
    lines = [
        f"| {title} ({len(files)} files) | ratio | encode MB/s | decode MB/s "
        f"| files where it beats {next(iter(files[0]))}: ratio, encode, decode |",
        "| --- | --: | --: | --: | --: |",
    ]
    first, *_ = names = [name for name in files[0] if all(name in file for file in files)]
    for name in names:
        ratio, encode, decode = (geometric_mean(file[name][i] for file in files) for i in range(3))
        wins = ", ".join(
            str(sum(file[name][i] > file[first][i] for file in files)) for i in range(3)
        )
        cells = [name, f"{ratio:.2f}", f"{encode:.0f}", f"{decode:.0f}", wins * (name != first)]
        lines.append(f"| {' | '.join(cells)} |")
    return "\n".join(lines)


def _share_of_c(title: str, group: Group) -> str:
    def share(way: str) -> str:
        each = [getattr(f["Python"], way) / getattr(f["C API"], way) for f in group.values()]
        return f"{geometric_mean(each):.0%} (worst file {min(each):.0%})"

    return f"| {title} | {share('encode')} | {share('decode')} |"


def summary(about: dict[str, str], groups: dict[str, Group]) -> str:
    memory = groups["memory"]
    typed = {name for name, codecs in memory.items() if "pcodec" in codecs}
    parts = [
        f"Machine: {about['cpu']}, {about['kernel']} kernel. Versions: {about['packages']}.",
        _table("`arrays`", memory, lambda name: name.startswith("arrays/") and name in typed),
        _table("`columns`", memory, lambda name: name.startswith("columns/") and name in typed),
        _table("24-bit samples, records and whole tables", memory, lambda name: name not in typed),
        _table("`numeric`", memory, lambda name: name.startswith("numeric/")),
        _table("The float weights among them", memory, lambda name: "ZipNN" in memory[name]),
        _table("Zarr", groups["zarr"]),
        _table("HDF5", groups["hdf5"]),
    ]
    if groups["1 MiB"]:
        parts.append(
            "| Python's share of the C API's speed | `compress` | `decompress` into `out` |\n"
            "| --- | --: | --: |\n"
            f"{_share_of_c('the first MiB of each file', groups['1 MiB'])}\n"
            f"{_share_of_c('whole files of 1 MiB and up', groups['whole'])}"
        )
    return "\n\n".join(filter(None, parts))
