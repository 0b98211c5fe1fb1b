package io.ximax.model.robust;

import io.ximax.lmi.MatrixVariable;
import io.ximax.lmi.Sdp;
import io.ximax.lmi.SdpSolution;
import io.ximax.model.certificate.CellInequality;
import io.ximax.model.certificate.RobustCertificate;
import io.ximax.model.certificate.exact.CheckBudget;
import io.ximax.model.certificate.subject.Region;
import io.ximax.model.linalg.Matrices;
import io.ximax.sparse.Squares;
import io.ximax.work.Parallel;
import io.ximax.work.Work;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * Looks for one W, with its slacks and multipliers, that serves over a whole box. One thread's.
 *
 * <p>It maximizes t such that each inequality of a {@link CommonFrame} is at least t I at some
 * points of the box. Points at which a solution fails are added, first by a search in floating
 * point and then by the exact check, which has the last word. They are kept for the next box, as
 * shares of the way along each axis.
 */
final class CommonLmi {
  private static final int MOST_ROUNDS = 40;

  /** An attempt needs only the sign and the rough size of t. */
  private static final double RELATIVE_GAP = 0.05;

  private static final double ABSOLUTE_GAP = 1e-9;

  /** A multiplier that nothing else bounds stays below this multiple of its reference. */
  private static final double LARGEST_MULTIPLIER = 1e4;

  private static final double SLOPE_STEP = 1e-6;
  private static final int HALVINGS = 300;

  /**
   * An LMI takes about this many iterations, and the search for its weak points about this work.
   */
  private static final int ITERATIONS = 15;

  private static final double ROUND_WORK = 1e7;

  /** About the multiply-adds that posing one small inequality is worth. */
  private static final double POSING = 2e4;

  /**
   * What came of it.
   *
   * @param proof exactly confirmed, or null
   * @param slope the derivative of t by the end of the box's couplings
   */
  record Attempt(@Nullable CommonProof proof, double t, double slope) {}

  private record Posed(Weakness inequality, double[] shares, Sdp.Constraint constraint) {}

  private final CommonForm form;
  private final boolean free;
  private final Motion motion;
  private final CheckBudget budget;
  private final List<Weakness> inequalities = new ArrayList<>();

  /** W is free, or else it is the reference's. What is spent is added to the work. */
  CommonLmi(CommonForm form, Motion motion, boolean free, LongAdder work) {
    budget = new CheckBudget(HALVINGS, work);
    this.motion = motion;
    this.form = form;
    this.free = free;
    for (int p = 0; p < form.parts().size(); p++) {
      inequalities.add(new Weakness(form, motion, p, -1));
    }
    for (int slack = 0; slack < form.bounded().length; slack++) {
      inequalities.add(new Weakness(form, motion, 0, slack));
    }
  }

  Attempt attempt(Roots reference, Region box) {
    try {
      CommonFrame frame = new CommonFrame(form, motion, reference, box);
      for (int round = 0; round < MOST_ROUNDS; round++) {
        Attempt attempt = new Round(frame, box).solve();
        if (attempt != null) {
          return attempt;
        }
      }
      return new Attempt(null, Double.NaN, Double.NaN);
    } catch (ArithmeticException illConditioned) {
      return new Attempt(null, Double.NaN, Double.NaN);
    }
  }

  /** One LMI, at the points that there are so far. */
  private final class Round {
    private final CommonFrame frame;
    private final Region box;
    private final Sdp program = new Sdp();
    private final Map<Integer, MatrixVariable> matrices = new HashMap<>();
    private final Map<Integer, Integer> numbers = new HashMap<>();
    private final int t;
    private final List<Posed> posed = new ArrayList<>();

    Round(CommonFrame frame, Region box) {
      this.frame = frame;
      this.box = box;
      t = program.addVariable(1);
      IntStream.range(0, frame.unknowns())
          .filter(k -> free || !frame.isOfW(k))
          .forEach(this::addUnknown);
      for (Weakness inequality : inequalities) {
        for (double[] shares : inequality.points(box)) {
          Work.check();
          posed.add(
              new Posed(
                  inequality,
                  shares,
                  pose(inequality.at(frame, box, shares), inequality.weight())));
        }
      }
    }

