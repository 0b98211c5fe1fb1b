package io.ximax.model.robust;

import java.util.concurrent.atomic.LongAdder;

/**
 * The multiply-adds that some searches have spent, and the sum at which they end. No clock enters
 * it.
 */
record WorkBudget(LongAdder spent, double limit) {
  boolean isSpent() {
    return spent.sum() > limit;
  }
}
