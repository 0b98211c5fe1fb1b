package io.ximax.search.design.margin;

import io.ximax.model.InputException;
import io.ximax.model.criteria.Analysis;
import io.ximax.model.criteria.Criteria;
import io.ximax.model.criteria.Criterion;
import io.ximax.model.criteria.LyapunovFunctions;
import io.ximax.model.criteria.Margin;
import io.ximax.model.lyapunov.SubsystemFunction;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/** Lyapunov functions with the margin that a criterion gives them. */
record Proof(LyapunovFunctions functions, Margin margin) {
  /** Returns null where the functions are not positive definite, or too ill-conditioned to form. */
  static @Nullable Proof attempt(Criterion criterion, Supplier<LyapunovFunctions> functions) {
    LyapunovFunctions formed;
    try {
      formed = functions.get();
    } catch (ArithmeticException | InputException e) {
      return null;
    }
    return new Proof(formed, criterion.margin(formed));
  }

  /** Goes from the H_i to their G_i and back, as anyone who checks the result will. */
  static @Nullable Proof ofH(Criterion criterion, Analysis analysis, List<DMatrixRMaj> h) {
    List<DMatrixRMaj> g = new ArrayList<>();
    for (int i = 0; i < h.size(); i++) {
      g.add(analysis.system().time().dissipation(analysis.system().subsystem(i), h.get(i)));
    }
    return attempt(criterion, () -> analysis.functions(g));
  }

  /** The best of G = I, the modal functions and the balanced ones. */
  static @Nullable Proof start(Criterion criterion, Analysis analysis) {
    Proof given =
        attempt(
            criterion, () -> analysis.baseline().withAllowance(SubsystemFunction.Allowance.MARGIN));
    return better(better(given, modal(criterion, analysis)), balanced(criterion, analysis));
  }

  /** A start that is the same in any units. */
  static @Nullable Proof balanced(Criterion criterion, Analysis analysis) {
    return weighted(
        criterion,
        analysis,
        () ->
            criterion.isDense()
                ? analysis.functions(analysis.balanced().levelled().g())
                : analysis.balanced());
  }

  static @Nullable Proof modal(Criterion criterion, Analysis analysis) {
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
    return better(
        plain,
        attempt(
            criterion,
            () -> {
              double reach = Criteria.WEIGHTED.margin(functions).value();
              return analysis.functions(
                  functions.weighted(Criteria.WEIGHTED.weights(functions, 0.99 * reach)).g());
            }));
  }

  /** The one that proves more, and the first of equals. */
  static @Nullable Proof better(@Nullable Proof first, @Nullable Proof second) {
    return first == null || (second != null && second.value() > first.value()) ? second : first;
  }

  double value() {
    return margin.value();
  }
}
