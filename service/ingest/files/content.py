"""A file's bytes, in memory or on disk, so that a large one need never be held whole."""

import hashlib
import io
import tempfile
import weakref
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from itertools import chain
from pathlib import Path
from typing import IO, TypeAlias

from service.vocabulary.errors import UnavailableError

PIECE_BYTES = 2**21
# Bytes that are made here, by unpacking or decoding, go to a temporary file when they pass this.
_MOST_HELD = 2**23


class OnDisk:
    """An open file that is sliced as bytes are. It is closed when the last reference to it goes."""

    def __init__(self, file: IO[bytes]) -> None:
        self.file = file
        self._size = file.seek(0, io.SEEK_END)
        weakref.finalize(self, file.close)

    def __len__(self) -> int:
        return self._size

    def __getitem__(self, span: slice) -> bytes:
        start, stop, _ = span.indices(self._size)
        self.file.seek(start)
        return self.file.read(max(0, stop - start))


# `content[:]` is the whole as bytes, and copies nothing that is already in memory.
Content: TypeAlias = bytes | OnDisk


def content_of(given: bytes | Path) -> Content:
    if not isinstance(given, Path):
        return given
    return given.read_bytes() if given.stat().st_size <= _MOST_HELD else OnDisk(given.open("rb"))


def stream_of(content: Content) -> IO[bytes]:
    """The content as a file, at its start."""
    if not isinstance(content, OnDisk):
        return io.BytesIO(content)
    content.file.seek(0)
    return content.file


def pieces_of(content: Content) -> Iterator[bytes]:
    return (content[start : start + PIECE_BYTES] for start in range(0, len(content), PIECE_BYTES))


def sha256_of(content: Content) -> str:
    digest = hashlib.sha256()
    for piece in pieces_of(content):
        digest.update(piece)
    return digest.hexdigest()


def gather(pieces: Iterable[bytes]) -> Content:
    """The pieces joined: in memory if they are small, and otherwise in a file that has no name to leave behind."""
    held, size, rest = [], 0, iter(pieces)
    for piece in rest:
        held.append(piece)
        size += len(piece)
        if size > _MOST_HELD:
            return _spill(chain(held, rest))
    return b"".join(held)


def _spill(pieces: Iterable[bytes]) -> OnDisk:
    with _needing_room():
        file = tempfile.TemporaryFile()  # noqa: SIM115 (`OnDisk` closes it)
    try:
        for piece in pieces:
            with _needing_room():
                file.write(piece)
                file.flush()
    except BaseException:
        with suppress(OSError):
            file.close()
        raise
    return OnDisk(file)


@contextmanager
def _needing_room() -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise UnavailableError(
            "no_room",
            f"The folder for temporary files has no room to unpack it ({error.strerror}). Free some, or set TMPDIR.",
        ) from None
