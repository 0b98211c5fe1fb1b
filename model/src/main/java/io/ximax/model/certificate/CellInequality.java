package io.ximax.model.certificate;

import io.ximax.Internal;
import io.ximax.model.algebra.Dyadic;
import io.ximax.model.certificate.RobustCertificate.Cell;
import io.ximax.model.certificate.RobustCertificate.Slack;
import io.ximax.model.certificate.exact.BlockMatrix;
import io.ximax.model.certificate.exact.BoxCheck;
import io.ximax.model.certificate.exact.CheckBudget;
import io.ximax.model.certificate.exact.ExactForm;
import io.ximax.model.certificate.exact.FixedPointForm;
import io.ximax.model.certificate.exact.Polynomial;
import io.ximax.model.certificate.subject.Channel;
import io.ximax.model.certificate.subject.Region;
import io.ximax.model.certificate.subject.Subject;
import io.ximax.model.declared.Uncertainty;
import io.ximax.work.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Checks the cells of a {@link RobustCertificate}: the {@link LyapunovInequality} of each, and one
 * for each slack. A slack S is taken off the matrix in place of its parameter's part, which S must
 * outweigh (Ben-Tal and Nemirovski 2002).
 *
 * @param channels as {@link Channel#of} gives them
 * @param absolute whether the cells' coordinates are the parameters' deviations themselves
 */
@Internal
public record CellInequality(
    Subject subject, Uncertainty uncertainty, List<Channel> channels, boolean absolute) {
  /** The variable that parameters with a slack share, since no inequality has two of them. */
  private static final int SHARED = Polynomial.VARIABLES - 1;

  /** Why a cell is not proved, and where, as a share of the way along each of its axes. */
  public record Doubt(String why, double[] shares) {}

  public CellInequality(Subject subject, Uncertainty uncertainty, boolean absolute) {
    this(subject, uncertainty, Channel.of(subject, uncertainty), absolute);
  }

  /** What stands in the way of proving a cell within a budget, or null if it holds. */
  public @Nullable Doubt check(Cell cell, CheckBudget budget) {
    return check(cell, budget, /* thorough= */ false);
  }

  /** A thorough check tries both kinds of arithmetic on a cell without parameters. */
  @Nullable Doubt check(Cell cell, CheckBudget budget, boolean thorough) {
    RobustCertificate.checkShape(cell, subject, uncertainty, channels);
    Work.check();
    int[] variables = new int[cell.box().axes()];
    cell.slacks().forEach(slack -> variables[slack.parameter() + 1] = SHARED);
    for (int axis = 1, next = 1; axis < variables.length; axis++) {
      variables[axis] = variables[axis] == SHARED ? SHARED : next++;
    }
    return Rejection.of(() -> checkMatrices(cell))
        .map(why -> new Doubt(why, new double[variables.length]))
        .orElseGet(() -> checkInequalities(cell, variables, budget, thorough));
  }

  private static void checkMatrices(Cell cell) {
    for (var block : cell.w().stream().flatMap(List::stream).toList()) {
      Rejection.unlessDefinite(block.matrix(), "a block of W", /* thorough= */ true);
    }
    cell.slacks().forEach(slack -> Rejection.unlessSymmetric(slack.matrix(), "a slack"));
    cell.multipliers().forEach(z -> Rejection.unlessSymmetric(z.matrix(), "a multiplier"));
  }

  private @Nullable Doubt checkInequalities(
      Cell cell, int[] variables, CheckBudget budget, boolean thorough) {
    int[] moves = Arrays.stream(cell.moves()).map(axis -> variables[axis]).toArray();
    var inequality =
        LyapunovInequality.inBlocks(
            pencil(cell.box(), variables), cell.w(), moves, channels, cell.multipliers());
    if (inequality.isTooLarge()) {
      return doubt("the Lyapunov inequality", BoxCheck.Failure.tooLarge(), variables);
    }
    for (Slack slack : cell.slacks()) {
      int k = slack.parameter();
      var terms = uncertainty.a().stream().filter(t -> t.deviations().powerOf(k) > 0).toList();
      BoxCheck.Failure failure = FixedPointForm.check(inequality.slackWith(slack, terms), budget);
      if (failure != null) {
        return doubt("the slack of " + uncertainty.parameters().get(k).name(), failure, variables);
      }
    }
    BlockMatrix m = inequality.less(cell.slacks());
    boolean univariate = variables.length == 1;
    BoxCheck.Failure failure =
        univariate ? ExactForm.checkBlockwise(m, budget) : FixedPointForm.check(m, budget);
    if (failure != null && univariate && thorough) {
      failure = FixedPointForm.check(m, budget);
    }
    return failure == null ? null : doubt("the Lyapunov inequality", failure, variables);
  }

  /** Independent links stand in their channels instead, and some parameters in their slacks. */
  private Pencil pencil(Region box, int[] variables) {
    Polynomial magnitude = Polynomial.between(0, box.low()[0], box.high()[0]);
    List<Polynomial> coordinates = new ArrayList<>();
    coordinates.add(magnitude.times(Polynomial.of(Dyadic.of(uncertainty.side()))));
    for (int axis = 1; axis < box.axes(); axis++) {
      Polynomial own = Polynomial.between(variables[axis], box.low()[axis], box.high()[axis]);
      coordinates.add(absolute ? own : own.times(magnitude));
    }
    return new Pencil(
        uncertainty.hasLinks() ? subject.with(subject.e(), subject.a().subList(0, 1)) : subject,
        uncertainty.e(),
        uncertainty.a().stream()
            .filter(term -> !uncertainty.isOfLink(term))
            .filter(term -> term.deviations().factors().allMatch(k -> variables[k + 1] != SHARED))
            .toList(),
        IntStream.range(0, subject.order()).toArray(),
        coordinates,
        subject.boundary());
  }

  private static Doubt doubt(String name, BoxCheck.Failure failure, int[] variables) {
    String why =
        failure.cause() == BoxCheck.Cause.SIZE
            ? " has too many coefficients to be formed"
            : " does not hold, or too narrowly to be proved";
    return new Doubt(
        name + why, Arrays.stream(variables).mapToDouble(k -> failure.shares()[k]).toArray());
  }
}
