# A model file: ximax optimize studies/examples/pendulums.yaml
name: pendulums
description: Three inverted pendulums joined by springs, each with a controller that sees only itself
parameters:
  w: 9.81             # gravity over length, 1/s^2
  c: 4                # spring stiffness over inertia, 1/s^2
gains:                # All start at 0, so every pendulum falls.
  p1: {value: 0, min: 0, max: 30}
  d1: {value: 0, min: 0, max: 10}
  p2: {value: 0, min: 0, max: 30}
  d2: {value: 0, min: 0, max: 10}
  p3: {value: 0, min: 0, max: 30}
  d3: {value: 0, min: 0, max: 10}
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
K:
  - [-p1, -d1, 0, 0, 0, 0]
  - [0, 0, -p2, -d2, 0, 0]
  - [0, 0, 0, 0, -p3, -d3]
