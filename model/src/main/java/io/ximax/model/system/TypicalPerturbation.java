package io.ximax.model.system;

import io.ximax.Internal;
import io.ximax.model.Limits;
import io.ximax.model.algebra.Triplets;
import io.ximax.model.declared.Uncertainty;
import io.ximax.model.expression.Coefficient;
import io.ximax.model.linalg.Blocks;
import io.ximax.model.linalg.Matrices;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.ejml.data.DMatrixRMaj;

/**
 * About what the uncertain parameters and the cones add to P. It guides a choice of scales, and no
 * claim rests on it.
 */
@Internal
public final class TypicalPerturbation {
  /** A cone that joins more pairs of entries than this says little of any one link. */
  private static final int WIDEST_CONE = 10_000;

  private TypicalPerturbation() {}

  /** At a magnitude of ξ, with every term at its largest. */
  public static Blocks of(CoupledSystem system, double xi) {
    Uncertainty uncertainty = system.uncertainty();
    Partition partition = system.partition();
    double scale = uncertainty.nominal() == 0 ? 0 : xi / Math.abs(uncertainty.nominal());
    double[] deviations =
        uncertainty.parameters().stream().mapToDouble(p -> scale * (p.max() - p.min())).toArray();
    List<Triplets.Entry> entries = new ArrayList<>();
    for (Uncertainty.Term term : uncertainty.a()) {
      double factor = term.factorAt(xi, deviations);
      term.matrix()
          .entries()
          .forEach(
              e ->
                  entries.add(
                      new Triplets.Entry(e.row(), e.column(), factor * Math.abs(e.value()))));
    }
    for (Uncertainty.Cone cone : uncertainty.cones()) {
      List<Triplets.Entry> b = cone.b().get(0).matrix().entries();
      if ((double) b.size() * cone.c().entries().size() <= WIDEST_CONE) {
        b.forEach(
            in ->
                cone.c()
                    .entries()
                    .forEach(
                        out ->
                            entries.add(
                                new Triplets.Entry(
                                    in.row(),
                                    out.column(),
                                    scale * cone.bound() * Math.abs(in.value() * out.value())))));
      }
    }
    Entries sum = new Entries(partition);
    entries.forEach(
        e ->
            sum.add(
                e.row(), e.column(), 0, Coefficient.of(Math.min(Limits.COEFFICIENT, e.value()))));
    List<DMatrixRMaj> inverses =
        system.blockE().diagonalBlocks().stream()
            .map(
                block ->
                    Objects.requireNonNullElse(
                        Matrices.inverse(block), Matrices.identity(block.numRows)))
            .toList();
    return Blocks.diagonal(inverses).times(sum.evaluate(new double[0], 1));
  }
}
