package io.ximax.search.lmi;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.MatrixFeatures_DDRM;

/** Maximize bᵀy subject to C_j + Σ_k y_k A_jk ⪰ 0 for each constraint j. Built by one thread. */
public final class LmiProblem {
  /**
   * A start that never reaches the constraints may lie too near, and is moved out by this factor.
   */
  private static final double FARTHER = 1e8;

  private static final double FARTHEST = 1e24;

  /** The nonzero entries of a matrix's lower triangle, each at row · order + column. */
  record Term(int[] places, double[] values) {}

  /** One inequality. Its matrices are symmetric, and only their lower triangles are read. */
  public final class Constraint {
    private final int index;
    private final DMatrixRMaj constant;
    private final Map<Integer, Term> terms = new TreeMap<>();

    private Constraint(DMatrixRMaj constant) {
      index = constraints.size();
      this.constant = constant.copy();
      check(constant);
    }

    /** Gives a variable its coefficient, once. Zeros are not stored. */
    public Constraint add(int variable, DMatrixRMaj coefficient) {
      check(coefficient);
      int n = order();
      int[] places = new int[n * (n + 1) / 2];
      double[] values = new double[places.length];
      int count = 0;
      for (int i = 0; i < n; i++) {
        for (int place = i * n; place <= i * n + i; place++) {
          if (coefficient.data[place] != 0) {
            places[count] = place;
            values[count++] = coefficient.data[place];
          }
        }
      }
      Objects.checkIndex(variable, objective.size());
      if (count > 0
          && terms.put(
                  variable, new Term(Arrays.copyOf(places, count), Arrays.copyOf(values, count)))
              != null) {
        throw new IllegalArgumentException("variable " + variable + " has a coefficient already");
      }
      return this;
    }

    private void check(DMatrixRMaj matrix) {
      if (matrix.numRows != order() || matrix.numCols != order() || order() == 0) {
        throw new IllegalArgumentException(
            "the matrices of a constraint must be square and of one order");
      }
      if (MatrixFeatures_DDRM.hasUncountable(matrix)) {
        throw new ArithmeticException("a matrix inequality has a coefficient that is not finite");
      }
    }

    int index() {
      return index;
    }

    int order() {
      return constant.numRows;
    }

    DMatrixRMaj constant() {
      return constant;
    }

    Map<Integer, Term> terms() {
      return terms;
    }
  }

  private final List<Double> objective = new ArrayList<>();
  private final List<Constraint> constraints = new ArrayList<>();

  /** Adds a variable with its weight b_k in the objective, and returns its number k. */
  public int addVariable(double weight) {
    objective.add(weight);
    return objective.size() - 1;
  }

  /** Adds an inequality with its constant C_j. */
  public Constraint addConstraint(DMatrixRMaj constant) {
    Constraint constraint = new Constraint(constant);
    constraints.add(constraint);
    return constraint;
  }

  /** Solves until bound − objective ≤ absoluteGap + relativeGap · |objective|, or says why not. */
  public LmiSolution solve(double relativeGap, double absoluteGap) {
    if (objective.isEmpty() || constraints.isEmpty()) {
      throw new IllegalStateException("a problem needs a variable and a constraint");
    }
    double[] b = objective.stream().mapToDouble(weight -> weight).toArray();
    for (double reach = 1; ; reach *= FARTHER) {
      InteriorPoint method = new InteriorPoint(b, constraints, reach);
      LmiSolution solution = method.solve(relativeGap, absoluteGap);
      if (solution.status() != LmiSolution.Status.STALLED
          || method.isFeasible()
          || reach >= FARTHEST) {
        return solution;
      }
    }
  }

  /** The problem in SDPA's sparse format, for other solvers. They minimize −bᵀy. */
  public String toSdpa() {
    StringBuilder text = new StringBuilder(objective.size() + "\n" + constraints.size() + "\n");
    text.append(
            constraints.stream()
                .map(c -> Integer.toString(c.order()))
                .collect(Collectors.joining(" ")))
        .append('\n');
    text.append(objective.stream().map(b -> Double.toString(-b)).collect(Collectors.joining(" ")))
        .append('\n');
    for (Constraint constraint : constraints) {
      int n = constraint.order();
      for (int place = 0; place < n * n; place++) {
        if (place % n <= place / n && constraint.constant.data[place] != 0) {
          appendEntry(text, 0, constraint, place, -constraint.constant.data[place]);
        }
      }
      constraint.terms.forEach(
          (variable, term) -> {
            for (int k = 0; k < term.places().length; k++) {
              appendEntry(text, variable + 1, constraint, term.places()[k], term.values()[k]);
            }
          });
    }
    return text.toString();
  }

  private static void appendEntry(
      StringBuilder text, int matrix, Constraint constraint, int place, double value) {
    int n = constraint.order();
    text.append(
        matrix
            + " "
            + (constraint.index + 1)
            + " "
            + (place % n + 1)
            + " "
            + (place / n + 1)
            + " "
            + value
            + "\n");
  }
}
