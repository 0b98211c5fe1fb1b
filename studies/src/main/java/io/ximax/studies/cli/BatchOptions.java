package io.ximax.studies.cli;

import io.ximax.model.InputException;
import io.ximax.model.document.Node;
import io.ximax.studies.batch.Batch;
import io.ximax.studies.batch.Shard;
import io.ximax.studies.batch.StudyFolder;
import io.ximax.studies.kind.Nodes;
import io.ximax.studies.results.Row;
import io.ximax.studies.results.Status;
import io.ximax.studies.results.Summary;
import io.ximax.studies.study.Run;
import io.ximax.studies.study.Study;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of the commands that carry out runs, and the carrying out. */
final class BatchOptions {
  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "Worker threads. They never change a result. Default: all cores.")
  private String threads = Integer.toString(Runtime.getRuntime().availableProcessors());

  @Option(
      names = "--shard",
      paramLabel = "K/N",
      description = "Do only part K of N, beside other machines that share the folder.")
  private @Nullable String shard;

  @Option(
      names = "--evaluations",
      paramLabel = "N",
      description = "The most fitness evaluations for each run.")
  private @Nullable String evaluations;

  @Option(
      names = "--time",
      paramLabel = "T",
      description = "The most time for each run, such as 90s, 10m or 2h.")
  private @Nullable String time;

  boolean changesBudget() {
    return evaluations != null || time != null;
  }

  /** A study's document, with the limits of the command line in place of its own. */
  Node.Mapping withBudget(Node.Mapping study) {
    if (!changesBudget()) {
      return study;
    }
    Node.Mapping budget =
        study
            .find("budget")
            .filter(value -> !value.isBlank())
            .map(value -> value.asMapping("budget"))
            .orElse(Nodes.mapping());
    budget =
        evaluations == null ? budget : budget.with("evaluations", ModelOptions.node(evaluations));
    return study.with(
        "budget", time == null ? budget : budget.with("time", ModelOptions.node(time)));
  }

  /**
   * Stores a study in a folder, carries out its runs, prints the results and returns the exit code.
   */
  int carryOut(Study study, Path root, Output output) throws InterruptedException {
    int workers = (int) ModelOptions.node(threads).wholeNumber("--threads", 1, 4096);
    List<Run> requested = study.runs();
    Set<String> own =
        (shard == null ? Shard.WHOLE : Shard.parse(shard))
            .select(requested).stream().map(Run::id).collect(Collectors.toSet());
    Interruption interruption = new Interruption();
    int code = Main.FAILED;
    try {
      StudyFolder folder =
          StudyFolder.prepare(root, study, note -> output.err().println("note: " + note));
      // The stored study is the one that runs, so that its checkpoints always fit.
      List<Run> runs = folder.runs().stream().filter(run -> own.contains(run.id())).toList();
      interruption.hold();
      Batch.Ending ending;
      try (ProgressDisplay display =
          new ProgressDisplay(output.err(), output.terminal(), study.merit().label())) {
        study.notes().forEach(note -> display.note(note.text()));
        ending = new Batch(folder, runs, workers, display).run(interruption::isRequested);
      }
      print(folder, requested.stream().map(Run::id).collect(Collectors.toSet())::contains, output);
      code =
          switch (ending) {
            case COMPLETE -> Main.DONE;
            case SOME_FAILED -> Main.FAILED;
            case INTERRUPTED -> Main.INTERRUPTED;
          };
      if (ending == Batch.Ending.INTERRUPTED) {
        output
            .err()
            .println("Interrupted, with checkpoints written. To go on: ximax resume " + root);
      }
    } catch (IOException | InputException e) {
      code = Main.report(e, output.err());
    } finally {
      output.out().flush();
      interruption.release(code);
    }
    return code;
  }

  /** Rewrites the folder's summary and report, and prints them or the results of some runs. */
  static void print(StudyFolder folder, Predicate<String> ids, Output output) throws IOException {
    Summary summary = folder.summarize(warning -> output.err().println("note: " + warning));
    if (!output.isJson()) {
      output.out().print(new SummaryText(folder, summary, output.terminal()));
      return;
    }
    output.printJson(
        summary.rows().stream()
            .filter(row -> ids.test(row.id()) && row.status() != Status.MISSING)
            .map(StudyFolder::storedResult));
    long pending = summary.rows().stream().filter(Row::isPending).count();
    output
        .err()
        .println(
            (pending > 0 ? pending + " runs are missing or unfinished, as summary.csv lists. " : "")
                + "Results: "
                + folder.root());
  }
}
