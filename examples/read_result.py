"""Reads a result with h5py: python3 read_result.py benchmark.h5"""

import sys

import h5py  # type: ignore[import]

with h5py.File(sys.argv[1]) as result:
    output = result.attrs["main_output"]
    print(f"{result.attrs['outcome']}: {output} = {result.attrs[output]:.4g}")

    strain = result["final/equivalent_plastic_strain"][:]  # elements × Gauss points
    element = strain.max(axis=1).argmax()
    x, y = result["mesh/coordinates"][:][result["mesh/connectivity"][element]].mean(axis=0)
    print(f"the largest plastic strain is {strain.max():.3g}, near ({x:.1f}, {y:.1f})")
