package io.ximax.model.certificate.exact;

import io.ximax.model.Limits;
import io.ximax.work.Parallel;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Shows a symmetric matrix polynomial to be positive definite where each variable lies from 0 to 1.
 *
 * <p>There it is a convex combination of its Bernstein coefficients, so it is if they all are (the
 * range bound of Cargo and Shisha 1966, and of Garloff 1986 in several variables). Those at the
 * corners are its values there, and end the check if they fail. If another fails, the box is
 * halved.
 *
 * <p>The three entries differ only in the arithmetic of the coefficients. Each returns null if the
 * matrix is shown to be definite.
 */
public final class BoxCheck {
  private static final int DEEPEST = 200;

  /** Each halving forms every block again. */
  private static final int BLOCKWISE_HALVINGS = 200;

  /**
   * Of the numbers of fixed-point forms: how many halving may hold at once, and may form in all.
   */
  private static final double HELD = 4 * Limits.BERNSTEIN_NUMBERS;

  private static final double FORMED = 2e9;

  /** About the multiply-adds that an exact term is worth for each row, and a rounded number. */
  private static final double TERM_WORK = 500;

  private static final double NUMBER_WORK = 50;

  /** What ended a check. */
  public enum Cause {
    /** The value at a point is not definite, or too narrowly for arithmetic that rounds. */
    VALUE,
    /** The halvings ran out, as they do where the matrix is all but singular. */
    HALVINGS,
    /** It has too many numbers to be formed. */
    SIZE
  }

  /** Why a matrix is not shown definite, and the values of the variables near which. */
  public record Failure(Cause cause, double[] shares) {
    public static Failure tooLarge() {
      return new Failure(Cause.SIZE, new double[Polynomial.VARIABLES]);
    }
  }

  private final int[] degrees;
  private final int count;
  private final int mostHalvings;
  private final int deepest;
  private int halvings;

  private BoxCheck(int[] degrees, double mostHalvings, double deepest) {
    this.degrees = degrees;
    count = (int) BernsteinForm.count(degrees);
    this.mostHalvings = (int) mostHalvings;
    this.deepest = (int) deepest;
  }

  /**
   * For one block, in the first variable alone. Nothing is rounded, so the last bit decides.
   *
   * @param thorough as in {@link Definiteness#isPositive}
   */
  public static @Nullable Failure exactly(
      BlockMatrix matrix, CheckBudget budget, boolean thorough) {
    MatrixPolynomial block = matrix.onlyBlock();
    ExactForm form =
        new ExactForm(
            matrix.degrees()[0],
            (i, j) -> block,
            coefficients -> {
              ExactMatrix[] all = coefficients.at(0, 0);
              return k -> Definiteness.isPositive(all[k], thorough);
            });
    return new BoxCheck(matrix.degrees(), budget.halvings(), DEEPEST).check(form);
  }

  /** For any size, in the first variable alone. Exact coefficients go to {@link BlockScaling}. */
  public static @Nullable Failure blockwise(BlockMatrix matrix, CheckBudget budget) {
    BlockScaling scaling = BlockScaling.of(matrix);
    if (scaling == null) {
      return Failure.tooLarge();
    }
    LongAdder terms = new LongAdder();
    ExactForm form =
        new ExactForm(
            matrix.degrees()[0],
            (i, j) -> {
              MatrixPolynomial block = matrix.block(i, j);
              int nonzeros = block.nonzeros();
              terms.add(i == j ? (nonzeros + matrix.rows().size(i)) / 2 : nonzeros);
              return block;
            },
            scaling);
    double work = TERM_WORK * matrix.rows().order() * terms.doubleValue();
    return new BoxCheck(matrix.degrees(), Math.min(budget.halvings(), BLOCKWISE_HALVINGS), DEEPEST)
        .check(form, budget, work, terms.doubleValue());
  }

