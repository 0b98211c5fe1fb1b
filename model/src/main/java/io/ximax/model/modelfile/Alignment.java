package io.ximax.model.modelfile;

import io.ximax.model.Note;
import io.ximax.model.document.Fields;
import io.ximax.model.document.Names;
import io.ximax.model.document.Node;
import io.ximax.model.matrixfile.FileMatrix;
import io.ximax.model.matrixfile.Labels;
import io.ximax.model.matrixfile.SparseMatrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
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

  /** An order that others can follow: the model's, or that of a matrix which stays as it is. */
  private record Order(String key, String description, List<Labels> candidates) {}

  private final List<Order> orders = new ArrayList<>();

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
      follow("K", rows("K"), new Order("B", "the columns of B", columns("B")), true, false);
      if (fields.optional("C") != null) {
        alignOutputs();
      }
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
      if (fields.optional(key) != null && !FeedbackPattern.isOnlyNamed(fields.optional(key))) {
        sides.put(
            key, key.equals("B") ? rows(key) : key.matches("[AE]") ? bothSides(key) : columns(key));
      }
    }
    return sides;
  }

  private void alignStates() {
    Node states = fields.optional("states");
    List<String> given =
        fields.optional("subsystems") != null
            ? Layout.read(fields, false).givenNames()
            : Stream.ofNullable(states)
                .flatMap(list -> list.asList().stream())
                .map(state -> state.text("a state"))
                .toList();
    if (!given.stream().allMatch(String::isEmpty)) {
      orders.add(new Order("", "the model's states", List.of(Labels.certain(given))));
    }
    Map<String, String> leaders = new LinkedHashMap<>();
    stateLabels()
        .forEach(
            (key, labels) -> {
              for (Order order : orders) {
                if (follow(key, labels, order, !key.matches("[CK]"), !key.equals("B"))) {
                  leaders.put(key, order.key());
                  return;
                }
              }
              leaders.put(key, key);
              orders.add(new Order(key, "the labels of " + key, labels));
            });
    if (!reordered.isEmpty() && states == null) {
      String leader = Objects.requireNonNull(leaders.get(reordered.get(0)));
      leaders.forEach(
          (key, own) -> {
            if (!own.equals(leader)) {
              throw fields
                  .required(key)
                  .error(
                      "%s is reordered by its labels, and %s has none that say which order it follows; label it too, or list the states in its order under 'states'"
                          .formatted(reordered.get(0), key));
            }
          });
    }
  }

  /** Outputs that are named after the states, in another order, could be meant in either. */
  private void alignOutputs() {
    if (follow("K", columns("K"), new Order("C", "the rows of C", rows("C")), false, true)) {
      return;
    }
    for (Order order : orders) {
      for (Labels names : order.candidates()) {
        if (LabelMatch.best(columns("K"), names.names())
            .filter(
                match ->
                    match.found() == names.names().size()
                        && match.positions().length == match.found()
                        && !match.isInPlace())
            .isPresent()) {
          throw fields
              .required("K")
              .error(
                  "the columns of K name the states in another order than %s, and C has no labels that say which it is; label the rows of C, or leave C out if it is the identity"
                      .formatted(order.description()));
        }
      }
    }
  }

  /** The labels of a square matrix, whose rows and columns must name the same states alike. */
  private List<Labels> bothSides(String key) {
    List<Labels> rows = rows(key).stream().filter(Labels::isCertain).toList();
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
        return List.of(Labels.certain(header.names()));
      }
      boolean counted = match.found() == 0 && (isCounter(header) || isCounter(rows.get(0)));
      disagreeing =
          disagreeing == null
                  && !counted
                  && (header.isCertain() || 2 * match.found() > header.names().size())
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

  /** Puts a matrix into an order. Returns false if its labels say nothing of that order. */
  private boolean follow(
      String key, List<Labels> labels, Order order, boolean rows, boolean columns) {
    SparseMatrix matrix = matrices.get(key);
    LabelMatch match = null;
    List<String> names = List.of();
    for (Labels reference : order.candidates()) {
      int count = reference.names().size();
      // Two titles may well share some of their words, so only all of them count.
      LabelMatch own =
          LabelMatch.best(labels, reference.names())
              .filter(
                  fit ->
                      fit.positions().length == count
                          && (reference.isCertain() || fit.found() == count))
              .orElse(null);
      if (own != null && (match == null || own.found() >= match.found())) {
        match = own;
        names = reference.names();
      }
    }
    if (match == null || matrix == null || (rows && columns && matrix.rows() != matrix.columns())) {
      return false;
    }
    return move(key, matrix, match, names, order.description(), rows, columns);
  }

  private boolean move(
      String key,
      SparseMatrix matrix,
      LabelMatch match,
      List<String> names,
      String source,
      boolean rows,
      boolean columns) {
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
