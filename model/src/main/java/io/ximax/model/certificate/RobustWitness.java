package io.ximax.model.certificate;

import io.ximax.Internal;
import io.ximax.model.Dyadic;
import io.ximax.model.Triplets;
import io.ximax.model.Uncertainty;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** A {@link Witness} about a system whose uncertain parameters have some constant values. */
@Internal
public record RobustWitness(Witness witness, Uncertainty uncertainty, double[] values)
    implements Evidence {
  /** Checks the shape alone. */
  public RobustWitness {
    RobustShapes.check(witness.subject(), uncertainty);
    Shapes.require(
        values.length == uncertainty.parameters().size()
            && Arrays.stream(values).allMatch(Double::isFinite),
        "the witness needs a finite value for each uncertain parameter");
  }

  /** Whether each value lies within its range at the witness's coupling. */
  public boolean isWithinRanges() {
    return IntStream.range(0, values.length)
        .allMatch(
            k ->
                side(k, uncertainty.parameters().get(k).min()) >= 0
                    && side(k, uncertainty.parameters().get(k).max()) <= 0);
  }

  /** On which side a value lies of one end of its range. */
  private int side(int parameter, double end) {
    Dyadic reach =
        Dyadic.difference(uncertainty.parameters().get(parameter).nominal(), end)
            .times(Dyadic.of(Math.abs(witness.at())));
    return deviation(parameter)
        .times(Dyadic.of(Math.abs(uncertainty.nominal())))
        .plus(reach)
        .signum();
  }

  private Dyadic deviation(int parameter) {
    return Dyadic.difference(values[parameter], uncertainty.parameters().get(parameter).nominal());
  }

  /** What some terms add to the rows and columns of a group of states, which is a constant. */
  ExactPolynomial added(List<Uncertainty.Term> terms, int[] states) {
    Map<Integer, Integer> places = new HashMap<>();
    Arrays.stream(states).forEach(state -> places.put(state, places.size()));
    Dyadic[][] sum = new Dyadic[states.length][states.length];
    Arrays.stream(sum).forEach(row -> Arrays.fill(row, Dyadic.ZERO));
    for (Uncertainty.Term term : terms) {
      Dyadic factor = term.factorAt(Dyadic.of(witness.at()), this::deviation);
      for (Triplets.Entry entry : term.matrix().entries()) {
        Integer i = places.get(entry.row());
        Integer j = places.get(entry.column());
        if (i != null && j != null) {
          sum[i][j] = sum[i][j].plus(factor.times(entry.exact()));
        }
      }
    }
    return ExactPolynomial.of(ExactMatrix.of(states.length, states.length, (i, j) -> sum[i][j]));
  }

  @Override
  public double start() {
    return witness.at();
  }

  @Override
  public double end() {
    return witness.at();
  }

  @Override
  public Subject subject() {
    return witness.subject();
  }

  @Override
  public Evidence about(Subject other, Uncertainty declared) {
    return new RobustWitness(witness.about(other, declared), declared, values);
  }
}
