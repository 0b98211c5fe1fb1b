package io.ximax.model.system;

import io.ximax.Internal;
import io.ximax.model.InputException;
import io.ximax.model.Once;
import io.ximax.model.Reduction;
import io.ximax.model.document.Place;
import io.ximax.model.expression.Tape;
import io.ximax.work.Work;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/** A compiled model: a family of coupled systems over its gains. Immutable, and safe to share. */
public final class Model {
  /** What a model file says beside the dynamics. */
  @Internal
  public record Heading(
      String name,
      String description,
      String source,
      double period,
      boolean couplingImplied,
      @Nullable Reduction reduction,
      Consumer<double[]> gainCheck) {}

  private final Heading heading;
  private final List<Gain> gains;
  private final Coupling coupling;
  private final Partition partition;
  private final Tape tape;
  private final Entries e;
  private final Entries a;
  private final Supplier<ModelPattern> pattern;

  @Internal
  public Model(
      Heading heading,
      List<Gain> gains,
      Coupling coupling,
      Partition partition,
      Tape tape,
      Entries e,
      Entries a) {
    this.heading = heading;
    this.gains = List.copyOf(gains);
    this.coupling = coupling;
    this.partition = partition;
    this.tape = tape;
    this.e = e;
    this.a = a;
    pattern = new Once<>(() -> new ModelPattern(partition, heading.period() > 0, e, a));
  }

  /** About the bytes of heap that analyzing it takes. */
  @Internal
  public double heap() {
    return Math.max(a.heap(), e.heap());
  }

  /** What its terms join, whatever the gains. */
  @Internal
  public ModelPattern pattern() {
    return pattern.get();
  }

  public String name() {
    return heading.name();
  }

  public String description() {
    return heading.description();
  }

  public List<Gain> gains() {
    return gains;
  }

  public Coupling coupling() {
    return coupling;
  }

  public Partition partition() {
    return partition;
  }

  /** The sampling period of a model in discrete time, or 0 for one in continuous time. */
  public double period() {
    return heading.period();
  }

  /** Whether ξ just multiplies whatever joins the subsystems, so that it moves with them. */
  @Internal
  public boolean isCouplingImplied() {
    return heading.couplingImplied();
  }

  /** The neutral modes that were set aside, if any were. */
  @Internal
  public @Nullable Reduction reduction() {
    return heading.reduction();
  }

  /** The dense E and A at some gains and a signed ξ, even where they form no valid system. */
  @Internal
  public List<DMatrixRMaj> matrices(double[] values, double xi) {
    double[] registers = new double[tape.registers()];
    tape.run(values, registers);
    return Stream.of(e, a).map(terms -> terms.evaluate(registers, 1).toDense().at(xi)).toList();
  }

  /** The system at the model's own gains. */
  public CoupledSystem system() {
    return system(Gain.values(gains));
  }

  /**
   * The system at other gains, given in the order of {@link #gains()}.
   *
   * @throws InputException if E(0) is singular, a coefficient is not finite, or the subsystems are
   *     coupled at ξ = 0
   */
  public CoupledSystem system(double[] values) {
    if (values.length != gains.size()) {
      throw new IllegalArgumentException(gains.size() + " gains are needed, not " + values.length);
    }
    double[] registers = new double[tape.registers()];
    tape.run(values, registers);
    // Every answer needs its system, even one that is given after the time has run out.
    return Work.regardless(() -> system(values, registers));
  }

  private CoupledSystem system(double[] values, double[] registers) {
    heading.gainCheck().accept(values);
    try {
      return new CoupledSystem(
          partition,
          coupling,
          heading.period(),
          e.evaluate(registers, 1),
          a.evaluate(registers, 1));
    } catch (InputException cause) {
      throw new Place(heading.source(), 0)
          .error(
              cause.getMessage()
                  + (heading.reduction() == null
                      ? ""
                      : ". That is once the neutral modes are set aside, which adds terms; without"
                          + " 'subsystems', ximax finds some that suit"));
    }
  }

  /** Whether a gain, given by its position, appears in E or A. */
  @Internal
  public boolean dependsOn(int gain) {
    return Stream.concat(e.registers().stream(), a.registers().stream())
        .anyMatch(tape.reach(gain)::get);
  }

  /** The model in coefficient form, or null where it has none: see {@link SeriesForm}. */
  @Internal
  public @Nullable SeriesForm seriesForm() {
    return SeriesForm.of(this, tape, e, a);
  }
}
