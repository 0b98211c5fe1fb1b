name: failing-links
description: Four machines in a row, whose ties may fail, with a saturating tie that closes the ring
parameters:
  tie: 1.2
gains:
  p: {value: 0, min: 0, max: 4}       # each machine's own controller
  d: {value: 0, min: 0, max: 2}
subsystems:
  a: [xa, xa']
  b: [xb, xb']
  c: [xc, xc']
  e: [xe, xe']
equations:
  - xa'' + (0.4 + d)*xa' + (2 + p)*xa = tie*xb
  - xb'' + (0.6 + d)*xb' + (3 + p)*xb = tie*(xa + xc)
  - xc'' + (0.4 + d)*xc' + (4 + p)*xc = tie*(xb + xe)
  - xe'' + (0.6 + d)*xe' + (2 + p)*xe = tie*xc
links: independent                    # each of those six terms may weaken, fail or reverse, at any time
cones:                                # a force such as 0.8 tanh(x), or any other within that bound
  - {into: xa', from: xe, bound: 0.8}
  - {into: xe', from: xa, bound: 0.8}
