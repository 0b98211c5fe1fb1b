package io.ximax.model.tether;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.ximax.model.linalg.Schur;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.ejml.data.Complex_F64;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Both station models against SciPy, the report's Table I, and their conservation laws. */
class TetherTest {
  private static final Winch WINCH = new Winch(Double.POSITIVE_INFINITY, 1e-5, 130);
  private static final PointMasses POINTS = new PointMasses(1.284e8, 30, 0.5, 1e4);
  private static final RigidBodies BODIES =
      new RigidBodies(
          1.284e8, 30, 0.5, new RigidBodies.Sphere(1.5e4, 5), new RigidBodies.Sphere(1e4, 7));

  private static double[] tilted(double r) {
    double[] state = BODIES.stateAt(r);
    state[4] = 0.035;
    state[6] = 0.035;
    return state;
  }

  private static double[] rates(Station station, Winch winch, double alpha, double[] state) {
    double[] rates = new double[state.length];
    new CableDynamics(station, winch, alpha).computeDerivatives(0, state, rates);
    return rates;
  }

  /** The eigenvalues of the closed loop at the wanted motion, by central differences. */
  private static List<Complex_F64> roots(Station station, double alpha) {
    int n = station.stateNames().size();
    DMatrixRMaj jacobian = new DMatrixRMaj(n, n);
    for (int k = 0; k < 2 * n; k++) {
      double step = k < n ? 1e-6 : -1e-6;
      double[] state = station.stateAt(30);
      state[k % n] += step;
      double[] rates = rates(station, WINCH, alpha, state);
      for (int i = 0; i < n; i++) {
        jacobian.add(i, k % n, rates[i] / (2 * step));
      }
    }
    return Schur.of(jacobian).eigenvalues();
  }

  @ParameterizedTest
  @CsvSource({
    "0.1,2.276,1.788",
    "0.5,0.775,1.346",
    "1,0.489,2.177",
    "2,0.434,4.023",
    "10,0.464,19.554"
  })
  void pointMassResponseOverAlpha(double alpha, double percent, double settlingTime) {
    Response response = new Release(POINTS, WINCH, POINTS.stateAt(15), 60).respond(alpha, 0.3);

    assertThat(100 * response.peakElongation()).isCloseTo(percent, within(6e-4));
    assertThat(response.settlingTime()).isCloseTo(settlingTime, within(6e-4));
  }

  @Test
  void stiffEndDecaysAtItsSlowRoot() {
    List<double[]> rows = new Release(POINTS, WINCH, POINTS.stateAt(29.999), 20).trajectory(20, 10);

    assertThat(Math.log((30 - rows.get(2)[1]) / (30 - rows.get(1)[1])) / 10)
        .isCloseTo(roots(POINTS, 20).get(0).real, withinPercentage(1e-3));
  }

  @Test
  void stationThatEndsOutsideItsBandHasNoSettlingTime() {
    assertThat(new Release(POINTS, WINCH, POINTS.stateAt(15), 10).respond(10, 0.3).settlingTime())
        .isInfinite();
  }

  @Test
  void linearizedRoots() {
    List<Complex_F64> point = roots(POINTS, 10);

    assertThat(POINTS.restLength()).isCloseTo(59.964974, within(1e-6));
    assertThat(-(point.get(0).real + point.get(1).real) / 10).isCloseTo(214.3, within(0.1));
    assertThat(point.get(0).real * point.get(1).real).isCloseTo(429.0, within(0.1));
    assertThat(
            roots(BODIES, 10).stream()
                .filter(root -> root.imaginary > 0.1)
                .mapToDouble(root -> 2 * Math.PI / root.imaginary)
                .sorted()
                .toArray())
        .containsExactly(new double[] {2.89, 3.21}, within(0.005));
  }

  @ParameterizedTest
  @CsvSource({
    "2,-0.0156,0.0651,-0.0111,0.0732",
    "4,-0.0193,-0.0551,-0.0288,-0.0488",
    "10,-0.0189,-0.0268,-0.0399,-0.0179",
    "20,0.0222,0.0141,0.0310,0.0519"
  })
  void printedRowsOfTableOne(int time, double phi1, double rate1, double phi2, double rate2) {
    double[] row = new Release(BODIES, WINCH, tilted(30), time).trajectory(10, 2).get(time / 2);

    assertThat(Arrays.copyOfRange(row, 5, 9))
        .containsExactly(new double[] {phi1, rate1, phi2, rate2}, within(0.003));
  }

  @ParameterizedTest
  @CsvSource({"0.02,Infinity", "0.4,Infinity", "20,Infinity", "5,0.01"})
  void angularMomentumStaysAndVNeverRises(double alpha, double saturation) {
    Winch winch = new Winch(saturation, 1e-5, 130);
    List<double[]> bodies = new Release(BODIES, winch, tilted(25), 10).trajectory(alpha, 0.01);

    for (List<double[]> rows :
        List.of(
            bodies, new Release(POINTS, winch, POINTS.stateAt(15), 10).trajectory(alpha, 0.01))) {
      double[] v = rows.stream().mapToDouble(row -> row[row.length - 1]).toArray();
      assertThat(IntStream.range(1, v.length).mapToDouble(k -> v[k] - v[k - 1]).max().orElseThrow())
          .isLessThan(1e-8 * v[0]);
      assertThat(v[v.length - 1]).isBetween(-1e-8 * v[0], v[1]);
    }
    assertThat(bodies)
        .allSatisfy(
            row ->
                assertThat(BODIES.angularMomentum(Arrays.copyOfRange(row, 1, 9)))
                    .isCloseTo(BODIES.angularMomentum(BODIES.stateAt(30)), withinPercentage(1e-6)));
  }

  @Test
  void rateOfVIsItsDerivativeAlongTheMotion() {
    for (double[] state :
        List.of(new double[] {30.1, 0.2}, new double[] {30.1, 0.2, 1, 0.5, 0.1, 0.3, -0.2, 0.1})) {
      Station station = state.length == 2 ? POINTS : BODIES;
      double[] rates = rates(station, WINCH, 1, state);
      DoubleUnaryOperator along =
          time ->
              station.lyapunov(
                  IntStream.range(0, state.length)
                      .mapToDouble(k -> state[k] + time * rates[k])
                      .toArray());

      assertThat(station.lyapunovRate(state, WINCH.length(station, 1, state)))
          .isNegative()
          .isCloseTo(
              (along.applyAsDouble(1e-6) - along.applyAsDouble(-1e-6)) / 2e-6,
              withinPercentage(1e-3));
    }
  }
}
