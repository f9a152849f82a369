"""The build with other people's libraries and flags. `make test-conda` tries it in full."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest
from conftest import ROOT

OBJECT = "objects/src/base/median.o"


def make(work, *arguments, fails=False):
    done = subprocess.run(["make", f"BUILD={work / 'build'}", "CFLAGS=-O0",
                           *(str(work / "build" / word) if "=" not in word else word
                             for word in arguments)],
                          cwd=ROOT, env={"PATH": os.environ["PATH"]}, text=True,
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    assert bool(done.returncode) == fails, done.stdout
    return done.stdout


def header_with(work, path, macro, value):
    """A copy of a system's header, as another version would have it, with the same date."""
    text, count = re.subn(rf"(#define {macro}) .*", rf"\1 {value}", Path(path).read_text())
    assert count == 1
    copy = work.write(f"other/{Path(path).name}", text)
    shutil.copystat(path, copy)


def pkg_config_without(work, *names):
    script = f"""#!/bin/sh
for word; do case $word in {'|'.join(names)}) exit 1 ;; esac; done
exec pkg-config "$@"
"""
    work.write("pkg-config", script).chmod(0o755)
    return f"PKG_CONFIG={work / 'pkg-config'}"


def test_a_missing_pc_file_loses_no_flags(work):
    make(work, "objects/src/input/formats/hdf5_text.o", "objects/src/command/draw/legend.o",
         pkg_config_without(work, "lapacke", "jansson"))
    flags = (work / "build/libraries/link-flags").read_text().split()
    assert {"-lhdf5", "-llapacke", "-ljansson"} <= set(flags)


def test_a_compiler_with_headers_of_its_own_is_given_none_of_the_systems(work):
    said = make(work, OBJECT, "CPPFLAGS=-nostdinc", "PKG_CONFIG=false", fails=True)
    assert "cholmod.h: libsuitesparse-dev in Debian, suitesparse in conda-forge" in said
    assert "  CC  " not in said


def test_headers_of_another_version_are_refused_each_time(work):
    header_with(work, "/usr/include/gmshc.h", "GMSH_API_VERSION_MINOR", 99)
    shutil.copytree("/usr/include/suitesparse", work / "other/suitesparse")
    for header in (work / "other/suitesparse").glob("cholmod*.h"):
        header.write_text(re.sub(r"(#define CHOLMOD_MAIN_VERSION) .*", r"\1 77",
                                 header.read_text(errors="replace")))
    for _ in range(2):
        said = make(work, OBJECT, f"CPPFLAGS=-I{work / 'other'}", fails=True)
        assert re.search(r"CHOLMOD: the headers are of version 77\.\d+, and the library is", said)
        assert "Gmsh: the header is of version 4.99" in said and "  CC  " not in said


def test_a_changed_header_or_library_rebuilds_although_its_date_is_old(work):
    def built():
        said = make(work, OBJECT, f"CPPFLAGS=-I{work / 'other'}", f"LDFLAGS=-L{work.folder}",
                    "LDLIBS=-Wl,--no-as-needed -lextra")
        return "CHECK" in said, "median.c" in said
    header_with(work, "/usr/include/jansson.h", "JANSSON_MICRO_VERSION", 1)
    work.library("extra", "int extra;")
    assert built() == (True, True)
    assert built() == (False, False)
    os.utime(work.library("extra", "int extra, more;"), (0, 0))
    assert built() == (True, False)
    header_with(work, "/usr/include/jansson.h", "JANSSON_MICRO_VERSION", 2)
    assert built() == (True, True)


def test_the_mesher_takes_the_users_flags_and_is_carried_under_lto(work):
    work.library("extra", "int extra;")
    carrier = "objects/src/ground/meshing/gmsh_process.o"
    make(work, carrier, "CFLAGS=-O0 -flto -fstack-protector-all",
         f"LDFLAGS=-L{work.folder} -Wl,--build-id=0x7a11c0de", "LDLIBS=-Wl,--no-as-needed -lextra")
    mesher = work / "build/mesher"
    facts = subprocess.check_output(["readelf", "-W", "--notes", "--dyn-syms", mesher], text=True)
    assert "7a11c0de" in facts and "__stack_chk_fail" in facts
    assert f"=> {work.folder}/libextra.so" in subprocess.check_output(["ldd", mesher], text=True)
    # A function to a partition, since a large program has many and the mesher lies in only one.
    subprocess.run(["cc", "-flto", "-flto-partition=max", "-flinker-output=nolto-rel",
                    work / "build" / carrier, "-r", "-o", work / "carrier"], check=True)
    assert mesher.read_bytes() in (work / "carrier").read_bytes()


@pytest.mark.parametrize("listing, column", [("scripts/install-packages.sh", 0),
                                             ("environment.yml", 1)])
def test_each_library_is_among_the_packages_to_install(listing, column):
    rows = re.findall(r'^  "(?:link|figure|mesher) \S+ (\S+) (\S+)',
                      (ROOT / "scripts/libraries/find.sh").read_text(), re.M)
    assert len(rows) > 10
    listed = re.findall(r"[\w.-]+", (ROOT / listing).read_text())
    assert {row[column] for row in rows} <= set(listed)
