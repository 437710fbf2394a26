# yaml-language-server: $schema=reportgen.schema.json
# A zero-failure demonstration of a release mechanism: the fewest units, but one failure rejects.
#
# The item, the parties and the sample log are synthetic.
reportgen: 1

document: {id: TP-330, revision: A, date: 2026-06-01, marking: Synthetic example}
parties: {producer: Example Mechanisms, consumer: Example Satellites}
item: {name: Hold-down release mechanism HR-3}

tests:
  - id: deployment
    title: Release under preload
    phase: qualification
    plan: zero_failure   # Needs only p1 and beta. One failure rejects.
    p1: 0.90
    beta: 0.10
    p0: 0.995            # Optional here: the plan then prints how often product this good is rejected.
    criteria:
      - {column: released, text: Release on command, pass: [yes], fail: [no]}
      - {column: shock_g, text: Shock at the interface, max: 500, unit: g}
    conditions:
      - {column: preload_kn, text: Preload, min: 9.5, max: 10.5, unit: kN}
