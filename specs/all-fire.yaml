# yaml-language-server: $schema=reportgen.schema.json
# All-fire and no-fire currents of an initiator, 99.9% at 95% confidence, from 50 shots.
#
# The item, the parties and the sample log are synthetic.
reportgen: 1

document: {id: TP-620, revision: A, date: 2026-05-04, marking: Synthetic example}
parties: {producer: Example Ordnance, consumer: Example Launch Services}
item: {name: Initiator EI-3}

tests:
  - id: current
    title: All-fire and no-fire current
    kind: sensitivity
    phase: qualification
    reliability: 99.9%   # As launch-safety rules such as 14 CFR 417 word it for initiators.
    confidence: 95%
    unit: A
    all_fire: 3.5        # The rated levels: either, or both.
    no_fire: 1.0
    plan:                # After each shot, 'reportgen status' prints the next level.
      type: neyer        # Or {type: bruceton, trials: 50, start: 2.1, step: 0.12}, which needs only a pencil.
      trials: 50
      mean_min: 1.6      # Guesses, which may be well off.
      mean_max: 2.6
      sigma: 0.12
      resolution: 0.01   # Of the firing set.
    void_reasons: [firing set fault, open lead]
