package io.ximax.model.certificate.subject;

import io.ximax.model.Limits;
import io.ximax.model.algebra.Dyadic;
import io.ximax.model.algebra.Monomial;
import io.ximax.model.algebra.Triplets;
import io.ximax.model.declared.Uncertainty;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The rational function that takes the place of a nominal delay T in an anchor: a gain times Padé's
 * approximant of exp(−(λ − b)T), for the boundary b. On that its magnitude is the gain, and its
 * phase lags by no more than the delay's.
 */
public record Approximant(int parameter, int order, double gain) {
  public static final int MOST_ORDER = 200;

  /** The length of a number in an anchor, with its exponent. */
  private static final int MOST_BITS = 8192;

  /**
   * The factor of the input in state k, counted from 1. The approximant is a continued fraction of
   * tanh, whose states obey (4k − 2)(p_k + c_k u) = T (p'_(k−1) − p'_(k+1)) with p₀ = −p₁. Its
   * output is (1 − c₁) u − p₁.
   */
  public static int input(int order, int k) {
    return (order - k) % 2 == 0 ? 2 : 0;
  }

  /** The parameters that need one: the delays of a group that are nominally above 0, rising. */
  public static int[] needed(
      Uncertainty uncertainty, LoopEquations loop, Interconnection channels) {
    return IntStream.concat(
            Arrays.stream(channels.axes()),
            loop.terms().keySet().stream().flatMapToInt(Monomial::factors))
        .filter(
            axis ->
                uncertainty.kindOf(axis) == Uncertainty.Kind.DELAY
                    && uncertainty.parameters().get(axis - 1).nominal() > 0)
        .map(axis -> axis - 1)
        .distinct()
        .sorted()
        .toArray();
  }

  /**
   * The system that some channels describe with these in them, at a magnitude of ξ and with every
   * other parameter nominal.
   */
  public static Subject system(
      List<Approximant> all,
      Subject subject,
      Uncertainty uncertainty,
      LoopEquations loop,
      Interconnection channels,
      double coupling) {
    int n = loop.order();
    Map<Integer, Approximant> byAxis =
        all.stream().collect(Collectors.toMap(own -> own.parameter + 1, own -> own));
    int size =
        n
            + Arrays.stream(channels.axes())
                .map(
                    axis ->
                        all.stream()
                            .filter(own -> own.parameter + 1 == axis)
                            .mapToInt(Approximant::order)
                            .sum())
                .sum();
    Shapes.require(
        size <= Limits.VERDICT_STATES,
        "an anchor has more states than the limit of " + Limits.VERDICT_STATES);
    List<Map<Integer, Dyadic>> signals = new ArrayList<>();
    IntStream.range(0, loop.inputs())
        .forEach(
            j -> signals.add(j < 2 * n ? Map.of(j < n ? j : size + j - n, Dyadic.ONE) : Map.of()));
    List<Map<Integer, Dyadic>> rows =
        Stream.<Map<Integer, Dyadic>>generate(TreeMap::new).limit(size).toList();
    for (int i = 0, next = n; i < channels.channels(); i++) {
      Map<Integer, Dyadic> z = read(channels, i, signals);
      Map<Integer, Dyadic> w = new TreeMap<>();
      Approximant own = byAxis.get(channels.axes()[i]);
      if (own == null) {
        add(w, Dyadic.of(channels.axes()[i] == 0 ? coupling : 0), z);
      } else {
        own.filter(
            rows,
            next,
            z,
            Dyadic.of(uncertainty.parameters().get(own.parameter).nominal()),
            Dyadic.of(subject.boundary()));
        add(w, Dyadic.of(own.gain).times(Dyadic.of(1 - input(own.order, 1))).minus(Dyadic.ONE), z);
        add(w, Dyadic.of(-own.gain), Map.of(next, Dyadic.ONE));
        next += own.order;
      }
      signals.add(w);
    }
    loop.constant()
        .entries()
        .forEach(entry -> add(rows.get(entry.row()), entry.exact(), signals.get(entry.column())));
    channels
        .feeds()
        .entries()
        .forEach(
            entry ->
                add(
                    rows.get(entry.row()),
                    entry.exact(),
                    signals.get(loop.inputs() + entry.column())));
    return new Subject(
        "",
        List.of(),
        Map.of(),
        part(rows, size, Dyadic.MINUS_ONE),
        part(rows, 0, Dyadic.ONE),
        subject.decay(),
        0,
        1,
        null);
  }

  private static Map<Integer, Dyadic> read(
      Interconnection channels, int channel, List<Map<Integer, Dyadic>> signals) {
    Map<Integer, Dyadic> z = new TreeMap<>();
    channels.reads().entries().stream()
        .filter(entry -> entry.row() == channel)
        .forEach(entry -> add(z, entry.exact(), signals.get(entry.column())));
    return z;
  }

  private void filter(
      List<Map<Integer, Dyadic>> rows,
      int first,
      Map<Integer, Dyadic> z,
      Dyadic delay,
      Dyadic boundary) {
    for (int k = 1; k <= order; k++) {
      Map<Integer, Dyadic> row = rows.get(first + k - 1);
      add(row, Dyadic.of(4 * k - 2), Map.of(first + k - 1, Dyadic.ONE));
      add(row, Dyadic.of((4 * k - 2) * input(order, k)), z);
      IntFunction<Map<Integer, Dyadic>> rate =
          state -> Map.of(rows.size() + state, Dyadic.ONE, state, boundary.negated());
      add(row, k == 1 ? delay : delay.negated(), rate.apply(first + Math.max(0, k - 2)));
      add(row, k == order ? Dyadic.ZERO : delay, rate.apply(first + k));
    }
  }

  private static void add(Map<Integer, Dyadic> sum, Dyadic factor, Map<Integer, Dyadic> form) {
    if (factor.signum() != 0) {
      form.forEach((column, value) -> sum.merge(column, factor.times(value), Dyadic::plus));
      Shapes.require(
          sum.values().stream()
              .allMatch(
                  value ->
                      value.mantissa().bitLength() + Math.abs(value.exponent()) <= MOST_BITS
                          && Double.isFinite(value.toDouble())),
          "an anchor's numbers are too long");
    }
  }

  private static List<CompressedMatrix> part(
      List<Map<Integer, Dyadic>> rows, int left, Dyadic sign) {
    int n = rows.size();
    List<Triplets.Entry> entries = new ArrayList<>();
    IntStream.range(0, n)
        .forEach(
            i ->
                rows.get(i)
                    .forEach(
                        (j, value) -> {
                          if (j >= left && j < left + n && value.signum() != 0) {
                            entries.add(Triplets.Entry.of(i, j - left, value.times(sign)));
                          }
                        }));
    return List.of(CompressedMatrix.of(new Triplets(n, n, entries)));
  }
}
