package io.ximax.model;

/** The sizes above which input is refused, or cubic work is skipped unless it is forced. */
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

  public static final int NESTING = 100;
  public static final int DEGREE = 16;

  /**
   * P(ξ) is dense when E depends on ξ or joins subsystems. Larger models of that kind are refused.
   */
  public static final int DENSE_STATES = 400;

  public static final int EXACT_MARGIN_STATES = 150;
  public static final int VERDICT_STATES = 500;
  public static final int QUADRATIC_STATES = 200;
  public static final int CERTIFICATE_STATES = 200;

  /** Dense work is not possible above this size, even when it is forced. */
  public static final int FORCED_STATES = 2000;

  private Limits() {}
}
