"""Efficiency tables, data profiles (Moré and Wild) and performance profiles (Dolan and Moré)."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from benchmarks.comparison.cases import Case
from benchmarks.comparison.classical import Vector
from benchmarks.comparison.meter import Score

# Okabe and Ito's colours, and one more. Ours are drawn solid, and the peers dashed.
_STYLES = {
    "linesearch": ("#0072B2", "-"),
    "linesearch, no model": ("#56B4E9", "-"),
    "bfo": ("#009E73", "-"),
    "mdfo": ("#882255", "-"),
    "lmls": ("#000000", "-"),
    "COBYQA": ("#D55E00", "--"),
    "NOMAD": ("#CC79A7", "--"),
    "differential evolution": ("#E69F00", "--"),
    "least_squares": ("#777777", "--"),
}


@dataclass(frozen=True)
class Contest:
    """The scores of several solvers on the same cases."""

    title: str
    cases: Sequence[Case]
    scores: dict[str, list[Score]]
    budget: int
    """In evaluations for each of (variables + 1). Anything solved later counts as unsolved."""
    labels: Sequence[str]
    """What each target means. Profiles and efficiencies are for the middle one."""

    def costs(self, target: int = 1) -> Vector:
        """By solver and case, in units of (variables + 1) evaluations; infinite if unsolved."""
        sizes = [case.start.size + 1 for case in self.cases]
        costs = np.array([[s.costs[target] for s in row] for row in self.scores.values()]) / sizes
        return np.where(costs <= self.budget, costs, np.inf)

    def table(self) -> str:
        """In Markdown. The efficiency is Kimiaei's (5.2), over the cases that any solver solved."""
        ratios = performance_ratios(self.costs())
        ratios = ratios[:, np.isfinite(ratios).any(axis=0)]
        solved = [np.isfinite(self.costs(k)).sum(axis=1) for k in range(len(self.labels))]
        heads = [
            "solver",
            *self.labels,
            "fastest",
            "efficiency",
            "median evaluations",
            "gave up",
            "ms an evaluation",
        ]
        lines = [
            f"**{self.title}:** runs solved, of {len(self.cases)}\n",
            f"| {' | '.join(heads)} |",
            "|---" + "|--:" * (len(heads) - 1) + "|",
        ]
        for i, (name, scores) in enumerate(self.scores.items()):
            endings = Counter(
                score.ending
                for score, case in zip(scores, self.cases, strict=True)
                if score.evaluations < self.budget * (case.start.size + 1)
            )
            seconds = sum(s.seconds for s in scores) / sum(s.evaluations for s in scores)
            cells = [
                name,
                *(count[i] for count in solved),
                (ratios[i] == 1).sum(),
                f"{(1 / ratios[i]).sum() / max(1, ratios.shape[1]):.0%}",
                f"{np.median([score.costs[1] for score in scores]):.0f}",
                endings["gave up"],
                f"{1e3 * seconds:.2f}",
            ]
            lines.append(f"| {' | '.join(map(str, cells))} |")
        return "\n".join(lines) + "\n"


def performance_ratios(costs: Vector) -> Vector:
    """Each cost over the least for its case; infinite where the solver failed."""
    solved = np.isfinite(costs)
    return np.divide(costs, costs.min(axis=0), out=np.full(costs.shape, np.inf), where=solved)


def share_within(measures: Vector, limits: Vector) -> Vector:
    """By solver and limit, the share of the cases whose measure is at most the limit."""
    return (measures[:, :, None] <= limits).mean(axis=1)


def plot(contests: Sequence[Contest], folder: Path) -> list[Path]:
    """Write the data profiles and the performance profiles, a panel for each contest."""
    from matplotlib.figure import Figure

    folder.mkdir(parents=True, exist_ok=True)
    paths = []
    for kind in ("data", "performance"):
        rows = -(-len(contests) // 3)
        figure = Figure(figsize=(11, 3.1 * rows + 0.6), layout="constrained")
        lines = {}
        for k, contest in enumerate(contests):
            axes = figure.add_subplot(rows, min(3, len(contests)), k + 1)
            measures, last = contest.costs(), contest.budget
            label = "evaluations / (variables + 1)"
            if kind == "performance":
                measures, last = performance_ratios(measures), 32
                label = "evaluations / those of the fastest"
            limits = np.geomspace(1, last, 300)
            for name, shares in zip(contest.scores, share_within(measures, limits), strict=True):
                colour, dashes = _STYLES[name]
                (lines[name],) = axes.step(limits, 100 * shares, dashes, c=colour, where="post")
            axes.set(xscale="log", xlim=(1, last), ylim=(0, 102), xlabel=label, ylabel="% solved")
            ticks = [tick for tick in (1, 2, 5, 10, 20, 50, 100, 200, 500) if tick <= last]
            axes.set_xticks(ticks, map(str, ticks))
            axes.minorticks_off()
            axes.set_title(f"{contest.title} ({contest.labels[1]})", fontsize=10)
            axes.grid(alpha=0.3)
        figure.legend(lines.values(), lines, loc="outside lower center", ncols=4, frameon=False)
        paths.append(folder / f"solvers-{kind}-profiles.png")
        figure.savefig(paths[-1], dpi=90)
    return paths
