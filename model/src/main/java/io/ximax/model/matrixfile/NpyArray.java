package io.ximax.model.matrixfile;

import io.ximax.model.Limits;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * One NumPy array. Its header is matched as text and never evaluated, and nothing is unpickled.
 *
 * @param type as in {@code <f8}, or empty for an array of records
 * @param start where its data begins
 */
record NpyArray(String type, long[] shape, boolean byColumn, int start) {
  static final String MAGIC = "\u0093NUMPY";

  /** The longest header that is read. NumPy's own limit is lower. */
  static final int HEADER_BYTES = 1 << 16;

  /** Takes at least the header of an array. */
  static NpyArray of(byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    Damage.unless(
        latin1(Damage.take(in, MAGIC.length())).equals(MAGIC), "an array lacks NumPy's signature");
    long length =
        Damage.take(in, 2).get() == 1 ? Damage.take(in, 2).getChar() : Damage.take(in, 4).getInt();
    String header = latin1(Damage.take(in, length));
    long[] shape =
        Pattern.compile("\\d{1,15}")
            .matcher(field(header, "shape", "\\(([\\d\\s,L]*)\\)"))
            .results()
            .mapToLong(size -> Long.parseLong(size.group()))
            .toArray();
    String type = field(header, "descr", "(['\"][^'\"]*|\\[)").substring(1);
    return new NpyArray(
        type, shape, field(header, "fortran_order", "(True|False)").equals("True"), in.position());
  }

  private static String latin1(ByteBuffer bytes) {
    return StandardCharsets.ISO_8859_1.decode(bytes).toString();
  }

  private static String field(String header, String key, String value) {
    Matcher match = Pattern.compile("['\"]" + key + "['\"]\\s*:\\s*" + value).matcher(header);
    Damage.unless(match.find(), "an array's header has no " + key);
    return match.group(1);
  }

  /** The array as a variable. One of a single dimension is a column or a row, as is asked. */
  Stored stored(Supplier<byte[]> content, boolean column) {
    if (type.matches(".?[SU]\\d{1,9}")) {
      return Stored.text(
          () ->
              texts(
                  values(content.get()),
                  Math.max(1, Integer.parseInt(type.replaceAll("\\D", "")))));
    }
    long length = shape.length == 0 ? 1 : shape[0];
    long[] size =
        shape.length >= 2 ? shape : column ? new long[] {length, 1} : new long[] {1, length};
    if (type.matches(".?c\\d+")) {
      return Stored.complex(size);
    }
    if (type.matches(".?O")) {
      return objects(content, new Stored.Shape(size[0], size[1]));
    }
    if (!type.matches("[<>|=](f[248]|[iu][1248]|b1)")) {
      return new Stored.Unreadable(
          type.isEmpty() ? "array of records" : "array of type " + type,
          "save a plain array of dtype float");
    }
    return Stored.dense(
        size, where -> values(content.get()).dense(size[0], size[1], byColumn, where));
  }

  /** Objects are names, or the None that SciPy has for the dt of continuous time, or unreadable. */
  private Stored objects(Supplier<byte[]> content, Stored.Shape size) {
    long count = Math.max(size.rows(), size.columns());
    List<String> items =
        shape.length > 2 || Math.min(size.rows(), size.columns()) > 1 || count > Limits.STATES
            ? List.of()
            : PickledTexts.of(ByteBuffer.wrap(content.get()).position(start)).orElse(List.of());
    if (items.size() == count) {
      return items.stream().allMatch(String::isEmpty) ? Stored.empty() : Stored.text(() -> items);
    }
    return new Stored.Unreadable(
        "pickled objects",
        "ximax never unpickles; save numpy.asarray(A, dtype=float), or a sparse matrix with"
            + " scipy.sparse.save_npz",
        // A single object may be a whole sparse matrix.
        size.isScalar() || shape.length > 2 ? null : size);
  }

  private static List<String> texts(Values characters, int width) {
    return IntStream.range(0, Math.min(characters.count() / width, Limits.STATES + 1))
        .mapToObj(k -> new Values(width, j -> characters.get((long) k * width + j)).text())
        .toList();
  }

  /** The numbers with the last index running fastest, whatever the order of the file. */
  Values rowByRow(byte[] content) {
    Values stored = values(content);
    if (!byColumn || shape.length < 2) {
      return stored;
    }
    Damage.unless(
        Arrays.stream(shape).asDoubleStream().reduce(1, (a, b) -> a * b) == stored.count(),
        "an array has not as many entries as its sizes say");
    return new Values(
        stored.count(),
        k -> {
          long index = 0;
          long rest = k;
          for (int d = shape.length - 1; d >= 0; d--) {
            index = index * shape[d] + rest % shape[d];
            rest /= shape[d];
          }
          return stored.get(index);
        });
  }

  /** The numbers in the order of the file, or the characters of a text. */
  private Values values(byte[] content) {
    ByteBuffer in =
        ByteBuffer.wrap(content)
            .order(type.startsWith(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN)
            .position(start);
    String element =
        type.replaceFirst("^[<>|=]", "").replaceFirst("b1|S\\d+", "u1").replaceFirst("U\\d+", "u4");
    return Values.of(Damage.take(in, in.remaining()), element);
  }
}
