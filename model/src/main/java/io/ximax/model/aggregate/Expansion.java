package io.ximax.model.aggregate;

import io.ximax.graph.BlockLayout;
import io.ximax.model.linalg.Blocks;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.linalg.MatrixPolynomial;
import io.ximax.model.system.Interaction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * The blocks of P − P(0) near a point, as value + slope · τ + R(τ), with a bound on each block of
 * R. After both are divided by E at the point, E R = Σ_{k≥2} D_k τᵏ and E = I + Σ F_k τᵏ. With |·|
 * for the matrix of block norms, that gives |R| ≤ (I − Σ |F_k| τᵏ)⁻¹ Σ |D_k| τᵏ.
 */
final class Expansion {
  /** The value, the slope and then the D_k. */
  private final Blocks terms;

  private final @Nullable Blocks e;

  /** For each block, a bound on the rounding of its value, in which terms may have cancelled. */
  private final double[] rounding;

  private Expansion(Blocks terms, @Nullable Blocks e, double[] rounding) {
    this.terms = terms;
    this.e = e;
    this.rounding = rounding;
  }

  /** The expansion at a magnitude of ξ, or null where E is singular. */
  static @Nullable Expansion of(Interaction interaction, double xi) {
    MatrixPolynomial varying = interaction.e();
    Blocks blocks = interaction.delta();
    if (varying == null) {
      double[] rounding = majorant(blocks, 1, xi);
      Arrays.setAll(rounding, b -> 2 * (blocks.degree() + 1) * Matrices.EPSILON * rounding[b]);
      return new Expansion(blocks.map(packed -> packed.substitute(xi, 1)), null, rounding);
    }
    MatrixPolynomial local = varying.substitute(xi, 1);
    DMatrixRMaj inverse = Matrices.inverse(local.coefficient(0));
    if (inverse == null) {
      return null;
    }
    MatrixPolynomial e = local.map(c -> Matrices.times(inverse, c));
    MatrixPolynomial whole = blocks.toDense();
    MatrixPolynomial delta = whole.substitute(xi, 1).map(c -> Matrices.times(inverse, c));
    DMatrixRMaj value = delta.coefficient(0);
    DMatrixRMaj slope =
        Matrices.plus(delta.coefficient(1), -1, Matrices.times(e.coefficient(1), value));
    MatrixPolynomial rest = delta.plus(-1, e.times(MatrixPolynomial.of(value, slope)));
    List<DMatrixRMaj> terms = new ArrayList<>(List.of(value, slope));
    for (int k = 2; k <= rest.degree(); k++) {
      terms.add(rest.coefficient(k));
    }
    DMatrixRMaj error =
        Matrices.times(
            Matrices.abs(inverse),
            Matrices.plus(
                whole.rounding().at(xi),
                1,
                Matrices.times(varying.rounding().at(xi), Matrices.abs(value))));
    BlockLayout layout = blocks.layout();
    return new Expansion(
        Blocks.ofDense(new MatrixPolynomial(terms), layout),
        Blocks.ofDense(e, layout),
        layout.norms(Blocks.ofDense(MatrixPolynomial.of(error), layout).values(0)));
  }

  /** Its constant term is the value at the point. */
  Blocks value() {
    return terms;
  }

  /** The entries of an aggregate, raised by what rounding could have taken from them. */
  double[] guard(double[] entries) {
    Arrays.setAll(entries, b -> entries[b] + rounding[b]);
    return entries;
  }

  /** The entries lowered by as much, but none past 0. */
  double[] favour(double[] entries) {
    Arrays.setAll(
        entries,
        b -> entries[b] < 0 ? entries[b] - rounding[b] : Math.max(0, entries[b] - rounding[b]));
    return entries;
  }

  /** Returns value + slope · τ. */
  Blocks tangent(double tau) {
    return terms.map(
        p -> MatrixPolynomial.of(Matrices.plus(p.coefficient(0), tau, p.coefficient(1))));
  }

  /**
   * Numbers K with ‖R(t · width)‖ ≤ t² K for each block and t in [0, 1], or null if none is known.
   */
  double @Nullable [] remainders(double width, MetzlerMatrices metzler) {
    double[] bounds = majorant(terms, 2, width);
    if (e == null) {
      return bounds;
    }
    int count = terms.graph().size();
    if (!staysRegular(width, metzler)) {
      return null;
    }
    double[] column = new double[count];
    for (int j = 0; j < count; j++) {
      for (int i = 0; i < count; i++) {
        column[i] = bounds[i * count + j];
      }
      double[] solved = metzler.solve(column);
      for (int i = 0; i < count; i++) {
        bounds[i * count + j] = solved[i];
      }
    }
    return bounds;
  }

  /**
   * Whether E is shown to be regular over a step. If it varies, the workspace then solves with I −
   * Σ |F_k| widthᵏ.
   */
  boolean staysRegular(double width, MetzlerMatrices metzler) {
    if (e == null) {
      return true;
    }
    int count = terms.graph().size();
    double[] shrink = majorant(e, 1, width);
    for (int i = 0; i < count; i++) {
      shrink[i * count + i] -= 1;
    }
    return metzler.isStable(shrink);
  }

  private static double[] majorant(Blocks blocks, int firstPower, double width) {
    double[] sums = new double[blocks.graph().edgeCount()];
    double power = firstPower == 1 ? width : width * width;
    for (int k = firstPower; k <= blocks.degree(); k++) {
      double[] norms = blocks.layout().norms(blocks.values(k));
      for (int b = 0; b < sums.length; b++) {
        sums[b] += norms[b] == 0 ? 0 : norms[b] * power;
      }
      power *= width;
    }
    return sums;
  }
}
