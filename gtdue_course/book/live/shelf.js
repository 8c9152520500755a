// The reader's tables that a button on the workbench has replaced. None is ever dropped.

/**
 * @typedef {{text: string, warnings: string[]}} Table With what was said of the file that it came from.
 * @typedef {{shown: Table, shelf: Table[]}} Bench The latest to be replaced is last on the shelf.
 */

/** @type {(table: Table, example: string) => boolean} */
const isOwn = ({ text }, example) => text.trim() !== "" && text !== example;

/** @type {(bench: Bench, table: Table, example: string) => Bench} */
export function replaced({ shown, shelf }, table, example) {
  const kept = [...shelf.filter(({ text }) => text !== shown.text), shown];
  return { shown: table, shelf: kept.filter((each) => isOwn(each, example) && each.text !== table.text) };
}

/**
 * The table on show goes to the bottom, so that pressing again and again brings up each in turn.
 * @type {(bench: Bench, example: string) => Bench}
 */
export function putBack({ shown, shelf }, example) {
  const [latest = shown] = shelf.slice(-1);
  const others = [shown, ...shelf.slice(0, -1)];
  return { shown: latest, shelf: others.filter((each) => isOwn(each, example) && each.text !== latest.text) };
}
