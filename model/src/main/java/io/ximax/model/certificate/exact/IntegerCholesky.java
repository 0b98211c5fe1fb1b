package io.ximax.model.certificate.exact;

import io.ximax.graph.BlockLayout;
import io.ximax.graph.Elimination;
import io.ximax.graph.Graph;
import io.ximax.model.algebra.Dyadic;
import io.ximax.work.Parallel;
import io.ximax.work.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * Proves a symmetric matrix positive definite that is known in whole units of 2⁻⁵⁸, each entry to
 * within one unit.
 *
 * <p>It takes off one l lᵀ after another, as Cholesky does, and shows that what is left is
 * diagonally dominant. Floating point only proposes each l. Every difference is taken in integers,
 * and each row is charged for its residuals and for a unit of each product that is cut short.
 */
final class IntegerCholesky {
  /** Stands for an entry above 4 in size, which no matrix with a diagonal near 1 can afford. */
  static final long TOO_LARGE = Long.MIN_VALUE;

  static final int BITS = 58;

  /** The units that a pivot keeps back for the residual of each entry of its row. */
  static final int RESERVE = 1024;

  /** The l have this many bits, so that the high word of a product of two is in units. */
  private static final int FACTOR_BITS = (BITS + Long.SIZE) / 2;

  /** So few rows are not worth sharing among threads. */
  private static final int FEW_ROWS = 64;

  private IntegerCholesky() {}

  /** A number in whole units, rounded down. */
  static long cut(Dyadic value) {
    if (value.signum() == 0) {
      return 0;
    }
    return value.magnitude() > 2 ? TOO_LARGE : value.scaledTo(-BITS).longValue();
  }

  /** Takes a dense matrix, of which it reads and overwrites the upper triangle. */
  static boolean holds(long[][] rows) {
    try {
      return eliminate(rows, rows.length, new long[rows.length]);
    } catch (ArithmeticException overflow) {
      return false;
    }
  }

  /** Takes a sparse matrix with both its triangles, and an order for its graph. */
  static boolean holds(BlockLayout layout, Elimination order, long[] values) {
    try {
      return new Fronts(layout, order, values).eliminateAll();
    } catch (ArithmeticException overflow) {
      return false;
    }
  }

  private static boolean eliminate(long[][] rows, int pivots, long[] charges) {
    int n = rows.length;
    long[] l = new long[n];
    for (int k = 0; k < pivots; k++) {
      long[] pivot = rows[k];
      double available = (double) pivot[k] - (double) charges[k] - (double) RESERVE * (n - k);
      if (!(available > 0)) {
        return false;
      }
      double root = Math.sqrt(Math.scalb(available, -BITS));
      l[k] = (long) Math.scalb(root, FACTOR_BITS);
      long left = Math.subtractExact(pivot[k], Math.multiplyHigh(l[k], l[k]) + 2);
      for (int j = k + 1; j < n; j++) {
        l[j] = (long) Math.scalb((double) pivot[j] / root, FACTOR_BITS - BITS);
        long residual = Math.subtractExact(pivot[j], Math.multiplyHigh(l[k], l[j]));
        long charge = Math.addExact(Math.absExact(residual), 2);
        left = Math.subtractExact(left, charge);
        charges[j] = Math.addExact(charges[j], Math.addExact(charge, n - k));
      }
      if (left <= charges[k]) {
        return false;
      }
      int next = k + 1;
      if (n - next > FEW_ROWS) {
        Parallel.forEach(
            n - next, 2.0 * (n - next) * (n - next), i -> subtract(rows[next + i], l, next + i));
      } else {
        for (int i = next; i < n; i++) {
          subtract(rows[i], l, i);
        }
      }
    }
    return true;
  }

  private static void subtract(long[] row, long[] l, int i) {
    long factor = l[i];
    for (int j = i; factor != 0 && j < row.length; j++) {
      row[j] = Math.subtractExact(row[j], Math.multiplyHigh(factor, l[j]));
    }
  }

  /** What is left of a front, for its parent. */
  private record Rest(int[] states, long[][] rows, long[] charges, int first) {}

  /**
   * The multifrontal form (Duff and Reid 1983). It checks that each entry is used, so the order is
   * not trusted.
   */
  private static final class Fronts {
    private final BlockLayout layout;
    private final Elimination order;
    private final long[] values;
    private final Map<Integer, List<Rest>> waiting = new HashMap<>();

    /** Each state's place in the present front, or −1. */
    private final int[] place;

    private final boolean[] gone;

    Fronts(BlockLayout layout, Elimination order, long[] values) {
      this.layout = layout;
      this.order = order;
      this.values = values;
      place = new int[layout.order()];
      Arrays.fill(place, -1);
      gone = new boolean[layout.graph().size()];
    }

    boolean eliminateAll() {
      for (int k = 0; k < order.fronts().size(); k++) {
        if (!eliminateFront(k, order.fronts().get(k))) {
          return false;
        }
      }
      return waiting.isEmpty() && IntStream.range(0, gone.length).allMatch(node -> gone[node]);
    }

    private boolean eliminateFront(int index, Elimination.Front front) {
      Work.check();
      int[] states =
          Arrays.stream(front.nodes())
              .flatMap(
                  node -> IntStream.range(layout.firstState(node), layout.firstState(node + 1)))
              .toArray();
      IntStream.range(0, states.length).forEach(k -> place[states[k]] = k);
      long[][] rows = new long[states.length][states.length];
      long[] charges = new long[states.length];
      int own = 0;
      for (int k = 0; k < front.own(); k++) {
        addRowsOf(front.nodes()[k], rows);
        own += layout.size(front.nodes()[k]);
      }
      for (Rest rest : Objects.requireNonNullElse(waiting.remove(index), List.<Rest>of())) {
        add(rest, rows, charges);
      }
      Arrays.stream(states).forEach(state -> place[state] = -1);
      if (own < states.length) {
        waiting
            .computeIfAbsent(front.parent(), key -> new ArrayList<>())
            .add(new Rest(states, rows, charges, own));
      }
      return eliminate(rows, own, charges);
    }

    private void addRowsOf(int i, long[][] rows) {
      Graph graph = layout.graph();
      for (int edge = graph.start(i); edge < graph.start(i + 1); edge++) {
        int j = graph.column(edge);
        for (int row = 0; !gone[j] && row < layout.size(i); row++) {
          System.arraycopy(
              values,
              layout.offset(edge) + row * layout.size(j),
              rows[place[layout.firstState(i) + row]],
              place[layout.firstState(j)],
              layout.size(j));
        }
      }
      gone[i] = true;
    }

    private void add(Rest rest, long[][] rows, long[] charges) {
      for (int i = rest.first; i < rest.states.length; i++) {
        int row = place[rest.states[i]];
        charges[row] = Math.addExact(charges[row], rest.charges[i]);
        for (int j = i; j < rest.states.length; j++) {
          int other = place[rest.states[j]];
          long[] target = rows[Math.min(row, other)];
          target[Math.max(row, other)] =
              Math.addExact(target[Math.max(row, other)], rest.rows[i][j]);
        }
      }
    }
  }
}
