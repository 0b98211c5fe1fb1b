package io.ximax.studies.benchmark;

import io.ximax.model.linalg.Matrices;
import io.ximax.model.linalg.Schur;
import io.ximax.studies.Chain;
import io.ximax.studies.Ximax;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.RandomMatrices_DDRM;

/** Whole processes: start-up, large models and large studies. */
final class Processes {
  private Processes() {}

  static void commands(Bench bench) throws Exception {
    bench.row(
        "`analyze skylab-active`",
        "%s s",
        Bench.median(9, () -> bench.ximax("analyze", "skylab-active").seconds()));
    bench.row(
        "`optimize skylab-active --criterion quadratic --decay 0.03`",
        "%s s",
        bench
            .ximax(
                "optimize",
                "skylab-active",
                "--criterion",
                "quadratic",
                "--decay",
                "0.03",
                "--out",
                bench.newFolder())
            .seconds());
    bench.row(
        "The README's study",
        "%s s",
        bench
            .ximax("run", Ximax.EXAMPLES.resolve("skylab.yaml"), "--out", bench.newFolder())
            .seconds());
  }

  static void verdicts(Bench bench) throws Exception {
    for (String model : List.of("skylab-active", "skylab-passive")) {
      bench.row(
          "`optimize " + model + " --criterion full`",
          "%s s",
          bench
              .ximax("optimize", model, "--criterion", "full", "--out", bench.newFolder())
              .seconds());
    }
    for (int n : new int[] {200, 500}) {
      DMatrixRMaj p =
          RandomMatrices_DDRM.rectangleGaussian(n, n, 0, 1 / Math.sqrt(n), new Random(1));
      double[][] rows =
          Matrices.toRows(Matrices.plus(p, -Schur.of(p).abscissa() - 0.05, Matrices.identity(n)));
      Path file =
          Files.write(
              bench.scratch().resolve("dense.csv"),
              Arrays.stream(rows)
                  .map(row -> Arrays.toString(row).replaceAll("[\\[\\]]", ""))
                  .toList());
      Bench.Cost cost = bench.ximax("analyze", file);
      bench.row(
          "`analyze`, a random dense matrix of " + n + " states",
          "%s in %s s, with %s MB",
          cost.out().replaceAll("(?s).*Verdict: (\\w+).*", "$1"),
          cost.seconds(),
          cost.megabytes());
    }
  }

  static void chains(Bench bench) throws Exception {
    Path thousand = Chain.write(bench.scratch(), 1000);
    double small =
        Bench.median(
            3, () -> bench.ximax("analyze", thousand, "--criterion", "classic,weighted").seconds());
    Bench.Cost large =
        bench.ximax(
            "analyze", Chain.write(bench.scratch(), 10_000), "--criterion", "classic,weighted");
    bench.row("`analyze`, `classic` and `weighted`, chain of 1,000", "%s s", small);
    bench.row(
        "The same, chain of 10,000",
        "%s times, and %s MB",
        large.seconds() / small,
        large.megabytes());
    bench.row(
        "`optimize`, `classic`, chain of 1,000",
        "%s s",
        bench
            .ximax("optimize", thousand, "--criterion", "classic", "--out", bench.newFolder())
            .seconds());
    bench.row(
        "`optimize`, `quadratic`, chain of 30",
        "%s s",
        bench
            .ximax(
                "optimize",
                Chain.write(bench.scratch(), 30),
                "--criterion",
                "quadratic",
                "--out",
                bench.newFolder())
            .seconds());
  }

  static Path shortRuns(Bench bench, int count) throws IOException {
    return Files.writeString(
        bench.scratch().resolve("many.yaml"),
        "models: skylab-passive\ncriteria: classic\nsweep: {Omega: {from: 0.4, to: 0.8, steps: %s}}"
            .formatted(count));
  }

  static void manyRuns(Bench bench) throws Exception {
    double[] seconds = new double[3];
    for (int k = 0; k < seconds.length; k++) {
      seconds[k] =
          bench
              .ximaxIn("-Xmx512m", "run", shortRuns(bench, 1000 << k), "--out", bench.newFolder())
              .seconds();
    }
    bench.row(
        "1,000, 2,000 and 4,000 short runs", "%s, %s and %s s", seconds[0], seconds[1], seconds[2]);
  }
}
