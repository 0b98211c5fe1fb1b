package io.ximax.model.assessment;

import io.ximax.Internal;
import io.ximax.model.document.Numbers;
import io.ximax.model.system.Model;
import io.ximax.model.system.TimeBase;
import java.util.Arrays;
import java.util.Optional;
import org.ejml.data.Complex_F64;

/**
 * The neutral modes that an answer leaves out.
 *
 * @param eigenvalues the real and the imaginary part of each
 * @param period the sampling period, or 0 in continuous time
 */
@Internal
public record SetAside(double[][] eigenvalues, double period) {
  public static Optional<SetAside> of(Model model) {
    return Optional.ofNullable(model.reduction())
        .map(reduction -> new SetAside(reduction.eigenvalues(), model.period()));
  }

  /** The time in which the fastest of them doubles, or NaN if none grows. */
  public double doublingTime() {
    TimeBase time = new TimeBase(period, 0);
    return Arrays.stream(eigenvalues)
        .mapToDouble(parts -> -time.rateOf(new Complex_F64(parts[0], parts[1])))
        .filter(growth -> growth > 0)
        .map(growth -> StrictMath.log(2) / growth)
        .min()
        .orElse(Double.NaN);
  }

  /** Their name in a sentence, which says so if one grows. */
  public String described() {
    return "the neutral modes at "
        + Numbers.pairs(eigenvalues)
        + (Double.isNaN(doublingTime())
            ? ""
            : " (one grows, with a doubling time of %s)"
                .formatted(Numbers.format(doublingTime(), 3)));
  }
}
