package io.ximax.model.signals;

import io.ximax.model.InputException;
import io.ximax.model.expression.Form;
import io.ximax.model.expression.Poles;
import io.ximax.model.expression.RationalPolynomial;
import io.ximax.model.expression.Sample;
import io.ximax.model.expression.Scope;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;

/**
 * A matrix of transfer functions, each of whose poles is to be a mode no more often than it must,
 * however many entries share it. Immutable.
 */
public final class TransferMatrix {
  /** A row whose sine with the span of others is this small depends on them. */
  private static final double DEPENDENT = 1e-6;

  private final List<List<Form>> entries;
  private final Scope scope;
  private final boolean byColumns;

  /** Its rows or its columns, whichever have fewer poles, each over one denominator. */
  private final List<Poles.Common> lines;

  private final List<Complex> surplus;

  /** Takes its rows. */
  public TransferMatrix(List<List<Form>> entries, Scope scope) {
    this.entries = entries;
    this.scope = scope;
    List<Poles.Common> rows = entries.stream().map(scope.poles()::common).toList();
    List<Poles.Common> columns =
        rows.size() == 1
            ? rows
            : IntStream.range(0, entries.get(0).size())
                .mapToObj(
                    j -> scope.poles().common(entries.stream().map(row -> row.get(j)).toList()))
                .toList();
    byColumns = order(columns) < order(rows);
    lines = byColumns ? columns : rows;
    surplus =
        lines.size() == 1
            ? List.of()
            : lines.stream()
                .flatMap(line -> line.poles().stream())
                .flatMap(pole -> scope.sample().roots(pole).stream())
                .filter(this::isSurplus)
                .toList();
  }

  private static int order(List<Poles.Common> lines) {
    return lines.stream().mapToInt(Poles.Common::order).sum();
  }

  public boolean isByColumns() {
    return byColumns;
  }

  public List<Poles.Common> lines() {
    return lines;
  }

  /** Whether the numerators of the lines that have some pole are dependent there. */
  private boolean isSurplus(Complex pole) {
    Sample sample = scope.sample();
    return !areIndependent(
        lines.stream()
            .filter(
                line ->
                    line.poles().stream()
                        .anyMatch(own -> sample.at(own, pole).equals(Complex.ZERO)))
            .map(
                line ->
                    line.numerators().stream()
                        .map(form -> sample.at(form, pole))
                        .toArray(Complex[]::new))
            .filter(values -> dot(values, values).getReal() > 0)
            .toList());
  }

  /** By Gram and Schmidt, once each column has been scaled to about 1. */
  static boolean areIndependent(List<Complex[]> rows) {
    List<Complex[]> basis = new ArrayList<>();
    for (Complex[] row : rows) {
      Complex[] vector = row.clone();
      Arrays.setAll(
          vector,
          k ->
              row[k].divide(
                  rows.stream().mapToDouble(other -> other[k].abs()).sum() + Double.MIN_NORMAL));
      double square = dot(vector, vector).getReal();
      for (Complex[] known : basis) {
        Complex share = dot(known, vector).divide(dot(known, known));
        Arrays.setAll(vector, k -> vector[k].subtract(share.multiply(known[k])));
      }
      if (!(dot(vector, vector).getReal() > DEPENDENT * DEPENDENT * square)) {
        return false;
      }
      basis.add(vector);
    }
    return true;
  }

  private static Complex dot(Complex[] a, Complex[] b) {
    return IntStream.range(0, a.length)
        .mapToObj(k -> a[k].conjugate().multiply(b[k]))
        .reduce(Complex.ZERO, Complex::add);
  }

  /** Whether its lines have more modes than it needs. */
  public boolean isReducible() {
    return !surplus.isEmpty();
  }

  /**
   * Its states, if it is proper and holds only numbers. They are fewer than those of its lines
   * where that can be done exactly.
   *
   * @throws InputException if a pole that is not stable would be a mode too often
   */
  public Optional<StateSpace> realization() {
    Optional<StateSpace> whole = StateSpace.byRows(lines, scope.poles());
    Optional<StateSpace> least =
        whole.filter(found -> isReducible() && !hidesPoles()).flatMap(StateSpace::reachable);
    for (Complex pole : surplus) {
      if (!Sample.isStable(pole, scope.isInShifts())
          && least.filter(found -> found.reaches(pole)).isEmpty()) {
        throw new InputException(
            "its entries share the pole %s, which is not stable, and cannot be realized exactly without a surplus mode there; give it as {A, B, C, D}"
                .formatted(Sample.text(pole)));
      }
    }
    return least.or(() -> whole).map(found -> byColumns ? found.transposed() : found);
  }

  /** Whether an entry has a pole under a zero, which a minimal realization would lose. */
  private boolean hidesPoles() {
    return entries.stream()
        .flatMap(List::stream)
        .anyMatch(
            entry ->
                entry.poles().stream()
                    .anyMatch(
                        pole ->
                            RationalPolynomial.of(pole)
                                    .orElseThrow()
                                    .gcd(RationalPolynomial.of(entry).orElseThrow())
                                    .degree()
                                > 0));
  }
}
