package io.ximax.model.modelfile;

import io.ximax.model.Note;
import io.ximax.model.document.Fields;
import io.ximax.model.document.Names;
import io.ximax.model.matrixfile.FileMatrix;
import io.ximax.model.matrixfile.Labels;
import io.ximax.model.matrixfile.SparseMatrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Brings the matrices of a model into one order by their labels, or refuses them.
 *
 * <p>States run along both sides of A and E, the rows of B and the columns of C. The inputs join
 * the columns of B to the rows of K, and the outputs join the rows of C to the columns of K.
 */
final class Alignment {
  /** What programs and people write where they only count the rows or the columns. */
  private static final Pattern COUNTER =
      Pattern.compile("(?i)(row|r|line|eq|eqn|equation|col|column|var|v|state)[ ._]?\\d+");

  private final Fields fields;
  private final Map<String, FileMatrix> files;
  private final Consumer<Note> notes;
  private final Map<String, SparseMatrix> matrices = new LinkedHashMap<>();
  private final List<String> reordered = new ArrayList<>();
  private final List<String> unlabelled = new ArrayList<>();

  Alignment(Fields fields, Map<String, FileMatrix> files, Consumer<Note> notes) {
    this.fields = fields;
    this.files = files;
    this.notes = notes;
    files.forEach((key, file) -> matrices.put(key, file.values()));
  }

  Map<String, SparseMatrix> matrices() {
    if (files.values().stream()
        .anyMatch(file -> !file.rowLabels().isEmpty() || !file.columnLabels().isEmpty())) {
      alignStates();
      alignGain(columns("B"), rows("K"), "the columns of B", true);
      alignGain(
          rows("C"),
          fields.optional("C") == null ? List.of() : columns("K"),
          "the rows of C",
          false);
    }
    return matrices;
  }

  private List<Labels> rows(String key) {
    FileMatrix file = files.get(key);
    return file == null ? List.of() : file.rowLabels();
  }

  private List<Labels> columns(String key) {
    FileMatrix file = files.get(key);
    return file == null ? List.of() : file.columnLabels();
  }

  /** For each matrix that has states along a side, the lines that could label them. */
  private Map<String, List<Labels>> stateLabels() {
    Map<String, List<Labels>> sides = new LinkedHashMap<>();
    for (String key : List.of("A", "E", "B", fields.optional("C") == null ? "K" : "C")) {
      if (fields.optional(key) != null) {
        sides.put(
            key, key.equals("B") ? rows(key) : key.matches("[AE]") ? bothSides(key) : columns(key));
      }
    }
    return sides;
  }

  private void alignStates() {
    List<String> given =
        fields.optional("subsystems") == null ? List.of() : Layout.read(fields, false).givenNames();
    Labels names = given.stream().allMatch(String::isEmpty) ? null : new Labels(given, true);
    String source = "the model's states";
    for (var side : stateLabels().entrySet()) {
      String key = side.getKey();
      Optional<Labels> own = likeliest(side.getValue());
      if (names == null && own.isPresent()) {
        names = own.get();
        source = "the labels of " + key;
      } else if (names == null
          || !move(key, side.getValue(), names, source, !key.matches("[CK]"), !key.equals("B"))) {
        unlabelled.add(key);
      }
    }
    boolean orderIsStated =
        fields.optional("states") != null || !(reordered.contains("A") || unlabelled.contains("A"));
    if (!reordered.isEmpty() && !unlabelled.isEmpty() && !orderIsStated) {
      throw fields
          .required(unlabelled.get(0))
          .error(
              "the labels of %s are in another order than %s, and %s has none to say which order it follows; label it too, or list the states in its order under 'states'"
                  .formatted(reordered.get(0), source, unlabelled.get(0)));
    }
  }

  private static Optional<Labels> likeliest(List<Labels> candidates) {
    return candidates.stream()
        .filter(Labels::certain)
        .findFirst()
        .or(() -> candidates.stream().reduce((earlier, later) -> later));
  }

