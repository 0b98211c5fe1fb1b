package io.ximax.model.pencil;

import io.ximax.model.Limits;
import io.ximax.model.certificate.subject.Approximant;
import io.ximax.model.frequency.Symbols;
import io.ximax.model.linalg.ComplexMatrix;
import io.ximax.model.linalg.ComplexSchur;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.linalg.Schur;
import io.ximax.model.roots.PadeFilter;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.math3.complex.Complex;
import org.ejml.data.Complex_F64;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * A {@link GainPencil} at some gains and at one absolute point. A delay is its Padé approximant,
 * unless the order of that is 0. Immutable.
 */
public final class FrozenPencil {
  private final GainPencil pencil;
  private final double[] registers;
  private final int padeOrder;
  private final int n;

  /** For each term, its constant factor and its delay. */
  private final Complex[] factors;

  private final double[] delays;

  /** Takes the {@link GainPencil#registers} of the gains. */
  public FrozenPencil(GainPencil pencil, double[] registers, double[] point, int padeOrder) {
    this.pencil = pencil;
    this.registers = registers;
    this.padeOrder = padeOrder;
    n = pencil.order();
    Symbols symbols = new Symbols(pencil.model().uncertainty());
    Complex[] q = symbols.at(point, Complex.ZERO).q();
    factors = new Complex[pencil.terms().size()];
    delays = new double[factors.length];
    for (int t = 0; t < factors.length; t++) {
      factors[t] = Complex.ONE;
      for (int axis : pencil.terms().get(t).constants()) {
        factors[t] = factors[t].multiply(q[axis]);
      }
      for (int axis : pencil.terms().get(t).delays()) {
        delays[t] += symbols.delay(axis, point[axis]);
      }
    }
  }

  /** The same at another point. */
  public FrozenPencil movedTo(double[] point) {
    return new FrozenPencil(pencil, registers, point, padeOrder);
  }

  public GainPencil pencil() {
    return pencil;
  }

  /** Whether its modes come in conjugate pairs. */
  public boolean isReal() {
    return Arrays.stream(factors).allMatch(factor -> factor.getImaginary() == 0);
  }

  public double longestDelay() {
    return Arrays.stream(delays).max().orElse(0);
  }

  /** What a term is multiplied by at some λ, and the derivative of that. */
  private record Factor(Complex value, Complex slope) {}

  private Factor factor(int term, Complex lambda) {
    if (delays[term] == 0) {
      return new Factor(factors[term], Complex.ZERO);
    }
    Complex x = lambda.multiply(delays[term]);
    if (padeOrder == 0) {
      Complex value =
          factors[term]
              .multiply(Symbols.lag(x.getImaginary()))
              .multiply(StrictMath.exp(-x.getReal()));
      return new Factor(value, value.multiply(-delays[term]));
    }
    Factor above = denominator(x.negate());
    Factor below = denominator(x);
    Complex ratio = above.value.divide(below.value);
    return new Factor(
        factors[term].multiply(ratio),
        factors[term]
            .multiply(-delays[term])
            .multiply(above.slope.add(ratio.multiply(below.slope)))
            .divide(below.value));
  }

  /** That of Padé's approximant, by Horner's rule. */
  private Factor denominator(Complex x) {
    Complex value = Complex.ONE;
    Complex slope = Complex.ZERO;
    for (int k = padeOrder; k > 0; k--) {
      double ratio = (padeOrder - k + 1.0) / ((2.0 * padeOrder - k + 1) * k);
      slope = slope.multiply(x).add(value).multiply(ratio);
      value = value.multiply(x).multiply(ratio).add(1);
    }
    return new Factor(value, slope);
  }

  /** The matrix with its border. */
  public ComplexMatrix at(Complex lambda) {
    return sum(lambda, false);
  }

  /** Its derivative by λ. */
  public ComplexMatrix slope(Complex lambda) {
    return sum(lambda, true);
  }

  private ComplexMatrix sum(Complex lambda, boolean derived) {
    ComplexMatrix sum = ComplexMatrix.zero(n + pencil.outputs().length, n + pencil.inputs().length);
    for (int t = 0; t < factors.length; t++) {
      Factor factor = factor(t, lambda);
      Complex ofA = derived ? factor.slope : factor.value;
      Complex ofE = derived ? ofA.multiply(lambda).add(factor.value) : ofA.multiply(lambda);
      for (GainPencil.Entry entry : pencil.terms().get(t).entries()) {
        add(
            sum,
            entry.row(),
            entry.column(),
            entry.dynamic() ? ofE : ofA,
            entry.value().value(registers));
      }
    }
    return sum;
  }

