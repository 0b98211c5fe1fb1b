package io.ximax.model.certificate;

import io.ximax.model.Dyadic;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Decides a witness, whose system is block triangular in its groups. */
final class WitnessCheck {
  private WitnessCheck() {}

  /** Returns why it fails, or null if it holds. */
  static @Nullable String check(RobustWitness robust, boolean patient) {
    Witness witness = robust.witness();
    if (Math.signum(witness.at()) * Math.signum(robust.uncertainty().nominal()) < 0) {
      return "the witness's coupling lies on the other side of 0 than the nominal one";
    }
    if (!robust.isWithinRanges()) {
      return "a value of the witness lies outside its parameter's range at that coupling";
    }
    double boundary = witness.subject().boundary();
    if (witness.hasMatrix() ? witness.level() < boundary : witness.level() <= boundary) {
      return "the witness's level does not lie on the unstable side";
    }
    ExactPencil pencil = ExactPencil.of(robust).on(witness.at(), witness.at());
    // In continuous time the inequality itself shows that.
    if ((witness.subject().isDiscrete() || !witness.hasMatrix())
        && !Regularity.isShown(eOf(pencil, witness))) {
      return "E is singular at the witness, so the equations give the system no such mode";
    }
    if (witness.hasMatrix()) {
      return checkInertia(witness, new Inequality(pencil, patient));
    }
    return Hurwitz.isStable(pencil)
        ? "Routh's test shows every mode to lie within the witness's level"
        : null;
  }

  /** E, or in discrete time R − L, which is twice the level times E. */
  private static ExactMatrix eOf(ExactPencil pencil, Witness witness) {
    return pencil
        .right()
        .plus(witness.subject().isDiscrete() ? Dyadic.MINUS_ONE : Dyadic.ZERO, pencil.left())
        .coefficients()
        .get(0);
  }

  private static @Nullable String checkInertia(Witness witness, Inequality inequality) {
    Dyadic form = Dyadic.ZERO;
    for (int i = 0; i < witness.v().length; i++) {
      for (int j = 0; j < witness.v().length; j++) {
        form =
            form.plus(
                Dyadic.of(witness.v()[i])
                    .times(Dyadic.of(witness.x()[i][j]))
                    .times(Dyadic.of(witness.v()[j])));
      }
    }
    String failure =
        form.signum() < 0
            ? Inequality.checkSymmetric(witness.x(), "X")
            : "the witness's X is not negative along its v";
    return failure != null
        ? failure
        : inequality.check(witness.at(), witness.at(), List.of(ExactMatrix.of(witness.x())));
  }
}
