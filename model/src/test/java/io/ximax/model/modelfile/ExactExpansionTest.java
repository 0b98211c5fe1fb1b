package io.ximax.model.modelfile;

import static org.assertj.core.api.Assertions.assertThat;

import io.ximax.model.algebra.Dyadic;
import io.ximax.model.assessment.Assessment;
import io.ximax.model.assessment.Assessor;
import io.ximax.model.assessment.Finding;
import io.ximax.model.assessment.ModelMatch;
import io.ximax.model.assessment.Stability;
import io.ximax.model.assessment.StableRange;
import io.ximax.model.certificate.CertificateFile;
import io.ximax.model.certificate.Evidence;
import io.ximax.model.certificate.Verifier;
import io.ximax.model.certificate.subject.CompressedMatrix;
import io.ximax.model.certificate.subject.Subject;
import io.ximax.model.criteria.Criteria;
import io.ximax.model.declared.Uncertainty;
import io.ximax.model.stability.Subjects;
import io.ximax.model.system.CoupledSystem;
import io.ximax.model.system.Model;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.math3.fraction.BigFraction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A proof is about the model as it is written. The oracle evaluates the model's own expressions in
 * rationals, and knows nothing of how they are expanded.
 */
class ExactExpansionTest {
  @TempDir private Path folder;

  /** An expression as its text and as its value at given values of its names. */
  private record Expression(String text, Function<Map<String, BigFraction>, BigFraction> value) {
    static Expression number(double value) {
      return new Expression("(" + value + ")", at -> new BigFraction(value));
    }

    static Expression name(String name) {
      return new Expression(name, at -> at.get(name));
    }

    private Expression join(String sign, Expression other, BinaryOperator<BigFraction> operation) {
      return new Expression(
          "(" + text + sign + other.text + ")",
          at -> operation.apply(value.apply(at), other.value.apply(at)));
    }

    Expression plus(Expression other) {
      return join(" + ", other, BigFraction::add);
    }

    Expression minus(Expression other) {
      return join(" - ", other, BigFraction::subtract);
    }

    Expression times(Expression other) {
      return join("*", other, BigFraction::multiply);
    }

    Expression over(Expression other) {
      return join("/", other, BigFraction::divide);
    }

    Expression pow(int power) {
      return new Expression("(" + text + "^" + power + ")", at -> value.apply(at).pow(power));
    }
  }

  private static BigFraction fraction(Dyadic number) {
    return new BigFraction(number.mantissa()).multiply(BigFraction.TWO.pow(number.exponent()));
  }

  /** A constant is the gain or a number, and stands alone beside what is expanded. */
  private static Expression random(Random random, int depth) {
    Expression constant =
        random.nextInt(3) == 0 ? Expression.name("g") : Expression.number(random.nextGaussian());
    if (depth == 0) {
      return Expression.name(List.of("a", "b", "xi").get(random.nextInt(3))).plus(constant);
    }
    Expression inner = random(random, depth - 1);
    return switch (random.nextInt(6)) {
      case 0 -> inner.times(constant);
      case 1 -> inner.minus(random(random, depth - 1));
      case 2 -> inner.times(random(random, 0));
      case 3 -> inner.over(Expression.name("a"));
      case 4 -> inner.over(Expression.name("b").pow(2).plus(Expression.name("g")));
      default -> depth == 1 ? inner.pow(2) : constant.minus(inner);
    };
  }

  private static BigFraction entry(
      List<CompressedMatrix> nominal,
      List<Uncertainty.Term> uncertain,
      double xi,
      Dyadic[] deviations) {
    return fraction(
        Stream.concat(CompressedMatrix.terms(nominal), uncertain.stream())
            .flatMap(
                term ->
                    term.matrix().entries().stream()
                        .map(
                            e -> e.exact().times(term.factorAt(Dyadic.of(xi), k -> deviations[k]))))
            .reduce(Dyadic.ZERO, Dyadic::plus));
  }

