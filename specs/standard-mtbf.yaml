# yaml-language-server: $schema=reportgen.schema.json
# MTBF tests under two plans of MIL-HDBK-781A, which the contract names by number.
#
# The plans' true risks are above their nominal ones. Both are printed, and no waiver is needed.
# The item, the parties and the sample logs are synthetic.
reportgen: 1

document: {id: TP-525, revision: A, date: 2026-02-02, marking: Synthetic example}
parties: {producer: Example Avionics, consumer: Example Air Service}
item: {name: Transponder test set TS-4, repairable: true}

tests:
  - id: qualification
    title: Reliability qualification
    kind: failure_rate
    phase: qualification
    m1: 500            # The MTBF that should fail. The plan's times are multiples of it, and m0 follows from the plan.
    positions: 3
    plan: {type: standard, name: MIL-HDBK-781A, number: III-D}
  - id: production
    title: Production reliability acceptance
    kind: failure_rate
    phase: acceptance
    m1: 500
    positions: 4
    plan: {type: standard, name: MIL-HDBK-781A, number: IV-D}
