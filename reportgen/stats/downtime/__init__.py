"""The up and down time of a repaired item."""

from reportgen.stats.checks import check_arguments
from reportgen.stats.downtime.measures import STATES as STATES
from reportgen.stats.downtime.measures import DowntimeMeasures, downtime_measures
from reportgen.stats.downtime.measures import outage_numbers as outage_numbers
from reportgen.stats.downtime.over_time import period_availability, point_availability

__all__ = ["DowntimeMeasures", "downtime_measures", "period_availability", "point_availability"]

check_arguments(globals())
