package io.ximax.model.robust;

/** Small uncertain models that tests share. */
public final class Plants {
  /** A hub with three flexible modes. Its worst case is 1.075968. */
  public static final String HUB =
"""
uncertain:
  J: {nominal: 1, percent: 20}
  w0: {nominal: 2.0, percent: 10}
  z0: {nominal: 0.005, percent: 30}
  w1: {nominal: 3.5, percent: 10}
  z1: {nominal: 0.005, percent: 30}
  w2: {nominal: 5.0, percent: 10}
  z2: {nominal: 0.005, percent: 30}
subsystems: {all: [th, th', u, u', e0, e0', e1, e1', e2, e2']}
equations:
  - J*th'' + 0.4*e0'' + 0.1682*e1'' + 0.1013*e2'' = u
  - u'' + 4.2*u' + 9*u + 2.25*th + 6.3*th' = 0
  - e0'' + 2*z0*w0*e0' + w0^2*e0 + 0.4*th'' = 0
  - e1'' + 2*z1*w1*e1' + w1^2*e1 + 0.1682*th'' = 0
  - e2'' + 2*z2*w2*e2' + w2^2*e2 + 0.1013*th'' = 0
""";

  private Plants() {}
}
