package io.ximax.model.robust;

import io.ximax.model.certificate.CellInequality;
import io.ximax.model.certificate.RobustCertificate;
import io.ximax.model.certificate.exact.CheckBudget;
import io.ximax.model.certificate.subject.Region;
import io.ximax.model.certificate.subject.Subject;
import io.ximax.model.declared.Uncertainty;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.linalg.Schur;
import io.ximax.model.lyapunov.SubsystemSolver;
import io.ximax.model.system.Family;
import io.ximax.model.system.TimeBase;
import io.ximax.work.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;

/**
 * Proves a box of constant parameters by a W that moves. It first takes a function of each corner's
 * own, which is quick. The middles of the edges show whether that is worth the exact check, and
 * which side is too long. On a small system, LMIs then look for a better W before the box is given
 * up.
 */
final class CornerProver implements CellProver {
  private static final int HALVINGS = 30;

  /**
   * About the multiply-adds that one candidate takes for each corner and each cube of the states.
   */
  private static final double CORNER_WORK = 200;

  /** The ways to choose W at the corners, in the order in which they are tried. */
  private enum Choice {
    /** Its own modal function, in which a mode near the boundary holds back no other. */
    MODAL_W,
    /**
     * The solution for the G of the centre's modal function, which moves smoothly where eigenvalues
     * meet.
     */
    MODAL_G,
    /** The same for G = I in balanced units, which also serves where eigenvectors all but meet. */
    BALANCED_G
  }

  /**
   * A box in which the rates differ by more than this logarithm is first halved so as to part its
   * easy side from its hard one.
   */
  private static final double UNEVEN = 1;

  private final Subject subject;
  private final Uncertainty uncertainty;
  private final StateMatrices family;

  private final boolean absolute;
  private final LmiProver lmis;
  private final List<Family.Degrees> degrees;

  /**
   * W at each corner, and the least that it has to spare in the middle of the edges along each
   * axis.
   */
  private record Candidate(List<DMatrixRMaj> w, DMatrixRMaj back, double[] spare) {
    double least() {
      return Arrays.stream(spare).min().orElse(1);
    }
  }

  CornerProver(
      Subject subject,
      Uncertainty uncertainty,
      StateMatrices family,
      boolean absolute,
      LmiProver lmis) {
    this.lmis = lmis;
    this.subject = subject;
    this.uncertainty = uncertainty;
    this.family = family;

    this.absolute = absolute;
    degrees = degrees(family, absolute);
  }

  private static List<Family.Degrees> degrees(StateMatrices family, boolean absolute) {
    return IntStream.rangeClosed(0, family.family().system().uncertainty().parameters().size())
        .mapToObj(axis -> family.family().degrees(axis, absolute))
        .toList();
  }

  private static boolean moves(Family.Degrees along) {
    return along.a() + along.e() > 0;
  }

  private IntStream axes() {
    return IntStream.range(0, degrees.size()).filter(axis -> moves(degrees.get(axis)));
  }

  /** The numbers in the Bernstein coefficients of one cell. */
  static double coefficients(StateMatrices family, TimeBase time, boolean absolute) {
    double order = (time.isDiscrete() ? 2.0 : 1.0) * family.order();
    return degrees(family, absolute).stream()
        .filter(CornerProver::moves)
        .mapToDouble(own -> 2 + Math.max(own.a(), own.e()) + own.e())
        .reduce(order * (order + 1) / 2, (x, y) -> x * y);
  }

  @Override
  public double numbers() {
    return Math.scalb((double) family.order() * family.order(), (int) axes().count());
  }

  /** A corner, moved to the middle along one of the axes if that is given. */
  private static double[] corner(Region box, int[] axes, int bits, int halved) {
    double[] shares = new double[box.axes()];
    IntStream.range(0, axes.length)
        .forEach(k -> shares[axes[k]] = k == halved ? 0.5 : bits >> k & 1);
    return box.at(shares);
  }

  @Override
  public Outcome attempt(Region box, LongAdder work) {
    CheckBudget budget = new CheckBudget(HALVINGS, work);
    budget.book(CORNER_WORK * numbers() * (family.order() + 4));
    int[] axes = axes().filter(box::extendsAlong).toArray();
    List<DMatrixRMaj> corners = new ArrayList<>();
    List<double[]> rates = new ArrayList<>();
    for (int bits = 0; bits < 1 << axes.length; bits++) {
      double[] point = corner(box, axes, bits, -1);
      DMatrixRMaj p = lmis.at(point);
      double[] own =
          p == null
              ? new double[1]
              : Schur.of(p).eigenvalues().stream()
                  .mapToDouble(mode -> -mode.real)
                  .sorted()
                  .toArray();
      if (p == null || !(own[0] > 0)) {
        return new Unstable(point);
      }
      corners.add(p);
      rates.add(own);
    }
    DMatrixRMaj centre = lmis.at(box.centre());
    SubsystemSolver solver = centre == null ? null : SubsystemSolver.of(centre, new TimeBase(0, 0));
    if (centre == null || solver == null) {
      return new Unstable(box.centre());
    }
    Candidate best = null;
    for (Choice choice : Choice.values()) {
      Candidate candidate =
          best != null && best.least() > 0
              ? null
              : candidate(box, axes, solver, centre, corners, choice);
      best =
          best == null || (candidate != null && candidate.least() > best.least())
              ? candidate
              : best;
    }
    return best == null ? new Hopeless() : conclude(box, axes, best, rates, budget);
  }

