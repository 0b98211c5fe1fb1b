package io.ximax.model.matrixfile;

import io.ximax.model.document.Place;
import java.nio.ByteBuffer;
import java.util.function.IntToDoubleFunction;

/** A flat array of numbers in a binary file, and the matrices that are made of such arrays. */
record Values(int count, IntToDoubleFunction reader) {
  static final Values NONE = new Values(0, k -> 0);

  /** The numbers of a buffer, by NumPy's name for their type: f, i or u, and the size in bytes. */
  static Values of(ByteBuffer in, String type) {
    IntToDoubleFunction reader =
        switch (type) {
          case "f8" -> k -> in.getDouble(8 * k);
          case "f4" -> k -> in.getFloat(4 * k);
          case "f2" -> k -> half(in.getShort(2 * k));
          case "i8" -> k -> (double) in.getLong(8 * k);
          case "i4" -> k -> in.getInt(4 * k);
          case "i2" -> k -> in.getShort(2 * k);
          case "i1" -> in::get;
          case "u8" -> k -> in.getLong(8 * k) + (in.getLong(8 * k) < 0 ? 0x1p64 : 0);
          case "u4" -> k -> (double) Integer.toUnsignedLong(in.getInt(4 * k));
          case "u2" -> k -> in.getChar(2 * k);
          case "u1" -> k -> Byte.toUnsignedInt(in.get(k));
          default -> throw new Damage("its numbers are of an unknown type");
        };
    return new Values(in.limit() / (type.charAt(1) - '0'), reader);
  }

  private static double half(short bits) {
    int exponent = (bits >> 10) & 31;
    int fraction = bits & 1023;
    if (exponent == 31) {
      return Double.NaN;
    }
    return (bits < 0 ? -1 : 1)
        * Math.scalb(exponent == 0 ? 2.0 * fraction : 1024.0 + fraction, exponent - 25);
  }

  double get(long k) {
    Damage.unless(k >= 0 && k < count, "an array is shorter than its sizes say");
    return reader.applyAsDouble((int) k);
  }

  int whole(long k) {
    double value = get(k);
    Damage.unless(value == (int) value, "a size or an index is not a whole number in range");
    return (int) value;
  }

  SparseMatrix dense(long rows, long columns, boolean byColumn, Place place) {
    SparseMatrix matrix = new SparseMatrix(rows, columns, place);
    Damage.unless(count == rows * columns, "a matrix has not as many entries as its sizes say");
    int length = byColumn ? matrix.rows() : matrix.columns();
    for (int k = 0; k < count; k++) {
      matrix.add(byColumn ? k % length : k / length, byColumn ? k / length : k % length, get(k));
    }
    return matrix;
  }

  /** Compressed columns, with these as the entries. There may be room for more than are used. */
  SparseMatrix byColumns(long rows, long columns, Values starts, Values rowOf, Place place) {
    SparseMatrix matrix = new SparseMatrix(rows, columns, place);
    Damage.unless(
        starts.count == columns + 1 && starts.whole(0) == 0,
        "a sparse matrix's index does not fit its size");
    for (int column = 0; column < columns; column++) {
      int end = starts.whole(column + 1L);
      Damage.unless(end >= starts.whole(column), "a sparse matrix's index runs backwards");
      for (int k = starts.whole(column); k < end; k++) {
        matrix.add(rowOf.whole(k), column, get(k));
      }
    }
    return matrix;
  }

  /** The numbers as the code points or UTF-16 units of a text, without its padding. */
  String text() {
    String all = characters();
    return all.indexOf(0) < 0 ? all : all.substring(0, all.indexOf(0));
  }

  /** The same with the zeros, which pad the shorter rows of a matrix of characters. */
  String characters() {
    StringBuilder text = new StringBuilder();
    for (int k = 0; k < count; k++) {
      Damage.unless(Character.isValidCodePoint(whole(k)), "a text holds no character");
      text.appendCodePoint(whole(k));
    }
    return text.toString();
  }
}
