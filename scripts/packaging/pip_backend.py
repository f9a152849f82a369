"""The hooks that pip calls (PEP 517 and 660). A wheel holds what `make install` installs.

It links to this machine's libraries, so it is for this machine and others like it.
"""

from __future__ import annotations

import base64
import hashlib
import io
import os
import re
import subprocess
import sysconfig
import tarfile
import tempfile
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
VERSION = re.findall(r'TALIK_VERSION "(.*)"', (ROOT / "include/talik.h").read_text("utf-8"))[0]
NAME = f"talik-{VERSION}"
TAG = "py3-none-" + re.sub(r"[-.]", "_", sysconfig.get_platform())
METADATA = f"""Metadata-Version: 2.2
Name: talik
Version: {VERSION}
Summary: The stability of frozen ground
License: GPL-3.0-or-later
Requires-Python: >=3.9
Requires-Dist: numpy
"""
DESCRIPTION = {
    "METADATA": METADATA,
    "WHEEL": f"Wheel-Version: 1.0\nGenerator: talik\nRoot-Is-Purelib: false\nTag: {TAG}\n",
    "entry_points.txt": "[console_scripts]\ntalik = talik.__main__:main\n",
}
# What the package needs from under the prefix, in the order of its places.txt.
PLACES = ("lib/libtalik.so.0", "bin/talik", "share/talik")
FIGURES_MODULE = "lib/talik"  # which the command finds by itself
SOURCES = ("CITATION.cff", "LICENSE", "Makefile", "README.md", "environment.yml", "pyproject.toml",
           "docs", "examples", "include", "materials", "meshes", "scripts", "src")
EXECUTABLE, READABLE = 0o100755, 0o100644


def make(*arguments: str) -> None:
    """pip hides a build's output, so this must never wait for sudo's password."""
    try:
        subprocess.run(["make", "NO_INSTALL=1", *arguments], cwd=ROOT, check=True)
    except (OSError, subprocess.CalledProcessError):
        raise SystemExit("talik did not build. It needs make, a compiler and some libraries. On "
                         "Debian, install those with: scripts/install-packages.sh build. With "
                         "conda, use environment.yml") from None


def can_build_in_place() -> bool:
    """The checkout may be another user's, or `sudo make install` may have built in it."""
    return all(os.access(path, os.W_OK) for path in [ROOT, *ROOT.glob("build/**/*")])


def files_under(path: Path) -> list[Path]:
    return [file for file in [path, *sorted(path.rglob("*"))]
            if file.is_file() and "__pycache__" not in file.parts]


def record_line(name: str, content: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
    return f'"{name}",sha256={digest},{len(content)}\n'


def write_wheel(folder: str, contents: dict[str, bytes], executables: set[str]) -> str:
    about = f"{NAME}.dist-info"
    contents = contents | {f"{about}/{name}": text.encode() for name, text in DESCRIPTION.items()}
    contents[f"{about}/LICENSE"] = (ROOT / "LICENSE").read_bytes()
    record = "".join(record_line(*item) for item in contents.items()) + f"{about}/RECORD,,\n"
    contents[f"{about}/RECORD"] = record.encode()
    path = Path(folder, f"{NAME}-{TAG}.whl")
    with zipfile.ZipFile(path, "w") as wheel:
        for name, content in contents.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = (EXECUTABLE if name in executables else READABLE) << 16
            wheel.writestr(entry, content, zipfile.ZIP_DEFLATED, compresslevel=1)
    return path.name


def build_wheel(wheel_directory: str, config_settings: object = None,
                metadata_directory: str | None = None) -> str:
    with tempfile.TemporaryDirectory() as scratch:
        stage = Path(scratch, "stage")
        elsewhere = [] if can_build_in_place() else [f"BUILD={scratch}/build"]
        make("install", f"DESTDIR={stage}", "PREFIX=/usr/local", "LIBDIR=/usr/local/lib",
             "PYTHONDIR=/", "STRIP=-s", *elsewhere)
        prefix = stage / "usr/local"
        files = {str(file.relative_to(stage)): file for file in files_under(stage / "talik")}
        files.update({f"talik/prefix/{file.relative_to(prefix)}": file
                      for place in (*PLACES, FIGURES_MODULE)
                      for file in files_under(prefix / place)})
        contents = {name: file.read_bytes() for name, file in files.items()}
        contents["talik/places.txt"] = "".join(f"prefix/{place}\n" for place in PLACES).encode()
        return write_wheel(wheel_directory, contents,
                           {name for name, file in files.items() if os.access(file, os.X_OK)})


def build_editable(wheel_directory: str, config_settings: object = None,
                   metadata_directory: str | None = None) -> str:
    """Points Python at build/python, which each later `make` brings up to date."""
    make("BUILD=build")
    return write_wheel(wheel_directory, {"talik.pth": os.fsencode(ROOT / "build/python")}, set())


def prepare_metadata_for_build_wheel(metadata_directory: str,
                                     config_settings: object = None) -> str:
    """Lets pip find a missing NumPy before the minutes of compiling, and not after."""
    folder = Path(metadata_directory, f"{NAME}.dist-info")
    folder.mkdir()
    for name, text in DESCRIPTION.items():
        (folder / name).write_text(text)
    return folder.name


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    path = Path(sdist_directory, f"{NAME}.tar.gz")
    with tarfile.open(path, "w:gz", format=tarfile.PAX_FORMAT) as archive:
        for file in (file for source in SOURCES for file in files_under(ROOT / source)):
            archive.add(file, f"{NAME}/{file.relative_to(ROOT)}")
        facts = tarfile.TarInfo(f"{NAME}/PKG-INFO")
        facts.size = len(METADATA)
        archive.addfile(facts, io.BytesIO(METADATA.encode()))
    return path.name
