package io.ximax.studies.results;

import io.ximax.model.Note;
import io.ximax.search.optimizer.Budget;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** What became of a run. */
public sealed interface Result {
  Status status();

  /** Nothing is stored of it. */
  record Missing() implements Result {
    @Override
    public Status status() {
      return Status.MISSING;
    }
  }

  /** It was begun. */
  sealed interface Begun extends Result {
    Effort effort();
  }

  /** It was stopped, and goes on from its checkpoint. */
  record Interrupted(Effort effort) implements Begun {
    @Override
    public Status status() {
      return Status.INTERRUPTED;
    }
  }

  /** It ended in an error. */
  record Failed(Effort effort, String error) implements Begun {
    @Override
    public Status status() {
      return Status.FAILED;
    }
  }

  /**
   * It has an answer, which may be that no design is feasible.
   *
   * @param budget what it was allowed to spend
   * @param phases of its optimizer, beginning with the start
   * @param seal what ties it to its model and its files. Release 1.0.0 stored none
   */
  record Answered(
      Effort effort,
      boolean feasible,
      Findings findings,
      List<Note> notes,
      Budget budget,
      List<Phase> phases,
      Optional<Seal> seal)
      implements Begun {
    @Override
    public Status status() {
      return feasible ? Status.DONE : Status.INFEASIBLE;
    }

    /** Whether a budget has grown where it stopped this run. It is asked for only then. */
    public boolean canGoFurther(Supplier<Budget> now) {
      return switch (effort.stop()) {
        case EVALUATIONS -> now.get().evaluations() > budget.evaluations();
        case TIME -> now.get().seconds() > budget.seconds();
        default -> false;
      };
    }
  }

  /**
   * The digest of a run's model, and that of each file beside its result.
   *
   * @param unrounded whether its claims are about the model as written. Releases up to 1.1.0
   *     rounded it
   */
  record Seal(String model, Map<String, String> files, boolean unrounded) {}

  /** The best merit at the end of a phase, which is NaN while no design is feasible. */
  record Phase(String name, long evaluations, double merit) {}
}
