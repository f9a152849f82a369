"""talik on other people's machines, and in other people's programs."""

import json
import os
import re
import resource
import shutil
import subprocess
import sys
from pathlib import Path

import meshio
import pytest
from conftest import COARSE_LIMIT, PATIENCE, ROOT, SOIL, TALIK

BUILD = Path(TALIK).parent
DRAWN = ("geometry: {surface: [[0, 6.5], [4, 6.5], [8, 3], [12, 3]], base: 0, size: 1.5}\n"
         f"materials: {{soil: {SOIL}}}\n")
LESS_DILATANT = ["materials.soil.dilation=10", "analysis.type=gravity-stepping",
                 "analysis.max_settlement=0.2"]


def host(work, scene, *arguments, **variables):
    """Plays a scene of tests/tools/host.c, which checks itself."""
    done = subprocess.run([BUILD / "tests" / "host", scene, *map(str, arguments)], cwd=work.folder,
                          env=os.environ | variables, capture_output=True, text=True,
                          timeout=PATIENCE)
    assert (done.returncode, done.stderr) == (0, ""), done.stdout
    return done.stdout


def within(megabytes):
    return lambda: resource.setrlimit(resource.RLIMIT_AS, (megabytes << 20, megabytes << 20))


def test_meshing_leaves_the_host_as_it_was(work):
    (work / "home").mkdir()
    host(work, "meshes", work.write("case.yaml", DRAWN), HOME=str(work / "home"))
    assert not list((work / "home").iterdir())


def test_the_hosts_own_gmsh_model_stays(work):
    header = Path("/usr/include/gmshc.h").read_text()
    version = ".".join(re.search(f"VERSION_{part} (\\d+)", header)[1]
                       for part in ("MAJOR", "MINOR"))
    script = f"""
import ctypes, talik
gmsh, failed, name = ctypes.CDLL("libgmsh.so.{version}"), ctypes.c_int(), ctypes.c_char_p()
gmsh.gmshInitialize(0, None, 0, *[0] * ("{version}" != "4.8"), ctypes.byref(failed))
gmsh.gmshModelAdd(b"mine", ctypes.byref(failed))
talik.check("case.yaml")
gmsh.gmshModelGetCurrent(ctypes.byref(name), ctypes.byref(failed))
assert name.value == b"mine"
"""
    work.write("case.yaml", DRAWN)
    subprocess.run([sys.executable, "-c", script], cwd=work.folder, check=True,
                   env=os.environ | {"PYTHONPATH": str(BUILD / "python"), "HOME": str(work.folder)})


def test_threads_and_forks_of_a_host_get_the_same_mesh(work):
    host(work, "shares", work.write("case.yaml", DRAWN))


def test_a_run_leaves_the_hosts_threads_of_blas(work):
    host(work, "solves", work.case(), *LESS_DILATANT)


def test_a_locale_with_a_decimal_comma_and_a_dotless_i_changes_nothing(work):
    subprocess.run(["localedef", "-i", "tr_TR", "-f", "ISO-8859-9", work / "tr"], check=True)
    soil = SOIL.replace("50", "5.05e1 - 0.5*T").replace("20 MPa", "2.5 hectobar")
    case = work.write("case.yaml", DRAWN.replace(SOIL, soil)
                      + "temperature: -1.5\nanalysis: {type: LIMIT-LOAD}\n")
    said = host(work, "speaks", case, LOCPATH=str(work.folder), LC_ALL="tr")
    assert said == work.call("run", case, "--json").stdout + work.call("run", case).stdout.split(
        "  written to")[0]
    assert (work / "hosted.xdmf").read_text().replace("hosted", "case") == (
        work / "case.xdmf").read_text()


