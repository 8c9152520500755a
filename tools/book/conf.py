"""Sphinx's settings for the book."""

from pygments.lexers import TextLexer
from sphinx.highlighting import lexers

lexers["csv"] = TextLexer()

project = "gtdue"
extensions = ["myst_nb", "sphinx.ext.mathjax", "sphinx-mathjax-offline"]

myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3
nb_execution_mode = "off"  # the tests keep the saved outputs true
nb_render_markdown_format = "myst"

html_theme = "furo"
html_title = "Due dates under group technology"
html_static_path = ["static"]
html_css_files = ["book.css"]
html_show_copyright = False
html_show_sourcelink = False
html_copy_source = False
html_theme_options = {
    "announcement": "The pictures here are stills. Open the course in JupyterLab to move them.",
    "top_of_page_buttons": [],
}
html_show_search_summary = False  # summaries are fetched, which a page opened from disk may not do
