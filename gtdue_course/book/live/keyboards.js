// The digits and marks of other keyboards, as the ones that Python reads.

const MARKS = new Map(
  Object.entries({ "、": ",", "､": ",", "،": ",", "؛": ";", "。": ".", "٫": ".", "【": "[", "】": "]" }),
);

/** @type {(code: number) => boolean} */
const isDigit = (code) => /\p{Nd}/u.test(String.fromCodePoint(code));

/**
 * Unicode lays out every script's digits from 0 to 9 in a row.
 * @type {(digit: string) => string}
 */
function plainDigit(digit) {
  const code = digit.codePointAt(0) ?? 0;
  let first = code;
  while (isDigit(first - 1)) first--;
  return String((code - first) % 10);
}

/** @type {(text: string) => string} */
export const inWesternKeys = (text) =>
  [...text]
    .map((character) => MARKS.get(character) ?? character)
    .join("")
    .replace(/[\uff01-\uff5e]/g, (fullWidth) => fullWidth.normalize("NFKC"))
    .replace(/\p{Nd}/gu, plainDigit);

/**
 * The Enter that accepts an input method's suggestion is not meant for the page. Safari ends the
 * composition before it sends that key, and marks it only by the code 229.
 * @type {(event: {key: string, isComposing: boolean, keyCode: number}) => boolean}
 */
export const isEnter = ({ key, isComposing, keyCode }) => key === "Enter" && !isComposing && keyCode !== 229;
