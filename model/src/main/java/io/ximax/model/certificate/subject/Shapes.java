package io.ximax.model.certificate.subject;

import io.ximax.model.InputException;
import io.ximax.model.Limits;
import io.ximax.model.algebra.Monomial;
import io.ximax.model.algebra.Triplets;
import io.ximax.model.declared.Probe;
import io.ximax.model.declared.Uncertainty;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Checks that evidence is well formed, which says nothing yet of whether it is true. */
public final class Shapes {
  private static final String MISSHAPEN =
      "a matrix of a term, a cone or the channels has the wrong size, or an entry that lies outside"
          + " it or is not finite";

  private Shapes() {}

  public static int order(double[][] matrix, String what) {
    require(matrix.length > 0, what + " is empty");
    for (double[] row : matrix) {
      require(row.length == matrix.length, what + " is not square");
      for (double entry : row) {
        if (!Double.isFinite(entry)) {
          throw malformed(what + " holds a number that is not finite");
        }
      }
    }
    return matrix.length;
  }

  public static void requireEachStateOnce(List<int[]> groups, int states) {
    require(
        groups.stream().allMatch(group -> group.length > 0)
            && Arrays.equals(
                groups.stream().flatMapToInt(Arrays::stream).sorted().toArray(),
                IntStream.range(0, states).toArray()),
        "the groups must hold each of the " + states + " states once");
  }

  public static void check(Subject subject, Uncertainty uncertainty) {
    int n = subject.order();
    require(
        Double.isFinite(uncertainty.nominal())
            && (uncertainty.nominal() != 0
                || (uncertainty.parameters().isEmpty() && uncertainty.cones().isEmpty())),
        "ranges and cones need a finite nominal coupling other than 0");
    require(
        uncertainty.parameters().size() <= Limits.PARAMETERS,
        "there are more uncertain parameters than the limit of " + Limits.PARAMETERS);
    for (Uncertainty.Parameter p : uncertainty.parameters()) {
      require(
          p.min() <= p.nominal() && p.nominal() <= p.max() && Double.isFinite(p.max() - p.min()),
          "the nominal value of %s must lie in a finite range".formatted(p.name()));
      require(
          p.floor() <= p.min() && p.max() <= p.ceiling(),
          "the range of %s must lie within its limits".formatted(p.name()));
      require(
          fitsItsKind(p, subject),
          "%s is a delay below 0 or in discrete time, a phase that is not even about 0, a dynamic block with a value, or one of those that varies"
              .formatted(p.name()));
    }
    Probe probe = uncertainty.probe();
    require(
        probe == null
            || (!probe.at().isEmpty()
                && (probe.margin() == Probe.Margin.PEAK
                    ? probe.output() != null && probe.at().size() == 1 && !uncertainty.varies()
                    : probe.output() == null)
                && uncertainty.nominal() == 1
                && endsWith(
                    uncertainty.parameters(), probe.at().stream().map(probe::parameter).toList())),
        "a loop's margin needs a nominal coupling of 1, and the block at each of its signals as the"
            + " last parameters. A peak alone has an output, and nothing in it varies in time");
    for (var term : Stream.concat(uncertainty.e().stream(), uncertainty.a().stream()).toList()) {
      require(term.deviations().degree() > 0, "each term of E or A must hold a parameter");
      check(term, n, n, uncertainty);
    }
    Sector.checkShape(subject, uncertainty);
    Link.checkShape(subject, uncertainty);
  }

  private static boolean fitsItsKind(Uncertainty.Parameter p, Subject subject) {
    return switch (p.kind()) {
      case REAL -> true;
      case DELAY -> !p.varying() && p.floor() >= 0 && !subject.isDiscrete();
      case PHASE -> !p.varying() && p.nominal() == 0 && p.min() == -p.max() && !p.isLimited();
      case DYNAMIC -> !p.varying() && p.min() == 0 && p.max() == 0;
    };
  }

  private static <T> boolean endsWith(List<T> all, List<T> last) {
    return last.equals(all.subList(Math.max(0, all.size() - last.size()), all.size()));
  }

  static void check(Uncertainty.Term term, int height, int width, Uncertainty uncertainty) {
    Monomial product = term.deviations();
    IntPredicate known = k -> k >= 0 && k < uncertainty.parameters().size();
    require(product.factors().allMatch(known), "a term names no parameter of the file");
    require(
        term.power() >= 0
            && term.power() <= Limits.DEGREE - product.degree()
            && product.factors().allMatch(k -> product.powerOf(k) <= Limits.PARAMETER_DEGREE),
        "a term has a degree above the limit of %s in one parameter, or of %s in all"
            .formatted(Limits.PARAMETER_DEGREE, Limits.DEGREE));
    check(term.matrix(), height, width);
  }

  static void check(Triplets matrix, int height, int width) {
    require(Math.min(height, width) > 0 && Math.max(height, width) <= Limits.STATES, MISSHAPEN);
    checkEntries(matrix, height, width);
  }

  static void checkEntries(Triplets matrix, int height, int width) {
    Predicate<Triplets.Entry> inside =
        e -> e.row() >= 0 && e.row() < height && e.column() >= 0 && e.column() < width;
    require(
        matrix.height() == height
            && matrix.width() == width
            && matrix.entries().stream().allMatch(inside.and(e -> Double.isFinite(e.value()))),
        MISSHAPEN);
  }

  public static void require(boolean condition, String problem) {
    if (!condition) {
      throw malformed(problem);
    }
  }

  public static InputException malformed(String problem) {
    return new InputException("malformed certificate: " + problem);
  }
}
