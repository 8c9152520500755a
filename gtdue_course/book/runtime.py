"""Fetch and pack what runs the book's code in a browser: Pyodide, wheels, gtdue and scripts."""

import hashlib
import json
import shutil
import subprocess
import sys
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from gtdue_course.book.stops import BookError
from gtdue_course.course_files import PACKED_AS

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent  # where the three packages are
PINS = ("package.json", "package-lock.json", "wheels.txt", "bundle.js")
PLATFORM = ["--platform", "pyemscripten_2026_0_wasm32", "--python-version", "3.14"]
PYODIDE = ("pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm", "python_stdlib.zip")
UNUSED = ("tests", "benchmarks", "include", "libz3.so.*", "__pycache__", "bin", "share")
NOT_FOR_BROWSERS = ("book", "cli", "explorers", "grading", "pictures", "server", PACKED_AS)
LIVE = "_live"  # the folder in the built book
NO_NODE = """\
{} is not on PATH. The book needs Node.js 20 or later, with npm, to run code in a browser.
  Get it from nodejs.org, or with `conda install -c conda-forge nodejs`.
  Or add --static, for a book with the text and the explorers that runs no code"""


def pack(data: Mapping[str, Path], sheets: list[dict[str, Any]], fetched: Path) -> Path:
    """A folder of all that a page loads to run code. `data` is put in Python's working folder,
    and `sheets` in the scripts.

    The folder is named after its contents, so a browser never mixes files of two builds.
    What is fetched is kept from build to build, until a pin changes.
    """
    if missing := [program for program in ("node", "npm") if not shutil.which(program)]:
        raise BookError(NO_NODE.format(missing[0]))
    _fetch(fetched)
    print("Packing Python for the browser ...", flush=True)
    for name in ("live", "course", "packed"):
        shutil.rmtree(fetched / name, ignore_errors=True)
    site = fetched / "packed" / "site"
    shutil.copytree(HERE / "live", fetched / "live")
    (fetched / "live" / "sheets.json").write_text(json.dumps(sheets))
    _run(fetched, "node", "bundle.js", "scripts", site)
    for name in (*PYODIDE, "pyodide-lock.json"):
        # A browser runs no script of an unknown type, and many servers do not know .mjs.
        served = site / name.replace(".mjs", ".js")
        shutil.copyfile(fetched / "node_modules" / "pyodide" / name, served)
    shutil.copy(fetched / "libraries.zip", site)
    _pack_course(data, fetched, site / "course.zip")
    files = sorted(site.iterdir())
    sizes = {file.name: file.stat().st_size for file in files if file.suffix in (".zip", ".wasm")}
    (site / "sizes.json").write_text(json.dumps(sizes))
    return site.rename(site.with_name(_digest(files)))


def _fetch(fetched: Path) -> None:
    stamp = fetched / f"fetched-{_digest(HERE / name for name in PINS)}"
    if stamp.exists():
        return
    print("Fetching Pyodide, SymPy and Z3 for the browser ...", flush=True)
    shutil.rmtree(fetched, ignore_errors=True)
    fetched.mkdir(parents=True)
    for name in PINS:
        shutil.copy(HERE / name, fetched)
    _run(fetched, "npm", "ci", "--ignore-scripts", "--no-audit", "--no-fund")
    options = ["--no-deps", "--no-compile", "--only-binary=:all:", *PLATFORM]
    _run(
        fetched,
        sys.executable,
        "-m",
        "pip",
        "install",
        *options,
        "-r",
        "wheels.txt",
        "--target",
        "wheels",
    )
    libraries = fetched / "libraries"
    shutil.copytree(fetched / "wheels", libraries, ignore=shutil.ignore_patterns("z3", *UNUSED))
    _run(fetched, "node", "bundle.js", "compile", libraries, "2")  # SymPy is half docstrings
    # Python imports these from the zip, where it looks for a .pyc in the place of its source.
    compiled = {
        file.parent.with_name(f"{file.name.partition('.')[0]}.pyc"): file
        for file in libraries.rglob("*.pyc")
    }
    licences = {file: file for file in libraries.rglob("LICENSE*")}
    _zip(fetched / "libraries.zip", libraries, compiled | licences)
    stamp.touch()


def _pack_course(data: Mapping[str, Path], fetched: Path, target: Path) -> None:
    """What has to be unpacked: Z3 loads a library, and lessons show gtdue's source."""
    course = fetched / "course"
    unused = shutil.ignore_patterns(*NOT_FOR_BROWSERS, *UNUSED)
    shutil.copytree(fetched / "wheels" / "z3", course / "z3", ignore=unused)
    for package in ("gtdue", "gtdue_proofs", "gtdue_course", "gtdue_course/book/kernel"):
        shutil.copytree(ROOT / package, course / package, ignore=unused)
    _run(fetched, "node", "bundle.js", "compile", course, "0")
    files = {file: file for file in course.rglob("*") if file.is_file()}
    _zip(target, course, files | {course / name: file for name, file in data.items()})


def _zip(target: Path, root: Path, files: Mapping[Path, Path]) -> None:
    """Store each file under the path that is its key, with no date, so that builds are alike."""
    with ZipFile(target, "w") as archive:
        for path, file in sorted(files.items()):
            entry = ZipInfo(path.relative_to(root).as_posix())
            archive.writestr(entry, file.read_bytes(), ZIP_DEFLATED)


def _digest(files: Iterable[Path]) -> str:
    return hashlib.sha256(b"".join(file.read_bytes() for file in files)).hexdigest()[:12]


def _run(folder: Path, program: str, *arguments: str | Path) -> None:
    path = shutil.which(program) or program  # npm.cmd, on Windows
    done = subprocess.run([path, *arguments], cwd=folder, capture_output=True, text=True)
    if done.returncode:
        command = " ".join(map(str, [program, *arguments]))
        raise BookError(f"`{command}` ended with\n{done.stdout}{done.stderr}")
