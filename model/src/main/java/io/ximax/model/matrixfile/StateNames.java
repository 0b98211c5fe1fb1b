package io.ximax.model.matrixfile;

import io.ximax.model.Note;
import io.ximax.model.matrixfile.Surroundings.Item;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Labels a matrix with the names of the states that stand beside it. */
final class StateNames {
  /** Those of MATLAB, Octave, people, OpenModelica, ANDES and python-control, the surest first. */
  private static final List<String> NAMES =
      List.of("statename", "stname", "states", "statenames", "statevars", "xname", "statelabels");

  private StateNames() {}

  static boolean isName(String name) {
    return NAMES.contains(Surroundings.plain(name));
  }

  /** Names that cannot be used get a note. Labels that the matrix has itself come first. */
  static FileMatrix applied(Surroundings around, String key) {
    FileMatrix matrix = around.matrix();
    boolean rows = key.matches("[AEB]");
    boolean columns = key.matches("[AECK]");
    if (!(rows || columns) || isLabelled(matrix, rows, columns)) {
      return matrix;
    }
    int count = rows ? matrix.values().rows() : matrix.values().columns();
    List<Item> lists =
        Stream.concat(
                around.ownModels().stream()
                    .flatMap(model -> model.part(StateSpace.STATE_NAMES).stream()),
                around.beside(StateNames::isName).stream()
                    .sorted(
                        Comparator.comparingInt(
                            item -> NAMES.indexOf(Surroundings.plain(item.ownName())))))
            .filter(item -> !isBlank(item.value()))
            .toList();
    for (Item item : lists) {
      List<String> names = texts(item.value());
      if (names.size() == count && Set.copyOf(names).size() == count && !names.contains("")) {
        List<Labels> labels = List.of(Labels.certain(names));
        return matrix.labelled(
            rows ? labels : matrix.rowLabels(),
            columns && count == matrix.values().columns() ? labels : matrix.columnLabels());
      }
    }
    // The columns of K may be outputs, so it is no fault if the names do not fit them.
    return lists.isEmpty() || key.equals("K")
        ? matrix
        : matrix.with(
            Note.Code.LABELS_IGNORED.note(
                "%s (%s) cannot be read as the names of %s states, so the matrix is read by"
                    + " position",
                around.describe(lists.get(0).name()), lists.get(0).value().description(), count));
  }

  private static boolean isLabelled(FileMatrix matrix, boolean rows, boolean columns) {
    return (rows && matrix.rowLabels().stream().anyMatch(Labels::isCertain))
        || (columns && matrix.columnLabels().stream().anyMatch(Labels::isCertain));
  }

  /** A model whose states have no names keeps an empty text for each. */
  private static boolean isBlank(Stored names) {
    if (names instanceof Stored.Grid grid) {
      return grid.items().get().stream()
          .allMatch(item -> !(item instanceof Stored.Grid) && isBlank(item));
    }
    return names.isEmpty()
        || (names.description().equals(Stored.TEXT)
            && texts(names).stream().allMatch(String::isEmpty));
  }

  static List<String> texts(Stored stored) {
    List<Stored> items = stored instanceof Stored.Grid grid ? grid.items().get() : List.of(stored);
    return items.stream()
        .flatMap(
            item -> item instanceof Stored.Text text ? text.lines().get().stream() : Stream.of(""))
        .toList();
  }
}
