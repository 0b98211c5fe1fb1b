package io.ximax.model.system;

import io.ximax.Internal;
import io.ximax.model.Limits;
import io.ximax.model.expression.Coefficient;
import io.ximax.model.expression.Tape;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.linalg.MatrixPolynomial;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;

/**
 * A small model compiled to P = P_0 + P_1 ξ + P_2 ξ² + R(ξ), where ξ is the coupling's magnitude.
 *
 * <p>While E is free of the gains, each P_k is a constant plus a sparse combination of the tape's
 * registers, so new gains cost a few multiply-adds and no allocation. The rest satisfies E R =
 * Σ_{k≥3} D_k ξᵏ, which bounds it. An instance is a workspace for one thread.
 */
@Internal
public final class SeriesForm {
  public static final int ORDER = 2;
  private static final int MOST_STATES = 40;

  /** What one register, or the constant 1, adds to the blocks and to the bound on ‖D_k‖. */
  private record Share(int register, int[] slot, int[] entry, double[] value, double[] rest) {}

  private final Partition partition;
  private final Tape tape;
  private final double[] registers;
  private final double[][] blocks;
  private final boolean[] varies;
  private final List<Share> shares = new ArrayList<>();
  private final double[] eNorms;
  private final double[] restNorms = new double[Limits.DEGREE + ORDER + 1];
  private boolean coupledAtZero;

  private SeriesForm(Partition partition, Tape tape, MatrixPolynomial e) {
    this.partition = partition;
    this.tape = tape;
    registers = new double[tape.registers()];
    int count = partition.count();
    blocks = new double[(ORDER + 1) * count * count][];
    varies = new boolean[blocks.length];
    for (int k = 0; k < blocks.length; k++) {
      blocks[k] = new double[partition.size(k / count % count) * partition.size(k % count)];
    }
    eNorms = e.coefficients().stream().mapToDouble(Matrices::frobenius).toArray();
  }

  static @Nullable SeriesForm of(Model model, Tape tape, Entries eEntries, Entries aEntries) {
    Partition partition = model.partition();
    if (partition.stateCount() > MOST_STATES || !eEntries.registers().isEmpty()) {
      return null;
    }
    double side = model.coupling().side();
    double[] registers = new double[tape.registers()];
    MatrixPolynomial rawE = eEntries.evaluate(registers, 1).toDense().substitute(0, side);
    DMatrixRMaj inverse = Matrices.inverse(rawE.coefficient(0));
    if (inverse == null) {
      return null;
    }
    MatrixPolynomial e = rawE.map(c -> Matrices.times(inverse, c));
    SeriesForm form = new SeriesForm(partition, tape, e);
    List<Integer> sources = new ArrayList<>(List.of(Coefficient.NO_REGISTER));
    sources.addAll(aEntries.registers());
    for (int register : sources) {
      boolean constant = register == Coefficient.NO_REGISTER;
      Arrays.setAll(registers, k -> k == register ? 1 : 0);
      MatrixPolynomial a = aEntries.evaluate(registers, constant ? 1 : 0).toDense();
      form.addShare(register, e, a.substitute(0, side).map(c -> Matrices.times(inverse, c)));
    }
    return form.coupledAtZero ? null : form;
  }

  private void addShare(int register, MatrixPolynomial e, MatrixPolynomial a) {
    List<DMatrixRMaj> terms = new ArrayList<>();
    for (int k = 0; k <= ORDER; k++) {
      DMatrixRMaj term = a.coefficient(k).copy();
      for (int m = 1; m <= k; m++) {
        CommonOps_DDRM.multAdd(-1, e.coefficient(m), terms.get(k - m), term);
      }
      terms.add(term);
    }
    MatrixPolynomial series = new MatrixPolynomial(terms);
    List<int[]> places = new ArrayList<>();
    List<Double> values = new ArrayList<>();
    for (int block = 0; block < partition.count() * partition.count(); block++) {
      int i = block / partition.count();
      int j = block % partition.count();
      for (int k = 0; k <= series.degree(); k++) {
        DMatrixRMaj coefficient = partition.block(series.coefficient(k), i, j);
        int slot = slot(k, i, j);
        for (int entry = 0; entry < coefficient.getNumElements(); entry++) {
          if (coefficient.get(entry) != 0) {
            places.add(new int[] {slot, entry});
            values.add(coefficient.get(entry));
            varies[slot] |= register != Coefficient.NO_REGISTER;
            coupledAtZero |= k == 0 && i != j;
          }
        }
      }
    }
    shares.add(
        new Share(
            register,
            places.stream().mapToInt(place -> place[0]).toArray(),
            places.stream().mapToInt(place -> place[1]).toArray(),
            values.stream().mapToDouble(value -> value).toArray(),
            a.plus(-1, e.times(series)).coefficients().stream()
                .mapToDouble(Matrices::frobenius)
                .toArray()));
  }

  private int slot(int power, int i, int j) {
    return (power * partition.count() + i) * partition.count() + j;
  }

  /** Recomputes the blocks for new gains. */
  public void update(double[] gains) {
    tape.run(gains, registers);
    for (double[] block : blocks) {
      Arrays.fill(block, 0);
    }
    Arrays.fill(restNorms, 0);
    for (int s = 0; s < shares.size(); s++) {
      Share share = shares.get(s);
      double weight = share.register == Coefficient.NO_REGISTER ? 1 : registers[share.register];
      for (int k = 0; k < share.value.length; k++) {
        blocks[share.slot[k]][share.entry[k]] += weight * share.value[k];
      }
      for (int k = ORDER + 1; k < share.rest.length; k++) {
        restNorms[k] += Math.abs(weight) * share.rest[k];
      }
    }
  }

  /** Block (i, j) of P_power by rows. The array is the workspace's own. */
  public double[] block(int power, int i, int j) {
    return blocks[slot(power, i, j)];
  }

  /** Whether a block depends on the gains. */
  public boolean varies(int power, int i, int j) {
    return varies[slot(power, i, j)];
  }

  /** An upper bound on ‖R‖ from 0 to ξ, which is infinite where none is known. */
  public double remainder(double xi) {
    double rest = 0;
    for (int k = restNorms.length - 1; k > ORDER; k--) {
      rest = rest * xi + restNorms[k];
    }
    double shrink = 0;
    for (int k = eNorms.length - 1; k > 0; k--) {
      shrink = (shrink + eNorms[k]) * xi;
    }
    return shrink < 1 ? rest * xi * xi * xi / (1 - shrink) : Double.POSITIVE_INFINITY;
  }
}
