package io.ximax.studies.cli;

import io.ximax.model.Note;
import io.ximax.model.criteria.Criteria;
import io.ximax.model.criteria.Criterion;
import io.ximax.model.modelfile.ModelFile;
import io.ximax.model.system.Model;
import io.ximax.studies.analysis.AnalysisJson;
import io.ximax.studies.analysis.AnalysisText;
import io.ximax.studies.analysis.BaselineAnalysis;
import io.ximax.studies.results.CouplingRole;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.function.Function;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code ximax analyze}. */
@Command(
    name = "analyze",
    description = "Decide whether a model is stable, and show its margins with every G_i = I.",
    footer = {
      "  ximax analyze plant.csv",
      "  ximax analyze skylab-active --set rho=5 --decay 0.01"
    })
final class AnalyzeCommand implements Callable<Integer> {
  @Mixin private ModelOptions options = new ModelOptions();
  @Mixin private Output output = new Output();

  @Override
  public Integer call() {
    return Heartbeat.during("reading the model", output.err(), this::analyze);
  }

  private int analyze() {
    List<String> named = options.criteria();
    ModelFile file = ModelFile.of(options.model(), Path.of(""));
    List<Criterion> criteria =
        (named.isEmpty() ? Criteria.defaults(file.isUncertain(), file.isLoop()) : named)
            .stream().map(Criteria::named).toList();

    Model model = file.compile(options.values());
    Consumer<Note> notes =
        note -> {
          if (output.isJson() || CouplingRole.of(model).isNews(note)) {
            output.err().println("note: " + note.text());
          }
        };
    Function<BaselineAnalysis.Listener, BaselineAnalysis> analysis =
        listener ->
            BaselineAnalysis.of(
                model,
                file.notes(),
                options.decay(),
                criteria,
                options.isForced(),
                notes,
                listener);
    if (output.isJson()) {
      output.printJson(AnalysisJson.of(analysis.apply(new BaselineAnalysis.Listener() {})));
    } else {
      AnalysisText text =
          new AnalysisText(
              model,
              file.notes(),
              options.decay(),
              criteria,
              output.terminal().tableWidth(),
              part -> output.out().append(part).flush());
      text.finish(analysis.apply(text));
    }
    return Main.DONE;
  }
}
