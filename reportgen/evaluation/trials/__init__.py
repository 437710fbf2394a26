"""What the kinds share whose log has a row for each unit, judged by criteria."""
