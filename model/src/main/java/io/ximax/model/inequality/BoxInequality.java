package io.ximax.model.inequality;

import io.ximax.lmi.AffineMatrix;
import io.ximax.model.certificate.RobustCertificate;
import io.ximax.model.certificate.subject.Region;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.system.Channel;
import io.ximax.model.system.Family;
import io.ximax.model.system.FrozenSystem;
import io.ximax.model.system.Point;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/**
 * The inequalities of a {@link Formulation} over one box, in one {@link Frame}. A point is given by
 * its share of the way along each axis. Immutable.
 */
final class BoxInequality {
  /** Stands for F itself, where the number of a slack could. */
  static final int MAIN = -1;

  private final Formulation form;
  private final Frame frame;
  private final Dependence dependence;
  private final Region box;
  private final List<ChannelScale> scales;
  private final Family family;
  private final UnaryOperator<FrozenSystem> change;

  /** Takes the frame of the box's anchor. */
  BoxInequality(Formulation form, Frame frame, Dependence dependence, Region box) {
    this(
        form,
        frame,
        dependence,
        box,
        frame.channels().stream()
            .map(channel -> ChannelScale.of(channel, frame.anchor().e(), box.high()[0]))
            .toList(),
        frame.family(),
        UnaryOperator.identity());
  }

  private BoxInequality(
      Formulation form,
      Frame frame,
      Dependence dependence,
      Region box,
      List<ChannelScale> scales,
      Family family,
      UnaryOperator<FrozenSystem> change) {
    this.form = form;
    this.frame = frame;
    this.dependence = dependence;
    this.box = box;
    this.scales = scales;
    this.family = family;
    this.change = change;
  }

  /** In the same unknowns, with the box ending at another coupling. */
  BoxInequality upTo(double end) {
    return new BoxInequality(
        form, frame, dependence, box.with(0, box.low()[0], end), scales, family, change);
  }

  /** In the same unknowns, for the system at other gains. */
  BoxInequality of(Family other) {
    return new BoxInequality(form, frame, dependence, box, scales, other, change);
  }

  /** In the same unknowns, with the system changed as the frame has it. */
  BoxInequality changedBy(UnaryOperator<FrozenSystem> other) {
    return new BoxInequality(form, frame, dependence, box, scales, family, other);
  }

  Formulation form() {
    return form;
  }

  Frame frame() {
    return frame;
  }

  Dependence dependence() {
    return dependence;
  }

  Region box() {
    return box;
  }

  /** F, or the inequality of a slack. */
  AffineMatrix at(int slack, double[] shares) {
    double[] coordinates = box.at(shares);
    if (slack == MAIN) {
      return form.inequality().of(system(coordinates), frame.anchor().a(), weights(coordinates));
    }
    FrozenSystem part =
        family.at(point(coordinates), product -> product.powerOf(form.bounded()[slack]) > 0);
    return form.inequality()
        .ofSlack(
            slack,
            change.apply(frame.ofPart(part.with(List.of()))),
            frame.anchor().a(),
            weights(coordinates));
  }

  AffineMatrix atAnchor() {
    return form.atAnchor(system(dependence.anchor(box)), frame.anchor().a());
  }

  /** The system without the parts that have slacks. */
  FrozenSystem system(double[] coordinates) {
    FrozenSystem system =
        change.apply(
            frame.of(
                family.at(
                    point(coordinates),
                    product -> product.degree() != 1 || !form.isBounded(product.factors().sum()))));
    return system.with(
        IntStream.range(0, scales.size())
            .mapToObj(k -> scales.get(k).appliedTo(system.channels().get(k)))
            .toList());
  }

  private Point point(double[] coordinates) {
    return Point.of(coordinates, family.system().coupling().side(), dependence.absolute());
  }

  private double[] weights(double[] coordinates) {
    double[] weights = new double[dependence.axes().length];
    Arrays.setAll(weights, k -> dependence.weight(k, box, coordinates));
    return weights;
  }

  /** The cell that some values of the unknowns claim, in the model's own coordinates. */
  RobustCertificate.Cell cell(List<DMatrixRMaj> values) {
    LyapunovInequality unknowns = form.inequality();
    List<Channel> channels = frame.channels();
    List<RobustCertificate.Scaled> multipliers = new ArrayList<>();
    for (int k = 0; k < scales.size(); k++) {
      ClaimedCell.multiplier(
              family.blocks().get(k),
              scales.get(k).shaped(values.get(unknowns.multiplier(k))),
              scales.get(k).size() - frame.reference().exponents()[channels.get(k).source()])
          .ifPresent(multipliers::add);
    }
    List<RobustCertificate.Slack> slacks = new ArrayList<>();
    for (int k = 0; k < form.bounded().length; k++) {
      DMatrixRMaj sum = values.get(unknowns.slackSum(k));
      slacks.add(
          new RobustCertificate.Slack(
              form.bounded()[k],
              Matrices.toRows(
                  frame.restoredSlack(
                      k == 0
                          ? sum
                          : Matrices.plus(sum, -1, values.get(unknowns.slackSum(k - 1)))))));
    }
    return new RobustCertificate.Cell(
        box,
        dependence.axes(),
        dependence.corners(box).stream().map(corner -> w(weights(corner), values)).toList(),
        slacks,
        multipliers);
  }

  private List<RobustCertificate.Scaled> w(double[] weights, List<DMatrixRMaj> values) {
    List<RobustCertificate.Scaled> blocks = new ArrayList<>();
    for (int i = 0; i < form.inequality().subsystems(); i++) {
      DMatrixRMaj w = values.get(i);
      for (int k = 0; k < weights.length; k++) {
        w = Matrices.plus(w, weights[k], values.get(form.inequality().moving(k)));
      }
      blocks.add(frame.restored(i, w));
    }
    return blocks;
  }
}
