package io.ximax.model.signals;

import io.ximax.model.InputException;
import io.ximax.model.expression.Form;
import io.ximax.model.expression.Poles;
import io.ximax.model.expression.RationalPolynomial;
import io.ximax.model.linalg.Exponential;
import io.ximax.model.linalg.Matrices;
import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.fraction.BigFraction;
import org.ejml.data.DMatrixRMaj;

/**
 * A proper matrix of transfer functions whose coefficients are numbers, as the exact [A, B; C, D].
 * Immutable.
 */
public final class StateSpace {
  /** The search for a minimal realization gives up at numbers of this length. */
  private static final int LONGEST = 4000;

  private final BigFraction[][] whole;
  private final int order;

  private StateSpace(BigFraction[][] whole, int order) {
    this.whole = whole;
    this.order = order;
  }

  private static BigFraction[][] zeros(int rows, int columns) {
    BigFraction[][] zeros = new BigFraction[rows][columns];
    Arrays.stream(zeros).forEach(row -> Arrays.fill(row, BigFraction.ZERO));
    return zeros;
  }

  /** The observer form of each row, unless one is improper or holds more than numbers. */
  static Optional<StateSpace> byRows(List<Poles.Common> rows, Poles poles) {
    int n = rows.stream().mapToInt(Poles.Common::order).sum();
    BigFraction[][] whole = zeros(n + rows.size(), n + rows.get(0).numerators().size());
    for (int i = 0, first = 0; i < rows.size(); first += rows.get(i++).order()) {
      Poles.Common row = rows.get(i);
      int own = row.order();
      List<RationalPolynomial> parts =
          Stream.concat(Stream.of(poles.product(row.poles())), row.numerators().stream())
              .flatMap(
                  form -> RationalPolynomial.of(form).filter(part -> part.degree() <= own).stream())
              .toList();
      if (parts.size() <= row.numerators().size()) {
        return Optional.empty();
      }
      observe(whole, parts, first, n, n + i);
    }
    return Optional.of(new StateSpace(whole, n));
  }

  /**
   * Takes a denominator and its numerators, and the first state, the first input and the output.
   */
  private static void observe(
      BigFraction[][] whole, List<RationalPolynomial> parts, int first, int inputs, int output) {
    RationalPolynomial denominator = parts.get(0);
    int n = denominator.degree();
    for (int k = 0; k < n; k++) {
      whole[first + k][first] = denominator.at(n - 1 - k).divide(denominator.at(n)).negate();
      whole[k == 0 ? output : first + k - 1][first + k] = BigFraction.ONE;
    }
    for (int j = 1; j < parts.size(); j++) {
      List<RationalPolynomial> division = parts.get(j).dividedBy(denominator);
      whole[output][inputs + j - 1] = division.get(0).at(0);
      for (int k = 0; k < n; k++) {
        whole[first + k][inputs + j - 1] = division.get(1).at(n - 1 - k).divide(denominator.at(n));
      }
    }
  }

  public int order() {
    return order;
  }

  StateSpace transposed() {
    BigFraction[][] flipped = zeros(whole[0].length, whole.length);
    IntStream.range(0, flipped.length).forEach(i -> Arrays.setAll(flipped[i], j -> whole[j][i]));
    return new StateSpace(flipped, order);
  }

