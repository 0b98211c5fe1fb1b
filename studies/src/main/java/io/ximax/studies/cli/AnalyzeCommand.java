package io.ximax.studies.cli;

import io.ximax.model.criteria.Criteria;
import io.ximax.model.criteria.Criterion;
import io.ximax.model.modelfile.ModelFile;
import io.ximax.model.system.Model;
import io.ximax.studies.kind.SizeGates;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code ximax analyze}. */
@Command(name = "analyze", description = "Show a model's baseline margins, with every G_i = I.")
final class AnalyzeCommand implements Callable<Integer> {
  @Mixin private ModelOptions options = new ModelOptions();
  @Mixin private Output output = new Output();

  @Override
  public Integer call() {
    List<Criterion> criteria = options.criteria().stream().map(Criteria::named).toList();
    Model model = ModelFile.of(options.model(), Path.of("")).compile(options.values());
    Consumer<String> notes = note -> output.err().println("note: " + note);
    if (options.isForced()) {
      notes.accept(
          "doing the cubic work on "
              + model.partition().stateCount()
              + " states, which can take long");
    }
    BaselineAnalysis analysis =
        new BaselineAnalysis(
            model, options.decay(), criteria, new SizeGates(options.isForced()), notes);
    if (output.isJson()) {
      output.printJson(analysis.toJson());
    } else {
      output.out().print(new AnalysisText(analysis));
    }
    return Main.DONE;
  }
}
