package io.ximax.model.system;

import io.ximax.Internal;
import io.ximax.model.algebra.Monomial;
import io.ximax.model.declared.Probe;
import io.ximax.model.declared.Uncertainty;
import io.ximax.model.expression.Denominators;
import io.ximax.model.expression.Form;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a model declares beside its coupling, before the gains are known. */
@Internal
public record Perturbations(
    List<Uncertainty.Parameter> parameters,
    List<Denominators.Denominator> denominators,
    List<Cone> cones,
    boolean links,
    Map<Integer, Form> weights,
    @Nullable Probe probe) {
  /** The B of a cone and the transpose of its C, with the numbers of their columns. */
  public record Cone(double bound, Terms b, int inputs, Terms transposedC, int outputs) {}

  public Perturbations with(List<Cone> others) {
    return new Perturbations(parameters, denominators, others, links, weights, probe);
  }

  public boolean isEmpty() {
    return parameters.isEmpty() && cones.isEmpty() && !links;
  }

  Stream<Integer> registers() {
    return cones.stream()
        .flatMap(cone -> Stream.concat(cone.b.registers(), cone.transposedC.registers()));
  }

  /**
   * The same at some values of the registers.
   *
   * @throws InputException if a denominator can then reach 0 within the stated ranges
   */
  Uncertainty evaluate(Model model, Terms e, Terms a, Registers registers) {
    if (isEmpty()) {
      return Uncertainty.NONE;
    }
    denominators.forEach(
        denominator ->
            DenominatorRange.requirePositive(denominator, parameters, registers.values()));
    return new Uncertainty(
        model.coupling().nominal(),
        parameters,
        e.deviations(registers),
        a.deviations(registers),
        cones.stream().map(cone -> evaluate(cone, registers)).toList(),
        links ? Arrays.stream(model.partition().sizes()).boxed().toList() : List.of(),
        probe);
  }

  /** The independent links, of which it may have none. */
  List<Link> links(Partition partition, Terms a, Registers registers) {
    return !links
        ? List.of()
        : Link.of(
            partition,
            a.products().stream()
                .flatMap(product -> a.evaluate(product, partition.stateCount(), registers).stream())
                .filter(term -> term.power() > 0));
  }

  private static Uncertainty.Cone evaluate(Cone cone, Registers registers) {
    return new Uncertainty.Cone(
        cone.bound,
        cone.b.products().stream()
            .flatMap(product -> cone.b.evaluate(product, cone.inputs, registers).stream())
            .toList(),
        cone.transposedC
            .evaluate(Monomial.ONE, cone.outputs, registers)
            .get(0)
            .matrix()
            .transposed());
  }
}
