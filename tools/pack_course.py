"""A build hook that puts the course into the wheel and the sdist."""

import runpy
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class PackCourse(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version == "editable":
            return  # An editable install reads the course from the clone.
        root = Path(self.root)
        rules = runpy.run_path(str(root / "gtdue_course" / "course_files.py"))
        prefix = f"gtdue_course/{rules['PACKED_AS']}/" if self.target_name == "wheel" else ""
        for name in rules["course_files"](root):
            build_data["force_include"][str(root / name)] = prefix + name
