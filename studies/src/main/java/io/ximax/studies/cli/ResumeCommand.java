package io.ximax.studies.cli;

import io.ximax.studies.batch.StudyFolder;
import io.ximax.studies.study.Study;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code ximax resume}. */
@Command(
    name = "resume",
    description = "Finish the study in a folder, or continue it with a larger budget.",
    footer = {"  ximax resume results/skylab --time 10m"})
final class ResumeCommand implements Callable<Integer> {
  @Parameters(paramLabel = "DIR", description = "A study's folder.")
  private Path root = Path.of("");

  @Mixin private BatchOptions batch = new BatchOptions();
  @Mixin private Output output = new Output();

  @Override
  public Integer call() throws InterruptedException {
    Study stored = StudyFolder.open(root).study();
    Study study =
        batch.changesBudget()
            ? new Study(
                batch.withBudget(stored.resolved(StudyFolder::matrixName)), stored.name(), root)
            : stored;
    return batch.carryOut(study, root, output);
  }
}
