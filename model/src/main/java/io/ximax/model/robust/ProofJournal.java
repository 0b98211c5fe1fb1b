package io.ximax.model.robust;

import io.ximax.model.certificate.subject.Region;
import java.nio.DoubleBuffer;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;

/**
 * The cells that proofs over frequency have closed, each by its extent and its scalings, so that
 * they can go on from there. Nothing in it is trusted: a cell is checked exactly before it is used.
 * Safe to share.
 */
public final class ProofJournal {
  /** The numbers that it holds at most. The oldest give way. */
  private static final int CAPACITY = 1_000_000;

  /** A cell of the group that has some key. */
  record Entry(int key, Region extent, double[] scalings) {
    int length() {
      return 3 + 2 * extent.axes() + scalings.length;
    }
  }

  private final Deque<Entry> entries = new ArrayDeque<>();
  private int length;

  synchronized void add(Entry entry) {
    entries.add(entry);
    length += entry.length();
    while (length > CAPACITY) {
      length -= entries.remove().length();
    }
  }

  synchronized List<Entry> of(int key) {
    return entries.stream().filter(entry -> entry.key == key).toList();
  }

  /** All of it, in finite numbers. */
  public synchronized double[] numbers() {
    DoubleBuffer numbers = DoubleBuffer.allocate(length);
    for (Entry entry : entries) {
      numbers.put(entry.key).put(entry.extent.axes()).put(entry.scalings.length);
      numbers.put(entry.extent.low());
      Arrays.stream(entry.extent.high())
          .forEach(end -> numbers.put(Math.min(end, Double.MAX_VALUE)));
      numbers.put(entry.scalings);
    }
    return numbers.array();
  }

  /** Takes up such numbers, as far as they are well formed. */
  public void restore(double[] stored) {
    DoubleBuffer numbers = DoubleBuffer.wrap(stored);
    while (numbers.remaining() >= 3) {
      int key = (int) numbers.get();
      double axes = numbers.get();
      double count = numbers.get();
      if (!(axes >= 2 && count >= 0 && 2 * axes + count <= numbers.remaining())) {
        return;
      }
      Region extent = new Region(new double[(int) axes], new double[(int) axes]);
      double[] scalings = new double[(int) count];
      numbers.get(extent.low()).get(extent.high()).get(scalings);
      double[] high = extent.high();
      Arrays.setAll(high, k -> high[k] == Double.MAX_VALUE ? Double.POSITIVE_INFINITY : high[k]);
      add(new Entry(key, extent, scalings));
    }
  }
}
