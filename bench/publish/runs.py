"""The runs that the project keeps: one for each CPU and release."""

from dataclasses import dataclass
from pathlib import Path

from results import Figures, Results

# The names of the CPUs that have been measured, which they do not give themselves.
CPU_NAMES = {
    "(family 6, model 85)": "Intel Xeon (Skylake)",
    "(family 25, model 1)": "AMD EPYC (Zen 3)",
    "(family 26, model 2)": "AMD EPYC (Zen 5)",
}
# As bench/python names them.
PYTHON_HUFF = "huff, no hints"
BLOSC2_LZ4 = "Blosc2: LZ4, shuffle"


@dataclass(frozen=True)
class Run:
    native: Results  # from huff_bench and the command
    python: Results  # from bench/python; it has no rows if that was not run

    @property
    def cpu(self) -> str:
        cpu = self.native.about["cpu"]
        return next((name for key, name in CPU_NAMES.items() if cpu.endswith(key)), cpu)

    @property
    def version(self) -> str:
        return self.native.about["version"]

    def over(self, codec: str, peer: str, folder: str, group: str = "file") -> Figures | None:
        return self.native.over(group, codec, peer, self.native.files(group, folder))

    def python_files(self, peer: str, *folders: str) -> list[str]:
        """Those that the peer took."""
        files = [file for folder in folders for file in self.python.files("memory", folder)]
        return [file for file in files if self.python.has("memory", peer, [file])]

    def over_in_python(self, peer: str, folder: str) -> Figures | None:
        return self.python.over("memory", PYTHON_HUFF, peer, self.python_files(peer, folder))

    def speed_over_blosc2(self, folder: str) -> tuple[float, float] | None:
        if figures := self.over_in_python(BLOSC2_LZ4, folder):
            return figures.speeds
        # Of some runs in Python, only the means were kept.
        if means := self.native.about.get(f"{folder} over Blosc2"):
            encode, decode = map(float, means.split())
            return encode, decode
        return None


def read_runs(project: Path) -> list[Run]:
    """The latest release comes first, and within a release the runs that have Python's figures."""
    runs = []
    for path in sorted(project.glob("bench/results/*.csv")):
        python = project / "bench/python/results" / path.name
        runs.append(
            Run(Results.read(path), Results.read(python) if python.exists() else Results({}))
        )
    return sorted(runs, key=lambda run: (run.native.release, bool(run.python.rows)), reverse=True)
