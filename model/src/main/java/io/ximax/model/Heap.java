package io.ximax.model;

import io.ximax.Internal;

/** Refuses work that would exhaust Java's heap, before it begins. No result depends on the heap. */
@Internal
public final class Heap {
  /** What the program needs for itself. */
  private static final double BASE = 16 << 20;

  /** The collectors keep part of -Xmx to themselves, and need room to work in. */
  private static final double ADVISED = 1.25;

  private Heap() {}

  /**
   * Checks an estimate against the most that the heap may grow to.
   *
   * @throws InputException with the -Xmx that would do
   */
  public static void require(String what, double bytes) {
    long most = Runtime.getRuntime().maxMemory();
    if (BASE + bytes > most) {
      long needed = 64 * (long) Math.ceil(ADVISED * (BASE + bytes) / (64 << 20));
      throw new InputException(
          "%s needs a heap of about %s MB, and Java has %s MB; give it more with XIMAX_OPTS=-Xmx%sm"
              .formatted(what, needed, most >> 20, needed));
    }
  }
}
