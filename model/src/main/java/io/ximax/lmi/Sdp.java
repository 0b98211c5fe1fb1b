package io.ximax.lmi;

import io.ximax.work.Parallel;
import io.ximax.work.Stopped;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.MatrixFeatures_DDRM;

/** Maximize bᵀy subject to C_j + Σ_k y_k A_jk ⪰ 0 for each constraint j. Built by one thread. */
public final class Sdp {
  /**
   * A start that never reaches the constraints may lie too near, and is moved out by this factor.
   */
  private static final double FARTHER = 1e8;

  private static final double FARTHEST = 1e24;

  /** One inequality. Its matrices are symmetric, and only their lower triangles are read. */
  public final class Constraint {
    private final int index;
    private final DMatrixRMaj constant;
    private final Map<Integer, Term> terms = new TreeMap<>();
    private final List<Products.Product> products = new ArrayList<>();

    private Constraint(DMatrixRMaj constant) {
      index = constraints.size();
      this.constant = constant.copy();
      check(constant);
    }

    /** Gives a variable its coefficient, once. Zeros are not stored. */
    public Constraint add(int variable, DMatrixRMaj coefficient) {
      check(coefficient);
      Term term = Term.of(coefficient);
      Objects.checkIndex(variable, objective.size());
      if (term.places().length > 0 && terms.put(variable, term) != null) {
        throw new IllegalArgumentException("variable " + variable + " has a coefficient already");
      }
      return this;
    }

    /** Adds factor · T Y Tᵀ. */
    public Constraint addCongruence(double factor, DMatrixRMaj t, MatrixVariable y) {
      DMatrixRMaj half = t.copy();
      CommonOps_DDRM.scale(0.5 * factor, half);
      return add(half, y, t);
    }

    /**
     * Adds L Y Rᵀ + R Y Lᵀ for a matrix Y of unknowns, which may have any number of such terms. One
     * of order 1 stands for that multiple of I.
     */
    public Constraint add(DMatrixRMaj left, MatrixVariable y, DMatrixRMaj right) {
      for (DMatrixRMaj side : List.of(left, right)) {
        if (side.numRows != order()
            || side.numCols != (y.order() == 1 ? left.numCols : y.order())) {
          throw new IllegalArgumentException(
              "a factor does not fit its constraint and its unknowns");
        }
        checkFinite(side);
      }
      Products.Product product = new Products.Product(y, left, right);
      if (y.isKronecker()) {
        products.add(product);
      } else {
        expand(product, terms);
      }
      return this;
    }

    private void expand(Products.Product product, Map<Integer, Term> target) {
      int variable = product.variable().first();
      List<DMatrixRMaj> basis = product.variable().basis(product.left().numCols);
      for (Term term : Term.of(product.left(), basis, product.right())) {
        if (term.places().length > 0) {
          target.merge(variable, term, Term::plus);
        }
        variable++;
      }
    }

    private void check(DMatrixRMaj matrix) {
      if (matrix.numRows != order() || matrix.numCols != order() || order() == 0) {
        throw new IllegalArgumentException(
            "the matrices of a constraint must be square and of one order");
      }
      checkFinite(matrix);
    }

    private void checkFinite(DMatrixRMaj matrix) {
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

    Coefficients coefficients() {
      return coefficients(UnaryOperator.identity());
    }

    Coefficients coefficients(UnaryOperator<Map<Integer, Term>> change) {
      return new Coefficients(order(), change.apply(terms), products);
    }

    /** The coefficient of each variable. */
    Map<Integer, Term> terms() {
      if (products.isEmpty()) {
        return terms;
      }
      Map<Integer, Term> all = new TreeMap<>(terms);
      products.forEach(product -> expand(product, all));
      return all;
    }

    private int variableCount() {
      return terms.size()
          + products.stream()
              .map(Products.Product::variable)
              .distinct()
              .mapToInt(MatrixVariable::count)
              .sum();
    }

    boolean hasProducts() {
      return !products.isEmpty();
    }
  }

  private final List<Double> objective = new ArrayList<>();
  private final List<Constraint> constraints = new ArrayList<>();

