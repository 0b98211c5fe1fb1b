package io.ximax.model.document;

import io.ximax.model.InputException;

/** Where something stands in the input. Line 0 stands for the source as a whole. */
public record Place(String source, int line) {
  public InputException error(String message) {
    return new PlacedException(this, message);
  }

  @Override
  public String toString() {
    return line > 0 ? source + ", line " + line : source;
  }
}
