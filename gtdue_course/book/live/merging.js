// Moves one id's work in with another's so that it can be taken apart again.

/**
 * @typedef {{page: string, kind: string, name: string}} Place
 * @typedef {Place & {text: string}} Entry
 * @typedef {{from: Place, to: Place, isShared: boolean}} Move `isShared` if both had that very text.
 * @typedef {object} Store
 * @property {(student: string) => Entry[]} entriesOf
 * @property {(entry: Entry, student: string) => Place | null} give Replaces nothing, and says where the text is.
 * @property {(entry: Entry, from: string, to: string) => Place | null} move Gives it, and removes the original.
 * @property {(place: Place, student: string) => void} remove
 */

/** @type {(place: Place) => Place} */
const placeOf = ({ page, kind, name }) => ({ page, kind, name });

/** @type {(entries: Entry[], place: Place) => Entry | undefined} */
const entryAt = (entries, { page, kind, name }) =>
  entries.find((entry) => entry.page === page && entry.kind === kind && entry.name === name);

/** @type {(store: Store, from: string, to: string) => Move[]} */
export function merge(store, from, to) {
  const theirs = store.entriesOf(to);
  return store.entriesOf(from).flatMap((entry) => {
    const place = store.move(entry, from, to);
    return place
      ? [{ from: placeOf(entry), to: placeOf(place), isShared: Boolean(entryAt(theirs, place)) }]
      : [];
  });
}

/**
 * Each box that was moved goes back as it now reads, so what was typed in it since goes with it.
 * @type {(store: Store, moves: Move[], from: string, to: string) => void}
 */
export function undoMerge(store, moves, from, to) {
  const merged = store.entriesOf(to);
  for (const move of moves) {
    const entry = entryAt(merged, move.to);
    if (!entry) continue;
    store.give({ ...move.from, text: entry.text }, from);
    if (!move.isShared) store.remove(entry, to);
  }
}
