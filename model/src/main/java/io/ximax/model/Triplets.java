package io.ximax.model;

import io.ximax.Internal;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** A sparse matrix of any shape, as a list of entries that each have a place of their own. */
@Internal
public record Triplets(int height, int width, List<Entry> entries) {
  /** Rows and columns count from 0. */
  public record Entry(int row, int column, double value) {}

  /** Adds up the entries that share a place, and sorts them by rows. Zeros keep their places. */
  public static Triplets summed(int height, int width, List<Entry> entries) {
    Map<Long, Entry> sums = new TreeMap<>();
    for (Entry entry : entries) {
      sums.merge(
          (long) entry.row * width + entry.column,
          entry,
          (x, y) -> new Entry(x.row, x.column, x.value + y.value));
    }
    return new Triplets(height, width, List.copyOf(sums.values()));
  }

  public Triplets transposed() {
    return summed(
        width, height, entries.stream().map(e -> new Entry(e.column, e.row, e.value)).toList());
  }
}
