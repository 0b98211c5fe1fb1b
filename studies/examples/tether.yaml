name: tether
description: Two point masses on a cable (Åström and Jacob, 1963), released at half their radius
kind: tether
model: point-mass
parameters:
  k: 1.284e8          # cable stiffness, N
  a: 30               # wanted radius, m
  omega: 0.5          # wanted spin, rad/s
  m: 1e4              # each mass, kg
initial: {r: 15, r': 0}
limits:
  elongation: 0.01    # the cable breaks above 1%
  band: 0.3           # settled means within this distance of a, m
  horizon: 60         # s
  minLength: 1e-5     # the winch's range, m
  maxLength: 130
gains:
  alpha: {value: 10, min: 0.01, max: 20}
