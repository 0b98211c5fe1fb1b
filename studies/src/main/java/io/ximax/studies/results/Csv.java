package io.ximax.studies.results;

import io.ximax.model.document.Numbers;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVPrinter;

/** Comma-separated tables in UTF-8. Text that a spreadsheet would run as a formula stays text. */
public final class Csv {
  private static final CSVFormat FORMAT =
      CSVFormat.DEFAULT.builder().setRecordSeparator('\n').get();

  /** A spreadsheet set to semicolons or tabs starts a new cell after those too. */
  private static final Pattern FORMULA = Pattern.compile("(^|[;\\t\\r\\n])(?=[\\s\"]*[-=+@＝＋－＠])");

  private final StringWriter text = new StringWriter();

  public Csv(List<String> header) {
    add(header.stream().<Cell>map(Cell.Text::new).toList());
  }

  public Csv add(List<Cell> cells) {
    try {
      CSVPrinter printer = new CSVPrinter(text, FORMAT);
      for (Cell cell : cells) {
        printer.print(
            cell instanceof Cell.Text
                ? FORMULA.matcher(cell.stored()).replaceAll("$1'")
                : cell.stored());
      }
      printer.println();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return this;
  }

  public byte[] toBytes() {
    return text.toString().getBytes(StandardCharsets.UTF_8);
  }

  /** Some columns of a stored table as points. A file that is missing or damaged gives none. */
  public static List<double[]> points(Path file, String... columns) {
    try (CSVParser table =
        CSVParser.parse(file, StandardCharsets.UTF_8, FORMAT.builder().setHeader().get())) {
      return table.stream()
          .map(row -> Stream.of(columns).map(row::get).mapToDouble(Numbers::parse).toArray())
          .filter(point -> Arrays.stream(point).allMatch(Double::isFinite))
          .toList();
    } catch (IOException | UncheckedIOException | IllegalArgumentException unreadable) {
      return List.of();
    }
  }
}
