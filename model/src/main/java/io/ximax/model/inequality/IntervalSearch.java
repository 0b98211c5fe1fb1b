package io.ximax.model.inequality;

import io.ximax.lmi.Decomposition;
import io.ximax.model.certificate.RobustCertificate;
import io.ximax.model.certificate.subject.Region;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.lyapunov.SubsystemFunction;
import io.ximax.model.system.Coupling;
import io.ximax.model.system.Family;
import io.ximax.model.system.Point;
import io.ximax.work.Once;
import io.ximax.work.Work;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * Looks for the longest interval of ξ from 0 over which one W serves, for all that a system
 * declares. That is a generalized eigenvalue problem, and so quasi-convex (Boyd, El Ghaoui, Feron
 * and Balakrishnan 1994, section 2.2.3). The solutions of a {@link SampledLmi} give the lower side
 * of a {@link Bracket}, and a {@link Ceiling} the upper. One thread's.
 */
public final class IntervalSearch {
  private static final int MOST_TRIALS = 80;

  /**
   * The first trial, as a multiple of the start's margin, and the same where the search is resumed.
   */
  private static final double FIRST_REACH = 3;

  private static final double RESUMED_REACH = 1.01;

  /** A solution that holds for less than this share of its trial has failed between the points. */
  private static final double INNER_FAILURE = 0.999;

  /**
   * Near the optimum G turns singular and makes a poor reference. So the reference follows only a
   * gain by this factor, and only with a t above {@link #REFERENCE_SLACK}.
   */
  private static final double REFERENCE_GAIN = 1.2;

  private static final double REFERENCE_SLACK = 1e-3;

  /** The shares of the reference that are added to a solution, in a geometric series. */
  private static final double LEAST_BLEND = 0.01;

  private static final double BLEND_GROWTH = 3;

  /** A refutation within this share of the margin ends the search. */
  private static final double SETTLED = 2e-3;

  /** Up to this work of an iteration in Kronecker form, the form without it is within reach. */
  private static final double EXPLICIT_WORK = 3e7;

  /** How often the bracket is opened again around the best function, if nothing refutes it. */
  private static final int RESTARTS = 3;

  /** The margin of some H_i on a system that declares nothing, for which it takes no LMI. */
  public interface Measure {
    /** Null if they cannot be formed. */
    @Nullable CommonFunction of(List<DMatrixRMaj> h, int[] exponents);
  }

  private final Family family;
  private final Formulation form;
  private final CuttingPlanes planes;
  private final Coupling coupling;
  private CommonFunction start;
  private CommonFunction best;
  private CommonFunction reference;
  private Supplier<Frame> frame = new Once<>(this::formFrame);
  private SampledLmi.Freedom freedom;
  private @Nullable Measure measure;
  private Consumer<CommonFunction> listener = found -> {};
  private double limit;
  private double first;

  /** Whether each cell is checked exactly as it comes, and not just the last. */
  private boolean wary;

  private boolean blends;

  /** Whether Newton's method ended the last narrowing, and not just trials that failed. */
  private boolean converged;

  private boolean steep;
  private double[] burdens;

  /**
   * Takes a function that holds at ξ = 0.
   *
   * @param guess about its margin, if that is not known
   */
  public IntervalSearch(Family family, Formulation form, CommonFunction start, double guess) {
    this.family = family;
    this.form = form;
    this.start = start;
    planes = new CuttingPlanes(form, family.system(), Dependence.NONE, new LongAdder());
    coupling = family.system().coupling();
    best = start;
    reference = start;
    freedom = SampledLmi.Freedom.of(form);
    limit = coupling.limit();
    first = start.margin() > 0 ? FIRST_REACH * start.margin() : guess;
    burdens = new double[start.parts().size()];
  }

  /** Keeps W as it is, and looks only for multipliers and slacks. */
  public IntervalSearch keepingW() {
    freedom = SampledLmi.Freedom.NONE;
    return this;
  }

  public IntervalSearch upTo(double end) {
    limit = end;
    return this;
  }

  public IntervalSearch measuredBy(Measure direct) {
    measure = direct;
    return this;
  }

