"""The Sphinx extension that runs the notebooks two at a time, before their pages are read.

It only fills the execution cache. MyST-NB then finds the outputs there, and judges them as ever.
"""

# mypy: disable-error-code="import-untyped"

from concurrent.futures import ProcessPoolExecutor, as_completed
from pathlib import Path

from jupyter_cache import get_cache
from jupyter_cache.base import CacheBundleIn
from jupyter_cache.executors.utils import single_nb_execution
from myst_nb.core.config import NbParserConfig
from myst_nb.core.execute import NotebookClientCache, create_client
from nbformat import NotebookNode
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.util import logging
from sphinx.util.typing import ExtensionMetadata

from tools.kernel import share_cores
from tools.website.cache import read_notebook, take_in

logger = logging.getLogger(__name__)

WORKERS = 2


def run(path: Path, notebook: NotebookNode, config: NbParserConfig) -> CacheBundleIn | str:
    """What the cache keeps of a run, or else the name of the error that stopped it."""
    result = single_nb_execution(
        notebook, str(path.parent), config.execution_timeout, config.execution_allow_errors
    )
    if result.err is not None:
        return str(getattr(result.err, "ename", type(result.err).__name__))
    return CacheBundleIn(notebook, str(path), data={"execution_seconds": result.time})


def is_due(path: Path, notebook: NotebookNode, config: NbParserConfig) -> bool:
    """Whether MyST-NB would run a notebook in its folder, and then cache it."""
    client = create_client(notebook, str(path), config, logger)
    if not isinstance(client, NotebookClientCache) or config.execution_in_temp:
        return False
    cache = get_cache(config.execution_cache_path)
    try:
        record = cache.match_cache_notebook(notebook)
    except KeyError:
        return True
    cells = cache.get_cache_bundle(record.pk).nb.cells
    if any(output.get("name") == "stderr" for cell in cells for output in cell.outputs):
        cache.remove_cache(record.pk)  # it failed a build, and the cause may have gone since
        return True
    return False


def fill_cache(app: Sphinx, env: BuildEnvironment, docnames: list[str]) -> None:
    take_in(Path(app.config.nb_execution_cache_path))
    due = {}
    for name in docnames:
        path = Path(env.doc2path(name))
        if path.suffix == ".ipynb":
            notebook = read_notebook(path)
            config = vars(env)["mystnb_config"].copy(**notebook.metadata.get("mystnb", {}))
            if is_due(path, notebook, config):
                due[name] = (path, notebook, config)
    if len(due) < 2:
        return
    pool = ProcessPoolExecutor(WORKERS, initializer=share_cores, initargs=(WORKERS,))
    try:
        runs = {pool.submit(run, *job): name for name, job in due.items()}
        for done in as_completed(runs):
            name = runs[done]
            if done.exception():  # of the kernel, not of a cell: MyST-NB tries again, or says why
                continue
            if isinstance(result := done.result(), str):
                # MyST-NB runs it again for the traceback. A second try must not hide the failure.
                logger.warning("a cell failed with %s", result, location=name)
                continue
            cache = get_cache(due[name][2].execution_cache_path)  # only this process writes to it
            cache.cache_notebook_bundle(result, check_validity=False, overwrite=True)
            logger.info("ran %s in %.0f s", name, result.data["execution_seconds"])
    finally:
        pool.shutdown(cancel_futures=True)


def setup(app: Sphinx) -> ExtensionMetadata:
    app.connect("env-before-read-docs", fill_cache)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
