# The active Skylab's two control loops, with a lag in the computer and a torquer that is known only at low frequencies.
# Time is in radians of spin, so a delay of 0.05 is about 0.08 s. The delay and the torquer's error are illustrative.
name: skylab-loop
parameters:
  I1: 1.25e6
  I2: 6.90e6
  I3: 7.10e6
  Gamma2: 23.3
  Gamma3: -1.53
  m: 227
  Omega: 0.6
  zeta: 0.02
  xi: Gamma3/Gamma2
  K1: (I2 - I3)/I1
  K2: (I3 - I1)/I2
  alpha: I2/I1
  beta: I3/I1
  gamma: 2*m*Gamma2^2/I1
  sigma1: sqrt(146/m)/Omega
  sigma2: sqrt(7.4e4/m)/Omega
  sigma3: sqrt(146/m)/Omega
uncertain:
  T: {nominal: 0.05, min: 0.02, max: 0.08}
  torquer: {dynamic: (0.5*s + 0.5)/(s + 10)}
gains:
  epsilon: {value: 2, min: 0, max: 10}
  delta: {value: -1, min: -10, max: 0}
  rho: {value: 1, min: 0, max: 50}
equations:
  - wobble = delta*phi1' - (epsilon + delta)*phi2
  - spin = -rho*rate
  - torque = (1 + torquer)*wobble(t - T)
  - phi1'' - (1 + K1)*phi2' - K1*phi1 - gamma*(mu3'' + mu3) + xi*gamma*(2*mu1' + mu2'' - mu2) = torque
  - alpha*phi2'' + (1 + K1)*phi1' + K2*alpha*phi2 - xi*gamma*(mu1'' - mu1 - 2*mu2') = 0
  - mu3'' + 2*zeta*sigma3*mu3' + (sigma3^2 + 1)*mu3 - phi1'' - phi1 = 0
  - beta*rate' + gamma*(mu1'' - 2*mu2') = spin
  - xi*(phi2 - phi2'' - 2*phi1') + rate' + mu1'' + 2*zeta*sigma1*mu1' + sigma1^2*mu1 - 2*mu2' = 0
  - xi*(phi1'' - 2*phi2' - phi1) + 2*rate + 2*mu1' + mu2'' + 2*zeta*sigma2*mu2' + (sigma2^2 - 1)*mu2 = 0
margins: [wobble, spin]
