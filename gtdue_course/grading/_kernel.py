"""Runs in a student's kernel, to keep their notebook from installing packages or using a shell."""

from typing import Any

_SHELL_LINES = ("pip", "conda", "mamba", "micromamba", "uv", "cd", "sx", "system")
SKIPPED = "install and shell lines were skipped"


def skip_shell_lines(shell: Any) -> None:
    """IPython knows best which lines those are, so they are disarmed here and not in the text."""
    publish = shell.display_pub.publish  # which %%capture cannot silence

    def skip(*_: object, **__: object) -> list[str]:
        publish({"text/plain": "(skipped in grading)"}, {"gtdue": {"note": SKIPPED}})
        return []

    def skip_magic(*_: object) -> None:
        skip()

    shell.system, shell.getoutput = skip_magic, skip
    magics = shell.magics_manager
    for name in _SHELL_LINES:
        magics.register_function(skip_magic, "line_cell", name)
    for name in ("!", "script", "sh", "bash", "cmd"):
        magics.register_function(skip_magic, "cell", name)
