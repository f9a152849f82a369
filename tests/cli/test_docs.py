"""The manual against the product: its commands run, its links lead somewhere, its keys are all."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from conftest import ROOT, TALIK

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
SOURCES = sorted(ROOT.glob("src/**/*.[ch]"))
READING_FOLDERS = ("keys", "slope", "wall", "island", "scour", "run")
# These need an installation or a cluster, and are run by test_install, `make test-conda` and
# `make test-slurm`.
RUN_ELSEWHERE = ("cc ", "conda ", "pip ", "python3 -m venv ", "scripts/slurm-sweep.sh ")
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)


@pytest.mark.parametrize("page", [page for page in PAGES if not page.name.startswith("tutorial")],
                         ids=lambda page: page.stem)  # test_tutorials follows those
def test_commands_run_as_written(work, page):
    for folder in ("examples", "meshes", "scripts"):
        (work / folder).symlink_to(ROOT / folder)
    path = f"{Path(TALIK).parent}:/usr/bin:{os.environ['PATH']}"
    python = ""
    for language, block in re.findall(r"^```(\w+)\n(.*?)^```", page.read_text(), re.M | re.S):
        if language == "yaml" and (named := re.match(r"# (\S+\.yaml)\n", block)):
            work.write(named[1], block)
        if language == "python":
            python += block
        for line in block.splitlines() if language == "sh" else []:
            if line.startswith("make "):
                line = f"make -C {ROOT} -p -q -f Makefile FORCE | grep '^{line.split()[1]}:'"
            if not line.startswith(RUN_ELSEWHERE):
                done = subprocess.run(line, shell=True, cwd=work.folder, capture_output=True,
                                      text=True, env=os.environ | {"PATH": path})
                assert done.returncode == 0, f"{line}\n{done.stderr}"
    if python:
        subprocess.run([sys.executable, "-c", python], cwd=work.folder, check=True,
                       env=os.environ | {"PYTHONPATH": f"{Path(TALIK).parent}/python"})


@each_page
def test_links_lead_to_a_file_and_a_heading(page):
    for name, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / name if name else page
        assert target.exists(), name
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text().lower(), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", text).replace(" ", "-") for text in headings]


def test_the_readme_lists_every_page():
    assert all(f"(docs/{page.name})" in PAGES[0].read_text() for page in PAGES[1:])


def test_the_reference_covers_every_key_that_is_read():
    reading = r'\b(?:read_key|read_required|design_\w+|\w+_for|part|derived)\)?\([^"();]*"(\w+)"'
    keys = {key for file in SOURCES if file.parent.name in READING_FOLDERS
            for key in re.findall(reading, file.read_text())}
    code = re.findall(r"`([^`\n]+)`", "".join(page.read_text() for page in PAGES))
    assert len(keys) > 100
    assert keys - set(re.findall(r"\w+", " ".join(code))) == set()
