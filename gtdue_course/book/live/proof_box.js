// A written proof without the Python around it. The answer's code stays the record.

const AROUND = /^(\w+ = r"""\n)([\s\S]*?)(\n"""(?:\s|#.*)*)$/;
const SIGNS = ["≤", "≥", "=", "|", "−", "+", "(", ")", "_", "Σ"];

/**
 * The proof in an answer, or null if the answer has other code too.
 * @type {(code: string) => string | null}
 */
export function proofIn(code) {
  const proof = code.match(AROUND)?.[2];
  return proof === undefined || proof.includes('"""') ? null : proof;
}

/**
 * Three quotation marks in a row would end Python's string, so they become curly ones.
 * @type {(code: string, proof: string) => string}
 */
export const withProof = (code, proof) =>
  code.replace(AROUND, (_, before, _old, after) => {
    const kept = proof.replace(/"{3,}/g, (marks) => "”".repeat(marks.length));
    return before + kept + after;
  });

/**
 * What stands beside each line of `proof`: its number as the checker counts, and the mark that it
 * got in `checked`, unless it or a line above it has changed since.
 * @type {(proof: string, checked: string, marks: Record<string, string>) => string[]}
 */
export function marginOf(proof, checked, marks) {
  const [lines, before] = [proof.split("\n"), checked.split("\n")];
  const first = Math.max(
    lines.findIndex((line) => line.trim()),
    0,
  );
  const changed = lines.findIndex((line, at) => line !== before[at]);
  return lines.map((_, at) => {
    const number = at - first + 1;
    const mark = (changed < 0 || at < changed) && marks[number];
    return number < 1 ? "" : `${mark || "\u00a0"} ${number}`;
  });
}

/**
 * Each key's label, the text that it types, and how far from its end the cursor then stands.
 * @type {(letters: string[]) => [string, string, number][]}
 */
export function keysFor(letters) {
  const index = letters.map((letter) => letter.match(/_([a-z])$/)?.[1]).find(Boolean) ?? "j";
  const typed = new Map([["Σ", `Σ(${index}=1..) `]]);
  return [...SIGNS, index, ...letters].map((label) => {
    const text = typed.get(label) ?? label;
    return [label, text, text.length > 1 ? (text.match(/\) ?$/)?.[0].length ?? 0) : 0];
  });
}

/**
 * A row of keys. Pressing one leaves the cursor, and a phone's keyboard, where they are.
 * @type {(letters: string[], type: (text: string, back: number) => void) => HTMLElement}
 */
export function keyRow(letters, type) {
  const row = document.createElement("div");
  Object.assign(row, { className: "gtdue-row gtdue-keys", role: "group", ariaLabel: "Signs and letters" });
  /** @type {[string, string, number][]} */
  const keys = [...keysFor(letters), ["Indent", "    ", 0]];
  for (const [label, text, back] of keys) {
    const key = Object.assign(document.createElement("button"), { type: "button", textContent: label });
    key.tabIndex = -1; // a keyboard can type all of these in ASCII
    key.onmousedown = (event) => event.preventDefault();
    key.onclick = () => type(text, back);
    row.append(key);
  }
  return row;
}
