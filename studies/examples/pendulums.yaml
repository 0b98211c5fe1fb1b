# A model file: ximax optimize studies/examples/pendulums.yaml
name: pendulums
description: Three inverted pendulums joined by springs, each with a controller that sees only itself
parameters:
  w: 9.81             # gravity over length, 1/s^2
  c: 4                # spring stiffness over inertia, 1/s^2
subsystems: {left: 2, middle: 2, right: 2}
A:
  - [0, 1, 0, 0, 0, 0]
  - [w - c, 0, c, 0, 0, 0]
  - [0, 0, 0, 1, 0, 0]
  - [c, 0, w - 2*c, 0, c, 0]
  - [0, 0, 0, 0, 0, 1]
  - [0, 0, c, 0, w - c, 0]
B:
  - [0, 0, 0]
  - [1, 0, 0]
  - [0, 0, 0]
  - [0, 1, 0]
  - [0, 0, 0]
  - [0, 0, 1]
K: {pattern: decentralized, limit: 30}   # Six gains, which start at 0, so every pendulum falls.
