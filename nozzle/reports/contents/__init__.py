"""What the export of each kind of result holds. Importing a module registers its kinds."""

from nozzle.reports.contents import calibration, flow, plate, sizing  # noqa: F401
from nozzle.reports.contents.base import contents

__all__ = ["contents"]
