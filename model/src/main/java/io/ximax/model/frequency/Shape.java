package io.ximax.model.frequency;

import java.util.Arrays;
import java.util.List;

/** One diagonal block of a scaling. */
record Shape(int size, Form form) {
  /** What its entries may be. */
  enum Form {
    /** Any, for a real range or an arc. */
    FREE,
    /** For a disc. */
    HERMITIAN,
    /** Real and the same at both ends, for a parameter that varies in time. */
    REAL,
    /** The same, and a multiple of I. */
    SCALAR
  }

  static List<Shape> free(int[] sizes) {
    return Arrays.stream(sizes).mapToObj(size -> new Shape(size, Form.FREE)).toList();
  }

  static int[] sizes(List<Shape> shapes) {
    return shapes.stream().mapToInt(Shape::size).toArray();
  }
}
