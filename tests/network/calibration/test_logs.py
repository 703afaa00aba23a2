import numpy as np
import pytest

from benchmarks.calibration.campaigns import errors_off
from benchmarks.calibration.coverage import CASES, coverage
from benchmarks.calibration.logs import Logger, correlated, vane_log
from nozzle import InputError
from nozzle.network import preview_dataset
from nozzle.network.calibration.request import LogOptions
from nozzle.tables import read_table
from tests.network.calibration.rigs import codes, fitted, tapped_pair, warning

SHORT = Logger(hold=10, holds=4)
"""Held from 0, 15, 30 and 45 s."""
TIME = "t [s]"


def stretches(made, **options):
    log = preview_dataset(made.request().network, made.table(), **options).log
    return log and [(each.start, each.end) for each in log.stretches]


def rows_of(made, rows):
    return made._replace(columns={name: values[rows] for name, values in made.columns.items()})


def assert_within_the_holds(found):
    assert len(found) == 4
    for k, (start, end) in enumerate(found):
        assert 15 * k <= start < end - 3 <= 15 * k + 7.2


@pytest.mark.parametrize(
    "case",
    [
        "over 3 s, 10 s holds",
        "thermocouple lags 5 s, 10 s holds",
        "not modelled: second-order lags",
    ],
)
def test_intervals_hold_on_logs_that_lag_or_have_correlated_noise(case):
    found = coverage(CASES["logs"][case], 6)
    assert found.intervals > 50
    assert found.held >= 0.9
    assert found.miss > 0.5
    assert found.doubtful == 0


def test_the_mean_of_white_noise_has_the_textbook_error():
    result = fitted(vane_log(Logger(), 0))
    rows = result.log.stretches[0].rows
    assert result.sensors[0].sigma == pytest.approx(900 / np.sqrt(rows), rel=0.25)


def test_a_supply_that_wanders_is_not_taken_for_noise():
    still, wandering = (fitted(vane_log(Logger(wander=w), 0)) for w in (0, 0.003))
    assert wandering.parameters[0].standard_error < 2 * still.parameters[0].standard_error


def test_a_lag_that_outlasts_the_hold_is_named_and_allowed_for():
    made = vane_log(SHORT._replace(lags={"temperature": (6.0,)}), 0)
    result = fitted(made)
    assert "bleed.temperature" in warning(result, "not_settled")
    assert errors_off(result, made).max() < 3
    assert errors_off(fitted(made, log={"average": False}), made).max() > 8


def coarse_clock(made):
    made.columns[TIME] = np.floor(made.columns[TIME])


def slow_thermocouple(made):
    made.columns["bleed.temperature"][np.arange(made.columns[TIME].size) % 10 > 0] = np.nan


def spikes(made):
    made.columns["bleed.pressure"][[50, 220]] *= 1.5
    made.columns["supply.mass_flow"][370] = 0


def coarse_display(made):
    for name in ("bleed.pressure", "cavity.pressure"):
        made.columns[name] = np.round(made.columns[name], -3)


@pytest.mark.parametrize("quirk", [coarse_clock, slow_thermocouple, spikes, coarse_display])
def test_the_holds_are_found_whatever_the_loggers_quirks(quirk):
    made = vane_log(SHORT._replace(boundary_noise=0.001), 0)
    quirk(made)
    result = fitted(made)
    assert_within_the_holds([(each.start, each.end) for each in result.log.stretches])
    assert result.verdict == "sound"
    assert errors_off(result, made).max() < 3.5


def test_a_log_with_its_newest_row_first_is_read_in_the_order_of_time():
    made = rows_of(vane_log(SHORT, 0), slice(None, None, -1))
    stamps = [f"2025-03-04 09:00:{each:04.1f}" for each in made.columns.pop(TIME)]
    lines = zip(["Time", *stamps], *([name, *v] for name, v in made.columns.items()), strict=True)
    table = read_table("\n".join(",".join(map(str, line)) for line in lines).encode())
    log = preview_dataset(made.request().network, table).log
    assert_within_the_holds([(each.start, each.end) for each in log.stretches])
    assert log.stretches[0].first_row > 400


def test_bursts_with_pauses_between_them_are_stretches():
    made = vane_log(SHORT, 0)
    assert_within_the_holds(stretches(rows_of(made, made.columns[TIME] % 15 < 10)))


def test_a_step_in_temperature_alone_ends_a_stretch():
    made = vane_log(Logger(holds=1, hold=40), 0)
    made.columns["bleed.temperature"][200:] += 40
    (_, first_end), (second_start, _) = stretches(made)
    assert 19 < first_end < 20 <= second_start


def test_the_time_before_the_rig_is_started_is_left_out():
    made = vane_log(SHORT, 0)
    for name, values in made.columns.items():
        if name.endswith(("pressure", "flow")):
            values[:100] = 101_325 if name.endswith("pressure") else 0
    assert [round(end) for _, end in stretches(made)] == [25, 40, 55]


@pytest.mark.parametrize("noise", [0, 0.002])
def test_a_ramp_with_nothing_steady_is_doubtful(noise):
    made = vane_log(Logger(hold=0, ramp=30, holds=2, boundary_noise=noise), 0)
    result = fitted(made)
    assert (result.verdict, result.log.stretches) == ("doubtful", [])
    assert result.warnings[0].code == "nothing_steady"


@pytest.mark.parametrize("interval", [1, 120])
def test_separate_points_with_time_stamps_are_fitted_as_without_them(interval):
    pair = tapped_pair()
    expected = fitted(pair).parameters
    pair.columns[TIME] = interval * np.arange(60.0)
    result = fitted(pair)
    assert (result.log, result.parameters) == (None, expected)


def test_a_slow_sweep_is_a_table_but_a_slow_log_of_holds_is_a_log():
    assert stretches(vane_log(Logger(hold=0, ramp=7200, holds=2, interval=120), 0)) is None
    assert len(stretches(vane_log(Logger(hold=900, ramp=120, interval=30), 0))) == 6


def test_a_log_without_its_clock_is_shown_up_by_its_residuals():
    made = vane_log(SHORT._replace(noise=correlated(0.5)), 0)
    del made.columns[TIME]
    result = fitted(made)
    assert result.verdict == "doubtful"
    assert '"time"' in warning(result, "correlated_residuals")


def test_the_users_stretches_are_averaged_as_given():
    made = vane_log(SHORT, 0)
    result = fitted(made, log={"stretches": [[32, 38], [2, 8], [17, 24]]})
    first = result.log.stretches[0]
    assert (result.log.source, result.points) == ("given", 3)
    assert (first.first_row, first.last_row, first.rows) == (22, 82, 61)
    expected = made.columns["manifold.pressure"][20:81].mean()
    assert result.sensors[0].points.measured[0] == pytest.approx(expected)
    assert "unsteady_stretch" in codes(fitted(made, log={"stretches": [[2, 8], [9, 16]]}))


def test_a_stretch_outside_the_log_is_refused_and_a_preview_still_has_the_trace():
    made, wrong = vane_log(SHORT, 0), {"stretches": [[2, 8], [100, 110]]}
    with pytest.raises(InputError, match=r"from 0 to 54\.9 s") as caught:
        fitted(made, log=wrong)
    assert caught.value.field == "log.stretches.1"
    preview = preview_dataset(made.request().network, made.table(), log=LogOptions(**wrong))
    assert preview.log.traces
    assert "54.9 s" in preview.errors[0]