  @Test
  void theSystemOfAProofEqualsTheExpressionsInRationals() {
    Random random = new Random(1);
    for (int trial = 0; trial < 300; trial++) {
      Expression rate = random(random, 3);
      double[] nominal = {0.1 + random.nextDouble(), 0.1 + random.nextDouble()};
      double gain = 0.1 + random.nextDouble();
      CoupledSystem system =
          ModelFile.parse(
                  """
                  uncertain: {a: {nominal: %s, min: 1e-6, max: 2}, b: {nominal: %s, min: 0, max: 2}}
                  gains: {g: {value: 1, min: 0.1, max: 2}}
                  coupling: {name: xi, nominal: 1}
                  subsystems: [[x]]
                  equations: ["x' = %s*x"]
                  """
                      .formatted(nominal[0], nominal[1], rate.text))
              .compile()
              .system(new double[] {gain});
      Subject subject = Subjects.of(system);
      double xi = random.nextDouble();
      double[] values = {Math.pow(10, -6 * random.nextDouble()), trial % 2 * random.nextDouble()};
      Dyadic[] deviations = {
        Dyadic.difference(values[0], nominal[0]), Dyadic.difference(values[1], nominal[1])
      };

      assertThat(
              entry(subject.a(), system.uncertainty().a(), xi, deviations)
                  .divide(entry(subject.e(), system.uncertainty().e(), xi, deviations)))
          .as(rate.text)
          .isEqualTo(
              rate.value.apply(
                  Map.of(
                      "a",
                      new BigFraction(values[0]),
                      "b",
                      new BigFraction(values[1]),
                      "xi",
                      new BigFraction(xi),
                      "g",
                      new BigFraction(gain))));
    }
  }

  /**
   * The damping and the stiffness of x'' + c x' + k x = 0, which is stable where both are above 0.
   */
  private record Oscillator(Expression damping, Expression stiffness) {
    boolean isStable(double a, double b) {
      Map<String, BigFraction> at = Map.of("a", new BigFraction(a), "b", new BigFraction(b));
      return Stream.of(damping, stiffness)
          .allMatch(e -> e.value.apply(at).compareTo(BigFraction.ZERO) > 0);
    }
  }

