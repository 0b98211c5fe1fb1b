package io.ximax.studies.benchmark;

import com.fasterxml.jackson.databind.JsonNode;
import io.ximax.model.document.Numbers;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.linalg.Schur;
import io.ximax.studies.Chain;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.RandomMatrices_DDRM;

/** Uncertain parameters and independent links, as whole commands. */
final class Robustness {
  private Robustness() {}

  static void measure(Bench bench) throws Exception {
    row(
        bench,
        "three constant parameters on 4 states",
        "full",
        write(
            bench,
            """
            uncertain: {g: {nominal: 800, percent: 10}, a: {nominal: 4, percent: 5}, b: {nominal: 6, percent: 5}}
            A: [0 1 0 0; 0 -a 1 0; -g 0 -b -8*g; -1 0 0 -10]
            """));
    row(
        bench,
        "five of degree 4 in E and A, with the worst case inside a face",
        "full",
        write(
            bench,
            ranges(5)
                + """
                parameters:
                  damping: 1 - 0.8*p4 + 0.3*(p0 - 0.3)^2 + 0.5*(p1 + 0.4)^2*(1 + 0.2*p2^2) + 0.4*(p2 - 0.2*p3)^2 + 0.2*(p3 - 0.5)^4
                E: [[1, 0, 0, 0], [0, 1 + 0.1*p0^2*p1 + 0.05*p4^3, 0, 0], [0, 0, 1, 0], [0, 0, 0, 2 + 0.1*p2*p3*p4 + 0.02*p0^4]]
                A: [[0, 1, 0, 0], [-3 - 0.2*p0*p1*p2, -damping, 1, 0], [0, 0, 0, 1], [1, 0, -4 + 0.1*p3^3, -0.5]]
                """));
    row(
        bench,
        "20 affine parameters, each in every entry of 20 states",
        "quadratic",
        write(bench, affine(20, 20)));
    Path chain = Chain.write(bench.scratch(), 1000);
    row(
        bench,
        "independent links on the chain of 1,000",
        "quadratic",
        write(bench, Files.readString(chain) + "\nlinks: independent\n"));
  }

  private static String ranges(int count) {
    return IntStream.range(0, count)
        .mapToObj("p%s: {nominal: 0, min: -1, max: 1}"::formatted)
        .collect(Collectors.joining(", ", "uncertain: {", "}\n"));
  }

  /** A model with some parameters, each in every entry of its n states. */
  static String affine(int parameters, int n) {
    Random random = new Random(1);
    DMatrixRMaj p = RandomMatrices_DDRM.rectangleGaussian(n, n, 0, 1 / Math.sqrt(n), random);
    DMatrixRMaj a = Matrices.plus(p, -Schur.of(p).abscissa() - 0.5, Matrices.identity(n));
    IntFunction<String> term =
        k -> " + %s*p%s".formatted(0.03 * random.nextGaussian() / Math.sqrt(n), k);
    return ranges(parameters)
        + "A: "
        + IntStream.range(0, n)
            .mapToObj(
                i ->
                    IntStream.range(0, n)
                        .mapToObj(
                            j ->
                                a.get(i, j)
                                    + IntStream.range(0, parameters)
                                        .mapToObj(term)
                                        .collect(Collectors.joining()))
                        .toList())
            .toList();
  }

  private static Path write(Bench bench, String text) throws IOException {
    return Files.writeString(bench.scratch().resolve("uncertain.yaml"), text);
  }

  private static void row(Bench bench, String name, String criterion, Path model) throws Exception {
    Optimum optimum = Optimum.of(bench, "", model + " --criterion " + criterion).verified();
    JsonNode result = optimum.result();
    bench.row(
        "`optimize`, `%s`, %s".formatted(criterion, name),
        "%s%s, in %s s",
        Numbers.format(optimum.margin()),
        result.get("worstCase").isNull()
            ? ""
            : " against a worst case of "
                + Numbers.format(result.at("/worstCase/margin").asDouble()),
        optimum.cost().seconds());
  }
}
