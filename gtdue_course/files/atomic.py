"""Write a file whole or not at all."""

import errno
import os
import secrets
import shutil
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path


def write_atomically(path: str | os.PathLike[str], data: bytes | Iterable[str]) -> None:
    """Put bytes, or lines in UTF-8, at `path`. After an error, what was there is still there."""
    pieces = [data] if isinstance(data, bytes) else map(str.encode, data)
    try:
        if os.path.exists(path) and not os.path.isfile(path):
            with open(path, "wb") as file:  # A pipe or a device must not be replaced.
                file.writelines(pieces)
        else:
            _replace(Path(os.path.realpath(path)), pieces)  # A symbolic link stays a link.
    except OSError as problem:
        # Name the caller's file, not the draft.
        raise OSError(problem.errno, problem.strerror or str(problem), os.fspath(path)) from None


def _replace(target: Path, pieces: Iterable[bytes]) -> None:
    if target.exists() and not os.access(target, os.W_OK):
        raise OSError(errno.EACCES, os.strerror(errno.EACCES))
    draft = target.with_name(f".gtdue-{secrets.token_hex(8)}.tmp")
    try:
        with open(draft, "xb") as file:
            with suppress(OSError):  # There may be no old file, or a drive without permissions.
                shutil.copymode(target, draft)
            file.writelines(pieces)
            file.flush()
            os.fsync(file.fileno())
        os.replace(draft, target)
    finally:
        draft.unlink(missing_ok=True)
