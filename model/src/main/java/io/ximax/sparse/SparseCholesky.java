package io.ximax.sparse;

import io.ximax.graph.Elimination;
import io.ximax.graph.Graph;
import io.ximax.work.Parallel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;

/**
 * The multifrontal Cholesky factorization (Duff and Reid 1983) of symmetric matrices of one
 * pattern. A matrix is an array with a value for each of a list of entries. A workspace for one
 * caller at a time.
 */
public final class SparseCholesky {
  /** What a front and an entry cost beside the arithmetic, in multiply-adds. */
  private static final int OVERHEAD = 40;

  /** Subtrees of up to this share of the work are factored side by side. */
  private static final double SUBTREE = 0.1;

  /** A dense front. Its unknowns are counted by rank. */
  private static final class Front {
    private final int[] unknowns;
    private final int own;
    private final List<Front> children = new ArrayList<>();

    /** Where its later unknowns lie in its parent. */
    private int[] inParent = new int[0];

    /** Its own rows of the factor. Until its parent takes them, also the rows that are left. */
    private double[][] rows = new double[0][];

    private int firstEntry;
    private int entryCount;
    private int descendants;
    private double subtreeWork;

    Front(int[] unknowns, int own) {
      this.unknowns = unknowns;
      this.own = own;
    }
  }

  private final int[] rank;
  private final List<Front> fronts = new ArrayList<>();

  /** The entries, front by front: their places in a matrix's array, and their rows and columns. */
  private final int[] sources;

  private final char[] entryRows;
  private final char[] entryColumns;
  private final List<List<Front>> subtrees = new ArrayList<>();
  private final List<Front> crown = new ArrayList<>();

  /**
   * Prepares for a pattern.
   *
   * @param elimination an order for groups of unknowns, whose graph has an edge for each entry
   * @param groupOf each unknown's node of that graph
   * @param entries gives the row and column of each value in turn, and is asked twice. An entry
   *     stands for its mirror image too, and equal ones add up. One with a row of −1 is ignored
   */
  public SparseCholesky(Elimination elimination, int[] groupOf, Consumer<Graph.Edges> entries) {
    rank = new int[groupOf.length];
    Front[] owner = formFronts(elimination, groupOf);
    entries.accept(
        (row, column) -> {
          if (row >= 0) {
            owner[Math.min(rank[row], rank[column])].entryCount++;
          }
        });
    int total = 0;
    for (Front front : fronts) {
      front.firstEntry = total;
      total += front.entryCount;
      front.entryCount = 0;
    }
    sources = new int[total];
    entryRows = new char[total];
    entryColumns = new char[total];
    int[] source = {0};
    entries.accept(
        (row, column) -> {
          if (row >= 0) {
            place(owner, source[0], rank[row], rank[column]);
          }
          source[0]++;
        });
    schedule(elimination);
  }

  private Front[] formFronts(Elimination elimination, int[] groupOf) {
    int[] starts = new int[elimination.eliminated() + 1];
    for (int group : groupOf) {
      starts[elimination.rank(group) + 1]++;
    }
    for (int k = 1; k < starts.length; k++) {
      starts[k] += starts[k - 1];
    }
    int[] next = starts.clone();
    Arrays.setAll(rank, unknown -> next[elimination.rank(groupOf[unknown])]++);
    Front[] owner = new Front[rank.length];
    for (Elimination.Front nodes : elimination.fronts()) {
      int size = 0;
      int own = 0;
      for (int k = 0; k < nodes.nodes().length; k++) {
        int at = elimination.rank(nodes.nodes()[k]);
        size += starts[at + 1] - starts[at];
        own = k < nodes.own() ? size : own;
      }
      int[] unknowns = new int[size];
      size = 0;
      for (int node : nodes.nodes()) {
        int at = elimination.rank(node);
        for (int unknown = starts[at]; unknown < starts[at + 1]; unknown++) {
          unknowns[size++] = unknown;
        }
      }
      if (size > Character.MAX_VALUE) {
        throw new IllegalArgumentException(size + " unknowns are too many for one dense front");
      }
      Front front = new Front(unknowns, own);
      Arrays.fill(owner, unknowns[0], unknowns[0] + own, front);
      fronts.add(front);
    }
    return owner;
  }

  private void place(Front[] owner, int source, int first, int second) {
    Front front = owner[Math.min(first, second)];
    int at = front.firstEntry + front.entryCount++;
    int column = Math.max(first, second) - front.unknowns[0];
    sources[at] = source;
    entryRows[at] = (char) (Math.min(first, second) - front.unknowns[0]);
    entryColumns[at] =
        (char) (column < front.own ? column : locate(front, Math.max(first, second)));
  }

