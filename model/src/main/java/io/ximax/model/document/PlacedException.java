package io.ximax.model.document;

import io.ximax.model.InputException;

/** Bad input at a known place, which a caller may leave out where it would only confuse. */
public final class PlacedException extends InputException {
  private static final long serialVersionUID = 1L;

  private final String problem;

  PlacedException(Place place, String problem) {
    super(place + ": " + problem);
    this.problem = problem;
  }

  /** The message without the place. */
  public String problem() {
    return problem;
  }
}
