"""Prints the folder under a prefix in which this Python looks for packages: python_folder.py PREFIX

If it searches none there, the folder is the usual one, and must go on PYTHONPATH.
"""

import site
import sys
from pathlib import Path


def package_folder(prefix: Path) -> Path:
    for folder in map(Path, [*site.getsitepackages(), site.getusersitepackages()]):
        if prefix / "lib" in folder.parents:
            return folder
    return prefix / "lib" / f"python{sys.version_info[0]}.{sys.version_info[1]}" / "site-packages"


if __name__ == "__main__":
    print(package_folder(Path(sys.argv[1])))
