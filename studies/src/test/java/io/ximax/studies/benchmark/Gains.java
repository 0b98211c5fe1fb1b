package io.ximax.studies.benchmark;

import io.ximax.model.document.Numbers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Searches over many gains, and the bound over all of them, as whole commands. */
final class Gains {
  /** How a row of some length gets its K: by a pattern, or with two gains for all. */
  private static final IntFunction<String> PATTERN =
      count -> "K: {pattern: decentralized, limit: 30}";

  private static final IntFunction<String> TIED = Gains::tied;

  private Gains() {}

  static void measure(Bench bench) throws Exception {
    for (int count : new int[] {20, 100}) {
      Optimum tied =
          Optimum.of(bench, "", row(bench, count, TIED) + " --criterion quadratic --decay 2");
      Optimum free =
          Optimum.of(bench, "", row(bench, count, PATTERN) + " --criterion quadratic --decay 2");
      bench.row(
          "`optimize`, `quadratic` at decay 2, a row of %s falling pendulums with %s gains"
              .formatted(count, 2 * count),
          "%s in %s s, which is %s%% above what two tied gains give",
          Numbers.format(free.margin()),
          free.cost().seconds(),
          100 * (free.margin() / tied.margin() - 1));
    }
    Optimum bounded = Optimum.of(bench, "", "skylab-active --criterion classic --global");
    bench.row(
        "`optimize skylab-active --criterion classic --global`",
        "%s against a bound of %s, in %s s",
        Numbers.format(bounded.margin()),
        Numbers.format(bounded.result().get("globalBound").asDouble()),
        bounded.cost().seconds());
  }

  private static String tied(int count) {
    return "gains: {p: {value: 0, min: 0, max: 30}, d: {value: 0, min: 0, max: 30}}\nK: "
        + IntStream.range(0, count)
            .mapToObj(
                i ->
                    IntStream.range(0, 2 * count)
                        .mapToObj(j -> j / 2 != i ? "0" : j % 2 == 0 ? "-p" : "-d")
                        .toList())
            .toList();
  }

  /**
   * Unlike inverted pendulums, each with an input of its own, and with links that are stronger one
   * way.
   */
  private static Path row(Bench bench, int count, IntFunction<String> feedback) throws IOException {
    Plant plant = new Plant(2 * count);
    for (int i = 0; i < count; i++) {
      plant.add(2 * i, 2 * i + 1, 1).add(2 * i + 1, 2 * i, 6 + i % 3);
      if (i > 0) {
        plant
            .add(2 * i - 1, 2 * i, 2)
            .add(2 * i - 1, 2 * i + 1, -0.2)
            .add(2 * i + 1, 2 * i - 2, 3)
            .add(2 * i + 1, 2 * i - 1, 0.2 * (1 + i % 3));
      }
    }
    Path file = plant.write(bench.scratch(), "row", count + " x 2");
    return Files.writeString(
        file,
        "%s\nB: %s\n%s"
            .formatted(
                Files.readString(file),
                IntStream.range(0, 2 * count)
                    .mapToObj(
                        state ->
                            IntStream.range(0, count)
                                .mapToObj(i -> state == 2 * i + 1 ? 1 : 0)
                                .toList())
                    .toList(),
                feedback.apply(count)));
  }
}
