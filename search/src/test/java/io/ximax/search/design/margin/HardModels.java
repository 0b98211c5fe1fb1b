package io.ximax.search.design.margin;

import io.ximax.model.linalg.Balancing;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.linalg.Schur;
import io.ximax.model.modelfile.ModelFile;
import io.ximax.model.system.Model;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.StringJoiner;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.RandomMatrices_DDRM;

/**
 * Random models in continuous or discrete time, each in two forms: in even units, and with its
 * states rescaled over 12 decades and, in continuous time, with another unit of time.
 *
 * @param stiff whether the subsystems' time scales lie up to 12 decades apart
 */
record HardModels(Model even, Model rescaled, boolean stiff) {
  static HardModels next(Random random) {
    int[] sizes = random.ints(2 + random.nextInt(2), 1, 4).toArray();
    int n = Arrays.stream(sizes).sum();
    boolean discrete = random.nextInt(3) == 0;
    boolean stiff = random.nextBoolean();
    DMatrixRMaj own =
        Matrices.blockDiagonal(Arrays.stream(sizes).mapToObj(size -> block(size, random)).toList());
    DMatrixRMaj links = new DMatrixRMaj(n, n);
    double strength = Math.pow(10, -1.2 * random.nextDouble());
    Arrays.setAll(links.data, k -> random.nextBoolean() ? strength * random.nextGaussian() : 0);
    double[] speeds =
        Arrays.stream(sizes)
            .mapToObj(size -> Collections.nCopies(size, stiff ? -12 * random.nextDouble() : 0.0))
            .flatMap(List::stream)
            .mapToDouble(decades -> (discrete ? 0.3 : 1) * Math.pow(10, decades))
            .toArray();
    CommonOps_DDRM.multRows(speeds, own);
    CommonOps_DDRM.multRows(speeds, links);
    DMatrixRMaj constant = discrete ? Matrices.plus(own, 1, Matrices.identity(n)) : own;
    String head =
        "subsystems: %s\ncoupling: {name: xi, nominal: %s}\n%s"
            .formatted(
                Arrays.toString(sizes), random.nextBoolean() ? 1 : -1, discrete ? "dt: 1\n" : "");
    // Powers of two keep the twins the same system to the last bit.
    double[] units = random.ints(n, -20, 21).mapToDouble(bits -> Math.scalb(1.0, bits)).toArray();
    double clock = discrete ? 1 : Math.scalb(1.0, random.nextInt(41) - 20);
    return new HardModels(
        model(head, constant, links),
        model(
            head,
            Matrices.scaled(clock, Balancing.similar(constant, units)),
            Matrices.scaled(clock, Balancing.similar(links, units))),
        stiff);
  }

  /** One in ten is unstable on its own. */
  private static DMatrixRMaj block(int size, Random random) {
    DMatrixRMaj p = RandomMatrices_DDRM.rectangleGaussian(size, size, 0, 1, random);
    double rate = random.nextInt(10) == 0 ? -0.05 : 0.2 + random.nextDouble();
    return Matrices.plus(p, -Schur.of(p).abscissa() - rate, Matrices.identity(size));
  }

  private static Model model(String head, DMatrixRMaj constant, DMatrixRMaj links) {
    StringJoiner rows = new StringJoiner(", ", head + "A: [", "]");
    for (int i = 0; i < constant.numRows; i++) {
      StringJoiner row = new StringJoiner(", ", "[", "]");
      for (int j = 0; j < constant.numRows; j++) {
        row.add(constant.get(i, j) + " + " + links.get(i, j) + "*xi");
      }
      rows.add(row.toString());
    }
    return ModelFile.parse(rows.toString()).compile();
  }
}
