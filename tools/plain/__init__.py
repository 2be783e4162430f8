"""The book's notebooks in plain Markdown, with its numbers. Nothing here imports Sphinx."""
