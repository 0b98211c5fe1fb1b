package io.ximax.lmi;

import io.ximax.graph.Elimination;
import io.ximax.graph.Graph;
import io.ximax.sparse.SparseCholesky;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The matrix ⟨A_l, X A_k S⁻¹⟩ over all variables. Each constraint adds a dense part over its own,
 * so the whole is as sparse as the constraints are local.
 */
final class SchurComplement {
  /** A matrix that rounding makes indefinite has its diagonal raised, by shares in this range. */
  private static final double LEAST_RIDGE = 1e-14;

  private static final double MOST_RIDGE = 1e-7;

  private final List<Coefficients> maps;
  private final int[] starts;
  private final double[] values;
  private final SparseCholesky cholesky;

  SchurComplement(int variables, List<Coefficients> maps) {
    this.maps = maps;
    starts = new int[maps.size() + 1];
    for (int j = 0; j < maps.size(); j++) {
      long size = maps.get(j).variables().length;
      starts[j + 1] = Math.toIntExact(starts[j] + size * (size + 1) / 2);
    }
    int[] groupOf = groups(variables);
    int[] weights = new int[Arrays.stream(groupOf).max().orElseThrow() + 1];
    Arrays.stream(groupOf).forEach(group -> weights[group]++);
    int[] seenIn = new int[weights.length];
    List<int[]> cliques = new ArrayList<>();
    for (Coefficients map : maps) {
      int[] clique = new int[map.variables().length];
      int count = 0;
      for (int variable : map.variables()) {
        clique[count] = groupOf[variable];
        count += seenIn[groupOf[variable]] == cliques.size() + 1 ? 0 : 1;
        seenIn[groupOf[variable]] = cliques.size() + 1;
      }
      cliques.add(Arrays.copyOf(clique, count));
    }
    // A variable that no constraint has would leave the matrix singular.
    int[] idle = IntStream.range(0, variables).filter(k -> seenIn[groupOf[k]] == 0).toArray();
    values = new double[starts[maps.size()] + idle.length];
    Arrays.fill(values, starts[maps.size()], values.length, 1e-20);
    cholesky =
        new SparseCholesky(
            Elimination.of(Graph.ofCliques(weights.length, cliques), weights),
            groupOf,
            entries -> {
              maps.forEach(map -> triangle(map.variables(), entries));
              Arrays.stream(idle).forEach(k -> entries.add(k, k));
            });
  }

  private static void triangle(int[] variables, Graph.Edges entries) {
    for (int k = 0; k < variables.length; k++) {
      for (int l = k; l < variables.length; l++) {
        entries.add(variables[k], variables[l]);
      }
    }
  }

  /** Numbers the variables alike that the same constraints have, which are ordered as one. */
  private int[] groups(int variables) {
    int[] label = new int[variables];
    int total = 1 + maps.stream().mapToInt(map -> map.variables().length).sum();
    int[] successor = new int[total];
    int next = 1;
    for (Coefficients map : maps) {
      int firstNew = next;
      for (int variable : map.variables()) {
        if (successor[label[variable]] < firstNew) {
          successor[label[variable]] = next++;
        }
        label[variable] = successor[label[variable]];
      }
    }
    Arrays.fill(successor, -1);
    next = 0;
    for (int k = 0; k < variables; k++) {
      if (successor[label[k]] < 0) {
        successor[label[k]] = next++;
      }
      label[k] = successor[label[k]];
    }
    return label;
  }

  /** Forms one constraint's part. Threads may form different parts at once. */
  void form(int constraint, double[][] x, double[][] inverse) {
    maps.get(constraint).schurComplement(x, inverse, values, starts[constraint]);
  }

  /** Doubles a variable's diagonal entry in the parts that are formed, and returns what it was. */
  double doubleDiagonal(int variable) {
    double sum = 0;
    for (int j = 0; j < maps.size(); j++) {
      int[] own = maps.get(j).variables();
      for (int k = 0; k < own.length; k++) {
        if (own[k] == variable) {
          int place = starts[j] + Coefficients.rowStart(k, own.length) + k;
          sum += values[place];
          values[place] *= 2;
        }
      }
    }
    return sum;
  }

  /** False if no small ridge makes the matrix definite. */
  boolean factor() {
    for (double ridge = 0; ridge <= MOST_RIDGE; ridge = Math.max(LEAST_RIDGE, 100 * ridge)) {
      if (factor(ridge, 0)) {
        return true;
      }
    }
    return false;
  }

  boolean factor(double ridge, double shift) {
    return cholesky.factor(values, ridge, shift);
  }

  double[] solve(double[] right) {
    return cholesky.solve(right);
  }
}
