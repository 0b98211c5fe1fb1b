package io.ximax.model.modelfile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.ximax.model.InputException;
import io.ximax.model.assessment.Assessor;
import io.ximax.model.certificate.Verifier;
import io.ximax.model.certificate.subject.Subject;
import io.ximax.model.criteria.Criteria;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.stability.Subjects;
import io.ximax.model.system.Gain;
import io.ximax.model.system.Model;
import io.ximax.model.system.Partition;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.polynomials.PolynomialFunction;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Equations in signals, transfer functions and singular E, held to their characteristic
 * polynomials.
 */
class SignalsTest {
  private static Model model(String text) {
    return TestModels.of(text.replace('~', '\n'));
  }

  /** det(sE − A) with a leading 1, highest power first, by Faddeev and LeVerrier. */
  private static double[] characteristic(Model model, double... deviations) {
    List<DMatrixRMaj> matrices =
        model.matrices(Gain.values(model.gains()), model.coupling().nominal(), deviations);
    DMatrixRMaj p = Matrices.quotient(matrices.get(0), matrices.get(1));
    double[] coefficients = new double[p.numRows + 1];
    coefficients[0] = 1;
    DMatrixRMaj power = new DMatrixRMaj(p.numRows, p.numRows);
    for (int k = 1; k <= p.numRows; k++) {
      power =
          Matrices.times(
              p, Matrices.plus(power, coefficients[k - 1], Matrices.identity(p.numRows)));
      coefficients[k] = -CommonOps_DDRM.trace(power) / k;
    }
    return coefficients;
  }