  private final Map<MatrixVariable, DMatrixRMaj> balance = new LinkedHashMap<>();

  /**
   * About the multiply-adds that a constraint in some variables adds to an iteration, with what
   * short loops waste.
   */
  public static double work(double order, double variables) {
    return (14 * order + 300) * order * order + 20 * variables * variables;
  }

  /** The same for all its constraints. */
  public double work() {

    return constraints.stream()
        .mapToDouble(constraint -> work(constraint.order(), constraint.variableCount()))
        .sum();
  }

  /** Adds a variable with its weight b_k in the objective, and returns its number k. */
  public int addVariable(double weight) {
    objective.add(weight);
    return objective.size() - 1;
  }

  /** Adds a symmetric matrix whose entries are variables with no weight. */
  public MatrixVariable addMatrix(int order) {
    return addMatrix(order, List.of());
  }

  /** The same, as a combination of a basis of the symmetric matrices. */
  public MatrixVariable addMatrix(int order, List<DMatrixRMaj> basis) {
    MatrixVariable matrix = new MatrixVariable(objective.size(), order, basis);
    objective.addAll(Collections.nCopies(matrix.count(), 0.0));
    return matrix;
  }

  /**
   * Adds ⟨C, Y⟩ to the one sum that is held at 0. As an inequality, or solved for one variable, a
   * sum over a whole network would make the Schur complement dense.
   */
  public void addToBalance(DMatrixRMaj c, MatrixVariable y) {
    balance.put(y, c);
  }

  /** Adds an inequality with its constant C_j. Threads may fill different ones at once. */
  public Constraint addConstraint(DMatrixRMaj constant) {
    Constraint constraint = new Constraint(constant);
    constraints.add(constraint);
    return constraint;
  }

  /** Solves until bound − objective ≤ absoluteGap + relativeGap · |objective|, or says why not. */
  public SdpSolution solve(double relativeGap, double absoluteGap) {
    return solve(method -> method.solve(relativeGap, absoluteGap));
  }

  /** The same, but work that is stopped gives its best iterate, as stalled, if it has one. */
  public SdpSolution solveOrSettle(double relativeGap, double absoluteGap) {
    return solve(
        method -> {
          try {
            return method.solve(relativeGap, absoluteGap);
          } catch (Stopped stopped) {
            SdpSolution best = method.best();
            if (best == null || !method.isFeasible()) {
              throw stopped;
            }
            return best;
          }
        });
  }

  private SdpSolution solve(Function<InteriorPoint, SdpSolution> run) {
    if (objective.isEmpty() || constraints.isEmpty()) {
      throw new IllegalStateException("a problem needs a variable and a constraint");
    }
    double[] b = objective.stream().mapToDouble(weight -> weight).toArray();
    double[] weights = balanceWeights();
    boolean bordered =
        !balance.isEmpty()
            && (b.length > InteriorPoint.FEW_VARIABLES
                || constraints.stream().anyMatch(Constraint::hasProducts));
    Substitution substitution = new Substitution(bordered ? new double[b.length] : weights);
    List<Coefficients> maps =
        Parallel.map(
            constraints.size(),
            InteriorPoint.SET_UP * constraints.size(),
            j ->
                constraints
                    .get(j)
                    .coefficients(
                        balance.isEmpty() || bordered
                            ? UnaryOperator.identity()
                            : substitution::applyTo));
    for (double reach = 1; ; reach *= FARTHER) {
      InteriorPoint method =
          new InteriorPoint(b, bordered ? new Balance(weights, b) : null, constraints, maps, reach);
      SdpSolution solution = run.apply(method).completedBy(substitution);
      if (solution.status() != SdpSolution.Status.STALLED
          || method.isFeasible()
          || reach >= FARTHEST) {
        return solution;
      }
    }
  }

  private double[] balanceWeights() {
    double[] weights = new double[objective.size()];
    balance.forEach((y, c) -> y.addWeights(c, weights));
    return weights;
  }

  /** The problem in SDPA's sparse format, for other solvers. They minimize −bᵀy. */
  public String toSdpa() {
    return Sdpa.of(objective, constraints, new Substitution(balanceWeights()));
  }
}
