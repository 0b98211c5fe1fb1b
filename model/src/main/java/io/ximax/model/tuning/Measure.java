package io.ximax.model.tuning;

import io.ximax.climb.Interval;
import io.ximax.model.certificate.subject.Region;
import io.ximax.model.declared.Uncertainty;
import io.ximax.model.pencil.GainPencil;
import io.ximax.model.robust.Radial;
import io.ximax.model.robust.RobustSystem;
import io.ximax.model.system.Model;
import java.util.List;
import java.util.function.Supplier;

/**
 * A figure of a model that is the least over all that it declares, as a function of the gains. A
 * search of the whole set is slow, and finds a {@link Case}. The least over a list of those is
 * quick, and has derivatives. Immutable.
 */
public abstract sealed class Measure permits DecayMeasure, MarginMeasure {
  /** The most cases that one search gives. They share the scalings of what varies in time. */
  static final int MOST_CASES = 4;

  /** About the multiply-adds of the eigenvalues for each state cubed, and of any call. */
  private static final double EIGENVALUE_WORK = 20;

  private static final double CALL_WORK = 4000;

  /** A peak gain costs so many times that, and a complex block or a delay so many. */
  private static final double PEAK_COST = 15;

  private static final double COMPLEX_COST = 4;
  private static final int PADE_STATES = 4;

  /** The logarithm of a scaling stays within this. */
  public static final Interval SCALING = new Interval(-40, 40);

  /**
   * The figure.
   *
   * @param gradient by each gain and then each scaling. Those that are left off are 0
   */
  public record Level(double value, Supplier<double[]> gradient) {}

  /** What a search of the whole set has found, worst first. */
  public record Worst(double value, List<Case> cases) {}

  final Model model;
  final List<GainPencil> pencils;
  final Radial radial;

  Measure(Model model) {
    this.model = model;
    pencils = GainPencil.of(model);
    radial = new Radial(model.uncertainty());
  }

  public List<GainPencil> pencils() {
    return pencils;
  }

  /** The number of its scalings. */
  public int scalings() {
    return pencils.get(0).ports().length;
  }

  /** How many cases one search gives at most. */
  public int mostCases() {
    return scalings() == 0 ? 1 : MOST_CASES;
  }

  /** That of its coupling. */
  public double limit() {
    return model.coupling().limit();
  }

  /** Whether the least over its cases may lie well below what a search gives. */
  public boolean isLoose() {
    return false;
  }

  /** Whether it has but one case. */
  public boolean hasOneCase() {
    return model.uncertainty().parameters().stream().allMatch(p -> p.varying() || p.isFixedDelay());
  }

  /** The length of a case's point. */
  public int axes() {
    return model.uncertainty().parameters().size() + 1;
  }

  /** About the multiply-adds of one case at one coupling. */
  public double work() {
    Uncertainty declared = model.uncertainty();
    boolean lags =
        declared.parameters().stream()
            .anyMatch(
                p -> p.kind() == Uncertainty.Kind.DYNAMIC || p.kind() == Uncertainty.Kind.PHASE);
    int added = declared.isDelayed() ? PADE_STATES : 0;
    return pencils.stream()
            .mapToDouble(own -> CALL_WORK + EIGENVALUE_WORK * Math.pow(own.order() + added, 3))
            .sum()
        * (declared.varies() ? PEAK_COST : lags ? COMPLEX_COST : 1);
  }

  /** The figure of one case, or some top if it is no less. */
  abstract Level level(double[] registers, double[] scalings, Case own, double top);

  /** The worst constant values. It knows nothing of what varies in time. */
  abstract Worst constant(double[] gains);

  /** The figure that none can pass. */
  public abstract double top();

  /** The least over some cases, or some top if none is less. */
  public final Level least(double[] gains, double[] scalings, List<Case> cases, double top) {
    double[] registers = GainPencil.registers(model, gains);
    Level least = new Level(top, () -> new double[0]);
    for (Case own : cases) {
      Level level =
          least.value > Double.NEGATIVE_INFINITY
              ? level(registers, scalings, own, least.value)
              : least;
      least = level.value < least.value ? level : least;
    }
    return least;
  }

  /**
   * Searches all that the model declares.
   *
   * @throws InputException if the gains leave the model undefined
   */
  public Worst worst(double[] gains) {
    Worst constant = constant(gains);
    return scalings() == 0 || constant.value == Double.NEGATIVE_INFINITY
        ? constant
        : new ScaledSearch(this, gains).from(constant.cases.get(0));
  }

  /** The scalings with which the least over some cases is greatest. */
  public final double[] bestScalings(double[] gains, List<Case> cases) {
    return new ScaledSearch(this, gains).scalings(cases);
  }

  final Case caseAt(RobustSystem system, double[] point) {
    return new Case(
        point, model.uncertainty().needsFrequencies() ? system.mode(point).getMagnitude() : 0);
  }

  final Case nominal(double coupling) {
    return new Case(new double[axes()], 0).with(0, coupling);
  }

  final Condition condition(
      double[] registers, double[] scalings, Case own, double coupling, double decay) {
    double[] point = radial.absolute(own.with(0, coupling).point());
    int[] ports = pencils.get(0).ports();
    double[] radii = new double[ports.length];
    Uncertainty declared = model.uncertainty();
    for (int k = 0; k < ports.length; k++) {
      if (ports[k] > 0) {
        Region ranges = radial.ranges(coupling);
        point[ports[k]] = 0.5 * (ranges.high()[ports[k]] + ranges.low()[ports[k]]);
        radii[k] = ranges.high()[ports[k]] - point[ports[k]];
      } else {
        radii[k] =
            declared.cones().get(-1 - ports[k]).bound()
                * (declared.probe() == null ? coupling / Math.abs(declared.nominal()) : 1);
      }
    }
    return new Condition(pencils, registers, point, radii, scalings, own.frequency(), decay);
  }
}
