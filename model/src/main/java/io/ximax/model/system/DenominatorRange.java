package io.ximax.model.system;

import io.ximax.model.algebra.Monomial;
import io.ximax.model.declared.Uncertainty;
import io.ximax.model.document.Numbers;
import io.ximax.model.expression.Denominators;
import io.ximax.model.expression.Form;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * Checks that a denominator keeps its sign, by interval arithmetic on ever smaller boxes. No proof
 * rests on it: where a denominator is 0 its row of E is too, and no Lyapunov inequality holds.
 */
final class DenominatorRange {
  private static final int MOST_BOXES = 20_000;

  /** Beside its nominal value of 1, a denominator this small is 0 but for rounding. */
  private static final double ZERO = 1e-12;

  private record Box(double[] low, double[] high, double bound) {}

  private final Map<Monomial, Double> terms = new LinkedHashMap<>();
  private final int[] used;

  private DenominatorRange(Form polynomial, double[] registers) {
    polynomial.terms().forEach((term, value) -> terms.put(term.monomial(), value.value(registers)));
    double nominal = terms.getOrDefault(Monomial.ONE, 0.0);
    terms.replaceAll((product, value) -> value / nominal);
    used = terms.keySet().stream().flatMapToInt(Monomial::factors).distinct().sorted().toArray();
  }

  static void requirePositive(
      Denominators.Denominator denominator,
      List<Uncertainty.Parameter> parameters,
      double[] registers) {
    DenominatorRange range = new DenominatorRange(denominator.polynomial(), registers);
    double[] near =
        range.nearZero(
            parameters.stream().mapToDouble(p -> p.min() - p.nominal()).toArray(),
            parameters.stream().mapToDouble(p -> p.max() - p.nominal()).toArray());
    if (near != null) {
      throw denominator
          .place()
          .error(
              "%s: a denominator can reach 0 within the stated ranges, between the nominal values and about %s; narrow the ranges"
                  .formatted(
                      denominator.what(),
                      Arrays.stream(range.used)
                          .mapToObj(
                              k ->
                                  parameters.get(k).name()
                                      + " = "
                                      + Numbers.format(parameters.get(k).nominal() + near[k], 4))
                          .collect(Collectors.joining(", "))));
    }
  }

  /** Deviations at which it is not positive, or cannot be told from 0. Null if there are none. */
  private double @Nullable [] nearZero(double[] low, double[] high) {
    Queue<Box> open = new PriorityQueue<>(Comparator.comparingDouble(Box::bound));
    open.add(box(low, high));
    for (int boxes = 0; !(open.element().bound > ZERO); boxes++) {
      Box box = open.remove();
      double[] point = lowestCorner(box);
      if (!(valueAt(point) > ZERO) || boxes == MOST_BOXES) {
        return point;
      }
      int axis =
          Arrays.stream(used)
              .boxed()
              .max(
                  Comparator.comparingDouble(
                      k -> high[k] > low[k] ? (box.high[k] - box.low[k]) / (high[k] - low[k]) : 0))
              .orElseThrow();
      double[] upTo = box.high.clone();
      double[] from = box.low.clone();
      upTo[axis] = 0.5 * (box.low[axis] + box.high[axis]);
      from[axis] = upTo[axis];
      open.add(box(box.low, upTo));
      open.add(box(from, box.high));
    }
    return null;
  }

  private double valueAt(double[] point) {
    return terms.entrySet().stream()
        .mapToDouble(term -> term.getValue() * term.getKey().at(point))
        .sum();
  }

  /** Takes the lower end of each parameter in turn. */
  private double[] lowestCorner(Box box) {
    double[] point = box.low.clone();
    for (int k : used) {
      double before = valueAt(point);
      point[k] = box.high[k];
      point[k] = valueAt(point) < before ? box.high[k] : box.low[k];
    }
    return point;
  }

  private Box box(double[] low, double[] high) {
    double bound = 0;
    for (var term : terms.entrySet()) {
      double least = term.getValue();
      double most = least;
      for (int k : term.getKey().factors().toArray()) {
        var products =
            DoubleStream.of(least * low[k], least * high[k], most * low[k], most * high[k])
                .summaryStatistics();
        least = products.getMin();
        most = products.getMax();
      }
      bound += least;
    }
    return new Box(low, high, bound);
  }
}
