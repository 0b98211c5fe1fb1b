package io.ximax.search.design.margin;

import io.ximax.model.linalg.Matrices;
import io.ximax.model.linalg.Schur;
import io.ximax.model.modelfile.ModelFile;
import io.ximax.model.system.Model;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.StringJoiner;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.RandomMatrices_DDRM;

/** Random models with the features that break numerical code. */
final class RandomModels {
  private RandomModels() {}

  /** Up to four subsystems: plain, defective, badly scaled, lightly damped or of one state. */
  static Model next(Random random) {
    int[] sizes = random.ints(1 + random.nextInt(4), 1, 4).toArray();
    List<DMatrixRMaj> blocks =
        Arrays.stream(sizes).mapToObj(size -> subsystem(size, random)).toList();
    DMatrixRMaj own = Matrices.blockDiagonal(blocks);
    int n = own.numRows;
    boolean badlyScaled = random.nextInt(3) == 0;
    double[] units = random.doubles(n).map(x -> badlyScaled ? Math.pow(10, 5 * x) : 1).toArray();
    int degree = 1 + random.nextInt(3);
    String text =
        "subsystems: "
            + Arrays.toString(sizes)
            + "\ncoupling: {name: xi, nominal: "
            + (random.nextBoolean() ? 0.1 : -0.1)
            + "}\n"
            + "gains: {k: {value: 0, min: -0.01, max: 0.5}}\nA: "
            + matrix(own, units, degree, "k", random);
    return ModelFile.parse(
            random.nextInt(3) == 0
                ? text + "\nE: " + matrix(Matrices.identity(n), units, 1, "0", random)
                : text)
        .compile();
  }

  private static DMatrixRMaj subsystem(int size, Random random) {
    DMatrixRMaj p = RandomMatrices_DDRM.rectangleGaussian(size, size, 0, 1, random);
    if (random.nextInt(4) == 0) {
      Arrays.setAll(p.data, k -> k % size == k / size + 1 ? 1 : 0);
    }
    double rate = random.nextInt(4) == 0 ? 0.02 : 0.3 + random.nextDouble();
    return Matrices.plus(p, -Schur.of(p).abscissa() - rate, Matrices.identity(size));
  }

  private static String matrix(
      DMatrixRMaj constant, double[] units, int degree, String damping, Random random) {
    StringJoiner rows = new StringJoiner(", ", "[", "]");
    for (int i = 0; i < units.length; i++) {
      StringJoiner row = new StringJoiner(", ", "[", "]");
      for (int j = 0; j < units.length; j++) {
        StringBuilder entry =
            new StringBuilder(constant.get(i, j) + (i == j ? " - " + damping : ""));
        for (int power = 1; power <= degree; power++) {
          entry.append(
              random.nextInt(3) == 0 ? " + " + random.nextGaussian() + "*xi^" + power : "");
        }
        row.add("(" + entry + ")*" + units[j] / units[i]);
      }
      rows.add(row.toString());
    }
    return rows.toString();
  }
}
