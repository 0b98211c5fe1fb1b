package io.ximax.model.certificate;

import io.ximax.Internal;
import io.ximax.graph.Graph;
import io.ximax.model.Limits;
import io.ximax.model.certificate.subject.Subject;
import io.ximax.work.Parallel;
import io.ximax.work.Stopped;
import io.ximax.work.Work;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** Decides evidence in exact arithmetic, for every ξ that it is about. */
public final class Verifier {
  /**
   * The exact check of a cell takes about as long as this many multiply-adds, times its order
   * cubed.
   */
  private static final double CELL_WORK = 3000;

  private final Subject subject;
  private final IntervalCheck intervals;

  private Verifier(Subject subject, boolean thorough) {
    this.subject = subject;
    intervals = new IntervalCheck(subject, thorough);
  }

  public static Verdict verify(Certificate certificate) {
    return verify((Evidence) certificate);
  }

  /** A witness is verified if it does prove the system unstable. */
  public static Verdict verify(Evidence evidence) {
    return new Verifier(evidence.subject(), /* thorough= */ true).decide(evidence);
  }

  /**
   * The same, but a large matrix that is all but singular is rejected instead of decided slowly.
   */
  @Internal
  public static Verdict verifyQuickly(Evidence evidence) {
    return new Verifier(evidence.subject(), /* thorough= */ false).decide(evidence);
  }

  /**
   * How many of a group's first cells hold, by a test that is quick in that sense. Once the work is
   * to stop, it counts no more but the first.
   */
  @Internal
  public static int countHolding(Subject subject, int[] states, List<CellCertificate.Cell> cells) {
    return new Verifier(subject, /* thorough= */ false)
        .countHolding(states, cells, /* hurried= */ true);
  }

  /** Whether one cell of a group holds, by that test. */
  @Internal
  public static boolean holds(Subject subject, int[] states, CellCertificate.Cell cell) {
    return new Verifier(subject, /* thorough= */ false).holdsInTime(states, cell);
  }

  /** Whether one piece holds by itself. */
  @Internal
  public static boolean holds(Subject subject, BlockCertificate.Piece piece) {
    return new IntervalCheck(subject, /* thorough= */ false)
            .check(piece, Limits.DENSE_CERTIFICATE_STATES)
        == null;
  }

  /**
   * Whether every mode of a group lies within a level at one ξ, by Routh's test. It is for up to
   * {@link Routh#MOST_STATES} states.
   */
  @Internal
  public static boolean isStable(Subject subject, int[] states, double xi, double level) {
    return Pencil.on(subject, states, xi, xi, level).passesRouth();
  }

  /** Work that is hurried counts those that it has time for, and always looks at the first. */
  private int countHolding(int[] states, List<CellCertificate.Cell> cells, boolean hurried) {
    int order = states.length;
    AtomicInteger holding = new AtomicInteger(cells.size());
    Work terms = Work.current();
    Work unhurried = terms.until(() -> false);
    IntConsumer round =
        k -> {
          try {
            if (k < holding.get()
                && (k == 0 && hurried ? unhurried : terms)
                    .get(() -> holdsInTime(states, cells.get(k)))) {
              return;
            }
          } catch (Stopped stopped) {
            if (!hurried) {
              throw stopped;
            }
          }
          holding.accumulateAndGet(k, Math::min);
        };
    unhurried.run(
        () ->
            Parallel.forEach(
                cells.size(), CELL_WORK * order * order * order * cells.size(), round));
    return holding.get();
  }

  private boolean holdsInTime(int[] states, CellCertificate.Cell cell) {
    Work.check();
    return intervals.check(states, cell) == null;
  }

  private Verdict decide(Evidence evidence) {
    String failure;
    if (evidence instanceof Certificate pieces) {
      failure = check(pieces.general(), Limits.FORCED_STATES);
    } else if (evidence instanceof BlockCertificate pieces) {
      failure = check(pieces, Limits.DENSE_CERTIFICATE_STATES);
    } else if (evidence instanceof CellCertificate cells) {
      failure = check(cells);
    } else if (evidence instanceof RobustCertificate robust) {
      failure = RobustCheck.check(robust);
    } else {
      failure = check((Witness) evidence);
    }
    return new Verdict(failure == null, failure == null ? Wording.of(evidence) : failure);
  }

  private @Nullable String check(BlockCertificate certificate, int mostDense) {
    double reached = 0;
    double side = Math.signum(certificate.pieces().get(0).to());
    for (int k = 0; k < certificate.pieces().size(); k++) {
      BlockCertificate.Piece piece = certificate.pieces().get(k);
      String failure = checkOrder(reached, piece.from(), side * piece.to() > side * piece.from());
      failure = failure != null ? failure : intervals.check(piece, mostDense);
      if (failure != null) {
        return "piece %s, from %s to %s, fails: %s"
            .formatted(k + 1, piece.from(), piece.to(), failure);
      }
      reached = piece.to();
    }
    return null;
  }

  private static @Nullable String checkOrder(double reached, double from, boolean outward) {
    if (from != reached) {
      return "it must start at " + reached + " to adjoin, but leaves a gap or an overlap";
    }
    return outward ? null : "it does not lead away from 0";
  }

  private @Nullable String check(CellCertificate certificate) {
    double side = certificate.side();
    String failure =
        checkTriangular(
            certificate.groups().stream().map(CellCertificate.Group::states).toList(),
            subject.pattern());
    for (int g = 0; failure == null && g < certificate.groups().size(); g++) {
      failure = check(certificate.groups().get(g), g + 1, side);
    }
    return failure != null || side * certificate.start() <= side * certificate.end()
        ? failure
        : "the groups' cells have no coupling in common";
  }

  private @Nullable String check(CellCertificate.Group group, int number, double side) {
    int holding = countHolding(group.states(), group.cells(), /* hurried= */ false);
    double reached = group.cells().get(0).from();
    for (int k = 0; k < group.cells().size(); k++) {
      CellCertificate.Cell cell = group.cells().get(k);
      String failure =
          checkOrder(
              reached,
              cell.from(),
              side * cell.from() >= 0 && side * cell.to() >= side * cell.from());
      failure = failure != null || k < holding ? failure : intervals.check(group.states(), cell);
      if (failure != null) {
        return "cell %s of group %s, from %s to %s, fails: %s"
            .formatted(k + 1, number, cell.from(), cell.to(), failure);
      }
      reached = cell.to();
    }
    return null;
  }

  private @Nullable String check(Witness witness) {
    String failure = checkTriangular(witness.groups(), subject.pattern(witness.uncertainty()));
    return failure != null ? failure : WitnessCheck.check(witness, intervals.thorough());
  }

  private @Nullable String checkTriangular(List<int[]> groups, Graph pattern) {
    int[] groupOf = new int[subject.order()];
    for (int g = 0; g < groups.size(); g++) {
      for (int state : groups.get(g)) {
        groupOf[state] = g;
      }
    }

    for (int i = 0; i < groupOf.length; i++) {
      for (int j : pattern.neighbours(i)) {
        if (groupOf[j] > groupOf[i]) {
          return "the system is not block triangular in its groups, since state %s depends on state %s of a later one"
              .formatted(i + 1, j + 1);
        }
      }
    }
    return null;
  }
}
