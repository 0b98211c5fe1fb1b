package io.ximax.model.aggregate;

import io.ximax.model.InputException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;

/**
 * A minimum-degree elimination order for a sparse matrix, with the entries that its LU factors
 * have. Chains and trees get no fill at all.
 */
final class FillPattern {
  private static final double MOST_WORK = 2e9;

  private final int[] rank;
  private final int[][] upper;
  private final int[][] lower;

  FillPattern(int size, int[] rows, int[] columns) {
    rank = new int[size];
    List<Set<Integer>> neighbours = new ArrayList<>();
    for (int i = 0; i < size; i++) {
      neighbours.add(new HashSet<>());
    }
    for (int k = 0; k < rows.length; k++) {
      if (rows[k] != columns[k]) {
        neighbours.get(rows[k]).add(columns[k]);
        neighbours.get(columns[k]).add(rows[k]);
      }
    }
    int sparse = eliminate(neighbours);
    upper = new int[size][];
    int[] counts = new int[size];
    for (int i = 0; i < size; i++) {
      int[] later = new int[rank[i] < sparse ? neighbours.get(i).size() : size - 1 - rank[i]];
      Iterator<Integer> next = neighbours.get(i).iterator();
      for (int k = 0; k < later.length; k++) {
        later[k] = rank[i] < sparse ? rank[next.next()] : rank[i] + 1 + k;
        counts[later[k]]++;
      }
      upper[rank[i]] = later;
    }
    lower = new int[size][];
    for (int k = size - 1; k >= 0; k--) {
      lower[k] = new int[counts[k]];
      for (int later : upper[k]) {
        lower[later][--counts[later]] = k;
      }
    }
  }

  /** Ranks the nodes, and returns how many were eliminated before the rest was as good as full. */
  private int eliminate(List<Set<Integer>> neighbours) {
    int size = rank.length;
    TreeSet<Long> byDegree = new TreeSet<>();
    for (int i = 0; i < size; i++) {
      byDegree.add((long) neighbours.get(i).size() * size + i);
    }
    int done = 0;
    while (byDegree.first() / size < Math.min(64, (size - done) / 4)) {
      int node = (int) (Objects.requireNonNull(byDegree.pollFirst()) % size);
      rank[node] = done++;
      for (int other : neighbours.get(node)) {
        Set<Integer> joined = neighbours.get(other);
        byDegree.remove((long) joined.size() * size + other);
        joined.addAll(neighbours.get(node));
        joined.remove(node);
        joined.remove(other);
        byDegree.add((long) joined.size() * size + other);
      }
    }
    if (Math.pow(size - done, 3) / 3 > MOST_WORK) {
      throw new InputException(
          (size - done)
              + " subsystems are in effect all coupled to each other, above the limit of "
              + (int) Math.cbrt(3 * MOST_WORK));
    }
    int sparse = done;
    for (long key : byDegree) {
      rank[(int) (key % size)] = done++;
    }
    return sparse;
  }

  /** The step at which a row is eliminated. The other methods count in steps. */
  int rank(int row) {
    return rank[row];
  }

  /** The columns of a row of U right of the diagonal. */
  int[] upper(int step) {
    return upper[step];
  }

  /** The columns of a row of L left of the diagonal, rising. */
  int[] lower(int step) {
    return lower[step];
  }
}
