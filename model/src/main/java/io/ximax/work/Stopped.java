package io.ximax.work;

/** Unwinds work whose time has run out, or that was interrupted. */
public final class Stopped extends RuntimeException {
  private static final long serialVersionUID = 1L;

  Stopped() {
    super("the work was stopped", null, false, false);
  }
}
