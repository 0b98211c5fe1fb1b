package io.ximax.search.design.margin.global;

import io.ximax.model.algebra.Monomial;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.linalg.MatrixPolynomial;
import io.ximax.model.system.Model;
import io.ximax.model.system.Partition;
import io.ximax.search.design.margin.gains.GainSpace;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/** The blocks of a model's P = E⁻¹A as polynomials in its free gains. Immutable. */
public final class GainExpansion {
  /**
   * What rounding may do to a sum of products, in units of the sizes of its terms times the number
   * of states.
   */
  static final double ROUNDING = 8 * Matrices.EPSILON;

  private final Partition partition;
  private final double side;
  private final double decay;
  private final MatrixPolynomial e;
  private final List<int[]> powers = new ArrayList<>();
  private final List<MatrixPolynomial> a = new ArrayList<>();

  /** The coefficients of P(0), and entrywise bounds on the terms that each is the sum of. */
  private final List<DMatrixRMaj> atZero = new ArrayList<>();

  private final List<DMatrixRMaj> sizes = new ArrayList<>();

  public GainExpansion(GainSpace gains, Map<Monomial, MatrixPolynomial> coefficients) {
    Model model = gains.model();
    partition = model.partition();
    side = model.coupling().side();
    decay = gains.decay();
    e = new MatrixPolynomial(model.system().e());
    DMatrixRMaj inverse = Objects.requireNonNull(Matrices.inverse(e.coefficient(0)));
    coefficients.forEach(
        (product, matrix) -> {
          powers.add(
              IntStream.range(0, gains.variables().size())
                  .map(k -> product.powerOf(gains.gainOf(k)))
                  .toArray());
          a.add(matrix);
          atZero.add(Matrices.times(inverse, matrix.coefficient(0)));
          sizes.add(quotientSize(inverse, e.coefficient(0), Matrices.abs(matrix.coefficient(0))));
        });
  }

  /**
   * |E⁻¹||E||E⁻¹| times the sizes of a matrix, which bounds the rounding of E⁻¹ times that matrix.
   */
  private static DMatrixRMaj quotientSize(DMatrixRMaj inverse, DMatrixRMaj e, DMatrixRMaj size) {
    return Matrices.times(
        Matrices.times(Matrices.abs(inverse), Matrices.abs(e), Matrices.abs(inverse)), size);
  }

  private GainPolynomial block(
      List<DMatrixRMaj> matrices, List<DMatrixRMaj> magnitudes, int i, int j) {
    List<GainPolynomial.Term> terms = new ArrayList<>();
    for (int t = 0; t < powers.size(); t++) {
      double rounding =
          ROUNDING
              * partition.stateCount()
              * Matrices.frobenius(partition.block(magnitudes.get(t), i, j));
      if (rounding > 0) {
        terms.add(
            new GainPolynomial.Term(
                powers.get(t), partition.block(matrices.get(t), i, j), rounding));
      }
    }
    return new GainPolynomial(partition.size(i), partition.size(j), terms);
  }

  /** P_i + σI. */
  GainPolynomial subsystem(int i) {
    GainPolynomial own = block(atZero, sizes, i, i);
    own.terms()
        .add(
            new GainPolynomial.Term(
                new int[powers.get(0).length],
                Matrices.scaled(decay, Matrices.identity(own.rows())),
                ROUNDING * own.rows() * decay));
    return own;
  }

  /**
   * The blocks of P − P(0) by rows, at a magnitude of ξ. They are formed without that difference,
   * which would cancel. Null where E is singular.
   */
  @Nullable List<GainPolynomial> links(double magnitude) {
    double xi = side * magnitude;
    DMatrixRMaj inverse = Matrices.inverse(e.at(xi));
    if (inverse == null) {
      return null;
    }
    List<DMatrixRMaj> changes = new ArrayList<>();
    List<DMatrixRMaj> magnitudes = new ArrayList<>();
    for (int t = 0; t < powers.size(); t++) {
      changes.add(
          Matrices.times(
              inverse,
              Matrices.plus(
                  change(a.get(t), xi), -1, Matrices.times(change(e, xi), atZero.get(t)))));
      magnitudes.add(
          quotientSize(
              inverse,
              e.map(Matrices::abs).at(magnitude),
              Matrices.plus(
                  change(a.get(t).map(Matrices::abs), magnitude),
                  1,
                  Matrices.times(change(e.map(Matrices::abs), magnitude), sizes.get(t)))));
    }
    int count = partition.count();
    return IntStream.range(0, count * count)
        .mapToObj(b -> block(changes, magnitudes, b / count, b % count))
        .toList();
  }

  /** A polynomial without its constant term, at a value. */
  private static DMatrixRMaj change(MatrixPolynomial p, double xi) {
    return p.plus(-1, MatrixPolynomial.of(p.coefficient(0))).at(xi);
  }

  /** The greatest power of each gain. */
  public int[] degrees() {
    return IntStream.range(0, powers.get(0).length)
        .map(k -> powers.stream().mapToInt(own -> own[k]).max().orElseThrow())
        .toArray();
  }
}
