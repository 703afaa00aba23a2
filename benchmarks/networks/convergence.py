"""Solve seeded random looped networks from no initial guess, and check what they conserve."""

import argparse

import numpy as np

from benchmarks.networks.balances import imbalances
from benchmarks.networks.generators import FAMILIES, random_network
from nozzle import SolverError
from nozzle.network import FlowRequest, solve


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--networks", type=int, default=1000, help="of each family")
    parser.add_argument("--first-seed", type=int, default=20_000)
    parser.add_argument("--family", choices=FAMILIES, action="append")
    options = parser.parse_args()
    print("| Family | Solved | Steps, median | Steps, most | Mass imbalance | Energy imbalance |")
    print("|---|---|---|---|---|---|")
    failures = []
    for name in options.family or FAMILIES:
        rows = []
        for seed in range(options.first_seed, options.first_seed + options.networks):
            request = FlowRequest(network=random_network(seed, FAMILIES[name]))
            try:
                solution = solve(request)
            except SolverError as error:
                failures.append(f"{name}, seed {seed}: {error}")
                continue
            rows.append((solution.iterations, *imbalances(request.network, solution)))
        steps, mass, energy = np.transpose(rows)
        print(
            f"| {name}: {FAMILIES[name].about} | {len(rows):,} of {options.networks:,} "
            f"| {np.median(steps):.0f} | {steps.max():.0f} "
            f"| {mass.max():.0e} | {energy.max():.0e} |",
            flush=True,
        )
    print("", *failures, sep="\n")


if __name__ == "__main__":
    main()
