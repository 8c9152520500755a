// Reads the first format of the store, in which each sheet had an id of its own.
const KEY = /^gtdue 1 (\S+) (\S+) (\S+) (.*)$/s;

// A pass of this format does not say which build's check gave it.
function asPass(name, text) {
  try {
    const [id, answer] = JSON.parse(text);
    return JSON.stringify({ edition: "", id, answers: { [name]: answer }, added: [] });
  } catch {
    return "null";
  }
}

// The same work as entries of today's format, each with the key that it came from. A book's id
// is the one on most of its sheets, and a sheet without an id goes under that.
export function entriesInFormat1(keys, read, plainId) {
  const old = keys.flatMap((key) => {
    const [matches, book, page, kind, name] = key.match(KEY) ?? [];
    return matches ? [{ book, page, kind, name, key, text: read(key) }] : [];
  });
  return [...new Set(old.map(({ book }) => book))].flatMap((book) => {
    const ours = old.filter((entry) => entry.book === book);
    const ids = ours.filter(({ kind, text }) => kind === "student" && plainId(text));
    const uses = (id) => ids.filter(({ text }) => plainId(text) === plainId(id)).length;
    const [usual = ""] = ids.map(({ text }) => text).sort((a, b) => uses(b) - uses(a));
    const work = ours
      .filter(({ kind }) => kind !== "student")
      .map((entry) => ({
        ...entry,
        student: plainId(ids.find(({ page }) => page === entry.page)?.text ?? usual),
        text: entry.kind === "passed" ? asPass(entry.name, entry.text) : entry.text,
      }));
    const id = { book, student: "", page: "", kind: "student", name: "id", text: usual };
    return usual ? [id, ...work] : work;
  });
}
