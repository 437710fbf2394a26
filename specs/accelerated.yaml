# yaml-language-server: $schema=reportgen.schema.json
# A failure rate in FIT, from a life test at high temperature in which failed parts are not replaced.
#
# The item, the parties and the sample log are synthetic.
reportgen: 1

document: {id: TP-550, revision: A, date: 2026-03-02, marking: Synthetic example}
parties: {producer: Example Semiconductor, consumer: Example Drives}
item: {name: Gate driver GD-12}

tests:
  - id: life
    title: High-temperature operating life
    kind: failure_rate
    phase: qualification
    fit: 60            # Failures in 1e9 hours of use...
    confidence: 60%    # ...to be shown with this confidence.
    acceleration: {arrhenius: {energy_ev: 0.7, use_c: 55, test_c: 125}}   # Or the factor itself, such as 20.
    positions: 231
    replacement: false
    # With no plan, no failure is allowed. To allow one: plan: {type: fixed, accept: 1}
    conditions:
      - {column: junction_c, text: Junction temperature, min: 125, max: 130, unit: °C}
