package io.ximax.search.design.margin.global;

import io.ximax.model.linalg.Matrices;
import io.ximax.model.linalg.Schur;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/**
 * Shows that a subsystem is unstable for all the gains in a box, by the inertia theorem (Ostrowski
 * and Schneider 1962): if s ≥ 0 and (P − sI)ᵀH + H(P − sI) ≺ 0 for an H with a negative eigenvalue,
 * then P has a mode to the right of s.
 */
final class Instability {
  private Instability() {}

  /** Takes the matrix with its degree in each gain. H is that of the box's centre. */
  static boolean holdsOver(GainBox box, GainPolynomial p, int[] degrees) {
    DMatrixRMaj centre = p.at(box.centre());
    Schur schur = Schur.of(centre);
    return schur.abscissa() > 0
        && shifts(schur).anyMatch(shift -> holds(box, p, degrees, centre, shift));
  }

  private static boolean holds(
      GainBox box, GainPolynomial p, int[] degrees, DMatrixRMaj centre, double shift) {
    DMatrixRMaj identity = Matrices.identity(p.rows());

    DMatrixRMaj h =
        Matrices.symmetricPart(
            Schur.of(Matrices.plus(centre, -shift, identity)).solveLyapunov(identity));
    double size = Matrices.frobenius(h);
    double relative = GainExpansion.ROUNDING * p.rows();
    double rounding = 4 * size * (p.rounding(box) + relative * shift);
    return Double.isFinite(size)
        && Matrices.leastEigenvalue(h) < -relative * size
        && GainBox.indices(degrees).stream()
            .map(index -> p.sum(powers -> box.coefficient(powers, degrees, index)))
            .map(
                coefficient ->
                    Matrices.dissipation(Matrices.plus(coefficient, -shift, identity), h))
            .allMatch(decrease -> Matrices.leastEigenvalue(decrease) > rounding);
  }

  /**
   * Places in the gaps between 0 and the real parts of the unstable modes, from the right. No one
   * will do, since H does not exist where two modes mirror each other in it, and is poor between
   * two that nearly meet.
   */
  private static DoubleStream shifts(Schur schur) {
    double[] parts =
        DoubleStream.concat(
                schur.eigenvalues().stream()
                    .mapToDouble(mode -> mode.real)
                    .filter(real -> real > 0),
                DoubleStream.of(0))
            .distinct()
            .toArray();
    return IntStream.range(1, parts.length)
        .boxed()
        .flatMapToDouble(
            k ->
                DoubleStream.of(0.2, 0.6)
                    .map(share -> parts[k] + share * (parts[k - 1] - parts[k])));
  }
}
