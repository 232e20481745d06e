"""Other packages that read and write through a HuffFile: NumPy, pickle, tarfile and PyTorch."""

import pickle
import tarfile
from pathlib import Path

import numpy as np
import pytest

import libhuff
from libhuff import compress, decompress
from support import MIB, walk

DATA = walk(MIB - 77).tobytes()


def test_numpy(path: Path) -> None:
    arrays = [walk(700, 900), np.asfortranarray(walk(30, 40, dtype="i2"))]
    with libhuff.open(path, "w") as file:
        for array in arrays:
            np.save(file, array)
    with libhuff.open(path) as file:
        for array in arrays:
            assert np.array_equal(np.load(file), array)
    with libhuff.open(path, "w") as file:
        np.savez(file, first=arrays[0], second=arrays[1])
    with libhuff.open(path) as file:
        assert np.array_equal(np.load(file)["second"], arrays[1])


@pytest.mark.parametrize("order", ["C", "F"])
@pytest.mark.parametrize("protocol", [2, 5])
def test_pickle(path: Path, protocol: int, order: str) -> None:
    array = np.asarray(walk(700, 900), order=order)
    with libhuff.open(path, "w") as file:
        pickle.dump({"array": array}, file, protocol)
    with libhuff.open(path) as file:
        assert np.array_equal(pickle.load(file)["array"], array)


def test_pickle_of_a_buffer_in_fortran_order(path: Path) -> None:
    array = np.asfortranarray(walk(200, 300))
    with libhuff.open(path, "w") as file:
        pickle.dump(pickle.PickleBuffer(array), file, 5)
    with libhuff.open(path) as file:
        assert pickle.load(file) == array.tobytes("F")


@pytest.mark.parametrize("kind", ["", "|"])
def test_tarfile(path: Path, kind: str) -> None:
    member = path.with_name("member")
    member.write_bytes(DATA)
    with libhuff.open(path, "w") as file, tarfile.open(fileobj=file, mode="w" + kind) as tar:
        tar.add(member, "first")
        tar.add(member, "second")
    with libhuff.open(path) as file, tarfile.open(fileobj=file, mode="r" + kind) as tar:
        assert {item.name: tar.extractfile(item).read() for item in tar} == {
            "first": DATA,
            "second": DATA,
        }


@pytest.mark.torch
@pytest.mark.parametrize("as_zip", [True, False])
def test_torch_save(path: Path, as_zip: bool) -> None:
    import torch

    weights = torch.from_numpy(walk(700, 900)).bfloat16()
    with libhuff.open(path, "w") as file:
        torch.save({"weights": weights}, file, _use_new_zipfile_serialization=as_zip)
    with libhuff.open(path) as file:
        assert torch.equal(torch.load(file)["weights"], weights)


@pytest.mark.torch
def test_a_tensor_passes_as_the_docs_advise() -> None:
    import torch

    for dtype, integer in ((torch.bfloat16, torch.int16), (torch.float8_e4m3fn, torch.uint8)):
        tensor = torch.from_numpy(walk(70, 90)).to(dtype)
        restored = torch.empty_like(tensor)
        decompress(compress(tensor.view(integer).numpy()), restored.view(integer).numpy())
        assert torch.equal(restored.view(integer), tensor.view(integer))


def test_reads_a_member_of_a_streamed_tar_file(tmp_path: Path) -> None:
    (tmp_path / "member").write_bytes(libhuff.compress(b"abc"))
    with tarfile.open(tmp_path / "all.tar", "w") as tar:
        tar.add(tmp_path / "member")
    with tarfile.open(tmp_path / "all.tar", "r|") as tar:
        assert libhuff.open(tar.extractfile(tar.next())).read() == b"abc"
