package io.ximax.model.matrixfile;

import io.ximax.model.Note;
import io.ximax.model.document.Numbers;
import io.ximax.model.document.Place;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What MATLAB and Octave print for matrices: names, a common factor, and groups of columns. */
final class ConsoleText {
  private static final Pattern NAME = Pattern.compile("\\s*+([A-Za-z][\\w.]*+)\\s*+=\\s*+");
  private static final Pattern FACTOR =
      Pattern.compile("\\s*+(\\d++\\.?+\\d*+e[+-]\\d{1,3})\\s*+\\*\\s*+");
  private static final Pattern COLUMNS =
      Pattern.compile("\\s*+Columns? (\\d{1,6})(?: (?:through|and|to) (\\d{1,6}))?:?\\s*+");
  private static final Pattern CHATTER =
      Pattern.compile("\\s*+(K?>>|octave:\\d+>|Continuous-time ).*");

  private static final Pattern DISCRETE = Pattern.compile("\\s*+(Sampl\\w+ time|Discrete-time ).*");

  private final List<String> lines;

  /** The printed sample time, −1 if it is not specified, and 0 in continuous time. */
  private final double period;

  ConsoleText(List<String> lines) {
    period =
        lines.stream()
            .filter(DISCRETE.asMatchPredicate())
            .mapToDouble(
                line ->
                    Arrays.stream(line.split("\\s+", -1))
                        .mapToDouble(Numbers::parse)
                        .filter(value -> value > 0)
                        .findFirst()
                        .orElse(-1))
            .max()
            .orElse(0);
    this.lines =
        lines.stream()
            .map(
                line ->
                    CHATTER.matcher(line).matches() || DISCRETE.matcher(line).matches() ? "" : line)
            .toList();
  }

  static boolean recognizes(List<String> lines) {
    return lines.stream()
        .anyMatch(
            line ->
                Stream.of(NAME, FACTOR, COLUMNS).anyMatch(mark -> mark.matcher(line).matches()));
  }

  /** The matrices by name. Output that was copied without its name is {@code ans}. */
  Map<String, Stored> variables() {
    List<Integer> starts = marks(NAME, 0, lines.size());
    Map<String, Stored> variables = new LinkedHashMap<>();
    int named = starts.get(0);
    if (starts.size() == 1
        || lines.subList(0, named).stream()
            .anyMatch(line -> Cells.areNumbers(Separator.SPACES.split(line)))) {
      variables.put("ans", matrix(0, named, List.of()));
    }
    for (int k = 0; k < starts.size() - 1; k++) {
      variables.put(
          match(NAME, starts.get(k)).group(1),
          matrix(starts.get(k) + 1, starts.get(k + 1), lines.subList(0, named)));
    }
    return variables;
  }

  /** The lines of a range that match, and then its end. */
  private List<Integer> marks(Pattern mark, int from, int to) {
    return IntStream.rangeClosed(from, to)
        .filter(k -> k == to || mark.matcher(lines.get(k)).matches())
        .boxed()
        .toList();
  }

  private java.util.regex.MatchResult match(Pattern mark, int line) {
    return mark.matcher(lines.get(line)).results().findFirst().orElseThrow();
  }

  private Stored matrix(int from, int to, List<String> titles) {
    return new Stored.Matrix(
        "printed matrix",
        null,
        place ->
            Headers.withRemarks(scaled(from, to, place), titles)
                .beside(period == 0 ? Map.of() : sampleTime(place)));
  }

  private Map<FileMatrix.Neighbour, FileMatrix.Variable> sampleTime(Place place) {
    SparseMatrix value = new SparseMatrix(1, 1, place);
    value.add(0, 0, Math.min(period, Double.MAX_VALUE));
    return Map.of(
        FileMatrix.Neighbour.SAMPLE_TIME,
        new FileMatrix.Variable(
            "the sample time in " + place.source(), () -> FileMatrix.of(value)));
  }

  private FileMatrix scaled(int from, int to, Place place) {
    int line = marks(FACTOR, from, to).get(0);
    if (line == to) {
      return joined(from, to, place);
    }
    requireBlank(from, line, place);
    BigDecimal factor = new BigDecimal(match(FACTOR, line).group(1));
    // In decimal, 0.0010 times 1.0e+03 is exactly the 1 that a CSV file would hold.
    SparseMatrix values =
        joined(line + 1, to, place)
            .values()
            .mapped(value -> new BigDecimal(Numbers.exact(value)).multiply(factor).doubleValue());
    return FileMatrix.of(values)
        .with(
            Note.Code.ROUNDED_INPUT.note(
                "%s is console output with a common factor, in which small entries have lost their"
                    + " digits; save the matrix to a file for a proof about your own",
                place.source()));
  }

  private FileMatrix joined(int from, int to, Place place) {
    List<Integer> groups = marks(COLUMNS, from, to);
    if (groups.size() == 1) {
      return Table.read(lines.subList(from, to), from + 1, place.source());
    }
    requireBlank(from, groups.get(0), place);
    List<Stored> parts = new ArrayList<>();
    int next = 1;
    for (int k = 0; k < groups.size() - 1; k++) {
      int line = groups.get(k);
      var heading = match(COLUMNS, line);
      int last = Integer.parseInt(Objects.requireNonNullElse(heading.group(2), heading.group(1)));
      FileMatrix part =
          Table.read(lines.subList(line + 1, groups.get(k + 1)), line + 2, place.source());
      if (Integer.parseInt(heading.group(1)) != next
          || last != next + part.values().columns() - 1) {
        throw new Place(place.source(), line + 1)
            .error(
                "columns %s to %s should follow here; a part of the output is missing"
                    .formatted(next, next + part.values().columns() - 1));
      }
      parts.add(new Stored.Matrix("columns", null, where -> part));
      next = last + 1;
    }
    return FileMatrix.of(
        BlockGrid.assemble(new Stored.Grid(1, parts.size(), () -> parts), place).values());
  }

  private void requireBlank(int from, int to, Place place) {
    for (int k = from; k < to; k++) {
      if (Cells.areNumbers(Separator.SPACES.split(lines.get(k)))) {
        throw new Place(place.source(), k + 1)
            .error(
                "these numbers stand before the heading on line %s; copy the whole output of one matrix"
                    .formatted(to + 1));
      }
    }
  }
}