@pytest.mark.parametrize("megabytes", [110, 200, 400])
def test_a_limit_on_addresses_lets_a_run_end_or_is_named(work, megabytes):
    def run(case, *settings):
        return subprocess.run([TALIK, "run", case, "--json", *(f"--set={s}" for s in settings)],
                              cwd=work.folder, capture_output=True, text=True, timeout=60,
                              preexec_fn=within(megabytes))
    assert json.loads(run(work.case()).stdout)["limit_load_factor"] == pytest.approx(
        COARSE_LIMIT, rel=1e-3)
    for needs_mesher, done in enumerate((run(work.case(), *LESS_DILATANT),
                                         run(work.write("drawn.yaml", DRAWN)))):
        is_named = done.returncode == 1 and f"{megabytes} MB (ulimit -v)" in done.stderr
        assert is_named or done.returncode == 0, done.stderr
        assert is_named or not (needs_mesher and megabytes == 110)
        assert done.returncode == 0 or megabytes < 400


def test_python_ends_under_a_limit_on_addresses(work):
    script = ("import os, talik; print(talik.run('case.yaml')['limit_load_factor'], "
              "os.getenv('OPENBLAS_NUM_THREADS'))")
    work.case()
    factor, threads = subprocess.check_output(
        [sys.executable, "-c", script], cwd=work.folder, timeout=60, preexec_fn=within(200),
        env=os.environ | {"PYTHONPATH": str(BUILD / "python"), "OPENBLAS_NUM_THREADS": "2"}).split()
    assert (float(factor), threads) == (pytest.approx(COARSE_LIMIT, rel=1e-3), b"2")


def test_kept_steps_are_checked_against_memory(work):
    stepping = "analysis: {type: gravity-stepping, increment: 0.001, keep_steps: {every: 1}}"
    done = work.call("run", work.case(stepping), status=2, preexec_fn=within(300))
    assert "analysis.keep_steps: 4254 steps of 192 elements" in done.stderr


def test_steps_past_the_memory_are_left_out_with_a_warning(work):
    case = work.case("analysis: {type: gravity-stepping, keep_steps: {every: 1}, "
                     "max_settlement: 1000}", mesh=ROOT / "meshes" / "slope-1.msh")
    done = work.call("run", case, preexec_fn=within(110))
    assert re.match(r"Warning: analysis.keep_steps: .* the last \d+ are not kept", done.stdout)


def test_the_command_loads_the_figures_libraries_only_to_draw(work):
    def loaded(*arguments):
        return work.call(*arguments, env=os.environ | {"LD_DEBUG": "files"}).stderr
    assert not re.search("cairo|pango|gmsh", loaded("run", work.case()) + loaded("info", "case.h5"))
    assert "libcairo" in loaded("plot", "case.h5", "--width", 200)


def test_the_command_starts_no_threads_of_blas(work):
    subprocess.run(["strace", "-e", "trace=clone,clone3,write", "-o", work / "calls", TALIK,
                    "--version"], env=os.environ | {"OPENBLAS_NUM_THREADS": "2"}, check=True)
    assert re.findall(r"^\w+", (work / "calls").read_text(), re.M) == ["write"]


def test_a_command_without_its_own_module_solves_and_says_why_it_cannot_draw(work):
    def call(*arguments):
        return subprocess.run([shutil.copy(TALIK, work / "talik"), *arguments], cwd=work.folder,
                              capture_output=True, text=True)
    assert call("run", work.write("case.yaml", DRAWN)).returncode == 0
    assert "talik-figures.so, which draws, is neither" in call("plot", "case.h5").stderr
    own_hash = (BUILD / "code-hash").read_bytes().strip()
    work.write("talik-figures.so",
               (BUILD / "talik-figures.so").read_bytes().replace(own_hash, b"0" * len(own_hash)))
    assert "it is of another build" in call("report", "case.h5").stderr


# memfd_create(2) as under vm.memfd_noexec=2, or under a filter of system calls.
NO_MEMFD = "#include <errno.h>\nint memfd_create() { errno = EACCES; return -1; }"


