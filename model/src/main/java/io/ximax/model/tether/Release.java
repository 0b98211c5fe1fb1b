package io.ximax.model.tether;

import io.ximax.model.InputException;
import io.ximax.model.document.Numbers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.math3.exception.MathIllegalArgumentException;
import org.apache.commons.math3.exception.MathIllegalStateException;
import org.apache.commons.math3.ode.nonstiff.DormandPrince54Integrator;
import org.apache.commons.math3.ode.sampling.FixedStepHandler;
import org.apache.commons.math3.ode.sampling.StepHandler;
import org.apache.commons.math3.ode.sampling.StepNormalizer;
import org.apache.commons.math3.ode.sampling.StepNormalizerBounds;
import org.apache.commons.math3.ode.sampling.StepNormalizerMode;

/**
 * A station released from a state and followed for a time. Immutable.
 *
 * <p>A large α makes the taut cable stiff. The explicit integrator then takes steps as small as
 * stability demands, which costs time but no accuracy.
 */
public final class Release {
  private static final int MOST_EVALUATIONS = 50_000_000;

  private final Station station;
  private final Winch winch;
  private final double[] start;
  private final double horizon;

  public Release(Station station, Winch winch, double[] start, double horizon) {
    if (start.length != station.stateNames().size()
        || !Arrays.stream(start).allMatch(Double::isFinite)) {
      throw new InputException(
          "the initial state needs a finite value for each of " + station.stateNames());
    }
    Positivity.require(List.of("the initial r", "horizon"), start[0], horizon);
    if (!(winch.shortest() < station.restLength() && station.restLength() < winch.longest())) {
      throw new InputException(
          "the wanted motion needs a cable of "
              + Numbers.format(station.restLength())
              + " m, which is not between minLength and maxLength");
    }
    this.station = station;
    this.winch = winch;
    this.start = start.clone();
    this.horizon = horizon;
  }

  public double horizon() {
    return horizon;
  }

  /** The response at a gain α, with r counted as settled within a band around the wanted radius. */
  public Response respond(double alpha, double band) {
    Positivity.require(List.of("band"), band);
    CableDynamics dynamics = new CableDynamics(station, winch, alpha);
    ResponseMeter meter = new ResponseMeter(dynamics, station.radius(), band, horizon);
    integrate(dynamics, meter);
    return meter.response();
  }

  /** What each row of a {@link #trajectory} holds. The elongation is negative for a slack cable. */
  public List<String> columns() {
    return Stream.of(List.of("t"), station.stateNames(), List.of("cableLength", "elongation", "V"))
        .flatMap(List::stream)
        .toList();
  }

  /** The motion at a gain α, sampled at multiples of an interval. */
  public List<double[]> trajectory(double alpha, double interval) {
    CableDynamics dynamics = new CableDynamics(station, winch, alpha);
    List<double[]> rows = new ArrayList<>();
    FixedStepHandler sampler =
        new FixedStepHandler() {
          @Override
          public void init(double from, double[] state, double to) {
            rows.clear();
          }

          @Override
          public void handleStep(double time, double[] state, double[] rates, boolean isLast) {
            // Rounding in the sum of the intervals can leave a second row at the horizon.
            if (rows.isEmpty() || time - rows.get(rows.size() - 1)[0] > 1e-6 * interval) {
              double[] row = new double[state.length + 4];
              row[0] = time;
              System.arraycopy(state, 0, row, 1, state.length);
              row[state.length + 1] = winch.length(station, alpha, state);
              row[state.length + 2] = dynamics.elongation(state);
              row[state.length + 3] = station.lyapunov(state);
              rows.add(row);
            }
          }
        };
    integrate(
        dynamics,
        new StepNormalizer(
            interval, sampler, StepNormalizerMode.MULTIPLES, StepNormalizerBounds.BOTH));
    return rows;
  }

  private void integrate(CableDynamics dynamics, StepHandler handler) {
    var integrator = new DormandPrince54Integrator(0, horizon / 1000, 1e-10, 1e-11);
    integrator.setMaxEvaluations(MOST_EVALUATIONS);
    integrator.addEventHandler(dynamics, horizon / 4000, 1e-11, 200);
    integrator.addStepHandler(handler);
    try {
      integrator.integrate(dynamics, 0, start, horizon, new double[start.length]);
    } catch (MathIllegalStateException | MathIllegalArgumentException e) {
      throw new InputException(
          "the tether is too stiff to integrate over the horizon; lower k, the gain or the horizon"
              + " ("
              + e.getMessage()
              + ")",
          e);
    }
  }
}
