package io.ximax.model.modelfile;

/** Loops with known answers. */
public final class LoopModels {
  public static final String SERVO = "plant: 3/(s^3 + 4*s^2 + 3*s)\ncontroller: 1";
  public static final String SAMPLED = "dt: 0.1\nplant: 1/(s*(s + 1))\ncontroller: 2";

  /** Doyle's spinning satellite. */
  public static final String SPINNING =
      """
      plant: {A: [0 10; -10 0], B: [1 0; 0 1], C: [1 10; -10 1]}
      controller: [1 0; 0 1]
      margins: [u1, [u1, u2]]
      """;

  /** A Padé model of the second order is stable, and the loop is not. */
  public static final String RESONANCE =
      """
      parameters: {k: 1}
      plant: 0.25*(0.04*s^2 + 1)/((s^2 + s + 0.25)*(s^2 + 0.04*s + 250))*exp(-s)
      controller: k*(0.5 + 25*s)
      """;

  public static final String LAG =
      "uncertain: {T: {nominal: 0, min: 0, max: 1}}\nequations: [4*x' = -x - 3*x(t - T)]";

  public static final String TWO_LAGS =
      """
      uncertain: {T: {nominal: 0, min: 0, max: 1}}
      equations: [x' = -2*x - x(t - T), y' = -0.9*y - x(t - T) - y(t - T)]
      """;

  /** It is stable only for delays from 0.100168 to 1.717858. */
  public static final String POCKET =
      "uncertain: {T: {nominal: 1, min: 0.5, max: 1.5}}\n"
          + "equations: [x'' - 0.1*x' + 2*x = x(t - T)]";

  public static final String ADDITIVE =
      """
      uncertain: {e: {dynamic: 0.25/(0.15*s + 1)}}
      plant: 4/(s^2 + 0.8*s + 4) + e
      controller: (s + 1)/(0.1*s + 1) + 2/s
      """;

  public static final String SATURATION =
      """
      uncertain: {e: {nominal: 0, min: 0, max: 1, varying: true}}
      equations: [x' = -x + u(t - 0.1), u = -e*x]
      """;

  public static final String SATELLITE =
      """
      uncertain:
        J: {nominal: 10, percent: 20}
        w: {nominal: 6, percent: 15}
        z: {nominal: 0.01, min: 0.003, max: 0.02}
      gains:
        kp: {value: 4, min: 0, max: 50}
        ki: {value: 0.4, min: 0, max: 20}
        kd: {value: 8, min: 0, max: 60}
        wf: {value: 20, min: 2, max: 60}
      equations:
        - J*th'' + 1.5*q'' = u(t - 0.02)
        - q'' + 2*z*w*q' + w^2*q + 1.5*th'' = 0
        - u = -(kp + ki/s + kd*s)/(1 + s/wf)*th
      margins: [u]
      """;

  private LoopModels() {}
}
