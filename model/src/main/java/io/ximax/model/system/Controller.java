package io.ximax.model.system;

import io.ximax.Internal;
import io.ximax.model.document.Numbers;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;

/**
 * A controller whose structure ximax writes, and whose numbers are gains. With one input and one
 * output it is a transfer function, and otherwise matrices.
 *
 * @param order it is {@link #PID} for that
 * @param period the sampling period, or 0
 * @param fixed those of its numbers that are parameters of the model
 */
@Internal
public record Controller(
    int order, int inputs, int outputs, double period, Map<String, Double> fixed) {
  public static final int PID = -1;

  /**
   * One of its numbers.
   *
   * @param part {@code num}, {@code den}, or the letter of a matrix. Those of a PID have their own
   *     names
   * @param row of a polynomial, the power
   */
  public record Entry(String part, int row, int column) {
    public String name() {
      return switch (part) {
        case "num", "den" -> part + row;
        case "A", "B", "C", "D" -> "%sk_%s_%s".formatted(part, row + 1, column + 1);
        default -> part;
      };
    }
  }

  private boolean isScalar() {
    return inputs == 1 && outputs == 1;
  }

  private List<String> matrices() {
    return order == 0 ? List.of("D") : List.of("A", "B", "C", "D");
  }

  private List<List<Entry>> matrix(String part) {
    int columns = part.equals("A") || part.equals("C") ? order : inputs;
    return IntStream.range(0, part.equals("A") || part.equals("B") ? order : outputs)
        .mapToObj(i -> IntStream.range(0, columns).mapToObj(j -> new Entry(part, i, j)).toList())
        .toList();
  }

  /** From the highest power down. The denominator's is 1. */
  private List<Entry> polynomial(String part) {
    int degree = part.equals("num") ? order : order - 1;
    return IntStream.rangeClosed(0, degree).mapToObj(k -> new Entry(part, degree - k, 0)).toList();
  }

  public List<Entry> entries() {
    if (order == PID) {
      return Stream.of("kp", "ki", "kd", "tf").map(name -> new Entry(name, 0, 0)).toList();
    }
    return isScalar()
        ? Stream.of("num", "den").flatMap(part -> polynomial(part).stream()).toList()
        : matrices().stream().flatMap(part -> matrix(part).stream()).flatMap(List::stream).toList();
  }

  /**
   * What stands after {@code controller:} in a model file, with some text for each of its names.
   */
  public String written(UnaryOperator<String> text) {
    if (order == PID) {
      return (period == 0
              ? "%s + %s/s + %s*s/(%s*s + 1)"
              : "%1$s + %2$s*%5$s*z/(z - 1) + %3$s*(z - 1)/(%4$s*(z - 1) + %5$s*z)")
          .formatted(
              text.apply("kp"),
              text.apply("ki"),
              text.apply("kd"),
              text.apply("tf"),
              Numbers.inFull(period))
          .replace("+ -", "- ");
    }
    if (isScalar()) {
      Function<String, String> sum =
          part ->
              polynomial(part).stream()
                  .map(
                      entry ->
                          text.apply(entry.name()) + (entry.row == 0 ? "" : "*" + power(entry.row)))
                  .collect(Collectors.joining(" + "));
      return (order == 0
              ? sum.apply("num")
              : "(%s)/(%s + %s)".formatted(sum.apply("num"), power(order), sum.apply("den")))
          .replace("+ -", "- ");
    }
    Function<String, String> rows =
        part ->
            matrix(part).stream()
                .map(row -> row.stream().map(entry -> text.apply(entry.name())).toList())
                .toList()
                .toString();
    return order == 0
        ? rows.apply("D")
        : matrices().stream()
            .map(part -> part + ": " + rows.apply(part))
            .collect(Collectors.joining(", ", "{", "}"));
  }

  private String power(int exponent) {
    return (period > 0 ? "z" : "s") + (exponent == 1 ? "" : "^" + exponent);
  }

  private double value(String name, Map<String, Double> gains) {
    return gains.getOrDefault(name, fixed.getOrDefault(name, Double.NaN));
  }

  /** The same at some gains, with all their digits. */
  public String written(Map<String, Double> gains) {
    return written(name -> Numbers.inFull(value(name, gains)));
  }

  /**
   * The rows {@code num} and {@code den} from the highest power down, or its matrices, at some
   * gains.
   */
  public Map<String, DMatrixRMaj> arrays(Map<String, Double> gains) {
    Function<List<Entry>, double[]> values =
        row -> row.stream().mapToDouble(entry -> value(entry.name(), gains)).toArray();
    Map<String, DMatrixRMaj> arrays = new LinkedHashMap<>();
    BiConsumer<String, double[]> put =
        (name, row) -> arrays.put(name, DMatrixRMaj.wrap(1, row.length, row));
    if (order == PID) {
      double[] own = values.apply(entries());
      put.accept("num", ofSquare(own[0] * own[3] + own[2], own[0] + own[1] * own[3], own[1]));
      put.accept("den", ofSquare(own[3], 1, 0));
    } else if (isScalar()) {
      put.accept("num", values.apply(polynomial("num")));
      put.accept(
          "den",
          DoubleStream.concat(DoubleStream.of(1), Arrays.stream(values.apply(polynomial("den"))))
              .toArray());
    } else {
      matrices()
          .forEach(
              part ->
                  arrays.put(
                      part,
                      new DMatrixRMaj(matrix(part).stream().map(values).toArray(double[][]::new))));
    }
    return arrays;
  }

  /** a s² + b s + c, or in discrete time (dt z)² times that at s = (z − 1)/(dt z). */
  private double[] ofSquare(double a, double b, double c) {
    return period == 0
        ? new double[] {a, b, c}
        : new double[] {a + period * (b + period * c), -2 * a - period * b, a};
  }
}
