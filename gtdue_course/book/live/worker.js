// Python, off the page's thread. It takes requests for kernel/cells.py, one at a time.
const address = (name) => new URL(name, import.meta.url).href;

// Pyodide reports no progress, so the bytes of every download are counted here.
async function countDownloads() {
  const plainFetch = fetch;
  self.fetch = async (...request) => {
    const response = await plainFetch(...request);
    const name = response.url.split("/").pop();
    if (!response.ok) throw new Error(`${name} gave status ${response.status}`);
    if (name in sizes) count(response.clone().body.getReader()).catch(() => {});
    return response;
  };
  let [sizes, loaded] = [{}, 0];
  sizes = await (await fetch(address("sizes.json"))).json();
  const total = Object.values(sizes).reduce((sum, size) => sum + size);
  async function count(reader) {
    for (let part; !(part = await reader.read()).done;)
      postMessage({ share: (loaded += part.value.length) / total });
  }
}

async function start() {
  await countDownloads();
  const download = async (name) => new Uint8Array(await (await fetch(address(name))).arrayBuffer());
  const [pyodide, libraries, course] = await Promise.all([
    import("./pyodide.mjs").then(({ loadPyodide }) => loadPyodide({ indexURL: address(".") })),
    download("libraries.zip"),
    download("course.zip"),
  ]);
  pyodide.setStdin({ error: true });
  pyodide.FS.writeFile("/libraries.zip", libraries);
  pyodide.unpackArchive(course, "zip", { extractDir: "/book" });
  return pyodide.runPython(`
import os, sys
sys.path[:0] = ["/book", "/libraries.zip"]
from gtdue_course.book.kernel import shell
shell.install()
from gtdue_course.book.kernel import cells, pictures
pictures.install()

def serve(request, plan, folder, reply):
    os.makedirs(f"/book/{folder}", exist_ok=True)
    os.chdir(f"/book/{folder}")
    pictures.PlanGame.moves = plan and plan.to_py()
    cells.serve(request, reply)
serve`);
}

const fail = (error) =>
  postMessage({
    failure: String(error.message ?? error)
      .trim()
      .split("\n")
      .pop(),
  });
// Pyodide leaves some failures of its own start unhandled, and would then wait for ever.
onunhandledrejection = (event) => {
  event.preventDefault(); // the page tells the reader
  fail(event.reason);
};
start().then((serve) => {
  onmessage = ({ data: { plan, folder, ...request } }) => {
    try {
      serve(JSON.stringify(request), plan, folder, (reply) => postMessage({ cell: JSON.parse(reply) }));
      postMessage({ done: true });
    } catch (error) {
      fail(error);
    }
  };
  postMessage({ done: true });
}, fail);
