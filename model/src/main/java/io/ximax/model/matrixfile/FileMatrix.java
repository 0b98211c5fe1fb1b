package io.ximax.model.matrixfile;

import io.ximax.model.Note;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * A matrix with all else that its file says of it.
 *
 * @param rowLabels none, or one set
 * @param columnLabels each line above the matrix that could be its header, the nearest last
 * @param blocks the heights of its rows of blocks, if it was stored in blocks
 * @param remarks the titles and comments around it
 * @param neighbours of a matrix that is read as A, such as E or a sample time
 * @param notes on how it was read
 */
public record FileMatrix(
    SparseMatrix values,
    List<Labels> rowLabels,
    List<Labels> columnLabels,
    List<Integer> blocks,
    List<String> remarks,
    Map<Neighbour.Role, Neighbour> neighbours,
    List<Note> notes) {
  static FileMatrix of(SparseMatrix values) {
    return inBlocks(values, List.of());
  }

  static FileMatrix inBlocks(SparseMatrix values, List<Integer> blocks) {
    return new FileMatrix(values, List.of(), List.of(), blocks, List.of(), Map.of(), List.of());
  }

  /** Its first entry, which is all of a scalar. */
  public double first() {
    double[] sum = {0};
    values.forEach((row, column, value) -> sum[0] += row + column == 0 ? value : 0);
    return sum[0];
  }

  FileMatrix labelled(List<Labels> rows, List<Labels> columns) {
    return new FileMatrix(values, rows, columns, blocks, remarks, neighbours, notes);
  }

  FileMatrix remarked(List<String> lines) {
    List<String> all = Stream.concat(remarks.stream(), lines.stream()).toList();
    return new FileMatrix(values, rowLabels, columnLabels, blocks, all, neighbours, notes);
  }

  FileMatrix beside(Map<Neighbour.Role, Neighbour> found) {
    return new FileMatrix(values, rowLabels, columnLabels, blocks, remarks, found, notes);
  }

  public FileMatrix with(Note note) {
    List<Note> all = Stream.concat(Stream.of(note), notes.stream()).toList();
    return new FileMatrix(values, rowLabels, columnLabels, blocks, remarks, neighbours, all);
  }

  public FileMatrix negated() {
    return times(-1);
  }

  FileMatrix times(double factor) {
    return new FileMatrix(
        values.mapped(value -> factor * value),
        rowLabels,
        columnLabels,
        blocks,
        remarks,
        neighbours,
        notes);
  }
}
