package io.ximax.model.linalg;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.data.Complex_F64;
import org.ejml.data.DMatrixRMaj;

/**
 * Rounds computed eigenvalues to the digits that they are known to. Those are the digits that stay
 * when the matrix is perturbed at random by about its rounding, as in the CESTAC method (Vignes
 * 1993). Unlike a condition number, that also holds for a multiple eigenvalue. It is an estimate,
 * and no claim rests on it.
 */
public final class KnownDigits {
  private static final double PERTURBATION = 4 * Matrices.EPSILON;

  /** How many times the greatest change that was seen the error is taken to be. */
  private static final double SAFETY = 4;

  /** Eigenvalues within so many times that change count as one cluster. */
  private static final double CLUSTER = 30;

  /** Above this order there is one sample, and not two. */
  private static final int LARGE = 150;

  private KnownDigits() {}

  /** Takes some of a matrix's eigenvalues, and keeps their order. */
  public static List<Complex_F64> of(DMatrixRMaj matrix, List<Complex_F64> values) {
    double[] errors = new double[values.size()];
    Random random = new Random(0);
    for (int sample = matrix.numRows > LARGE ? 1 : 0; sample < 2; sample++) {
      DMatrixRMaj perturbed = matrix.copy();
      Arrays.setAll(
          perturbed.data, k -> matrix.data[k] * (1 + PERTURBATION * random.nextGaussian()));
      List<Complex_F64> moved = IrreducibleBlocks.eigenvalues(perturbed);
      Arrays.setAll(errors, k -> Math.max(errors[k], error(values.get(k), moved)));
    }
    return IntStream.range(0, errors.length)
        .mapToObj(
            k ->
                new Complex_F64(
                    rounded(values.get(k).real, errors[k]),
                    rounded(values.get(k).imaginary, errors[k])))
        .toList();
  }

  /**
   * A multiple eigenvalue scatters into a ring, in which a perturbed one is never far from some
   * other.
   */
  private static double error(Complex_F64 value, List<Complex_F64> moved) {
    double[] distances =
        moved.stream().mapToDouble(other -> other.minus(value).getMagnitude()).sorted().toArray();
    return Arrays.stream(distances)
        .filter(distance -> distance <= CLUSTER * distances[0])
        .reduce(SAFETY * distances[0], Math::max);
  }

  /** To the least power of ten that is above the error. */
  private static double rounded(double value, double error) {
    return error == 0 || !Double.isFinite(value + error)
        ? value
        : new BigDecimal(value)
            .setScale(-(int) Math.ceil(StrictMath.log10(error)), RoundingMode.HALF_EVEN)
            .doubleValue();
  }
}
