"""Results for people: tables for a spreadsheet, and printable reports."""

from nozzle.reports.calibration import calibration_report
from nozzle.reports.design import design_report
from nozzle.reports.exports import result_csv, result_xlsx
from nozzle.reports.network import network_report

__all__ = ["calibration_report", "design_report", "network_report", "result_csv", "result_xlsx"]
