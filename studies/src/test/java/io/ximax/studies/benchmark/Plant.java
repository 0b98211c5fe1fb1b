package io.ximax.studies.benchmark;

import io.ximax.sparse.Squares;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/** A matrix that is filled entry by entry, and written with a model file. */
final class Plant {
  private final int order;
  private final Map<Long, Double> entries = new TreeMap<>();

  Plant(int order) {
    this.order = order;
  }

  Plant add(int row, int column, double value) {
    entries.merge((long) row * order + column, value, Double::sum);
    return this;
  }

  static Plant of(DMatrixRMaj matrix) {
    Plant plant = new Plant(matrix.numRows);
    IntStream.range(0, matrix.getNumElements())
        .filter(k -> matrix.get(k) != 0)
        .forEach(k -> plant.add(k / plant.order, k % plant.order, matrix.get(k)));
    return plant;
  }

  static Plant oscillators(
      int count, IntUnaryOperator stiffnessClass, IntUnaryOperator dampingClass) {
    Plant plant = new Plant(2 * count);
    for (int i = 0; i < count; i++) {
      plant
          .add(2 * i, 2 * i + 1, 1)
          .add(2 * i + 1, 2 * i, -(2 + stiffnessClass.applyAsInt(i) % 3))
          .add(2 * i + 1, 2 * i + 1, dampingClass.applyAsInt(i) % 2 == 0 ? -0.4 : -0.6);
    }
    return plant;
  }

  /** Two oscillators, each pushed by the other's position. */
  Plant link(int i, int j, double there, double back) {
    return add(2 * i + 1, 2 * j, there).add(2 * j + 1, 2 * i, back);
  }

  /**
   * For a matrix with no negative entry off its diagonal, the ξ at which it stops being stable.
   * Damped Jacobi sweeps find the Perron root, sharing nothing with ximax.
   */
  double positiveMargin(int blockSize) {
    int[] rows = entries.keySet().stream().mapToInt(place -> (int) (place / order)).toArray();
    int[] columns = entries.keySet().stream().mapToInt(place -> (int) (place % order)).toArray();
    double[] values = entries.values().stream().mapToDouble(value -> value).toArray();
    double[] v = new double[order];
    Arrays.fill(v, 1);
    double xi = 1;
    for (int sweep = 0; sweep < 50_000; sweep++) {
      double[] own = new double[order];
      double[] links = new double[order];
      double[] rates = new double[order];
      for (int k = 0; k < values.length; k++) {
        (rows[k] / blockSize == columns[k] / blockSize ? own : links)[rows[k]] +=
            values[k] * v[columns[k]];
        rates[rows[k]] -= rows[k] == columns[k] ? values[k] : 0;
      }
      xi = -Squares.dot(v, own) / Squares.dot(v, links);
      for (int i = 0; i < order; i++) {
        v[i] += 0.7 * (own[i] + xi * links[i]) / rates[i];
      }
    }
    return xi;
  }

  /** Returns the model file. */
  Path write(Path folder, String name, String subsystems) throws IOException {
    try (PrintWriter out =
        new PrintWriter(Files.newBufferedWriter(folder.resolve(name + ".mtx")))) {
      out.println(
          "%%MatrixMarket matrix coordinate real general\n"
              + order
              + " "
              + order
              + " "
              + entries.size());
      entries.forEach(
          (place, value) ->
              out.println((place / order + 1) + " " + (place % order + 1) + " " + value));
    }
    return Files.writeString(
        folder.resolve(name + ".yaml"), "subsystems: %s\nA: %s.mtx\n".formatted(subsystems, name));
  }
}
