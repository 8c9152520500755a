import assert from "node:assert/strict";
import { test } from "node:test";
import { inWesternKeys, isEnter } from "../../gtdue_course/book/live/keyboards.js";

test("every numbering system that has digits is read as 0 to 9", () => {
  for (const numberingSystem of ["arab", "arabext", "deva", "beng", "thai", "fullwide", "mathmono"]) {
    const typed = new Intl.NumberFormat("en", { numberingSystem, useGrouping: false }).format(1234567890);
    assert.notEqual(typed, "1234567890");
    assert.equal(inWesternKeys(typed), "1234567890");
  }
});

test("full-width marks become plain, and other letters stay", () => {
  assert.equal(inWesternKeys("（Ｇ１，Ｇ２、木）－ω²"), "(G1,G2,木)-ω²");
});

test("the Enter that ends a composition is not one", () => {
  const enter = { key: "Enter", isComposing: false, keyCode: 13 };
  const others = [{ isComposing: true }, { keyCode: 229 }, { key: "a" }];
  assert.ok(isEnter(enter));
  for (const change of others) assert.ok(!isEnter({ ...enter, ...change }));
});