  private static Oscillator oscillator(Random random) {
    Expression a = Expression.name("a");
    Expression power = a.pow(2 + random.nextInt(3));
    Expression small = Expression.number(Math.pow(10, -7 + 2 * random.nextDouble()));
    Expression hard =
        switch (random.nextInt(4)) {
          case 0 -> power;
          case 1 -> power.minus(small.pow(4));
          case 2 -> Expression.number(1).minus(small.over(a).pow(3));
          default -> Expression.number(0.3).over(power);
        };
    Expression easy =
        Expression.name("b").pow(2).plus(Expression.number(random.nextInt(3) == 0 ? 0 : 0.7));
    return random.nextBoolean() ? new Oscillator(hard, easy) : new Oscillator(easy, hard);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8})
  void noClaimIsFalseOnRangesThatReachZeroOrSpanSixDecades(int seed) throws IOException {
    Random random = new Random(new SplittableRandom(seed).nextLong());
    Oscillator plant = oscillator(random);
    Model model =
        ModelFile.parse(
                """
                uncertain: {a: {nominal: %s, min: 1e-6, max: 1}, b: {nominal: %s, min: 0, max: 1}}
                A: [[0, 1], ["-%s", "-%s"]]
                """
                    .formatted(
                        0.1 + 0.8 * random.nextDouble(),
                        0.1 + 0.8 * random.nextDouble(),
                        plant.stiffness.text,
                        plant.damping.text))
            .compile();
    Assessment assessment = Assessor.of(model).baseline(Criteria.QUADRATIC);
    List<Uncertainty.Parameter> ranges = model.uncertainty().parameters();
    double margin = assessment.margin().value().orElseThrow().value();

    // Each expression is monotone in each parameter, so the least values are the worst.
    boolean stable = plant.isStable(1e-6, 0);
    assertThat(assessment.verdict()).isNotEqualTo(stable ? Stability.UNSTABLE : Stability.STABLE);
    assertThat(margin).isPositive();
    assertThat(
            plant.isStable(
                Math.max(0, ranges.get(0).scaled(1e-6, margin)),
                Math.max(0, ranges.get(1).scaled(0, margin))))
        .isTrue();
    assessment
        .worstCase()
        .value()
        .ifPresent(
            worst ->
                assertThat(plant.isStable(worst.parameters().get("a"), worst.parameters().get("b")))
                    .isFalse());
    assertStoredWhole(assessment.certificate().value().orElseThrow(), model);
  }

  private void assertStoredWhole(Evidence evidence, Model model) throws IOException {
    Evidence stored =
        CertificateFile.readEvidence(
            Files.writeString(folder.resolve("c.json"), CertificateFile.toJson(evidence)));

    assertThat(Verifier.verify(stored).verified()).isTrue();
    assertThat(ModelMatch.of(stored, model)).isEqualTo(new ModelMatch(Optional.empty(), false));
  }

  private static Assessment full(String model) {
    return Assessor.of(ModelFile.parse(model).compile()).baseline(Criteria.FULL);
  }

  @Test
  void aSquareEndsTheMarginWhereItVanishes() {
    assertThat(
            full("uncertain: {w: {nominal: 0.9, percent: 20}}\nA: [0 1; -w^2 -1]")
                .margin()
                .value()
                .orElseThrow()
                .value())
        .isBetween(4.995, 5.0);
  }

  @ParameterizedTest
  @CsvSource({"0.9,(2e-5/k)^4 - 1,UNSTABLE", "1.7,-1/k^4,STABLE"})
  void aFourthPowerIsDecidedAtTheFarEndOfItsRange(double nominal, String rate, Stability truth) {
    assertThat(
            full("uncertain: {k: {nominal: %s, min: 1e-5, max: 2}}\nA: [['%s']]"
                    .formatted(nominal, rate))
                .verdict())
        .isEqualTo(truth);
  }

  /** Rounded, the coefficients of (ξ − r)⁴ leave about 1e-17 at ξ = r, of either sign. */
  @ParameterizedTest
  @ValueSource(doubles = {0.1, 0.3, 0.7, 0.9, 1.1, 1.7})
  void aPowerOfTheCouplingIsNotRounded(double root) throws IOException {
    for (int sign : new int[] {-1, 1}) {
      Model model =
          ModelFile.parse(
                  "coupling: {name: xi, nominal: %1$s}\nA: [['%2$s*1e-30 - (xi - %1$s)^4']]"
                      .formatted(root, sign))
              .compile();
      Assessment assessment = Assessor.of(model).baseline(Criteria.FULL);

      assertThat(assessment.verdict())
          .isNotEqualTo(sign < 0 ? Stability.UNSTABLE : Stability.STABLE);
      assertThat(assessment.margin().value().orElseThrow().value())
          .isLessThan(sign < 0 ? Double.MAX_VALUE : root);
      assertStoredWhole(assessment.certificate().value().orElseThrow(), model);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"-2*k/m|2", "-k^2|3", "-0.1*k|3"})
  void aCertificateIsInTheOldestFormatThatHoldsItsNumbers(String rate, int format) {
    String model =
        "uncertain: {k: {nominal: 0.7, percent: 5}, m: {nominal: 3, percent: 5}}\nA: [[%s]]";

    assertThat(
            CertificateFile.toJson(full(model.formatted(rate)).certificate().value().orElseThrow()))
        .contains("\"format\" : " + format);
  }

  @ParameterizedTest
  @CsvSource({"0,4", "1e-20,4", "1e-18,8"})
  void theStableRangeDoesNotPassWherePowersOfTheCouplingCancel(double height, int power) {
    Assessment assessment =
        full(
            "coupling: {name: c, nominal: 1}\nA: [['%s - (c - 0.7)^%s']]".formatted(height, power));
    double reach = Math.pow(height, 1.0 / power);

    assertThat(assessment.exactMargin()).isNotInstanceOf(Finding.None.class);
    assertThat(assessment.exactMargin().value().orElse(0.7)).isBetween(0.7 - reach, 0.7 + reach);
    assertThat(assessment.stableRange().value().map(StableRange::from).orElse(0.7))
        .isBetween(0.7 - reach, 0.7 + reach);
  }
}
