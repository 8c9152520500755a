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

// Z3 reads C++'s steady clock at every step. Pyodide's makes two new BigInts each time, which
// Safari lets pile up by the hundred megabytes. This one makes one in a millisecond.
const STEADY_CLOCK = "_ZNSt3__26chrono12steady_clock3nowEv";
function thriftyClock() {
  let milliseconds, nanoseconds;
  return () => {
    const now = Math.floor(performance.now());
    if (now !== milliseconds) [milliseconds, nanoseconds] = [now, BigInt(now) * 1_000_000n];
    return nanoseconds;
  };
}

// Pyodide insists that the server knows the type of .wasm, and only logs a failure to compile.
function compileWhateverIsServed() {
  const { instantiate, instantiateStreaming } = WebAssembly;
  WebAssembly.instantiateStreaming = async (arriving, imports) => {
    try {
      imports.env[STEADY_CLOCK] = thriftyClock();
      const response = await arriving;
      const isKnown = response.headers.get("Content-Type") === "application/wasm";
      return await (isKnown
        ? instantiateStreaming(response, imports)
        : instantiate(await response.arrayBuffer(), imports));
    } catch (error) {
      fail(error);
      throw error;
    }
  };
}

// Safari ends a worker only in a call to one of its own functions, and a loop in Python makes
// none. But Python keeps looking at its interrupt buffer, so this one makes such a call.
function letLoopsBeStopped(pyodide) {
  let looks = 0;
  pyodide.setInterruptBuffer({
    get 0() {
      if (++looks % 1000 === 0) new URL(import.meta.url);
      return 0;
    },
    set 0(signal) {},
  });
}

async function load() {
  const [{ loadPyodide }, { default: createPyodideModule }] = await Promise.all(
    ["pyodide.js", "pyodide.asm.js"].map((name) => import(address(name))),
  );
  return loadPyodide({ indexURL: address("."), createPyodideModule });
}

// An empty module fails to compile only where that is forbidden.
function requireWebAssembly() {
  try {
    new WebAssembly.Module(Uint8Array.of(0, 97, 115, 109, 1, 0, 0, 0));
  } catch (error) {
    if (!self.WebAssembly) throw error;
    throw new Error("this site's Content-Security-Policy lacks 'wasm-unsafe-eval' in script-src");
  }
}

async function start() {
  requireWebAssembly();
  await countDownloads();
  compileWhateverIsServed();
  const download = async (name) => new Uint8Array(await (await fetch(address(name))).arrayBuffer());
  const [pyodide, libraries, course] = await Promise.all([
    load(),
    download("libraries.zip"),
    download("course.zip"),
  ]);
  letLoopsBeStopped(pyodide);
  pyodide.setStdin({ error: true });
  pyodide.FS.writeFile("/libraries.zip", libraries, { canOwn: true });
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
