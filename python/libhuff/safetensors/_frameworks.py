"""How NumPy and PyTorch make a tensor. Each is imported only when it is asked for."""

import ctypes
from collections.abc import Sequence
from typing import Any, Protocol

from libhuff import UsageError
from libhuff._arguments import Buffer
from libhuff.safetensors._header import SafetensorError


class Framework(Protocol):
    def empty(self, dtype: str, shape: Sequence[int]) -> tuple[Any, Buffer]:
        """A new tensor on the CPU, and its memory."""

    def compact(self, part: Any, whole: Any) -> Any:
        """`part`, which was taken from `whole`, without the memory that it does not use."""

    def deliver(self, tensor: Any) -> Any:
        """The tensor on the device that was asked for."""


class _Numpy:
    def __init__(self, device: object) -> None:
        import numpy

        if device not in ("cpu", None):
            raise UsageError(f"NumPy has no device {device!r}")
        self._numpy = numpy

    def empty(self, dtype: str, shape: Sequence[int]) -> tuple[Any, Buffer]:
        element = self._element_type(dtype)
        try:
            array = self._numpy.empty(shape, element)
        except ValueError as error:  # too many axes
            raise SafetensorError(str(error)) from None
        return array, array

    def compact(self, part: Any, whole: Any) -> Any:
        convert = self._numpy.asarray if part.size == whole.size else self._numpy.array
        return convert(part, order="C")

    def deliver(self, tensor: Any) -> Any:
        return tensor

    def _element_type(self, dtype: str) -> Any:
        if not dtype.startswith(("bfloat", "float8", "float4", "packed")):
            return dtype
        try:
            import ml_dtypes
        except ImportError:
            raise SafetensorError(f"NumPy needs the package ml_dtypes for {dtype}") from None
        if not hasattr(ml_dtypes, dtype):
            raise SafetensorError(f"NumPy has no type for {dtype}")
        return getattr(ml_dtypes, dtype)


class _Torch:
    def __init__(self, device: object) -> None:
        import torch

        self._torch = torch
        try:
            self._device = torch.device(
                f"cuda:{device}" if type(device) is int else device or "cpu"
            )
        except (RuntimeError, TypeError):
            raise UsageError(f"PyTorch has no device {device!r}") from None

    def empty(self, dtype: str, shape: Sequence[int]) -> tuple[Any, Buffer]:
        if not hasattr(self._torch, dtype):
            raise SafetensorError(f"this PyTorch has no type for {dtype}")
        tensor = self._torch.empty(shape, dtype=getattr(self._torch, dtype), device="cpu")
        # A tensor is no buffer, and the way through NumPy would make that a requirement.
        return tensor, (ctypes.c_char * tensor.nbytes).from_address(tensor.data_ptr())

    def compact(self, part: Any, whole: Any) -> Any:
        return part if part.numel() == whole.numel() else part.clone()

    def deliver(self, tensor: Any) -> Any:
        return tensor.to(self._device)


def framework_named(name: str, device: object) -> Framework:
    if name in ("np", "numpy"):
        return _Numpy(device)
    if name in ("pt", "torch", "pytorch"):
        return _Torch(device)
    raise UsageError(f'the framework must be "np" or "pt", not {name!r}')
