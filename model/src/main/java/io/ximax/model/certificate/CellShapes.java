package io.ximax.model.certificate;

import io.ximax.model.Limits;
import io.ximax.model.Uncertainty;
import io.ximax.model.certificate.subject.Channel;
import io.ximax.model.certificate.subject.Region;
import io.ximax.model.certificate.subject.Shapes;
import io.ximax.model.certificate.subject.Subject;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** Checks that a cell of a {@link RobustCertificate} is well formed. */
final class CellShapes {
  private CellShapes() {}

  static void check(
      RobustCertificate.Cell cell,
      Subject subject,
      Uncertainty uncertainty,
      List<Channel> channels) {
    int axes = uncertainty.parameters().size() + 1;
    Region box = cell.box();
    Shapes.require(
        box.axes() == axes
            && box.high().length == axes
            && box.low()[0] >= 0
            && IntStream.range(0, axes)
                .allMatch(
                    k ->
                        box.low()[k] <= box.high()[k]
                            && Double.isFinite(box.high()[k] - box.low()[k])),
        "a cell needs finite ends in rising order, for the coupling's magnitude and for each"
            + " parameter");
    Shapes.require(
        Arrays.stream(cell.moves())
                    .distinct()
                    .filter(k -> k >= 0 && k < axes && box.extendsAlong(k))
                    .count()
                == cell.moves().length
            && cell.moves().length <= Limits.NONAFFINE_PARAMETERS + 1
            && cell.w().size() == 1 << cell.moves().length,
        "a cell needs a W at each corner of the axes that it moves along, each of which must have a"
            + " width");
    for (List<RobustCertificate.Scaled> blocks : cell.w()) {
      Shapes.require(
          blocks.stream().mapToInt(block -> block.order("a block of W")).sum() == subject.order(),
          "the blocks of each W must cover the states");
    }
    checkSlacks(cell, subject, uncertainty);
    Shapes.require(
        cell.multipliers().size() == channels.size()
            && IntStream.range(0, channels.size())
                .allMatch(
                    k ->
                        cell.multipliers().get(k).order("a multiplier") == channels.get(k).order()),
        "a cell needs a multiplier of the right order for each cone and each link");
  }

  private static void checkSlacks(
      RobustCertificate.Cell cell, Subject subject, Uncertainty uncertainty) {
    int count = uncertainty.parameters().size();
    Set<Integer> bounded = new HashSet<>();
    for (RobustCertificate.Slack slack : cell.slacks()) {
      int k = slack.parameter();
      Shapes.require(
          k >= 0
              && k < count
              && bounded.add(k)
              && uncertainty.isAffineIn(k)
              && Arrays.stream(cell.moves()).noneMatch(axis -> axis == k + 1),
          "a slack needs a parameter of its own, which is affine and does not move W");
      Shapes.require(
          Shapes.order(slack.matrix(), "a slack")
              == (subject.isDiscrete() ? 2 : 1) * subject.order(),
          "a slack must have the order of the inequality");
    }
    Shapes.require(
        count - bounded.size() <= Limits.NONAFFINE_PARAMETERS,
        "at most " + Limits.NONAFFINE_PARAMETERS + " parameters may go without a slack");
  }
}
