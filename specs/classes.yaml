# yaml-language-server: $schema=reportgen.schema.json
# Flares in seven stages of eight, where a burst case is a critical defect that rejects at once.
#
# The item, the parties and the sample log are synthetic.
reportgen: 1

document: {id: TP-520, revision: A, date: 2026-07-01, marking: Synthetic example}
parties: {producer: Example Signals, consumer: Example Marine}
item: {name: Parachute flare PF-2}

tests:
  - id: burning
    title: Lot burning test
    phase: acceptance
    plan:
      type: staged
      stages:
        - {trials: 8, reject: 4}
        - {trials: 16, accept: 1, reject: 5}
        - {trials: 24, accept: 2, reject: 6}
        - {trials: 32, accept: 3, reject: 7}
        - {trials: 40, accept: 5, reject: 8}
        - {trials: 48, accept: 7, reject: 9}
        - {trials: 56, accept: 9, reject: 10}
    criteria:
      - {column: case, text: Case after firing, pass: [intact], fail: [burst], class: critical}
      - {column: burn_s, text: Burning time, min: 30, unit: s}   # No class: judged by the stages.
    classes: {critical: {accept: 0}}
