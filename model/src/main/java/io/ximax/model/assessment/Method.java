package io.ximax.model.assessment;

import io.ximax.Internal;
import io.ximax.model.Note;
import io.ximax.model.criteria.Criteria;
import io.ximax.model.criteria.Criterion;
import io.ximax.model.criteria.Margin;
import io.ximax.model.system.CoupledSystem;
import io.ximax.model.system.Model;
import java.util.List;
import java.util.Optional;

/**
 * How a criterion answers for one model: what stands in its way, what it costs, and its proof.
 * Gates, searches and advice ask it, and do not imitate it. Immutable.
 */
@Internal
public abstract class Method {
  final Criterion criterion;
  final Model model;

  Method(Criterion criterion, Model model) {
    this.criterion = criterion;
    this.model = model;
  }

  public static Method of(Criterion criterion, Model model) {
    if (hasFunctions(criterion)) {
      return new SubsystemMethod(criterion, model);
    }
    return model.uncertainty().isEmpty()
        ? new MarchMethod(criterion, model)
        : new CellMethod(criterion, model);
  }

  /** The built-in criteria that would be neither skipped nor refused. */
  public static List<Criterion> applicable(Model model, SizeGates gates) {
    return Criteria.choices().stream()
        .map(Criteria::named)
        .filter(criterion -> of(criterion, model).obstacle(gates).isEmpty())
        .toList();
  }

  /** Why it is skipped, if it is. */
  public final Optional<Note> obstacle(SizeGates gates) {
    return unsupported()
        .or(() -> excessCost(gates))
        .map(
            why ->
                Note.Code.CRITERION_SKIPPED.note(
                    "the %s criterion is skipped: %s", criterion.name(), why));
  }

  /** What it cannot take of all that the model declares. */
  abstract Optional<String> unsupported();

  /** What it costs, if that is above its limit. */
  abstract Optional<String> excessCost(SizeGates gates);

  static Optional<String> unless(boolean fine, String obstacle) {
    return fine ? Optional.empty() : Optional.of(obstacle);
  }

  /** Whether a design has a G_i for each subsystem, and not just gains. */
  public final boolean hasFunctions() {
    return hasFunctions(criterion);
  }

  /** The same, which does not depend on the model. */
  public static boolean hasFunctions(Criterion criterion) {
    return !criterion.equals(Criteria.FULL);
  }

  /** The claim of the design that has nothing but its gains chosen. */
  public abstract Claim plain(Assessor assessor);

  /** About the margin of a claim's design at other gains, or 0 if it fails there. */
  public abstract double estimate(Claim claim, CoupledSystem other);

  /** The share of its estimate by which a proof may fall short, however well it goes. */
  public double shortfall() {
    return 0;
  }

  abstract Certification certify(Claim claim, Question question);

  /** The margin that may be reported. */
  abstract Margin marginOf(Claim claim, Certification certification);

  /** The worst case that is known once it has a margin. */
  Finding<WorstCase> worstCase(Question question) {
    return question.worstCase().get();
  }
}
