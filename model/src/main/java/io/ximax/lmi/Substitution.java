package io.ximax.lmi;

import io.ximax.sparse.Squares;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * A balance aᵀy = 0, solved for one heavy variable. That joins all the others to its constraints,
 * but where the Schur complement is small anyway it keeps two digits more than a {@link Balance}.
 */
final class Substitution {
  /** Beside the heaviest, weights below this are rounding. */
  private static final double NOISE = 1e-13;

  private final int pivot;

  /** What each variable adds to that one. */
  private final double[] shares;

  /** Takes a. If it is 0, nothing is substituted. */
  Substitution(double[] a) {
    double heaviest = Arrays.stream(a).map(Math::abs).max().orElse(0);
    pivot =
        IntStream.range(0, a.length)
            .filter(k -> Math.abs(a[k]) > 0.5 * heaviest)
            .findFirst()
            .orElse(a.length);
    shares = new double[a.length];
    Arrays.setAll(
        shares, k -> k != pivot && Math.abs(a[k]) > NOISE * heaviest ? -a[k] / a[pivot] : 0);
  }

  /** The variable that is solved for, or the number of variables if none is. */
  int pivot() {
    return pivot;
  }

  /** A constraint's terms without that variable. */
  Map<Integer, Term> applyTo(Map<Integer, Term> given) {
    Map<Integer, Term> terms = new TreeMap<>(given);
    Term solvedFor = terms.remove(pivot);
    for (int k = 0; solvedFor != null && k < shares.length; k++) {
      if (shares[k] != 0) {
        terms.merge(k, solvedFor.times(shares[k]), Term::plus);
      }
    }
    return terms;
  }

  /** Gives that variable its value among the others. */
  void complete(double[] y) {
    if (pivot < y.length) {
      y[pivot] = Squares.dot(shares, y);
    }
  }
}
