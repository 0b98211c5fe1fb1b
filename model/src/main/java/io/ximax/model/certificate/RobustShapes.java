package io.ximax.model.certificate;

import io.ximax.model.Limits;
import io.ximax.model.Monomial;
import io.ximax.model.Triplets;
import io.ximax.model.Uncertainty;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Checks that evidence about an uncertain system is well formed. */
final class RobustShapes {
  private RobustShapes() {}

  static void check(Subject subject, Uncertainty uncertainty) {
    int n = subject.order();
    Shapes.require(
        Double.isFinite(uncertainty.nominal())
            && (uncertainty.nominal() != 0
                || (uncertainty.parameters().isEmpty() && uncertainty.cones().isEmpty())),
        "ranges and cones need a finite nominal coupling other than 0");
    Shapes.require(
        uncertainty.parameters().size() <= Limits.PARAMETERS,
        "there are more uncertain parameters than the limit of " + Limits.PARAMETERS);
    for (Uncertainty.Parameter p : uncertainty.parameters()) {
      Shapes.require(
          p.min() <= p.nominal() && p.nominal() <= p.max() && Double.isFinite(p.max() - p.min()),
          "the nominal value of %s must lie in a finite range".formatted(p.name()));
    }
    Stream.concat(uncertainty.e().stream(), uncertainty.a().stream())
        .forEach(
            term -> {
              Shapes.require(
                  term.deviations().degree() > 0, "each term of E or A must hold a parameter");
              check(term, n, n, uncertainty);
            });
    for (Uncertainty.Cone cone : uncertainty.cones()) {
      Shapes.require(
          cone.bound() >= 0 && Double.isFinite(cone.bound()) && !cone.b().isEmpty(),
          "a cone needs a B, and a finite bound from 0 up");
      cone.b().forEach(term -> check(term, n, cone.inputs(), uncertainty));
      check(cone.c(), cone.c().height(), n);
    }

    if (uncertainty.hasLinks()) {
      checkLinks(subject, uncertainty);
    }
  }

  private static void check(Uncertainty.Term term, int height, int width, Uncertainty uncertainty) {
    Monomial product = term.deviations();
    Shapes.require(
        term.power() >= 0
            && term.power() <= Limits.DEGREE - product.degree()
            && product
                .factors()
                .allMatch(
                    k ->
                        k >= 0
                            && k < uncertainty.parameters().size()
                            && product.powerOf(k) <= Limits.PARAMETER_DEGREE),
        "a term names no parameter of the file, or has a degree above the limit");
    check(term.matrix(), height, width);
  }

  private static void check(Triplets matrix, int height, int width) {
    Shapes.require(
        matrix.height() == height
            && matrix.width() == width
            && Math.min(height, width) > 0
            && Math.max(height, width) <= Limits.STATES
            && matrix.entries().stream()
                .allMatch(
                    e ->
                        e.row() >= 0
                            && e.row() < height
                            && e.column() >= 0
                            && e.column() < width
                            && Double.isFinite(e.value())),
        "a matrix of a term or a cone has the wrong size, or an entry that lies outside it or is"
            + " not finite");
  }

  private static void checkLinks(Subject subject, Uncertainty uncertainty) {
    Shapes.require(
        uncertainty.linked().stream().allMatch(size -> size > 0)
            && uncertainty.linked().stream().mapToLong(size -> size).sum() == subject.order(),
        "the sizes under links must add up to the number of states");
    Shapes.require(
        subject.e().size() == 1
            && subject.a().size() <= 2
            && uncertainty.e().stream().allMatch(term -> term.power() == 0)
            && uncertainty.a().stream().allMatch(term -> term.power() <= 1),
        "independent links need an E without the coupling, and an A that is linear in it");
    int[] owners = Channel.owners(uncertainty);
    Stream.of(
            CompressedMatrix.terms(subject.e()),
            CompressedMatrix.terms(subject.a()),
            uncertainty.e().stream(),
            uncertainty.a().stream())
        .flatMap(terms -> terms)
        .forEach(
            term ->
                Shapes.require(
                    term.matrix().entries().stream()
                        .allMatch(
                            e -> (owners[e.row()] != owners[e.column()]) == (term.power() > 0)),
                    "with independent links the coupling, and nothing else, stands between"
                        + " subsystems"));
  }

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
          blocks.stream().mapToInt(block -> order(block, "a block of W")).sum() == subject.order(),
          "the blocks of each W must cover the states");
    }
    checkSlacks(cell, subject, uncertainty);
    Shapes.require(
        cell.multipliers().size() == channels.size()
            && IntStream.range(0, channels.size())
                .allMatch(
                    k ->
                        order(cell.multipliers().get(k), "a multiplier")
                            == channels.get(k).order()),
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

  private static int order(RobustCertificate.Scaled scaled, String what) {
    Shapes.require(
        Math.abs((long) scaled.exponent()) <= Limits.EXPONENT,
        "the exponent of " + what + " is above " + Limits.EXPONENT + " in size");
    return Shapes.order(scaled.matrix(), what);
  }
}
