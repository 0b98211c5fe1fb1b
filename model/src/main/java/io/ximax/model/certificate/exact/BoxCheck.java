package io.ximax.model.certificate.exact;

import java.util.Arrays;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Shows a symmetric matrix polynomial to be positive definite where each variable lies from 0 to 1.
 *
 * <p>There it is a convex combination of its Bernstein coefficients, so it is if they all are (the
 * range bound of Cargo and Shisha 1966, and of Garloff 1986 in several variables). Those at the
 * corners are its values there, and end the check if they fail. If another fails, the box is
 * halved. An {@link ExactForm} or a {@link FixedPointForm} holds the coefficients.
 */
public final class BoxCheck {
  private static final int DEEPEST = 200;

  /** The Bernstein coefficients on one box, numbered with the first axis running fastest. */
  interface Form {
    /** True only if a coefficient is definite. A form that rounds may miss one that is. */
    boolean isPositive(int coefficient);

    /** For a coefficient that fails and is no corner. Takes how far along each axis it lies. */
    int axisToHalve(int coefficient, double[] shares);

    Form half(int axis, boolean upper);
  }

  /** What ended a check: a value that fails, the last halving, or too many numbers to form. */
  public enum Cause {
    VALUE,
    HALVINGS,
    SIZE
  }

  /** Why a matrix is not shown definite, and the values of the variables near which. */
  public record Failure(Cause cause, double[] shares) {
    public static Failure tooLarge() {
      return new Failure(Cause.SIZE, new double[Polynomial.VARIABLES]);
    }
  }

  private final int[] degrees;
  private final int[] corners;
  private final double mostHalvings;
  private final double deepest;
  private int halvings;

  BoxCheck(int[] degrees, double mostHalvings, double deepest) {
    this.degrees = degrees;
    this.mostHalvings = mostHalvings;
    this.deepest = Math.min(DEEPEST, deepest);
    int[] found = {0};
    int stride = 1;
    for (int degree : degrees) {
      int known = found.length;
      found = Arrays.copyOf(found, degree == 0 ? known : 2 * known);
      for (int k = known; k < found.length; k++) {
        found[k] = found[k - known] + degree * stride;
      }
      stride *= degree + 1;
    }
    corners = found;
  }

  /** How many coefficients a polynomial of some degrees has. */
  static double count(int[] degrees) {
    return Arrays.stream(degrees).mapToDouble(degree -> degree + 1).reduce(1, (x, y) -> x * y);
  }

  int halvings() {
    return halvings;
  }

  /** Null if the matrix is shown to be definite. */
  @Nullable Failure check(Form whole) {
    return check(whole, corner -> true, 0);
  }

  /** Takes the corners that are not yet known to hold. A failure's shares are of this very box. */
  private @Nullable Failure check(Form form, IntPredicate open, int depth) {
    for (int corner : corners) {
      if (open.test(corner) && !form.isPositive(corner)) {
        return new Failure(Cause.VALUE, shares(corner));
      }
    }
    for (int k = 0; k < corners[corners.length - 1]; k++) {
      if (Arrays.binarySearch(corners, k) < 0 && !form.isPositive(k)) {
        return depth + 1 > deepest || halvings + 1 > mostHalvings
            ? new Failure(Cause.HALVINGS, shares(k))
            : checkHalves(form, k, depth + 1);
      }
    }
    return null;
  }

  /** The half with the failing coefficient goes first, and shows the corners that both share. */
  private @Nullable Failure checkHalves(Form form, int failing, int depth) {
    halvings++;
    int axis = form.axisToHalve(failing, shares(failing));
    boolean upper = shares(failing)[axis] > 0.5;
    int cut = upper ? 0 : 1;
    Failure failure = check(form.half(axis, upper), corner -> shares(corner)[axis] == cut, depth);
    if (failure == null) {
      upper = !upper;
      failure = check(form.half(axis, upper), corner -> false, depth);
    }
    if (failure != null) {
      failure.shares[axis] = 0.5 * failure.shares[axis] + (upper ? 0.5 : 0);
    }
    return failure;
  }

  private double[] shares(int coefficient) {
    double[] shares = new double[degrees.length];
    for (int axis = 0, rest = coefficient; axis < degrees.length; rest /= degrees[axis++] + 1) {
      shares[axis] = rest % (degrees[axis] + 1) / Math.max(1.0, degrees[axis]);
    }
    return shares;
  }
}