  /** Passes on each better function, whose cell may not have been checked. */
  public IntervalSearch heardBy(Consumer<CommonFunction> hearer) {
    listener = hearer;
    return this;
  }

  /** Goes on from what an earlier search has left, if that is better than the start. */
  public IntervalSearch resumedFrom(CommonFunction earlier) {
    if (earlier.margin() > best.margin()) {
      refer(earlier.towards(start));
      start = earlier;
      best = earlier;
      first = RESUMED_REACH * earlier.margin();
    }
    return this;
  }

  private Frame formFrame() {
    return new Frame(family, Point.ORIGIN, reference);
  }

  private void refer(CommonFunction next) {
    reference = next;
    frame = new Once<>(this::formFrame);
  }

  public CommonFunction best() {
    return best;
  }

  private Region region(double end) {
    return Region.of(family.system().uncertainty(), 0, end, /* absolute= */ false);
  }

  /** Narrows the bracket to a relative width, in floating point alone. */
  public IntervalSearch narrow(double tolerance) {
    return narrow(tolerance, Double.NEGATIVE_INFINITY);
  }

  /** It gives up if the first trial has less than some t. */
  private IntervalSearch narrow(double tolerance, double hopeless) {
    Bracket bracket =
        new Bracket(
            first, limit, Math.abs(coupling.nominal()), tolerance, planes.gap(), form.isCostly());
    for (int round = 0; round < MOST_TRIALS; round++) {
      double end = bracket.next(best.margin()).orElse(0);
      if (end == 0) {
        break;
      }
      double[] reached = {0};
      CuttingPlanes.Solved solved =
          measure == null
              ? attempt(end, reached)
              : planes.solve(
                  frame.get(), region(end), freedom, own -> addsPoints(own, end, reached));
      if (round == 0 && solved.t() < hopeless) {
        break;
      }
      bracket.record(
          best.margin(),
          solved.solution().objective() > 0 ? reached[0] : 0,
          solved.t(),
          solved.lmi().slope(solved.solution()));
    }
    converged = bracket.hasConverged();
    steep = bracket.isSteep();
    first = best.margin() > 0 ? FIRST_REACH * best.margin() : first;
    return this;
  }

  /** The same, and the best function's cell is then one that the exact check confirms. */
  public IntervalSearch confirm(double tolerance) {
    ClaimedCell cell = narrow(tolerance).best.cell();
    if (cell != null && cell.confirmed().isEmpty()) {
      wary = true;
      first = best.margin();
      best = start;
      narrow(tolerance);
    }
    return this;
  }

  /**
   * A confirmed cell up to the limit. Unless the first trial settles that, it works its way there
   * for better references.
   */
  public Optional<RobustCertificate.Cell> reachLimit(double tolerance) {
    wary = true;
    first = limit;
    narrow(tolerance, -REFERENCE_SLACK);
    return Optional.ofNullable(best.cell())
        .filter(cell -> best.margin() == limit)
        .flatMap(ClaimedCell::confirmed);
  }

  /** A trial whose solution has a cell. */
  private CuttingPlanes.Solved attempt(double end, double[] reached) {
    CuttingPlanes.Attempt attempt = planes.attempt(frame.get(), region(end), freedom, wary);
    CommonFunction own = attempt.solved().lmi().inequality().frame().reference();
    List<DMatrixRMaj> h = attempt.cell() == null ? null : own.hOf(attempt.solved().w());
    try {
      reached[0] = h == null ? 0 : accept(attempt.solved(), own.with(h, end, attempt.cell()));
    } catch (ArithmeticException illConditioned) {
      reached[0] = 0;
    }
    return attempt.solved();
  }

  /** Measures a solution, and looks for its fault among values that crowd towards where it ends. */
  private boolean addsPoints(CuttingPlanes.Solved solved, double end, double[] reached) {
    CommonFunction found = measured(solved, end);
    reached[0] = found == null ? 0 : accept(solved, found);
    double from = reached[0] / end;
    return from > 0
        && from < INNER_FAILURE
        && planes.addFailure(
            solved,
            DoubleStream.iterate(0.9, share -> 0.7 * share)
                .limit(30)
                .mapToObj(share -> new double[] {from + share * (1 - from)})
                .toList());
  }

