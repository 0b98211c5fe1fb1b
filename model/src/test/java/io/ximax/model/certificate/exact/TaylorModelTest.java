package io.ximax.model.certificate.exact;

import static org.assertj.core.api.Assertions.assertThat;

import io.ximax.model.algebra.Dyadic;
import java.util.Random;
import java.util.function.UnaryOperator;
import org.apache.commons.math3.complex.Complex;
import org.junit.jupiter.api.Test;

class TaylorModelTest {
  private static Complex value(ExactNumber number) {
    return new Complex(number.re().toDouble(), number.im().toDouble());
  }

  private static void assertHolds(
      TaylorModel model, UnaryOperator<Complex> function, Complex centre, double radius) {
    for (int k = 0; k < 16; k++) {
      Complex t = new Complex(0, k * Math.PI / 8).exp();
      Complex exact = function.apply(centre.add(t.multiply(radius)));
      assertThat(
              exact.subtract(value(model.value())).subtract(value(model.slope()).multiply(t)).abs())
          .isLessThan(model.error().toDouble() + 1e-13 * exact.abs());
    }
    assertThat(model.error().toDouble())
        .isLessThan(1e3 * radius * radius * value(model.value()).abs());
  }

  @Test
  void anExponentialAndAReciprocalStayWithinErrorsOfTheSecondOrder() {
    Random random = new Random(5);
    for (int trial = 0; trial < 100; trial++) {
      Complex centre =
          new Complex(
              random.nextDouble(1, 5) * (trial % 2 == 0 ? 1 : -1), random.nextDouble(-30, 30));
      double radius = Math.pow(10, random.nextDouble(-5, -2));
      TaylorModel disc =
          new TaylorModel(
              ExactNumber.of(centre.getReal(), centre.getImaginary()),
              ExactNumber.of(radius, 0),
              Dyadic.ZERO);
      assertHolds(disc.exp().orElseThrow(), Complex::exp, centre, radius);
      assertHolds(disc.reciprocal().orElseThrow(), Complex::reciprocal, centre, radius);
    }
  }

  @Test
  void aTurnIsKnownFarBeyondDoubles() {
    TaylorModel turn = TaylorModel.of(ExactNumber.of(0, Math.PI)).exp().orElseThrow();
    assertThat(turn.value().im().toDouble()).isEqualTo(StrictMath.sin(Math.PI));
    assertThat(turn.error().toDouble()).isLessThan(1e-35);
  }

  @Test
  void whatCannotBeBoundedHasNoModel() {
    assertThat(TaylorModel.of(ExactNumber.of(2000, 0)).exp()).isEmpty();
    assertThat(new TaylorModel(ExactNumber.ONE, ExactNumber.ONE, Dyadic.ZERO).reciprocal())
        .isEmpty();
  }
}