  private static double[] numbers(String text) {
    return Arrays.stream(text.split(" +")).mapToDouble(Double::parseDouble).toArray();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          equations: [x' = -2*x]                                                        | 1 2
          equations: [x'' + x' + u = 0, u = 3*x]                                        | 1 1 3
          equations: [d^2x/dt^2 + dx/dt = -u(t), u = 3*x]                               | 1 1 3
          equations: [s*x = -x]                                                         | 1 1
          equations: [s' = -2*s + i, i' = -i]                                           | 1 3 2
          parameters: {s: 2}~equations: [x' = -s*x]                                     | 1 2
          equations: [v = x', 4*x + v' + v = 0]                                         | 1 1 4
          plant: 3/(s^3 + 4*s^2 + 3*s)~controller: 1                                    | 1 4 3 3
          plant: 1/s^2~controller: 2 + 3*s                                              | 1 3 2
          plant: s^-2~controller: 2 + 3*s + 1/s                                         | 1 3 2 1
          plant: {A: [0 1; 0 0], B: [0; 1], C: [1 0]}~controller: 2 + 3*s + 1/s         | 1 3 2 1
          plant: {A: [0 1; 0 0], B: [0; 1], C: [1 0], D: 0}~controller: 2 + 3*s         | 1 3 2
          plant: {A: [0 1 0; 0 0 1; 0 0 0], B: [0; 0; 1], C: [1 0 0]}~controller: (s + 1)^2 | 1 1 2 1
          plant: {A: [0 1; 0 0], B: [0; 1]}~controller: [2 3]                           | 1 3 2
          plant: {A: -1, B: 1, C: 1, D: 1}~controller: {A: 0, B: 1, C: 1, D: 1}         | 1 2 1
          equations: [x' = v, v' = u, y = x, u = -2*y - 3*y']                           | 1 3 2
          equations: [d^3y/dt^3 + y = u'' + u, u' + u = -y]                                  | 1 1 1 1 2
          plant: 1/(s - 1)~controller: (s - 1)/(s + 2)                                  | 1 2 -3
          plant: (s - 1)/(s - 1)/s~controller: 1                                        | 1 0 -1
          parameters: {k: 0}~plant: 1/(s + 1)~controller: k/(s - 1)                     | 1 0 -1
          plant: 1/s + 2/s^2~controller: 1                                              | 1 1 2
          plant: 1/(3*s^2 - 3) + 1/(s - 1)~controller: 3                                | 1 3 3
          parameters: {G: 1/s}~plant: 1/(1 + 1/G)~controller: G                         | 1 1 1
          gains: {w: {value: 2, min: 1, max: 9}}~plant: 1/(s/w - 1) + 3/(s/w - 1)~controller: 1 | 1 6
          plant: [1/s; 1/s^2]~controller: [3 2]                                         | 1 3 2
          plant: [1/s 1/s]~controller: [1; 2]                                           | 1 3
          plant: [1/s 2/s; 3/s 6/s]~controller: [1 0; 0 1]                              | 1 7
          plant: [1/s 0; 0 1/s]~controller: [1 0; 0 2]                                  | 1 3 2
          parameters: {d: s^2 + 100}~plant: [(s-100)/d 10*(s+1)/d; -10*(s+1)/d (s-100)/d]~controller: [1 0; 0 1] | 1 2 1
          dt: 0.1~equations: [z*x = 0.5*x + u, u = -0.25*x/z]                           | 1 -0.5 0.25
          dt: 0.1~plant: 1/(z - 1)~controller: 0.5*z^-1                                 | 1 -1 0.5
          dt: 0.5~plant: 1/s^2~controller: 8                                            | 1 -1 2
          dt: 1~plant: 1/(s + ln(2))~controller: ln(2)                                  | 1 0
          E: [1 0 0; 0 1 0; 0 0 0]~A: [0 1 0; 0 -0.5 -1; 2 0 -1]                        | 1 0.5 2
          E: [1 2; 3 6]~A: [-1 0; 0 -1]                                                 | 1 0.14285714285714
          E: [1 0; 0 0]~A: [0 1; 0 -1]~B: [0; 1]~K: [-3 0]                              | 1 3
          equations: [x' + y' = -x, x' + y' = -2*y]                                     | 1 0.66666666666667
          coupling: {nominal: 1e-18}~E: [1+1e18*xi 1e18*xi; 1e18*xi 1+1e18*xi]~A: [-3 0; 0 -3]~subsystems: [2] | 1 4 3
          equations: [x' = a, a = 2*b - x, b = 3*a + x]                                 | 1 0.2
          coupling: {name: xi, nominal: 2}~equations: [x' = -x + u, u = -xi*x]          | 1 3
          """)
  void theModesAreTheRootsOfTheLoop(String text, String polynomial) {
    Model model = model(text);
    assertThat(model.system().partition().stateCount()).isEqualTo(numbers(polynomial).length - 1);
    assertThat(characteristic(model)).containsExactly(numbers(polynomial), within(1e-11));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          plant: 1/(m*s^2 + s)~controller: 6                              | 1 0.33333333333333 2
          plant: 1/(s/m + 1)~controller: 1/s                              | 1 3 3
          plant: 1/(s*(s + m)) + 1/(s + m)~controller: 1                  | 1 4 1
          equations: [x' = u, y' = u - y, m*u = -3*x - 6*y]               | 1 4 1
          equations: [x' = u, u = -m*u - 8*x]                             | 1 2
          E: [m m; 1 1]~A: [-1 0; 0 -1]                                   | 1 0.25
          """)
  void anUncertainParameterKeepsItsMeaning(String text, String atThree) {
    Model model = model("uncertain: {m: {nominal: 2, min: 1, max: 3}}~" + text);
    assertThat(characteristic(model, 1)).containsExactly(numbers(atThree), within(1e-11));
  }

  /** The closed loop of random polynomials has the roots of D_p D_c + N_p N_c. */
  @Test
  void randomLoopsHaveTheirCharacteristicPolynomial() {
    Random random = new Random(27);
    for (int trial = 0; trial < 200; trial++) {
      int n = 1 + random.nextInt(4);
      int m = random.nextInt(4);
      int zeros = random.nextInt(n + 1);
      List<PolynomialFunction> parts =
          IntStream.of(zeros, n, random.nextInt(m + n - zeros + 1), m)
              .mapToObj(
                  degree -> new PolynomialFunction(random.doubles(degree + 1, 0.5, 2).toArray()))
              .toList();
      Object[] written = parts.stream().map(part -> part.toString().replace(" x", "*s")).toArray();
      double[] loop =
          parts
              .get(0)
              .multiply(parts.get(2))
              .add(parts.get(1).multiply(parts.get(3)))
              .getCoefficients();
      double[] expected =
          IntStream.rangeClosed(0, n + m).mapToDouble(k -> loop[n + m - k] / loop[n + m]).toArray();
      for (String form :
          List.of(
              "plant: (%s)/(%s)~controller: (%s)/(%s)",
              "equations: [y = (%s)/(%s)*u, u = -(%s)*y/(%s)]")) {
        assertThat(characteristic(model(form.formatted(written))))
            .containsExactly(expected, within(1e-7));
      }
    }
  }

  @Test
  void eliminatingASignalRoundsNothing() {
    Subject subject = Subjects.of(model("equations: [x' = 0.1*u + x, u = -10*x]").system());
    assertThat(Verifier.isStable(subject, new int[] {0}, 1, 0))
        .as("0.1 is a little more than a tenth")
        .isTrue();
  }

  @Test
  void addedStatesJoinTheSubsystemOfTheirSignal() {
    Partition partition =
        model(
                "subsystems: {a: [x, f], b: [u]}~equations: [x'' + x' + x = f, f = 2*u, u = -x/(s +"
                    + " 1)^2]")
            .partition();
    assertThat(partition.statesOf(0)).containsExactly("x", "x'");
    assertThat(partition.statesOf(1)).containsExactly("u", "u'");
  }

  @ParameterizedTest
  @ValueSource(strings = {"classic", "weighted", "quadratic", "full"})
  void eachCriterionTakesSignalsAsItTakesTheirStates(String name) {
    String states = "subsystems: [[x, x'], [u]]~equations: [x'' + 2*x' + 2*x = u, u' + 4*u = -x]";
    String signals =
        "subsystems: [[x, y], [u]]~equations: [x = u/(s^2 + 2*s + 2), y = -x, u = y/(s + 4)]";
    assertThat(margin(signals, name))
        .isPositive()
        .isCloseTo(margin(states, name), withinPercentage(1e-6));
  }

  private static double margin(String text, String criterion) {
    return Assessor.of(model(text))
        .baseline(Criteria.named(criterion))
        .margin()
        .value()
        .orElseThrow()
        .value();
  }

  @Test
  void aConeKeepsItsSizeWhereASignalIsEliminated() {
    assertThat(
            margin("cones: [{into: x, from: x, bound: 1}]~equations: [x' = u, 3*u = -6*x]", "full"))
        .isBetween(1.99, 2.0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          parameters: {kp: 1}~equations: [x' = -Kp*x]         | Kp is not declared, and so is taken for a signal; did you mean 'kp'?
          equations: [x' = -x + u, v = -x]                    | There are 2 for 3: x, u, v. What stands only once may be misspelt
          equations: [x' = -x, x = 2*x']                      | There are 2 for 1: x
          equations: [xdot = -x]                              | If xdot is a derivative, write it as x'
          plant: s^2/(s + 1)~controller: 1                    | is improper
          plant: (s + 2)/(s + 1)~controller: 1 + s            | is improper
          equations: [x' = -x + u, u = -s^2*x]                | the loop through equation 2 is improper
          plant: (s + 2)/(s + 1)~controller: -1               | ill-posed
          plant: {A: -1, B: 1, C: 1, D: 1}~controller: -1     | ill-posed
          equations: [x' = -x, y' = -y, 0 = x + y + 0*u]      | none is left for u
          equations: [x' = -x + f, y' = -y - f, x = y]        | index above 1
          E: [1 0; 0 0]~A: [0 1; 1 0]                         | index above 1: row 2
          E: [0.1 0.3; 0.3 0.9]~A: [-1 0; 0 -1]               | dependent only to within rounding
          plant: 2~controller: 1                              | has no states
          equations: [x' = -sin(t)*x]                         | 'varying: true'
          plant: 1/(s + 1 + 2i)~controller: 1                 | numbers are real
          plant: 1/(s + 2*j)~controller: 1                    | numbers are real
          equations: [x' = -2*j*x]                            | numbers are real
          num: [1]~den: [1, 1]                                | as in 'plant: (s + 2)
          plant: {num: [1], den: [1, 1]}~controller: 1        | there is no key 'num'
          plant: 1/s~controller: 1~delay: 0.1                 | exp(-0.1*s)
          plant: 1/s                                          | needs both 'plant' and 'controller'
          plant: 1/s~controller: [1, 2]                       | controller is 1 x 2, but must be 1 x 1
          plant: 1/(s + 1)^41~controller: 1                   | above the limit of 40
          plant: s^1e9~controller: 1                          | above the limit of 40
          plant: 1/sqrt(s)~controller: 1                      | only as a quotient of polynomials
          plant: 1/(s - s)~controller: 1                      | divides by zero
          plant: 1/(z - 1)~controller: 1                      | z is the shift in a model with dt
          dt: 1~plant: 1/s~controller: 1/s                    | Only a plant may be given in s
          dt: 1~equations: [x' = x/2]                         | write z*x
          dt: 1~gains: {k: {value: 1, min: 0, max: 2}}~plant: k/s~controller: 1 | is sampled only if
          plant: 1/(s^2 - 0.01) + 1/(s - 0.1)~controller: 1   | seem to share the pole 0.1
          gains: {k: {value: 1, min: 0, max: 2}}~plant: [k/s k/s; k/s k/s]~controller: [1 0; 0 1] | give it as {A, B, C, D}
          plant: [0.1/s 0.3/s; 0.3/s 0.9/s]~controller: [1 0; 0 1] | give it as {A, B, C, D}
          cones: [{into: y, from: y, bound: 1}]~plant: 10/(10*s + 10)~controller: 1 | whose equation is not the one that was written
          cones: [{into: x, C: [1], bound: 1}]~equations: [x' = u, u = -x]  | goes by the positions of the states
          cones: [{into: x, bound: 1}]~equations: [x' = -x + y, y = (s + 2)/(s + 1)*u, u = -x/2 - y/4] | that ximax has made up
          links: independent~subsystems: [[x, u], [y]]~equations: [x' = -x, y' = y + u, u = -2*y] | need every signal to be a state
          A: [[-1/(s + 1)]]                                    | may stand only in equations, plant and controller
          cones: [{into: x, bound: 1}]~equations: [x' = -x - x/s] | whose equation is not the one that was written
          """)
  void mistakesAreNamed(String text, String message) {
    assertThatThrownBy(() -> model(text).system())
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void aSignalWhoseDerivativeIsWrittenStaysAState() {
    assertThat(
            model("subsystems: [[x, v, y]]~equations: [x' = -x + v', v = y, y' = -y - x]")
                .partition()
                .states())
        .containsExactly("x", "y");
    assertThat(margin("cones: [{bound: 1}]~equations: [x' = -x + u, u = -2*x - 0.5*x']", "full"))
        .isBetween(2.99, 3.0);
  }

  @Test
  void aPoleUnderAZeroIsPointedOut() {
    assertThat(
            Assessor.of(model("parameters: {G: 3/(s - 1)}~plant: G/(1 + G)~controller: 1"))
                .baseline(Criteria.FULL)
                .notes())
        .anyMatch(note -> note.text().startsWith("a pole at 1 lies under a zero"));
  }
}
