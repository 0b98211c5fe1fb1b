package io.ximax.search.design.margin.gains;

import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;

/** What was worked out at the latest few points. Any thread may use it. */
public final class Recent<T> {
  private final Map<List<Double>, T> values;

  public Recent(int kept) {
    values =
        Collections.synchronizedMap(
            new LinkedHashMap<>(2 * kept, 1, /* accessOrder= */ true) {
              @Override
              protected boolean removeEldestEntry(Map.Entry<List<Double>, T> eldest) {
                return size() > kept;
              }
            });
  }

  public static List<Double> key(double[] point) {
    return Arrays.stream(point).boxed().toList();
  }

  /** That of a point, which is worked out unless it is known. */
  public T get(double[] point, Supplier<T> source) {
    T found = Objects.requireNonNullElseGet(values.get(key(point)), source);
    values.put(key(point), found);
    return found;
  }
}