def mounted(mounts):
    """The words that run a command with mounts which only it sees."""
    words = ["unshare", "--map-root-user", "--mount", "sh", "-c", f'{mounts} && exec "$@"', "sh"]
    if subprocess.run([*words, "true"], capture_output=True).returncode:
        pytest.skip("this machine lets no user mount a folder")
    return words


@pytest.mark.parametrize("lack", ["memfd", "memfd and programs in TMPDIR", "/proc"])
def test_a_section_is_meshed_and_drawn_without(work, lack):
    scratch = work / "scratch"
    scratch.mkdir()
    environment = os.environ | {"TMPDIR": str(scratch), "PATH": f"{BUILD}:{os.environ['PATH']}"}
    environment.pop("TALIK_MATERIALS", None)
    if "memfd" in lack:
        environment["LD_PRELOAD"] = str(work.library("no_memfd", NO_MEMFD))
    place = "none /proc" if lack == "/proc" else f"-o noexec none {scratch}"
    start = [] if lack == "memfd" else mounted(f"mount -t tmpfs {place}")

    def call(*arguments):
        return subprocess.check_output([*start, "talik", *arguments], cwd=work.folder,
                                       env=environment, timeout=PATIENCE)
    case = work.write("case.yaml", DRAWN.replace(SOIL, "{from: beiyin-clay}") + "temperature: -2\n")
    assert json.loads(call("run", case, "--json")) == work.run(case)
    call("plot", "case.h5", "--width", "200")
    call("mesh", work.write("square.geo", f"{SQUARE}Exit;\n"))
    assert (work / "case.png").exists() and (work / "square.msh").exists()
    assert not list(scratch.iterdir())


@pytest.mark.parametrize("ending, failure",
                         [("", "InputError"), ("kill -KILL $$", "SystemFailure")])
def test_python_knows_of_a_failure_though_it_ignores_its_children(work, ending, failure):
    script = """
import signal, talik
signal.signal(signal.SIGCHLD, signal.SIG_IGN)
assert talik.materials("ice", -5)
talik._command.COMMAND = "./command"
try:
    talik.materials("no-such-soil")
except talik.TalikError as error:
    print(type(error).__name__)
"""
    work.write("command", f'#!/bin/sh\n{ending}\nexec {TALIK} "$@"\n').chmod(0o755)
    assert subprocess.check_output([sys.executable, "-c", script], cwd=work.folder, text=True,
                                   env=os.environ | {"PYTHONPATH": str(BUILD / "python")}
                                   ).strip() == failure


def test_umfpack_is_called_with_wide_indices():
    used = subprocess.check_output(["nm", "-Du", BUILD / "libtalik.so"], text=True)
    assert "umfpack_dl_numeric" in used and "umfpack_di_" not in used


SQUARE = """Point(1) = {0, 0, 0}; Point(2) = {2, 0, 0}; Point(3) = {2, 2, 0}; Point(4) = {0, 2, 0};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1};
Curve Loop(1) = {1:4}; Plane Surface(1) = {1}; Transfinite Curve{1:4} = 3; Transfinite Surface{1};
Physical Surface("clay") = {1}; Physical Curve("floor") = {1};
"""


@pytest.mark.parametrize("ending", ["Exit;", "Mesh 2; Exit;", "Mesh.SaveAll = 1;",
                                    "Mesh.SaveAll = 1; Mesh.MshFileVersion = 2.2;"])
def test_a_script_keeps_its_mesh_and_groups(work, ending):
    work.call("mesh", work.write("square.geo", f"{SQUARE}{ending}\n"))
    seen = meshio.read(work / "square.msh", file_format="gmsh")
    groups = dict(zip((block.type for block in seen.cells), seen.cell_data["gmsh:physical"]))
    assert list(groups["quad8"]) == 4 * [seen.field_data["clay"][0]]
    assert list(groups["line3"]) == 2 * [seen.field_data["floor"][0]]


def test_a_script_that_exits_with_nothing_is_refused(work):
    work.refuses(["mesh", work.write("none.geo", "Exit;\n")], "none.geo")
    assert not (work / "none.msh").exists()
