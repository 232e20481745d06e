"""libhuff.safetensors, held to the safetensors package."""

import json
from concurrent.futures import ThreadPoolExecutor
from importlib import import_module
from pathlib import Path
from typing import Any

import ml_dtypes
import numpy as np
import pytest
import safetensors
import safetensors.numpy

import libhuff
from libhuff.safetensors import SafetensorError, load_file, safe_open
from support import MIB, damage, huff, noise, run_python, walk

frameworks = pytest.mark.parametrize(
    "framework", ["np", pytest.param("pt", marks=pytest.mark.torch)]
)
DTYPES = ["?", "u1", "i1", "u2", "i2", "u4", "i4", "u8", "i8", "f2", "f4", "f8", "c8"]
TENSORS = {
    **{f"as {dtype}": walk(7, 9, dtype="i1").astype(dtype) for dtype in DTYPES},
    "bfloat16": walk(33, 5).astype(ml_dtypes.bfloat16),
    "any bits": np.frombuffer(noise(4000), "f4"),
    "large": walk(700, 1001),
    "cube": walk(6, 7, 8),
    "scalar": np.array(2.5),
    "empty": np.zeros((3, 0), "f4"),
    "naïve": np.ones(1, "u1"),
}


@pytest.fixture(scope="module")
def plain(tmp_path_factory: pytest.TempPathFactory) -> Path:
    path = tmp_path_factory.mktemp("model") / "model.safetensors"
    safetensors.numpy.save_file(TENSORS, path, {"format": "pt"})
    huff(path)
    return path


@pytest.fixture
def packed(plain: Path) -> Path:
    return plain.with_name("model.safetensors.huf")


def described(tensor: Any) -> tuple[object, ...]:
    if isinstance(tensor, np.ndarray):
        data = tensor.tobytes()
    else:
        data = tensor.contiguous().flatten().view(import_module("torch").uint8).numpy().tobytes()
    return type(tensor), tensor.dtype, tensor.shape, data


def all_described(tensors: dict[str, Any]) -> dict[str, object]:
    return {name: described(tensor) for name, tensor in tensors.items()}


def write(folder: Path, header: object, data: bytes = b"", length: int | None = None) -> Path:
    text = header if isinstance(header, bytes) else json.dumps(header).encode()
    length = len(text) if length is None else length
    path = folder / "made.huf"
    path.write_bytes(libhuff.compress(length.to_bytes(8, "little") + text + data))
    return path


def entry(shape: object, start: object, end: object, dtype: object = "U8") -> dict[str, object]:
    return {"dtype": dtype, "shape": shape, "data_offsets": [start, end]}


@frameworks
def test_safe_open(plain: Path, packed: Path, framework: str) -> None:
    with safe_open(packed, framework) as ours, safetensors.safe_open(plain, framework) as theirs:
        assert ours.keys() == theirs.keys() == sorted(TENSORS)
        assert ours.offset_keys() == theirs.offset_keys()
        assert ours.metadata() == theirs.metadata() == {"format": "pt"}
        for name in TENSORS:
            assert described(ours.get_tensor(name)) == described(theirs.get_tensor(name))
            assert ours.get_slice(name).get_shape() == theirs.get_slice(name).get_shape()
            assert ours.get_slice(name).get_dtype() == theirs.get_slice(name).get_dtype()


@frameworks
def test_load_file(plain: Path, packed: Path, framework: str) -> None:
    module = {"np": "numpy", "pt": "torch"}[framework]
    expected = all_described(import_module(f"safetensors.{module}").load_file(plain))
    assert all_described(load_file(packed, framework, threads=2)) == expected
    stand_in = import_module(f"libhuff.safetensors.{module}")
    assert all_described(stand_in.load_file(str(packed))) == expected


@frameworks
def test_slices(plain: Path, packed: Path, framework: str) -> None:
    at = np.s_
    with safe_open(packed, framework) as file:
        ours, whole = file.get_slice("cube"), file.get_tensor("cube")
    theirs = safetensors.safe_open(plain, framework).get_slice("cube")
    for index in (2, -1, at[1:4], at[:, 2:5], at[1::2], at[..., 3], at[2, 1:3, ::3], at[1, 2, 3]):
        assert described(ours[index]) == described(theirs[index])
    # The package refuses some of these for NumPy.
    for index in (at[4:99], at[3:1], at[-2:, None], at[1, :, [0, 5]], at[2:3, -3:], at[True]):
        assert ours[index].tolist() == whole[index].tolist()
        assert ours[index].shape == whole[index].shape
    for index in (6, -7, at[0, 7], at[0, 0, 0, 0]):
        with pytest.raises(IndexError):
            ours[index]


@pytest.mark.torch
def test_torch_only_dtypes(tmp_path: Path) -> None:
    import safetensors.torch
    import torch

    names = ["float8_e4m3fn", "float8_e5m2", "float8_e8m0fnu", "float4_e2m1fn_x2", "bfloat16"]
    bits = torch.arange(240, dtype=torch.uint8).reshape(10, 24)
    path = tmp_path / "model.safetensors"
    safetensors.torch.save_file({n: bits.clone().view(getattr(torch, n)) for n in names}, path)
    huff(path)
    loaded = load_file(f"{path}.huf", "pt")
    assert all_described(loaded) == all_described(safetensors.torch.load_file(path))
    assert load_file(f"{path}.huf", "pt", device="meta")["bfloat16"].is_meta


