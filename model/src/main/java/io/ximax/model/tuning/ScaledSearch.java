package io.ximax.model.tuning;

import io.ximax.climb.QuasiNewton;
import io.ximax.model.certificate.subject.Region;
import io.ximax.model.declared.Uncertainty;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;

/**
 * The worst cases of a model in which something varies in time. One set of scalings must serve all
 * the constant values, so it takes turns: the best scalings for its cases, and then the worst case
 * for those, along one parameter after another.
 */
record ScaledSearch(Measure measure, double[] gains) {
  private static final double TOLERANCE = 1e-7;
  private static final int MOST_STEPS = 100;

  /** The lag of a dynamic block is turned by half a turn, and by so many halves of that. */
  private static final int HALVINGS = 6;

  /** What a new case must lose of the figure, to be kept. */
  private static final double WORSE = 1e-5;

  Measure.Worst from(Case first) {
    List<Case> cases = List.of(first);
    while (true) {
      double[] scalings = scalings(cases);
      double known = least(scalings, cases).value();
      Case next = worst(scalings, cases.get(0));
      double found = least(scalings, List.of(next)).value();
      if (!(found < known - WORSE * Math.abs(known)) || cases.size() == Measure.MOST_CASES) {
        return new Measure.Worst(Math.min(known, found), cases);
      }
      List<Case> more = Case.joined(next, cases);
      if (more.size() == cases.size()) {
        return new Measure.Worst(found, more);
      }
      cases = more;
    }
  }

  private Measure.Level least(double[] scalings, List<Case> cases) {
    return measure.least(gains, scalings, cases, measure.top());
  }

  double[] scalings(List<Case> cases) {
    double[] start = new double[measure.scalings()];
    if (start.length < 2) {
      return start;
    }
    double value = least(start, cases).value();
    double[] ones = DoubleStream.generate(() -> 1).limit(start.length).toArray();
    return !Double.isFinite(value)
        ? start
        : new QuasiNewton(
                Collections.nCopies(start.length, Measure.SCALING),
                scalings -> least(scalings, cases).value(),
                scalings ->
                    Arrays.copyOfRange(
                        Arrays.copyOf(
                            least(scalings, cases).gradient().get(), gains.length + start.length),
                        gains.length,
                        gains.length + start.length),
                TOLERANCE * Math.abs(value))
            .climb(start, value, ones, measure.top(), MOST_STEPS);
  }

  private Case worst(double[] scalings, Case start) {
    Case worst = start;
    Region unit = measure.radial.unit();
    for (int axis = 1; axis < measure.axes(); axis++) {
      Uncertainty.Parameter parameter = measure.model.uncertainty().parameters().get(axis - 1);
      if (measure.radial.isLag(axis)) {
        for (int k = 0; k <= HALVINGS; k++) {
          double turn = Math.scalb(Math.PI, -k);
          worst =
              worse(scalings, worst, axis, worst.point()[axis] - turn, worst.point()[axis] + turn);
        }
      } else if (!parameter.varying() && unit.extendsAlong(axis)) {
        worst = worse(scalings, worst, axis, unit.low()[axis], unit.high()[axis]);
      }
    }
    return worst;
  }

  private Case worse(double[] scalings, Case present, int axis, double low, double high) {
    return DoubleStream.of(present.point()[axis], low, high)
        .distinct()
        .mapToObj(value -> present.with(axis, value))
        .map(own -> Map.entry(least(scalings, List.of(own)).value(), own))
        .min(Map.Entry.comparingByKey())
        .orElseThrow()
        .getValue();
  }
}
