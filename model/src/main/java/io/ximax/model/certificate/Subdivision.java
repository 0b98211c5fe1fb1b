package io.ximax.model.certificate;

import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Decides whether a matrix polynomial is positive definite on an interval.
 *
 * <p>There it is a convex combination of its Bernstein coefficients, so it is if they all are. The
 * first and last are its values at the ends, and refute that if they fail. If an inner one fails,
 * the interval is halved.
 */
final class Subdivision {
  /** The polynomial on one interval. */
  interface Segment {
    int degree();

    boolean isPositive(int coefficient);

    Segment half(boolean second);
  }

  private static final int DEEPEST = 200;

  private final String violation;
  private int halvingsLeft;

  /** Takes the words for a value that fails, with a place for it. */
  Subdivision(int mostHalvings, String violation) {
    halvingsLeft = mostHalvings;
    this.violation = violation;
  }

  /** Returns why it fails, or null if it holds. The values of ξ serve only messages. */
  @Nullable String check(Segment segment, double from, double to) {
    if (!segment.isPositive(0)) {
      return violation.formatted(from);
    }
    return segment.degree() > 0 && !segment.isPositive(segment.degree())
        ? violation.formatted(to)
        : checkInside(segment, from, to, 0);
  }

  /** Takes a segment that holds at both ends. */
  private @Nullable String checkInside(Segment segment, double from, double to, int depth) {
    if (IntStream.range(1, segment.degree()).allMatch(segment::isPositive)) {
      return null;
    }
    double middle = 0.5 * from + 0.5 * to;
    if (depth == DEEPEST || halvingsLeft-- == 0) {
      return "the Lyapunov inequality cannot be proved near a coupling of %s, where it is all but singular"
          .formatted(middle);
    }
    Segment second = segment.half(true);
    if (!second.isPositive(0)) {
      return violation.formatted(middle);
    }
    String failure = checkInside(segment.half(false), from, middle, depth + 1);
    return failure != null ? failure : checkInside(second, middle, to, depth + 1);
  }
}
