package io.ximax.model.assessment;

import io.ximax.model.Internal;
import io.ximax.model.Limits;
import io.ximax.model.Note;
import io.ximax.model.criteria.Criteria;
import io.ximax.model.criteria.Criterion;
import io.ximax.model.system.Partition;
import java.util.Optional;

/**
 * The sizes above which work that is cubic in the whole system is skipped. Each method gives the
 * note that says so, or nothing if the work may go ahead.
 */
@Internal
public record SizeGates(boolean forced) {
  public Optional<Note> onCriterion(Criterion criterion, Partition partition) {
    return criterion.isDense()
        ? gate(
            Note.Code.CRITERION_SKIPPED,
            "the " + criterion.name() + " criterion",
            criterion.equals(Criteria.FULL) ? Limits.EXACT_MARGIN_STATES : Limits.QUADRATIC_STATES,
            partition)
        : Optional.empty();
  }

  Optional<Note> onCertificate(Partition partition) {
    return gate(
        Note.Code.CERTIFICATE_SKIPPED,
        "the exactly checked certificate",
        Limits.CERTIFICATE_STATES,
        partition);
  }

  Optional<Note> onVerdict(Partition partition) {
    return gate(Note.Code.VERDICT_UNDECIDED, "the verdict", Limits.VERDICT_STATES, partition);
  }

  Optional<Note> onExactMargin(Partition partition) {
    return gate(
        Note.Code.EXACT_MARGIN_SKIPPED, "the exact margin", Limits.EXACT_MARGIN_STATES, partition);
  }

  /** Eigenvalues only illustrate a result, so forcing does not raise their limit. */
  static Optional<Note> onModes(Partition partition) {
    return partition.stateCount() <= Limits.EXACT_MARGIN_STATES
        ? Optional.empty()
        : Optional.of(
            Note.Code.MODES_SKIPPED.note(
                "eigenvalues are given for up to %d states", Limits.EXACT_MARGIN_STATES));
  }

  private Optional<Note> gate(Note.Code code, String work, int usualLimit, Partition partition) {
    int states = partition.stateCount();
    if (states <= (forced ? Limits.FORCED_STATES : usualLimit)) {
      return Optional.empty();
    }
    String limit = (forced ? "" : usualLimit + ", which --force raises to ") + Limits.FORCED_STATES;
    return Optional.of(
        code.note("%s is skipped: %d states are above its limit of %s", work, states, limit));
  }
}
