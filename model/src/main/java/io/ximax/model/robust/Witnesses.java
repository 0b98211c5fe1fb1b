package io.ximax.model.robust;

import io.ximax.model.certificate.Evidence;
import io.ximax.model.certificate.RootWitness;
import io.ximax.model.certificate.Verifier;
import io.ximax.model.certificate.subject.CompressedMatrix;
import io.ximax.model.certificate.subject.Subject;
import io.ximax.model.declared.Uncertainty;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.roots.RootProver;
import io.ximax.model.stability.WholeSystem;
import io.ximax.model.system.Point;
import io.ximax.model.system.TimeBase;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** The verified proofs of instability at one absolute point. */
record Witnesses(Subject subject, Uncertainty uncertainty, TimeBase time, double[] point) {
  /** So many of a group's unstable roots are tried, since a multiple one has no witness. */
  private static final int MOST_ROOTS = 3;

  Optional<Evidence> byInertia(StateMatrices family) {
    Point at = Point.of(point, uncertainty.side(), true);
    Subject there =
        subject.with(
            List.of(CompressedMatrix.of(Matrices.toRows(family.e(at)))),
            List.of(CompressedMatrix.of(Matrices.toRows(family.a(at)))));
    return WholeSystem.witness(there, time, subject.pattern(uncertainty).loops(), at.xi())
        .<Evidence>map(found -> found.about(subject, uncertainty, values()))
        .filter(found -> Verifier.verifyQuickly(found).verified());
  }

  Optional<Evidence> byRoot(List<StateGroup> groups) {
    List<int[]> states = groups.stream().map(StateGroup::states).toList();
    for (int g = 0; g < groups.size(); g++) {
      ModeAscent ascent = groups.get(g).ascent();
      for (ModeAscent.Mode mode :
          ascent.modes(point).stream()
              .filter(own -> ascent.excess(own.value()) > 0)
              .limit(MOST_ROOTS)
              .toList()) {
        Optional<RootWitness> found =
            new RootProver(subject, uncertainty, point, values(), ModeAscent.of(mode.value()))
                .witness(states, g, ascent.characteristic(), ascent.units());
        if (found.isPresent()) {
          return Optional.of(found.get());
        }
      }
    }
    return Optional.empty();
  }

  private double[] values() {
    return IntStream.range(1, point.length)
        .mapToDouble(axis -> value(uncertainty.parameters().get(axis - 1), point[axis]))
        .toArray();
  }

  /** A parameter's value, rounded so that it stays within its range. */
  private double value(Uncertainty.Parameter p, double deviation) {
    if (point[0] == Math.abs(uncertainty.nominal()) || deviation == 0) {
      return Math.max(p.min(), Math.min(p.max(), p.nominal() + deviation));
    }
    double value = p.nominal() + deviation * (1 - 8 * Matrices.EPSILON);
    return Math.max(p.floor(), Math.min(p.ceiling(), Math.nextAfter(value, p.nominal())));
  }
}
