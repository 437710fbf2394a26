# yaml-language-server: $schema=reportgen.schema.json
# Two guarantees of a service contract: an availability over the first year, and the time that repairs take.
#
# The item, the parties and the sample logs are synthetic.
reportgen: 1

document: {id: SC-120, revision: A, date: 2026-03-02, marking: Synthetic example}
parties: {producer: Example Drives, consumer: Example Water Works}
item: {name: Pump drive PD-250, repairable: true}

approvals:
  - {role: Service manager, meaning: Prepared}
  - {role: Customer, meaning: Approved}

analyses:
  # Judged on the share observed, from a log of each period's `duration` and `state`.
  - id: year
    kind: downtime
    title: Availability in the first year
    require: {availability: 99.5%, of: operational, period: 8760}

  # Judged on one-sided upper bounds, from a log of each repair's `time`.
  - id: repairs
    kind: maintainability
    title: Repair demonstration
    unit: h
    confidence: 90%
    require: {mttr: 2, percentile: 90%, within: 4}
