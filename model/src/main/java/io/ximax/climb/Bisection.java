package io.ximax.climb;

import java.util.function.DoublePredicate;

/** Two values between which a test turns from passing to failing. Either may be the greater. */
public record Bisection(double passing, double failing) {
  /**
   * Halves the gap until it is within a share of the greater value's size, or some width, or no
   * double lies in it.
   */
  public Bisection narrowed(DoublePredicate test, double share, double width) {
    double good = passing;
    double bad = failing;
    double middle = 0.5 * (good + bad);
    while (Math.abs(bad - good) > Math.max(width, share * Math.max(Math.abs(good), Math.abs(bad)))
        && middle != good
        && middle != bad) {
      if (test.test(middle)) {
        good = middle;
      } else {
        bad = middle;
      }
      middle = 0.5 * (good + bad);
    }
    return new Bisection(good, bad);
  }
}