  /**
   * A W that is all but singular can lose more to the allowance for rounding than it has gained. A
   * little of the reference mends that, and is tried where a stiff system's solution falls short.
   */
  private @Nullable CommonFunction measured(CuttingPlanes.Solved solved, double end) {
    CommonFunction own = solved.lmi().inequality().frame().reference();
    CommonFunction found = null;
    for (double share = 0;
        share == 0
            || (blends && share < 1 && found != null && found.margin() < INNER_FAILURE * end);
        share = Math.max(LEAST_BLEND, BLEND_GROWTH * share)) {
      double added = share;
      List<DMatrixRMaj> h =
          own.hOf(
              solved.w().stream()
                  .map(w -> Matrices.plus(w, added, Matrices.identity(w.numRows)))
                  .toList());
      CommonFunction blend =
          h == null ? null : Objects.requireNonNull(measure).of(h, own.exponents());
      found = found == null || (blend != null && blend.margin() > found.margin()) ? blend : found;
    }
    return found;
  }

  /** Keeps a function if it is the best so far, and returns its margin. */
  private double accept(CuttingPlanes.Solved solved, CommonFunction found) {
    if (found.margin() > best.margin()) {
      best = found;
      listener.accept(found);
    }
    if (freedom != SampledLmi.Freedom.NONE
        && form.isNetwork()
        && found.margin() > INNER_FAILURE * best.margin()) {
      burdens = solved.lmi().burdens(solved.solution());
    }
    if (freedom != SampledLmi.Freedom.NONE
        && found.margin() > REFERENCE_GAIN * reference.margin()
        && solved.solution().objective() > REFERENCE_SLACK) {
      refer(found);
    }
    return found.margin();
  }

  /**
   * Narrows the bracket for a design that is reported, and returns a ξ that duals refute. A trial
   * may fail by rounding alone, so without one it starts again around other references for as long
   * as that gains.
   *
   * @param balanced a start that is the same in any units
   */
  public OptionalDouble settle(double tolerance, Supplier<Optional<CommonFunction>> balanced) {
    blends = !form.isCostly();
    OptionalDouble bound = OptionalDouble.empty();
    for (int restart = 0; ; restart++) {
      double before = best.margin();
      start = Work.inPhase("solving the LMIs", () -> confirm(tolerance)).best;
      bound =
          DoubleStream.concat(
                  bound.stream(),
                  Work.inPhase("bounding the margin", () -> upperBound(tolerance)).stream())
              .min();
      boolean gained = best.margin() > before * (1 + SETTLED);
      if (isBelieved(restart, gained, bound)
          || bound.orElse(limit) <= best.margin() * (1 + SETTLED)
          || restart == RESTARTS
          || (restart > 1 && !gained)) {
        return bound;
      }
      // A start in uneven units may have proved the most by luck, and still be a poor reference.
      refer(
          (restart == 0 && !(form.isCostly() && converged)
                  ? balanced.get()
                  : Optional.<CommonFunction>empty())
              .orElseGet(() -> best.towards(reference)));
      if (!converged && form.cost().work() <= EXPLICIT_WORK) {
        freedom = SampledLmi.Freedom.DISSIPATION;
      }
    }
  }

  /** A costly search is believed once it has converged, unless its bound shows room for more. */
  private boolean isBelieved(int restart, boolean gained, OptionalDouble bound) {
    boolean noRoomShown =
        bound.isEmpty() || form.splits().main().kind() == Decomposition.Kind.PAIRS;
    return form.isCostly() && converged && (restart == 0 ? noRoomShown : !gained);
  }

  private OptionalDouble upperBound(double tolerance) {
    return best.margin() >= limit || best.margin() == 0
        ? OptionalDouble.empty()
        : new Ceiling(
                new Frame(
                    family.minimal(),
                    Point.ORIGIN,
                    reference.with(SubsystemFunction.Allowance.CEILING)),
                planes,
                burdens,
                freedom,
                this::region,
                best.margin())
            .above(tolerance, limit, steep);
  }

  /** The inequality at the best margin, linearized around the best function. */
  public Linearization linearized() {
    return new Linearization(
        planes,
        new Frame(family, Point.ORIGIN, best.towards(reference)),
        region(best.margin()),
        freedom);
  }
}
