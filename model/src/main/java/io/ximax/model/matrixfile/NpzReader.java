package io.ximax.model.matrixfile;

import io.ximax.model.document.Place;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;

/** NumPy's archives of arrays, and the sparse matrices that SciPy stores as such. */
final class NpzReader {
  private static final String SUFFIX = ".npy";

  private final Archive archive;
  private final Place place;

  NpzReader(Archive archive, Place place) {
    this.archive = archive;
    this.place = place;
  }

  static boolean recognizes(Archive archive) {
    return archive.names().stream().anyMatch(name -> name.endsWith(SUFFIX));
  }

  boolean isSparse() {
    return Stream.of("format", "shape", "data").allMatch(this::has);
  }

  Map<String, Stored> variables(boolean column) {
    Map<String, Stored> variables = new LinkedHashMap<>();
    for (String entry : archive.names()) {
      if (entry.endsWith(SUFFIX)) {
        String name = entry.substring(0, entry.length() - SUFFIX.length());
        variables.put(name, header(name).stored(() -> archive.content(entry), column));
      }
    }
    return variables;
  }

  /** What {@code scipy.sparse.save_npz} wrote, in any of its five layouts. */
  Stored sparse() {
    Sizes.checkBytes(archive.names().stream().mapToDouble(archive::size).sum(), place);
    if (header("data").type().matches(".?c\\d+")) {
      return Stored.complex();
    }
    Values shape = values("shape");
    if (shape.count() != 2) {
      return new Stored.Unreadable("sparse array that has not two dimensions", "reshape it");
    }
    long[] size = {shape.whole(0), shape.whole(1)};
    return Stored.array(
        size,
        0,
        where ->
            switch (values("format").text()) {
              case "csc" ->
                  values("data")
                      .byColumns(size[0], size[1], values("indptr"), values("indices"), where);
              case "csr" ->
                  values("data")
                      .byColumns(size[1], size[0], values("indptr"), values("indices"), where)
                      .transposed();
              case "coo" -> coordinates(new SparseMatrix(size[0], size[1], where));
              case "dia" -> diagonals(new SparseMatrix(size[0], size[1], where));
              case "bsr" -> blocks(new SparseMatrix(size[0], size[1], where));
              default -> throw new Damage("its sparse layout is unknown");
            });
  }

  private SparseMatrix coordinates(SparseMatrix matrix) {
    Values data = values("data");
    boolean joined = has("coords");
    Values rows = values(joined ? "coords" : "row");
    Values columns = joined ? rows : values("col");
    for (long k = 0; k < data.count(); k++) {
      matrix.add(rows.whole(k), columns.whole(joined ? data.count() + k : k), data.get(k));
    }
    return matrix;
  }

  private SparseMatrix diagonals(SparseMatrix matrix) {
    Values data = values("data");
    Values offsets = values("offsets");
    int length = data.count() / Math.max(1, offsets.count());
    for (int d = 0; d < offsets.count(); d++) {
      for (int column = 0; column < Math.min(length, matrix.columns()); column++) {
        long row = (long) column - offsets.whole(d);
        if (row >= 0 && row < matrix.rows()) {
          matrix.add((int) row, column, data.get((long) d * length + column));
        }
      }
    }
    return matrix;
  }

  private SparseMatrix blocks(SparseMatrix matrix) {
    long[] shape = header("data").shape();
    Damage.unless(
        shape.length == 3
            && shape[1] > 0
            && shape[2] > 0
            && shape[1] <= matrix.rows()
            && shape[2] <= matrix.columns(),
        "its blocks have no valid size");
    Values data = values("data");
    Values starts = values("indptr");
    Values columns = values("indices");
    long area = shape[1] * shape[2];
    int block = 0;
    for (int row = 0; row < matrix.rows() / shape[1]; row++) {
      for (; block < starts.whole(row + 1L); block++) {
        for (long k = 0; k < area; k++) {
          matrix.add(
              (int) (row * shape[1] + k / shape[2]),
              (int) (columns.whole(block) * shape[2] + k % shape[2]),
              data.get(block * area + k));
        }
      }
    }
    return matrix;
  }

  private boolean has(String name) {
    return archive.names().contains(name + SUFFIX);
  }

  private NpyArray header(String name) {
    return NpyArray.of(archive.beginning(name + SUFFIX, NpyArray.HEADER_BYTES));
  }

  private Values values(String name) {
    return header(name).rowByRow(archive.content(name + SUFFIX));
  }
}
