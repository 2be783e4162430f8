"""The Sphinx extension that runs the notebooks two at a time, before their pages are read.

It only fills the execution cache. MyST-NB then finds the outputs there, and judges them as ever.
"""

from pathlib import Path

from myst_nb.core.execute import NotebookClientCache, create_client
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.util import logging
from sphinx.util.typing import ExtensionMetadata

from tools.outputs import read_notebook, run_missing

logger = logging.getLogger(__name__)


def is_run(path: Path, env: BuildEnvironment) -> bool:
    """Whether MyST-NB would run a notebook, and then cache it."""
    notebook = read_notebook(path)
    config = vars(env)["mystnb_config"].copy(**notebook.metadata.get("mystnb", {}))
    return isinstance(create_client(notebook, str(path), config, logger), NotebookClientCache)


def fill_cache(app: Sphinx, env: BuildEnvironment, docnames: list[str]) -> None:
    names = {Path(env.doc2path(name)): name for name in docnames}
    paths = [path for path in names if path.suffix == ".ipynb" and is_run(path, env)]
    folder = Path(app.config.nb_execution_cache_path)
    for path, error in run_missing(paths, folder, app.config.nb_execution_timeout):
        if error:
            # MyST-NB runs it again for the traceback. A second try must not hide the failure.
            logger.warning("a cell failed with %s", error, location=names[path])
        else:
            logger.info("ran %s", names[path])


def setup(app: Sphinx) -> ExtensionMetadata:
    app.connect("env-before-read-docs", fill_cache)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
