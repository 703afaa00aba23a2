"""Jobs: their kinds, their life cycle, and how workers hear of them.

The database is the record of jobs. A message only wakes a worker, which then claims whichever
job is first in line; and one that hears nothing looks by itself. So a message that is lost or
repeated does no harm.
"""
