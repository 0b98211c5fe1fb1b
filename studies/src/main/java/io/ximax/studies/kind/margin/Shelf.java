package io.ximax.studies.kind.margin;

import io.ximax.model.Note;
import io.ximax.model.assessment.Assessor;
import io.ximax.model.assessment.Stability;
import io.ximax.model.certificate.CertificateFile;
import io.ximax.model.certificate.Evidence;
import io.ximax.model.system.Gain;
import io.ximax.model.system.Model;
import io.ximax.model.system.Partition;
import io.ximax.studies.results.SignOff;
import io.ximax.work.Stopped;
import io.ximax.work.Work;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** The files of one run, as they are made. One thread's. */
final class Shelf {
  static final String CERTIFICATE = "certificate.json";
  static final String VERDICT = "verdict.json";
  static final String DESIGN = "design.mat";

  /** What the data of a chart gets once the time has run out. */
  private static final double LAST_SECONDS = 0.5;

  private final Map<String, byte[]> files = new LinkedHashMap<>();
  private final String folder;
  private final String prefix;
  private final Map<String, Double> set;
  private final Partition partition;

  /**
   * Takes the run's folder in its study's, what the names of its proofs begin with, and the values
   * that were set.
   */
  Shelf(String folder, String prefix, Map<String, Double> set, Partition partition) {
    this.folder = folder;
    this.prefix = prefix;
    this.set = set;
    this.partition = partition;
  }

  /** Keeps a proof, and gives its path in the study's folder. */
  String keep(String name, Evidence proof) {
    files.put(
        prefix + name,
        CertificateFile.toJson(new CertificateFile.Contents(proof, set, partition.sizes()))
            .getBytes(StandardCharsets.UTF_8));
    return folder + "/" + prefix + name;
  }

  /** Proves the margins and the requirements of a model at some gains, and keeps those proofs. */
  SignOff signOff(
      Model model,
      Map<String, Double> gains,
      boolean forced,
      Stability verdict,
      Consumer<Note> notes) {
    return model.loops().at().isEmpty() && model.loops().requirements().isEmpty()
        ? new SignOff(List.of(), List.of())
        : SignOff.of(
            Assessor.of(model, Gain.ordered(model.gains(), gains)).forced(forced),
            verdict,
            (name, proof) -> Optional.of(keep(name, proof)),
            notes);
  }

  /** Adds files that only illustrate a result, unless the time runs out or their numerics fail. */
  void illustrate(Supplier<Map<String, byte[]>> source) {
    files.putAll(
        Work.allowing(
            LAST_SECONDS,
            () -> {
              try {
                return Work.inPhase("drawing the charts", source);
              } catch (Stopped | ArithmeticException none) {
                return Map.<String, byte[]>of();
              }
            }));
  }

  Map<String, byte[]> files() {
    return files;
  }
}
