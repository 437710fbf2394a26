# yaml-language-server: $schema=reportgen.schema.json
# Connectors by MIL-STD-105E, where two rejected lots switch the inspection from normal to tightened.
#
# The item, the parties and the sample log are synthetic.
reportgen: 1

document: {id: TP-540, revision: A, date: 2026-07-01, marking: Synthetic example}
parties: {producer: Example Connectors, consumer: Example Motors}
item: {name: Squib connector SC-2}

tests:
  - id: inspection
    title: Receiving inspection
    phase: acceptance
    lot_size: 1000                 # For any lot whose size the log and the record do not give.
    plan: {type: standard, name: MIL-STD-105E, level: II, aql: 1.0%, switching: true}
