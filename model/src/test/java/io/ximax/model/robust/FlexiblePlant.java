package io.ximax.model.robust;

import io.ximax.model.linalg.Matrices;
import io.ximax.model.modelfile.TestModels;
import io.ximax.model.system.Model;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.ejml.data.Complex_F64;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * A random hub with lightly damped modes under a PD controller. Its model is written in uneven
 * units and skewed coordinates, and its oracle works in the physical ones.
 */
final class FlexiblePlant {
  private static final int MOST_PARAMETERS = 20;
  private static final double PERIOD = 0.25;

  /** A number times some named factors, in an entry of E or of A. */
  private record Term(boolean ofE, int row, int column, double value, List<String> factors) {}

  final Model model;
  final double decay;
  private final Random random;
  private final int order;
  private final List<Term> terms = new ArrayList<>();
  private final Map<String, Double> nominal = new LinkedHashMap<>();
  private final Map<String, String> ranges = new LinkedHashMap<>();
  private final boolean discrete;

  FlexiblePlant(int seed) {
    random = new Random(new SplittableRandom(seed).nextLong());
    int modes = 1 + (seed % 10 == 9 ? random.nextInt(9) : random.nextInt(3));
    order = 3 + 2 * modes;
    discrete = seed % 4 == 3;
    boolean coupled = seed % 3 == 2;
    do {
      draw(modes, coupled);
    } while (growth(0, nominal) > -1e-3);
    decay = seed % 5 == 1 ? -0.2 * growth(0, nominal) : 0;
    model = TestModels.of(text(coupled));
  }

  private void draw(int modes, boolean coupled) {
    terms.clear();
    nominal.clear();
    ranges.clear();
    parameter("J", 1, 20, "");
    parameter("k", 1, 30, "");
    double kp = random.nextDouble(0.1, 0.5);
    double kd = random.nextDouble(0.5, 1);
    double lag = random.nextDouble(3, 30);
    Stream.of(0, 2).forEach(k -> add(true, k, k, 1));
    add(false, 0, 1, 1);
    add(true, 1, 1, 1, "J");
    add(false, 1, 2, 1, "k");
    add(false, 2, 2, -lag);
    add(false, 2, 0, -lag * kp);
    add(false, 2, 1, -lag * kd);
    for (int i = 0; i < modes; i++) {
      int e = 3 + 2 * i;
      String w = parameter("w" + i, (1.5 + i) * random.nextDouble(0.9, 1.3), 10, "");
      String z =
          parameter("z" + i, Math.pow(10, random.nextDouble(-3, -1.5)), 30, ", within: [0, 1]");
      double inertia = random.nextDouble(0.1, 0.4) / (1 + i);
      Stream.of(e, e + 1).forEach(k -> add(true, k, k, 1));
      add(true, 1, e + 1, inertia);
      add(true, e + 1, 1, inertia);
      add(false, e, e + 1, 1);
      add(false, e + 1, e, -1, w, w);
      add(false, e + 1, e + 1, -2, z, w);
      double sensed = lag * kd * inertia * random.nextDouble(-0.5, 1.3);
      terms.add(new Term(false, 2, e + 1, -sensed, coupled ? List.of("xi") : List.of()));
    }
  }

  private String parameter(String name, double value, double percent, String limits) {
    nominal.put(name, value);
    if (ranges.isEmpty() || (ranges.size() < MOST_PARAMETERS && random.nextInt(8) > 0)) {
      ranges.put(
          name,
          "{nominal: %s, percent: %s%s}"
              .formatted(
                  value, percent * random.nextDouble(0.3, 1), random.nextBoolean() ? limits : ""));
    }
    return name;
  }

  private void add(boolean ofE, int row, int column, double value, String... factors) {
    terms.add(new Term(ofE, row, column, value, List.of(factors)));
  }

  /** A unit triangular matrix with a few entries, times units that span some decades. */
  private DMatrixRMaj skew() {
    DMatrixRMaj skew = Matrices.identity(order);
    for (int k = 0; k < order; k++) {
      int row = 1 + random.nextInt(order - 1);
      skew.set(row, random.nextInt(row), 2 * random.nextGaussian());
    }
    CommonOps_DDRM.multCols(skew, random.doubles(order, -3, 3).map(x -> Math.pow(10, x)).toArray());
    return skew;
  }

  private String text(boolean coupled) {
    DMatrixRMaj left = Matrices.transpose(skew());
    DMatrixRMaj right = skew();
    Map<String, Double> fixed = new LinkedHashMap<>(nominal);
    fixed.keySet().removeAll(ranges.keySet());
    // In discrete time it is Tustin's rule, which keeps the entries polynomial.
    double half = discrete ? PERIOD / 2 : 0;
    return String.join(
        "\n",
        "parameters: " + fixed.toString().replace("=", ": "),
        "uncertain: " + ranges.toString().replace("=", ": "),
        "subsystems: [%s]".formatted(order),
        coupled ? "coupling: {name: xi, nominal: 1}" : "",
        discrete ? "dt: " + PERIOD : "",
        "E: " + matrix(left, right, 1, -half),
        "A: " + matrix(left, right, discrete ? 1 : 0, discrete ? half : 1));
  }

  private String matrix(DMatrixRMaj left, DMatrixRMaj right, double ofE, double ofA) {
    List<List<String>> rows = new ArrayList<>();
    for (int i = 0; i < order; i++) {
      rows.add(new ArrayList<>());
      for (int j = 0; j < order; j++) {
        StringBuilder sum = new StringBuilder("0");
        for (Term term : terms) {
          double value =
              (term.ofE ? ofE : ofA)
                  * left.get(i, term.row)
                  * term.value
                  * right.get(term.column, j);
          if (value != 0) {
            sum.append(" + ").append(value);
            term.factors.forEach(name -> sum.append("*").append(name));
          }
        }
        rows.get(i).add(sum.toString());
      }
    }
    return rows.toString();
  }

  /** How fast the worst mode grows at a coupling, with other values for some of the parameters. */
  double growth(double xi, Map<String, Double> values) {
    Map<String, Double> all = new HashMap<>(nominal);
    all.putAll(values);
    all.put("xi", xi);
    DMatrixRMaj e = new DMatrixRMaj(order, order);
    DMatrixRMaj a = new DMatrixRMaj(order, order);
    for (Term term : terms) {
      (term.ofE ? e : a)
          .add(
              term.row,
              term.column,
              term.factors.stream().map(all::get).reduce(term.value, (x, y) -> x * y));
    }
    var modes =
        new EigenDecomposition(
            MatrixUtils.createRealMatrix(Matrices.toRows(Matrices.quotient(e, a))));
    return IntStream.range(0, order)
        .mapToObj(k -> new Complex_F64(modes.getRealEigenvalue(k), modes.getImagEigenvalue(k)))
        .mapToDouble(mode -> discrete ? sampledGrowth(mode) : mode.real)
        .max()
        .orElseThrow();
  }

  private static double sampledGrowth(Complex_F64 mode) {
    Complex_F64 pole = new Complex_F64(2 / PERIOD, 0);
    return Math.log(pole.plus(mode).getMagnitude() / pole.minus(mode).getMagnitude()) / PERIOD;
  }
}
