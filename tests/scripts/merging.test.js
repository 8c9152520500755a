import assert from "node:assert/strict";
import { test } from "node:test";
import { merge, undoMerge } from "../../gtdue_course/book/live/merging.js";

// By student and name. As in the book, a text whose place is taken gets another name.
function storeOf(work) {
  function give({ name, text }, student) {
    work[student][name] ??= text;
    if (work[student][name] !== text) return give({ name: `${name}+`, text }, student);
    return { page: "03", kind: "answer", name };
  }
  const remove = ({ name }, student) => delete work[student][name];
  const entriesOf = (student) =>
    Object.entries(work[student]).map(([name, text]) => ({ page: "03", kind: "answer", name, text }));
  return { entriesOf, give, remove, move: (entry, from, to) => remove(entry, from) && give(entry, to) };
}

const BEFORE = { ann: { a: "Ann's a", b: "the same", c: "Ann's c" }, bo: { a: "Bo's a", b: "the same" } };

test("a merge loses nothing, and undoing it gives each their own", () => {
  const work = structuredClone(BEFORE);
  const moves = merge(storeOf(work), "ann", "bo");
  assert.deepEqual(work, { ann: {}, bo: { ...BEFORE.bo, "a+": "Ann's a", c: "Ann's c" } });
  undoMerge(storeOf(work), JSON.parse(JSON.stringify(moves)), "ann", "bo");
  assert.deepEqual(work, BEFORE);
});

test("what was typed since in a box that was moved goes back with it", () => {
  const work = structuredClone(BEFORE);
  const moves = merge(storeOf(work), "ann", "bo");
  work.bo.c = "Ann's c, and more";
  undoMerge(storeOf(work), moves, "ann", "bo");
  assert.deepEqual(work, { ann: { ...BEFORE.ann, c: "Ann's c, and more" }, bo: BEFORE.bo });
});
