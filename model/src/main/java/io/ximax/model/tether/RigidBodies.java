package io.ximax.model.tether;

import io.ximax.model.InputException;
import java.util.List;
import org.apache.commons.math3.util.FastMath;

/**
 * Two solid spheres with the cable fixed to their surfaces (eq. 3.6-3.9 and 5.9-5.13). φ is the
 * angle of the line between their centres, and φ_i that of each body against this line.
 */
public record RigidBodies(double stiffness, double radius, double spin, Sphere first, Sphere second)
    implements Station {
  /** A body of mass m_i and radius a_i. */
  public record Sphere(double mass, double radius) {
    double inertia() {
      return 0.4 * mass * radius * radius;
    }
  }

  /** The cable's length C and direction θ, with the levers a_i sin(φ_i + θ) of its tension. */
  private record Cable(double length, double cosine, double firstLever, double secondLever) {}

  public RigidBodies {
    Positivity.require(
        List.of("k", "a", "omega", "m1", "a1", "m2", "a2"),
        stiffness,
        radius,
        spin,
        first.mass(),
        first.radius(),
        second.mass(),
        second.radius());
    if (radius * (1 + first.mass() / second.mass()) <= first.radius() + second.radius()) {
      throw new InputException(
          "at the wanted radius a, the two bodies touch and leave no room for a cable");
    }
  }

  @Override
  public List<String> stateNames() {
    return List.of("r", "r'", "phi", "phi'", "phi1", "phi1'", "phi2", "phi2'");
  }

  @Override
  public double[] stateAt(double r) {
    return new double[] {r, 0, 0, spin * inertia(radius) / inertia(r), 0, 0, 0, 0};
  }

  @Override
  public double restLength() {
    return (radius * spread() - first.radius() - second.radius())
        / (1 + first.mass() * radius * spin * spin / stiffness);
  }

  @Override
  public double distance(double[] state) {
    return cable(state).length();
  }

  @Override
  public double feedback(double[] state) {
    Cable cable = cable(state);
    return spread() * state[1] * cable.cosine()
        + cable.firstLever() * state[5]
        + cable.secondLever() * state[7];
  }

  @Override
  public double distanceRatePerFeedback() {
    return 1;
  }

  @Override
  public void rates(double[] state, double tension, double[] rates) {
    Cable cable = cable(state);
    double r = state[0];
    double torque = tension * (cable.firstLever() + cable.secondLever());
    rates[0] = state[1];
    rates[1] = r * state[3] * state[3] - tension * cable.cosine() / first.mass();
    rates[2] = state[3];
    rates[3] = torque / (first.mass() * spread() * r * r) - 2 * state[1] * state[3] / r;
    rates[4] = state[5];
    rates[5] = -tension * cable.firstLever() / first.inertia() - rates[3];
    rates[6] = state[7];
    rates[7] = -tension * cable.secondLever() / second.inertia() - rates[3];
  }

  @Override
  public double kineticEnergy(double[] state) {
    double orbital = state[0] * state[3];
    double firstSpin = state[3] + state[5];
    double secondSpin = state[3] + state[7];
    return 0.5
        * (first.mass() * spread() * (state[1] * state[1] + orbital * orbital)
            + first.inertia() * firstSpin * firstSpin
            + second.inertia() * secondSpin * secondSpin);
  }

  public double angularMomentum(double[] state) {
    return inertia(state[0]) * state[3] + first.inertia() * state[5] + second.inertia() * state[7];
  }

  /** The report's b: the distance between the centres over r. */
  private double spread() {
    return 1 + first.mass() / second.mass();
  }

  private double inertia(double r) {
    return first.mass() * spread() * r * r + first.inertia() + second.inertia();
  }

  private Cable cable(double[] state) {
    double x1 = first.radius() * FastMath.cos(state[4]);
    double y1 = first.radius() * FastMath.sin(state[4]);
    double x2 = second.radius() * FastMath.cos(state[6]);
    double y2 = second.radius() * FastMath.sin(state[6]);
    double x = spread() * state[0] - x1 - x2;
    double y = y1 + y2;
    double length = Math.sqrt(x * x + y * y);
    return new Cable(length, x / length, (y1 * x + x1 * y) / length, (y2 * x + x2 * y) / length);
  }
}
