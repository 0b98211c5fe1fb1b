package io.ximax.studies.cli;

import io.ximax.model.criteria.Criteria;
import io.ximax.model.criteria.Criterion;
import io.ximax.model.modelfile.ModelFile;
import io.ximax.model.system.Model;
import io.ximax.studies.analysis.AnalysisJson;
import io.ximax.studies.analysis.AnalysisText;
import io.ximax.studies.analysis.BaselineAnalysis;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code ximax analyze}. */
@Command(
    name = "analyze",
    description = "Decide whether a model is stable, and show its margins with every G_i = I.")
final class AnalyzeCommand implements Callable<Integer> {
  @Mixin private ModelOptions options = new ModelOptions();
  @Mixin private Output output = new Output();

  @Override
  public Integer call() {
    List<Criterion> criteria = options.criteria().stream().map(Criteria::named).toList();
    ModelFile file = ModelFile.of(options.model(), Path.of(""));
    Model model = file.compile(options.values());
    Consumer<String> notes = note -> output.err().println("note: " + note);
    ScheduledExecutorService clock = Executors.newSingleThreadScheduledExecutor();
    Future<?> heartbeat =
        clock.scheduleWithFixedDelay(
            () -> notes.accept("still analyzing " + model.partition().stateCount() + " states"),
            5,
            30,
            TimeUnit.SECONDS);
    BaselineAnalysis analysis;
    try {
      analysis =
          BaselineAnalysis.of(
              model,
              file.notes(),
              options.decay(),
              criteria,
              options.isForced(),
              note -> notes.accept(note.text()));
    } finally {
      heartbeat.cancel(false);
      clock.shutdown();
    }
    if (output.isJson()) {
      output.printJson(AnalysisJson.of(analysis));
    } else {
      output.out().print(new AnalysisText(analysis));
    }
    return Main.DONE;
  }
}
