"""What is installed, and the examples in the docs."""

import importlib.metadata
import re
import shutil
import subprocess
from pathlib import Path

import pytest

import libhuff
from libhuff import _core
from samples import SAMPLES
from support import huff, run_python

PACKAGE = Path(libhuff.__file__).parent
ROOT = Path(__file__).parents[2]


def examples() -> list[object]:
    return [
        pytest.param(code, id=f"{page}-{number}", marks=[pytest.mark.torch] * ("torch" in code))
        for page in ("README.md", "docs/python.md", "docs/python-stores.md")
        for number, code in enumerate(
            re.findall(r"^```python\n(.*?)^```", (ROOT / page).read_text(), re.S | re.M)
        )
    ]


@pytest.mark.parametrize("code", examples())
def test_example(code: str, tmp_path: Path) -> None:
    assert "assert " in code
    run_python(code, folder=tmp_path)


def test_version_is_the_commands() -> None:
    assert importlib.metadata.version("libhuff") == libhuff.__version__
    assert libhuff.__version__ in huff("--version").decode()


def test_kernel_is_the_commands() -> None:
    assert _core.kernel_name() in huff("--version").decode()


@pytest.mark.parametrize("level", [0, 1, 3, 9])
@pytest.mark.parametrize("name", SAMPLES)
def test_archives_are_the_commands(name: str, level: int) -> None:
    data = SAMPLES[name]()
    flags = [f"-{level}"] if level else []
    assert libhuff.compress(data, level) == huff(*flags, stdin=data)


def test_level_0_is_not_the_commands() -> None:
    data = SAMPLES["terrain"]()
    assert huff("-0", stdin=data) == libhuff.compress(data, 1) != libhuff.compress(data, 0)


def test_needs_no_other_package() -> None:
    assert all("extra ==" in line for line in importlib.metadata.requires("libhuff"))
    code = """
        import sys, libhuff, libhuff.hdf5, libhuff.safetensors
        print({"numpy", "zarr", "numcodecs", "h5py", "netCDF4", "torch"} & sys.modules.keys())
    """
    assert run_python(code) == "set()\n"


def test_carries_types_and_notices() -> None:
    assert (PACKAGE / "py.typed").exists()
    assert (PACKAGE / "_core.pyi").exists()
    for name in ("xxHash", "nanobind", "robin-map"):
        assert "Copyright" in (PACKAGE / "notices" / f"{name}.txt").read_text()


@pytest.mark.skipif(not shutil.which("readelf"), reason="readelf is not installed")
@pytest.mark.parametrize("pattern", ["_core.*.so", "hdf5_plugin/libh5huff.so"])
def test_binaries_stand_alone(pattern: str) -> None:
    [binary] = PACKAGE.glob(pattern)
    listing = subprocess.check_output(["readelf", "-W", "-d", "--dyn-syms", binary], text=True)
    needed = set(re.findall(r"Shared library: \[(?!ld-)(\w+)", listing))
    assert "libc" in needed
    assert needed <= {"libc", "libm", "libdl", "libpthread", "libstdc", "libgcc_s"}
    assert not re.findall(r" (?:huff_|_ZNK?4huff|XXH)\w+", listing)
