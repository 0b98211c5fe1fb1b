package io.ximax.model.expression;

import io.ximax.model.InputException;
import io.ximax.model.Limits;
import io.ximax.model.algebra.Dyadic;
import io.ximax.model.algebra.Monomial;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A straight-line program whose first registers are the gains. Constants are folded as it is
 * written. Once the model is read it does not change, and threads share it.
 */
public final class Tape {
  private record Step(Operation operation, Coefficient left, Coefficient right) {}

  private final int inputs;
  private final List<Step> steps = new ArrayList<>();

  /** Each has one register, so that s/w + 1 is seen to be the same pole wherever it stands. */
  private final Map<Step, Integer> quotients = new HashMap<>();

  private final ExactTape expansion = new ExactTape();

  public Tape(int inputs) {
    this.inputs = inputs;
  }

  public int registers() {
    return inputs + steps.size();
  }

  public void run(double[] gains, double[] registers) {
    System.arraycopy(gains, 0, registers, 0, inputs);
    for (int k = 0; k < steps.size(); k++) {
      Step step = steps.get(k);
      registers[inputs + k] =
          step.operation.apply(step.left.value(registers), step.right.value(registers));
    }
  }

  /**
   * Turns the derivatives of something by each register into those by the gains, in one pass
   * backwards (Griewank and Walther 2008). It overwrites the former.
   */
  public double[] gradient(double[] registers, double[] adjoints) {
    for (int k = steps.size() - 1; k >= 0; k--) {
      Step step = steps.get(k);
      double adjoint = adjoints[inputs + k];
      double a = step.left.value(registers);
      double b = step.right.value(registers);
      if (adjoint != 0 && !step.left.isConstant()) {
        adjoints[step.left.register()] +=
            adjoint * step.left.factor() * step.operation.slope(a, b, registers[inputs + k]);
      }
      if (adjoint != 0 && !step.right.isConstant()) {
        adjoints[step.right.register()] +=
            adjoint * step.right.factor() * step.operation.secondSlope(a, b, registers[inputs + k]);
      }
    }
    return Arrays.copyOf(adjoints, inputs);
  }

  /** The registers whose value an input enters. */
  public BitSet reach(int input) {
    BitSet reached = new BitSet();
    reached.set(input);
    for (int k = 0; k < steps.size(); k++) {
      reached.set(
          inputs + k,
          Stream.of(steps.get(k).left, steps.get(k).right)
              .anyMatch(c -> !c.isConstant() && reached.get(c.register())));
    }
    return reached;
  }

  /**
   * Each register as a polynomial in the inputs that are free, if it is one of a modest degree. The
   * others have their given values.
   */
  public List<Optional<Map<Monomial, Double>>> polynomials(double[] values, IntPredicate free) {
    List<Optional<Map<Monomial, Double>>> registers = new ArrayList<>();
    for (int k = 0; k < inputs; k++) {
      registers.add(
          Optional.of(
              free.test(k)
                  ? Map.of(Monomial.of(IntStream.of(k)), 1.0)
                  : Map.of(Monomial.ONE, values[k])));
    }
    Function<Coefficient, Optional<Map<Monomial, Double>>> operand =
        c ->
            c.isConstant()
                ? Optional.of(Map.of(Monomial.ONE, c.factor()))
                : registers
                    .get(c.register())
                    .map(p -> Polynomials.product(p, Map.of(Monomial.ONE, c.factor())));
    for (Step step : steps) {
      registers.add(
          operand
              .apply(step.left)
              .flatMap(
                  left ->
                      operand
                          .apply(step.right)
                          .flatMap(right -> Polynomials.apply(step.operation, left, right))));
    }
    return registers;
  }

  /**
   * The value of each coefficient of an expansion, given the registers that {@link #run} filled.
   */
  public Function<Coefficient.Exact, Dyadic> runExactly(double[] registers) {
    return expansion.run(registers);
  }

  /** The same value as part of an expansion, in which nothing is rounded. */
  public Coefficient exact(Coefficient value) {
    return value.exact() != null
        ? value
        : new Coefficient(value.factor(), value.register(), expansion.of(value));
  }

  /** The sum, which is rounded only if both are constants of the model. */
  Coefficient plus(Coefficient a, Coefficient b) {
    return combine(Operation.ADD, a, b);
  }

  /** The product, likewise. */
  public Coefficient times(Coefficient a, Coefficient b) {
    return combine(Operation.MULTIPLY, a, b);
  }

  private Coefficient combine(Operation operation, Coefficient a, Coefficient b) {
    Coefficient near = apply(operation, a, b);
    if (a.exact() == null && b.exact() == null) {
      return near;
    }
    Coefficient.Exact exact =
        operation == Operation.ADD
            ? expansion.plus(expansion.of(a), expansion.of(b))
            : expansion.times(expansion.of(a), expansion.of(b));
    return exact.register() == Coefficient.NO_REGISTER
        ? Coefficient.exactly(exact.factor())
        : new Coefficient(near.factor(), near.register(), exact);
  }

  static InputException tooLong() {
    return new InputException("more than " + Limits.ENTRIES + " operations depend on the gains");
  }

  /** An operation in doubles, whose result is a constant of the model. */
  Coefficient apply(Operation operation, Coefficient a, Coefficient b) {
    boolean scaling =
        (operation == Operation.MULTIPLY && (a.isConstant() || b.isConstant()))
            || (operation == Operation.DIVIDE && b.isConstant())
            || (operation == Operation.ADD && a.register() == b.register());
    if (scaling || (a.isConstant() && b.isConstant())) {
      return new Coefficient(
          operation.apply(a.factor(), b.factor()), Math.max(a.register(), b.register()));
    }
    if (steps.size() >= Limits.ENTRIES) {
      throw tooLong();
    }
    Step step = new Step(operation, a, b);
    int register =
        operation == Operation.DIVIDE
            ? quotients.computeIfAbsent(step, key -> registers())
            : registers();
    if (register == registers()) {
      steps.add(step);
    }
    return new Coefficient(1, register);
  }
}
