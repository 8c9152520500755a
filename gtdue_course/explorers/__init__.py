"""One explorer for each idea in the lessons."""
