"""`make install` into a folder of its own, and what users then do with it."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest
from conftest import ROOT, TALIK

BUILD = Path(TALIK).parent


def shell(command, **options):
    done = subprocess.run(["bash", "-euo", "pipefail", "-c", command], text=True,
                          capture_output=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def make(target, folder):
    # The build is taken as it is, since other tests are running it.
    shell(f"make -o all {target} BUILD='{BUILD}' PREFIX=/usr/local DESTDIR='{folder}'", cwd=ROOT)


@pytest.fixture(scope="module")
def prefix():
    folder = Path(tempfile.mkdtemp())
    folder.chmod(0o755)
    make("install", folder)
    yield folder / "usr" / "local"
    shutil.rmtree(folder)


def test_an_ordinary_user_starts_from_an_empty_folder(prefix):
    assert "Factor of safety" in shell(f"tests/package/as_new_user.sh {prefix}/bin/talik", cwd=ROOT)


def test_the_installed_examples_find_their_meshes(prefix, work):
    for case in (prefix / "share/talik/examples").glob("*.yaml"):
        assert "ready to run" in shell(f"{prefix}/bin/talik check {case}", cwd=work.folder)


@pytest.mark.parametrize("library, flags", [("libtalik.so", "-D"), ("libtalik.a", "-g")])
def test_only_public_names_are_exported(prefix, library, flags):
    exported = re.findall(r" [A-Z] (\S+)",
                          shell(f"nm --defined-only {flags} {prefix}/lib/{library}"))
    declared = re.findall(r"TALIK_API [^(;]*(talik_\w+)\(",
                          (prefix / "include/talik.h").read_text())
    assert sorted(exported) == sorted(declared)


def test_the_library_cannot_print_or_exit(prefix):
    used = set(re.findall(r" U (\w+)", shell(f"nm -D {prefix}/lib/libtalik.so")))
    assert "calloc" in used
    assert not used & {"printf", "__printf_chk", "puts", "putchar", "perror", "stdout", "stderr",
                       "exit", "_exit", "abort", "__assert_fail", "fork", "system", "signal"}


@pytest.mark.parametrize("libraries", [
    "$(pkg-config --define-prefix --libs talik)",
    "$(pkg-config --define-prefix --libs talik | sed 's/-ltalik/-l:libtalik.a/') "
    "$(sed -n 's/^Libs.private://p' $PKG_CONFIG_PATH/talik.pc)"], ids=["shared", "static"])
def test_the_c_example_gets_the_benchmarks_factor(prefix, work, libraries):
    said = shell(f"cc -Wall -Werror {prefix}/share/talik/examples/library.c "
                 f"$(pkg-config --define-prefix --cflags talik) {libraries} && ./a.out",
                 cwd=work.folder, env=os.environ | {"PKG_CONFIG_PATH": f"{prefix}/lib/pkgconfig",
                                                    "LD_LIBRARY_PATH": f"{prefix}/lib"})
    assert said.startswith("collapse") and 3.98 < float(said.split()[-1]) < 4.035


def test_the_python_example_reads_a_result(work):
    work.run(work.case())
    said = shell(f"{sys.executable} {ROOT}/examples/read_result.py result.h5", cwd=work.folder)
    assert "collapse: limit_load_factor = 4.254" in said
    x, y = map(float, re.search(r"near \((.*), (.*)\)", said).groups())
    assert abs(x - 45) < 3 and abs(y - 30) < 3  # at the toe


def test_every_command_has_help_with_an_example_and_a_place_in_the_manual(prefix, work):
    commands = re.findall(r"^  ([a-z]+)  ", work.call("--help").stdout, re.MULTILINE)
    assert len(commands) == 11
    for command in commands:
        assert re.search(f"Examples?:\n  talik {command}", work.call(command, "--help").stdout)
        assert f".SS {command}\n" in (prefix / "share/man/man1/talik.1").read_text()


@pytest.mark.parametrize("words, completed", [("sw", "sweep"), ("sweep --sh", "--shard"),
                                              ("run --o", "--output")])
def test_completion(prefix, words, completed):
    assert shell(f". {prefix}/share/bash-completion/completions/talik; COMP_WORDS=(talik {words}); "
                 f"COMP_CWORD={len(words.split())}; _talik {TALIK}; "
                 'echo "${COMPREPLY[*]}"').strip() == completed


def test_uninstall_leaves_only_what_the_user_added(work):
    folder = work / "a root"
    make("install", folder)
    own = work.write("a root/usr/local/share/talik/materials/mine.yaml", "from: beiyin-clay")
    make("uninstall", folder)
    assert [path for path in folder.rglob("*") if not path.is_dir()] == [own]
