package io.ximax.studies.benchmark;

import com.fasterxml.jackson.databind.JsonNode;
import io.ximax.model.linalg.Matrices;
import io.ximax.studies.Chain;
import io.ximax.studies.Ximax;
import io.ximax.studies.results.Json;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.rank.Median;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.RandomMatrices_DDRM;

/** The same commands under the latest release, which is built from git. */
final class Release {
  private static final String COMMIT = "869f648e640b58428e812022e4fabb89639a4796";
  private static final int SEEDS = 100;

  private final Bench bench;
  private final Path launcher;

  private Release(Bench bench) throws Exception {
    this.bench = bench;
    Path folder = bench.newFolder();
    Path archive = folder.resolve("release.tar");
    bench.process(
        List.of("git", "-C", Ximax.ROOT.toString(), "archive", "-o", archive.toString(), COMMIT));
    bench.process(List.of("tar", "-xf", archive.toString(), "-C", folder.toString()));
    launcher = folder.resolve("ximax");
    bench.process(List.of(launcher.toString(), "models"));
  }

  static void commands(Bench bench) throws Exception {
    Release release = new Release(bench);
    DMatrixRMaj dense =
        Matrices.plus(
            RandomMatrices_DDRM.rectangleGaussian(42, 42, 0, 0.15, new Random(1)),
            -1.3,
            Matrices.identity(42));
    Path model = Plant.of(dense).write(bench.scratch(), "dense", "[40, 2]");
    double[] seconds = release.compare(3, "optimize " + model + " --criterion classic");
    Bench.row(
        "`optimize`, `classic`, one dense subsystem of 40 states",
        "%s times as fast as release 1.0.0 (%s against %s s)",
        seconds[1] / seconds[0],
        seconds[0],
        seconds[1]);
    Path thousand = Chain.write(bench.scratch(), 1000);
    release.row("`analyze skylab-active`", 15, "analyze skylab-active");
    release.row(
        "`analyze`, `classic` and `weighted`, chain of 1,000",
        7,
        "analyze " + thousand + " --criterion classic,weighted");
    release.row(
        "`optimize`, `classic`, chain of 1,000",
        5,
        "optimize " + thousand + " --criterion classic");
    release.row(
        "`optimize`, `quadratic`, chain of 30",
        5,
        "optimize " + Chain.write(bench.scratch(), 30) + " --criterion quadratic");
    for (String flags : List.of("--criterion classic", "--criterion quadratic --decay 0.03")) {
      release.row("`optimize skylab-active " + flags + "`", 5, "optimize skylab-active " + flags);
    }
    release.row(
        "The Skylab study of that release",
        3,
        "run " + release.launcher.resolveSibling("studies/examples/skylab.yaml"));
    Path pendulums = Gains.row(bench, 3, Gains.TYPED);
    release.row(
        "`optimize`, `quadratic`, a row of 3 pendulums with 6 gains",
        5,
        "optimize " + pendulums + " --criterion quadratic --decay 2");
    Bench.row(
        "The same search, warm, in a batch",
        "%s times the time of release 1.0.0",
        release.warmSearch(Ximax.ROOT.resolve("ximax"), pendulums)
            / release.warmSearch(release.launcher, pendulums));
    release.row("1,000 short runs", 1, "run " + Processes.shortRuns(bench, 1000));
  }

  private void row(String name, int repeats, String arguments) throws Exception {
    double[] seconds = compare(repeats, arguments);
    Bench.row(name, "%s times the time of release 1.0.0", seconds[0] / seconds[1]);
  }

  /** The median time of a search in the second half of a batch of seeds, on one thread. */
  private double warmSearch(Path ximax, Path model) throws Exception {
    Path folder = bench.newFolder();
    Path study =
        Files.writeString(
            folder.resolve("seeds.yaml"),
            "name: seeds\nmodels: ['%s']\ncriteria: [quadratic]\ndecay: 2\nseeds: %s\n"
                .formatted(model, IntStream.rangeClosed(1, SEEDS).boxed().toList()));
    String command =
        "%s run %s --threads 1 --json --out %s".formatted(ximax, study, folder.resolve("out"));
    JsonNode results =
        Json.parse(
            bench.process(List.of(command.split(" "))).out().getBytes(StandardCharsets.UTF_8));
    return new Median()
        .evaluate(
            IntStream.range(SEEDS / 2, SEEDS)
                .mapToDouble(k -> results.get(k).get("seconds").asDouble())
                .toArray());
  }

  /** The median times of this checkout and of the release, which take turns. */
  private double[] compare(int repeats, String arguments) throws Exception {
    double[][] seconds = new double[2][repeats];
    for (int k = 0; k < 2 * repeats; k++) {
      List<String> command = new ArrayList<>(List.of(arguments.split(" ")));
      command.add(0, (k % 2 == 0 ? Ximax.ROOT.resolve("ximax") : launcher).toString());
      if (!arguments.startsWith("analyze")) {
        command.addAll(List.of("--out", bench.newFolder().toString()));
      }
      seconds[k % 2][k / 2] = bench.process(command).seconds();
    }
    return Arrays.stream(seconds)
        .mapToDouble(own -> Arrays.stream(own).sorted().toArray()[repeats / 2])
        .toArray();
  }
}
