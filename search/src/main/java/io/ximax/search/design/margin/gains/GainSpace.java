package io.ximax.search.design.margin.gains;

import io.ximax.model.InputException;
import io.ximax.model.Limits;
import io.ximax.model.assessment.Modes;
import io.ximax.model.criteria.Analysis;
import io.ximax.model.linalg.Schur;
import io.ximax.model.structure.Stabilization;
import io.ximax.model.system.CoupledSystem;
import io.ximax.model.system.Gain;
import io.ximax.model.system.Model;
import io.ximax.model.system.TimeBase;
import io.ximax.search.design.Scores;
import io.ximax.search.optimizer.Variable;
import io.ximax.work.Once;
import io.ximax.work.Work;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/** The free gains of a problem, as the leading variables of a search. */
public final class GainSpace {
  private final Model model;
  private final double decay;
  private final int[] free;
  private final List<Variable> variables;
  private final Supplier<Optional<double[]>> stabilizing;

  /** Takes a bold first move of a gain, as a share of its range. */
  public GainSpace(Model model, double decay, boolean fixed, double stepShare) {
    this.model = model;
    this.decay = decay;
    List<Gain> gains = model.gains();
    free =
        IntStream.range(0, gains.size())
            .filter(k -> !fixed && gains.get(k).min() < gains.get(k).max())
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
                    : Work.regardless(() -> Stabilization.ofWhole(model)));
  }

  /** Gains that make the whole system stable. Subsystems that ximax chose were found at them. */
  public Optional<double[]> stabilizing() {
    return stabilizing.get();
  }

  public Model model() {
    return model;
  }

  public double decay() {
    return decay;
  }

  /** The system at some gains, with the required decay rate. */
  public CoupledSystem system(double[] gains) {
    return model.system(gains).withDecay(decay);
  }

  public List<Variable> variables() {
    return variables;
  }

  /** The position of a variable among all the gains. */
  public int gainOf(int variable) {
    return free[variable];
  }

  /** All the gains at a point. */
  public double[] gains(double[] point) {
    return gains(point, Gain.values(model.gains()));
  }

  /** Overwrites the free ones among the given gains, and returns them. */
  public double[] gains(double[] point, double[] gains) {
    for (int k = 0; k < free.length; k++) {
      gains[free[k]] = point[k];
    }
    return gains;
  }

  /** A point with its free gains taken from all the gains. Any further variables stay. */
  public double[] with(double[] point, double[] gains) {
    double[] changed = point.clone();
    IntStream.range(0, free.length).forEach(k -> changed[k] = gains[free[k]]);
    return changed;
  }

  /**
   * Whether its eigenvalues show the whole system to be stable, with nominal values. A large one
   * has none.
   */
  boolean isStable(double[] gains) {
    return model.partition().stateCount() <= Limits.EXACT_MARGIN_STATES && decayRate(gains) > 0;
  }

  /** That of the nominal system's slowest mode, to the digits that are known, or NaN. */
  public double decayRate(double[] gains) {
    try {
      return Modes.of(model.system(gains)).value().map(Modes::decayRate).orElse(Double.NaN);
    } catch (InputException | ArithmeticException undefined) {
      return Double.NaN;
    }
  }

  /** The score of gains by that rate alone, with all its digits. It is below that of any margin. */
  public double decayScore(double[] gains) {
    double growth = Modes.growth(model, gains, Math.abs(model.coupling().nominal()), new double[0]);
    return Double.isNaN(growth) ? Scores.HOPELESS : Scores.withoutMerit(-growth);
  }

  /** Returns null where a subsystem is unstable, or the gains leave the model undefined. */
  public @Nullable Analysis analysis(double[] gains) {
    try {
      return Analysis.of(system(gains));
    } catch (InputException e) {
      return null;
    }
  }

  /** How far a subsystem's worst mode lies beyond the boundary. */
  private static double excess(DMatrixRMaj p, TimeBase time) {
    return time.isDiscrete() ? time.modes(p).get(0).getMagnitude() - 1 : Schur.of(p).abscissa();
  }

  /** The score of gains that have no proof. It rises as the unstable eigenvalues move left. */
  public double shortfall(double[] gains) {
    try {
      CoupledSystem system = system(gains);
      if (system.uncertainty().isDelayed()) {
        double growth = Modes.growth(model, gains, 0, new double[0]);
        return Double.isNaN(growth)
            ? Scores.HOPELESS
            : Scores.infeasible(Math.max(0, growth + system.decay()));
      }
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
