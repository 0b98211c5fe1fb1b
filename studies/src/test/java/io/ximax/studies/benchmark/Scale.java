package io.ximax.studies.benchmark;

import com.fasterxml.jackson.databind.JsonNode;
import io.ximax.model.criteria.Analysis;
import io.ximax.model.criteria.LyapunovFunctions;
import io.ximax.model.document.Numbers;
import io.ximax.model.inequality.SampledLmi;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.matrixfile.MatrixFiles;
import io.ximax.model.matrixfile.Selection;
import io.ximax.model.modelfile.ModelFile;
import io.ximax.studies.Chain;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/** Large LMIs and large networks, as whole commands. */
final class Scale {
  private Scale() {}

  private static Optimum quadratic(Bench bench, Path model, String heap) throws Exception {
    return Optimum.of(bench, heap, model + " --criterion quadratic").verified();
  }

  private static String summary(Optimum optimum) {
    JsonNode bound = optimum.result().get("upperBound");
    return "%s (%s, %s), verified, in %s s"
        .formatted(
            Numbers.format(optimum.margin()),
            optimum.result().get("decomposition").asText(),
            bound.isNull() ? "no bound" : "bound " + Numbers.format(bound.asDouble()),
            Numbers.format(optimum.cost().seconds(), 3));
  }

  static void blocks(Bench bench) throws Exception {
    String twoArea = System.getenv("TWO_AREA");
    if (twoArea != null) {
      DMatrixRMaj a = MatrixFiles.read(Path.of(twoArea), Selection.of("A")).values().toDense();
      Path model =
          Plant.of(Matrices.block(a, 1, 59, 1, 59))
              .write(bench.scratch(), "two-area", "[13, 14, 14, 14, 4]");
      againstCsdp(bench, "two-area without its first state", model);
    }
    Plant heat = new Plant(130);
    IntStream.range(0, 130).forEach(i -> heat.add(i, i, -2));
    IntStream.range(1, 130).forEach(i -> heat.add(i, i - 1, 1).add(i - 1, i, 1));
    againstCsdp(
        bench,
        "tridiag(1, −2, 1) of order 130 in blocks of 10",
        heat.write(bench.scratch(), "heat", "13 x 10"));
  }

  private static void againstCsdp(Bench bench, String name, Path model) throws Exception {
    Optimum optimum = quadratic(bench, model, "");
    double own = Bench.median(3, () -> quadratic(bench, model, "").cost().seconds());
    LyapunovFunctions modal = Analysis.of(ModelFile.read(model).compile().system()).modal();
    double csdp =
        Kernels.csdp(
            bench,
            SampledLmi.whole(modal.system(), modal.asCommon(0), 0.99 * optimum.margin()).problem(),
            3)[0];
    bench.row(
        "`optimize`, `quadratic`, " + name,
        "%s in the time of %s CSDP solves (%s against %s s)",
        Numbers.format(optimum.margin()),
        own / csdp,
        own,
        csdp);
  }

  static void networks(Bench bench) throws Exception {
    Optimum thousand = quadratic(bench, Chain.write(bench.scratch(), 1000), "");
    bench.row("`optimize`, `quadratic`, chain of 1,000", "%s", summary(thousand));
    Optimum longest = quadratic(bench, Chain.write(bench.scratch(), 10_000), "-Xmx1500m");
    bench.row(
        "The same, chain of 10,000",
        "%s: %s times, and %s MB",
        summary(longest),
        longest.cost().seconds() / thousand.cost().seconds(),
        longest.cost().megabytes());
    bench.row(
        "`verify`, chain of 10,000",
        "%s s",
        bench
            .ximax("verify", longest.folder().resolve(longest.result().get("certificate").asText()))
            .seconds());
    Plant grid = Plant.oscillators(900, p -> p / 30 + p % 30, p -> p / 30);
    IntStream.range(0, 900).filter(p -> p % 30 > 0).forEach(p -> grid.link(p, p - 1, 0.5, 0.5));
    IntStream.range(30, 900).forEach(p -> grid.link(p, p - 30, 0.5, 0.5));
    bench.row(
        "`optimize`, `quadratic`, 30 × 30 grid",
        "%s",
        summary(quadratic(bench, grid.write(bench.scratch(), "grid", "900 x 2"), "")));
    Plant tree = positiveTree(2000, 20, new Random(1));
    Optimum onTree = quadratic(bench, tree.write(bench.scratch(), "tree", "2000 x 2"), "");
    bench.row(
        "The same, a positive random tree of 2,000 with 20 more links",
        "%s: %s%% short",
        summary(onTree),
        100 * (1 - onTree.margin() / tree.positiveMargin(2)));
  }

