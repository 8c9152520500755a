"""The parts of the book's build. This folder also holds Sphinx's settings and static files."""
