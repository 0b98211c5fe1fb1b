package io.ximax.lmi;

import java.util.ArrayList;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * The numbered unknowns of some {@link AffineMatrix} in one problem. Each is I or 0, plus variables
 * unless it is fixed.
 */
public final class Unknowns {
  private record Unknown(int order, boolean fromIdentity, @Nullable MatrixVariable change) {}

  private final List<Unknown> all = new ArrayList<>();

  /** Adds one that is I. */
  public void addIdentity(int order) {
    all.add(new Unknown(order, true, null));
  }

  /** Adds one that is I plus a change. */
  public void addAroundIdentity(MatrixVariable change) {
    all.add(new Unknown(change.order(), true, change));
  }

  /** Adds one that is just its variables. */
  public void add(MatrixVariable value) {
    all.add(new Unknown(value.order(), false, value));
  }

  boolean hasIdentity(int unknown) {
    return all.get(unknown).fromIdentity;
  }

  /** Its variables, of which one that is fixed has none. */
  public @Nullable MatrixVariable variables(int unknown) {
    return all.get(unknown).change;
  }

  /** The value of each. */
  public List<DMatrixRMaj> values(SdpSolution solution) {
    List<DMatrixRMaj> values = new ArrayList<>();
    for (Unknown unknown : all) {
      DMatrixRMaj value =
          unknown.change == null
              ? new DMatrixRMaj(unknown.order, unknown.order)
              : solution.value(unknown.change);
      for (int k = 0; unknown.fromIdentity && k < unknown.order; k++) {
        value.add(k, k, 1);
      }
      values.add(value);
    }
    return values;
  }
}
