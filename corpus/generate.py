#!/usr/bin/env python3
"""Writes the numeric files in samples/."""

import math
import random
import struct
from pathlib import Path


def weights(count: int) -> bytes:
    """bfloat16 values, spread like a trained layer's."""
    source = random.Random(1)
    return b"".join(struct.pack("<f", source.gauss(0, 0.02))[2:] for _ in range(count))


def chord(count: int) -> bytes:
    """Three fading notes and a little noise, as 16-bit samples at 44.1 kHz."""
    source = random.Random(2)
    samples = []
    for index in range(count):
        time = index / 44100
        notes = sum(math.sin(2 * math.pi * pitch * time) for pitch in (110, 138.6, 164.8))
        samples.append(round(6000 * math.exp(-2 * time) * notes + source.gauss(0, 4)))
    return struct.pack(f"<{count}h", *samples)


if __name__ == "__main__":
    folder = Path(__file__).parent / "samples"
    (folder / "weights.bf16").write_bytes(weights(32768))
    (folder / "chord.pcm16").write_bytes(chord(24000))
