package io.ximax.model.system;

import io.ximax.Internal;
import io.ximax.model.InputException;
import io.ximax.model.algebra.Monomial;
import io.ximax.model.declared.Reduction;
import io.ximax.model.declared.Uncertainty;
import io.ximax.model.document.Place;
import io.ximax.model.expression.Form;
import io.ximax.model.expression.RationalPolynomial;
import io.ximax.model.expression.Tape;
import io.ximax.model.linalg.Matrices;
import io.ximax.model.linalg.MatrixPolynomial;
import io.ximax.work.Once;
import io.ximax.work.Work;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.complex.Complex;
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
      Consumer<double[]> gainCheck,
      IntPredicate takesNeutral,
      @Nullable Feedback feedback,
      Loops loops) {}

  /** Its matrices and its cones as they depend on the gains. */
  @Internal
  public record Symbolic(Tape tape, Terms e, Terms a, List<Perturbations.Cone> cones) {}

  private final Heading heading;
  private final List<Gain> gains;
  private final Coupling coupling;
  private final Partition partition;
  private final Tape tape;
  private final Terms e;
  private final Terms a;
  private final Perturbations perturbations;
  private final Supplier<Uncertainty> uncertainty =
      new Once<>(() -> uncertainty(registers(Gain.values(gains()))));
  private final Supplier<ModelPattern> pattern;

  @Internal
  public Model(
      Heading heading,
      List<Gain> gains,
      Coupling coupling,
      Partition partition,
      Tape tape,
      Terms e,
      Terms a,
      Perturbations perturbations) {
    this.perturbations = perturbations;
    this.heading = heading;
    this.gains = List.copyOf(gains);
    this.coupling = coupling;
    this.partition = partition;
    this.tape = tape;
    this.e = e;
    this.a = a;
    pattern =
        new Once<>(
            () -> new ModelPattern(partition, heading.period() > 0, e.nominal(), a.nominal()));
  }

  /** About the bytes of heap that analyzing it takes. */
  @Internal
  public double heap() {
    return Math.max(a.nominal().heap(), e.nominal().heap());
  }

  /** What its terms join, whatever the gains. */
  @Internal
  public ModelPattern pattern() {
    return pattern.get();
  }

  @Internal
  public Symbolic symbolic() {
    return new Symbolic(tape, e, a, perturbations.cones());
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

  /** Whether any of it was expanded, cleared or reduced, which earlier releases did in doubles. */
  @Internal
  public boolean isExpanded() {
    return e.nominal().isExpanded()
        || a.nominal().isExpanded()
        || !perturbations.parameters().isEmpty();
  }

  /** Where its gains stand in K, if that is given as a pattern. */
  @Internal
  public Optional<Feedback> feedback() {
    return Optional.ofNullable(heading.feedback());
  }

  @Internal
  public Loops loops() {
    return heading.loops();
  }

  /** The weight of a dynamic block at some λ. */
  @Internal
  public Complex weight(int parameter, Complex lambda) {
    Form weight = perturbations.weights().getOrDefault(parameter, Form.of(1));
    return weight.poles().stream()
        .map(pole -> RationalPolynomial.of(pole).orElseThrow().at(lambda))
        .reduce(RationalPolynomial.of(weight).orElseThrow().at(lambda), Complex::divide);
  }

  /** Whether its file would be accepted with so many neutral modes in all. */
  @Internal
  public boolean takesNeutral(int count) {
    return heading.takesNeutral().test(count);
  }

  /** The neutral modes that were set aside, if any were. */
  @Internal
  public @Nullable Reduction reduction() {
    return heading.reduction();
  }

  /**
   * What it declares beside its coupling, at its own gains. Other gains change no entry's place.
   */
  @Internal
  public Uncertainty uncertainty() {
    return uncertainty.get();
  }

  /** The same at other gains. */
  @Internal
  public Uncertainty uncertainty(double[] values) {
    return uncertainty(registers(values));
  }

  private Uncertainty uncertainty(Registers registers) {
    return perturbations.evaluate(this, e, a, registers);
  }

  private Registers registers(double[] values) {
    return new Registers(tape, values);
  }

  /**
   * The dense E and A at some gains, a signed ξ and any deviations of the parameters, even where
   * they form no valid system.
   */
  @Internal
  public List<DMatrixRMaj> matrices(double[] values, double xi, double... deviations) {
    Registers registers = registers(values);
    List<DMatrixRMaj> matrices = new ArrayList<>();
    for (Terms terms : List.of(e, a)) {
      DMatrixRMaj matrix = terms.nominal().evaluate(registers.values(), 1).toDense().at(xi).copy();
      if (deviations.length > 0) {
        terms
            .deviations(registers)
            .forEach(term -> Matrices.addTo(matrix, term.factorAt(xi, deviations), term.matrix()));
      }
      matrices.add(matrix);
    }
    return matrices;
  }

  /**
   * What each product of the uncertain parameters and a stated coupling adds to the dense E and A
   * at some gains, when each of them moves by as much as it is stated to.
   */
  @Internal
  public Stream<List<DMatrixRMaj>> changes(double[] values) {
    Registers registers = registers(values);
    double[] widths =
        perturbations.parameters().stream()
            .mapToDouble(p -> p.kind() == Uncertainty.Kind.REAL ? p.max() - p.min() : 1)
            .toArray();
    double xi = isCouplingImplied() ? 1 : coupling.typical();
    int n = partition.stateCount();
    return Stream.concat(e.products().stream(), a.products().stream())
        .distinct()
        .filter(product -> product.degree() > 0 || !isCouplingImplied())
        .flatMap(
            product -> {
              Map<Integer, List<DMatrixRMaj>> byPower = new TreeMap<>();
              for (int k = 0; k < 2; k++) {
                Terms terms = k == 0 ? e : a;
                for (Uncertainty.Term term :
                    terms.products().contains(product)
                        ? terms.evaluate(product, n, registers)
                        : List.<Uncertainty.Term>of()) {
                  List<DMatrixRMaj> sums =
                      byPower.computeIfAbsent(
                          isCouplingImplied() ? 0 : term.power(),
                          key -> List.of(new DMatrixRMaj(n, n), new DMatrixRMaj(n, n)));
                  Matrices.addTo(sums.get(k), term.factorAt(xi, widths), term.matrix());
                }
              }
              return byPower.entrySet().stream()
                  .filter(sum -> sum.getKey() + product.degree() > 0)
                  .map(Map.Entry::getValue);
            });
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
    Registers registers = registers(values);
    // Every answer needs its system, even one that is given after the time has run out.
    return Work.regardless(() -> system(values, registers));
  }

  private CoupledSystem system(double[] values, Registers registers) {
    heading.gainCheck().accept(values);
    Uncertainty declared = uncertainty(registers);
    try {
      return new CoupledSystem(
          this,
          e.nominal().evaluate(registers.values(), 1),
          a.nominal().evaluate(registers.values(), 1),
          new Once<>(
              () -> new CoupledSystem.Expanded(e.expanded(registers), a.expanded(registers))),
          declared,
          new Once<>(() -> perturbations.links(partition, a, registers)));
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

  /** Whether a gain, given by its position, appears in E, in A or in a cone. */
  @Internal
  public boolean dependsOn(int gain) {
    return Stream.of(e.registers(), a.registers(), perturbations.registers())
        .flatMap(own -> own)
        .anyMatch(tape.reach(gain)::get);
  }

  /** For each gain, the subsystems whose rows of E⁻¹A or of its cones it can change, rising. */
  @Internal
  public List<int[]> rowsOfGains() {
    boolean apart = pattern().isExplicit() && perturbations.cones().isEmpty();
    Map<Integer, BitSet> rows = new HashMap<>();
    Stream.of(e, a)
        .forEach(
            terms ->
                terms
                    .products()
                    .forEach(
                        product ->
                            terms
                                .of(product)
                                .forEach(
                                    (row, column, power, value) ->
                                        rows.computeIfAbsent(value.register(), key -> new BitSet())
                                            .set(partition.owner(row)))));
    return IntStream.range(0, gains.size())
        .mapToObj(
            gain -> {
              BitSet own = new BitSet();
              own.set(0, apart ? 0 : partition.count());
              tape.reach(gain).stream()
                  .forEach(register -> own.or(rows.getOrDefault(register, own)));
              return own.stream().toArray();
            })
        .toList();
  }

  /**
   * The dense A(ξ) as a polynomial in the gains that are free, or nothing unless it is one and E is
   * free of them. A monomial's variables are the gains' positions.
   */
  @Internal
  public Optional<Map<Monomial, MatrixPolynomial>> inPowersOfGains() {
    List<Optional<Map<Monomial, Double>>> registers =
        tape.polynomials(Gain.values(gains), k -> gains.get(k).min() < gains.get(k).max());
    if (a.registers().anyMatch(r -> registers.get(r).isEmpty())
        || e.registers()
            .anyMatch(
                r ->
                    registers
                        .get(r)
                        .filter(p -> p.keySet().equals(Set.of(Monomial.ONE)))
                        .isEmpty())) {
      return Optional.empty();
    }
    Map<Monomial, MatrixPolynomial> powers = new LinkedHashMap<>();
    Stream.concat(
            Stream.of(Monomial.ONE),
            a.registers().flatMap(r -> registers.get(r).orElseThrow().keySet().stream()))
        .distinct()
        .forEach(
            product ->
                powers.put(
                    product,
                    a.nominal()
                        .evaluate(
                            registers.stream()
                                .mapToDouble(
                                    p -> p.map(own -> own.getOrDefault(product, 0.0)).orElse(0.0))
                                .toArray(),
                            product.degree() == 0 ? 1 : 0)
                        .toDense()));
    return Optional.of(powers);
  }

  /** The model in coefficient form, or null where it has none: see {@link SeriesForm}. */
  @Internal
  public @Nullable SeriesForm seriesForm() {
    return perturbations.isEmpty() ? SeriesForm.of(this, tape, e.nominal(), a.nominal()) : null;
  }
}
