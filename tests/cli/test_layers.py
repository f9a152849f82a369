"""The layout of src: folders use only those above them, and no files use each other in a circle."""

import graphlib
import re
import subprocess
from pathlib import Path

import pytest
from conftest import ROOT, TALIK

SOURCE = ROOT / "src"


def folder_order():
    page = (ROOT / "docs" / "architecture.md").read_text().split("## One run")[0]
    return re.findall(r"^\| `([\w/]+)` \|", page, re.M)


def module_of(path, root):
    return path.relative_to(root).with_suffix("")


def uses_between(sources, built):
    """For each pair of a source and its header, those whose header or whose names it uses."""
    files = sorted(sources.glob("**/*.[ch]"))
    uses = {module_of(file, sources): set() for file in files}
    for file in files:
        uses[module_of(file, sources)] |= set(
            map(Path, re.findall(r'#include "([\w/]+)\.h"', file.read_text())))
    objects = [built / module_of(file, sources).with_suffix(".o")
               for file in files if file.suffix == ".c"]

    def symbols(flag):
        listing = subprocess.run(["nm", "-g", "-A", "-P", flag, *objects], capture_output=True,
                                 text=True, check=True).stdout
        return [(module_of(Path(path), built), name)
                for path, name in re.findall(r"^(.+): (\S+) ", listing, re.M)]
    owner = {name: module for module, name in symbols("--defined-only")}
    owner.pop("getenv", None)  # the C library's, although the command overrides it
    for module, name in symbols("--undefined-only"):
        uses[module].add(owner.get(name, module))
    return {module: (used & uses.keys()) - {module} for module, used in uses.items()}


def circle_in(uses):
    try:
        graphlib.TopologicalSorter(uses).prepare()
    except graphlib.CycleError as error:
        return [str(module) for module in error.args[1]]
    return None


@pytest.fixture(scope="module")
def uses():
    return uses_between(SOURCE, Path(TALIK).parent / "objects" / "src")


def test_the_manual_lists_every_folder_with_its_group(uses):
    order = folder_order()
    assert set(order) == {str(module.parent) for module in uses} | {"python"}
    assert list(dict.fromkeys(folder.split("/")[0] for folder in order)) == [
        "base", "numerics", "ground", "solvers", "input", "analyses", "command", "python"]


def test_folders_use_only_those_above_them(uses):
    rank = folder_order().index
    assert [(str(module), str(other)) for module, used in uses.items() for other in used
            if rank(str(other.parent)) > rank(str(module.parent))] == []


def test_no_files_use_each_other_in_a_circle(uses):
    assert circle_in(uses) is None


def test_no_analysis_reads_a_number_back_from_its_result():
    readers = re.compile(r"talik_result_(number|text)|result_value_of")
    assert [file.name for file in SOURCE.glob("analyses/**/*.c")
            if readers.search(file.read_text())] == []


@pytest.mark.parametrize("last, length", [("void a(void);\nvoid c(void) { a(); }", 3),
                                          ('#include "a.h"\nvoid c(void) {}', 3),
                                          ("void c(void) {}", 0)])
def test_a_circle_of_calls_or_headers_is_noticed(tmp_path, last, length):
    (tmp_path / "a.h").write_text("void a(void);\n")
    (tmp_path / "c.c").write_text(last + "\n")
    for name, called in ("ab", "bc"):
        (tmp_path / f"{name}.c").write_text(
            f"void {called}(void);\nvoid {name}(void) {{ {called}(); }}\n")
    subprocess.run(["cc", "-c", "a.c", "b.c", "c.c"], cwd=tmp_path, check=True)
    assert len(set(circle_in(uses_between(tmp_path, tmp_path)) or [])) == length
