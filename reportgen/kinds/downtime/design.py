"""What is fixed before any data: the availabilities that are measured, and when a trend counts as one."""

AVAILABILITIES = ("inherent", "achieved", "operational")
TREND_LEVEL = 0.05
