package io.ximax.model.system;

import io.ximax.Internal;
import io.ximax.graph.Graph;
import io.ximax.model.InputException;
import io.ximax.model.algebra.Triplets;
import io.ximax.model.declared.Uncertainty;
import io.ximax.model.linalg.Blocks;
import io.ximax.model.linalg.Matrices;
import io.ximax.work.Once;
import java.util.List;
import java.util.SortedMap;
import java.util.function.Supplier;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/** A model at fixed gains, with a required decay rate σ. Immutable. */
public final class CoupledSystem {
  /** Keeps P/r within the range of doubles. */
  private static final int MOST_DECAY_A_STEP = 100;

  /**
   * The exact coefficients of E and of A by powers of ξ. Either is empty where its blocks are exact
   * as they stand.
   */
  @Internal
  public record Expanded(SortedMap<Integer, Triplets> e, SortedMap<Integer, Triplets> a) {}

  private final Partition partition;
  private final Coupling coupling;
  private final Blocks e;
  private final Blocks a;
  private final Supplier<Expanded> expanded;
  private final Splitting splitting;
  private final TimeBase time;
  private final Uncertainty uncertainty;
  private final Supplier<List<Link>> links;
  private final Supplier<ModelPattern> pattern;
  private final Supplier<Family> family = new Once<>(() -> Family.bySubsystems(this));

  CoupledSystem(
      Model model,
      Blocks e,
      Blocks a,
      Supplier<Expanded> expanded,
      Uncertainty uncertainty,
      Supplier<List<Link>> links) {
    this.links = links;
    this.expanded = expanded;
    this.uncertainty = uncertainty;
    partition = model.partition();
    coupling = model.coupling();
    pattern = model::pattern;
    this.e = e;
    this.a = a;
    splitting =
        Splitting.of(
            partition,
            coupling,
            e,
            a,
            uncertainty.cones().stream()
                .map(cone -> new Wiring(cone, coupling.nominal(), partition).at(Point.ORIGIN))
                .toList());
    time = new TimeBase(model.period(), 0);
  }

  private CoupledSystem(CoupledSystem original, double decay) {
    partition = original.partition;
    coupling = original.coupling;
    e = original.e;
    a = original.a;
    expanded = original.expanded;
    splitting = original.splitting;
    uncertainty = original.uncertainty;
    links = original.links;
    pattern = original.pattern;
    time = new TimeBase(original.time.period(), decay);
  }

  /** The same system, with every margin proving that solutions shrink like exp(−rate · t). */
  public CoupledSystem withDecay(double rate) {
    if (!(rate >= 0 && Double.isFinite(rate))) {
      throw new InputException("the decay rate must be a finite number from 0 up, but is " + rate);
    }
    if (rate * time.period() > MOST_DECAY_A_STEP) {
      throw new InputException(
          "the decay rate times dt is above the limit of " + MOST_DECAY_A_STEP);
    }
    return new CoupledSystem(this, rate);
  }

  public Partition partition() {
    return partition;
  }

  public Coupling coupling() {
    return coupling;
  }

  public double decay() {
    return time.decay();
  }

  @Internal
  public TimeBase time() {
    return time;
  }

  /** That of its model. */
  @Internal
  public ModelPattern pattern() {
    return pattern.get();
  }

  /** All of it, by its subsystems, at any coupling and any values of its parameters. */
  @Internal
  public Family family() {
    return family.get();
  }

  /** Its links by rows, if they are independent. */
  @Internal
  public List<Link> links() {
    return links.get();
  }

  /**
   * What it declares beside its coupling. Its {@link Family} has all of that, and its interaction
   * the cones at nominal values.
   */
  @Internal
  public Uncertainty uncertainty() {
    return uncertainty;
  }

  /** P_i + σI, or P_i/r in discrete time: a subsystem on its own, with the decay rate taken in. */
  public DMatrixRMaj subsystem(int index) {
    return time.shifted(splitting.subsystems().get(index));
  }

  /** The dense coefficients of E(ξ), lowest power first. */
  public List<DMatrixRMaj> e() {
    return e.toDense().coefficients();
  }

  /** The dense coefficients of A(ξ), lowest power first, without the decay shift. */
  public List<DMatrixRMaj> a() {
    return a.toDense().coefficients();
  }

  /** What a proof is about, where the blocks only come near it. */
  @Internal
  public Expanded expanded() {
    return expanded.get();
  }

  @Internal
  public Blocks blockE() {
    return e;
  }

  @Internal
  public Blocks blockA() {
    return a;
  }

  /** The dense P(ξ) = E⁻¹A at a signed ξ without the decay shift, or null where E is singular. */
  public @Nullable DMatrixRMaj stateMatrix(double xi) {
    return Matrices.quotient(e.toDense().at(xi), a.toDense().at(xi));
  }

  @Internal
  public Interaction interaction() {
    return time.radius() == 1
        ? splitting.interaction()
        : splitting.interaction().scaled(1 / time.radius());
  }

  /** Which subsystems A joins, in either direction. */
  @Internal
  public Graph neighbours() {
    return blockA().graph().undirected();
  }
}
