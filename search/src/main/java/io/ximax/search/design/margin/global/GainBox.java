package io.ximax.search.design.margin.global;

import io.ximax.search.optimizer.Variable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.CombinatoricsUtils;

/** A box of the free gains, with the Bernstein basis over it. The arrays never change. */
public record GainBox(double[] low, double[] high) {
  static GainBox of(List<Variable> variables) {
    return new GainBox(
        variables.stream().mapToDouble(Variable::lower).toArray(),
        variables.stream().mapToDouble(Variable::upper).toArray());
  }

  double[] centre() {
    return IntStream.range(0, low.length).mapToDouble(k -> 0.5 * (low[k] + high[k])).toArray();
  }

  GainBox half(int axis, boolean upper) {
    GainBox half = new GainBox(low.clone(), high.clone());
    (upper ? half.low : half.high)[axis] = 0.5 * (low[axis] + high[axis]);
    return half;
  }

  /** The same with no width, at 0, along the axes on which some degrees are 0. */
  GainBox along(int[] degrees) {
    GainBox own = new GainBox(low.clone(), high.clone());
    IntStream.range(0, low.length)
        .filter(k -> degrees[k] == 0)
        .forEach(
            k -> {
              own.low[k] = 0;
              own.high[k] = 0;
            });
    return own;
  }

  /** Bit k is set at the high end of axis k. */
  double[] corner(int bits) {
    return IntStream.range(0, low.length)
        .mapToDouble(k -> (bits >> k & 1) == 0 ? low[k] : high[k])
        .toArray();
  }

  /** The indices of a tensor of some degrees, the first axis running fastest. */
  public static List<int[]> indices(int[] degrees) {
    List<int[]> indices = new ArrayList<>();
    for (int k = 0;
        k < Arrays.stream(degrees).map(degree -> degree + 1).reduce(1, (x, y) -> x * y);
        k++) {
      int[] index = new int[degrees.length];
      for (int axis = 0, rest = k; axis < index.length; rest /= degrees[axis++] + 1) {
        index[axis] = rest % (degrees[axis] + 1);
      }
      indices.add(index);
    }
    return indices;
  }

  /**
   * The Bernstein coefficient of a product of the gains, at an index of a tensor of some degrees.
   */
  double coefficient(int[] powers, int[] degrees, int[] index) {
    double product = 1;
    for (int k = 0; k < powers.length; k++) {
      if (powers[k] > 0) {
        // The blossom of a power, at so many high ends and otherwise low ones.
        double sum = 0;
        for (int j = Math.max(0, powers[k] - degrees[k] + index[k]);
            j <= Math.min(index[k], powers[k]);
            j++) {
          double term =
              CombinatoricsUtils.binomialCoefficientDouble(index[k], j)
                  * CombinatoricsUtils.binomialCoefficientDouble(
                      degrees[k] - index[k], powers[k] - j);
          for (int factor = 0; factor < powers[k]; factor++) {
            term *= factor < j ? high[k] : low[k];
          }
          sum += term;
        }
        product *= sum / CombinatoricsUtils.binomialCoefficientDouble(degrees[k], powers[k]);
      }
    }
    return product;
  }

  /** The greatest size of a product of the gains. */
  double size(int[] powers) {
    double product = 1;
    for (int k = 0; k < powers.length; k++) {
      for (int factor = 0; factor < powers[k]; factor++) {
        product *= Math.max(Math.abs(low[k]), Math.abs(high[k]));
      }
    }
    return product;
  }

  /** Its ends, as a key. */
  List<Double> key() {
    return DoubleStream.concat(Arrays.stream(low), Arrays.stream(high)).boxed().toList();
  }
}
