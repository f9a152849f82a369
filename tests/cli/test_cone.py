"""The cone solver alone, on seeded programs, against CVXOPT."""

import subprocess
from collections import Counter
from pathlib import Path

import numpy as np
import pytest
from conftest import TALIK
from cvxopt import matrix, solvers

THETA, WORK, ENERGY = range(3)
EXITS = ["solved", "infeasible", "unbounded", "out of iterations", "numerical trouble"]
VERDICTS = {"optimal": "solved", "primal infeasible": "infeasible", "dual infeasible": "unbounded"}
PROGRAMS = 100


def attempt(solver, *arguments, **options):
    try:
        return solver(*arguments, **options)
    except (ValueError, ZeroDivisionError):  # rounding has taken it out of a cone
        return {"status": "unknown"}


class Program:
    """Feasible at a hidden point, unless its load has been pushed away from there. With an odd
    seed its blocks are of several kinds, which differ in their number of cones."""

    def __init__(self, objective, seed):
        draw = np.random.default_rng([objective, seed])
        self.objective, self.cones = objective, int(draw.integers(1, 4))
        self.blocks = int(draw.integers(2, 20))
        self.equations = int(draw.integers(1, min(30, 3 * self.blocks)))
        self.held = 0 if objective == THETA else int(draw.integers(1, 3))
        self.A = draw.normal(size=(self.equations + self.held, 4 * self.blocks))
        self.G = draw.normal(size=(self.blocks, self.cones, 4, 4))
        self.G[:, :, 0] *= draw.choice([0, 0.3, 3])  # closed ellipsoids to wide open cones
        self.G[:, 1:, 1:] *= draw.random((self.blocks, self.cones - 1, 1, 1)) < 0.7  # half-spaces
        hidden = draw.normal(size=(self.blocks, 4))
        slack = draw.normal(size=(self.blocks, self.cones, 4))
        slack[..., 0] = np.linalg.norm(slack[..., 1:], axis=-1) + draw.uniform(0.1, 2)
        self.h = slack + np.einsum("bkij,bj->bki", self.G, hidden)
        self.h_rate = draw.normal(size=(self.blocks, self.cones)) * draw.choice([0, 0.1])
        push = draw.choice([0, 30] if seed % 2 else [0, 0, 30]) * draw.normal(size=self.equations)
        self.load = self.A[:self.equations] @ hidden.ravel() + push
        self.rate = draw.normal(size=self.equations)
        self.multipliers = draw.normal(size=self.held)
        root = draw.normal(size=(self.blocks, 4, 4))
        self.C = root @ root.swapaxes(1, 2) + 0.1 * np.eye(4)
        self.counts = draw.integers(1 if seed % 2 else self.cones, self.cones + 1, self.blocks)
        self.has = np.arange(self.cones) < self.counts[:, None]

    def text(self):
        cones = np.concatenate([self.h, self.G.reshape(self.blocks, self.cones, 16),
                                self.h_rate[..., None]], axis=-1)
        parts = [[self.objective, self.equations, self.held, self.blocks], self.counts, self.A,
                 self.load, self.rate, self.multipliers, cones[self.has],
                 self.C if self.objective == ENERGY else []]
        return " ".join(repr(float(number)) for part in parts for number in np.ravel(part))

    def by_cvxopt(self):
        """Its verdict, the objective that talik reports, and x."""
        n, count = 4 * self.blocks, int(self.counts.sum())
        G, P = np.zeros((self.blocks, self.cones, 4, n + 1)), np.zeros((n, n))
        for b in range(self.blocks):
            G[b, :, :, 4 * b:4 * b + 4] = self.G[b]
            P[4 * b:4 * b + 4, 4 * b:4 * b + 4] = self.C[b]
        G[:, :, 0, n] = -self.h_rate
        A = np.c_[self.A[:self.equations], -self.rate]
        gain = np.eye(n + 1)[n] if self.objective == THETA else (
            self.multipliers @ self.A[self.equations:])
        size = len(gain)
        cones = (matrix(G[self.has].reshape(4 * count, -1)[:, :size]),
                 matrix(self.h[self.has].ravel()),
                 {"l": 0, "q": [4] * count, "s": []}, matrix(A[:, :size]), matrix(self.load))
        options = {"show_progress": False, "refinement": 2, "feastol": 1e-6, "maxiters": 40}
        linear = np.zeros(size) if self.objective == ENERGY else gain
        found = attempt(solvers.conelp, matrix(-linear), *cones, options=options)
        if self.objective == ENERGY and found["status"] != "primal infeasible":
            found = attempt(solvers.coneqp, matrix(P), matrix(-gain), *cones, options=options)
        if found["status"] != "optimal":
            return VERDICTS.get(found["status"]), None, None
        x = np.array(found["x"]).ravel()
        return "solved", gain @ x, x[:n]


def solve_all(programs):
    done = subprocess.run([Path(TALIK).parent / "tests" / "solve_cones"], text=True, check=True,
                          input="\n".join(program.text() for program in programs),
                          capture_output=True)
    return [[float(word) for word in line.split()] for line in done.stdout.splitlines()]


@pytest.mark.parametrize("objective", [THETA, WORK, ENERGY], ids=["theta", "work", "energy"])
def test_verdicts_and_optima_agree_with_cvxopt(objective):
    programs = [Program(objective, seed) for seed in range(PROGRAMS)]
    seen, faults = Counter(), []
    for seed, (program, line) in enumerate(zip(programs, solve_all(programs), strict=True)):
        verdict, best, x = program.by_cvxopt()
        seen[verdict] += 1
        ours, lower, upper = EXITS[int(line[0])], line[1], line[2]
        if verdict and ours != verdict:
            faults.append((seed, ours, verdict))
        elif verdict == "solved" and objective == ENERGY:
            assert line[3:] == pytest.approx(x, abs=5e-3 * np.abs(x).max()), seed
        elif verdict == "solved":
            margin = 2e-6 * (1 + abs(best))  # CVXOPT's own tolerance
            assert lower - margin <= best <= upper + margin, seed
    assert not faults, (faults, seen)
    assert seen[None] <= PROGRAMS / 10  # those that CVXOPT cannot decide
    assert min(seen["solved"], seen["infeasible"]) >= 10
    assert objective == ENERGY or seen["unbounded"] >= 10
