package io.ximax.model.tether;

import java.util.List;

/** The mechanics of a station. In every state array, r and r' come first. */
public sealed interface Station permits PointMasses, RigidBodies {
  List<String> stateNames();

  /** The cable's k, in the tension k · max(C/u − 1, 0). */
  double stiffness();

  /** The wanted radius a of the first body. */
  double radius();

  /** The wanted motion, but at a radius r, with the spin that keeps its angular momentum. */
  double[] stateAt(double r);

  /** The unstretched length u* that holds the wanted motion. */
  double restLength();

  /** The distance C between the attachment points. */
  double distance(double[] state);

  /** The control law's argument Z, which is proportional to C'. */
  double feedback(double[] state);

  /** C' over Z. */
  double distanceRatePerFeedback();

  /** Writes the derivative of the state under a tension. */
  void rates(double[] state, double tension, double[] rates);

  double kineticEnergy(double[] state);

  default double tension(double[] state, double length) {
    return stiffness() * Math.max(distance(state) / length - 1, 0);
  }

  /** The Lyapunov function V: the energy with the cable at u*, less that of the wanted motion. */
  default double lyapunov(double[] state) {
    return energy(state) - energy(stateAt(radius()));
  }

  /** V' = (T(u*) − T(u)) C' at a cable length u. It is not positive if u − u* opposes Z. */
  default double lyapunovRate(double[] state, double length) {
    return (tension(state, restLength()) - tension(state, length))
        * distanceRatePerFeedback()
        * feedback(state);
  }

  private double energy(double[] state) {
    double stretch = Math.max(distance(state) - restLength(), 0);
    return kineticEnergy(state) + 0.5 * stiffness() * stretch * stretch / restLength();
  }
}
