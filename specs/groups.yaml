# yaml-language-server: $schema=reportgen.schema.json
# Seven groups of cartridges with quotas of their own, in a plan that the contract prescribes.
#
# The item, the parties and the sample log are synthetic.
reportgen: 1

document: {id: TP-510, revision: A, date: 2026-07-01, marking: Synthetic example}
parties: {producer: Example Energetics, consumer: Example Aircraft}
item: {name: Impulse cartridge IC-3}

tests:
  - id: firing
    title: Environmental firing
    phase: qualification
    # No reliability is stated: the documents say what 84 firings without a failure demonstrate.
    groups:
      - {name: drop, trials: 6, conditions: [{text: Fired after a drop of 2 m}]}
      - {name: shock, trials: 12}
      - {name: humidity, trials: 18}
      - {name: vibration, trials: 12}
      - {name: cold, trials: 12, conditions: [{column: temp_c, text: Temperature, max: -54, unit: °C}]}
      - name: hot
        trials: 12
        conditions: [{column: temp_c, text: Temperature, min: 71, unit: °C}]
        criteria: [{column: delay_ms, text: Ignition delay, max: 40, unit: ms}]
      - {name: ambient, trials: 12}
    criteria:
      - {column: delay_ms, text: Ignition delay, max: 50, unit: ms}
