package io.ximax.model.certificate;

import io.ximax.Internal;
import io.ximax.graph.Graph;
import io.ximax.model.Limits;
import io.ximax.model.Uncertainty;
import io.ximax.work.Parallel;
import io.ximax.work.Stopped;
import io.ximax.work.Work;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Decides evidence in exact arithmetic, for every ξ that it is about. */
public final class Verifier {
  /**
   * The exact check of a cell takes about as long as this many multiply-adds, times its order
   * cubed.
   */
  private static final double CELL_WORK = 3000;

  /** Up to this many states, a block diagonal W is checked as a dense one at once. */
  private static final int FEW_STATES = 40;

  private final Subject subject;
  private final boolean patient;

  private Verifier(Subject subject, boolean patient) {
    this.subject = subject;
    this.patient = patient;
  }

  public static Verdict verify(Certificate certificate) {
    return verify((Evidence) certificate);
  }

  /** A witness is verified if it does prove the system unstable. */
  public static Verdict verify(Evidence evidence) {
    return new Verifier(evidence.subject(), /* patient= */ true).decide(evidence);
  }

  /**
   * The same, but a large matrix that is all but singular is rejected instead of decided slowly.
   */
  @Internal
  public static Verdict verifyQuickly(Evidence evidence) {
    return new Verifier(evidence.subject(), /* patient= */ false).decide(evidence);
  }

  /**
   * How many of a group's first cells hold, by a test that is quick in that sense. Once the work is
   * to stop, it counts no more but the first.
   */
  @Internal
  public static int countHolding(Subject subject, int[] states, List<CellCertificate.Cell> cells) {
    return new Verifier(subject, /* patient= */ false)
        .countHolding(
            new Inequality(subject, states, subject.boundary(), /* patient= */ false),
            states.length,
            cells,
            /* hurried= */ true);
  }

  /** Whether one cell of a group holds, by that test. */
  @Internal
  public static boolean holds(Subject subject, int[] states, CellCertificate.Cell cell) {
    return new Verifier(subject, /* patient= */ false)
        .holdsInTime(
            cell, new Inequality(subject, states, subject.boundary(), /* patient= */ false));
  }

  /** Whether one piece holds by itself. */
  @Internal
  public static boolean holds(Subject subject, BlockCertificate.Piece piece) {
    return new Verifier(subject, /* patient= */ false).check(piece, Limits.DENSE_CERTIFICATE_STATES)
        == null;
  }

