// In a file of its own, so that a page loads these only when it needs them.
export { strToU8, unzipSync, zipSync } from "fflate";
