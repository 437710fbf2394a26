# The requirement is an invented illustration. The log is from Dalal, Fowlkes and Hoadley (1989).
reportgen: 1
document: {id: ILL-002, revision: A, marking: Illustration, purpose: The requirement is invented; the data are public.}
item: {name: Solid rocket booster field joints}
tests:
  - id: flights
    title: Flights without O-ring distress
    phase: qualification
    p0: 0.98
    p1: 0.83
    alpha: 0.10
    beta: 0.10
    criteria:
      - {column: incidents, text: O-rings with thermal distress, max: 0}
    columns: {serial: flight}
    void_reasons: [no O-ring result in the source]
