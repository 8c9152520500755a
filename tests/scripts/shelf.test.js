import assert from "node:assert/strict";
import { test } from "node:test";
import { putBack, replaced } from "../../gtdue_course/book/live/shelf.js";

const table = (text) => ({ text, warnings: [`about ${text}`] });
const after = (...texts) =>
  texts.reduce((bench, text) => replaced(bench, table(text), "example"), { shown: table(""), shelf: [] });

test("each table of the reader's comes up in turn, with its warnings", () => {
  let bench = after("first", "example", "second", "", "first", "example");
  const shown = [1, 2, 3].map(() => {
    bench = putBack(bench, "example");
    return bench.shown;
  });
  assert.deepEqual(shown, ["first", "second", "first"].map(table));
});

test("the example, an empty box and the table on show are not kept", () => {
  assert.deepEqual(after("example", " ", "mine", "mine").shelf, []);
});
