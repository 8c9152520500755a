"""JupyterLab, made to exit when it is told to.

Jupyter stops its event loop with any requests still open. A request that has used an AnyIO worker
thread, as a folder listing does, keeps that thread alive, and Python would wait for it for ever.
"""

import asyncio

from jupyterlab.labapp import main
from tornado.ioloop import IOLoop


async def cancel_open_requests() -> None:
    """A task's worker threads stop when the task ends."""
    if tasks := asyncio.all_tasks() - {asyncio.current_task()}:
        for task in tasks:
            task.cancel()
        await asyncio.wait(tasks, timeout=5)


if __name__ == "__main__":
    main()
    IOLoop.current().run_sync(cancel_open_requests)
