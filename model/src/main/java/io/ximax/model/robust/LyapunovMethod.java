package io.ximax.model.robust;

import io.ximax.climb.Bisection;
import io.ximax.model.Limits;
import io.ximax.model.certificate.Evidence;
import io.ximax.model.certificate.subject.Region;
import io.ximax.model.certificate.subject.Subject;
import io.ximax.model.declared.Uncertainty;
import io.ximax.model.inequality.CommonFunction;
import io.ximax.model.inequality.Formulation;
import io.ximax.model.inequality.IntervalSearch;
import io.ximax.model.system.CoupledSystem;
import io.ximax.work.Once;
import io.ximax.work.Stopped;
import io.ximax.work.Work;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import java.util.function.DoublePredicate;
import java.util.function.Supplier;

/**
 * Proves a system by Lyapunov functions on boxes. W moves with constant parameters where their
 * corners are few enough, and is otherwise one for each box.
 */
final class LyapunovMethod implements CoverMethod {
  /** The relative accuracy of the end of what one W can prove. */
  private static final double COMMON_GAP = 2e-4;

  /** The multiply-adds of a usual cover, for each state and each coefficient of one cell. */
  private static final double USUAL_WORK = 1e4;

  private final CoupledSystem system;
  private final Uncertainty uncertainty;
  private final Subject subject;
  private final StateMatrices family;
  private final double nominal;
  private final Supplier<Formulation> form;
  private final double coefficients;
  private final boolean common;
  private final boolean absolute;

  LyapunovMethod(CoupledSystem system, Subject subject, StateMatrices family) {
    this.system = system;
    this.subject = subject;
    this.family = family;
    uncertainty = system.uncertainty();
    nominal = Math.abs(system.coupling().nominal());
    form = new Once<>(() -> Formulation.of(family.family()));
    // Where only the ranges grow with ξ, each box holds all the smaller ones, and ξ needs no axis.
    boolean uncoupled = !family.family().isCoupled();
    coefficients = CornerProver.coefficients(family, system.time(), uncoupled);
    common =
        uncertainty.varies()
            || uncertainty.parameters().size() > Limits.CORNER_PARAMETERS
            || coefficients > Limits.BERNSTEIN_NUMBERS;
    absolute = uncoupled && !common;
  }

  /** One W for a box is the last resort. */
  @Override
  public double cost() {
    if (uncertainty.hasLinks() || (common && !form.get().fits())) {
      return Double.POSITIVE_INFINITY;
    }
    return common ? Double.MAX_VALUE : USUAL_WORK * family.order() * coefficients;
  }

  private LmiProver lmis() {
    return new LmiProver(form.get(), family, system.time(), absolute);
  }

  private CellSearch cells(double from, double to, LongAdder work) {
    CellProver prover =
        common ? lmis() : new CornerProver(subject, uncertainty, family, absolute, lmis());
    return new CellSearch(prover, uncertainty, absolute, from, to, common ? COMMON_GAP : 0, work);
  }

  /** About how far it gets where something varies, for a small part of the work. */
  double estimate(double end) {
    double proved =
        firstInterval(end, search -> search.narrow(COMMON_GAP))
            .map(CommonFunction::margin)
            .orElse(0.0);
    if (proved == 0 || oneFunctionServes()) {
      return proved;
    }
    LmiProver prover = lmis();
    DoublePredicate holds =
        log ->
            prover
                .prove(
                    Region.of(uncertainty, StrictMath.exp(log), StrictMath.exp(log), false),
                    new LongAdder())
                .isPresent();
    return StrictMath.exp(
        new Bisection(StrictMath.log(proved), StrictMath.log(end))
            .narrowed(holds, 0, 10 * COMMON_GAP)
            .passing());
  }

  /** The best function that some work finds for an interval from 0, however that work ends. */
  private Optional<CommonFunction> firstInterval(double end, Consumer<IntervalSearch> work) {
    CommonFunction start = lmis().reference(new double[uncertainty.parameters().size() + 1]);
    if (start == null) {
      return Optional.empty();
    }
    IntervalSearch search =
        new IntervalSearch(family.family(), form.get(), start, nominal).upTo(end);
    try {
      work.accept(search);
    } catch (Stopped | ArithmeticException ended) {
      return Optional.of(search.best());
    }
    return Optional.of(search.best());
  }

  @Override
  public Proof fromZero(Aim aim) {
    Coverage coverage = new Coverage(subject, uncertainty, absolute, aim, this::cells);
    if (common) {
      firstInterval(aim.target(), search -> search.confirm(COMMON_GAP))
          .map(CommonFunction::cell)
          .flatMap(cell -> Work.regardless(cell::confirmed))
          .ifPresent(cell -> coverage.keep(cell.box().high()[0], List.of(cell)));
    }
    if (!oneFunctionServes()) {
      coverage.extend();
    }
    return new Proof(coverage.certificate().map(Evidence.class::cast), coverage.isSpent());
  }

  /** Whether there is nothing that W could move with. */
  private boolean oneFunctionServes() {
    return !family.family().isCoupled()
        && uncertainty.parameters().stream().allMatch(Uncertainty.Parameter::varying);
  }

  @Override
  public Optional<Evidence> atNominal(Consumer<double[]> unstable, double effort) {
    CellSearch search = cells(nominal, nominal, new LongAdder());
    double end =
        search.run(
            effort * Coverage.BUDGET / 2,
            point -> {
              unstable.accept(point);
              return 0;
            });
    return end == nominal
        ? Optional.of(
            Coverage.certificate(subject, uncertainty, absolute, nominal, nominal, search.cells()))
        : Optional.empty();
  }
}
