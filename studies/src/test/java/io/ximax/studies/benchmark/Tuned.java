package io.ximax.studies.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import io.ximax.model.document.Numbers;
import io.ximax.model.matrixfile.MatrixFiles;
import io.ximax.model.matrixfile.Selection;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;

/** Controllers that are tuned under the full criterion, as whole commands. */
final class Tuned {
  /** What HIFOO 3.501 reached with a static K under Octave, in up to 3 s each. */
  private static final String HIFOO_DECAY =
      "AC1 12.68, AC4 0.05, AC7 0.09025, AC9 1.04, AC18 0.517, DIS2 6.965, HE1 0.2453, HE4 1.935,"
          + " NN1 5.91, NN2 0.9996, NN5 0.09425, NN12 0.4694, REA2 6.764, ROC1 0.01528, ROC7 1.118,"
          + " TF1 0.1602, TF3 0.0032";

  private static final String HIFOO_PEAK = "AC3 2.2833, AC7 0.009027, DIS1 0.4956, HE2 4.2353";

  static final String SATELLITE =
      """
      uncertain: {J: {nominal: 10, percent: 20}, w: {nominal: 6, percent: 15}, z: {nominal: 0.01, min: 0.003, max: 0.02}}
      gains:
        kp: {value: 4, min: 0, max: 50}
        ki: {value: 0.4, min: 0, max: 20}
        kd: {value: 8, min: 0, max: 60}
        wf: {value: 20, min: 2, max: 60}
      equations:
        - J*th'' + 1.5*q'' = u(t - 0.02)
        - q'' + 2*z*w*q' + w^2*q + 1.5*th'' = 0
        - u = -(kp + ki/s + kd*s)/(1 + s/wf)*th
      margins: [u]
      """;

  private Tuned() {}

  private static Optimum run(Bench bench, String model, String flags) throws Exception {
    return Optimum.of(
            bench,
            "",
            Files.writeString(bench.scratch().resolve("tuned.yaml"), model) + " " + flags)
        .verified();
  }

  private static double rate(Optimum optimum) {
    return optimum.result().requiredAt("/optimized/provedDecay").asDouble();
  }

  static void measure(Bench bench) throws Exception {
    Optimum spring = run(bench, "plant: 1/(s^2*(s^2 + 2))\ncontroller: {order: 2}", "--goal decay");
    bench.row(
        "Two masses and a spring under a controller of order 2, whose best decay rate is 0.7746",
        "%s in %s s",
        Numbers.format(rate(spring)),
        spring.cost().seconds());
    for (String required : List.of("", "require: {gainMargin: 24 dB, phaseMargin: 60}")) {
      Optimum satellite = run(bench, SATELLITE + required, "--decay 0.03");
      assertThat(satellite.result().get("status").asText()).isEqualTo("done");
      bench.row(
          "A PID for the flexible satellite at a decay rate of 0.03"
              + (required.isEmpty() ? "" : ", with 24 dB and 60°"),
          "a margin of %s in %s s",
          Numbers.format(satellite.margin()),
          satellite.cost().seconds());
    }
    Optimum hub = run(bench, Flexible.mixedHub(8), "--criterion full");
    bench.row(
        "Three gains for a hub with 8 modes, 17 parameters, a delay and a dynamic block",
        "a margin of %s in %s s",
        Numbers.format(hub.margin()),
        hub.cost().seconds());
  }

  /**
   * The variable COMPLEIB names a folder with a MAT file for each plant, which holds A, B, C, B1
   * and C1.
   */
  static void compleib(Bench bench) throws Exception {
    String folder = System.getenv("COMPLEIB");
    if (folder == null) {
      bench.row("COMPleib", "skipped, since COMPLEIB names no folder");
      return;
    }
    for (boolean peaks : new boolean[] {false, true}) {
      DescriptiveStatistics seconds = new DescriptiveStatistics();
      DescriptiveStatistics ratios = new DescriptiveStatistics();
      for (String entry : (peaks ? HIFOO_PEAK : HIFOO_DECAY).split(", ")) {
        Path file = Path.of(folder, entry.split(" ")[0] + ".mat").toAbsolutePath();
        double theirs = Double.parseDouble(entry.split(" ")[1]);
        String model = "A: %1$s\nB: %1$s\nC: %1$s\nK: {pattern: full}\n".formatted(file);
        Optimum own =
            peaks
                ? run(
                    bench,
                    model
                        + "subsystems: [%s]\ncones: [{B: {file: %2$s, variable: B1}, C: {file: %2$s, variable: C1}, bound: %3$s}]"
                            .formatted(
                                MatrixFiles.read(file, Selection.of("A")).values().rows(),
                                file,
                                1 / theirs),
                    "--criterion full")
                : run(bench, model, "--goal decay");
        seconds.addValue(own.cost().seconds());
        ratios.addValue(peaks ? 1 / own.margin() : rate(own) / theirs);
      }
      bench.row(
          "The %s of %s plants of COMPleib, under a static K without a limit"
              .formatted(peaks ? "least peak gain" : "greatest decay rate", ratios.getN()),
          "%s to %s times HIFOO's, with a median of %s. Each takes %s s at the median, and %s s at"
              + " most",
          ratios.getMin(),
          ratios.getMax(),
          ratios.getPercentile(50),
          seconds.getPercentile(50),
          seconds.getMax());
    }
  }
}
