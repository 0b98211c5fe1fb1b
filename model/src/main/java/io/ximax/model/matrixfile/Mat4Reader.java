package io.ximax.model.matrixfile;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** MAT files of version 4: a header of five integers, a name and the numbers, over and over. */
final class Mat4Reader {
  private static final int HEADER_BYTES = 20;
  private static final List<String> TYPES = List.of("f8", "f4", "i4", "i2", "u2", "u1");
  private static final int TEXT = 1;
  private static final int SPARSE = 2;

  private Mat4Reader() {}

  /** The format has no signature, but no text begins like its header. */
  static boolean recognizes(byte[] bytes) {
    return bytes.length > HEADER_BYTES && isHeader(inItsOrder(bytes));
  }

  /** The thousands of the first integer are 1 in a big-endian file. */
  private static ByteBuffer inItsOrder(byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    return in.getInt(0) / 1000 == 1 ? in : in.order(ByteOrder.LITTLE_ENDIAN);
  }

  private static boolean isHeader(ByteBuffer header) {
    int code = header.getInt(0) - (header.order() == ByteOrder.BIG_ENDIAN ? 1000 : 0);
    return code >= 0
        && code / 10 < TYPES.size()
        && code % 10 <= SPARSE
        && Math.min(header.getInt(4), header.getInt(8)) >= 0
        && header.getInt(12) >>> 1 == 0
        && header.getInt(16) > 0
        && header.getInt(16) < 4096;
  }

  static Map<String, Stored> read(byte[] bytes) {
    Map<String, Stored> variables = new LinkedHashMap<>();
    for (ByteBuffer in = inItsOrder(bytes); in.hasRemaining(); ) {
      ByteBuffer header = Damage.take(in, HEADER_BYTES);
      Damage.unless(isHeader(header), "a variable has no valid header");
      int code = header.getInt() % 1000;
      long[] size = {header.getInt(), header.getInt()};
      int parts = 1 + header.getInt();
      String name = Values.of(Damage.take(in, header.getInt()), "u1").text();
      String type = TYPES.get(code / 10);
      double length = (double) size[0] * size[1] * parts * (type.charAt(1) - '0');
      Values values = Values.of(Damage.take(in, (long) length), type);
      variables.put(name, parts > 1 ? Stored.complex(size) : variable(code % 10, size, values));
    }
    return variables;
  }

  private static Stored variable(int kind, long[] size, Values values) {
    return switch (kind) {
      case TEXT -> Stored.characters(size[0], values::characters);
      case SPARSE -> size[1] == 4 ? Stored.complex() : sparse(size[0], values);
      default -> Stored.dense(size, where -> values.dense(size[0], size[1], true, where));
    };
  }

  /** Columns of row, column and value, whose last line holds the matrix's size. */
  private static Stored sparse(long lines, Values table) {
    long[] size = {table.whole(lines - 1), table.whole(2 * lines - 1)};
    return Stored.array(
        size,
        0,
        where -> {
          SparseMatrix matrix = new SparseMatrix(size[0], size[1], where);
          for (long k = 0; k < lines - 1; k++) {
            matrix.add(table.whole(k) - 1, table.whole(lines + k) - 1, table.get(2 * lines + k));
          }
          return matrix;
        });
  }
}
