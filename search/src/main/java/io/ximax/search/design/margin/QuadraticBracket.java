package io.ximax.search.design.margin;

import io.ximax.model.criteria.Analysis;
import io.ximax.model.criteria.Criteria;
import io.ximax.model.criteria.LyapunovFunctions;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.lyapunov.Pencil;
import io.ximax.model.lyapunov.SubsystemFunction;
import io.ximax.search.lmi.LmiSolution;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;

/**
 * Closes in on the best quadratic margin. One thread's, for one use.
 *
 * <p>The LMI is imposed at the interval's ends, and at any point between where a solution was seen
 * to fail. The criterion measures each solution's true margin, which gives the lower side of the
 * bracket. The LMI is necessary, so its refutation gives the upper side.
 */
final class QuadraticBracket {
  private static final int MOST_ROUNDS = 60;

  /** The first trial, as a multiple of the start's margin. */
  private static final double FIRST_REACH = 3;

  /** The farthest that Newton's method may aim, as a multiple of the best margin. */
  private static final double FARTHEST_REACH = 8;

  /** The same where it has no root to offer, and no trial has failed yet. */
  private static final double BLIND_REACH = 1.5;

  /**
   * Only a feasible trial gives a design, so each stops this share of its step short of the root.
   */
  private static final double UNDERSHOOT = 0.03;

  /** A root is believed if the trial that predicts it lies within this many tolerances. */
  private static final double TRUSTED_STEP = 100;

  /** A solution that holds for less than this share of its trial has failed between the points. */
  private static final double INNER_FAILURE = 0.999;

  private static final int MOST_INNER_POINTS = 12;

  /**
   * Near the optimum G turns singular and makes a poor reference. So the reference follows only a
   * gain by this factor, and only with a slack t above {@link #REFERENCE_SLACK}.
   */
  private static final double REFERENCE_GAIN = 1.2;

  private static final double REFERENCE_SLACK = 1e-3;

  /** A trial needs only the sign and the rough size of t. */
  private static final double RELATIVE_GAP = 0.02;

  private static final double TRIAL_GAP = 1e-10;
  private static final double REFUTATION_GAP = 1e-13;

  /** Refutations are tried at these relative distances above the margin, in a geometric series. */
  private static final double FIRST_EXCESS = 1e-5;

  private static final double EXCESS_GROWTH = 5;
  private static final double LAST_EXCESS = 0.5;

  /** A refutation within this share of the margin ends the search. */
  private static final double SETTLED = 2e-3;

  /** Newton's method creeps if so many of its trials in a row pass without its steps halving. */
  private static final int CREEPING = 3;

  /** How often the bracket is opened again around the best design, if nothing refutes it. */
  private static final int RESTARTS = 3;

  private final Analysis analysis;
  private final double limit;
  private final List<Double> innerPoints = new ArrayList<>();
  private Proof best;
  private Proof reference;
  private double tooFar = Double.POSITIVE_INFINITY;

  QuadraticBracket(Analysis analysis, Proof start) {
    this.analysis = analysis;
    limit = analysis.system().coupling().limit();
    best = start;
    reference = start;
  }

  Proof best() {
    return best;
  }

  /**
   * Narrows the bracket, and returns a ξ that multipliers refute. A trial may fail by rounding
   * alone, so without one it starts again around other references for as long as that gains.
   */
  OptionalDouble settle(double tolerance) {
    for (int restart = 0; ; restart++) {
      double before = best.value();
      narrow(tolerance);
      OptionalDouble bound = upperBound();
      if (bound.orElse(limit) <= best.value() * (1 + SETTLED)
          || restart == RESTARTS
          || (restart > 1 && best.value() <= before * (1 + SETTLED))) {
        return bound;
      }
      // A start in uneven units may have proved the most by luck, and still be a poor reference.
      Proof balanced = restart == 0 ? Proof.balanced(Criteria.QUADRATIC, analysis) : null;
      reference = balanced == null ? between(reference, best) : balanced;
      innerPoints.clear();
      tooFar = Double.POSITIVE_INFINITY;
    }
  }

  /**
   * Near the second design, but with a G as far from singular as a little of the first makes it.
   */
  private Proof between(Proof first, Proof second) {
    List<DMatrixRMaj> g = new ArrayList<>();
    for (int i = 0; i < analysis.system().partition().count(); i++) {
      SubsystemFunction from = first.functions().parts().get(i);
      SubsystemFunction to = second.functions().parts().get(i);
      double size = Math.pow(Matrices.norm(Matrices.times(from.forward(), to.back())), 2);
      g.add(Matrices.plus(to.g(), REFERENCE_SLACK / size, from.g()));
    }
    return Objects.requireNonNullElse(
        Proof.attempt(Criteria.QUADRATIC, () -> analysis.functions(g)), second);
  }

