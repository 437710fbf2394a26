"""Plans that go by the size of each lot, and switching between their severities, for any kind that has lots."""
