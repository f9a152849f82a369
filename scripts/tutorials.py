"""Follows each tutorial, and writes what talik prints and draws back into it: tutorials.py BUILD"""

import ast
import base64
import contextlib
import io
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
NOTEBOOK = ROOT / "docs" / "tutorial-thesis.ipynb"
BLOCK = re.compile(r"^```(\w+)\n(.*?)^```", re.MULTILINE | re.DOTALL)


def follow_page(text: str, folder: Path, build: Path) -> str:
    """Saves each named case and runs each `sh` block. A `text` block gets what the last printed."""
    for name in ("examples", "meshes", "scripts"):
        (folder / name).symlink_to(ROOT / name)
    environment = os.environ | {"PATH": f"{build}:{Path(sys.executable).parent}:/usr/bin:/bin"}
    printed = ""

    def follow(block: re.Match[str]) -> str:
        nonlocal printed
        language, content = block.groups()
        if language == "yaml" and (named := re.match(r"# (\S+\.yaml)\n", content)):
            (folder / named[1]).write_text(content)
        if language == "sh":
            done = subprocess.run(["sh", "-ec", content], cwd=folder, env=environment, text=True,
                                  stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
            printed = done.stdout
            if done.returncode != 0:
                raise RuntimeError(content + printed)
        return f"```text\n{printed}```" if language == "text" else block[0]

    return BLOCK.sub(follow, text)


def shown(value: Any) -> dict[str, Any]:
    """What a notebook stores for the value of a cell."""
    data = {"text/plain": repr(value)}
    metadata = value._repr_mimebundle_()[1] if hasattr(value, "_repr_mimebundle_") else {}
    if hasattr(value, "_repr_html_"):
        data["text/html"] = value._repr_html_()
    if hasattr(value, "_repr_png_"):
        data["image/png"] = base64.b64encode(value._repr_png_()).decode()
    return {"output_type": "execute_result", "data": data, "metadata": metadata}


def follow_notebook(notebook: dict[str, Any]) -> None:
    """Runs the cells in the working folder and replaces their outputs, with no need for Jupyter."""
    names: dict[str, Any] = {}
    cells = [cell for cell in notebook["cells"] if cell["cell_type"] == "code"]
    for count, cell in enumerate(cells, 1):
        module = ast.parse("".join(cell["source"]))
        last = module.body[-1]
        with contextlib.redirect_stdout(io.StringIO()) as printed:
            if isinstance(last, ast.Expr):
                module.body.pop()
            exec(compile(module, f"cell {count}", "exec"), names)
            value = eval(ast.unparse(last), names) if isinstance(last, ast.Expr) else None
        cell["execution_count"], cell["outputs"] = count, []
        if printed.getvalue():
            cell["outputs"].append({"output_type": "stream", "name": "stdout",
                                    "text": printed.getvalue()})
        if value is not None:
            cell["outputs"].append(shown(value) | {"execution_count": count})


def main() -> None:
    build = Path(sys.argv[1]).resolve()
    for page in sorted(ROOT.glob("docs/tutorial-*.md")):
        with tempfile.TemporaryDirectory() as folder:
            page.write_text(follow_page(page.read_text(), Path(folder), build))
            for image in re.findall(r"\]\(images/(.*?\.png)\)", page.read_text()):
                shutil.copyfile(Path(folder, image), page.parent / "images" / image)
    sys.path.insert(0, str(build / "python"))
    notebook = json.loads(NOTEBOOK.read_text())
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        follow_notebook(notebook)
    NOTEBOOK.write_text(json.dumps(notebook, indent=1, ensure_ascii=False) + "\n")


if __name__ == "__main__":
    main()
