package io.ximax.model.aggregate;

import io.ximax.model.linalg.Matrices;
import io.ximax.model.linalg.MatrixPolynomial;
import io.ximax.model.system.Block;
import io.ximax.model.system.Interaction;
import io.ximax.model.system.Partition;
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
  private final int count;

  /** For each block, the value, the slope and then the D_k. */
  private final List<Block> blocks;

  private final List<Block> e;

  /** For each block, a bound on the rounding of its value, in which terms may have cancelled. */
  private final double[] rounding;

  private Expansion(int count, List<Block> blocks, List<Block> e, double[] rounding) {
    this.rounding = rounding;
    this.count = count;
    this.blocks = blocks;
    this.e = e;
  }

  /** The expansion at a magnitude of ξ, or null where E is singular. */
  static @Nullable Expansion of(Interaction interaction, double xi) {
    Partition partition = interaction.partition();
    MatrixPolynomial varying = interaction.e();
    if (varying == null) {
      List<Block> shifted = new ArrayList<>(interaction.delta().size());
      for (Block block : interaction.delta()) {
        shifted.add(new Block(block.row(), block.column(), block.value().substitute(xi, 1)));
      }
      double[] rounding = majorant(interaction.delta(), 1, xi);
      Arrays.setAll(
          rounding,
          b -> 2 * (shifted.get(b).value().degree() + 1) * Matrices.EPSILON * rounding[b]);
      return new Expansion(partition.count(), shifted, List.of(), rounding);
    }
    MatrixPolynomial local = varying.substitute(xi, 1);
    DMatrixRMaj inverse = Matrices.inverse(local.coefficient(0));
    if (inverse == null) {
      return null;
    }
    MatrixPolynomial e = local.map(c -> Matrices.times(inverse, c));
    MatrixPolynomial whole = interaction.denseDelta();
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
    double[] rounding = new double[interaction.delta().size()];
    Arrays.setAll(
        rounding,
        b ->
            Matrices.frobenius(
                partition.block(error, b / partition.count(), b % partition.count())));
    return new Expansion(
        partition.count(),
        Interaction.split(new MatrixPolynomial(terms), partition),
        Interaction.split(e, partition),
        rounding);
  }

  /** The block at a position of the interaction's list, at the point. */
  DMatrixRMaj value(int block) {
    return blocks.get(block).value().coefficient(0);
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
  DMatrixRMaj tangent(int block, double tau) {
    return Matrices.plus(value(block), tau, blocks.get(block).value().coefficient(1));
  }

  /**
   * Numbers K with ‖R(t · width)‖ ≤ t² K for each block and t in [0, 1], or null if none is known.
   */
  double @Nullable [] remainders(double width, MetzlerMatrices metzler) {
    double[] bounds = majorant(blocks, 2, width);
    if (e.isEmpty()) {
      return bounds;
    }
    double[] shrink = majorant(e, 1, width);
    for (int i = 0; i < count; i++) {
      shrink[i * count + i] -= 1;
    }
    if (!metzler.isStable(shrink)) {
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

  private static double[] majorant(List<Block> blocks, int firstPower, double width) {
    double[] sums = new double[blocks.size()];
    for (int b = 0; b < sums.length; b++) {
      MatrixPolynomial block = blocks.get(b).value();
      double power = firstPower == 1 ? width : width * width;
      for (int k = firstPower; k <= block.degree(); k++) {
        sums[b] += Matrices.frobenius(block.coefficient(k)) * power;
        power *= width;
      }
    }
    return sums;
  }
}
