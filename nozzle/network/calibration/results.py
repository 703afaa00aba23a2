"""What a calibration gives back. All numbers are in SI units."""

from typing import Literal

from pydantic import Field

from nozzle._schema import Notice, Result
from nozzle.network.calibration.request import Loss, Method
from nozzle.network.model import Network
from nozzle.tables import TableReading

Reason = Literal["unseen", "inseparable", "weak", "ambiguous"]
Verdict = Literal["sound", "doubtful"]


class Contribution(Result):
    """A line of an uncertainty budget."""

    source: str
    """A column, or the parameter that has the prior. The last line may be `all others`."""
    kind: Literal["bias", "scatter", "prior", "other"]
    share: float
    """Of the parameter's variance. The shares add up to 1."""


class FittedParameter(Result):
    """A parameter's fitted value, and how well the data determine it."""

    label: str
    element: str | None
    """None for a group."""
    elements: list[str]
    """The elements that it acts on."""
    name: str
    start: float
    """The network's own value, which is 1 for a group."""
    value: float
    """For a group, the multiplier."""
    standard_error: float | None
    """None where the data set no limit to the error."""
    interval: tuple[float, float] | None
    """The 95 % confidence interval, cut at the bounds."""
    bounds: tuple[float, float]
    """The bounds that were applied."""
    on_bound: Literal["lower", "upper"] | None
    identifiable: bool
    """Whether the data determine it. If not, `value` is one of many that fit as well."""
    reason: Reason | None
    """Why not: no sensor responds to it, it trades against others, its error is too large, or a
    distant value fits as well."""
    confounded_with: list[str]
    """The labels of the parameters from which it cannot be separated."""
    budget: list[Contribution] = Field(default=[])
    """Where its uncertainty comes from, the largest part first."""
    typical_error: float | None = None
    """Roughly the standard error, were the columns with no `bias` read by typical instruments."""


class Correlation(Result):
    """Two parameters whose errors move together."""

    first: str
    second: str
    coefficient: float


class Residuals(Result):
    """Measured minus predicted, for one sensor."""

    mean: float
    rms: float
    normalized_mean: float
    """In standard deviations of the sensor."""
    normalized_rms: float
    """In standard deviations of the sensor; near 1 for a good fit."""


class SensorPoints(Result):
    """A sample of a sensor's readings, to plot. The lists run together."""

    rows: list[int]
    """As numbered in the file."""
    measured: list[float]
    before: list[float | None]
    """Predicted by the network as given; None where that could not be solved."""
    after: list[float]


class SensorFit(Result):
    """How well the network predicts one column of readings."""

    column: str
    """`<id>.<quantity>`."""
    unit: str
    readings: int
    """The number that were fitted."""
    skipped: int
    """Blank readings, and those in rows that could not be used."""
    sigma: float
    """The standard deviation of a point, which in a log is a mean. If it varies, its RMS."""
    sigma_source: Literal["given", "estimated", "assumed"]
    before: Residuals | None
    """For the network as given, over the calibration's `points_before` operating points."""
    after: Residuals | None
    """For the calibrated network, over all readings."""
    suspect: Literal["biased", "noisy", "stuck", "spikes"] | None
    points: SensorPoints
    tag: str | None = None
    """The column's header in the file."""


class FittedBias(Result):
    """What the fit makes of one part of an instrument's fixed error. Positive reads too high."""

    column: str
    tag: str | None
    kind: Literal["offset", "gain"]
    unit: str
    """Empty for a gain, which is a fraction."""
    stated: float
    """The standard uncertainty that was given."""
    value: float
    standard_error: float
    """Near `stated` if the other instruments say nothing of this one."""


class Outlier(Result):
    """A reading, or a whole row, that is far from the rest."""

    row: int
    """As numbered in the file. For a log, the first row of the stretch."""
    column: str | None
    """None where many sensors are off at once."""


class Stretch(Result):
    """Rows of a log that were averaged into one operating point."""

    start: float
    """In s from the first row."""
    end: float
    first_row: int
    last_row: int
    rows: int


class Trace(Result):
    """One column of a log, thinned to plot."""

    column: str
    unit: str
    values: list[float | None]


class Log(Result):
    """How a time series was reduced to steady points."""

    stretches: list[Stretch]
    """Empty if nothing is steady."""
    source: Literal["found", "given"]
    time: list[float]
    """Of the traces' values, in s from the first row."""
    traces: list[Trace]
    """The boundary columns first; at most 200."""


class DatasetPreview(TableReading):
    """How a calibration would read a measurement file."""

    log: Log | None = None
    """None for a table of separate points."""
    inputs: list[str] = Field(default=[])
    """The columns that could set an operating point of this network."""
    readings: list[str] = Field(default=[])
    """Those that could be fitted."""


