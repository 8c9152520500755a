"""JupyterLab as `gtdue course` starts it."""

import signal
import sys
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

import psutil
import pytest

from tools import lab

LAB = [sys.executable, "-m", "gtdue_course.cli.lab"]
fetch = build_opener(ProxyHandler({})).open
# A request that has used a worker thread, and is still open when the server is told to stop.
CONFIG = """
import asyncio, anyio
from jupyter_server.services.contents.largefilemanager import AsyncLargeFileManager

class Slow(AsyncLargeFileManager):
    async def get(self, path, **options):
        await anyio.to_thread.run_sync(int)
        await asyncio.sleep(600)

c.ServerApp.contents_manager_class = Slow
"""


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="there a signal ends the server outright")
def test_the_server_exits_with_a_request_still_open(tmp_path):
    (tmp_path / "slow.py").write_text(CONFIG)
    options = [f"--ServerApp.root_dir={tmp_path}", f"--config={tmp_path / 'slow.py'}"]
    with lab.server([*LAB, *options], tmp_path) as info:
        with pytest.raises(TimeoutError):
            url = f"{info['url']}api/contents?token={info['token']}"
            fetch(url, timeout=1)
        server = psutil.Process(info["pid"])
        server.send_signal(signal.SIGTERM)  # handled just like a second Ctrl-C
        server.wait(60)


@pytest.mark.slow
def test_jupyterlab_and_notebook_7_both_get_their_maths_fonts(tmp_path):
    notebook, jupyterlab = map(pytest.importorskip, ["notebook", "jupyterlab"])
    own, others = (Path(app.__file__).with_name("static") for app in (notebook, jupyterlab))
    font = next(font for font in sorted(own.glob("*.woff*")) if (others / font.name).exists())
    with lab.server([*LAB, f"--ServerApp.root_dir={tmp_path}"], tmp_path) as info:
        for app in ("lab", "notebook"):
            assert fetch(f"{info['url']}static/{app}/{font.name}").read() == font.read_bytes()


def test_teardown_ends_a_server_that_ignores_requests_to_stop(tmp_path):
    deaf = """if True:
        import json, os, pathlib, signal, time
        signal.signal(signal.SIGTERM, signal.SIG_IGN)
        runtime = pathlib.Path(os.environ["JUPYTER_RUNTIME_DIR"])
        runtime.mkdir()
        (runtime / "jpserver-1.json").write_text(json.dumps({"pid": os.getpid()}))
        print("is running at /lab", flush=True)
        time.sleep(600)
    """
    launcher = f"import subprocess, sys; subprocess.call([sys.executable, '-c', {deaf!r}])"
    with lab.server([sys.executable, "-c", launcher], tmp_path) as info:
        server = psutil.Process(info["pid"])
    assert not server.is_running()
