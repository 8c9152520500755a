import assert from "node:assert/strict";
import { test } from "node:test";
import { keysFor, marginOf, proofIn, withProof } from "../../gtdue_course/book/live/proof_box.js";

const BLANK = 'lemma = r"""\n\n"""\n# Your answer goes in this cell.';

test("a proof comes back from its code as it was typed", () => {
  for (const proof of ["", "\n\na \\le b\\", "$1 and $& and $$", 'he said "so"', "# no comment\n"]) {
    assert.equal(proofIn(withProof(BLANK, proof)), proof);
  }
  assert.equal(withProof(withProof(BLANK, "x"), ""), BLANK);
});

test("quotation marks cannot end the string", () => {
  assert.equal(proofIn(withProof(BLANK, '"""\nprint(1)\n"""')), "”””\nprint(1)\n”””");
});

test("an answer with other code has no plain box", () => {
  assert.equal(proofIn(`${BLANK}\nlemma += "x"`), null);
  assert.equal(proofIn(`${BLANK}\n${BLANK}`), null);
});

test("marks stay above an edit, and numbers start at the first line with text", () => {
  const marks = { 1: "✓", 2: "✗", 3: "✓" };
  assert.deepEqual(marginOf("\na\nb\nc", "\na\nb\nc", marks), ["", "✓ 1", "✗ 2", "✓ 3"]);
  assert.deepEqual(marginOf("a\nB\nc", "a\nb\nc", marks), ["✓ 1", "\u00a0 2", "\u00a0 3"]);
});

test("a sum's key uses the claim's index, and brackets get the cursor", () => {
  const keys = new Map(keysFor(["P_i", "Z()"]).map(([label, ...rest]) => [label, rest]));
  assert.deepEqual(keys.get("Σ"), ["Σ(i=1..) ", 2]);
  assert.deepEqual(keys.get("Z()"), ["Z()", 1]);
  assert.deepEqual(keys.get(")"), [")", 0]);
});
