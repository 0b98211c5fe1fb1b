package io.ximax.model.frequency;

import java.util.Comparator;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;

/** A linear combination of signals, which tells a sum that has cancelled from a small one. */
final class LinearForm {
  /** A sum below this share of its terms counts as 0. The verifier charges for what is left out. */
  private static final double CANCELLED = 1e-11;

  private final NavigableMap<Integer, Sum> sums = new TreeMap<>();

  private record Sum(double value, double size) {
    Sum plus(Sum other) {
      return new Sum(value + other.value, size + other.size);
    }

    double kept() {
      return Math.abs(value) > CANCELLED * size ? value : 0;
    }
  }

  /** Hears of a signal and its weight. */
  interface Visitor {
    void visit(int signal, double weight);
  }

  void add(int signal, double weight) {
    sums.merge(signal, new Sum(weight, Math.abs(weight)), Sum::plus);
  }

  void add(double factor, LinearForm other) {
    other.forEach((signal, weight) -> add(signal, factor * weight));
  }

  double weight(int signal) {
    Sum sum = sums.get(signal);
    return sum == null ? 0 : sum.kept();
  }

  void forEach(Visitor visitor) {
    sums.forEach(
        (signal, sum) -> {
          if (sum.kept() != 0) {
            visitor.visit(signal, sum.value);
          }
        });
  }

  /** The signal with the greatest weight, unless all are 0. */
  Optional<Integer> pivot() {
    return sums.keySet().stream()
        .filter(signal -> weight(signal) != 0)
        .max(Comparator.comparingDouble(signal -> Math.abs(weight(signal))));
  }
}
