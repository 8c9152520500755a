"""Serve the built book to this computer alone."""

import os
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

from gtdue import InputError


class _Files(SimpleHTTPRequestHandler):
    # Windows' registry may call a script plain text, which a browser refuses to run.
    extensions_map = {".js": "text/javascript", ".wasm": "application/wasm"}

    def log_message(self, format: str, *arguments: object) -> None:
        pass


class _Server(ThreadingHTTPServer):
    allow_reuse_address = os.name != "nt"  # there it would share a port that is in use


def server_for(folder: Path, port: int) -> ThreadingHTTPServer:
    """With port 0, any that is free."""
    try:
        return _Server(("127.0.0.1", port), partial(_Files, directory=folder))
    except OSError as error:
        raise InputError(
            f"port {port}: {error.strerror}. Stop the program that has it, or choose another with "
            "--port. A browser keeps a reader's answers for each port apart"
        ) from error