    /** W is the reference's plus a change, and its trace stays. */
    private void addUnknown(int k) {
      DMatrixRMaj identity = Matrices.identity(frame.orderOf(k));
      if (frame.isMultiplier(k) && identity.numRows == 1) {
        numbers.put(k, program.addVariable(0));
        program
            .addConstraint(identity)
            .add(numbers.get(k), Matrices.scaled(-1 / LARGEST_MULTIPLIER, identity));
        return;
      }
      MatrixVariable matrix = program.addMatrix(identity.numRows);
      matrices.put(k, matrix);
      if (frame.isOfW(k)) {
        program.addToBalance(identity, matrix);
        program
            .addConstraint(identity)
            .add(Matrices.scaled(0.5, identity), matrix, identity)
            .add(t, Matrices.scaled(-1, identity));
      } else if (frame.isMultiplier(k)) {
        program
            .addConstraint(identity)
            .add(Matrices.scaled(-0.5 / LARGEST_MULTIPLIER, identity), matrix, identity);
      }
    }

    private Sdp.Constraint pose(Affine affine, double weight) {
      Sdp.Constraint constraint = program.addConstraint(affine.at(frame::start));
      for (Affine.Product product : affine.products()) {
        MatrixVariable matrix = matrices.get(product.unknown());
        if (matrix != null) {
          constraint.add(product.left(), matrix, product.right());
        }
      }
      affine
          .multiples()
          .forEach((k, matrix) -> constraint.add(Objects.requireNonNull(numbers.get(k)), matrix));
      return constraint.add(t, Matrices.scaled(-weight, Matrices.identity(affine.order())));
    }

    private DMatrixRMaj value(SdpSolution solution, int k) {
      Integer number = numbers.get(k);
      MatrixVariable matrix = matrices.get(k);
      DMatrixRMaj start = frame.start(k);
      if (number != null) {
        return new DMatrixRMaj(1, 1, true, solution.value(number));
      }
      if (matrix == null) {
        return Objects.requireNonNull(start);
      }
      return start == null
          ? solution.value(matrix)
          : Matrices.plus(start, 1, solution.value(matrix));
    }

    /** Returns null if points were added, and it must be solved again. */
    @Nullable Attempt solve() {
      SdpSolution solution = program.solve(RELATIVE_GAP, ABSOLUTE_GAP);
      budget.book(ROUND_WORK + ITERATIONS * program.work());
      List<DMatrixRMaj> values =
          IntStream.range(0, frame.unknowns()).mapToObj(k -> value(solution, k)).toList();
      Roots w = solution.objective() > 0 ? frame.roots(values) : null;
      CommonProof proof = null;
      if (w != null) {
        if (addsPoints(inequality -> inequality.addFailures(frame, box, values, null))) {
          return null;
        }
        RobustCertificate.Cell cell = frame.cell(w, values);
        CellInequality.Doubt doubt = form.check(cell, motion.absolute(), budget);
        if (doubt != null
            && addsPoints(
                inequality -> inequality.addFailures(frame, box, values, doubt.shares()))) {
          return null;
        }
        proof = doubt == null ? new CommonProof(w, cell) : null;
      }
      return new Attempt(
          proof,
          0.5 * (solution.objective() + solution.bound()),
          motion.axes().length == 0 ? slope(solution, values) : Double.NaN);
    }

    private boolean addsPoints(Predicate<Weakness> search) {
      return Parallel.map(
              inequalities.size(),
              POSING * inequalities.size(),
              k -> search.test(inequalities.get(k)))
          .contains(true);
    }

    private double slope(SdpSolution solution, List<DMatrixRMaj> values) {
      double step = SLOPE_STEP * box.high()[0];
      Region longer = box.with(0, box.low()[0], box.high()[0] + step);
      return Parallel.map(
              posed.size(),
              POSING * posed.size(),
              k -> {
                Posed own = posed.get(k);
                if (own.shares[0] == 0) {
                  return 0.0;
                }
                DMatrixRMaj change =
                    Matrices.plus(
                        own.inequality.at(frame, longer, own.shares).at(values::get),
                        -1,
                        own.inequality.at(frame, box, own.shares).at(values::get));
                return Squares.dot(change.data, solution.dual(own.constraint).data) / step;
              })
          .stream()
          .mapToDouble(share -> share)
          .sum();
    }
  }
}
