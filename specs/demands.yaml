# yaml-language-server: $schema=reportgen.schema.json
# One diesel engine that must start 14 times in a row.
#
# The item, the parties and the sample log are synthetic.
reportgen: 1

document: {id: TP-530, revision: A, date: 2026-07-01, marking: Synthetic example}
parties: {producer: Example Engines, consumer: Example Power}
item: {name: Standby diesel generator DG-1}

tests:
  - id: starts
    title: Consecutive starts
    phase: qualification
    demands: true   # The same serial number stands on every row.
    plan: {type: fixed, trials: 14, accept: 0}
    criteria:
      - {column: seconds, text: Time to rated voltage, max: 10, unit: s}
