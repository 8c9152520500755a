"""How much a file may hold. docs/files.md states each limit."""

from gtdue_course.files.origin import Origin

MOST_BYTES = 200_000_000
MOST_UNPACKED_BYTES = 600_000_000  # a workbook is a zip archive
MOST_ROWS = 2_000_000
MOST_ROWS_ABOVE_HEADER = 100  # blank ones are not counted
MOST_COLUMNS = 1_000  # later ones are never taken for the model's
LONGEST_LINE = 100_000
LONGEST_NAME = 1_000
MOST_JSON_VALUES = 20_000_000
MOST_JSON_KEYS = 100  # in a list of job rows
MOST_DIGITS = 100
LARGEST_EXPONENT = 100


def require_size(size: int, origin: Origin) -> None:
    if size > MOST_BYTES:
        raise origin.error(f"the file is larger than the limit of {MOST_BYTES // 10**6} MB")


def require_rows(count: int, origin: Origin) -> None:
    if count > MOST_ROWS:
        raise origin.error(f"there are more rows than the limit of {MOST_ROWS:,}")
