package io.ximax.search.design.margin.functions;

import io.ximax.lmi.LmiCost;
import io.ximax.model.Limits;
import io.ximax.model.criteria.Analysis;
import io.ximax.model.criteria.ClassicCriterion;
import io.ximax.model.criteria.Criteria;
import io.ximax.model.criteria.Criterion;
import io.ximax.model.lyapunov.SubsystemFunction;
import io.ximax.model.system.CoupledSystem;
import io.ximax.model.system.Model;
import io.ximax.search.design.margin.gains.Guidance;
import io.ximax.work.Parallel;
import io.ximax.work.Work;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.IntFunction;

/**
 * The classic margin grows with each r_i = λ(G) λ(H) / (2Λ(H)²), so the subsystems are independent
 * problems, each a {@link ClassicLmi}.
 */
public final class ClassicForm implements LmiForm {
  /** A subsystem takes about this many iterations. */
  private static final int ITERATIONS = 20;

  private static final int FEW_GAINS = 8;
  private static final int FEW_SUBSYSTEMS = 4;

  private final List<LmiCost> costs;

  public ClassicForm(Model model) {
    costs =
        Arrays.stream(model.partition().sizes())
            .mapToObj(
                n ->
                    LmiCost.ofConstraint(n, LmiCost.entries(n))
                        .times(3)
                        .plus(LmiCost.ofDense(LmiCost.entries(n))))
            .toList();
  }

  private static boolean isAffordable(LmiCost cost) {
    return cost.work() <= Limits.LMI_WORK;
  }

  @Override
  public Criterion criterion() {
    return Criteria.CLASSIC;
  }

  @Override
  public double accuracy() {
    return 1e-5;
  }

  /** The gradient sees only the weakest place, and a network has many. */
  @Override
  public Guidance guidance(int freeGains) {
    return freeGains <= FEW_GAINS || costs.size() <= FEW_SUBSYSTEMS
        ? Guidance.GRADIENT
        : Guidance.STEP;
  }

  @Override
  public boolean fits() {
    return costs.stream().allMatch(ClassicForm::isAffordable);
  }

  @Override
  public double bytes() {
    return costs.stream()
        .filter(ClassicForm::isAffordable)
        .mapToDouble(LmiCost::bytes)
        .max()
        .orElse(0);
  }

  /** Work that is stopped still joins what the subsystems have found so far. */
  @Override
  public Optimum improve(Task task) {
    Analysis analysis = task.analysis();
    CoupledSystem system = analysis.system();
    Work terms = Work.current();
    IntFunction<ClassicLmi.Best> solve =
        i -> {
          SubsystemFunction start = task.best().functions().parts().get(i);
          return isAffordable(costs.get(i))
              ? terms.get(
                  () ->
                      ClassicLmi.solve(
                          system.subsystem(i), start, task.thorough() ? 1e-9 : 0.3 * accuracy()))
              : new ClassicLmi.Best(start.g());
        };
    // Small models are searched for many gains at once, and large subsystems share their own work.
    boolean sideBySide = system.partition().stateCount() > 30 && bytes() < Limits.ENTRIES;
    double work = sideBySide ? ITERATIONS * costs.stream().mapToDouble(LmiCost::work).sum() : 0;
    List<ClassicLmi.Best> parts = Work.regardless(() -> Parallel.map(costs.size(), work, solve));
    Proof found =
        Work.regardless(
            () ->
                task.best()
                    .orBetter(
                        Proof.attempt(
                            criterion(),
                            () ->
                                analysis.functions(
                                    parts.stream().map(ClassicLmi.Best::g).toList()))));
    task.gains().accept(found);
    Work.check();
    double[] bounds = parts.stream().mapToDouble(ClassicLmi.Best::bound).toArray();
    if (!task.thorough() || !Arrays.stream(bounds).allMatch(Double::isFinite)) {
      return new Optimum(found, OptionalDouble.empty(), new ClassicSlopes(found, parts));
    }
    return new Optimum(found, ClassicCriterion.ceiling(system, bounds));
  }
}
