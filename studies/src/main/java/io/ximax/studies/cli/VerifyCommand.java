package io.ximax.studies.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ximax.model.Limits;
import io.ximax.model.certificate.Certificate;
import io.ximax.model.certificate.CertificateFile;
import io.ximax.model.certificate.Verdict;
import io.ximax.model.certificate.Verifier;
import io.ximax.studies.results.Json;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code ximax verify}. */
@Command(name = "verify", description = "Decide certificates in exact arithmetic.")
final class VerifyCommand implements Callable<Integer> {
  @Parameters(paramLabel = "CERTIFICATE", arity = "1..*", description = "A certificate.json.")
  private List<Path> files = new ArrayList<>();

  @Mixin private Output output = new Output();

  @Override
  public Integer call() {
    List<ObjectNode> verdicts = new ArrayList<>();
    for (Path file : files) {
      Certificate certificate = CertificateFile.read(file);
      int states = certificate.a().get(0).length;
      if (states > Limits.CERTIFICATE_STATES) {
        output.err().println("note: the exact check of " + states + " states can take long");
      }
      Verdict verdict = Verifier.verify(certificate);
      verdicts.add(
          Json.object()
              .put("certificate", file.toString())
              .put("model", certificate.model())
              .put("verified", verdict.verified())
              .put("explanation", verdict.explanation()));
      if (!output.isJson()) {
        output
            .out()
            .println(
                (verdict.verified()
                        ? "Verified: "
                            + (certificate.model().isBlank() ? "the system" : certificate.model())
                            + " is "
                        : "NOT verified: " + file + ": ")
                    + verdict.explanation()
                    + ".");
      }
    }
    if (output.isJson()) {
      output.printJson(verdicts.stream());
    }
    return verdicts.stream().allMatch(verdict -> verdict.get("verified").asBoolean())
        ? Main.DONE
        : Main.FAILED;
  }
}