def test_numpy_has_float8_and_owns_its_memory(tmp_path: Path) -> None:
    path = write(tmp_path, {"a": entry([2], 0, 2, "F8_E4M3")}, b"\x38\xc0")
    array = load_file(path)["a"]
    assert (array.dtype, array.tolist()) == (ml_dtypes.float8_e4m3fn, [1, -2])
    assert (array.flags.owndata, array.flags.writeable) == (True, True)


def test_decodes_only_the_blocks_that_it_needs(tmp_path: Path) -> None:
    data = noise(8 * MIB)
    header = {"a": entry([4, MIB], 0, 4 * MIB), "b": entry([4 * MIB], 4 * MIB, 8 * MIB)}
    path = write(tmp_path, header, data)
    damage(path, MIB + MIB // 2)
    with safe_open(path, "np") as file:
        with pytest.raises(libhuff.DamagedError, match=path.name):
            file.get_tensor("a")
        assert file.get_tensor("b").tobytes() == data[4 * MIB :]
        assert file.get_slice("a")[2:].tobytes() == data[2 * MIB : 4 * MIB]


def test_threads_share_one_file(packed: Path) -> None:
    names = [*TENSORS] * 8
    with safe_open(packed, "np") as file, ThreadPoolExecutor(4) as pool:
        for name, tensor in zip(names, pool.map(file.get_tensor, names), strict=True):
            assert described(tensor) == described(TENSORS[name])


def test_forked_workers_share_one_file(packed: Path) -> None:
    code = """
        import multiprocessing, sys, libhuff
        file = libhuff.safetensors.safe_open(sys.argv[1], "np", threads=2)
        def load(_): return file.get_tensor("large").tobytes()
        expected = load(0)
        with multiprocessing.get_context("fork").Pool(2) as pool:
            print(pool.map(load, range(6)) == [expected] * 6)
    """
    assert run_python(code, packed) == "True\n"


@pytest.mark.parametrize(
    ("header", "size", "cause"),
    [
        ({"a": entry([2**40], 0, 2**40)}, 4, "ends at byte"),
        ({"a": entry([2**40], 0, 4)}, 4, "type and shape need"),
        ({"a": entry([2], 0, 4, "F32")}, 4, "type and shape need"),
        ({"a": entry([3], 0, 1, "F4")}, 1, "need 1.5"),
        ({"a": entry([2**32, 2**32], 0, 0)}, 0, "too large"),
        ({"a": entry([0, 2**62, 2**62], 0, 0)}, 0, "too large"),
        ({"a": entry([-2, -2], 0, 4)}, 4, "invalid shape"),
        ({"a": entry([4.0], 0, 4)}, 4, "invalid shape"),
        ({"a": entry([True], 0, 1)}, 1, "invalid shape"),
        ({"a": entry([4], 4, 0)}, 4, "invalid offsets"),
        ({"a": entry([4], -4, 0)}, 4, "invalid offsets"),
        ({"a": entry([4], 0, 4, ["U8"])}, 4, "unknown dtype"),
        ({"a": entry([4], 0, 4), "b": entry([2], 2, 4)}, 4, "overlaps"),
        ({"a": entry([2], 2, 4)}, 4, "gap"),
        ({"a": entry([2], 0, 2)}, 4, "belong to no tensor"),
        ({"a": 1}, 0, "not described"),
        ({"__metadata__": {"a": 1}}, 0, "metadata"),
        ([], 0, "not a JSON object"),
        (b"{\xff}", 0, "not valid JSON"),
        pytest.param(b"[" * 100_000, 0, "not valid JSON", id="deep"),
    ],
)
def test_a_header_that_lies(tmp_path: Path, header: object, size: int, cause: str) -> None:
    with pytest.raises(SafetensorError, match=f"made.huf.*{cause}"):
        safe_open(write(tmp_path, header, bytes(size)), "np")


def test_a_header_length_that_lies(tmp_path: Path) -> None:
    with pytest.raises(SafetensorError, match="claims"):
        load_file(write(tmp_path, {}, length=2**64 - 1))
    path = write(tmp_path, {}, length=100_000_001)
    path.write_bytes(path.read_bytes() + libhuff.compress(bytes(MIB)) * 100)
    with pytest.raises(SafetensorError, match="limit"):
        load_file(path)
    path.write_bytes(libhuff.compress(b"\0"))
    with pytest.raises(SafetensorError, match="claims"):
        load_file(path)


def test_other_failures(plain: Path, packed: Path) -> None:
    with pytest.raises(libhuff.ForeignError, match=plain.name):
        load_file(plain)
    with pytest.raises(FileNotFoundError):
        load_file(plain.with_name("none"))
    with pytest.raises(libhuff.UsageError, match="framework"):
        safe_open(packed, "tf")
    with pytest.raises(libhuff.UsageError, match="device"):
        safe_open(packed, "np", device="cuda")
    with safe_open(packed, "np") as file, pytest.raises(SafetensorError, match="'none'"):
        file.get_tensor("none")
    with pytest.raises(SafetensorError, match="closed"):
        file.get_tensor("cube")
