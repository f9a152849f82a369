"""What the tests of the design checks share. Keywords are keys under `analysis`."""

import csv

import h5py
import numpy as np


def run(work, case, *settings, **keys):
    return work.run(case, *settings, *(f"analysis.{key}={value}" for key, value in keys.items()))


def sweep(work, case, varied, output, **keys):
    """One column of the summary, with an axis for each varied key."""
    flags = [part for item in keys.items() for part in ("--set", "analysis.%s=%s" % item)]
    flags += [part for item in varied.items() for part in ("--vary", "analysis.%s=%s" % item)]
    folder = work / f"sweep-{len(list(work.folder.iterdir()))}"
    work.call("sweep", case, "-o", folder, *flags)
    with open(folder / "summary.csv") as summary:
        rows = list(csv.DictReader(summary))
    shape = [len({row[f"analysis.{key}"] for row in rows}) for key in varied]
    return np.array([float(row[output]) for row in rows]).reshape(shape)


def rises(values):
    return bool(np.all(np.diff(values, axis=0) > 0))


def runs_again_with_a_section(work, case, output, parts, *settings):
    first = work.run(case, *settings)
    with h5py.File(work / "result.h5") as stored:
        assert len(stored["drawing"]) >= parts
        assert all(np.isfinite(part["points"][:]).all() for part in stored["drawing"].values())
    again = (work / "result.h5").rename(work / "first.h5")
    assert work.run(again)[output] == first[output] > 0
    return first
