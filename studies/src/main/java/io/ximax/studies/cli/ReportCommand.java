package io.ximax.studies.cli;

import io.ximax.studies.batch.StudyFolder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code ximax report}. */
@Command(
    name = "report",
    description = "Rebuild report.html and summary.csv from the runs in a folder.",
    footer = {"  ximax report results/skylab"})
final class ReportCommand implements Callable<Integer> {
  @Parameters(paramLabel = "DIR", description = "A study's folder, finished or not.")
  private Path root = Path.of("");

  @Mixin private Output output = new Output();

  @Override
  public Integer call() throws IOException {
    BatchOptions.print(StudyFolder.open(root), id -> true, output);
    return Main.DONE;
  }
}
