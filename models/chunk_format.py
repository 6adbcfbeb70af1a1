"""The bytes of a chunk.

Format 1 is a version byte, a little-endian uint32 giving the length of a JSON header, that header, and one
zstd frame for each array. The header is `{"count": records, "frames": {name: bytes, ...}}`. The frame named
`time` holds delta-coded int64 UTC seconds; the others hold float64, with NaN for missing. Frames are separate
so that a reader unpacks only the variables it needs. Format 2 is in `chunk_trimming`.

Format 3 is format 1 with one more member in its header, `"decimals": {name: d, ...}`. The frames that it names hold
int16: each value times 10^d, with -32768 for missing. That is used only where dividing gives back every float64
exactly, as it does for most measurements, and unpacks in half the time.
"""

import hashlib
import json
import struct
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import zstandard
from numpy.typing import NDArray

FORMAT_VERSION = 3
_WHOLE_VERSIONS = (1, FORMAT_VERSION)
_PREFIX = struct.Struct("<BI")
# Level 3 saves a twentieth of the room, but takes up to three times as long to pack, and longer to unpack.
_LEVEL = 1
_MOST_DECIMALS = 4
_MISSING = -(2**15)
_SAMPLE = 16

Times = NDArray[np.int64]
Columns = Mapping[str, NDArray[np.float64]]


@dataclass(frozen=True)
class Encoded:
    hash: str
    payload: bytes


def encode(time: Times, columns: Columns) -> Encoded:
    """Equal records give equal hashes, whatever the order of the columns or the version of zstd."""
    steps = time.astype("<i8")
    steps[1:] -= time[:-1]
    missing = {name: rows for name in sorted(columns) if not (rows := np.isnan(columns[name])).all()}
    digest = hashlib.sha256(json.dumps([len(time), "time", *missing]).encode())
    digest.update(steps.data)
    compress = zstandard.ZstdCompressor(level=_LEVEL, write_checksum=True).compress
    frames, decimals = {"time": compress(steps.data)}, {}
    for name, rows in missing.items():
        # NaN and zero each have several bit patterns; keep one.
        values = (columns[name] + 0.0).astype("<f8", copy=False)
        values[rows] = np.nan
        digest.update(values.data)
        if whole := _as_whole_numbers(values, rows):
            decimals[name] = whole[0]
        frames[name] = compress(whole[1] if whole else values.data)
    sizes = {name: len(frame) for name, frame in frames.items()}
    header = json.dumps({"count": len(time), "frames": sizes, "decimals": decimals})
    parts = [_PREFIX.pack(FORMAT_VERSION, len(header)), header.encode(), *frames.values()]
    return Encoded(digest.hexdigest(), b"".join(parts))


def decode(
    payloads: Sequence[bytes], wanted: Collection[str] | None = None, prefixes: tuple[str, ...] = ()
) -> tuple[Times, Columns]:
    """The records of consecutive chunks, joined; with `wanted`, only those variables and any with these prefixes."""
    chunks = [_opened(payload) for payload in payloads]
    total = sum(chunk.records for chunk in chunks)
    held = dict.fromkeys(name for chunk in chunks for name in chunk.frames if name != "time")
    time = np.empty(total, np.int64)
    columns = {name: np.empty(total) for name in held if wanted is None or name in wanted or name.startswith(prefixes)}
    unpack = zstandard.ZstdDecompressor().decompress
    first = 0
    for chunk in chunks:
        rows = slice(first, first + chunk.records)
        np.cumsum(np.frombuffer(unpack(chunk.frames["time"]), "<i8"), out=time[rows])
        for name, values in columns.items():
            if name in chunk.decimals:
                whole = np.frombuffer(unpack(chunk.frames[name]), "<i2")
                _from_whole_numbers(whole, chunk.decimals[name], out=values[rows])
            else:
                values[rows] = np.frombuffer(unpack(chunk.frames[name]), "<f8") if name in chunk.frames else np.nan
        first += chunk.records
    return time, columns


def _from_whole_numbers(whole: NDArray[np.int16], decimals: int, *, out: NDArray[np.float64]) -> None:
    out[:] = whole  # and then divided, which is quicker than both at once
    if decimals:
        out /= 10.0**decimals
    if whole.min(initial=0) == _MISSING:
        np.putmask(out, whole == _MISSING, np.nan)


def _as_whole_numbers(values: NDArray[np.float64], missing: NDArray[np.bool_]) -> tuple[int, bytes] | None:
    """The fewest decimals that hold every value exactly in an int16, and those. None if there are no such."""
    known = np.where(missing, 0, values)
    largest, some = max(known.max(), -known.min()), known[:: len(known) // _SAMPLE + 1].tolist()
    for decimals in range(_MOST_DECIMALS + 1):
        factor = 10.0**decimals
        if largest > (-_MISSING - 1) / factor:
            break
        if all(round(each * factor) / factor == each for each in some):
            whole = np.rint(known * factor)
            if (whole / factor == known).all():
                whole[missing] = _MISSING
                return decimals, whole.astype("<i2").tobytes()
    return None


class _Opened(NamedTuple):
    records: int
    frames: dict[str, memoryview]
    decimals: dict[str, int]


def _opened(payload: bytes) -> _Opened:
    version, length = _PREFIX.unpack_from(payload)
    if version not in _WHOLE_VERSIONS:
        raise ValueError(f"Chunk format {version} is newer than this release of wavebasis. Upgrade it.")
    position = _PREFIX.size + length
    header = json.loads(payload[_PREFIX.size : position].decode())
    frames, view = {}, memoryview(payload)
    for name, size in header["frames"].items():
        frames[name] = view[position : position + size]
        position += size
    return _Opened(header["count"], frames, header.get("decimals", {}))
