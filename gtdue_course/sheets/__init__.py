"""A sheet as a notebook. Making sheets, grading and the book's Python all ask here.

It needs only the standard library, and takes plain dicts. It is no part of the public interface.

metadata   what gtdue and nbgrader note on a notebook, a cell and an output
cells      what each cell is for
reading    a notebook from a file's bytes
student    the id
typed      whether someone has typed in a cell or a notebook
matching   which cell of a submission is which cell of its sheet
"""
