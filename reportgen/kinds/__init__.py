"""A package for each kind of test or analysis: spec, design, log, finding, words and exhibits."""
