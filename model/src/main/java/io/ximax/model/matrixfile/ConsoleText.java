package io.ximax.model.matrixfile;

import io.ximax.model.Note;
import io.ximax.model.document.Names;
import io.ximax.model.document.Numbers;
import io.ximax.model.document.Place;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What MATLAB and Octave print for matrices: names, a common factor, and groups of columns. */
final class ConsoleText {
  private static final Pattern NAME = Pattern.compile("\\s*+([A-Za-z][\\w.]*+)\\s*+=\\s*+");
  private static final Pattern FACTOR =
      Pattern.compile("\\s*+(\\d++\\.?+\\d*+e[+-]\\d{1,3})\\s*+\\*\\s*+");
  private static final Pattern COLUMNS =
      Pattern.compile("\\s*+Columns? (\\d{1,6})(?: (?:through|and|to) (\\d{1,6}))?:?\\s*+");
  private static final Pattern PROMPT = Pattern.compile("\\s*+(?:K?>>|octave:\\d+>)(.*)");

  /** Octave prints a scalar on the line of its name, and both print an empty matrix so. */
  private static final Pattern ONE_LINE =
      Pattern.compile("\\s*+([A-Za-z][\\w.]*+)\\s*+=\\s*+(\\S.*)");

  private static final Pattern EMPTY =
      Pattern.compile("\\s*+(\\[](\\(\\d+x\\d+\\))?|\\d+.\\d+ empty .*)\\s*+");

  /** The lines that follow the matrices of a model. */
  private static final Pattern TIME =
      Pattern.compile("\\s*+(Sampl\\w+ time|Discrete-time |Continuous-time ).*");

  private final List<String> printed;

  /** The same with only the lines that belong to matrices or are titles. */
  private final List<String> lines;

  private final Map<String, Stored> variables = new LinkedHashMap<>();
  private final List<StateSpace> models = new ArrayList<>();

  /** The matrices that were printed since the last model ended. */
  private final Map<String, Stored> parts = new LinkedHashMap<>();

  /** What stood before the name of the last A, as "sys." does. */
  private String prefix = "";

  private String last = "";

  /** Whether a sample time was printed since the last matrix. */
  private boolean hasPeriod;

  ConsoleText(List<String> printed) {
    this.printed = printed;
    lines =
        printed.stream()
            .map(
                line ->
                    Stream.of(PROMPT, TIME, ONE_LINE).anyMatch(mark -> mark.matcher(line).matches())
                        ? ""
                        : line)
            .toList();
  }

  static boolean recognizes(List<String> lines) {
    return lines.stream()
        .anyMatch(
            line ->
                Stream.of(NAME, FACTOR, COLUMNS).anyMatch(mark -> mark.matcher(line).matches()));
  }

  /** Output that was copied without its name is {@code ans}. */
  Contents contents() {
    Contents typed = commands();
    Map<String, Stored> set = typed.variables().fields().get();
    Map<Integer, List<String>> setOnLine =
        set.keySet().stream()
            .filter(name -> describesASystem(name) && typed.definitions().containsKey(name))
            .collect(
                Collectors.groupingBy(
                    name -> Objects.requireNonNull(typed.definitions().get(name)).line()));
    models.addAll(typed.models());
    List<Integer> starts = marks(NAME, 0, lines.size());
    int named = starts.get(0);
    List<String> titles =
        printed.subList(0, named).stream()
            .filter(line -> !line.isBlank() && !PROMPT.matcher(line).matches())
            .limit(Headers.MOST_LINES)
            .toList();
    if (starts.size() == 1
        || lines.subList(0, named).stream()
            .anyMatch(line -> Cells.areNumbers(Separator.SPACES.split(line)))) {
      variables.put("ans", matrix(0, named, List.of()));
    }
    int next = 0;
    for (int k = 0; k < lines.size(); k++) {
      setOnLine.getOrDefault(k + 1, List.of()).forEach(name -> variables.put(name, set.get(name)));
      if (k == starts.get(next)) {
        add(match(NAME, k).group(1), matrix(k + 1, starts.get(++next), titles));
      } else if (TIME.matcher(printed.get(k)).matches()) {
        endModel(k);
      } else if (lines.get(k).contains("---")) {
        // The bar of a transfer function, to which the next sample time belongs.
        parts.clear();
      } else if (lines.get(k).isEmpty()) {
        addOneLine(printed.get(k));
      }
    }
    return new Contents(
        new Stored.Struct(() -> variables), models, typed.definitions(), typed.unfollowed());
  }

