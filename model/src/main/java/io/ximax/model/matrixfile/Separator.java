package io.ximax.model.matrixfile;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;

/** What separates the cells of a text table, in order of preference. */
enum Separator {
  SEMICOLON(";"),
  TAB("\t"),
  COMMA(","),
  SPACES(" ");

  private static final Pattern BLANKS = Pattern.compile("\\s+");

  private final String mark;

  Separator(String mark) {
    this.mark = mark;
  }

  /** The separator under which the most of the last lines read as numbers. */
  static Separator detect(List<String> lines) {
    List<String> sample = lines.subList(Math.max(0, lines.size() - 50), lines.size());
    Separator best = SPACES;
    long most = -1;
    long mostCells = 0;
    for (Separator candidate : values()) {
      if (candidate == SPACES || sample.stream().anyMatch(line -> line.contains(candidate.mark))) {
        List<List<String>> rows = sample.stream().map(candidate::split).toList();
        long numeric = rows.stream().filter(Cells::areNumbers).count();
        // Where every line ends in text, the numbers before it decide.
        long cells =
            numeric > 0 ? 0 : rows.stream().flatMap(List::stream).filter(Cells::isNumber).count();
        if (numeric > most || (most == 0 && cells > mostCells)) {
          most = numeric;
          mostCells = cells;
          best = candidate;
        }
      }
    }
    return best;
  }

  /** The trimmed cells of a line, without the empty ones at its end. */
  List<String> split(String line) {
    String text = this == SPACES ? BLANKS.matcher(line.strip()).replaceAll(" ") : line;
    return trimmed(text.indexOf('"') < 0 ? Arrays.asList(text.split(mark, -1)) : unquote(text));
  }

  static String trimmed(String cell) {
    return cell.replace('\u00A0', ' ').strip();
  }

  private static List<String> trimmed(List<String> raw) {
    List<String> cells = new ArrayList<>();
    for (String cell : raw) {
      cells.add(trimmed(cell));
    }
    while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
      cells.remove(cells.size() - 1);
    }
    return cells;
  }

  private List<String> unquote(String line) {
    CSVFormat format =
        CSVFormat.DEFAULT
            .builder()
            .setDelimiter(mark)
            .setIgnoreSurroundingSpaces(this != SPACES)
            .get();
    try (CSVParser parser = CSVParser.parse(line, format)) {
      return parser.getRecords().get(0).toList();
    } catch (IOException | UncheckedIOException unbalancedQuotes) {
      return Arrays.asList(line.split(mark, -1));
    }
  }
}
