package io.ximax.search.design.margin;

import io.ximax.Internal;
import java.util.Locale;

/** How the quadratic test of a network is split into small inequalities. */
@Internal
public enum Decomposition {
  /** Not at all. */
  WHOLE,
  /** Over the cliques of a chordal graph that holds its links, which loses nothing. */
  CLIQUES,
  /** Over its linked pairs, which is sufficient, but may lose margin. */
  PAIRS;

  /** The name as files spell it. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
