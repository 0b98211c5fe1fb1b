package io.ximax.studies.kind.margin;

import io.ximax.model.document.Numbers;
import io.ximax.model.system.Feedback;
import io.ximax.studies.results.Cell;
import io.ximax.studies.results.Lines;
import io.ximax.studies.results.TextTable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/**
 * The optimized gains for a reader: a few in a sentence, and more as a matrix or a list. Each has
 * all the digits that were proved.
 */
record GainsText(MarginResult result) {
  private static final int MOST_INLINE = 6;
  private static final int MOST_LISTED = 60;
  private static final int LARGEST_SIDE = 16;

  Optional<String> inline() {
    return Optional.of(result.gains())
        .filter(gains -> gains.size() <= MOST_INLINE && result.optimized().k().isEmpty())
        .map(gains -> Cell.of(gains).shown());
  }

  boolean needsRoom() {
    return inline().isEmpty() || result.optimized().controller().isPresent();
  }

  /** What a line does not hold, and the line of a model file that gives its controller. */
  String below(int width) {
    return (inline().isPresent() ? "" : listed(width))
        + result.optimized().controller().map(own -> "controller: " + own.text() + "\n").orElse("");
  }

  private String listed(int width) {
    Map<String, Double> rest = new LinkedHashMap<>(result.gains());
    DMatrixRMaj k =
        result
            .optimized()
            .k()
            .filter(own -> Math.max(own.numRows, own.numCols) <= LARGEST_SIDE)
            .orElse(null);
    return (k == null ? "" : matrix(k, rest).render(width))
        + (rest.isEmpty() ? "" : Lines.wrapped(list(rest), width));
  }

  /** Takes its entries out of some gains. */
  private static TextTable matrix(DMatrixRMaj k, Map<String, Double> gains) {
    TextTable table =
        new TextTable(
            IntStream.rangeClosed(0, k.numCols)
                .mapToObj(j -> j == 0 ? "K" : Integer.toString(j))
                .toList());
    for (int i = 0; i < k.numRows; i++) {
      List<String> row = new ArrayList<>(List.of(Integer.toString(i + 1)));
      for (int j = 0; j < k.numCols; j++) {
        gains.remove(new Feedback.Entry(i, j).name());
        row.add(Numbers.inFull(k.get(i, j)));
      }
      table.add(row);
    }
    return table;
  }

  private static String list(Map<String, Double> gains) {
    Map<String, Double> first = new LinkedHashMap<>();
    gains.entrySet().stream()
        .limit(MOST_LISTED)
        .forEach(gain -> first.put(gain.getKey(), gain.getValue()));
    return Cell.of(first).shown()
        + (gains.size() > MOST_LISTED
            ? ", and %s more, which summary.csv and design.mat hold\n"
                .formatted(gains.size() - MOST_LISTED)
            : "\n");
  }
}
