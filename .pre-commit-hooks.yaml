# Name your specs with `files:` where you use a hook; see docs/review-and-signing.md.
- id: reportgen-check
  name: reportgen check
  description: Each spec is valid, and agrees with its lock if it has one.
  entry: reportgen check --only-specs
  language: python
  files: ^specs/.+\.ya?ml$
  require_serial: true

- id: reportgen-lock
  name: reportgen lock --check
  description: Each spec has a lock and agrees with it, and no lock was edited by hand.
  entry: reportgen lock --check --only-specs
  language: python
  files: ^specs/.+\.(ya?ml|lock)$
  require_serial: true
