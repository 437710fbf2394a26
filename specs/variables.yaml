# yaml-language-server: $schema=reportgen.schema.json
# A plan by variables: the pressures of 55 cartridges show what a count needs 132 for.
#
# The item, the parties and the sample log are synthetic.
reportgen: 1

document: {id: TP-610, revision: A, date: 2026-05-04, marking: Synthetic example}
parties: {producer: Example Ordnance, consumer: Example Launch Services}
item: {name: Pressure cartridge PC-2}

tests:
  - id: pressure
    title: Closed-bomb pressure
    kind: variables
    phase: qualification
    p0: 0.99
    p1: 0.95
    alpha: 0.05
    beta: 0.10
    criteria:            # Add 'distribution: lognormal', or 'sigma' if it is known. Agree on both before the test.
      - {column: peak_mpa, text: peak pressure, min: 18, unit: MPa}
    plan: fixed          # Or as a contract gives it: {type: fixed, trials: 30, k: 4.03}, or with cpk: 1.67.
    void_reasons: [transducer fault, leaking bomb]
