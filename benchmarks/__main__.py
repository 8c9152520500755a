"""python -m benchmarks [sliders] [scale] [cpsat] [lessons] [book] [verdicts] [written]
    [memory] [grading]

All of them run if none is named.
"""

import os
import platform
import sys
from importlib import import_module

PARTS = ("sliders", "scale", "cpsat", "lessons", "book", "verdicts", "written", "memory", "grading")


def main(parts: list[str]) -> None:
    if unknown := [part for part in parts if part not in PARTS]:
        sys.exit(f"There is no benchmark {unknown[0]!r}.\n{__doc__}")
    print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores")
    for part in parts or PARTS:
        import_module(f"benchmarks.{part}").main()


main(sys.argv[1:])
