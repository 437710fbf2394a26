# What was learned in testing, for `reportgen report --record`. It is synthetic.
id: TR-001
revision: A
date: 2026-04-20
location: Example Test House, firing bay 2
sampling: The laboratory drew 140 units from the 1,200 of lot 2611, by random numbers against the serial list.
received: {date: 2026-03-30, units: 140 units of lot 2611, state: "sealed and undamaged, with shorting clips fitted"}
equipment:
  - {name: Pressure transducer, serial: PT-0412, calibration_due: 2026-09-30}
  - {name: Constant-current firing set, serial: FS-0078, calibration_due: 2026-11-15}
conditions:       # Those that the log has no column for. The others are measured from the log.
  - {condition: Units are conditioned for at least 4 h, measured: 4.5 h to 6 h}
uncertainty:
  - {quantity: peak_mpa, value: 0.18, k: 2, basis: Uncertainty budget UB-12}
  - {quantity: delay_ms, value: 0.02, k: 2, basis: Uncertainty budget UB-12}
supplied:
  - {data: the serial list and the examination of the two failed units, by: Example Pyrotechnics}
conclusions: >
  Both failures were examined. Neither shows a fault of design, and no change to the item is proposed.
