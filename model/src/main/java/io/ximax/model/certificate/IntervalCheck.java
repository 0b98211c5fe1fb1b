package io.ximax.model.certificate;

import io.ximax.model.certificate.RobustCertificate.Scaled;
import io.ximax.model.certificate.exact.BlockMatrix;
import io.ximax.model.certificate.exact.BoxCheck;
import io.ximax.model.certificate.exact.CheckBudget;
import io.ximax.model.certificate.exact.ExactForm;
import io.ximax.model.certificate.subject.Subject;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Checks a {@link LyapunovInequality} on an interval of ξ, with nothing else uncertain.
 *
 * @param thorough whether a large matrix that is all but singular is decided slowly, or rejected
 */
record IntervalCheck(Subject subject, boolean thorough) {
  private static final int MOST_HALVINGS = 20_000;

  /** Up to this many states, a block diagonal W is checked as a dense one at once. */
  private static final int FEW_STATES = 40;

  /** The dense check decides what the blockwise one leaves open, up to a number of states. */
  void check(BlockCertificate.Piece piece, int mostDense) {
    for (int b = 0; b < piece.w().size(); b++) {
      Rejection.unlessDefinite(piece.w().get(b).matrix(), "block " + (b + 1) + " of W", thorough);
    }
    int[] all = IntStream.range(0, subject.order()).toArray();
    Pencil pencil = Pencil.on(subject, all, piece.from(), piece.to(), subject.boundary());
    List<List<Scaled>> w = List.of(piece.w());
    if (subject.order() > FEW_STATES) {
      var inequality = LyapunovInequality.inBlocks(pencil, w, new int[0], List.of(), List.of());
      BoxCheck.Failure failure =
          inequality.isTooLarge()
              ? BoxCheck.Failure.tooLarge()
              : ExactForm.checkBlockwise(inequality.matrix(), CheckBudget.full());
      if (failure == null || subject.order() > mostDense) {
        reject(failure, piece.from(), piece.to(), ", or too narrowly to be proved");
        return;
      }
    }
    checkDensely(pencil, w, piece.from(), piece.to());
  }

  void check(int[] states, CellCertificate.Cell cell) {
    Pencil pencil = Pencil.on(subject, states, cell.from(), cell.to(), subject.boundary());
    if (cell.w().isEmpty()) {
      Rejection.unless(pencil.passesRouth(), "Routh's test fails at a coupling of %s", cell.from());
      return;
    }
    for (int vertex = 0; vertex < cell.w().size(); vertex++) {
      Rejection.unlessDefinite(cell.w().get(vertex), "W at vertex " + (vertex + 1), thorough);
    }
    List<List<Scaled>> w = cell.w().stream().map(end -> List.of(new Scaled(end, 0))).toList();
    checkDensely(pencil, w, cell.from(), cell.to());
  }

  /** The inequality alone, whatever the signs of W. The values of ξ serve only messages. */
  void checkDensely(Pencil pencil, List<List<Scaled>> w, double from, double to) {
    BlockMatrix matrix = LyapunovInequality.dense(pencil, w);
    reject(ExactForm.checkDensely(matrix, MOST_HALVINGS, thorough), from, to, "");
  }

  private static void reject(
      BoxCheck.@Nullable Failure failure, double from, double to, String caveat) {
    if (failure != null) {
      double share = failure.shares()[0];
      String why =
          switch (failure.cause()) {
            case VALUE -> "does not hold at a coupling of %s" + caveat;
            case HALVINGS -> "cannot be proved near a coupling of %s, where it is all but singular";
            case SIZE -> "has too many entries to be formed";
          };
      throw new Rejection("the Lyapunov inequality " + why, (1 - share) * from + share * to + 0.0);
    }
  }
}
