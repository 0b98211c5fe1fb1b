package io.ximax.studies.batch;

import io.ximax.model.Note;
import io.ximax.search.design.DesignProblem;
import io.ximax.search.optimizer.Budget;
import io.ximax.search.optimizer.Outcome;
import io.ximax.studies.kind.Kind;
import io.ximax.studies.results.Cell;
import io.ximax.studies.results.Csv;
import io.ximax.studies.results.Effort;
import io.ximax.studies.results.Merit;
import io.ximax.studies.results.Result;
import java.util.List;
import java.util.Optional;

/** The course of a finished search, in merits instead of scores. */
record SearchRecord(Outcome outcome, DesignProblem<?> problem) {
  static final String HISTORY = "history.csv";

  Result.Answered answer(
      Kind.Conclusion conclusion, Budget budget, double seconds, Result.Seal seal) {
    Effort.Stop stop = Effort.Stop.valueOf(outcome.stopReason().name());
    if (stop == Effort.Stop.CONVERGED) {
      boolean cut =
          conclusion.notes().stream().anyMatch(note -> note.code() == Note.Code.OUT_OF_TIME);
      stop = cut ? Effort.Stop.TIME : conclusion.stalled() ? Effort.Stop.STALLED : stop;
    }
    return new Result.Answered(
        new Effort(outcome.evaluations(), stop, seconds),
        conclusion.feasible(),
        conclusion.findings(),
        conclusion.notes(),
        budget,
        outcome.phases().stream()
            .map(
                phase ->
                    new Result.Phase(
                        phase.phase(), phase.evaluations(), problem.merit(phase.score())))
            .toList(),
        Optional.of(seal));
  }

  /** {@link #HISTORY}. The merit is empty while no design is feasible. */
  byte[] history(Merit merit) {
    Csv csv = new Csv(List.of("evaluations", merit.field(), "phase"));
    for (Outcome.Milestone step : outcome.history()) {
      csv.add(
          List.of(
              new Cell.Whole(step.evaluations()),
              Cell.of(problem.merit(step.score())),
              new Cell.Text(step.phase())));
    }
    return csv.toBytes();
  }
}
