package io.ximax.search.design.margin.gains;

/** What a {@link Sensitivity} gives a search to follow. */
public enum Guidance {
  NONE,
  GRADIENT,
  STEP
}
