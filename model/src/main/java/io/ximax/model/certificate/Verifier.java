package io.ximax.model.certificate;

import io.ximax.Internal;
import io.ximax.graph.Graph;
import io.ximax.model.Limits;
import io.ximax.model.certificate.subject.Subject;
import io.ximax.work.Parallel;
import io.ximax.work.Stopped;
import io.ximax.work.Work;
import java.math.BigInteger;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;

/** Decides evidence in exact arithmetic, for every ξ that it is about. */
public final class Verifier {
  /** About the multiply-adds that a cell is worth, times its order cubed. */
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

  /** The same, but a large matrix that is all but singular is rejected, not decided slowly. */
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
    IntervalCheck quick = new IntervalCheck(subject, /* thorough= */ false);
    return Rejection.of(() -> quick.check(piece, Limits.DENSE_CERTIFICATE_STATES)).isEmpty();
  }

  /**
   * Whether every mode of a group lies within a level at one ξ, by Routh's test. The group must be
   * small.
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
    return Rejection.of(() -> intervals.check(states, cell)).isEmpty();
  }

  private Verdict decide(Evidence evidence) {
    return Rejection.of(() -> check(evidence))
        .map(why -> new Verdict(false, why))
        .orElseGet(() -> new Verdict(true, Wording.of(evidence)));
  }

  private void check(Evidence evidence) {
    if (evidence instanceof Certificate pieces) {
      check(pieces.general().pieces(), Limits.FORCED_STATES);
    } else if (evidence instanceof BlockCertificate pieces) {
      check(pieces.pieces(), Limits.DENSE_CERTIFICATE_STATES);
    } else if (evidence instanceof CellCertificate cells) {
      double side = cells.side();
      checkTriangular(cells, cells.groups().stream().map(CellCertificate.Group::states).toList());
      for (int g = 0; g < cells.groups().size(); g++) {
        check(cells.groups().get(g), g + 1, side);
      }
      boolean overlap = side * cells.start() <= side * cells.end();
      Rejection.unless(overlap, "the groups' cells have no coupling in common");
    } else if (evidence instanceof RobustCertificate robust) {
      RobustCheck.check(robust);
    } else if (evidence instanceof FrequencyCertificate covers) {
      checkTriangular(
          covers, covers.covers().stream().map(FrequencyCertificate.Cover::states).toList());
      FrequencyCheck.check(covers, intervals);
    } else if (evidence instanceof RootWitness root) {
      checkTriangular(root, root.groups());
      RootCheck.check(root);
    } else {
      Witness witness = (Witness) evidence;
      checkTriangular(witness, witness.groups());
      WitnessCheck.check(witness, intervals.thorough());
    }
  }

  private void check(List<BlockCertificate.Piece> pieces, int mostDense) {
    double side = Math.signum(pieces.get(0).to());
    for (int k = 0; k < pieces.size(); k++) {
      BlockCertificate.Piece piece = pieces.get(k);
      double reached = k == 0 ? 0 : pieces.get(k - 1).to();
      try {
        checkOrder(reached, piece.from(), side * piece.to() > side * piece.from());
        intervals.check(piece, mostDense);
      } catch (Rejection why) {
        throw new Rejection(
            "piece %s, from %s to %s, fails: %s", k + 1, piece.from(), piece.to(), why.reason());
      }
    }
  }

  private void check(CellCertificate.Group group, int number, double side) {
    int holding = countHolding(group.states(), group.cells(), /* hurried= */ false);
    for (int k = 0; k < group.cells().size(); k++) {
      CellCertificate.Cell cell = group.cells().get(k);
      boolean outward = side * cell.from() >= 0 && side * cell.to() >= side * cell.from();
      try {
        checkOrder(k == 0 ? cell.from() : group.cells().get(k - 1).to(), cell.from(), outward);
        if (k >= holding) {
          intervals.check(group.states(), cell);
        }
      } catch (Rejection why) {
        throw new Rejection(
            "cell %s of group %s, from %s to %s, fails: %s",
            k + 1, number, cell.from(), cell.to(), why.reason());
      }
    }
  }

  private static void checkOrder(double reached, double from, boolean outward) {
    Rejection.unless(
        from == reached, "it must start at %s to adjoin, but leaves a gap or an overlap", reached);
    Rejection.unless(outward, "it does not lead away from 0");
  }

  private void checkTriangular(Evidence evidence, List<int[]> groups) {
    Graph pattern = subject.pattern(evidence.uncertainty());
    int[] groupOf = new int[subject.order()];
    for (int g = 0; g < groups.size(); g++) {
      for (int state : groups.get(g)) {
        groupOf[state] = g;
      }
    }
    String why =
        "the system is not block triangular in its groups, since state %s depends on state %s of a"
            + " later one";
    pattern.forEach((i, j) -> Rejection.unless(groupOf[j] <= groupOf[i], why, i + 1, j + 1));
  }

  /**
   * The characteristic polynomial of a few states at a signed ξ, exactly and lowest power first. In
   * discrete time the unit disc is mapped to the left half-plane.
   */
  @Internal
  public static BigInteger[] polynomial(Subject subject, int[] states, double xi) {
    return Pencil.on(subject, states, xi, xi, subject.boundary()).polynomial();
  }
}
