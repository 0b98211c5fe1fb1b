package io.ximax.search.design.margin;

import io.ximax.model.InputException;
import io.ximax.model.Limits;
import io.ximax.model.Once;
import io.ximax.model.assessment.Modes;
import io.ximax.model.criteria.Analysis;
import io.ximax.model.linalg.Schur;
import io.ximax.model.structure.Stabilization;
import io.ximax.model.system.CoupledSystem;
import io.ximax.model.system.Gain;
import io.ximax.model.system.TimeBase;
import io.ximax.search.design.Scores;
import io.ximax.search.optimizer.Variable;
import io.ximax.work.Work;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/** The free gains of a problem, as the leading variables of a search. */
final class GainSpace {
  private final MarginProblem problem;
  private final int[] free;
  private final List<Variable> variables;
  private final Supplier<Optional<double[]>> stabilizing;

  GainSpace(MarginProblem problem, double stepShare) {
    this.problem = problem;
    List<Gain> gains = problem.model().gains();
    free =
        IntStream.range(0, gains.size())
            .filter(k -> !problem.fixGains() && gains.get(k).min() < gains.get(k).max())
            .toArray();
    variables =
        Arrays.stream(free)
            .mapToObj(gains::get)
            .map(g -> new Variable(g.min(), g.max(), g.value(), stepShare * (g.max() - g.min())))
            .toList();
    stabilizing =
        new Once<>(
            () ->
                free.length == 0
                    ? Optional.empty()
                    : Work.regardless(() -> Stabilization.ofWhole(problem.model())));
  }

  /** Gains that make the whole system stable. Subsystems that ximax chose were found at them. */
  Optional<double[]> stabilizing() {
    return stabilizing.get();
  }

  List<Variable> variables() {
    return variables;
  }

  /** The position of a variable among all the gains. */
  int gainOf(int variable) {
    return free[variable];
  }

  /** All the gains at a point. */
  double[] gains(double[] point) {
    return gains(point, Gain.values(problem.model().gains()));
  }

  /** Overwrites the free ones among the given gains, and returns them. */
  double[] gains(double[] point, double[] gains) {
    for (int k = 0; k < free.length; k++) {
      gains[free[k]] = point[k];
    }
    return gains;
  }

  /** A point with its free gains taken from all the gains. Any further variables stay. */
  double[] with(double[] point, double[] gains) {
    double[] changed = point.clone();
    IntStream.range(0, free.length).forEach(k -> changed[k] = gains[free[k]]);
    return changed;
  }

  /**
   * Whether its eigenvalues show the whole system to be stable, with nominal values. A large one
   * has none.
   */
  boolean isStable(double[] gains) {
    return problem.model().partition().stateCount() <= Limits.EXACT_MARGIN_STATES
        && decayRate(gains) > 0;
  }

  /** That of the nominal system's slowest mode, to the digits that are known, or NaN. */
  double decayRate(double[] gains) {
    try {
      return Modes.of(problem.model().system(gains))
          .value()
          .map(Modes::decayRate)
          .orElse(Double.NaN);
    } catch (InputException | ArithmeticException undefined) {
      return Double.NaN;
    }
  }

  /** The score of gains by that rate alone, with all its digits. It is below that of any margin. */
  double decayScore(double[] gains) {
    double growth =
        Modes.growth(
            problem.model(), gains, Math.abs(problem.model().coupling().nominal()), new double[0]);
    return Double.isNaN(growth) ? Scores.HOPELESS : Scores.withoutMerit(-growth);
  }

  /** Returns null where a subsystem is unstable, or the gains leave the model undefined. */
  static @Nullable Analysis analysis(MarginProblem problem, double[] gains) {
    try {
      return Analysis.of(problem.model().system(gains).withDecay(problem.decay()));
    } catch (InputException e) {
      return null;
    }
  }

  /** How far a subsystem's worst mode lies beyond the boundary. */
  private static double excess(DMatrixRMaj p, TimeBase time) {
    return time.isDiscrete() ? time.modes(p).get(0).getMagnitude() - 1 : Schur.of(p).abscissa();
  }

  /** The score of gains that have no proof. It rises as the unstable eigenvalues move left. */
  double shortfall(double[] gains) {
    try {
      CoupledSystem system = problem.model().system(gains).withDecay(problem.decay());
      double excess = 0;
      for (int i = 0; i < system.partition().count(); i++) {
        excess += Math.max(0, excess(system.subsystem(i), system.time()));
      }
      return Scores.infeasible(excess);
    } catch (InputException e) {
      return Scores.HOPELESS;
    }
  }
}