  private static int locate(Front front, int unknown) {
    return Objects.checkIndex(Arrays.binarySearch(front.unknowns, unknown), front.unknowns.length);
  }

  private void schedule(Elimination elimination) {
    double total = 0;
    for (int k = 0; k < fronts.size(); k++) {
      Front front = fronts.get(k);
      int size = front.unknowns.length;
      double work = (0.5 * front.own + OVERHEAD) * size * size;
      total += work;
      front.subtreeWork += work;
      int above = elimination.fronts().get(k).parent();
      if (above >= 0) {
        Front parent = fronts.get(above);
        parent.children.add(front);
        parent.descendants += front.descendants + 1;
        parent.subtreeWork += front.subtreeWork;
        front.inParent = new int[size - front.own];
        Arrays.setAll(front.inParent, i -> locate(parent, front.unknowns[front.own + i]));
      }
    }
    for (int k = fronts.size() - 1; k >= 0; k--) {
      Front front = fronts.get(k);
      if (front.subtreeWork > SUBTREE * total) {
        crown.add(front);
      } else {
        subtrees.add(fronts.subList(k - front.descendants, k + 1));
        k -= front.descendants;
      }
    }
    Collections.reverse(crown);
  }

  /**
   * Factors a matrix whose diagonal is first multiplied by 1 + ridge, and then raised by a shift.
   * False unless that is positive definite.
   */
  public boolean factor(double[] values, double ridge, double shift) {
    AtomicBoolean definite = new AtomicBoolean(true);
    Consumer<List<Front>> run =
        some -> {
          for (int k = 0; k < some.size() && definite.get(); k++) {
            if (!factor(some.get(k), values, ridge, shift)) {
              definite.set(false);
            }
          }
        };
    double work = 0;
    for (List<Front> subtree : subtrees) {
      work += subtree.get(subtree.size() - 1).subtreeWork;
    }
    Parallel.forEach(subtrees.size(), work, k -> run.accept(subtrees.get(k)));
    run.accept(crown);
    return definite.get();
  }

  private boolean factor(Front front, double[] values, double ridge, double shift) {
    int size = front.unknowns.length;
    double[][] rows = Arrays.copyOf(front.rows, size);
    for (int i = 0; i < size; i++) {
      if (i < front.rows.length) {
        Arrays.fill(rows[i], i, size, 0);
      } else {
        rows[i] = new double[size];
      }
    }
    front.rows = rows;
    for (int at = front.firstEntry; at < front.firstEntry + front.entryCount; at++) {
      rows[entryRows[at]][entryColumns[at]] += values[sources[at]];
    }
    for (int i = 0; i < front.own; i++) {
      rows[i][i] += ridge * rows[i][i] + shift;
    }
    for (Front child : front.children) {
      int[] places = child.inParent;
      for (int i = 0; i < places.length; i++) {
        double[] source = child.rows[child.own + i];
        double[] target = rows[places[i]];
        for (int j = i; j < places.length; j++) {
          target[places[j]] += source[child.own + j];
        }
      }
      child.rows = Arrays.copyOf(child.rows, child.own);
    }
    return Squares.eliminate(rows, front.own);
  }

  /** The solution for the matrix that was last factored. */
  public double[] solve(double[] right) {
    double[] y = new double[rank.length];
    for (int k = 0; k < y.length; k++) {
      y[rank[k]] = right[k];
    }
    for (Front front : fronts) {
      int[] unknowns = front.unknowns;
      for (int i = 0; i < front.own; i++) {
        double[] row = front.rows[i];
        double multiple = y[unknowns[i]] / row[i];
        for (int j = i + 1; j < row.length; j++) {
          y[unknowns[j]] -= multiple * row[j];
        }
      }
    }
    for (int k = fronts.size() - 1; k >= 0; k--) {
      Front front = fronts.get(k);
      int[] unknowns = front.unknowns;
      for (int i = front.own - 1; i >= 0; i--) {
        double[] row = front.rows[i];
        double sum = y[unknowns[i]];
        for (int j = i + 1; j < row.length; j++) {
          sum -= row[j] * y[unknowns[j]];
        }
        y[unknowns[i]] = sum / row[i];
      }
    }
    double[] x = new double[y.length];
    Arrays.setAll(x, k -> y[rank[k]]);
    return x;
  }
}
