package io.ximax.studies.benchmark;

import io.ximax.studies.Chain;
import io.ximax.studies.Ximax;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Whole processes: start-up, large models and large studies. */
final class Processes {
  private Processes() {}

  static void commands(Bench bench) throws Exception {
    Bench.row(
        "`analyze skylab-active`",
        "under 0.7 s",
        "%s s",
        Bench.median(9, () -> bench.ximax("analyze", "skylab-active").seconds()));
    Bench.row(
        "`optimize skylab-active --criterion quadratic --decay 0.03`",
        "under 30 s",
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
    Bench.row(
        "The README's study",
        "under 2 minutes",
        "%s s",
        bench
            .ximax("run", Ximax.EXAMPLES.resolve("skylab.yaml"), "--out", bench.newFolder())
            .seconds());
  }

  static void chains(Bench bench) throws Exception {
    Path thousand = Chain.write(bench.scratch(), 1000);
    double small =
        Bench.median(
            3, () -> bench.ximax("analyze", thousand, "--criterion", "classic,weighted").seconds());
    Bench.Cost large =
        bench.ximax(
            "analyze", Chain.write(bench.scratch(), 10_000), "--criterion", "classic,weighted");
    Bench.row("`analyze`, `classic` and `weighted`, chain of 1,000", "under 3 s", "%s s", small);
    Bench.row(
        "The same, chain of 10,000",
        "at most 15 times that, and 1 GB",
        "%s times, and %s MB",
        large.seconds() / small,
        large.megabytes());
    Bench.row(
        "`optimize`, `classic`, chain of 1,000",
        "under 20 s",
        "%s s",
        bench
            .ximax("optimize", thousand, "--criterion", "classic", "--out", bench.newFolder())
            .seconds());
    Bench.row(
        "`optimize`, `quadratic`, chain of 30",
        "under 10 s with its certificate",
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

  static void manyRuns(Bench bench) throws Exception {
    double[] seconds = new double[3];
    for (int k = 0; k < seconds.length; k++) {
      Path study =
          Files.writeString(
              bench.scratch().resolve("many.yaml"),
              "models: skylab-passive\n"
                  + "criteria: classic\n"
                  + "sweep: {Omega: {from: 0.4, to: 0.8, steps: "
                  + (1000 << k)
                  + "}}");
      seconds[k] =
          bench
              .process(
                  List.of(
                      "env",
                      "XIMAX_OPTS=-Xmx512m",
                      Ximax.ROOT.resolve("ximax").toString(),
                      "run",
                      study.toString(),
                      "--out",
                      bench.newFolder().toString()))
              .seconds();
    }
    Bench.row(
        "1,000, 2,000 and 4,000 short runs",
        "linear time, in a 512 MB heap",
        "%s, %s and %s s",
        seconds[0],
        seconds[1],
        seconds[2]);
  }
}