  static void cones(Bench bench) throws Exception {
    Path chain = Chain.write(bench.scratch(), 1000);
    for (String bound : List.of("0.1", "1e-9")) {
      Path model =
          Files.writeString(
              bench.scratch().resolve("cone.yaml"),
              Files.readString(chain)
                  + "cones: {into: 1002, from: 999, bound: %s}".formatted(bound));
      bench.row(
          "`optimize`, `quadratic`, chain of 1,000 with one cone of bound " + bound,
          "%s, in %s times the time without it",
          Numbers.format(quadratic(bench, model, "").margin()),
          Bench.median(
              3,
              () ->
                  quadratic(bench, model, "").cost().seconds()
                      / quadratic(bench, chain, "").cost().seconds()));
    }
  }

  private static Plant positiveTree(int count, int extraLinks, Random random) {
    Plant tree = new Plant(2 * count);
    for (int state = 0; state < 2 * count; state++) {
      double inner = random.nextDouble();
      tree.add(state, state ^ 1, inner).add(state, state, -inner - 0.5 - random.nextDouble());
    }
    for (int k = 1; k < count + extraLinks; k++) {
      int i = k < count ? k : 1 + random.nextInt(count - 1);
      int j = random.nextInt(i);
      for (int entry = 0; entry < 4; entry++) {
        tree.add(2 * i + entry / 2, 2 * j + entry % 2, 0.2 * random.nextDouble());
        tree.add(2 * j + entry / 2, 2 * i + entry % 2, 0.2 * random.nextDouble());
      }
    }
    return tree;
  }

  static void aggregates(Bench bench) throws Exception {
    Random random = new Random(1);
    Plant network = Plant.oscillators(10_000, i -> i, i -> i);
    for (int ring = 0; ring < 3; ring++) {
      List<Integer> order = new ArrayList<>(IntStream.range(0, 10_000).boxed().toList());
      Collections.shuffle(order, random);
      for (int k = 0; k < order.size(); k++) {
        network.link(
            order.get(k),
            order.get((k + 1) % order.size()),
            0.005 * random.nextDouble(),
            0.005 * random.nextDouble());
      }
    }
    analyze(
        bench,
        "a random network of 10,000 with 6 neighbours each",
        network.write(bench.scratch(), "random", "10000 x 2"));
    int n = 1700;
    try (PrintWriter out =
        new PrintWriter(Files.newBufferedWriter(bench.scratch().resolve("full.csv")))) {
      for (int i = 0; i < n; i++) {
        double[] row = random.doubles(n, -1.0 / n, 1.0 / n).toArray();
        row[i] = -1 - random.nextDouble();
        out.println(Arrays.stream(row).mapToObj(Numbers::exact).collect(Collectors.joining(",")));
      }
    }
    analyze(
        bench,
        "1,700 fully coupled scalars",
        Files.writeString(
            bench.scratch().resolve("full.yaml"), "subsystems: 1700 x 1\nA: full.csv\n"));
  }

  private static void analyze(Bench bench, String name, Path model) throws Exception {
    Bench.Cost cost =
        bench.ximaxIn("-Xmx850m", "analyze", model, "--criterion", "classic,weighted");
    bench.row(
        "`analyze`, `classic` and `weighted`, " + name,
        "%s s and %s MB, with %s exact checks",
        cost.seconds(),
        cost.megabytes(),
        cost.out().lines().filter(line -> line.endsWith("certified stable")).count());
  }
}
