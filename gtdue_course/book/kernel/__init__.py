"""The Python that runs in a reader's browser, in place of Jupyter's kernel."""