  /** The labels of a square matrix, whose rows and columns must name the same states alike. */
  private List<Labels> bothSides(String key) {
    List<Labels> rows = rows(key);
    List<Labels> columns = columns(key);
    if (rows.isEmpty()
        || columns.isEmpty()
        || rows.get(0).names().size() != columns.get(0).names().size()) {
      return rows.isEmpty() ? columns : rows;
    }
    Labels disagreeing = null;
    for (Labels header : columns) {
      LabelMatch match = LabelMatch.best(rows, header.names()).orElseThrow();
      if (match.isInPlace()) {
        return List.of(new Labels(header.names(), true));
      }
      boolean counted = match.found() == 0 && (isCounter(header) || isCounter(rows.get(0)));
      disagreeing =
          disagreeing == null
                  && !counted
                  && (header.certain() || 2 * match.found() >= header.names().size())
              ? header
              : disagreeing;
    }
    if (disagreeing != null) {
      throw fields
          .required(key)
          .error(
              "the rows of %s are labelled %s, but its columns %s; both must name the same states in the same order"
                  .formatted(key, listed(rows.get(0).names()), listed(disagreeing.names())));
    }
    return isCounter(rows.get(0))
        ? Stream.concat(columns.stream(), rows.stream()).toList()
        : Stream.concat(rows.stream(), columns.stream()).toList();
  }

  private static boolean isCounter(Labels labels) {
    return labels.names().stream().allMatch(COUNTER.asMatchPredicate());
  }

  private void alignGain(
      List<Labels> reference, List<Labels> own, String source, boolean alongRows) {
    likeliest(reference).ifPresent(names -> move("K", own, names, source, alongRows, !alongRows));
  }

  /** Puts a matrix in the order of some names. Returns false if its labels say nothing of that. */
  private boolean move(
      String key,
      List<Labels> labels,
      Labels reference,
      String source,
      boolean rows,
      boolean columns) {
    List<String> names = reference.names();
    LabelMatch match = LabelMatch.best(labels, names).orElse(null);
    SparseMatrix matrix = matrices.get(key);
    if (match == null
        || matrix == null
        || (rows && matrix.rows() != names.size())
        || (columns && matrix.columns() != names.size())) {
      return false;
    }
    if (!reference.certain() && match.found() < names.size()) {
      // Two titles may well share some of their words.
      return false;
    }
    if (match.found() == 0) {
      notes.accept(
          Note.Code.LABELS_IGNORED.note(
              "none of the labels of %s (%s) is among %s, so it is read by position",
              key, listed(match.labels().names()), source));
      return false;
    }
    int[] to = places(match, names, key, source);
    if (IntStream.range(0, to.length).anyMatch(k -> to[k] != k)) {
      matrices.put(key, matrix.moved(i -> rows ? to[i] : i, j -> columns ? to[j] : j));
      reordered.add(key);
      notes.accept(
          Note.Code.LABELS_APPLIED.note(
              "%s is reordered by its labels, to follow %s", key, source));
    }
    return true;
  }

  /** Labels of states that the model only counts fill the places that are left, in their order. */
  private int[] places(LabelMatch match, List<String> names, String key, String source) {
    Set<Integer> taken = Arrays.stream(match.positions()).boxed().collect(Collectors.toSet());
    int[] left = IntStream.range(0, names.size()).filter(k -> !taken.contains(k)).toArray();
    List<String> missing =
        Arrays.stream(left).mapToObj(names::get).filter(name -> !name.isEmpty()).toList();
    if (!missing.isEmpty()) {
      throw fields
          .required(key)
          .error(
              "the labels of %s (%s) match only some of %s: they lack %s. Make the names agree, or remove the labels"
                  .formatted(key, listed(match.labels().names()), source, listed(missing)));
    }
    var free = Arrays.stream(left).iterator();
    return Arrays.stream(match.positions())
        .map(position -> position >= 0 ? position : free.nextInt())
        .toArray();
  }

  private static String listed(List<String> names) {
    return names.stream().limit(8).map(Names::quote).collect(Collectors.joining(", "))
        + (names.size() > 8 ? ", ..." : "");
  }
}
