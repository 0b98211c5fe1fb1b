package io.ximax.model.certificate;

import io.ximax.Internal;
import io.ximax.model.Dyadic;
import io.ximax.model.Uncertainty;
import io.ximax.model.certificate.exact.BlockMatrix;
import io.ximax.model.certificate.exact.BoxCheck;
import io.ximax.model.certificate.exact.CheckBudget;
import io.ximax.model.certificate.exact.Polynomial;
import io.ximax.model.certificate.subject.Channel;
import io.ximax.model.certificate.subject.Region;
import io.ximax.model.certificate.subject.Subject;
import io.ximax.work.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Checks one cell of a {@link RobustCertificate}: its {@link LyapunovInequality}, and one for each
 * slack. A slack S is taken off the matrix in place of its parameter's part, which S must outweigh
 * (Ben-Tal and Nemirovski 2002).
 */
@Internal
public final class CellInequality {
  /** Why a cell is not proved, and where, as a share of the way along each of its axes. */
  public record Doubt(String why, double[] shares) {}

  private final Uncertainty uncertainty;
  private final RobustCertificate.Cell cell;
  private final CheckBudget budget;

  /**
   * The variable of each axis. Parameters with a slack share the last, since no inequality has two
   * of them.
   */
  private final int[] variables;

  private final LyapunovInequality inequality;

  private CellInequality(
      Subject subject,
      Uncertainty uncertainty,
      List<Channel> channels,
      boolean absolute,
      RobustCertificate.Cell cell,
      CheckBudget budget) {
    this.uncertainty = uncertainty;
    this.cell = cell;
    this.budget = budget;
    Set<Integer> bounded =
        cell.slacks().stream().map(RobustCertificate.Slack::parameter).collect(Collectors.toSet());
    Region box = cell.box();
    variables = new int[box.axes()];
    Polynomial magnitude = Polynomial.between(0, box.low()[0], box.high()[0]);
    List<Polynomial> coordinates = new ArrayList<>();
    coordinates.add(magnitude.times(Polynomial.of(Dyadic.of(uncertainty.side()))));
    for (int axis = 1, next = 1; axis < box.axes(); axis++) {
      variables[axis] = bounded.contains(axis - 1) ? Polynomial.VARIABLES - 1 : next++;
      Polynomial own = Polynomial.between(variables[axis], box.low()[axis], box.high()[axis]);
      coordinates.add(absolute ? own : own.times(magnitude));
    }
    // Independent links stand in their channels instead, and bounded parameters in their slacks.
    Pencil pencil =
        new Pencil(
            uncertainty.hasLinks() ? subject.with(subject.e(), subject.a().subList(0, 1)) : subject,
            uncertainty.e(),
            uncertainty.a().stream()
                .filter(term -> !uncertainty.isOfLink(term))
                .filter(term -> term.deviations().factors().noneMatch(bounded::contains))
                .toList(),
            IntStream.range(0, subject.order()).toArray(),
            coordinates,
            subject.boundary());
    int[] moves = Arrays.stream(cell.moves()).map(axis -> variables[axis]).toArray();
    inequality =
        LyapunovInequality.inBlocks(
            pencil,
            new LyapunovInequality.Multilinear(cell.w(), moves),
            channels,
            cell.multipliers());
  }

  /** What stands in the way of proving a cell within a budget, or null if it holds. */
  public static @Nullable Doubt check(
      Subject subject,
      Uncertainty uncertainty,
      List<Channel> channels,
      boolean absolute,
      RobustCertificate.Cell cell,
      CheckBudget budget) {
    return check(subject, uncertainty, channels, absolute, cell, budget, /* thorough= */ false);
  }

  /**
   * A thorough check tries the other arithmetic too before it rejects a cell without parameters.
   */
  static @Nullable Doubt check(
      Subject subject,
      Uncertainty uncertainty,
      List<Channel> channels,
      boolean absolute,
      RobustCertificate.Cell cell,
      CheckBudget budget,
      boolean thorough) {
    CellShapes.check(cell, subject, uncertainty, channels);
    Work.check();
    String failure =
        Stream.of(
                cell.w().stream()
                    .flatMap(List::stream)
                    .map(block -> Symmetric.checkDefinite(block.matrix(), "a block of W", true)),
                cell.slacks().stream().map(slack -> Symmetric.check(slack.matrix(), "a slack")),
                cell.multipliers().stream().map(z -> Symmetric.check(z.matrix(), "a multiplier")))
            .flatMap(failures -> failures)
            .filter(Objects::nonNull)
            .findFirst()
            .orElse(null);
    return failure != null
        ? new Doubt(failure, new double[cell.box().axes()])
        : new CellInequality(subject, uncertainty, channels, absolute, cell, budget)
            .check(thorough);
  }

  private @Nullable Doubt check(boolean thorough) {
    String name = "the Lyapunov inequality";
    boolean univariate = uncertainty.parameters().isEmpty();
    if (inequality.hasTooManyBlocks() || (!univariate && inequality.hasTooManyCoefficients())) {
      return doubt(name, BoxCheck.Failure.tooLarge());
    }
    for (RobustCertificate.Slack slack : cell.slacks()) {
      List<Uncertainty.Term> terms =
          uncertainty.a().stream()
              .filter(term -> term.deviations().powerOf(slack.parameter()) > 0)
              .toList();
      BoxCheck.Failure failure =
          BoxCheck.inFixedPoint(inequality.slackWith(slack.matrix(), terms), budget);
      if (failure != null) {
        return doubt(
            "the slack of " + uncertainty.parameters().get(slack.parameter()).name(), failure);
      }
    }
    BlockMatrix m =
        inequality.less(cell.slacks().stream().map(RobustCertificate.Slack::matrix).toList());
    BoxCheck.Failure failure =
        univariate ? BoxCheck.blockwise(m, budget) : BoxCheck.inFixedPoint(m, budget);
    if (failure != null && univariate && thorough) {
      failure = BoxCheck.inFixedPoint(m, budget);
    }
    return failure == null ? null : doubt(name, failure);
  }

  private Doubt doubt(String name, BoxCheck.Failure failure) {
    return new Doubt(
        name
            + (failure.cause() == BoxCheck.Cause.SIZE
                ? " has too many coefficients to be formed"
                : " does not hold, or too narrowly to be proved"),
        Arrays.stream(variables).mapToDouble(variable -> failure.shares()[variable]).toArray());
  }
}
