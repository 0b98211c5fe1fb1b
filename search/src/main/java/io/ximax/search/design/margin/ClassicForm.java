package io.ximax.search.design.margin;

import io.ximax.model.criteria.Analysis;
import io.ximax.model.criteria.ClassicCriterion;
import io.ximax.model.criteria.Criteria;
import io.ximax.model.criteria.Criterion;
import io.ximax.model.system.CoupledSystem;
import io.ximax.model.system.Partition;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/**
 * The classic margin grows with each r_i = λ(G) λ(H) / (2Λ(H)²), so the subsystems are independent
 * problems, each a {@link ClassicLmi}.
 */
final class ClassicForm implements LmiForm {
  @Override
  public Criterion criterion() {
    return Criteria.CLASSIC;
  }

  @Override
  public double accuracy() {
    return 1e-5;
  }

  @Override
  public boolean fits(Partition partition) {
    return IntStream.range(0, partition.count()).allMatch(i -> fits(partition.size(i)));
  }

  private static boolean fits(int order) {
    return order * (order + 1) / 2 <= MOST_VARIABLES;
  }

  @Override
  public Optimum improve(Analysis analysis, Proof start, boolean thorough) {
    CoupledSystem system = analysis.system();
    IntStream subsystems = IntStream.range(0, system.partition().count());
    List<ClassicLmi.Best> parts =
        (system.partition().stateCount() > 30 ? subsystems.parallel() : subsystems)
            .mapToObj(
                i ->
                    fits(system.partition().size(i))
                        ? ClassicLmi.solve(
                            system.subsystem(i),
                            start.functions().parts().get(i),
                            thorough ? 1e-9 : 0.3 * accuracy())
                        : new ClassicLmi.Best(
                            start.functions().parts().get(i).g(), Double.POSITIVE_INFINITY))
            .toList();
    Proof found =
        Proof.attempt(
            criterion(), () -> analysis.functions(parts.stream().map(ClassicLmi.Best::g).toList()));
    Proof best = Objects.requireNonNull(Proof.better(start, found));
    double[] bounds = parts.stream().mapToDouble(ClassicLmi.Best::bound).toArray();
    if (!thorough || !Arrays.stream(bounds).allMatch(Double::isFinite)) {
      return new Optimum(best, OptionalDouble.empty());
    }
    return new Optimum(best, ClassicCriterion.ceiling(system, bounds));
  }
}
