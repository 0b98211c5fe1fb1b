package io.ximax.search.design.margin;

import io.ximax.model.criteria.Analysis;
import io.ximax.model.criteria.CommonFunctions;
import io.ximax.model.criteria.Criteria;
import io.ximax.model.criteria.Criterion;
import io.ximax.model.criteria.Margin;
import io.ximax.model.robust.CommonForm;
import io.ximax.model.system.Model;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The quadratic criterion with uncertain parameters, cones or links, whose LMIs the model itself
 * holds.
 */
final class RobustForm implements LmiForm {
  private final CommonForm form;

  RobustForm(Model model) {
    form = CommonFunctions.form(model.system());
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
  public boolean givesBounds() {
    return false;
  }

  @Override
  public Guidance guidance(int freeGains) {
    return Guidance.NONE;
  }

  @Override
  public boolean fits() {
    return form.fits();
  }

  @Override
  public double bytes() {
    return form.bytes();
  }

  /** Its margin would take LMIs of its own, and is left at 0. */
  @Override
  public @Nullable Proof start(Analysis analysis, Consumer<Proof> listener) {
    try {
      return new Proof(CommonFunctions.start(analysis), Margin.NONE);
    } catch (ArithmeticException illConditioned) {
      return null;
    }
  }

  @Override
  public Optimum improve(Task task) {
    Proof[] best = {task.best()};
    CommonFunctions.improve(
        task.start().functions(),
        task.thorough() ? 0 : 0.5 * accuracy(),
        functions -> {
          best[0] = best[0].orBetter(new Proof(functions, criterion().margin(functions)));
          task.gains().accept(best[0]);
        });
    return new Optimum(best[0], OptionalDouble.empty());
  }
}
