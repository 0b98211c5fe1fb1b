package io.ximax.model.tuning;

import io.ximax.model.pencil.GainPencil;
import io.ximax.model.robust.RobustSystem;
import io.ximax.model.system.CoupledSystem;
import io.ximax.model.system.Model;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.Complex_F64;

/** The decay rate at one coupling, which is negative while a mode grows. */
public final class DecayMeasure extends Measure {
  /** What varies in time is taken to cost at least this share of the fastest mode's magnitude. */
  private static final double LEAST_COST = 1e-9;

  private final double coupling;

  /** Takes a magnitude of ξ. */
  public DecayMeasure(Model model, double coupling) {
    super(model);
    this.coupling = coupling;
  }

  @Override
  public double top() {
    return model.period() > 0
        ? -StrictMath.log(ModeExcess.DEADBEAT) / model.period()
        : Double.MAX_VALUE;
  }

  @Override
  Level level(double[] registers, double[] scalings, Case own, double top) {
    Condition plain = condition(registers, scalings, own, coupling, 0);
    ModeExcess slowest = ModeExcess.of(plain);
    if (slowest == null) {
      return new Level(Double.NEGATIVE_INFINITY, () -> new double[0]);
    }
    double rate = -slowest.value();
    if (!plain.varies()) {
      return new Level(rate, () -> times(-1, slowest.gradient()));
    }
    // A peak gain grows like 1 over the distance of the boundary from the slowest mode.
    double speed =
        model.period() > 0
            ? 1 / model.period()
            : slowest.modes().stream()
                .mapToDouble(Complex_F64::getMagnitude)
                .reduce(Double.MIN_NORMAL, Math::max);
    double end = -StrictMath.log(Math.max(rate - top, LEAST_COST * speed));
    Crossing crossing =
        Crossing.find(
            t -> condition(registers, scalings, own, coupling, rate - StrictMath.exp(-t)),
            rate > top ? end : -StrictMath.log(0.5 * Math.abs(rate) + LEAST_COST * speed),
            end);
    double cost = StrictMath.exp(-crossing.place());
    if (crossing.place() == end) {
      return new Level(rate, () -> times(-1, slowest.gradient()));
    }
    return new Level(rate - cost, () -> times(cost, crossing.gradient().get()));
  }

  private static double[] times(double factor, double[] values) {
    return Arrays.stream(values).map(value -> factor * value).toArray();
  }

  @Override
  Worst constant(double[] gains) {
    CoupledSystem system = model.system(gains);
    if (model.uncertainty().parameters().isEmpty()) {
      Case only = nominal(coupling);
      ModeExcess slowest =
          ModeExcess.of(
              condition(
                  GainPencil.registers(model, gains), new double[scalings()], only, coupling, 0));
      return new Worst(
          slowest == null ? Double.NEGATIVE_INFINITY : -slowest.value(), List.of(only));
    }
    RobustSystem robust = RobustSystem.of(system);
    double[] point = robust.slowest(coupling);
    return new Worst(
        robust.modes(radial.absolute(point)).stream()
            .mapToDouble(mode -> Math.min(top(), system.time().rateOf(mode)))
            .min()
            .orElse(Double.NEGATIVE_INFINITY),
        List.of(caseAt(robust, point)));
  }

  /** The rate of the slowest constant values that a search finds, which no proof can pass. */
  public double ceiling(double[] gains) {
    return constant(gains).value();
  }
}
