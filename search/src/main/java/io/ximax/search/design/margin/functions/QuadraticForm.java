package io.ximax.search.design.margin.functions;

import io.ximax.lmi.Decomposition;
import io.ximax.model.criteria.Analysis;
import io.ximax.model.criteria.Criteria;
import io.ximax.model.criteria.Criterion;
import io.ximax.model.criteria.LyapunovFunctions;
import io.ximax.model.criteria.Margin;
import io.ximax.model.criteria.QuadraticSearch;
import io.ximax.model.inequality.CommonFunction;
import io.ximax.model.inequality.Formulation;
import io.ximax.model.inequality.IntervalSearch;
import io.ximax.model.inequality.Linearization;
import io.ximax.model.system.CoupledSystem;
import io.ximax.model.system.Model;
import io.ximax.search.design.margin.gains.FiniteDifferences;
import io.ximax.search.design.margin.gains.GainMoves;
import io.ximax.search.design.margin.gains.Guidance;
import io.ximax.search.design.margin.gains.Sensitivity;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The quadratic criterion's best functions, by an {@link IntervalSearch}. */
public final class QuadraticForm implements LmiForm {
  private final Formulation form;

  public QuadraticForm(Model model) {
    form = Formulation.of(model.system());
  }

  @Override
  public Criterion criterion() {
    return Criteria.QUADRATIC;
  }

  @Override
  public boolean takes(Model model) {
    return true;
  }

  @Override
  public Guidance guidance(int freeGains) {
    return Guidance.STEP;
  }

  /**
   * On a network t falls below what the solver resolves long before it reaches 0, so a margin is
   * known less well.
   */
  @Override
  public double accuracy() {
    return form.isNetwork() ? 1e-4 : 1e-5;
  }

  @Override
  public boolean fits() {
    return form.fits();
  }

  @Override
  public double bytes() {
    return form.cost().bytes();
  }

  @Override
  public Optional<Decomposition.Kind> decomposition() {
    return form.decomposition();
  }

  /** Where a start's margin would take LMIs of its own, it is left at 0. */
  @Override
  public @Nullable Proof start(Analysis analysis, Consumer<Proof> listener) {
    return analysis.system().uncertainty().isEmpty()
        ? Proof.start(criterion(), analysis, listener)
        : Proof.formed(() -> QuadraticSearch.start(analysis))
            .map(functions -> new Proof(functions, Margin.NONE))
            .orElse(null);
  }

  @Override
  public Optimum improve(Task task) {
    CoupledSystem system = task.analysis().system();
    if (!form.fits() || (task.start().value() == 0 && system.uncertainty().isEmpty())) {
      return new Optimum(task.best(), OptionalDouble.empty());
    }
    Function<CommonFunction, Proof> proof =
        found ->
            found.margin() <= task.best().value()
                ? task.best()
                : new Proof(
                    LyapunovFunctions.of(system, found),
                    Margin.of(found.margin(), system.coupling()));
    IntervalSearch search =
        QuadraticSearch.from(task.analysis(), form, task.start().functions(), task.start().value())
            .heardBy(found -> task.gains().accept(proof.apply(found)));
    try {
      search.resumedFrom(task.best().asCommon());
      if (task.thorough()) {
        OptionalDouble bound =
            search.settle(
                QuadraticSearch.tolerance(system, form),
                () ->
                    Optional.ofNullable(Proof.balanced(criterion(), task.analysis()))
                        .map(Proof::asCommon));
        return new Optimum(proof.apply(search.best()), bound);
      }
      return new Optimum(
          proof.apply(search.confirm(0.5 * accuracy()).best()),
          OptionalDouble.empty(),
          steps(search));
    } catch (ArithmeticException illConditioned) {
      return new Optimum(
          proof.apply(search.best()).measuredAgain(criterion()), OptionalDouble.empty());
    }
  }

  private static Sensitivity steps(IntervalSearch search) {
    return new Sensitivity() {
      @Override
      public double[] step(FiniteDifferences differences, double[] least, double[] most) {
        Linearization lmi = search.linearized();
        GainMoves moves = new GainMoves(lmi.problem(), differences, least, most);
        differences
            .all()
            .forEach(
                perturbed -> lmi.forEachChange(perturbed.system(), perturbed.movers(), moves::add));
        Linearization.Step step = lmi.solve();
        return moves.of(step.solution(), step.promise());
      }
    };
  }
}
