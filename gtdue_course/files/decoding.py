"""From bytes to text."""

import codecs
import locale
import re

from gtdue_course.files.origin import Origin, quoted

# UTF-32 comes first, because its little-endian mark begins with UTF-16's.
BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Windows-1252, with its five unassigned bytes kept apart as control characters.
WINDOWS_1252 = "".join(bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(256))
DOS_END_OF_FILE = "\x1a"


def decode(content: bytes | str, origin: Origin, encoding: str | None) -> str:
    """Decode by the byte-order mark, else by `encoding`, else by the look of the bytes."""
    text = content if isinstance(content, str) else _decoded(content, origin, encoding)
    text = text.lstrip("\ufeff").rstrip("\0" + DOS_END_OF_FILE)
    if text.startswith("```"):  # copied from Markdown with its fence; row numbers stay
        text = re.sub(r"\A```\w*|```\s*\Z", "", text)
    if "\0" in text:
        cause = "a zero byte: the file is damaged, or is not CSV, TSV, XLSX or JSON"
        raise origin.error(cause, _row_after(text[: text.index("\0")]))
    if not text or text.isspace():
        raise origin.error("the file is empty")
    return text


def _decoded(data: bytes, origin: Origin, encoding: str | None) -> str:
    marked = next((name for mark, name in BYTE_ORDER_MARKS if data.startswith(mark)), None)
    known = marked or encoding or _unmarked_utf16(data)
    try:
        return data.decode(known or "utf-8")
    except UnicodeDecodeError as problem:
        if not known and not _mostly_utf8(data):
            return _guessed(data, origin)
        known = known or "utf-8"
        raise origin.error(
            f"byte {data[problem.start]:#04x} is not valid {known}; retype the cell if it is "
            "damaged, or set the encoding option to the file's code page",
            _row_after(data[: problem.start].decode(known, "replace")),
        ) from None
    except (LookupError, ValueError):
        raise origin.error(f"{quoted(known)} is not a known text encoding") from None


def _row_after(text: str) -> int:
    return 1 + max(text.count("\n"), text.count("\r"))


def _mostly_utf8(data: bytes) -> bool:
    """One stray byte must not garble every other name."""
    text = data.decode("utf-8", "replace")
    invalid = text.count("\ufffd")
    return len(text) - len(text.encode("ascii", "ignore")) - invalid > invalid


def _unmarked_utf16(data: bytes) -> str | None:
    """Digits and delimiters in UTF-16 have a zero in every other byte."""
    start = data[:2000]
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) <= max(len(start) // 8, 4 * min(even, odd)):
        return None
    return "utf-16-be" if even > odd else "utf-16-le"


def _guessed(data: bytes, origin: Origin) -> str:
    """Only names depend on the code page, so a guess with a warning is enough."""
    code_page = locale.getencoding()  # on Windows, the one in which Excel saves
    try:
        text = data.decode(code_page)
    except (UnicodeDecodeError, LookupError):
        code_page, text = "cp1252", data.decode("latin-1").translate(WINDOWS_1252)
    origin.aside = f" (the file is not UTF-8, and was read as {code_page}: see the encoding option)"
    if found := re.search(r"[^\0-\x7f]", text):
        at = found.start()
        before = re.split(r'[,;\t"\r\n]', text[max(0, at - 30) : at])[-1]
        after = re.split(r'[,;\t"\r\n]', text[at : at + 30])[0]
        origin.warn(
            f"the file is not UTF-8, so it was read as {code_page}. If {quoted(before + after)} "
            "is wrong, save the file as CSV UTF-8, or set the encoding option"
        )
    return text
