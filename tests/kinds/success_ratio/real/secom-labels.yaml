# The requirement is an invented illustration. The log is SECOM, by McCann and Johnston (2008).
reportgen: 1
document: {id: ILL-004, revision: A, marking: Illustration, purpose: The requirement is invented; the data are public.}
item: {name: Semiconductor unit}
tests:
  - id: line
    title: In-house line test
    phase: qualification
    p0: 0.94
    p1: 0.91
    alpha: 0.02
    beta: 0.01
    plan: {type: fixed, trials: 1567}
    criteria:
      - {column: label, text: Line test, pass: [-1], fail: [1]}
