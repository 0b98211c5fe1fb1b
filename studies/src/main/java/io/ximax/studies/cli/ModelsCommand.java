package io.ximax.studies.cli;

import io.ximax.model.modelfile.ModelFile;
import io.ximax.model.system.Model;
import io.ximax.studies.results.Json;
import io.ximax.studies.results.TextTable;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code ximax models}. */
@Command(
    name = "models",
    description = "List the built-in models, or print one as a file to start from.",
    footer = {"  ximax models whirling-disk > disk.yaml"})
final class ModelsCommand implements Callable<Integer> {
  @Parameters(paramLabel = "NAME", arity = "0..1", description = "The model to print.")
  private @Nullable String name;

  @Mixin private Output output = new Output();

  @Override
  public Integer call() {
    List<Model> models =
        (name == null ? ModelFile.builtInNames() : List.of(name))
            .stream().map(each -> ModelFile.builtIn(each).compile()).toList();
    if (output.isJson()) {
      output.printJson(
          models.stream()
              .map(
                  model ->
                      Json.object()
                          .put("name", model.name())
                          .put("description", model.description())
                          .put("states", model.partition().stateCount())
                          .put("file", ModelFile.builtInText(model.name()))));
    } else if (name != null) {
      output.out().print(ModelFile.builtInText(name));
    } else {
      TextTable table = new TextTable(List.of("name", "states", "description"));
      models.forEach(
          model ->
              table.add(
                  List.of(
                      model.name(),
                      Integer.toString(model.partition().stateCount()),
                      model.description())));
      output.out().print(table.render(output.terminal().tableWidth()));
    }
    return Main.DONE;
  }
}
