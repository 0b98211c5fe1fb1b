package io.ximax.search.design.margin.functions;

import io.ximax.model.InputException;
import io.ximax.model.criteria.Analysis;
import io.ximax.model.criteria.Criteria;
import io.ximax.model.criteria.Criterion;
import io.ximax.model.criteria.LyapunovFunctions;
import io.ximax.model.criteria.Margin;
import io.ximax.model.inequality.CommonFunction;
import io.ximax.model.inequality.Formulation;
import io.ximax.model.lyapunov.SubsystemFunction;
import io.ximax.model.system.Coupling;
import io.ximax.search.design.margin.gains.GainSpace;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Lyapunov functions with the margin that a criterion gives them. */
public record Proof(LyapunovFunctions functions, Margin margin) {

  /** Returns null where the functions are not positive definite, or too ill-conditioned to form. */
  public static @Nullable Proof attempt(
      Criterion criterion, Supplier<LyapunovFunctions> functions) {
    return formed(functions).map(found -> new Proof(found, criterion.margin(found))).orElse(null);
  }

  static Optional<LyapunovFunctions> formed(Supplier<LyapunovFunctions> functions) {
    try {
      return Optional.of(functions.get());
    } catch (ArithmeticException | InputException e) {
      return Optional.empty();
    }
  }

  /**
   * The best of G = I, the modal functions and the balanced ones. Each is passed on as it comes.
   */
  public static @Nullable Proof start(
      Criterion criterion, Analysis analysis, Consumer<Proof> listener) {
    if (criterion.equals(Criteria.CLASSIC)) {
      Optional<Proof> robust = mostRobust(analysis);
      robust.ifPresent(listener);
      return robust.orElse(null);
    }
    List<Supplier<@Nullable Proof>> choices =
        List.of(
            () ->
                attempt(
                    criterion,
                    () -> analysis.baseline().withAllowance(SubsystemFunction.Allowance.MARGIN)),
            () ->
                isNetwork(criterion, analysis)
                    ? attempt(criterion, () -> levelled(analysis, analysis.modal()))
                    : modal(criterion, analysis),
            () -> balanced(criterion, analysis));
    Proof best = null;
    for (Supplier<@Nullable Proof> choice : choices) {
      best = best == null ? choice.get() : best.orBetter(choice.get());
      Optional.ofNullable(best).ifPresent(listener);
    }
    return best;
  }

  /** The classic margin grows with each subsystem's own robustness, so each takes its own best. */
  private static Optional<Proof> mostRobust(Analysis analysis) {
    return Stream.<Supplier<LyapunovFunctions>>of(
            () -> analysis.baseline().withAllowance(SubsystemFunction.Allowance.MARGIN),
            () -> analysis.functions(analysis.modal().g()),
            analysis::balanced)
        .flatMap(choice -> formed(choice).stream())
        .reduce(LyapunovFunctions::moreRobust)
        .map(functions -> new Proof(functions, Criteria.CLASSIC.margin(functions)));
  }

  /** Over many subsystems, the aggregate's weights are a poor guide to their scales. */
  private static boolean isNetwork(Criterion criterion, Analysis analysis) {
    return criterion.isDense()
        && analysis.system().partition().count() > Formulation.FEW_SUBSYSTEMS;
  }

  private static LyapunovFunctions levelled(Analysis analysis, LyapunovFunctions functions) {
    Coupling coupling = analysis.system().coupling();
    return analysis.reformed(functions.levelled(Math.abs(coupling.typical())));
  }

  /** A start that is the same in any units. */
  static @Nullable Proof balanced(Criterion criterion, Analysis analysis) {
    Supplier<LyapunovFunctions> source =
        () -> criterion.isDense() ? levelled(analysis, analysis.balanced()) : analysis.balanced();
    return isNetwork(criterion, analysis)
        ? attempt(criterion, source)
        : weighted(criterion, analysis, source);
  }

  public static @Nullable Proof modal(Criterion criterion, Analysis analysis) {
    return weighted(criterion, analysis, () -> analysis.functions(analysis.modal().g()));
  }

  /** Some functions, which are weighted too where the criterion feels their relative scale. */
  private static @Nullable Proof weighted(
      Criterion criterion, Analysis analysis, Supplier<LyapunovFunctions> source) {
    Proof plain = attempt(criterion, source);
    if (plain == null || !criterion.isDense()) {
      return plain;
    }
    LyapunovFunctions functions = plain.functions();
    return plain.orBetter(
        attempt(
            criterion,
            () -> {
              double reach = Criteria.WEIGHTED.margin(functions).value();
              return analysis.reformed(
                  functions.weighted(Criteria.WEIGHTED.weights(functions, 0.99 * reach)));
            }));
  }

  /** The same G_i at other gains, unless they fail there. */
  public @Nullable Proof at(Criterion criterion, GainSpace gains, double[] values) {
    Analysis analysis = gains.analysis(values);
    return analysis == null ? null : attempt(criterion, () -> analysis.reformed(functions));
  }

  /**
   * The same with the criterion's own margin, for functions whose cell a search may not have
   * checked.
   */
  public Proof measuredAgain(Criterion criterion) {
    return new Proof(functions, criterion.margin(functions));
  }

  CommonFunction asCommon() {
    return functions.asCommon(value());
  }

  /** The one that proves more, and the first of equals. */
  public Proof orBetter(@Nullable Proof other) {
    return other != null && other.value() > value() ? other : this;
  }

  public double value() {
    return margin.value();
  }
}