  /** For any variables, by a {@link FixedPointForm} of each part that the matrix falls into. */
  public static @Nullable Failure inFixedPoint(BlockMatrix matrix, CheckBudget budget) {
    List<FixedPointForm.Part> parts = FixedPointForm.parts(matrix);
    double work =
        BlockScaling.ENTRY_WORK * parts.stream().mapToDouble(part -> part.entries().size()).sum();
    return Parallel.map(
            parts.size(), work, k -> Optional.ofNullable(inFixedPoint(parts.get(k), budget)))
        .stream()
        .flatMap(Optional::stream)
        .findFirst()
        .orElse(null);
  }

  private static @Nullable Failure inFixedPoint(FixedPointForm.Part part, CheckBudget budget) {
    int[] degrees = part.degrees();
    double numbers = BernsteinForm.count(degrees) * part.entries().size();
    if (numbers > Limits.BERNSTEIN_NUMBERS) {
      return Failure.tooLarge();
    }
    double terms = part.entries().stream().mapToDouble(entry -> entry.value().size()).sum();
    return new BoxCheck(
            degrees,
            Math.min(budget.halvings(), FORMED / numbers),
            Math.min(DEEPEST, HELD / numbers))
        .check(FixedPointForm.of(part, degrees), budget, TERM_WORK * part.order() * terms, numbers);
  }

  private @Nullable Failure check(
      BernsteinForm whole, CheckBudget budget, double forming, double numbers) {
    Failure failure = check(whole);
    budget.book(forming + NUMBER_WORK * numbers * (2.0 + halvings));
    return failure;
  }

  private @Nullable Failure check(BernsteinForm whole) {
    return check(whole, corner -> true, 0);
  }

  /** Takes the corners that are not yet known to hold. A failure's shares are of this very box. */
  private @Nullable Failure check(BernsteinForm form, IntPredicate open, int depth) {
    int[] corners = corners();
    for (int corner : corners) {
      if (open.test(corner) && !form.isPositive(corner)) {
        return new Failure(Cause.VALUE, shares(corner));
      }
    }
    for (int k = 0; k < count; k++) {
      if (Arrays.binarySearch(corners, k) < 0 && !form.isPositive(k)) {
        return depth >= deepest || halvings >= mostHalvings
            ? new Failure(Cause.HALVINGS, shares(k))
            : checkHalves(form, k, depth);
      }
    }
    return null;
  }

  /** The half with the failing coefficient goes first, and shows the corners that both share. */
  private @Nullable Failure checkHalves(BernsteinForm form, int failing, int depth) {
    halvings++;
    int axis = form.axisToHalve(failing, shares(failing));
    boolean upper = shares(failing)[axis] > 0.5;
    Failure failure =
        check(form.half(axis, upper), corner -> shares(corner)[axis] == (upper ? 0 : 1), depth + 1);
    boolean inUpper = upper == (failure != null);
    failure =
        failure != null ? failure : check(form.half(axis, !upper), corner -> false, depth + 1);
    if (failure != null) {
      failure.shares[axis] = 0.5 * failure.shares[axis] + (inUpper ? 0.5 : 0);
    }
    return failure;
  }

  /** Their numbers, rising. */
  private int[] corners() {
    int[] corners = {0};
    int stride = 1;
    for (int degree : degrees) {
      int known = corners.length;
      corners = Arrays.copyOf(corners, degree == 0 ? known : 2 * known);
      for (int k = known; k < corners.length; k++) {
        corners[k] = corners[k - known] + degree * stride;
      }
      stride *= degree + 1;
    }
    return corners;
  }

  private double[] shares(int coefficient) {
    double[] shares = new double[Polynomial.VARIABLES];
    int rest = coefficient;
    for (int axis = 0; axis < degrees.length; axis++) {
      shares[axis] = rest % (degrees[axis] + 1) / Math.max(1.0, degrees[axis]);
      rest /= degrees[axis] + 1;
    }
    return shares;
  }
}