  /** Work that is hurried counts those that it has time for, and always looks at the first. */
  private int countHolding(
      Inequality inequality, int order, List<CellCertificate.Cell> cells, boolean hurried) {
    AtomicInteger holding = new AtomicInteger(cells.size());
    Work terms = Work.current();
    Work unhurried = terms.until(() -> false);
    IntConsumer round =
        k -> {
          try {
            if (k < holding.get()
                && (k == 0 && hurried ? unhurried : terms)
                    .get(() -> holdsInTime(cells.get(k), inequality))) {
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

  private boolean holdsInTime(CellCertificate.Cell cell, Inequality inequality) {
    Work.check();
    return check(cell, inequality) == null;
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
    } else if (evidence instanceof RobustWitness robust) {
      failure = check(robust);
    } else {
      failure = check(new RobustWitness((Witness) evidence, Uncertainty.NONE, new double[0]));
    }
    return new Verdict(
        failure == null, failure == null ? claim(evidence) + allowances(evidence) : failure);
  }

  private static String allowances(Evidence evidence) {
    if (evidence instanceof RobustCertificate robust) {
      return RobustCheck.allowances(robust);
    }
    return evidence instanceof RobustWitness robust ? RobustCheck.values(robust) : "";
  }

  private String claim(Evidence evidence) {
    boolean plain = subject.boundary() == (subject.isDiscrete() ? 1 : 0);
    String rate =
        subject.isDiscrete()
            ? " with every mode within a radius of " + subject.radius()
            : " with a decay rate above " + subject.decay();
    String stable =
        "stable%s%s".formatted(subject.isDiscrete() ? " in discrete time" : "", plain ? "" : rate);
    if (evidence.refutation().isPresent()) {
      return "%s at a coupling of %s"
          .formatted(plain ? "un" + stable : "not " + stable, evidence.end());
    }
    if (evidence.start() == evidence.end()) {
      return "%s at a coupling of %s".formatted(stable, evidence.end());
    }
    return "%s for every %scoupling from %s to %s"
        .formatted(
            stable,
            evidence instanceof CellCertificate || evidence instanceof RobustCertificate
                ? "constant "
                : "",
            evidence.start() == 0 ? "0" : Double.toString(evidence.start()),
            evidence.end());
  }

  private @Nullable String check(BlockCertificate certificate, int mostDense) {
    double reached = 0;
    double side = Math.signum(certificate.pieces().get(0).to());
    for (int k = 0; k < certificate.pieces().size(); k++) {
      BlockCertificate.Piece piece = certificate.pieces().get(k);
      String failure = checkOrder(reached, piece.from(), side * piece.to() > side * piece.from());
      failure = failure != null ? failure : check(piece, mostDense);
      if (failure != null) {
        return "piece %s, from %s to %s, fails: %s"
            .formatted(k + 1, piece.from(), piece.to(), failure);
      }
      reached = piece.to();
    }
    return null;
  }

  /** The dense check decides what the sparse one leaves open, up to a number of states. */
  private @Nullable String check(BlockCertificate.Piece piece, int mostDense) {
    for (int b = 0; b < piece.w().size(); b++) {
      String failure =
          Inequality.checkDefinite(piece.w().get(b), "block " + (b + 1) + " of W", patient);
      if (failure != null) {
        return failure;
      }
    }
    if (subject.order() > FEW_STATES) {
      String failure = SparseInequality.check(subject, piece);
      if (failure == null || subject.order() > mostDense) {
        return failure;
      }
    }
    return new Inequality(
            subject, IntStream.range(0, subject.order()).toArray(), subject.boundary(), patient)
        .check(piece.from(), piece.to(), List.of(ExactMatrix.blockDiagonal(piece.exactBlocks())));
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
    Inequality inequality = new Inequality(subject, group.states(), subject.boundary(), patient);
    int holding =
        countHolding(inequality, group.states().length, group.cells(), /* hurried= */ false);
    double reached = group.cells().get(0).from();
    for (int k = 0; k < group.cells().size(); k++) {
      CellCertificate.Cell cell = group.cells().get(k);
      String failure =
          checkOrder(
              reached,
              cell.from(),
              side * cell.from() >= 0 && side * cell.to() >= side * cell.from());
      failure = failure != null || k < holding ? failure : check(cell, inequality);
      if (failure != null) {
        return "cell %s of group %s, from %s to %s, fails: %s"
            .formatted(k + 1, number, cell.from(), cell.to(), failure);
      }
      reached = cell.to();
    }
    return null;
  }

  private @Nullable String check(CellCertificate.Cell cell, Inequality inequality) {
    if (cell.w().isEmpty()) {
      return inequality.checkByRoots(cell.from());
    }
    for (int vertex = 0; vertex < cell.w().size(); vertex++) {
      String failure =
          Inequality.checkDefinite(cell.w().get(vertex), "W at vertex " + (vertex + 1), patient);
      if (failure != null) {
        return failure;
      }
    }
    return inequality.check(
        cell.from(), cell.to(), cell.w().stream().map(ExactMatrix::of).toList());
  }

  private @Nullable String check(RobustWitness robust) {
    String failure =
        checkTriangular(robust.witness().groups(), subject.pattern(robust.uncertainty()));
    return failure != null ? failure : WitnessCheck.check(robust, patient);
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