  private static void add(ComplexMatrix sum, int row, int column, Complex factor, double value) {
    sum.re()[row][column] += value * factor.getReal();
    sum.im()[row][column] += value * factor.getImaginary();
  }

  /** The derivative of Re(c tr(W M(λ))) by each gain. */
  public double[] gradient(Complex lambda, Complex c, ComplexMatrix w) {
    double[] adjoints = new double[registers.length];
    for (int t = 0; t < factors.length; t++) {
      Complex ofA = factor(t, lambda).value.multiply(c);
      Complex ofE = ofA.multiply(lambda);
      for (GainPencil.Entry entry : pencil.terms().get(t).entries()) {
        if (!entry.value().isConstant()) {
          Complex own = entry.dynamic() ? ofE : ofA;
          adjoints[entry.value().register()] +=
              entry.value().factor()
                  * (own.getReal() * w.re()[entry.column()][entry.row()]
                      - own.getImaginary() * w.im()[entry.column()][entry.row()]);
        }
      }
    }
    return pencil.model().symbolic().tape().gradient(registers, adjoints);
  }

  /** The eigenvalues. There are none where E is singular, or a number is not finite. */
  public List<Complex_F64> modes() {
    ComplexMatrix both = approximated();
    int size = both.rows();
    try {
      if (isReal()) {
        DMatrixRMaj whole = new DMatrixRMaj(both.re());
        DMatrixRMaj p =
            Matrices.quotient(
                Matrices.scaled(-1, Matrices.block(whole, 0, size, size, size)),
                Matrices.block(whole, 0, size, 0, size));
        return p == null || !(CommonOps_DDRM.elementSumAbs(p) < Limits.COEFFICIENT)
            ? List.of()
            : Schur.eigenvaluesOf(p);
      }
      return ComplexSchur.eigenvaluesOfPencil(both).stream()
          .map(value -> new Complex_F64(value.getReal(), value.getImaginary()))
          .toList();
    } catch (ArithmeticException unconverged) {
      return List.of();
    }
  }

  /**
   * [A, −E], with a filter for each row that a delay stands in. The transpose has the same modes,
   * and is taken if it needs fewer.
   */
  private ComplexMatrix approximated() {
    Map<List<Double>, Integer> byRows = filters(false);
    Map<List<Double>, Integer> byColumns = byRows.isEmpty() ? byRows : filters(true);
    boolean turned = byColumns.size() < byRows.size();
    Map<List<Double>, Integer> filters = turned ? byColumns : byRows;
    int size = n + padeOrder * filters.size();
    ComplexMatrix both = ComplexMatrix.zero(size, 2 * size);
    ComplexMatrix signals = ComplexMatrix.zero(filters.size(), 2 * size);
    for (int t = 0; t < factors.length; t++) {
      for (GainPencil.Entry entry : pencil.terms().get(t).entries()) {
        if (entry.row() < n && entry.column() < n) {
          int row = turned ? entry.column() : entry.row();
          add(
              delays[t] == 0 ? both : signals,
              delays[t] == 0 ? row : filters.getOrDefault(List.of(delays[t], (double) row), 0),
              (turned ? entry.row() : entry.column()) + (entry.dynamic() ? size : 0),
              factors[t],
              entry.value().value(registers));
        }
      }
    }
    filters.forEach(
        (key, k) -> {
          int first = n + padeOrder * k;
          int row = key.get(1).intValue();
          PadeFilter.addTo(both, first, padeOrder, signals.rows(k, k + 1), key.get(0), 0);
          both.addRow(row, 1 - Approximant.input(padeOrder, 1), 0, signals, k, 0);
          both.re()[row][first] -= 1;
        });
    return both;
  }

  /** Numbers each pair of a delay and a row or a column. */
  private Map<List<Double>, Integer> filters(boolean turned) {
    Map<List<Double>, Integer> filters = new LinkedHashMap<>();
    for (int t = 0; t < factors.length; t++) {
      for (GainPencil.Entry entry :
          delays[t] == 0 ? List.<GainPencil.Entry>of() : pencil.terms().get(t).entries()) {
        if (entry.row() < n && entry.column() < n) {
          filters.putIfAbsent(
              List.of(delays[t], (double) (turned ? entry.column() : entry.row())), filters.size());
        }
      }
    }
    return filters;
  }
}