  /** The part that the inputs reach (Kalman 1963), unless its numbers grow too long. */
  Optional<StateSpace> reachable() {
    SortedMap<Integer, BigFraction[]> basis = new TreeMap<>();
    Deque<BigFraction[]> open = new ArrayDeque<>();
    Arrays.stream(transposed().whole)
        .skip(order)
        .forEach(column -> open.add(Arrays.copyOf(column, order)));
    while (!open.isEmpty() && basis.size() < order) {
      BigFraction[] vector = open.remove();
      basis.forEach((pivot, known) -> subtract(vector, vector[pivot], known));
      int pivot =
          IntStream.range(0, order)
              .boxed()
              .max(Comparator.comparing(k -> vector[k].abs()))
              .orElseThrow();
      if (vector[pivot].getNumerator().bitLength() + vector[pivot].getDenominator().bitLength()
          > LONGEST) {
        return Optional.empty();
      }
      if (!vector[pivot].equals(BigFraction.ZERO)) {
        BigFraction[] unit =
            Arrays.stream(vector)
                .map(entry -> entry.divide(vector[pivot]))
                .toArray(BigFraction[]::new);
        basis.values().forEach(known -> subtract(known, known[pivot], unit));
        basis.put(pivot, unit);
        open.add(Arrays.copyOf(times(unit), order));
      }
    }
    return Optional.of(restricted(basis));
  }

  private static void subtract(BigFraction[] target, BigFraction factor, BigFraction[] other) {
    Arrays.setAll(target, k -> target[k].subtract(factor.multiply(other[k])));
  }

  /** [A; C] times a vector. */
  private BigFraction[] times(BigFraction[] vector) {
    return Arrays.stream(whole)
        .map(
            row ->
                IntStream.range(0, order)
                    .mapToObj(k -> row[k].multiply(vector[k]))
                    .reduce(BigFraction.ZERO, BigFraction::add))
        .toArray(BigFraction[]::new);
  }

  /**
   * Takes an invariant subspace, by vectors that are each 1 at their own state and 0 at the
   * others'.
   */
  private StateSpace restricted(SortedMap<Integer, BigFraction[]> basis) {
    List<BigFraction[]> columns =
        Stream.concat(
                basis.values().stream().map(this::times),
                Arrays.stream(transposed().whole).skip(order))
            .toList();
    return new StateSpace(
        Stream.concat(basis.keySet().stream(), IntStream.range(order, whole.length).boxed())
            .map(i -> columns.stream().map(column -> column[i]).toArray(BigFraction[]::new))
            .toArray(BigFraction[][]::new),
        basis.size());
  }

  /** Whether [A − λI, B] has full rank by more than rounding, as Hautus's test (1969) asks. */
  boolean reaches(Complex mode) {
    List<Complex[]> rows = new ArrayList<>();
    for (int i = 0; i < order; i++) {
      Complex[] row =
          Arrays.stream(whole[i])
              .map(entry -> new Complex(entry.doubleValue()))
              .toArray(Complex[]::new);
      row[i] = row[i].subtract(mode);
      rows.add(row);
    }
    return TransferMatrix.areIndependent(rows);
  }

  /** The system behind a zero-order hold, whose matrices are rounded. */
  public StateSpace sampled(double period) {
    int width = whole[0].length;
    DMatrixRMaj step = new DMatrixRMaj(width, width);
    for (int k = 0; k < order * width; k++) {
      step.data[k] = period * whole[k / width][k % width].doubleValue();
    }
    DMatrixRMaj change = Exponential.lessIdentity(step);
    if (!Matrices.isFinite(change)) {
      throw new InputException("it grows beyond all numbers within one sampling period");
    }
    BigFraction[][] held = whole.clone();
    for (int i = 0; i < order; i++) {
      int row = i;
      held[i] =
          IntStream.range(0, width)
              .mapToObj(j -> new BigFraction(change.get(row, j)).reduce().add(j == row ? 1 : 0))
              .toArray(BigFraction[]::new);
    }
    return new StateSpace(held, order);
  }

  /** One row of [A, B; C, D] as dyadic numbers, and last the factor near 1 that made them so. */
  public List<Form> row(int index) {
    BigInteger common = RationalPolynomial.commonDenominator(Arrays.asList(whole[index]));
    BigFraction factor = new BigFraction(common, BigInteger.ONE.shiftLeft(common.bitLength() - 1));
    return Stream.concat(Arrays.stream(whole[index]), Stream.of(BigFraction.ONE))
        .map(entry -> RationalPolynomial.exactly(entry.multiply(factor)))
        .toList();
  }
}
