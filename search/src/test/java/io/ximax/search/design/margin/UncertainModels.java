package io.ximax.search.design.margin;

import io.ximax.model.linalg.Matrices;
import io.ximax.model.linalg.Schur;
import io.ximax.model.modelfile.ModelFile;
import io.ximax.model.system.Model;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.StringJoiner;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.RandomMatrices_DDRM;

/**
 * Random models with uncertain parameters, cones or links, each with a twin that has none and
 * serves as its oracle.
 */
final class UncertainModels {
  /** What a model declares. */
  enum Kind {
    CONSTANT,
    VARYING,
    DISCRETE,
    CONES,
    LINKS
  }

  /** From this seed on, cones and links go with discrete time, and links with parameters. */
  static final int COMPOSED = 1_000_000;

  final Kind kind;
  final Model model;
  final List<DMatrixRMaj> inputs = new ArrayList<>();
  final List<DMatrixRMaj> outputs = new ArrayList<>();
  private final ModelFile twin;
  private final Random random;
  private final double[] units;
  private final int[] owners;
  private final int count;
  private final boolean implied;
  private final boolean discrete;

  UncertainModels(int seed) {
    random = new Random(new SplittableRandom(seed).nextLong());
    boolean composed = seed >= COMPOSED;
    kind =
        composed
            ? List.of(Kind.CONES, Kind.LINKS).get(seed % 2)
            : Kind.values()[seed % Kind.values().length];
    discrete = kind == Kind.DISCRETE || (composed && seed % 4 != 3);
    int[] sizes = random.ints((kind == Kind.LINKS ? 2 : 1) + random.nextInt(2), 1, 3).toArray();
    owners =
        IntStream.range(0, sizes.length)
            .flatMap(i -> IntStream.generate(() -> i).limit(sizes[i]))
            .toArray();
    boolean uneven = random.nextInt(3) == 0;
    units = random.doubles(owners.length).map(x -> uneven ? Math.pow(10, 8 * x) : 1).toArray();
    count = parameters(composed);
    implied = kind == Kind.LINKS || random.nextBoolean();
    String shared =
        "subsystems: %s\nA: %s\nE: %s\n"
                .formatted(
                    Arrays.toString(sizes),
                    matrix(subsystems(sizes), 1),
                    matrix(
                        Matrices.identity(owners.length),
                        kind == Kind.LINKS || random.nextBoolean() ? 0 : 0.1))
            + (implied
                ? ""
                : "coupling: {name: xi, nominal: %s}\n"
                    .formatted(random.nextBoolean() ? 0.5 : -0.25))
            + (discrete ? "dt: 0.5\n" : "");
    model =
        ModelFile.parse(
                shared
                    + names("uncertain", this::range)
                    + (kind == Kind.LINKS ? "links: independent\n" : "")
                    + cones())
            .compile();
    twin = ModelFile.parse(shared + names("parameters", k -> "0"));
  }

  private int parameters(boolean composed) {
    if (composed) {
      return kind == Kind.LINKS ? random.nextInt(3) : 0;
    }
    return kind == Kind.LINKS || (kind == Kind.CONES && random.nextBoolean())
        ? 0
        : 1 + random.nextInt(3);
  }

  private String names(String key, IntFunction<String> value) {
    return IntStream.range(0, count)
        .mapToObj(k -> "p%s: %s".formatted(k, value.apply(k)))
        .collect(Collectors.joining(", ", key + ": {", "}\n"));
  }

  private String range(int k) {
    return "{nominal: 0.25, min: %s, max: %s, varying: %s}"
        .formatted(
            random.nextInt(4) == 0 ? 0.25 : -0.3 * random.nextDouble(),
            0.3 + 0.4 * random.nextDouble(),
            kind != Kind.CONSTANT && ((k == 0 && kind == Kind.VARYING) || random.nextInt(3) == 0));
  }

  private DMatrixRMaj subsystems(int[] sizes) {
    List<DMatrixRMaj> blocks = new ArrayList<>();
    for (int size : sizes) {
      DMatrixRMaj p = RandomMatrices_DDRM.rectangleGaussian(size, size, 0, 1, random);
      blocks.add(
          discrete
              ? Matrices.scaled(0.8 * random.nextDouble() / Matrices.norm(p), p)
              : Matrices.plus(
                  p, -Schur.of(p).abscissa() - 0.1 - random.nextDouble(), Matrices.identity(size)));
    }
    return Matrices.blockDiagonal(blocks);
  }

  /** Each term with a parameter is 0 at the nominal values. */
  private String matrix(DMatrixRMaj constant, double size) {
    StringJoiner rows = new StringJoiner(", ", "[", "]");
    for (int i = 0; i < units.length; i++) {
      StringJoiner row = new StringJoiner(", ", "[", "]");
      for (int j = 0; j < units.length; j++) {
        String entry = Double.toString(constant.get(i, j));
        if (size > 0 && owners[i] != owners[j] && random.nextInt(3) > 0) {
          entry += " + %s%s".formatted(0.5 * size * random.nextGaussian(), implied ? "" : "*xi");
        }
        if (size > 0 && count > 0 && random.nextInt(3) > 0) {
          String shape =
              List.of("", "", "*p%s", "/(2 + p%s)")
                  .get(random.nextInt(4))
                  .formatted(random.nextInt(count));
          entry +=
              " + %s*(p%s - 0.25)%s"
                  .formatted(size * random.nextGaussian(), random.nextInt(count), shape);
        }
        row.add("(%s)*%s".formatted(entry, units[j] / units[i]));
      }
      rows.add(row.toString());
    }
    return rows.toString();
  }

  private String cones() {
    StringJoiner cones = new StringJoiner(", ", "cones: [", "]\n");
    for (int k =
            kind == Kind.CONES ? 1 + random.nextInt(2) : kind == Kind.LINKS ? random.nextInt(2) : 0;
        k > 0;
        k--) {
      DMatrixRMaj b =
          RandomMatrices_DDRM.rectangleGaussian(units.length, 1 + random.nextInt(2), 0, 1, random);
      DMatrixRMaj c =
          RandomMatrices_DDRM.rectangleGaussian(1 + random.nextInt(2), units.length, 0, 1, random);
      CommonOps_DDRM.divideRows(units, b);
      CommonOps_DDRM.multCols(c, units);
      inputs.add(b);
      outputs.add(c);
      cones.add(
          "{B: %s, C: %s, bound: %s}"
              .formatted(
                  Arrays.deepToString(Matrices.toRows(b)),
                  Arrays.deepToString(Matrices.toRows(c)),
                  0.3 * random.nextDouble()));
    }
    return cones.toString();
  }

  /**
   * The dense E and A at a signed ξ and some values of the parameters, without any expansion in
   * those.
   */
  List<DMatrixRMaj> at(double xi, double[] values) {
    Map<String, Double> set = new HashMap<>();
    IntStream.range(0, count).forEach(k -> set.put("p" + k, values[k]));
    return twin.compile(set).matrices(new double[0], xi);
  }

  /** The same matrix in units that are all alike. */
  DMatrixRMaj evened(DMatrixRMaj matrix, boolean lyapunov) {
    DMatrixRMaj even = matrix.copy();
    CommonOps_DDRM.multRows(units, even);
    CommonOps_DDRM.multCols(
        even, Arrays.stream(units).map(unit -> lyapunov ? unit : 1 / unit).toArray());
    return even;
  }

  int owner(int state) {
    return owners[state];
  }
}
