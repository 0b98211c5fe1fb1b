package io.ximax.search.design.margin;

import io.ximax.lmi.SdpSolution;
import io.ximax.model.Once;
import io.ximax.model.criteria.Analysis;
import io.ximax.model.criteria.Criteria;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.lyapunov.SubsystemFunction;
import io.ximax.work.Work;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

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

  /** The same where the search is resumed. */
  private static final double RESUMED_REACH = 1.01;

  /** A solution that holds for less than this share of its trial has failed between the points. */
  private static final double INNER_FAILURE = 0.999;

  private static final int MOST_INNER_POINTS = 12;

  /**
   * Near the optimum G turns singular and makes a poor reference. So the reference follows only a
   * gain by this factor, and only with a slack t above {@link #REFERENCE_SLACK}.
   */
  private static final double REFERENCE_GAIN = 1.2;

  private static final double REFERENCE_SLACK = 1e-3;

  /** The shares of the reference that are added to a solution, in a geometric series. */
  private static final double LEAST_BLEND = 0.01;

  private static final double BLEND_GROWTH = 3;

  /** A trial needs only the sign and the rough size of t. */
  private static final double RELATIVE_GAP = 0.02;

  private static final double TRIAL_GAP = 1e-10;

  /** A refutation within this share of the margin ends the search. */
  private static final double SETTLED = 2e-3;

  /** Up to this work of an iteration in Kronecker form, the form without it is within reach. */
  private static final double EXPLICIT_WORK = 3e7;

  /** How often the bracket is opened again around the best design, if nothing refutes it. */
  private static final int RESTARTS = 3;

  private final Analysis analysis;
  private final double limit;
  private final List<Double> innerPoints = new ArrayList<>();
  private Proof best;
  private Proof reference;
  private final Split split;
  private final Consumer<Proof> gains;
  private boolean byEntries;

  /** Whether Newton's method ended the last narrowing, and not just trials that failed. */
  private boolean converged;

  private double[] burdens;

  /** That of the present reference. */
  private Supplier<QuadraticFrame> frame = new Once<>(this::formFrame);

  private final double firstReach;
  private final boolean blends;

  QuadraticBracket(LmiForm.Task task, Split split) {
    analysis = task.analysis();
    this.split = split;
    gains = task.gains();
    blends = task.thorough() && !split.isCostly();
    limit = analysis.system().coupling().limit();
    best = task.best();
    boolean resumed = best.value() > task.start().value();
    reference = resumed ? between(task.start(), best) : best;
    firstReach = resumed ? RESUMED_REACH : FIRST_REACH;
    byEntries = split.isCoarse();
    burdens = new double[analysis.system().partition().count()];
  }

  private QuadraticFrame formFrame() {
    return new QuadraticFrame(reference.functions().pencil(SubsystemFunction::graded), byEntries);
  }

  private void refer(Proof next) {
    reference = next;
    frame = new Once<>(this::formFrame);
  }

  Proof best() {
    return best;
  }

  /**
   * Narrows the bracket, and returns a ξ that multipliers refute. A trial may fail by rounding
   * alone, so without one it starts again around other references for as long as that gains.
   */
  OptionalDouble settle(double tolerance) {
    OptionalDouble bound = OptionalDouble.empty();
    for (int restart = 0; ; restart++) {
      double before = best.value();
      Work.inPhase("solving the LMIs", () -> narrow(tolerance));
      bound =
          DoubleStream.concat(
                  bound.stream(), Work.inPhase("bounding the margin", this::upperBound).stream())
              .min();
      boolean gained = best.value() > before * (1 + SETTLED);
      if (isBelieved(restart, gained, bound)
          || bound.orElse(limit) <= best.value() * (1 + SETTLED)
          || restart == RESTARTS
          || (restart > 1 && !gained)) {
        return bound;
      }
      // A start in uneven units may have proved the most by luck, and still be a poor reference.
      Proof balanced =
          restart == 0 && !(split.isCostly() && converged)
              ? Proof.balanced(Criteria.QUADRATIC, analysis)
              : null;
      refer(balanced == null ? between(reference, best) : balanced);
      // The Kronecker form is the faster, and the other the more accurate.
      byEntries &= converged || split.cost().work() > EXPLICIT_WORK;
      innerPoints.clear();
    }
  }

  /** A costly search is believed once it has converged, unless its bound shows room for more. */
  private boolean isBelieved(int restart, boolean gained, OptionalDouble bound) {
    boolean noRoomShown = bound.isEmpty() || split.cover().kind() == Decomposition.PAIRS;
    return split.isCostly() && converged && (restart == 0 ? noRoomShown : !gained);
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
        Proof.attempt(
            Criteria.QUADRATIC, () -> analysis.functions(g).raised(second.functions().exponents())),
        second);
  }

  /** Narrows the bracket to a relative width, and returns its lower side. */
  Proof narrow(double tolerance) {
    Trials trials = new Trials(firstReach * best.value(), limit, tolerance, split.isCostly());

    for (int round = 0; round < MOST_ROUNDS && !trials.areOver(best.value()); round++) {
      double trial = trials.next();
      QuadraticLmi lmi = new QuadraticLmi(frame.get(), split, points(trial));
      SdpSolution solution =
          lmi.problem().solve(RELATIVE_GAP, split.isCostly() ? Split.COSTLY_GAP : TRIAL_GAP);
      double reached = accept(lmi, solution, trial);
      if (reached > 0
          && reached < INNER_FAILURE * trial
          && innerPoints.size() < MOST_INNER_POINTS) {
        innerPoints.add(lmi.weakestPoint(solution, reached, trial));
      } else {
        trials.record(
            best.value(),
            reached,
            0.5 * (solution.objective() + solution.bound()),
            lmi.slope(solution));
      }
    }
    converged = trials.hasConverged();
    return best;
  }

  /** The linearization at the best design. */
  GainModel model() {
    return new GainModel() {
      @Override
      public double[] step(Nudges nudges, double[] least, double[] most) {
        return QuadraticStep.of(
            between(reference, best).functions(), split, points(best.value()), nudges, least, most);
      }
    };
  }

  private double[] points(double end) {
    return Stream.concat(innerPoints.stream().filter(xi -> xi < end), Stream.of(end))
        .mapToDouble(xi -> xi)
        .toArray();
  }

  /**
   * Keeps a solution if it is the best so far, and returns its true margin, or 0 if it has none.
   */
  private double accept(QuadraticLmi lmi, SdpSolution solution, double trial) {
    Proof found = solution.objective() > 0 ? proofOf(lmi.w(solution), trial) : null;
    if (found == null) {
      return 0;
    }
    if (found.value() > best.value()) {
      best = found;
      gains.accept(found);
    }
    if (found.value() > INNER_FAILURE * best.value()) {
      burdens = lmi.burdens(solution);
    }
    if (found.value() > REFERENCE_GAIN * reference.value()
        && solution.objective() > REFERENCE_SLACK) {
      refer(found);
    }
    return found.value();
  }

  /**
   * A W that is all but singular can lose more to the allowance for rounding than it has gained. A
   * little of the reference mends that, and is tried where a stiff system's solution falls short.
   */
  private @Nullable Proof proofOf(List<DMatrixRMaj> w, double trial) {
    Proof found = Proof.ofW(analysis, reference.functions(), w);
    for (double share = LEAST_BLEND;
        blends && share < 1 && found != null && found.value() < INNER_FAILURE * trial;
        share *= BLEND_GROWTH) {
      double added = share;
      List<DMatrixRMaj> blend =
          w.stream()
              .map(block -> Matrices.plus(block, added, Matrices.identity(block.numRows)))
              .toList();
      found = found.orBetter(Proof.ofW(analysis, reference.functions(), blend));
    }
    return found;
  }

  private OptionalDouble upperBound() {
    return best.margin().atLimit()
        ? OptionalDouble.empty()
        : new QuadraticCeiling(reference.functions(), burdens, byEntries)
            .above(best.value(), limit, this::points);
  }
}
