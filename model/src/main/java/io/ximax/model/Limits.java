package io.ximax.model;

import io.ximax.Internal;

/** The sizes above which input is refused, and the costs above which work is skipped. */
@Internal
public final class Limits {
  public static final int STATES = 100_000;
  public static final int SUBSYSTEM_STATES = 500;

  /** Numbers held for the nonzero blocks of one matrix of a model. */
  public static final int ENTRIES = 10_000_000;

  /** Nonzero entries of one matrix file. Its copy in a study's folder then fits the limit too. */
  public static final int FILE_ENTRIES = 3_000_000;

  public static final int DOCUMENT_BYTES = 16 << 20;

  /** Applies to a matrix file on disk, and again to its decompressed content. */
  public static final int MATRIX_FILE_BYTES = 128 << 20;

  /** The largest entry of a state matrix, which leaves room for products of a few. */
  public static final double COEFFICIENT = 1e100;

  /** The length of an exact coefficient's mantissa, and the size of its exponent. */
  public static final int COEFFICIENT_BITS = 1 << 16;

  /** The greatest power of two that a subsystem's function may be multiplied by. */
  public static final int EXPONENT = 1 << 26;

  public static final int NESTING = 100;
  public static final int DEGREE = 16;

  /** The degree in s or z of one expression, over a common denominator. */
  public static final int ORDER = 40;

  /** Delays of different lengths. */
  public static final int DELAYS = 20;

  /** The signals of a model in which any has to be eliminated, or states to be found. */
  public static final int SIGNALS = 1000;

  /** Free entries of a pattern for K. */
  public static final int GAINS = 4000;

  /** Uncertain parameters in a model. */
  public static final int PARAMETERS = 100;

  /** Those whose corners one Lyapunov cell of a certificate may span. */
  public static final int CORNER_PARAMETERS = 10;

  /** Multiply-adds of one cell of frequencies for each group. A margin takes some dozens. */
  public static final double FREQUENCY_CELL_WORK = 1e11;

  /** The channels of one group's interconnection. */
  public static final int CHANNELS = 600;

  /** The power of one uncertain parameter, and the terms of one expanded expression. */
  public static final int PARAMETER_DEGREE = 8;

  public static final int TERMS = 5000;

  /** Entries that cones may add to an aggregate matrix. */
  public static final int CONE_PAIRS = 250_000;

  /** Numbers in the Bernstein coefficients of one inequality in several variables. */
  public static final double BERNSTEIN_NUMBERS = 1e7;

  /**
   * P(ξ) is dense when E depends on ξ or joins subsystems. Larger models of that kind are refused.
   */
  public static final int DENSE_STATES = 400;

  /** Each of these is the size of one loop of states that costs as much as may be spent. */
  public static final int EXACT_MARGIN_STATES = 150;

  public static final int VERDICT_STATES = 500;

  /** Dense work is not possible above this size, even when it is forced. */
  public static final int FORCED_STATES = 2000;

  /** Multiply-adds of one factorization of the quadratic test. A margin takes about 50. */
  public static final double FACTOR_WORK = 2e8;

  public static final double FORCED_FACTOR_WORK = 2e9;

  /** The same in a certificate's check, whose matrix has twice the order in discrete time. */
  public static final double CHECK_WORK = 16 * FORCED_FACTOR_WORK;

  /** Multiply-adds of one iteration of the LMI solver. An optimum takes a few hundred. */
  public static final double LMI_WORK = 1e10;

  /** Up to this size a certificate is dense, and in format 1 where it can be. */
  public static final int DENSE_CERTIFICATE_STATES = 200;

  private Limits() {}
}
