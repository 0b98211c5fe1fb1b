package io.ximax.model.robust;

import io.ximax.model.algebra.Monomial;
import io.ximax.model.certificate.subject.Interconnection;
import io.ximax.model.certificate.subject.LoopEquations;
import io.ximax.model.certificate.subject.Ports;
import io.ximax.model.certificate.subject.Region;
import io.ximax.model.certificate.subject.Subject;
import io.ximax.model.declared.Uncertainty;
import io.ximax.model.frequency.FrequencyProver;
import io.ximax.model.frequency.Realization;
import io.ximax.model.system.TimeBase;
import io.ximax.work.Once;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Some states that all act on each other, with their equations. Safe to share. */
final class StateGroup {
  private final int[] states;
  private final LoopEquations whole;
  private final LoopEquations loop;
  private final ModeAscent ascent;
  private final boolean coupled;
  private final Supplier<Optional<Interconnection>> channels;

  private StateGroup(int[] states, LoopEquations closed, Uncertainty uncertainty, TimeBase time) {
    this.states = states;
    Region unit = Region.of(uncertainty, 0, 1, /* absolute= */ true);
    whole = hasPorts(uncertainty) ? Ports.opened(closed, uncertainty) : closed;
    loop = whole.on(unit, uncertainty);
    ascent = new ModeAscent(closed.on(unit, uncertainty), uncertainty, time);
    coupled =
        loop.terms().keySet().stream()
            .flatMapToInt(Monomial::factors)
            .anyMatch(
                axis ->
                    axis == 0
                        || (uncertainty.kindOf(axis) == Uncertainty.Kind.DYNAMIC
                            && uncertainty.grows(axis - 1)));
    channels = new Once<>(() -> Realization.of(loop));
  }

  /**
   * Whether what varies in time is to be proved over frequency. Lyapunov cells do that where they
   * can.
   */
  static boolean hasPorts(Uncertainty uncertainty) {
    return uncertainty.varies() && uncertainty.needsFrequencies() && Ports.canTake(uncertainty);
  }

  /** The groups in which a system is block triangular. With ports it is one. */
  static List<StateGroup> of(Subject subject, Uncertainty uncertainty, TimeBase time) {
    return (hasPorts(uncertainty)
            ? List.of(IntStream.range(0, subject.order()).toArray())
            : subject.pattern(uncertainty).loops())
        .stream()
            .map(
                states ->
                    new StateGroup(
                        states, LoopEquations.of(subject, uncertainty, states), uncertainty, time))
            .toList();
  }

  int[] states() {
    return states;
  }

  /** Its equations with the terms too that are 0 all over the ranges. */
  LoopEquations whole() {
    return whole;
  }

  LoopEquations loop() {
    return loop;
  }

  ModeAscent ascent() {
    return ascent;
  }

  /** There are none if they would be above their limit. */
  Optional<Interconnection> channels() {
    return channels.get();
  }

  /** Whether the coupling changes it at fixed values of the parameters. */
  boolean isCoupled() {
    return coupled;
  }

  /** About the multiply-adds of one cell of frequencies. */
  double cellWork() {
    return loop.isConstant()
        ? 0
        : channels().map(FrequencyProver::work).orElse(Double.POSITIVE_INFINITY);
  }
}
