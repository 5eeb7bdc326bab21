import nbformat
import pytest
from nbclient import NotebookClient


@pytest.mark.parametrize("name", ["sweep", "campaign"])
def test_a_notebook_is_stored_clean_and_runs_on_fresh_results(name, root, request, monkeypatch, tmp_path):
    folder = root / "analysis" / "notebooks"
    notebook = nbformat.read(folder / f"{name}.ipynb", as_version=4)
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    assert not any(cell.outputs or cell.execution_count for cell in code)

    monkeypatch.setenv("UNDERSTUDY_RESULTS", str(request.getfixturevalue(name)))
    for variable in ("IPYTHONDIR", "JUPYTER_DATA_DIR"):  # so that none of the user's kernels or profiles is taken
        monkeypatch.setenv(variable, str(tmp_path))
    NotebookClient(notebook, timeout=600, resources={"metadata": {"path": folder}}).execute()
    shown = [kind for cell in code for output in cell.outputs for kind in output.get("data", {})]
    assert shown.count("image/png") >= 3 and "text/html" in shown
