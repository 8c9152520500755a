"""Work that a student saved in a clone's own notebooks. Nothing here changes the clone."""

import re
from collections.abc import Iterator
from pathlib import Path

from gtdue_course.cli.working_copy import digests
from gtdue_course.course_files import git, git_names, untracked

WORKING_COPY = "my-course"  # the folder that run.py opens, and git ignores
FOLDERS = ("notebooks", "exercises")
CONFLICT_MARK = re.compile(rb"^<{7} ", re.MULTILINE)
AFTER_A_CONFLICT = """\
git has left conflict marks in this file.
Your own version is still in git's stash, or in your commit. In the clone, run
  git restore --source=HEAD --staged --worktree notebooks exercises
and then `python run.py`. See "Upgrade" in docs/install.md."""


def saved_work(root: Path) -> Iterator[tuple[str, bytes]]:
    """The files that someone added or typed in: first as they are now, then as stashed."""
    for name in sorted({*_changed(root, "HEAD"), *untracked(root, "--exclude-standard")}):
        if name.startswith(FOLDERS) and (root / name).is_file():
            content = (root / name).read_bytes()
            if not CONFLICT_MARK.search(content) and _typed_in(root, "HEAD", name, content):
                yield name, content
    for stash in (git(root, "stash", "list", "--format=%H") or b"").decode().split():
        before, added = f"{stash}^1", f"{stash}^3"  # the third parent is from `git stash -u`
        new_names = git_names(root, "ls-tree", "-r", "--name-only", "-z", added, "--", *FOLDERS)
        for commit, names in ((stash, _changed(root, before, stash)), (added, new_names)):
            for name in names:
                stashed = git(root, "cat-file", "blob", f"{commit}:{name}")
                if stashed is not None and _typed_in(root, before, name, stashed):
                    yield name, stashed


def edited(root: Path, names: list[str]) -> set[str]:
    """Those of the originals that someone has saved since git wrote them."""
    if (root / ".git").exists() and git(root, "rev-parse", "HEAD") is None:
        # With no git to ask, go by the checkpoint that JupyterLab leaves on saving.
        return {name for name in names if _checkpoint(root / name).exists()}
    return set(_changed(root, "HEAD"))


def conflicts(root: Path, names: list[str]) -> list[str]:
    """`git stash pop` after a pull leaves notebooks that do not open."""
    changed = [name for name in _changed(root, "HEAD") if name in names]
    return [name for name in changed if CONFLICT_MARK.search((root / name).read_bytes())]


def _changed(root: Path, *commits: str) -> list[str]:
    return git_names(root, "diff", "--name-only", "--no-renames", "-z", *commits, "--", *FOLDERS)


def _typed_in(root: Path, commit: str, name: str, content: bytes) -> bool:
    original = git(root, "cat-file", "blob", f"{commit}:{name}")
    return original is None or digests(name, original)[0] != digests(name, content)[0]


def _checkpoint(path: Path) -> Path:
    return path.parent / ".ipynb_checkpoints" / f"{path.stem}-checkpoint{path.suffix}"
