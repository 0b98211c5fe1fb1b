package io.ximax.model.roots;

import io.ximax.model.algebra.Triplets;
import io.ximax.model.certificate.subject.Approximant;
import io.ximax.model.certificate.subject.Interconnection;
import io.ximax.model.certificate.subject.LoopEquations;
import io.ximax.model.declared.Uncertainty;
import io.ximax.model.frequency.Symbols;
import io.ximax.model.linalg.ComplexMatrix;
import io.ximax.model.linalg.ComplexSchur;
import io.ximax.model.system.TimeBase;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.complex.Complex;

/**
 * The rightmost roots of a group whose q are not all real: the eigenvalues with Padé's approximants
 * for its delays, polished by Newton's method. It may miss a root of a high frequency, until it is
 * told of one. Safe to share.
 */
public final class RootFinder {
  /** The order that it starts with, and the most states that a higher one may add. */
  private static final int FIRST_ORDER = 4;

  private static final int MOST_ADDED = 30;

  /**
   * A mode with less damping than this is to be resolved, which takes this order for each radian of
   * lag.
   */
  private static final double LIGHT = 0.3;

  private static final double ORDER_A_RADIAN = 0.7;

  /** So many of the rightmost are always polished, and so many if their lags are not resolved. */
  private static final int POLISHED = 2;

  private static final int RESCUED = 8;
  private static final int MOST_HINTS = 4;

  /** Beyond this lag, a small relative step says nothing of a root. */
  private static final double MOST_LAG = 1e4;

  /** A root whose imaginary part is below this share of it is real. */
  private static final double REAL = 1e-9;

  private final LoopEquations loop;
  private final Interconnection channels;
  private final Characteristic characteristic;
  private final Symbols symbols;
  private final TimeBase time;
  private final boolean conjugate;
  private volatile List<Complex> hints = List.of();

  public RootFinder(LoopEquations loop, Interconnection channels, Symbols symbols, TimeBase time) {
    this.loop = loop;
    this.channels = channels;
    this.symbols = symbols;
    this.time = time;
    characteristic = new Characteristic(loop);
    conjugate =
        Arrays.stream(channels.axes())
            .mapToObj(symbols.uncertainty()::kindOf)
            .allMatch(kind -> kind == Uncertainty.Kind.REAL || kind == Uncertainty.Kind.DELAY);
  }

  /** From now on it also looks near this root. */
  public synchronized void remember(Complex root) {
    hints = Stream.concat(Stream.of(root), hints.stream()).limit(MOST_HINTS).toList();
  }

  public Optional<Complex> near(double[] point, Complex start) {
    return characteristic
        .root(lambda -> symbols.at(point, lambda), start)
        .filter(
            root ->
                Arrays.stream(channels.axes())
                    .allMatch(axis -> delay(point, axis) * root.abs() < MOST_LAG))
        .map(this::upper);
  }

  private Complex upper(Complex root) {
    return Math.abs(root.getImaginary()) < REAL * root.abs()
        ? new Complex(root.getReal())
        : conjugate && root.getImaginary() < 0 ? root.conjugate() : root;
  }

  private double delay(double[] point, int axis) {
    return symbols.uncertainty().kindOf(axis) == Uncertainty.Kind.DELAY
        ? symbols.delay(axis, point[axis])
        : 0;
  }

  /**
   * The slowest to die out first, and one of each conjugate pair. There are none where E is
   * singular.
   */
  public List<Complex> at(double[] point) {
    double[] delays =
        Arrays.stream(channels.axes())
            .mapToDouble(axis -> delay(point, axis))
            .filter(delay -> delay > 0)
            .toArray();
    double longest = Arrays.stream(delays).max().orElse(0);
    List<Complex> candidates = eigenvalues(point, FIRST_ORDER, delays.length);
    double fastest =
        candidates.stream()
            .filter(root -> root.getReal() + time.decay() > -LIGHT * root.abs())
            .mapToDouble(root -> Math.abs(root.getImaginary()))
            .max()
            .orElse(0);
    int order =
        (int)
            Math.max(
                FIRST_ORDER,
                Math.min(
                    MOST_ADDED / Math.max(1.0, delays.length),
                    2 + ORDER_A_RADIAN * fastest * longest));
    candidates = order > FIRST_ORDER ? eigenvalues(point, order, delays.length) : candidates;
    if (longest == 0 || candidates.isEmpty()) {
      return candidates;
    }
    List<Complex> roots = new ArrayList<>();
    for (int k = 0; k < candidates.size(); k++) {
      Complex candidate = candidates.get(k);
      boolean resolved = candidate.abs() * longest <= order;
      Optional<Complex> root =
          k < (resolved ? POLISHED : RESCUED) ? near(point, candidate) : Optional.empty();
      root.or(() -> Optional.of(candidate).filter(own -> resolved)).ifPresent(roots::add);
    }
    hints.forEach(hint -> near(point, hint).ifPresent(roots::add));
    return sorted(roots.isEmpty() ? candidates : roots);
  }

  private List<Complex> sorted(List<Complex> roots) {
    return roots.stream()
        .sorted(
            Comparator.comparingDouble(root -> time.isDiscrete() ? -root.abs() : -root.getReal()))
        .toList();
  }

  private List<Complex> eigenvalues(double[] point, int order, int filters) {
    int size = loop.order() + order * filters;
    ComplexMatrix both = approximated(point, order, size);
    try {
      return sorted(
          ComplexSchur.eigenvaluesOfPencil(both).stream()
              .filter(root -> !conjugate || root.getImaginary() >= -REAL * root.abs())
              .map(this::upper)
              .toList());
    } catch (ArithmeticException singular) {
      return List.of();
    }
  }

  /** [A, −E], with the states of each {@link Approximant} after the group's own. */
  private ComplexMatrix approximated(double[] point, int order, int size) {
    int n = loop.order();
    Complex[] q = symbols.at(point, new Complex(-time.decay())).q();
    ComplexMatrix signals = ComplexMatrix.zero(channels.signals(), 2 * size);
    IntStream.range(0, 2 * n).forEach(j -> signals.re()[j][j < n ? j : size + j - n] = 1);
    ComplexMatrix rows = ComplexMatrix.zero(size, 2 * size);
    List<Triplets.Entry> reads = channels.reads().entries();
    for (int i = 0, read = 0, next = n; i < channels.channels(); i++) {
      ComplexMatrix z = ComplexMatrix.zero(1, 2 * size);
      for (; read < reads.size() && reads.get(read).row() == i; read++) {
        z.addRow(0, reads.get(read).value(), 0, signals, reads.get(read).column(), 0);
      }
      Complex value = q[channels.axes()[i]];
      double delay = delay(point, channels.axes()[i]);
      if (delay > 0) {
        double gain = value.getReal() + 1;
        PadeFilter.addTo(rows, next, order, z, delay, time.decay());
        value = new Complex(gain * (1 - Approximant.input(order, 1)) - 1);
        signals.re()[2 * n + i][next] = -gain;
        next += order;
      }
      signals.addRow(2 * n + i, value.getReal(), value.getImaginary(), z, 0, 0);
    }
    loop.constant()
        .entries()
        .forEach(entry -> rows.addRow(entry.row(), entry.value(), 0, signals, entry.column(), 0));
    channels
        .feeds()
        .entries()
        .forEach(
            entry ->
                rows.addRow(entry.row(), entry.value(), 0, signals, 2 * n + entry.column(), 0));
    return rows;
  }
}
