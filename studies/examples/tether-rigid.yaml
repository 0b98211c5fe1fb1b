name: tether-rigid
description: Two rigid bodies on a cable (Åström and Jacob, 1963), released 5 m short of their radius
kind: tether
model: rigid-body
parameters:
  k: 1.284e8          # cable stiffness, N
  a: 30               # wanted radius of the first body, m
  omega: 0.5          # wanted spin, rad/s
  m1: 1.5e4           # masses, kg
  m2: 1e4
  a1: 5               # radii of the bodies, m
  a2: 7
# Without phi', the spin is the one that gives the wanted motion's angular momentum.
initial: {r: 25, phi1: 0.035, phi2: 0.035}
limits: {elongation: 0.01, band: 0.3, horizon: 60, minLength: 1e-5, maxLength: 130}
gains:
  alpha: {value: 10, min: 0.01, max: 20}
