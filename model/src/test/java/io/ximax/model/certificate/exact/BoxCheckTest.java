package io.ximax.model.certificate.exact;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.ximax.graph.BlockLayout;
import io.ximax.graph.Graph;
import io.ximax.model.algebra.Dyadic;
import java.util.Arrays;
import java.util.Collections;
import java.util.Random;
import java.util.concurrent.atomic.LongAdder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The check on a box, in each arithmetic, on matrices whose least determinant is known. */
class BoxCheckTest {
  private enum Arithmetic {
    EXACT,
    BLOCKWISE,
    FIXED_POINT;

    BlockLayout layout() {
      return this == EXACT
          ? new BlockLayout(new int[] {2}, Graph.diagonal(1))
          : new BlockLayout(new int[] {1, 1}, Graph.diagonal(2));
    }

    BoxCheck.Failure check(BlockMatrix matrix, CheckBudget budget) {
      return switch (this) {
        case EXACT -> ExactForm.checkDensely(matrix, budget.halvings(), true);
        case BLOCKWISE -> ExactForm.checkBlockwise(matrix, budget);
        case FIXED_POINT -> FixedPointForm.check(matrix, budget);
      };
    }

    BoxCheck.Failure check(double[] centre, double gap, int exponent) {
      return check(dip(layout(), centre, gap, exponent), CheckBudget.full());
    }
  }

  /**
   * [[s + gap, c], [c, 1]] for s = c² + Σ (t_k − centre_k)², whose determinant is least at the
   * centre, with rows of some sizes.
   */
  private static BlockMatrix dip(BlockLayout layout, double[] centre, double gap, int exponent) {
    Polynomial cross =
        Polynomial.between(0, 0.3, -1.7).times(Polynomial.between(centre.length - 1, 1, 2));
    BlockMatrix.Builder matrix =
        new BlockMatrix.Builder(layout)
            .add(cross.times(cross), 0, 0, Dyadic.ONE)
            .add(Polynomial.ONE, 0, 0, Dyadic.of(gap))
            .add(cross, 0, 1, Dyadic.ONE.shifted(exponent))
            .add(cross, 1, 0, Dyadic.ONE.shifted(exponent))
            .add(Polynomial.ONE, 1, 1, Dyadic.ONE.shifted(2 * exponent));
    for (int k = 0; k < centre.length; k++) {
      Polynomial offset = Polynomial.between(k, -centre[k], 1 - centre[k]);
      matrix.add(offset.times(offset), 0, 0, Dyadic.ONE);
    }
    return matrix.build();
  }

  @ParameterizedTest
  @EnumSource
  void aDipBelowZeroIsNeverMissedAndOneAboveItIsProved(Arithmetic arithmetic) {
    Random random = new Random(1);
    for (int trial = 0; trial < 60; trial++) {
      double[] centre =
          random.doubles(arithmetic == Arithmetic.FIXED_POINT ? 1 + trial % 3 : 1).toArray();
      int exponent = random.nextInt(2001) - 1000;

      assertThat(arithmetic.check(centre, 1e-7, exponent)).isNull();
      assertThat(arithmetic.check(centre, 0, exponent)).isNotNull();
      assertThat(arithmetic.check(centre, -Math.pow(10, -20 * random.nextDouble()), exponent))
          .isNotNull();
    }
  }

  /** The cuts lie at these, so a corner that two halves share must be checked by one of them. */
  @ParameterizedTest
  @EnumSource
  void aSingularPointIsFoundAtAnEndAndOnEachCut(Arithmetic arithmetic) {
    for (int sixteenths = 0; sixteenths <= 16; sixteenths++) {
      BoxCheck.Failure failure = arithmetic.check(new double[] {sixteenths / 16.0}, 0, 0);

      assertThat(failure.cause()).isEqualTo(BoxCheck.Cause.VALUE);
      assertThat(failure.shares()[0]).isEqualTo(sixteenths / 16.0);
    }
  }

  @Test
  void aFailureSaysWhereItLiesAlongEachAxis() {
    double[] centre = {0.2, 0.9, 0.55};

    assertThat(Arrays.copyOf(Arithmetic.FIXED_POINT.check(centre, -1e-6, 0).shares(), 3))
        .containsExactly(centre, within(1e-3));
  }

  @Test
  void onlyExactArithmeticDecidesTheLastBit() {
    double[] centre = {0.3};

    assertThat(Arithmetic.EXACT.check(centre, 1e-40, 0)).isNull();
    assertThat(Arithmetic.BLOCKWISE.check(centre, 1e-40, 0)).isNotNull();
    assertThat(Arithmetic.FIXED_POINT.check(centre, 1e-40, 0)).isNotNull();
  }

  @ParameterizedTest
  @EnumSource
  void aBudgetThatRunsOutProvesNothing(Arithmetic arithmetic) {
    BlockMatrix matrix = dip(arithmetic.layout(), new double[] {0.3}, 1e-7, 0);

    assertThat(arithmetic.check(matrix, new CheckBudget(3, new LongAdder())).cause())
        .isEqualTo(BoxCheck.Cause.HALVINGS);
  }

  @ParameterizedTest
  @EnumSource
  void aRowWithoutEntriesIsNotDefinite(Arithmetic arithmetic) {
    BlockMatrix matrix =
        new BlockMatrix.Builder(arithmetic.layout()).add(Polynomial.ONE, 0, 0, Dyadic.ONE).build();

    assertThat(arithmetic.check(matrix, CheckBudget.full())).isNotNull();
  }

  @Test
  void aDegreeThatWouldRunIntoTheNextVariableIsRefused() {
    Polynomial sixteenth =
        Collections.nCopies(16, Polynomial.between(1, 0, 1)).stream()
            .reduce(Polynomial.ONE, Polynomial::times);

    assertThatThrownBy(() -> sixteenth.times(sixteenth)).isInstanceOf(ArithmeticException.class);
  }
}
