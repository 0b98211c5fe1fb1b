package io.ximax.model.modelfile;

import io.ximax.model.InputException;
import io.ximax.model.document.Place;
import io.ximax.model.expression.Coefficient;
import io.ximax.model.system.Entries;
import io.ximax.model.system.Partition;
import java.util.List;

/** Collects the terms of E and A, and applies an implied coupling to the off-diagonal blocks. */
final class Dynamics {
  private final Partition partition;
  private final boolean couplingImplied;
  private final Place place;
  private final Entries e;
  private final Entries a;

  Dynamics(Partition partition, boolean couplingImplied, Place place) {
    this.partition = partition;
    this.couplingImplied = couplingImplied;
    this.place = place;
    e = new Entries(partition);
    a = new Entries(partition);
  }

  boolean isCouplingImplied() {
    return couplingImplied;
  }

  Entries e() {
    return e;
  }

  Entries a() {
    return a;
  }

  /** Refuses matrices that are too large, once all their terms are in. */
  void close() {
    try {
      List.of(a, e).forEach(Entries::layout);
    } catch (InputException tooLarge) {
      throw place.error(String.valueOf(tooLarge.getMessage()));
    }
  }

  /** Adds a term to {@link #e()} or {@link #a()}. */
  void add(Entries matrix, int row, int column, int power, Coefficient coefficient) {
    boolean scaled = couplingImplied && partition.owner(row) != partition.owner(column);
    try {
      matrix.add(row, column, scaled ? power + 1 : power, coefficient);
    } catch (InputException tooLarge) {
      throw place.error(String.valueOf(tooLarge.getMessage()));
    }
  }
}
