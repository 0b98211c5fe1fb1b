package io.ximax.model.tether;

import java.util.List;

/** Two equal point masses, with the spin eliminated through angular momentum (eq. 4.11, 4.12). */
public record PointMasses(double stiffness, double radius, double spin, double mass)
    implements Station {
  public PointMasses {
    Positivity.require(List.of("k", "a", "omega", "m"), stiffness, radius, spin, mass);
  }

  @Override
  public List<String> stateNames() {
    return List.of("r", "r'");
  }

  @Override
  public double[] stateAt(double r) {
    return new double[] {r, 0};
  }

  @Override
  public double restLength() {
    return 2 * radius * stiffness / (stiffness + mass * radius * spin * spin);
  }

  @Override
  public double distance(double[] state) {
    return 2 * state[0];
  }

  @Override
  public double feedback(double[] state) {
    return state[1];
  }

  @Override
  public double distanceRatePerFeedback() {
    return 2;
  }

  @Override
  public void rates(double[] state, double tension, double[] rates) {
    double speed = orbitalSpeed(state);
    rates[0] = state[1];
    rates[1] = speed * speed / state[0] - tension / mass;
  }

  @Override
  public double kineticEnergy(double[] state) {
    double speed = orbitalSpeed(state);
    return mass * (state[1] * state[1] + speed * speed);
  }

  private double orbitalSpeed(double[] state) {
    return radius * radius * spin / state[0];
  }
}
