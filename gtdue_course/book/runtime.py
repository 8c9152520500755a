"""Fetch and pack what runs the book's code in a browser: Pyodide, wheels, gtdue and scripts."""

import hashlib
import json
import shutil
import subprocess
import sys
from collections.abc import Iterable, Mapping
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from gtdue_course.book.stops import BookError
from gtdue_course.course_files import PACKED_AS

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
FETCHED = ROOT / "build" / "book-runtime"  # kept from build to build, until a pin changes
PINS = ("package.json", "package-lock.json", "wheels.txt", "bundle.js")
PLATFORM = ["--platform", "pyemscripten_2026_0_wasm32", "--python-version", "3.14"]
PYODIDE = ("pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm", "python_stdlib.zip")
UNUSED = ("tests", "benchmarks", "include", "libz3.so.*", "__pycache__", "bin", "share")
NOT_FOR_BROWSERS = ("book", "cli", "explorers", "grading", "pictures", "server", PACKED_AS)
LIVE = "_live"  # the folder in the built book


def pack(data: Mapping[str, Path]) -> Path:
    """A folder of all that a page loads to run code. `data` is put in Python's working folder.

    The folder is named after its contents, so a browser never mixes files of two builds.
    """
    _fetch()
    for name in ("live", "course", "packed"):
        shutil.rmtree(FETCHED / name, ignore_errors=True)
    site = FETCHED / "packed" / "site"
    shutil.copytree(HERE / "live", FETCHED / "live")
    _run("node", "bundle.js", "scripts", site)
    for name in (*PYODIDE, "pyodide-lock.json"):
        shutil.copy(FETCHED / "node_modules" / "pyodide" / name, site)
    shutil.copy(FETCHED / "libraries.zip", site)
    _pack_course(data, site / "course.zip")
    files = sorted(site.iterdir())
    sizes = {file.name: file.stat().st_size for file in files if file.suffix in (".zip", ".wasm")}
    (site / "sizes.json").write_text(json.dumps(sizes))
    return site.rename(site.with_name(_digest(files)))


def _fetch() -> None:
    stamp = FETCHED / f"fetched-{_digest(HERE / name for name in PINS)}"
    if stamp.exists():
        return
    shutil.rmtree(FETCHED, ignore_errors=True)
    FETCHED.mkdir(parents=True)
    for name in PINS:
        shutil.copy(HERE / name, FETCHED)
    _run("npm", "ci", "--ignore-scripts", "--no-audit", "--no-fund")
    options = ["--no-deps", "--no-compile", "--only-binary=:all:", *PLATFORM]
    _run(sys.executable, "-m", "pip", "install", *options, "-r", "wheels.txt", "--target", "wheels")
    libraries = FETCHED / "libraries"
    shutil.copytree(FETCHED / "wheels", libraries, ignore=shutil.ignore_patterns("z3", *UNUSED))
    _run("node", "bundle.js", "compile", libraries, "2")  # SymPy is half docstrings
    # Python imports these from the zip, where it looks for a .pyc in the place of its source.
    compiled = {
        file.parent.with_name(f"{file.name.partition('.')[0]}.pyc"): file
        for file in libraries.rglob("*.pyc")
    }
    licences = {file: file for file in libraries.rglob("LICENSE*")}
    _zip(FETCHED / "libraries.zip", libraries, compiled | licences)
    stamp.touch()


def _pack_course(data: Mapping[str, Path], target: Path) -> None:
    """What has to be unpacked: Z3 loads a library, and lessons show gtdue's source."""
    course = FETCHED / "course"
    unused = shutil.ignore_patterns(*NOT_FOR_BROWSERS, *UNUSED)
    shutil.copytree(FETCHED / "wheels" / "z3", course / "z3", ignore=unused)
    for package in ("gtdue", "gtdue_proofs", "gtdue_course", "gtdue_course/book/kernel"):
        shutil.copytree(ROOT / package, course / package, ignore=unused)
    _run("node", "bundle.js", "compile", course, "0")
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


def _run(program: str, *arguments: str | Path) -> None:
    if not (path := shutil.which(program)):
        raise BookError(f"{program} is not on PATH; install Node.js 20 or later, or use --static")
    done = subprocess.run([path, *arguments], cwd=FETCHED, capture_output=True, text=True)
    if done.returncode:
        command = " ".join(map(str, [program, *arguments]))
        raise BookError(f"`{command}` ended with\n{done.stdout}{done.stderr}")
