package io.ximax.model.system;

import io.ximax.Internal;
import io.ximax.model.linalg.IrreducibleBlocks;
import io.ximax.model.linalg.Matrices;
import java.util.Comparator;
import java.util.List;
import org.apache.commons.math3.complex.Complex;
import org.ejml.data.Complex_F64;
import org.ejml.data.DMatrixRMaj;

/**
 * Continuous or discrete time, with the decay that is required in it.
 *
 * @param period the sampling period, or 0 for continuous time
 * @param decay σ: solutions must shrink like exp(−σt)
 */
@Internal
public record TimeBase(double period, double decay) {
  public boolean isDiscrete() {
    return period > 0;
  }

  /** exp(−σ dt), rounded down. */
  public double radius() {
    return decay * period == 0 ? 1 : Math.nextDown(StrictMath.exp(-Math.nextUp(decay * period)));
  }

  /**
   * A real part or a radius that stability at the decay rate lies within, however it is rounded.
   */
  public double outerBoundary() {
    return isDiscrete()
        ? (decay == 0 ? 1 : Math.nextUp(StrictMath.exp(-Math.nextDown(decay * period))))
        : -decay;
  }

  /** P + σI or P/r, which is stable exactly if P decays at the required rate. */
  public DMatrixRMaj shifted(DMatrixRMaj p) {
    return isDiscrete()
        ? Matrices.scaled(1 / radius(), p)
        : Matrices.plus(p, decay, Matrices.identity(p.numRows));
  }

  /** The G that belongs to an H: −(PᵀH + HP), or H − PᵀHP. */
  public DMatrixRMaj dissipation(DMatrixRMaj p, DMatrixRMaj h) {
    return isDiscrete()
        ? Matrices.plus(h, -1, Matrices.congruence(h, p))
        : Matrices.dissipation(p, h);
  }

  /** The rate at which a mode dies out, which is negative if it grows. */
  public double rateOf(Complex_F64 eigenvalue) {
    return isDiscrete() ? -StrictMath.log(eigenvalue.getMagnitude()) / period : -eigenvalue.real;
  }

  /** That of a mode, in radians for each unit of time. */
  public double frequency(Complex_F64 mode) {
    return Math.abs(
        isDiscrete() ? StrictMath.atan2(mode.imaginary, mode.real) / period : mode.imaginary);
  }

  /** The point of the boundary that has some frequency. */
  public Complex boundaryAt(double frequency) {
    return isDiscrete()
        ? new Complex(StrictMath.cos(frequency * period), StrictMath.sin(frequency * period))
            .multiply(radius())
        : new Complex(-decay, frequency);
  }

  /** The eigenvalue of a mode at rest. As an {@link #extent}, it is also where stability ends. */
  public int rest() {
    return isDiscrete() ? 1 : 0;
  }

  /** What stability bounds of an eigenvalue: its real part, or in discrete time its magnitude. */
  public double extent(Complex_F64 eigenvalue) {
    return isDiscrete() ? eigenvalue.getMagnitude() : eigenvalue.real;
  }

  /** The eigenvalues of a matrix, slowest to die out first. */
  public List<Complex_F64> modes(DMatrixRMaj p) {
    return IrreducibleBlocks.eigenvalues(p).stream()
        .sorted(Comparator.comparingDouble(this::rateOf))
        .toList();
  }

  /**
   * How far a mode lies from 0, or in discrete time from 1, where it would neither grow nor die.
   */
  public double distanceFromRest(Complex_F64 eigenvalue) {
    return StrictMath.hypot(eigenvalue.real - rest(), eigenvalue.imaginary);
  }
}
