// node bundle.js scripts FOLDER        bundles live/ and its libraries into FOLDER
// node bundle.js compile FOLDER LEVEL  compiles FOLDER with the browser's Python, as at -O LEVEL
import { build } from "esbuild";
import { loadPyodide } from "pyodide";

const [job, folder, level] = process.argv.slice(2);
if (job === "scripts") {
  await build({
    entryPoints: ["live/lesson.js", "live/sheet.js", "live/progress.js", "live/workbench.js", "live/worker.js"],
    outdir: folder,
    bundle: true,
    splitting: true,
    minify: true,
    format: "esm",
    target: ["safari16.4", "chrome112", "firefox121"], // the oldest that docs/book.md names
  });
} else {
  const pyodide = await loadPyodide();
  pyodide.mountNodeFS("/compiled", folder);
  // Unpacking changes the dates of the sources, so a .pyc must not be checked against them.
  pyodide.runPython(`
import compileall, py_compile
mode = py_compile.PycInvalidationMode.UNCHECKED_HASH
assert compileall.compile_dir("/compiled", ddir="/book", quiet=1, optimize=${level}, invalidation_mode=mode)
`);
}
