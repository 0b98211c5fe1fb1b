package io.ximax.studies.cli;

import io.ximax.model.document.Documents;
import io.ximax.model.document.InputFiles;
import io.ximax.model.document.Node;
import io.ximax.studies.study.Ids;
import io.ximax.studies.study.Kinds;
import io.ximax.studies.study.Study;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code ximax run}. */
@Command(
    name = "run",
    description = "Run a study file. Running it again resumes it.",
    footer = {"  ximax run studies/examples/skylab.yaml"})
final class RunCommand implements Callable<Integer> {
  @Parameters(paramLabel = "STUDY", description = "A study file, in YAML or JSON.")
  private Path file = Path.of("");

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "The folder for results. Default: results/<study name>.")
  private @Nullable Path out;

  @Option(names = "--force", description = "Raise the limits on costly work.")
  private boolean force;

  @Mixin private BatchOptions batch = new BatchOptions();
  @Mixin private Output output = new Output();

  @Override
  public Integer call() throws InterruptedException {
    Node.Mapping document = batch.withBudget(Documents.read(file).asMapping("a study file"));
    boolean forced = force && Kinds.of(document).keys().contains("force");
    Study study =
        new Study(
                forced ? document.with("force", ModelOptions.node(true)) : document,
                InputFiles.stem(file),
                InputFiles.folderOf(file))
            .checked();
    return batch.carryOut(
        study, out != null ? out : Path.of("results", Ids.slug(study.name(), 80)), output);
  }
}