  /** What was typed at the prompt may have set more than was printed. */
  private Contents commands() {
    List<String> commands =
        printed.stream()
            .map(PROMPT::matcher)
            .map(prompt -> prompt.matches() ? prompt.group(1) : "")
            .toList();
    return new MatlabScript("").follow(Statement.ofEachLine(commands));
  }

  private static boolean describesASystem(String name) {
    return Surroundings.describesASystem(name.substring(name.lastIndexOf('.') + 1));
  }

  private void addOneLine(String line) {
    Matcher assignment = ONE_LINE.matcher(line);
    if (!assignment.matches()) {
      return;
    }
    String name = assignment.group(1);
    double value = Numbers.parse(assignment.group(2).replaceFirst("[;\\s]++$", ""));
    if (EMPTY.matcher(assignment.group(2)).matches()) {
      add(name, Stored.empty());
    } else if (Double.isFinite(value)) {
      add(name, Stored.scalar(value));
    } else if (describesASystem(name) || variables.containsKey(name)) {
      add(name, new Stored.Unreadable("printed as " + Names.quote(line.strip()), ""));
    }
  }

  private void add(String name, Stored value) {
    String[] path = name.split("\\.", 2);
    if (path.length == 1) {
      variables.put(name, value);
    } else {
      Map<String, Stored> fields = new LinkedHashMap<>();
      if (variables.get(path[0]) instanceof Stored.Struct struct) {
        fields.putAll(struct.fields().get());
      }
      fields.put(path[1], value);
      variables.put(path[0], new Stored.Struct(() -> fields));
    }
    String part = StateSpace.property(name.substring(name.lastIndexOf('.') + 1));
    if (part.equals("A")) {
      prefix = name.substring(0, name.length() - 1);
      // Octave prints e before a, and MATLAB prints it last.
      parts.keySet().removeIf(earlier -> !(earlier.equals("E") && last.equals(prefix + "e")));
    }
    parts.put(part, value);
    last = name;
    hasPeriod = false;
  }

  /** A sample time that follows no whole model is left as a variable. */
  private void endModel(int line) {
    String text = printed.get(line).strip();
    boolean continuous = text.startsWith("Continuous");
    Stored period = continuous ? Stored.scalar(0) : period(text);
    if (parts.containsKey("A") && parts.containsKey("B")) {
      parts.put(StateSpace.PERIOD, period);
      models.add(new StateSpace("the model that ends on line " + (line + 1), Map.copyOf(parts)));
    } else if (!continuous && !(hasPeriod && text.startsWith("Discrete"))) {
      add(prefix + "Sample time", period);
    }
    hasPeriod = !continuous;
    parts.clear();
  }

  /** −1 stands for a period that is not specified. */
  private static Stored period(String line) {
    return Stored.scalar(
        Arrays.stream(line.split("\\s+", -1))
            .mapToDouble(Numbers::parse)
            .filter(value -> value >= 0 && Double.isFinite(value))
            .findFirst()
            .orElse(-1));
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
    List<String> filled =
        lines.subList(from, to).stream().filter(line -> !line.isBlank()).limit(2).toList();
    if (filled.size() == 1 && EMPTY.matcher(filled.get(0)).matches()) {
      return Stored.empty();
    }
    Stream<String> within = printed.subList(from, to).stream().filter(ONE_LINE.asMatchPredicate());
    List<String> remarks = Stream.concat(titles.stream(), within).toList();
    return new Stored.Matrix(
        "printed matrix",
        filled.size() == 1 && Cells.isNumber(filled.get(0).strip()) ? new Stored.Shape(1, 1) : null,
        place -> Headers.withRemarks(scaled(from, to, place), remarks));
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
    List<Stored> columns = new ArrayList<>();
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
      columns.add(new Stored.Matrix("columns", null, where -> part));
      next = last + 1;
    }
    return FileMatrix.of(
        BlockGrid.assemble(new Stored.Grid(1, columns.size(), () -> columns), place).values());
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
