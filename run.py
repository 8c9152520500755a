"""Set up .venv, then open the course, serve it as a book, or run its tests.

python run.py [OPTION ...]         your copy of the course, in my-course/; options go to JupyterLab
python run.py test [OPTION ...]    the tests; options go to pytest
python run.py book [OPTION ...]    build the book and serve it; options go to `gtdue book`
python run.py setup [EXTRA ...]    install only, with extras named in pyproject.toml
"""

import sys

# Python looks in this folder first, where a student's random.py would hide the real one.
if __name__ == "__main__" and not getattr(sys.flags, "safe_path", sys.flags.isolated):
    del sys.path[0]

import json
import os
import subprocess
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
WINDOWS = os.name == "nt"
LONGEST_ROOT = 97  # Windows allows a path 260 characters, and the deepest in .venv takes the rest
PYTHON = VENV / ("Scripts/python.exe" if WINDOWS else "bin/python")
STAMP = VENV / "gtdue-installed.json"
# Outside .venv, so that it outlives an interruption while .venv is being cleared.
UNFINISHED = ROOT / ".venv-unfinished"
PYTEST = ["-m", "pytest", "--nbval", "--nbval-current-env"]
# Two workers take whole files in their listed order, so the slow browser tests start first.
IN_PARALLEL = ["-n", "2", "--dist", "loadfile", "--no-loadscope-reorder"]


def set_up(extras: list) -> None:
    """Install the project with these extras, unless exactly that has been done."""
    import tomllib  # after the version check: it is new in 3.11

    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    known = project["optional-dependencies"]
    unknown = [extra for extra in extras if extra not in known]
    if unknown:
        sys.exit(f"There is no extra {unknown[0]!r}. Choose from: {', '.join(known)}.")
    installed = {} if UNFINISHED.exists() else read_stamp()
    # A virtual environment holds absolute paths, so it does not survive a move.
    moved = installed.get("root", str(ROOT)) != str(ROOT)
    rebuild = UNFINISHED.exists() or moved or not PYTHON.exists()
    extras = sorted({*extras, *installed.get("extras", {})} & known.keys())
    wanted = {
        "root": str(ROOT),
        "version": project["version"],
        "dependencies": project["dependencies"],
        "extras": {extra: known[extra] for extra in extras},
    }
    mend_path_file()
    if wanted == installed and not rebuild:
        return
    if WINDOWS and len(str(ROOT)) > LONGEST_ROOT:
        print(
            f"warning: this folder's path has over {LONGEST_ROOT} characters, which is too long "
            "for Windows unless long paths are turned on.\n"
            r"If the install fails, move the folder to a shorter path, such as C:\gtdue."
        )
    UNFINISHED.touch()
    if rebuild:
        print("Creating .venv ...", flush=True)
        venv.create(VENV, clear=True, with_pip=True, symlinks=not WINDOWS)
    print("Installing packages. The first time, this takes a few minutes ...", flush=True)
    target = f".[{','.join(extras)}]" if extras else "."
    pip = [str(PYTHON), "-P", "-m", "pip"]
    status = subprocess.call([*pip, "install", "--editable", target], cwd=ROOT)
    mend_path_file()
    if status == 0:
        STAMP.write_text(json.dumps(wanted), encoding="utf-8")
    if status in (0, 1):  # pip came to its own end, so it left no package half installed
        UNFINISHED.unlink()
    if status != 0:
        sys.exit("The install failed; pip says why above. Run the same command to try again.")


def mend_path_file() -> None:
    """pip writes this folder's path in UTF-8, and Python 3.11 reads it in Windows' code page.

    A relative path has no accented or Chinese letter to misread.
    """
    for layout in ("Lib", "lib/*"):
        for file in VENV.glob(f"{layout}/site-packages/*gtdue.pth"):
            if not file.read_bytes().isascii():
                file.write_text(os.path.relpath(ROOT, file.parent), encoding="ascii")


def read_stamp() -> dict:
    try:
        return dict(json.loads(STAMP.read_text(encoding="utf-8")))
    except (OSError, ValueError):
        return {}


def run(arguments: list) -> int:
    """Run the environment's Python, and leave Ctrl-C for it to answer."""
    with subprocess.Popen([PYTHON, "-P", *arguments], cwd=ROOT) as process:
        while True:
            try:
                return process.wait()
            except KeyboardInterrupt:
                continue


def main(arguments: list) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036 (any Python may start this script)
        sys.exit(f"gtdue needs Python 3.11 or later, and this is {sys.version.split()[0]}.")
    command, *rest = arguments or [""]
    if command in ("-h", "--help"):
        print(__doc__)
        return 0
    if command == "setup":
        set_up(rest)
        return 0
    if command == "test":
        set_up(["test"])
        return run([*PYTEST, *IN_PARALLEL, *rest])
    if command == "book":
        set_up(["book"])
        return run(["-m", "gtdue", "book", "--serve", *rest])
    if command and not command.startswith("-"):
        sys.exit(f"Unknown command {command!r}.\n\n{__doc__}")
    set_up([])
    keys = "Ctrl-C" if WINDOWS else "Ctrl-C twice"
    print(f"Starting JupyterLab. Press {keys} to stop it.", flush=True)
    return run(["-m", "gtdue", "course", "my-course", "--", *arguments])


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit("\nInterrupted. Run the same command again to start afresh.")
    except subprocess.CalledProcessError:
        sys.exit("Python could not put pip into .venv. On Debian or Ubuntu, install python3-venv.")
