package io.ximax.model.robust;

import io.ximax.model.Limits;
import io.ximax.model.certificate.Evidence;
import io.ximax.model.certificate.subject.Subject;
import io.ximax.model.system.CoupledSystem;
import io.ximax.work.Work;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;

/** Proves a system by covering the frequencies at which a mode could cross. */
final class FrequencyMethod implements CoverMethod {
  /** The cells of a usual cover, with the tries that fail. */
  private static final double USUAL_CELLS = 10;

  /** The budget is that of so many cells, within two numbers of multiply-adds. */
  private static final double MOST_CELLS = 2000;

  /** The least effort still gets so many. */
  private static final double FEWEST_CELLS = 100;

  private static final double LEAST_BUDGET = 3e10;
  private static final double MOST_BUDGET = 2e12;

  private final CoupledSystem system;
  private final Subject subject;
  private final List<StateGroup> groups;
  private final ProofJournal journal;

  FrequencyMethod(
      CoupledSystem system, Subject subject, List<StateGroup> groups, ProofJournal journal) {
    this.system = system;
    this.subject = subject;
    this.groups = groups;
    this.journal = journal;
  }

  private double cellWork() {
    return groups.stream().mapToDouble(StateGroup::cellWork).sum();
  }

  @Override
  public double cost() {
    return (system.uncertainty().varies() && !StateGroup.hasPorts(system.uncertainty()))
            || cellWork() > Limits.FREQUENCY_CELL_WORK
        ? Double.POSITIVE_INFINITY
        : USUAL_CELLS * cellWork();
  }

  private double budget() {
    double own = Math.min(MOST_BUDGET, MOST_CELLS * cellWork());
    // A loop has ten margins, and no answer should wait long for one.
    return system.uncertainty().probe() == null ? Math.max(LEAST_BUDGET, own) : own / 2;
  }

  @Override
  public Proof fromZero(Aim aim) {
    FrequencyCover cover =
        Work.regardless(() -> FrequencyCover.of(system, subject, groups, 0, journal)).orElse(null);
    if (cover == null) {
      return Proof.NONE;
    }
    FrequencyStages stages = new FrequencyStages(cover, aim, budget());
    stages.climb();
    return new Proof(cover.certificate().map(Evidence.class::cast), stages.isSpent());
  }

  @Override
  public Optional<Evidence> atNominal(Consumer<double[]> unstable, double effort) {
    double nominal = Math.abs(system.coupling().nominal());
    FrequencyCover cover =
        FrequencyCover.of(system, subject, groups, nominal, new ProofJournal()).orElse(null);
    if (cover == null) {
      return Optional.empty();
    }
    WorkBudget budget =
        new WorkBudget(
            new LongAdder(),
            Math.max(effort * budget() / 2, Math.min(budget() / 2, FEWEST_CELLS * cellWork())));
    Consumer<String> progress =
        count -> Work.current().phases().accept("deciding stability: " + count);
    if (cover.cover(nominal, budget, progress).orElse(null) instanceof BandSearch.Unstable found) {
      Radial radial = new Radial(system.uncertainty());
      unstable.accept(radial.at(radial.absolute(found.point()), nominal));
    }
    return cover.certificate().map(Evidence.class::cast);
  }
}
