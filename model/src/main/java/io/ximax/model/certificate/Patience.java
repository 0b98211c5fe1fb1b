package io.ximax.model.certificate;

import io.ximax.Internal;
import java.util.concurrent.atomic.LongAdder;

/**
 * How hard an exact check tries, and where it books what it has done.
 *
 * @param halvings how often the box of one inequality may be halved
 * @param work about the multiply-adds that were spent, which no thread and no clock changes
 */
@Internal
public record Patience(int halvings, LongAdder work) {
  /** That of {@code verify}, which no search exceeds. */
  public static Patience full() {
    return new Patience(2000, new LongAdder());
  }

  public void book(double amount) {
    work.add((long) amount);
  }
}
