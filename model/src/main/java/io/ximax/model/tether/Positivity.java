package io.ximax.model.tether;

import io.ximax.model.InputException;
import io.ximax.model.document.Numbers;
import java.util.List;

/** Checks on physical quantities. */
final class Positivity {
  private Positivity() {}

  static void require(List<String> names, double... values) {
    for (int k = 0; k < values.length; k++) {
      if (!(values[k] > 0 && Double.isFinite(values[k]))) {
        throw new InputException(
            names.get(k) + " must be a finite number above 0, but is " + Numbers.format(values[k]));
      }
    }
  }
}
