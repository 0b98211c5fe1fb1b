package io.ximax.studies.results;

import io.ximax.model.Note;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * One run of a study, with as much of its result as tables need.
 *
 * @param id the name of its folder
 * @param folder that folder
 * @param settings what tells it from the other runs
 * @param result its result without the matrices and eigenvalues, which are nearly all of its size
 * @param whole reads the result again with those
 */
public record Row(
    String id, Path folder, List<Setting> settings, Result result, Supplier<Result> whole) {
  public Status status() {
    return result.status();
  }

  public boolean isDone() {
    return status() == Status.DONE;
  }

  /** Whether the run has yet to be carried out or finished. */
  public boolean isPending() {
    return status() == Status.MISSING || status() == Status.INTERRUPTED;
  }

  /** The value of one of ximax's own settings. */
  public Cell setting(String name) {
    return settings.stream()
        .filter(s -> s.isOneOf(name))
        .map(Setting::value)
        .findFirst()
        .orElse(Cell.empty());
  }

  public Optional<Effort> effort() {
    return result instanceof Result.Begun begun ? Optional.of(begun.effort()) : Optional.empty();
  }

  public Optional<Result.Answered> answer() {
    return result instanceof Result.Answered answer ? Optional.of(answer) : Optional.empty();
  }

  /** The findings as the type that the study's kind gives them, if the run has an answer. */
  public <F extends Findings> Optional<F> findings(Class<F> kind) {
    return answer().map(answer -> kind.cast(answer.findings()));
  }

  /** The baseline's merit, or NaN. */
  public double baseline() {
    return findings(Findings.class).map(Findings::baselineMerit).orElse(Double.NaN);
  }

  /** The optimized merit, or NaN. */
  public double optimized() {
    return findings(Findings.class).map(Findings::optimizedMerit).orElse(Double.NaN);
  }

  public Map<String, Double> gains() {
    return findings(Findings.class).map(Findings::gains).orElse(Map.of());
  }

  /** Why the run failed, or whatever its answer remarks on. */
  public List<String> remarks() {
    return remarks(note -> true);
  }

  public List<String> remarks(Predicate<Note> chosen) {
    if (result instanceof Result.Failed failed) {
      return List.of("failed: " + failed.error());
    }
    return answer().stream()
        .flatMap(answer -> answer.notes().stream())
        .filter(chosen)
        .map(Note::text)
        .toList();
  }

  /** Whether one of its notes is worth a reader's time, beside the answer. */
  public boolean isNews(Note note) {
    return findings(Findings.class).map(found -> found.isNews(note)).orElse(true);
  }

  /** This row with its whole result. */
  public Row inFull() {
    return new Row(id, folder, settings, whole.get(), whole);
  }
}
