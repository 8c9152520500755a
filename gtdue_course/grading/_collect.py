"""Unpack a platform's bulk download. Each gets a folder of its own, so no work is replaced."""

import filecmp
import shutil
import zlib
from collections.abc import Iterable
from pathlib import Path, PureWindowsPath
from tempfile import TemporaryDirectory
from zipfile import BadZipFile, ZipFile

from gtdue import InputError
from gtdue.text import counted
from gtdue_course.files.origin import quoted
from gtdue_course.grading._assignment import Assignment
from gtdue_course.grading._platforms import LAYOUTS, labels
from gtdue_course.grading._roster import Roster
from gtdue_course.grading._submissions import entries_in, files_in

MOST_FILES = 10_000
MOST_BYTES = 2 * 10**9


def add_download(assignment: Assignment, download: Path, roster: Roster | None) -> str:
    """Keep the download unless it is the last one again, and return its platform."""
    assignment.make_folder()
    with TemporaryDirectory(dir=assignment.folder, prefix=".") as scratch:
        root = Path(scratch, "download")
        root.mkdir()
        (_copy if download.is_dir() else _unzip)(download, root)
        entries = entries_in(root)
        while len(entries) == 1 and entries[0].is_dir() and not labels(entries):
            root, entries = entries[0], entries_in(entries[0])
        platform = _platform_of(entries, download, assignment, roster)
        earlier = assignment.downloads
        if not (earlier and _same_files(earlier[-1], root)):
            assignment.collected.mkdir(exist_ok=True)
            root.rename(assignment.collected / str(int(earlier[-1].name) + 1 if earlier else 1))
    return platform


def _platform_of(
    entries: list[Path], download: Path, assignment: Assignment, roster: Roster | None
) -> str:
    found = labels(entries).values()
    platforms = sorted({label.platform for label in found})
    if not platforms:
        seen = ", ".join(quoted(entry.name) for entry in entries[:3]) or "nothing"
        raise InputError(
            f"{download} holds {seen}, and a bulk download has names like these:\n{LAYOUTS}\n"
            f"From anywhere else, put each notebook in {assignment.submitted} as ID.ipynb"
        )
    if len(platforms) > 1:
        raise InputError(f"{download} mixes files from {' and '.join(platforms)}")
    if roster and roster.platform != platforms[0]:
        raise InputError(f"{download} is from {platforms[0]}, and {roster.path} is not")
    if roster and not any(roster.find(label) for label in found):
        raise InputError(
            f"nobody in {download} is on {roster.path}; is that another class's or assignment's?"
        )
    return platforms[0]


def _unzip(download: Path, target: Path) -> None:
    try:
        with ZipFile(download) as archive:
            # zipfile never unpacks more than the size that a member declares, and makes no links.
            _require_limits((member.file_size for member in archive.infolist()), download)
            seen = set()
            for name in archive.namelist():
                path = PureWindowsPath(name)  # which splits at both kinds of slash
                if path.anchor or ".." in path.parts:
                    raise InputError(f"{download}: {quoted(name)} points outside the download")
                if path in seen and not name.endswith("/"):
                    raise InputError(f"{download} holds two files called {quoted(name)}")
                seen.add(path)
            archive.extractall(target)
    except (BadZipFile, zlib.error, EOFError, RuntimeError) as error:
        raise InputError(f"{download} is not a folder or a zip that opens: {error}") from None


def _copy(download: Path, target: Path) -> None:
    if target.resolve().is_relative_to(download.resolve()):
        raise InputError(f"{download} holds the grading folder; name the download itself")
    files = [file for file in files_in(download) if not file.is_symlink()]
    _require_limits((file.stat().st_size for file in files), download)
    for file in files:
        copy = target / file.relative_to(download)
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(file, copy)


def _require_limits(sizes: Iterable[int], download: Path) -> None:
    sizes = list(sizes)
    if len(sizes) > MOST_FILES or sum(sizes) > MOST_BYTES:
        raise InputError(
            f"{download} unpacks to {counted(len(sizes), 'file')} and {sum(sizes) / 1e6:,.0f} MB, "
            f"and the limits are {MOST_FILES:,} and {MOST_BYTES / 1e6:,.0f}; collect it in parts"
        )


def _same_files(one: Path, other: Path) -> bool:
    ours, theirs = ([file.relative_to(top) for file in files_in(top)] for top in (one, other))
    return ours == theirs and all(filecmp.cmp(one / f, other / f, shallow=False) for f in ours)
