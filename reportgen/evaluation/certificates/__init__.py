"""A certificate for one lot. It is judged again from an extract of the log, so it verifies without the others."""
