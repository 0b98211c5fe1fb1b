package io.ximax.model.tether;

import org.apache.commons.math3.analysis.UnivariateFunction;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.apache.commons.math3.ode.sampling.StepHandler;
import org.apache.commons.math3.ode.sampling.StepInterpolator;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;
import org.apache.commons.math3.optim.univariate.UnivariatePointValuePair;

/**
 * Measures a {@link Response} on the integrator's continuous output. Peaks are located within each
 * step, since an optimizer would soon learn to hide one between two samples.
 */
final class ResponseMeter implements StepHandler {
  private final CableDynamics dynamics;
  private final double radius;
  private final double band;
  private final double horizon;
  private double settlingTime;
  private double peak;
  private double lateDeviation;

  ResponseMeter(CableDynamics dynamics, double radius, double band, double horizon) {
    this.dynamics = dynamics;
    this.radius = radius;
    this.band = band;
    this.horizon = horizon;
  }

  Response response() {
    return new Response(settlingTime, peak, lateDeviation);
  }

  @Override
  public void init(double from, double[] state, double to) {
    peak = Math.max(0, dynamics.elongation(state));
  }

  @Override
  public void handleStep(StepInterpolator step, boolean isLast) {
    double from = step.getPreviousTime();
    double to = step.getCurrentTime();
    UnivariateFunction excess = time -> Math.abs(stateAt(step, time)[0] - radius) - band;
    peak =
        Math.max(
            peak,
            greatest(time -> dynamics.elongation(stateAt(step, time)), from, to, peak).getValue());
    UnivariatePointValuePair worst = greatest(excess, from, to, 0);
    if (excess.value(to) > 0) {
      settlingTime = isLast ? Double.POSITIVE_INFINITY : to;
    } else if (worst.getValue() > 0) {
      settlingTime = new BrentSolver(1e-12).solve(200, excess, worst.getPoint(), to);
    }
    if (to > 0.75 * horizon) {
      lateDeviation = Math.max(lateDeviation, worst.getValue() + band);
    }
  }

  private static double[] stateAt(StepInterpolator step, double time) {
    step.setInterpolatedTime(time);
    return step.getInterpolatedState();
  }

  /** The maximum over a step, located closely if its curvature could carry it past a level. */
  private static UnivariatePointValuePair greatest(
      UnivariateFunction function, double from, double to, double level) {
    double first = function.value(from);
    double middle = function.value(0.5 * (from + to));
    double last = function.value(to);
    var end =
        first > last
            ? new UnivariatePointValuePair(from, first)
            : new UnivariatePointValuePair(to, last);
    double bulge = middle - 0.5 * (first + last);
    if (8 * bulge <= Math.abs(last - first)
        || end.getValue() + 2 * bulge <= level
        || to - from < 1e-9) {
      return end;
    }
    var inner =
        new BrentOptimizer(1e-12, 1e-6 * (to - from))
            .optimize(
                new MaxEval(200),
                new UnivariateObjectiveFunction(function),
                GoalType.MAXIMIZE,
                new SearchInterval(from, to));
    return inner.getValue() > end.getValue() ? inner : end;
  }
}
