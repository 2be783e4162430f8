"""The site: the Sphinx extensions behind Jupyter Book, and the command that builds it."""
