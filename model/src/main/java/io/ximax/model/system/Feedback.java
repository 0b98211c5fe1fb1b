package io.ximax.model.system;

import io.ximax.Internal;
import java.util.List;
import java.util.Map;
import org.ejml.data.DMatrixRMaj;

/** A matrix K whose free entries are gains of a model. */
@Internal
public record Feedback(int inputs, int outputs, List<Entry> entries) {
  /** A free entry, counted from 0. */
  public record Entry(int row, int column) {
    /** The name of its gain. */
    public String name() {
      return "K_" + (row + 1) + "_" + (column + 1);
    }
  }

  /** K at some gains. */
  public DMatrixRMaj matrix(Map<String, Double> gains) {
    DMatrixRMaj k = new DMatrixRMaj(inputs, outputs);
    entries.forEach(
        entry -> k.set(entry.row, entry.column, gains.getOrDefault(entry.name(), Double.NaN)));
    return k;
  }
}
