# yaml-language-server: $schema=reportgen.schema.json
# Qualification of an igniter: a fixed plan, measured limits, a guard band and a no-test.
#
# The item, the parties and the sample log are synthetic.
reportgen: 1

document:
  id: TP-001
  revision: A
  date: 2026-03-02
  contract: EX-2026-014
  line_item: CLIN 0003
  marking: Synthetic example
  purpose: >
    To qualify the IG-7 design for series production, by showing that it fires on time
    and to pressure at the cold end of its temperature range.
  history:
    - {revision: A, date: 2026-03-02, change: First issue}

parties:
  producer: Example Pyrotechnics
  consumer: Example Launch Systems
  laboratory: {name: Example Test House, code: LAB-01}

item:
  name: Igniter IG-7
  part_number: 4471-007          # Text stays as typed, leading zeros and all.
  configuration: Drawing 4471, issue C
  description: A hot-wire electro-explosive igniter with a single bridgewire.

approvals:
  - {role: Test engineer, meaning: Prepared}
  - {role: Quality manager, meaning: Reviewed}
  - {role: Customer, meaning: Approved}

responsibilities:
  - {party: producer, tasks: [Supplies the units with their build records, Examines each failure]}
  - {party: laboratory, tasks: [Draws the sample, Runs the test and keeps the log, Writes the report]}
  - {party: consumer, tasks: [Approves this plan, Agrees to each no-test]}

tests:
  - id: firing
    title: Cold firing
    phase: qualification
    requirement: SPEC-4471, clause 4.2
    p0: 0.99      # Product this good should pass...
    alpha: 0.05   # ...all but 5% of the time: the producer's risk.
    p1: 0.95      # Product this bad should fail...
    beta: 0.10    # ...all but 10% of the time: the consumer's risk.
    plan: fixed   # The fewest trials that meet both. `reportgen design` compares the other plans.

    criteria:     # A trial succeeds when all of them hold. Limits are inclusive.
      - {column: outcome, text: Function, pass: [fired], fail: [misfire]}
      - {column: delay_ms, text: Time to first pressure, max: 5.0, unit: ms}
      - {column: peak_mpa, text: Peak pressure, min: 18, max: 24, guard_band: 0.2, unit: MPa}

    conditions:   # A row outside these limits is refused, unless it is recorded as a no-test.
      - {column: temp_c, text: Unit temperature at firing, min: -42, max: -38, unit: °C}
      - {text: Units are conditioned for at least 4 h}

    void_reasons: [rig fault, instrument fault, mishandling]
    sampling: Units are drawn at random from one production lot, after final inspection.
    equipment: [Closed bomb (10 cm³), Pressure transducer, Constant-current firing set]
    procedure: |
      1. Condition the unit, and fit it to the closed bomb within 60 s of leaving the chamber.
      2. Apply 3.5 A for 10 ms, and record the pressure.
      3. Enter the outcome and the readings in the log before the next unit is fitted.
    retest: After a rejection, the cause is found and corrected, and the whole test is repeated on a new lot.

sections:
  - title: Witnessing
    text: The customer is given ten working days' notice, and may witness any firing.