  /** Narrows the bracket to a relative width. */
  void narrow(double tolerance) {
    double trial = Math.min(limit, FIRST_REACH * best.value());
    double lastStep = 0;
    int creeping = 0;
    for (int round = 0; round < MOST_ROUNDS && !isClosed(tolerance); round++) {
      QuadraticLmi lmi = new QuadraticLmi(reference.functions(), points(trial));
      LmiSolution solution = lmi.problem().solve(RELATIVE_GAP, TRIAL_GAP);
      double reached = accept(lmi, solution);
      if (reached > 0
          && reached < INNER_FAILURE * trial
          && innerPoints.size() < MOST_INNER_POINTS) {
        innerPoints.add(lmi.weakestPoint(solution, reached, trial));
        continue;
      }
      tooFar = reached >= trial ? tooFar : trial;
      double root = root(lmi, solution, trial);
      if (root < best.value() * (1 + tolerance)
          && Math.abs(root - trial) < TRUSTED_STEP * tolerance * trial) {
        return;
      }
      double shortfall =
          Math.max(0.5 * tolerance * trial, UNDERSHOOT * Math.abs(Math.min(root, limit) - trial));
      double step = root / trial - 1;
      creeping = reached >= trial && step > 0.5 * lastStep ? creeping + 1 : 0;
      lastStep = step;
      double aim = creeping > CREEPING ? Math.max(root, trial * (1 + creeping * step)) : root;
      trial = inBracket(Math.min(aim - shortfall, FARTHEST_REACH * best.value()));
    }
  }

  private boolean isClosed(double tolerance) {
    return best.margin().atLimit() || tooFar <= best.value() * (1 + tolerance);
  }

  /** Where the tangent to t at a trial reaches 0, or infinity if it does not fall. */
  private static double root(QuadraticLmi lmi, LmiSolution solution, double trial) {
    double slope = lmi.slope(solution);
    return slope < 0
        ? trial - 0.5 * (solution.objective() + solution.bound()) / slope
        : Double.POSITIVE_INFINITY;
  }

  private double inBracket(double trial) {
    if (trial > best.value() && trial < tooFar) {
      return Math.min(limit, trial);
    }
    return Math.min(
        limit,
        Double.isFinite(tooFar) ? Math.sqrt(best.value() * tooFar) : BLIND_REACH * best.value());
  }

  private double[] points(double end) {
    return Stream.concat(innerPoints.stream().filter(xi -> xi < end), Stream.of(end))
        .mapToDouble(xi -> xi)
        .toArray();
  }

  /**
   * Keeps a solution if it is the best so far, and returns its true margin, or 0 if it has none.
   */
  private double accept(QuadraticLmi lmi, LmiSolution solution) {
    List<DMatrixRMaj> h = solution.objective() > 0 ? lmi.h(solution) : null;
    Proof found = h == null ? null : Proof.ofH(Criteria.QUADRATIC, analysis, h);
    if (found == null) {
      return 0;
    }
    best = found.value() > best.value() ? found : best;
    if (found.value() > REFERENCE_GAIN * reference.value()
        && solution.objective() > REFERENCE_SLACK) {
      reference = found;
    }
    return found.value();
  }

  /**
   * The nearest ξ above the best margin that multipliers refute, if any is. Each loop of subsystems
   * must pass on its own, and is tried alone, as one that is not at its limit would hide the
   * others.
   */
  private OptionalDouble upperBound() {
    LyapunovFunctions around =
        reference.functions().withAllowance(SubsystemFunction.Allowance.CEILING);
    Pencil pencil = around.pencil(SubsystemFunction::graded);
    List<int[]> loops = QuadraticLmi.loops(analysis.system().partition(), pencil);
    for (double excess = FIRST_EXCESS;
        excess < LAST_EXCESS && best.value() * (1 + excess) < limit;
        excess *= EXCESS_GROWTH) {
      double end = best.value() * (1 + excess);
      for (int[] loop : loops) {
        QuadraticLmi lmi = new QuadraticLmi(around, pencil, loop, points(end));
        LmiSolution solution = lmi.problem().solve(RELATIVE_GAP, REFUTATION_GAP);
        if (solution.bound() < 0 && lmi.isRefutedBy(solution)) {
          return OptionalDouble.of(end);
        }
      }
    }
    return OptionalDouble.empty();
  }
}
