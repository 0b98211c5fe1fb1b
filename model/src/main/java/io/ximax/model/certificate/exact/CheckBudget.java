package io.ximax.model.certificate.exact;

import java.util.concurrent.atomic.LongAdder;

/**
 * How hard an exact check tries, and where it books what it has done.
 *
 * @param halvings how often the box of one inequality may be halved
 * @param work about the multiply-adds that were spent, which no thread and no clock changes
 */
public record CheckBudget(int halvings, LongAdder work) {
  /** About the multiply-adds that an exact entry is worth, and an exact term for each row. */
  static final double ENTRY_WORK = 4000;

  static final double TERM_WORK = 500;

  /** That of {@code verify} for a cell of an uncertain system, which no search exceeds. */
  public static CheckBudget full() {
    return new CheckBudget(2000, new LongAdder());
  }

  public void book(double amount) {
    work.add((long) amount);
  }
}
