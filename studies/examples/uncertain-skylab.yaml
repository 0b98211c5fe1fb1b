# The active Skylab, whose boom frequencies are known to 10% and whose boom damping to 25%.
# The gains are tuned so that every such Skylab decays at a rate of at least 0.02.
name: uncertain-skylab
criteria: full
fixGains: [true, false]
decay: 0.02
budget: {evaluations: 150}
models:
  - name: uncertain-skylab
    parameters:
      I1: 1.25e6
      I2: 6.90e6
      I3: 7.10e6
      Gamma2: 23.3
      Gamma3: -1.53
      m: 227
      Omega: 0.6
      K1: (I2 - I3)/I1
      K2: (I3 - I1)/I2
      alpha: I2/I1
      beta: I3/I1
      gamma: 2*m*Gamma2^2/I1
    uncertain:
      # The frequencies themselves are declared, since a stiffness would stand under a square root.
      sigma1: {nominal: sqrt(146/m)/Omega, percent: 10}
      sigma2: {nominal: sqrt(7.4e4/m)/Omega, percent: 10}
      sigma3: {nominal: sqrt(146/m)/Omega, percent: 10}
      zeta: {nominal: 0.02, percent: 25}
    gains:
      epsilon: {value: 2, min: 0, max: 10}
      delta: {value: -1, min: -10, max: 0}
      rho: {value: 1, min: 0, max: 50}
    coupling: {name: xi, nominal: Gamma3/Gamma2}
    subsystems:
      wobble: [phi1, phi2, mu3, phi1', phi2', mu3']
      spin: [phi3', mu1, mu1', mu2, mu2']
    equations:
      - phi1'' - (1 + K1)*phi2' - K1*phi1 - gamma*(mu3'' + mu3) + xi*gamma*(2*mu1' + mu2'' - mu2)
        + (epsilon + delta)*phi2 - delta*phi1' = 0
      - alpha*phi2'' + (1 + K1)*phi1' + K2*alpha*phi2 - xi*gamma*(mu1'' - mu1 - 2*mu2') = 0
      - mu3'' + 2*zeta*sigma3*mu3' + (sigma3^2 + 1)*mu3 - phi1'' - phi1 = 0
      - beta*phi3'' + gamma*(mu1'' - 2*mu2') + rho*phi3' = 0
      - xi*(phi2 - phi2'' - 2*phi1') + phi3'' + mu1'' + 2*zeta*sigma1*mu1' + sigma1^2*mu1 - 2*mu2' = 0
      - xi*(phi1'' - 2*phi2' - phi1) + 2*phi3' + 2*mu1' + mu2'' + 2*zeta*sigma2*mu2' + (sigma2^2 - 1)*mu2 = 0
