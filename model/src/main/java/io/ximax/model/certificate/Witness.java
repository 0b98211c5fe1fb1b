package io.ximax.model.certificate;

import io.ximax.Internal;
import io.ximax.model.certificate.exact.Routh;
import io.ximax.model.certificate.subject.Shapes;
import io.ximax.model.certificate.subject.Subject;
import io.ximax.model.declared.Uncertainty;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * A proof of instability. If the Lyapunov inequality holds for a symmetric X with vᵀX v &lt; 0,
 * then by the inertia theorem (Ostrowski and Schneider 1962) a mode lies beyond the level that the
 * inequality is taken at. A small group may have an empty X and v, and then fails Routh's test at a
 * level beyond the boundary.
 *
 * @param at the signed ξ
 * @param groups as in a {@link CellCertificate}
 * @param group the one that has the mode, counted from 0
 * @param level a real part, or in discrete time a magnitude
 * @param values a constant value for each uncertain parameter
 */
@Internal
public record Witness(
    Subject subject,
    double at,
    List<int[]> groups,
    int group,
    double level,
    double[][] x,
    double[] v,
    Uncertainty uncertainty,
    double[] values)
    implements Evidence, Refutation {
  /** Checks the shape alone. */
  public Witness {
    Shapes.requireEachStateOnce(groups, subject.order());
    Shapes.require(group >= 0 && group < groups.size(), "the witness names no group");
    Shapes.require(
        v.length == x.length
            && (x.length == 0
                ? groups.get(group).length <= Routh.MOST_STATES
                : Shapes.order(x, "X") == groups.get(group).length),
        "X and v must have a row for each state of their group, and only one of up to "
            + Routh.MOST_STATES
            + " states may go without them");
    DoubleStream numbers = DoubleStream.concat(DoubleStream.of(at, level), Arrays.stream(v));
    Shapes.require(
        numbers.allMatch(Double::isFinite), "the witness holds a number that is not finite");
    Shapes.check(subject, uncertainty);
    Shapes.require(
        !uncertainty.needsFrequencies(), "delays and dynamic blocks need a root as their witness");
    Shapes.require(
        values.length == uncertainty.parameters().size()
            && Arrays.stream(values).allMatch(Double::isFinite),
        "the witness needs a finite value for each uncertain parameter");
  }

  /** About a system with nothing uncertain. */
  public Witness(
      Subject subject,
      double at,
      List<int[]> groups,
      int group,
      double level,
      double[][] x,
      double[] v) {
    this(subject, at, groups, group, level, x, v, Uncertainty.NONE, new double[0]);
  }

  boolean hasMatrix() {
    return x.length > 0;
  }

  @Override
  public double start() {
    return at;
  }

  @Override
  public double end() {
    return at;
  }

  @Override
  public Witness about(Subject other, Uncertainty declared) {
    return about(other, declared, values);
  }

  /** The same at other values of the parameters. */
  public Witness about(Subject other, Uncertainty declared, double[] otherValues) {
    return new Witness(other, at, groups, group, level, x, v, declared, otherValues);
  }
}
