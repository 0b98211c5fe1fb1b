package io.ximax.model.matrixfile;

import io.ximax.model.Limits;
import io.ximax.model.document.Place;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Joins a cell array of blocks into one matrix, as {@code cell2mat} does. */
final class BlockGrid {
  private BlockGrid() {}

  /** An empty cell is a block of zeros, whose size its row and its column give. */
  static FileMatrix assemble(Stored.Grid grid, Place place) {
    List<Stored> items = grid.items().get();
    if (items.isEmpty()) {
      throw place.error("the cell array is empty");
    }
    int[] heights = new int[grid.rows()];
    int[] widths = new int[grid.columns()];
    Map<Integer, SparseMatrix> blocks = new LinkedHashMap<>();
    double entries = 0;
    for (int k = 0; k < items.size(); k++) {
      int i = k % grid.rows();
      int j = k / grid.rows();
      Place cell = new Place("%s{%d,%d}".formatted(place.source(), i + 1, j + 1), 0);
      if (!(items.get(k) instanceof Stored.Matrix matrix)) {
        throw cell.error("a block must be a real matrix, but found " + items.get(k).description());
      }
      if (!matrix.isEmpty()) {
        SparseMatrix block = matrix.read().apply(cell).values();
        fit(heights, i, block.rows(), "rows", cell);
        fit(widths, j, block.columns(), "columns", cell);
        entries += block.nonzeros();
        if (entries > Limits.FILE_ENTRIES) {
          throw place.error(
              "the blocks have more nonzero entries than the limit of " + Limits.FILE_ENTRIES);
        }
        blocks.put(k, block);
      }
    }
    long[] tops = offsets(heights, "row", place);
    long[] lefts = offsets(widths, "column", place);
    SparseMatrix whole = new SparseMatrix(tops[heights.length], lefts[widths.length], place);
    blocks.forEach(
        (k, block) ->
            whole.insert(block, (int) tops[k % grid.rows()], (int) lefts[k / grid.rows()]));
    List<Integer> sizes =
        Arrays.equals(heights, widths) ? Arrays.stream(heights).boxed().toList() : List.of();
    return FileMatrix.inBlocks(whole, sizes);
  }

  private static void fit(int[] sizes, int index, int size, String what, Place cell) {
    if (sizes[index] != 0 && sizes[index] != size) {
      throw cell.error(
          "the block has %s %s, but the blocks in line with it have %s"
              .formatted(size, what, sizes[index]));
    }
    sizes[index] = size;
  }

  private static long[] offsets(int[] sizes, String what, Place place) {
    long[] offsets = new long[sizes.length + 1];
    for (int k = 0; k < sizes.length; k++) {
      if (sizes[k] == 0) {
        throw place.error(
            "every block of %s %s is empty, so its size is not known; write one as zeros"
                .formatted(what, k + 1));
      }
      offsets[k + 1] = offsets[k] + sizes[k];
    }
    return offsets;
  }
}
