"""The keys of a notebook output that holds a live widget and a still picture of it."""

WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"  # in the output's data
HAS_STILL = "gtdue_still"  # in its metadata
