# The requirement is an invented illustration. The log is the public list of Falcon 9 missions to August 2020.
reportgen: 1
document: {id: ILL-001, revision: A, marking: Illustration, purpose: The requirement is invented; the data are public.}
item: {name: Falcon 9 launch vehicle}
tests:
  - id: missions
    title: Mission success
    phase: qualification
    p0: 0.99
    p1: 0.92
    alpha: 0.05
    beta: 0.10
    criteria:
      - column: outcome
        text: Mission outcome
        pass: [success]
        fail: [partial failure, failure]
        void: [prelaunch failure]
