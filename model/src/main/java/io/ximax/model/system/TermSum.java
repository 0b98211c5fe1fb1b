package io.ximax.model.system;

import io.ximax.model.algebra.Dyadic;
import io.ximax.model.algebra.Monomial;
import io.ximax.model.algebra.Triplets;
import io.ximax.model.declared.Uncertainty;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntBinaryOperator;
import java.util.function.Predicate;

/**
 * A matrix that is polynomial in ξ and the parameters, with its entries in one array. Far from the
 * nominal values an expansion cancels, as that of k⁴ does near k = 0, so an entry that doubles
 * would lose is summed exactly. Immutable.
 */
final class TermSum {
  /** A sum below this share of its terms' sizes has lost too many digits. */
  private static final double CANCELLED = 1e-6;

  private record Placed(Uncertainty.Term term, int[] places, double[] values) {}

  private final int length;
  private final List<Placed> terms;

  /** Takes the place of each row and column in an array of some length. */
  TermSum(List<Uncertainty.Term> terms, int length, IntBinaryOperator place) {
    this.length = length;
    this.terms =
        terms.stream()
            .map(
                term ->
                    new Placed(
                        term,
                        term.matrix().entries().stream()
                            .mapToInt(e -> place.applyAsInt(e.row(), e.column()))
                            .toArray(),
                        term.matrix().entries().stream()
                            .mapToDouble(Triplets.Entry::value)
                            .toArray()))
            .toList();
  }

  /** The sum of the terms that have some products of deviations. */
  double[] at(Point point, Predicate<Monomial> taken) {
    double[] sum = new double[length];
    double[] sizes = new double[length];
    for (Placed placed : terms) {
      if (taken.test(placed.term.deviations())) {
        double factor = placed.term.factorAt(point.xi(), point.deviations());
        for (int k = 0; k < placed.places.length; k++) {
          sum[placed.places[k]] += factor * placed.values[k];
          sizes[placed.places[k]] += Math.abs(factor * placed.values[k]);
        }
      }
    }
    Map<Integer, Dyadic> cancelled = new HashMap<>();
    for (int k = 0; k < length; k++) {
      if (Math.abs(sum[k]) < CANCELLED * sizes[k] && Double.isFinite(sizes[k])) {
        cancelled.put(k, Dyadic.ZERO);
      }
    }
    if (!cancelled.isEmpty()) {
      terms.stream()
          .filter(placed -> taken.test(placed.term.deviations()))
          .forEach(placed -> addExactly(placed, point, cancelled));
      cancelled.forEach((k, value) -> sum[k] = value.toDouble());
    }
    return sum;
  }

  private static void addExactly(Placed placed, Point point, Map<Integer, Dyadic> sums) {
    Dyadic factor =
        placed.term.factorAt(Dyadic.of(point.xi()), k -> Dyadic.of(point.deviations()[k]));
    for (int k = 0; k < placed.places.length; k++) {
      Triplets.Entry entry = placed.term.matrix().entries().get(k);
      sums.computeIfPresent(
          placed.places[k], (place, sum) -> sum.plus(factor.times(entry.exact())));
    }
  }
}
