package io.ximax.model.certificate.exact;

import io.ximax.model.Dyadic;
import java.util.function.IntPredicate;

/**
 * The Bernstein coefficients of a polynomial in one variable, formed exactly and block by block on
 * each interval. So each can be scaled by itself, and no error grows with the halvings.
 */
final class ExactForm implements BernsteinForm {
  /**
   * Something for each block on or above the diagonal.
   *
   * @param <T> its type
   */
  interface Blocks<T> {
    T at(int i, int j);
  }

  /**
   * Takes the blocks of all coefficients, and tells by its number whether one is shown definite.
   */
  interface Test {
    IntPredicate of(Blocks<ExactMatrix[]> coefficients);
  }

  private final int degree;
  private final Blocks<MatrixPolynomial> blocks;
  private final Test test;
  private final Dyadic origin;
  private final Dyadic width;
  private final IntPredicate positive;

  ExactForm(int degree, Blocks<MatrixPolynomial> blocks, Test test) {
    this(degree, blocks, test, Dyadic.ZERO, Dyadic.ONE);
  }

  private ExactForm(
      int degree, Blocks<MatrixPolynomial> blocks, Test test, Dyadic origin, Dyadic width) {
    this.degree = degree;
    this.blocks = blocks;
    this.test = test;
    this.origin = origin;
    this.width = width;
    positive = test.of((i, j) -> blocks.at(i, j).bernstein(degree, origin, width));
  }

  @Override
  public boolean isPositive(int coefficient) {
    return positive.test(coefficient);
  }

  @Override
  public int axisToHalve(int coefficient, double[] shares) {
    return 0;
  }

  @Override
  public ExactForm half(int axis, boolean upper) {
    Dyadic half = width.shifted(-1);
    return new ExactForm(degree, blocks, test, upper ? origin.plus(half) : origin, half);
  }
}
