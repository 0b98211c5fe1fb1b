package io.ximax.model.certificate;

import io.ximax.model.certificate.exact.BoxCheck;
import io.ximax.model.certificate.exact.CheckBudget;
import io.ximax.model.certificate.subject.Subject;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Checks a {@link LyapunovInequality} on an interval of ξ, with nothing else uncertain. Each method
 * returns why it fails, or null if it holds.
 *
 * @param thorough whether a large matrix that is all but singular is decided slowly, or rejected
 */
record IntervalCheck(Subject subject, boolean thorough) {
  private static final int MOST_HALVINGS = 20_000;

  /** Up to this many states, a block diagonal W is checked as a dense one at once. */
  private static final int FEW_STATES = 40;

  /** The dense check decides what the blockwise one leaves open, up to a number of states. */
  @Nullable String check(BlockCertificate.Piece piece, int mostDense) {
    for (int b = 0; b < piece.w().size(); b++) {
      String failure =
          Symmetric.checkDefinite(piece.w().get(b), "block " + (b + 1) + " of W", thorough);
      if (failure != null) {
        return failure;
      }
    }
    Pencil pencil =
        Pencil.on(
            subject,
            IntStream.range(0, subject.order()).toArray(),
            piece.from(),
            piece.to(),
            subject.boundary());
    var w = LyapunovInequality.Multilinear.constant(piece.blocks());
    if (subject.order() > FEW_STATES) {
      LyapunovInequality inequality = LyapunovInequality.inBlocks(pencil, w, List.of(), List.of());
      BoxCheck.Failure failure =
          inequality.hasTooManyBlocks()
              ? BoxCheck.Failure.tooLarge()
              : BoxCheck.blockwise(inequality.matrix(), budget());
      if (failure == null || subject.order() > mostDense) {
        return explain(failure, piece.from(), piece.to(), ", or too narrowly to be proved");
      }
    }
    return checkDensely(pencil, w, piece.from(), piece.to());
  }

  @Nullable String check(int[] states, CellCertificate.Cell cell) {
    Pencil pencil = Pencil.on(subject, states, cell.from(), cell.to(), subject.boundary());
    if (cell.w().isEmpty()) {
      return pencil.passesRouth() ? null : "Routh's test fails at a coupling of " + cell.from();
    }
    for (int vertex = 0; vertex < cell.w().size(); vertex++) {
      String failure =
          Symmetric.checkDefinite(cell.w().get(vertex), "W at vertex " + (vertex + 1), thorough);
      if (failure != null) {
        return failure;
      }
    }
    return checkDensely(
        pencil, LyapunovInequality.Multilinear.between(cell.w()), cell.from(), cell.to());
  }

  /** The inequality alone, whatever the signs of W. The values of ξ serve only messages. */
  @Nullable String checkDensely(
      Pencil pencil, LyapunovInequality.Multilinear w, double from, double to) {
    return explain(
        BoxCheck.exactly(LyapunovInequality.dense(pencil, w), budget(), thorough), from, to, "");
  }

  private static CheckBudget budget() {
    return new CheckBudget(MOST_HALVINGS, new LongAdder());
  }

  private static @Nullable String explain(
      BoxCheck.@Nullable Failure failure, double from, double to, String caveat) {
    if (failure == null) {
      return null;
    }
    double share = failure.shares()[0];
    double at = share == 0 ? from : (1 - share) * from + share * to;
    return "the Lyapunov inequality "
        + switch (failure.cause()) {
          case VALUE -> "does not hold at a coupling of " + at + caveat;
          case HALVINGS ->
              "cannot be proved near a coupling of " + at + ", where it is all but singular";
          case SIZE -> "has too many entries to be formed";
        };
  }
}
