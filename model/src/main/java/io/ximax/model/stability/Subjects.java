package io.ximax.model.stability;

import io.ximax.graph.BlockLayout;
import io.ximax.model.algebra.Triplets;
import io.ximax.model.certificate.subject.CompressedMatrix;
import io.ximax.model.certificate.subject.Subject;
import io.ximax.model.declared.Reduction;
import io.ximax.model.linalg.Blocks;
import io.ximax.model.system.CoupledSystem;
import io.ximax.model.system.Gain;
import io.ximax.model.system.Model;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;

/** Describes a system to the verifier. */
public final class Subjects {
  private Subjects() {}

  public static Subject of(Model model, double[] gains, CoupledSystem system) {
    return of(model.name(), Gain.named(model.gains(), gains), system, model.reduction());
  }

  /** Without the labels, for evidence that is only checked and never stored. */
  public static Subject of(CoupledSystem system) {
    return of("", Map.of(), system, null);
  }

  private static List<CompressedMatrix> compressed(
      Blocks matrix, SortedMap<Integer, Triplets> exact) {
    if (!exact.isEmpty()) {
      return CompressedMatrix.polynomial(exact);
    }
    BlockLayout layout = matrix.layout();
    return matrix.packed().coefficients().stream()
        .map(
            c ->
                CompressedMatrix.of(
                    layout.order(),
                    entries ->
                        layout.forEachEntry((place, i, j) -> entries.add(i, j, c.data[place]))))
        .toList();
  }

  private static Subject of(
      String name, Map<String, Double> gains, CoupledSystem system, @Nullable Reduction reduction) {
    return new Subject(
        name,
        system.partition().states(),
        gains,
        compressed(system.blockE(), system.expanded().e()),
        compressed(system.blockA(), system.expanded().a()),
        system.decay(),
        system.time().period(),
        system.time().radius(),
        reduction);
  }
}
