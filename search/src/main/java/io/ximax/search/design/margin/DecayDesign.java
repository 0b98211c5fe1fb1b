package io.ximax.search.design.margin;

import io.ximax.Internal;
import io.ximax.model.assessment.Assessor;
import io.ximax.model.assessment.DecayProof;
import io.ximax.model.assessment.DecayProver;
import io.ximax.model.assessment.Finding;
import io.ximax.model.assessment.Modes;
import io.ximax.model.assessment.SizeGates;
import io.ximax.model.system.Gain;
import io.ximax.model.system.Model;
import io.ximax.model.tuning.DecayMeasure;
import io.ximax.work.Once;
import io.ximax.work.Work;
import java.util.Map;
import java.util.function.Supplier;

/** Gains, with the decay rate that is proved for them. Safe to share. */
@Internal
public final class DecayDesign {
  /** What the proof gets once the time has run out. */
  private static final double LAST_SECONDS = 2;

  private final Model model;
  private final double[] gains;
  private final DecayProver prover;
  private final Supplier<DecayProof> proof;

  DecayDesign(Model model, double[] gains, DecayMeasure measure, boolean forced) {
    this.model = model;
    this.gains = gains;
    prover = new DecayProver(model, gains, forced);
    proof =
        new Once<>(
            () -> {
              double ceiling = Work.regardless(() -> measure.ceiling(gains));
              double estimate =
                  measure.scalings() == 0
                      ? ceiling
                      : Work.regardless(() -> measure.worst(gains).value());
              return paced(() -> prover.prove(estimate, ceiling));
            });
  }

  private <T> T paced(Supplier<T> task) {
    return SizeGates.isQuick(model) ? Work.regardless(task) : Work.allowing(LAST_SECONDS, task);
  }

  /** The gains by name, in the model's order. */
  public Map<String, Double> gains() {
    return Gain.named(model.gains(), gains);
  }

  /** The rate that is proved, or 0. */
  public double rate() {
    return proof.get().rate();
  }

  /** The proof of that, with the verdict. */
  public DecayProof assess() {
    return paced(() -> prover.completed(proof.get()));
  }

  /** The eigenvalues at these gains, with nominal values. */
  public Finding<Modes> modes() {
    return Assessor.of(model, gains).modes();
  }
}
