"""One module per sheet. Each has EXERCISES, a dict by the names that the sheet checks."""
