# A spacecraft's hub with four flexible modes, under a PD controller that acts through a second-order actuator.
# Its inertia, and each mode's frequency and damping, are uncertain. How much wider could all nine ranges be?
name: flexible-hub
uncertain:
  J: {nominal: 1, percent: 20}
  w1: {nominal: 2, percent: 10}
  z1: {nominal: 0.005, percent: 30, within: [0, 1]}
  w2: {nominal: 3.5, percent: 10}
  z2: {nominal: 0.005, percent: 30, within: [0, 1]}
  w3: {nominal: 5, percent: 10}
  z3: {nominal: 0.005, percent: 30, within: [0, 1]}
  w4: {nominal: 6.5, percent: 10}
  z4: {nominal: 0.005, percent: 30, within: [0, 1]}
subsystems:
  all: [th, th', u, u', q1, q1', q2, q2', q3, q3', q4, q4']
equations:
  - J*th'' + 0.4*q1'' + 0.17*q2'' + 0.1*q3'' + 0.07*q4'' = u
  - u'' + 4.2*u' + 9*u = -9*(0.25*th + 0.7*th')
  - q1'' + 2*z1*w1*q1' + w1^2*q1 + 0.4*th'' = 0
  - q2'' + 2*z2*w2*q2' + w2^2*q2 + 0.17*th'' = 0
  - q3'' + 2*z3*w3*q3' + w3^2*q3 + 0.1*th'' = 0
  - q4'' + 2*z4*w4*q4' + w4^2*q4 + 0.07*th'' = 0
