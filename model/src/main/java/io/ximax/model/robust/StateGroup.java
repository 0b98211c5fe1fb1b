package io.ximax.model.robust;

import io.ximax.model.certificate.subject.Interconnection;
import io.ximax.model.certificate.subject.LoopEquations;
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

/** Some states that all act on each other, with their equations. Safe to share. */
final class StateGroup {
  private final int[] states;
  private final LoopEquations loop;
  private final ModeAscent ascent;
  private final Supplier<Optional<Interconnection>> channels;

  private StateGroup(int[] states, LoopEquations loop, ModeAscent ascent) {
    this.states = states;
    this.loop = loop;
    this.ascent = ascent;
    channels = new Once<>(() -> Realization.of(loop));
  }

  /** The groups in which a system is block triangular. */
  static List<StateGroup> of(Subject subject, Uncertainty uncertainty, TimeBase time) {
    Region unit = Region.of(uncertainty, 0, 1, /* absolute= */ true);
    return subject.pattern(uncertainty).loops().stream()
        .map(
            states -> {
              LoopEquations loop = LoopEquations.of(subject, uncertainty, states).on(unit);
              return new StateGroup(states, loop, new ModeAscent(loop, time));
            })
        .toList();
  }

  int[] states() {
    return states;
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

  boolean isCoupled() {
    return loop.terms().keySet().stream().anyMatch(product -> product.powerOf(0) > 0);
  }

  /** About the multiply-adds of one cell of frequencies. */
  double cellWork() {
    return loop.isConstant()
        ? 0
        : channels().map(FrequencyProver::work).orElse(Double.POSITIVE_INFINITY);
  }
}
