package io.ximax.model.certificate;

import io.ximax.Internal;
import io.ximax.model.certificate.subject.Enclosure;
import io.ximax.model.certificate.subject.Shapes;
import io.ximax.model.certificate.subject.Subject;
import io.ximax.model.declared.Uncertainty;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * A proof of instability for a system with delays or dynamic blocks. With M(λ) = A − λE, the matrix
 * U M V stays near diag(t, 1, …, 1) for λ = centre + radius · t on |t| = 1. By Rouché's theorem for
 * matrices (Gohberg and Sigal 1971), M is then singular at some λ within that circle.
 *
 * @param at the signed ξ
 * @param group the one that has the mode, counted from 0
 * @param values that of each parameter. For a dynamic block it is the signed gain of an all-pass
 * @param corners for a dynamic block, the frequency at which its all-pass lags by a quarter turn
 */
@Internal
public record RootWitness(
    Subject subject,
    Uncertainty uncertainty,
    double at,
    List<int[]> groups,
    int group,
    double[] values,
    double[] corners,
    Enclosure.Disc circle,
    FrequencyCertificate.Parts u,
    FrequencyCertificate.Parts v)
    implements Evidence, Refutation {
  /** Checks the shape alone. */
  public RootWitness {
    Shapes.requireEachStateOnce(groups, subject.order());
    Shapes.require(group >= 0 && group < groups.size(), "the witness names no group");
    Shapes.check(subject, uncertainty);
    Shapes.require(uncertainty.needsFrequencies(), "a root needs a delay or a dynamic block");
    Shapes.require(
        uncertainty.probe() == null
            && uncertainty.parameters().stream().noneMatch(p -> p.kind() == Uncertainty.Kind.PHASE),
        "a loop's margin has no witness");
    Shapes.require(
        Stream.of(values, corners)
                .allMatch(
                    own ->
                        own.length == uncertainty.parameters().size()
                            && Arrays.stream(own).allMatch(Double::isFinite))
            && Double.isFinite(at)
            && circle.isFinite()
            && circle.radius() > 0,
        "a root needs a finite value and a corner for each parameter, and a radius above 0");
    int n = groups.get(group).length;
    u.checkShape(n, n, "U");
    v.checkShape(n, n, "V");
  }

  /** The same values at another ξ. It is not verified. */
  public RootWitness at(double other) {
    return new RootWitness(
        subject, uncertainty, other, groups, group, values, corners, circle, u, v);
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
  public int format() {
    return 3;
  }

  @Override
  public double level() {
    return Math.max(
        subject.boundary(),
        Math.nextDown(
            Math.nextDown(
                    subject.isDiscrete() ? StrictMath.hypot(circle.re(), circle.im()) : circle.re())
                - circle.radius()));
  }

  @Override
  public Evidence about(Subject other, Uncertainty declared) {
    return new RootWitness(other, declared, at, groups, group, values, corners, circle, u, v);
  }
}
