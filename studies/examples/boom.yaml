# The modal data are illustrative. The matrices of Greene (1981) are illegible, so only the two
# controlled frequencies come from the report.
name: boom
description: A pinhole boom after Greene (1981), with illustrative modal data
kind: boom
modes:
  controlled:
    - {omega: 1.07, b: [1, 0, 0.1]}
    - {omega: 7, b: [0.5, 0, 0.05]}
    - {omega: 1.07, b: [0, 1, 0.1]}
    - {omega: 7, b: [0, 0.5, 0.05]}
  suppressed:
    - {omega: 12, b: [0, 0, 1]}
    - {omega: 20, b: [0.03, 0, 0]}
    - {omega: 20, b: [0, 0.03, 0]}
parameters: {zeta: 0.01, Rc: 1}
limits: {decay: 0.7}
weights:
  Qc: {value: 10, min: 1e-2, max: 1e3}    # one for each controlled state
  Rs: {value: 0, min: 1e-2, max: 1e4}     # one for each suppressed mode
tracking: {acceleration: [1, 1, 1], horizon: 20}
