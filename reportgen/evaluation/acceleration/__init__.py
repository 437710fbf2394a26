"""An accelerated test: `model` is its key in a spec, and `shown` what the documents say of it."""
