package io.ximax.search.design.margin;

import io.ximax.model.criteria.Analysis;
import io.ximax.model.criteria.Criteria;
import io.ximax.model.criteria.Criterion;
import io.ximax.search.lmi.LmiSolution;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * The quadratic margin is quasi-convex in W, so its optimum is the end of the longest interval on
 * which a {@link QuadraticLmi} has t > 0. Newton's method finds that end, within a bracket.
 *
 * <p>The LMI is imposed at the interval's ends, and at any point between where a solution was seen
 * to fail. The criterion measures each solution's true margin, which gives the lower side of the
 * bracket. The LMI is necessary, so its refutation gives the upper side.
 */
final class QuadraticForm implements LmiForm {
  @Override
  public Criterion criterion() {
    return Criteria.QUADRATIC;
  }

  @Override
  public Optimum improve(Analysis analysis, Proof start, boolean thorough) {
    if (!fits(analysis.system().partition()) || start.value() == 0) {
      return new Optimum(start, OptionalDouble.empty());
    }
    Bracket bracket = new Bracket(analysis, start);
    try {
      bracket.narrow(thorough ? 1e-6 : 0.5 * accuracy());
      return new Optimum(bracket.best, thorough ? bracket.upperBound() : OptionalDouble.empty());
    } catch (ArithmeticException illConditioned) {
      return new Optimum(bracket.best, OptionalDouble.empty());
    }
  }

  private static final class Bracket {
    private final Analysis analysis;
    private final double limit;
    private final List<Double> innerPoints = new ArrayList<>();
    private Proof best;
    private Proof reference;
    private double tooFar = Double.POSITIVE_INFINITY;

    Bracket(Analysis analysis, Proof start) {
      this.analysis = analysis;
      limit = analysis.system().coupling().limit();
      best = start;
      reference = start;
    }

    void narrow(double tolerance) {
      double trial = Math.min(limit, 3 * best.value());
      for (int round = 0;
          round < 60 && !best.margin().atLimit() && tooFar > best.value() * (1 + tolerance);
          round++) {
        QuadraticLmi lmi = pose(trial);
        LmiSolution solution = lmi.problem().solve(0.02, 1e-10);
        Proof found = accept(lmi, solution);
        boolean feasible = found != null && found.value() >= trial;
        if (found != null
            && !feasible
            && found.value() > 0
            && found.value() < 0.999 * trial
            && innerPoints.size() < 12) {
          innerPoints.add(lmi.weakestPoint(solution, found.value(), trial));
          continue;
        }
        tooFar = feasible ? tooFar : trial;
        double slope = lmi.slope(solution);
        double root =
            slope < 0
                ? trial - 0.5 * (solution.objective() + solution.bound()) / slope
                : Double.POSITIVE_INFINITY;
        if (root < best.value() * (1 + tolerance)
            && Math.abs(root - trial) < 100 * tolerance * trial) {
          return;
        }
        // Aim a little short of the root, since only a feasible trial gives a design.
        trial =
            inBracket(
                Math.min(
                    root
                        - Math.max(
                            0.5 * tolerance * trial,
                            0.03 * Math.abs(Math.min(root, limit) - trial)),
                    8 * best.value()));
      }
    }

    private double inBracket(double trial) {
      if (trial > best.value() && trial < tooFar) {
        return Math.min(limit, trial);
      }
      return Math.min(
          limit, Double.isFinite(tooFar) ? Math.sqrt(best.value() * tooFar) : 1.5 * best.value());
    }

    private QuadraticLmi pose(double end) {
      double[] points =
          Stream.concat(innerPoints.stream().filter(xi -> xi < end), Stream.of(end))
              .mapToDouble(xi -> xi)
              .toArray();
      return new QuadraticLmi(reference.functions(), points);
    }

    private @Nullable Proof accept(QuadraticLmi lmi, LmiSolution solution) {
      List<DMatrixRMaj> h = solution.objective() > 0 ? lmi.h(solution) : null;
      Proof found = h == null ? null : Proof.ofH(Criteria.QUADRATIC, analysis, h);
      if (found != null && found.value() > best.value()) {
        best = found;
        // Near the optimum G turns singular and makes a poor reference, so follow only large gains.
        reference =
            found.value() > 1.2 * reference.value() && solution.objective() > 1e-3
                ? found
                : reference;
      }
      return found;
    }

    OptionalDouble upperBound() {
      for (double excess = 1e-5; excess < 0.5 && best.value() * (1 + excess) < limit; excess *= 5) {
        double end = best.value() * (1 + excess);
        QuadraticLmi lmi = pose(end);
        LmiSolution solution = lmi.problem().solve(0.02, 1e-13);
        if (solution.bound() < 0 && lmi.isRefutedBy(solution)) {
          return OptionalDouble.of(end);
        }
      }
      return OptionalDouble.empty();
    }
  }
}