  private Outcome conclude(
      Region box, int[] axes, Candidate best, List<double[]> rates, CheckBudget budget) {
    if (best.least() > 0) {
      List<List<RobustCertificate.Scaled>> w =
          best.w.stream()
              .map(
                  own ->
                      List.of(
                          new RobustCertificate.Scaled(
                              Matrices.toRows(
                                  Matrices.congruence(own, Matrices.transpose(best.back))),
                              0)))
              .toList();
      RobustCertificate.Cell cell = new RobustCertificate.Cell(box, axes, w, List.of(), List.of());
      if (new CellInequality(subject, uncertainty, absolute).check(cell, budget) == null) {
        return new Proved(cell);
      }
    }
    Optional<RobustCertificate.Cell> proof =
        lmis.moves() ? lmis.prove(box, budget.work()) : Optional.empty();
    if (proof.isPresent()) {
      return new Proved(proof.get());
    }
    double[] spreads = IntStream.range(0, axes.length).mapToDouble(k -> spread(rates, k)).toArray();
    boolean uneven = Arrays.stream(spreads).anyMatch(spread -> spread > UNEVEN);
    return IntStream.range(0, axes.length)
        .boxed()
        .min(Comparator.comparingDouble(k -> uneven ? -spreads[k] : best.spare[k]))
        .<Outcome>map(k -> new Halve(axes[k]))
        .orElseGet(Hopeless::new);
  }

  /**
   * The logarithm of the most by which a mode's rate changes along an edge, on average over the
   * edges along an axis.
   */
  private static double spread(List<double[]> rates, int k) {
    return IntStream.range(0, rates.size())
        .filter(low -> (low >> k & 1) == 0)
        .mapToDouble(
            low ->
                IntStream.range(0, rates.get(0).length)
                    .mapToDouble(
                        m ->
                            Math.abs(
                                StrictMath.log(rates.get(low)[m] / rates.get(low | 1 << k)[m])))
                    .max()
                    .orElseThrow())
        .average()
        .orElseThrow();
  }

  /** In the coordinates in which the centre's H is I. Null where that is too ill-conditioned. */
  private @Nullable Candidate candidate(
      Region box,
      int[] axes,
      SubsystemSolver solver,
      DMatrixRMaj centre,
      List<DMatrixRMaj> corners,
      Choice choice) {
    try {
      DMatrixRMaj forward =
          definite(choice == Choice.BALANCED_G ? solver.solve(solver.balanced()) : solver.modal());
      DMatrixRMaj back = Matrices.invertUpper(forward);
      DMatrixRMaj g =
          dissipation(Matrices.times(forward, centre, back), Matrices.identity(centre.numRows));
      List<DMatrixRMaj> w = new ArrayList<>();
      List<DMatrixRMaj> dissipations = new ArrayList<>();
      for (DMatrixRMaj corner : corners) {
        Work.check();
        DMatrixRMaj p = Matrices.times(forward, corner, back);
        DMatrixRMaj own =
            choice == Choice.MODAL_W ? modal(p) : Schur.of(p).transposed().solveLyapunov(g);
        definite(own);
        w.add(Matrices.scaled(own.numRows / CommonOps_DDRM.trace(own), own));
        dissipations.add(dissipation(p, w.get(w.size() - 1)));
      }
      double[] spare = new double[axes.length];
      Arrays.fill(spare, Double.POSITIVE_INFINITY);
      for (int edge = 0; edge < axes.length * corners.size(); edge++) {
        int k = edge % axes.length;
        int low = edge / axes.length;
        int high = low | 1 << k;
        DMatrixRMaj p = high == low ? null : lmis.at(corner(box, axes, low, k));
        if (p != null) {
          DMatrixRMaj middle =
              dissipation(
                  Matrices.times(forward, p, back), Matrices.plus(w.get(low), 1, w.get(high)));
          DMatrixRMaj ends =
              definite(Matrices.plus(dissipations.get(low), 1, dissipations.get(high)));
          spare[k] =
              Math.min(
                  spare[k],
                  Matrices.leastEigenvalue(
                      Matrices.congruence(middle, Matrices.invertUpper(ends))));
        }
      }
      return new Candidate(w, back, spare);
    } catch (ArithmeticException illConditioned) {
      return null;
    }
  }

  private static DMatrixRMaj dissipation(DMatrixRMaj p, DMatrixRMaj w) {
    return Matrices.dissipation(Matrices.transpose(p), w);
  }

  /** V V* for eigenvectors of unit length. */
  private static DMatrixRMaj modal(DMatrixRMaj p) {
    DMatrixRMaj transform =
        Schur.of(p, own -> DoubleStream.generate(() -> 1).limit(own.numRows).toArray())
            .modalTransform();
    if (transform == null) {
      throw new ArithmeticException("the eigenvectors are all but dependent");
    }
    return Matrices.gram(
        Matrices.transpose(Matrices.invertUpper(definite(Matrices.gram(transform)))));
  }

  private static DMatrixRMaj definite(DMatrixRMaj matrix) {
    DMatrixRMaj factor = Matrices.cholesky(matrix);
    if (factor == null) {
      throw new ArithmeticException(
          "a Lyapunov matrix is not positive definite to working precision");
    }
    return factor;
  }
}
