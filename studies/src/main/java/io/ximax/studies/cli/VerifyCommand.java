package io.ximax.studies.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ximax.model.InputException;
import io.ximax.model.modelfile.ModelFile;
import io.ximax.studies.verification.Verification;
import io.ximax.studies.verification.VerificationText;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code ximax verify}. */
@Command(
    name = "verify",
    description = "Decide certificates in exact arithmetic.",
    footer = {"  ximax verify results/skylab/runs/*/certificate.json"})
final class VerifyCommand implements Callable<Integer> {
  @Parameters(paramLabel = "CERTIFICATE", arity = "1..*", description = "A certificate.json.")
  private List<Path> files = new ArrayList<>();

  @Option(
      names = "--model",
      paramLabel = "MODEL",
      description =
          "Also check that each is about this model, at the gains and set values it records.")
  private @Nullable String model;

  @Mixin private Output output = new Output();

  @Override
  public Integer call() {
    String name = model;
    ModelFile expected = name == null ? null : ModelFile.of(ModelOptions.node(name), Path.of(""));

    List<ObjectNode> elements = new ArrayList<>();
    int code = Main.DONE;
    for (Path file : files) {
      try {
        Verification check =
            Heartbeat.during(
                "checking " + file,
                output.err(),
                () ->
                    name == null || expected == null
                        ? Verification.of(file)
                        : Verification.of(file).against(expected, name));
        elements.add(check.toJson());
        code = Math.max(code, check.holds() ? Main.DONE : Main.FAILED);
        if (!output.isJson()) {
          output.out().println(output.terminal().line(VerificationText.of(check)));
        }
      } catch (InputException unreadable) {
        elements.add(Verification.refusal(file, unreadable));
        code = Main.report(unreadable, output.err());
      }
    }
    if (output.isJson()) {
      output.printJson(elements.stream());
    }
    return code;
  }
}