class Prediction(Result):
    """A reading of the calibrated network in one of its load cases."""

    case: str
    """The first is `as drawn`."""
    column: str
    unit: str
    value: float
    standard_error: float | None
    """From the parameters. None if it rests on one that the data do not determine."""
    interval: tuple[float, float] | None
    """The 95 % confidence interval."""


class SuggestedSensor(Result):
    """A sensor to add, of typical accuracy, together with those listed before it."""

    column: str
    determines: list[str]
    """The labels of the parameters that would become determined."""
    narrows: list[str]
    """Those of other undetermined parameters whose errors would at least halve."""


class Sources(Result):
    """What a calibration was made from. The file's name and hash are in `table`."""

    network: str | None
    """Its name, if one was given."""
    network_sha256: str
    """Of the JSON of the network as given."""
    rig: str | None
    """Its name."""
    rig_id: str | None
    rig_revision: int | None


class SuspectSensor(Result):
    """A sensor that disagrees with the network and with the other sensors."""

    column: str
    kind: Literal["biased", "noisy", "stuck", "spikes"]
    message: str


class SkippedRow(Result):
    """An operating point that is not in the fit."""

    row: int
    """As numbered in the file."""
    reason: str


class FitStep(Result):
    """An entry of the fit's history."""

    passes: float
    objective: float
    """What the method minimizes: chi-square, with any priors and robust loss."""


class Calibration(Result):
    """Fitted parameters, the quality of the fit, and the calibrated network."""

    verdict: Verdict | None = None
    """`sound` if no check finds fault. None in a result of a version that made no such checks."""
    verdict_reasons: list[str] = Field(default=[])
    """The codes of the warnings that make it doubtful. Those warnings come first."""
    parameters: list[FittedParameter]
    converged: bool
    """Whether the least chi-square was reached. If not, do not rely on the values."""
    message: str
    """Why the method stopped."""
    chi_square: float
    """The plain sum of squared normalized residuals over all readings, without priors."""
    chi_square_before: float | None
    """For the network as given; scaled up from `points_before` operating points."""
    degrees_of_freedom: int
    reduced_chi_square: float | None
    """Near 1 if the network and the sigmas are right. None with no degree of freedom."""
    chi_square_is_evidence: bool | None = None
    """False if sigmas were estimated from the fit, which brings it near 1 whatever is wrong."""
    error_scale: float
    """The factor by which standard errors were widened because the fit is poor, or 1."""
    readings: int
    points: int
    """The operating points that were fitted."""
    points_before: int
    """Those solved with the network as given: all, or a random 200 of a larger campaign."""
    passes: float
    """All operating points solved, for any purpose, divided by their number."""
    history: list[FitStep]
    """The accepted points on all the data; at most 200."""
    method: Method
    loss: Loss
    seed: int
    correlations: list[Correlation]
    """The pairs that are correlated by 0.9 or more, the strongest first; at most 200."""
    sensors: list[SensorFit]
    suspect_sensors: list[SuspectSensor]
    outliers: list[Outlier] = Field(default=[])
    """At most 100. They are in the fit."""
    biases: list[FittedBias] = Field(default=[])
    predictions: list[Prediction] = Field(default=[])
    suggested_sensors: list[SuggestedSensor] = Field(default=[])
    """Those that would most narrow the undetermined parameters, the best first."""
    log: Log | None = None
    """None for a table of separate points."""
    sources: Sources | None = None
    skipped_points: int
    skipped_rows: list[SkippedRow]
    """The first 100 of those."""
    table: TableReading
    """How the file was read: units, skipped readings and unused columns."""
    network: Network
    """With the fitted values in place."""
    warnings: list[Notice]

    def headline(self) -> tuple[str, str]:
        """The verdict in words, and a sentence to follow it."""
        determined = sum(each.identifiable for each in self.parameters)
        count = f"The data determine {determined} of the {len(self.parameters)} parameters."
        if not self.converged:
            return "Doubtful. Not converged, so do not rely on these values.", count
        if self.verdict == "sound":
            return "Sound: no check finds fault with this fit.", count
        if self.verdict is None:
            return "No verdict: an earlier version made this fit. Run it again to check it.", count
        return "Doubtful: do not rely on these values yet.", count

    def reasons(self) -> list[Notice]:
        """The warnings that make it doubtful."""
        return [each for each in self.warnings if each.code in self.verdict_reasons]

    def notes(self) -> list[Notice]:
        """The other warnings."""
        return [each for each in self.warnings if each.code not in self.verdict_reasons]
