package io.ximax.model.certificate;

import com.fasterxml.jackson.core.JsonGenerator;
import io.ximax.model.Dyadic;
import io.ximax.model.Triplets;
import java.io.IOException;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * How format 3 writes a coefficient that is no double: as a text such as {@code "-12345*2^-70"}.
 */
final class ExactNumbers {
  private static final Pattern TEXT = Pattern.compile("(-?[0-9]{1,20000})\\*2\\^(-?[0-9]{1,6})");

  private ExactNumbers() {}

  static void write(JsonGenerator out, Triplets.Entry entry) throws IOException {
    Dyadic number = entry.unrounded();
    if (number == null) {
      out.writeNumber(entry.value());
    } else {
      out.writeString(number.mantissa() + "*2^" + number.exponent());
    }
  }

  /** Takes a number of a parsed file, or such a text. */
  static Triplets.Entry read(int row, int column, Object value, String key) {
    Matcher text = value instanceof String written ? TEXT.matcher(written) : null;
    return text != null && text.matches()
        ? Triplets.Entry.of(
            row, column, new Dyadic(new BigInteger(text.group(1)), Integer.parseInt(text.group(2))))
        : new Triplets.Entry(row, column, Parsed.number(value, "each entry of " + key));
  }

  /** The entries of a sparse matrix, in the order written. */
  static List<Triplets.Entry> entries(Map<?, ?> matrix) {
    int[] rows = Parsed.indices(matrix.get("rows"), "the rows of a sparse matrix");
    int[] columns = Parsed.indices(matrix.get("columns"), "the columns of a sparse matrix");
    List<?> values = Parsed.list(matrix.get("values"), "the values of a sparse matrix");
    Shapes.require(
        rows.length == values.size() && columns.length == rows.length,
        "a sparse matrix needs a row and a column for each value");
    return IntStream.range(0, rows.length)
        .mapToObj(k -> read(rows[k], columns[k], values.get(k), "a sparse matrix"))
        .toList();
  }
}
