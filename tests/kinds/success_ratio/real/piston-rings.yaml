# The requirement and the limits are an invented illustration. The log is from Montgomery (1991).
reportgen: 1
document: {id: ILL-003, revision: A, marking: Illustration, purpose: The requirement is invented; the data are public.}
item: {name: Forged piston ring}
tests:
  - id: diameter
    title: Inside diameter
    phase: acceptance
    p0: 0.99
    p1: 0.60
    alpha: 0.05
    beta: 0.10
    criteria:
      - {column: diameter_mm, text: Inside diameter, min: 73.97, max: 74.03, unit: mm}
    columns: {lot: sample}
