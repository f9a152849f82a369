"""Unusual names of files, titles, materials and fields."""

import csv
import os
import subprocess

import h5py
import meshio
import numpy as np
import pytest
from conftest import ROOT, SOIL, TALIK

SCOUR = ROOT / "examples" / "ice-scour" / "table-8-ccore.yaml"


@pytest.mark.parametrize("name", ["12:30", "a|b", " first", "two\nlines", os.fsdecode(b"caf\xe9")])
def test_the_xdmf_of_any_name_opens(work, name):
    work.call("run", work.case(), "--factors-only", "-o", f"{name}.h5")
    seen = meshio.read(work / f"{name}.xdmf")
    assert name != "a|b" or "|" not in (work / f"{name}.xdmf").read_text()  # ParaView splits there
    with h5py.File(work / f"{name}.h5") as file:
        assert np.array_equal(seen.points, file["mesh/coordinates"])
        assert np.array_equal(seen.cells[0].data, file["mesh/connectivity"])
        assert np.array_equal(seen.point_data["mechanism"], file["nodal/mechanism"])


@pytest.mark.parametrize("command",
                         ["run", "sweep", "mesh", "plot", "report", "info", "fit", "init"])
def test_a_dash_is_no_output(work, command):
    work.refuses([command, SCOUR, "-o", "-"], "standard output", "./-")
    assert not list(work.folder.iterdir())


def test_a_jobs_log_is_no_output(work):
    with open(work.write("job.log", "started\n"), "a") as log:
        done = subprocess.run([TALIK, "mesh", work.case(), "-o", "/proc/self/fd/1"], stdout=log)
    assert (done.returncode, (work / "job.log").read_text()) == (2, "started\n")


@pytest.mark.parametrize("typed, title", [
    ('"null"', "null"), ("'~'", "~"), ("'<<'", "<<"), ("'\"a\": it''s'", '"a": it\'s'),
    (r'"\u201cA\u201d \u2013 B"', "“A” – B")])
def test_any_title_runs_again(work, typed, title):
    first = work.run(SCOUR, f"title={typed}")
    assert first["title"] == title
    assert work.run((work / "result.h5").rename(work / "kept.h5")) == first


def test_a_title_of_null_that_the_release_stored_runs_again(work):
    work.run(SCOUR, "title='null'")
    with h5py.File(work / "result.h5", "r+") as file:
        file["input"][()] = file["input"][()].replace(b"'null'", b"null")
    assert work.run((work / "result.h5").rename(work / "kept.h5"))["title"] == "null"


def test_quotes_survive_a_mesh_file(work):
    materials = f"materials: {{'6\" gravel': {SOIL}, \"Mary's 2.5 \\\\\": {SOIL}}}\n"
    work.call("mesh", work.write(
        "drawn.yaml", materials + "geometry: {surface: [[0, 6], [4, 6], [8, 3], [12, 3]], base: 0, "
        "size: 2, layers: [{name: '6\" gravel', bottom: 2}, {name: \"Mary's 2.5 \\\\\"}]}"))
    case = work.write("case.yaml", materials + "mesh: drawn.msh")
    assert work.limit(case, "materials.'Mary's 2.5 \\'.cohesion=5") < work.limit(case)


def test_quotes_survive_a_sweep(work):
    titles = ['6" pipe', "Mary's", '8" pipe', "a, b", 'say "(", twice', "it's, too"]
    work.call("sweep", SCOUR, "-o", "out", "--vary",
              r"""title=6" pipe,Mary's,8" pipe,'a, b',"say \"(\", twice",'it''s, too'""")
    with open(work / "out/summary.csv", newline="") as file:
        files = [row["file"] for row in csv.DictReader(file)]
    assert [h5py.File(work / "out" / name).attrs["title"] for name in files] == titles
    work.call("report", "out", "--only", "title='a, b',6\" pipe")


def with_fields(plain, count, nodes):
    return plain.read_text() + "".join(
        f'$NodeData\n1\n"T{f}"\n1\n0\n3\n0\n1\n{nodes}\n'
        + "".join(f"{n + 1} {-f / 10}\n" for n in range(nodes)) + "$EndNodeData\n"
        for f in range(1, count + 1))


def test_a_65th_nodal_field_is_read_and_too_many_are_refused(work):
    work.call("mesh", work.case(), "-o", "plain.msh")
    plain = work / "plain.msh"
    mesh = work.write("m.msh", with_fields(plain, 65, len(meshio.read(plain, "gmsh").points)))
    case = work.case(mesh=mesh, soil="beiyin-clay")
    assert work.limit(case, "temperature.nodal=T65") == pytest.approx(
        work.limit(case, "temperature=-6.5"), rel=1e-6)
    mesh.write_text(with_fields(plain, 10001, 1))
    work.refuses(["check", case], "m.msh", "'T10001' passes the limit of 10000 nodal fields")


def test_a_chinese_title_is_drawn_from_a_font_that_has_it(work):
    work.run(SCOUR)
    work.call("plot", "result.h5", "--title", "冻土边坡 stability", "-o", "figure.pdf")

    def said(*command):
        return subprocess.check_output(command, cwd=work.folder, text=True)
    assert "冻土边坡 stability" in said("pdftotext", "figure.pdf", "-")
    assert any("DejaVu" not in line for line in said("pdffonts", "figure.pdf").splitlines()[2:])
