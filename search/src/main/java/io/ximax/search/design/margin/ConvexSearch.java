package io.ximax.search.design.margin;

import io.ximax.model.Note;
import io.ximax.model.Once;
import io.ximax.model.assessment.Finding;
import io.ximax.model.criteria.Analysis;
import io.ximax.search.design.Routes;
import io.ximax.search.design.Scores;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** A search over the gains alone. The score of each set of gains is the margin of its best G_i. */
final class ConvexSearch extends GainSearch {
  private final LmiForm form;

  /** Without a free gain there is one design, which is found once and serves as its own score. */
  private final Supplier<MarginDesign> onlyDesign = new Once<>(() -> thorough(new double[0]));

  ConvexSearch(MarginProblem problem, LmiForm form) {
    super(problem, Routes.AUTO);
    this.form = form;
  }

  @Override
  public double tolerance() {
    return form.accuracy();
  }

  @Override
  public ToDoubleFunction<double[]> newFitness() {
    return point -> {
      Proof proof = point.length == 0 ? onlyDesign.get().proof() : rough(point);
      return proof == null ? gains.shortfall(gains.gains(point)) : Scores.maximizing(proof.value());
    };
  }

  private @Nullable Proof rough(double[] point) {
    LmiForm.Optimum optimum = optimum(gains.gains(point), /* thorough= */ false);
    return optimum == null ? null : optimum.proof();
  }

  private MarginDesign thorough(double[] point) {
    double[] values = gains.gains(point);
    LmiForm.Optimum optimum = optimum(values, /* thorough= */ true);
    return optimum == null
        ? MarginDesign.of(problem, values, null, new Finding.None<>())
        : MarginDesign.of(problem, values, optimum.proof(), bound(optimum));
  }

  private Finding<Double> bound(LmiForm.Optimum optimum) {
    if (optimum.upperBound().isPresent()) {
      return new Finding.Found<>(optimum.upperBound().getAsDouble());
    }
    return form.givesBounds() && problem.fitsLmis()
        ? new Finding.NotKnown<>(
            Note.Code.BOUND_MISSING.note(
                "the search found no proof that this margin is the best, so a better G may exist"))
        : DesignNotes.noBound(
            "the "
                + problem.criterion().name()
                + " criterion"
                + (form.givesBounds() ? " at this size" : ""));
  }

  private LmiForm.@Nullable Optimum optimum(double[] values, boolean thorough) {
    Analysis analysis = GainSpace.analysis(problem, values);
    if (analysis == null) {
      return null;
    }
    Proof start = Proof.start(form.criterion(), analysis);
    if (start == null) {
      return null;
    }
    return form.takes(problem.model())
        ? form.improve(analysis, start, thorough)
        : new LmiForm.Optimum(start, OptionalDouble.empty());
  }

  @Override
  public MarginDesign design(double[] point) {
    MarginDesign best =
        (point.length == 0 ? onlyDesign.get() : thorough(point)).orBetter(baseline());
    Proof proof = best.proof();
    return proof == null || proof.margin().atLimit() || problem.fitsLmis()
        ? best
        : best.with(
            Note.Code.LMIS_SKIPPED.note(
                "the model is too large for the LMIs of this criterion, so auto gives the oversized"
                    + " part the best of G = I, the modal G, and G = I in balanced units"));
  }
}
