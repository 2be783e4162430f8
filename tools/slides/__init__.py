"""The lectures: a reveal.js deck for each week, from the sources in book/slides."""
