package io.ximax.model.matrixfile;

import io.ximax.model.Note;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * A matrix with all else that its file says of it.
 *
 * @param rowLabels none, or one set
 * @param columnLabels each line above the matrix that could be its header, the nearest last
 * @param blocks the heights of its rows of blocks, if it was stored in blocks
 * @param neighbours those variables beside it that describe a system, such as E or a sample time
 * @param notes on how it was read
 */
public record FileMatrix(
    SparseMatrix values,
    List<Labels> rowLabels,
    List<Labels> columnLabels,
    List<Integer> blocks,
    Map<Neighbour, Variable> neighbours,
    List<Note> notes) {
  /** What a variable beside a matrix may be. */
  public enum Neighbour {
    MASS_MATRIX,
    FEEDTHROUGH,
    SAMPLE_TIME
  }

  /** Such a variable, as in "Ts in plant.mat". */
  public record Variable(String description, Supplier<FileMatrix> read) {}

  static FileMatrix of(SparseMatrix values) {
    return new FileMatrix(values, List.of(), List.of(), List.of(), Map.of(), List.of());
  }

  /** Its first entry, which is all of a scalar. */
  public double first() {
    double[] sum = {0};
    values.forEach((row, column, value) -> sum[0] += row + column == 0 ? value : 0);
    return sum[0];
  }

  FileMatrix labelled(List<Labels> rows, List<Labels> columns) {
    return new FileMatrix(values, rows, columns, blocks, neighbours, notes);
  }

  FileMatrix beside(Map<Neighbour, Variable> variables) {
    Map<Neighbour, Variable> all = new TreeMap<>(neighbours);
    all.putAll(variables);
    return new FileMatrix(values, rowLabels, columnLabels, blocks, all, notes);
  }

  public FileMatrix with(Note note) {
    return new FileMatrix(
        values,
        rowLabels,
        columnLabels,
        blocks,
        neighbours,
        Stream.concat(Stream.of(note), notes.stream()).toList());
  }

  public FileMatrix negated() {
    return new FileMatrix(
        values.mapped(value -> -value), rowLabels, columnLabels, blocks, neighbours, notes);
  }
}
