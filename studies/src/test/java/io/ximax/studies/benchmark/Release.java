package io.ximax.studies.benchmark;

import io.ximax.model.linalg.Matrices;
import io.ximax.studies.Ximax;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.descriptive.rank.Median;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.RandomMatrices_DDRM;

/**
 * Runs the sections that are whole commands again, and takes turns with the latest release, which
 * is built from git. Each row then gives the worst ratio among its commands.
 */
final class Release extends Bench {
  private static final String NAME = "1.1.0";
  private static final String COMMIT = "8fcb4985a85e4fee27f15f6370527fd145d99bfb";

  /** Two commands take turns for about this long, and this often at most. */
  private static final double SECONDS = 60;

  private static final int MOST_TURNS = 5;

  private final Path launcher;

  /** The median times of this checkout and of the release, for each command since the last row. */
  private final Map<List<String>, double[]> pending = new HashMap<>();

  private Release(Path scratch) throws Exception {
    super(scratch);
    Path folder = newFolder();
    Path archive = folder.resolve("release.tar");
    process(
        List.of("git", "-C", Ximax.ROOT.toString(), "archive", "-o", archive.toString(), COMMIT));
    process(List.of("tar", "-xf", archive.toString(), "-C", folder.toString()));
    launcher = folder.resolve("ximax");
    process(List.of(launcher.toString(), "models"));
  }

  static void measure(Bench bench) throws Exception {
    Release both = new Release(bench.scratch());
    for (Section section :
        List.<Section>of(
            Processes::commands,
            Robustness::measure,
            Flexible::smallHub,
            Flexible::skylab,
            Gains::measure,
            Scale::networks,
            Scale::blocks,
            Processes::chains,
            Processes::verdicts,
            Scale::aggregates,
            Release::classic)) {
      section.measure(both);
    }
  }

  private static void classic(Bench bench) throws Exception {
    DMatrixRMaj dense =
        Matrices.plus(
            RandomMatrices_DDRM.rectangleGaussian(42, 42, 0, 0.15, new Random(1)),
            -1.3,
            Matrices.identity(42));
    Optimum.of(
        bench,
        "",
        Plant.of(dense).write(bench.scratch(), "dense", "[40, 2]") + " --criterion classic");
    bench.row("`optimize`, `classic`, one dense subsystem of 40 states", "");
    for (String optimizer : List.of("auto", "cma-es", "genetic")) {
      Optimum.of(bench, "", "skylab-active --criterion classic --optimizer " + optimizer);
      bench.row("`optimize skylab-active --criterion classic --optimizer " + optimizer + "`", "");
    }
    bench.ximax("run", Processes.shortRuns(bench, 1000), "--out", bench.newFolder());
    bench.row("1,000 short runs", "");
  }

  @Override
  Cost ximaxIn(String options, Object... arguments) throws Exception {
    Cost first = super.ximaxIn(options, arguments);
    List<String> command = Arrays.stream(arguments).map(Object::toString).toList();
    List<String> key =
        command.contains("--out") ? command.subList(0, command.indexOf("--out")) : command;
    if (!pending.containsKey(key)) {
      int turns = (int) Math.max(1, Math.min(MOST_TURNS, SECONDS / (2 * first.seconds())));
      double[][] seconds = new double[2][turns];
      for (int k = 0; k < 2 * turns; k++) {
        List<String> fresh =
            key.equals(command)
                ? key
                : Stream.concat(key.stream(), Stream.of("--out", newFolder().toString())).toList();
        seconds[k % 2][k / 2] =
            k == 0
                ? first.seconds()
                : launch(k % 2 == 0 ? Ximax.ROOT.resolve("ximax") : launcher, options, fresh)
                    .seconds();
      }
      pending.put(key, Arrays.stream(seconds).mapToDouble(new Median()::evaluate).toArray());
    }
    return first;
  }

  @Override
  void row(String measure, String format, Object... values) {
    pending.values().stream()
        .max(Comparator.comparingDouble(both -> both[0] / both[1]))
        .ifPresent(
            both ->
                super.row(
                    measure,
                    "%s times the time of release %s (%s against %s s)",
                    both[0] / both[1],
                    NAME,
                    both[0],
                    both[1]));
    pending.clear();
  }
}
