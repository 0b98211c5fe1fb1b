package io.ximax.model.expression;

import io.ximax.model.InputException;
import io.ximax.model.Limits;
import io.ximax.model.algebra.Dyadic;
import io.ximax.model.expression.Coefficient.Exact;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * The sums and products of an expansion that depend on the gains, without rounding. Its inputs are
 * constants of the model, which a {@link Tape} gives as doubles.
 */
final class ExactTape {
  private sealed interface Step {}

  private record Input(Coefficient constant) implements Step {}

  private record Sum(Exact left, Exact right) implements Step {}

  private record Product(int left, int right) implements Step {}

  private final List<Step> steps = new ArrayList<>();
  private final Map<List<Number>, Integer> inputs = new HashMap<>();

  private int append(Step step) {
    if (steps.size() >= Limits.ENTRIES) {
      throw Tape.tooLong();
    }
    steps.add(step);
    return steps.size() - 1;
  }

  Exact of(Coefficient value) {
    if (value.exact() != null) {
      return value.exact();
    }
    if (!Double.isFinite(value.factor())) {
      throw new InputException("it comes to " + value.factor() + ", which is not a finite number");
    }
    if (value.isConstant() || value.isZero()) {
      return new Exact(Dyadic.of(value.factor()), Coefficient.NO_REGISTER);
    }
    // A constant and its negative share an input, and so cancel.
    Coefficient input = value.factor() < 0 ? value.negated() : value;
    return new Exact(
        Dyadic.of(Math.signum(value.factor())),
        inputs.computeIfAbsent(
            List.of(input.factor(), input.register()), key -> append(new Input(input))));
  }

  Exact plus(Exact a, Exact b) {
    return a.register() == b.register()
        ? new Exact(a.factor().plus(b.factor()).normalized(), a.register())
        : new Exact(Dyadic.ONE, append(new Sum(a, b)));
  }

  Exact times(Exact a, Exact b) {
    return new Exact(
        a.factor().times(b.factor()),
        Math.min(a.register(), b.register()) == Coefficient.NO_REGISTER
            ? Math.max(a.register(), b.register())
            : append(new Product(a.register(), b.register())));
  }

  /**
   * The value of each number, given the registers of the tape in doubles. It refuses one that rests
   * on an input that is not finite.
   */
  Function<Exact, Dyadic> run(double[] registers) {
    List<Optional<Dyadic>> values = new ArrayList<>(steps.size());
    Function<Exact, Optional<Dyadic>> value =
        number ->
            number.register() == Coefficient.NO_REGISTER
                ? Optional.of(number.factor())
                : values.get(number.register()).map(number.factor()::times);
    for (Step step : steps) {
      if (step instanceof Input input) {
        values.add(
            Optional.of(input.constant.value(registers)).filter(Double::isFinite).map(Dyadic::of));
      } else if (step instanceof Sum sum) {
        values.add(value.apply(sum.left).flatMap(left -> value.apply(sum.right).map(left::plus)));
      } else if (step instanceof Product product) {
        values.add(
            values.get(product.left).flatMap(left -> values.get(product.right).map(left::times)));
      }
    }
    return number ->
        value
            .apply(number)
            .orElseThrow(
                () -> new InputException("a coefficient is not a finite number at these gains"));
  }
}
