package io.ximax.model.robust;

import io.ximax.model.certificate.subject.Subject;
import io.ximax.model.stability.Subjects;
import io.ximax.model.system.CoupledSystem;
import io.ximax.model.system.Family;

/** Runs one of the two methods of the full criterion by itself. The benchmark uses it. */
public final class OneMethod {
  private OneMethod() {}

  /** The margin that it proves. */
  public static double margin(CoupledSystem system, boolean overFrequency) {
    Subject subject = Subjects.of(system);
    RobustSystem robust = RobustSystem.of(system);
    Aim aim = new Aim(system, robust::worstSearch, 0);
    robust.unstable().ifPresent(aim::heed);
    CoverMethod method =
        overFrequency
            ? new FrequencyMethod(
                system,
                subject,
                StateGroup.of(subject, system.uncertainty(), system.time()),
                new ProofJournal())
            : new LyapunovMethod(system, subject, new StateMatrices(Family.whole(system)));
    return method.fromZero(aim).reached();
  }
}
